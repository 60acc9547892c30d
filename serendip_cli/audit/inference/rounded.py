"""Formulas with rounded decimals, taken for the nodal functions that they are to their last digits.

The exact checks then run on those functions. This needs no floating-point library.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...algebra.closeness import are_close, coefficients_of
from ...algebra.faces import Point
from ...algebra.forms import Form
from ...algebra.indices import exponents
from ...algebra.linear import dependencies
from ...algebra.rounding import rounded_up, tidied_nodes
from ...spaces.dimension import dimension
from ...spaces.space import Space
from ..checking.right_formulas import right_formulas
from .grids import cell_of, in_family, standard_nodes

_LEAST_TOLERANCE = 1e-12
_DOUBLE = 1e-9  # finer rounding than this is that of arithmetic in doubles
_MAX_SOLVED = 64  # functions whose nodes are solved for
_SOLVED_MARGIN = 20  # since nodes that are solved for carry the rounding too


class Snapped(NamedTuple):
    forms: list[Form]
    nodes: list[Point]
    matched: int  # rows that are nodal functions
    tolerance: float


def tolerance_of(rounding: float, space: Space) -> float:
    """Allow for a rounded number in each factor. Up to r = 2 no number needs rounding."""
    if not rounding or (space.r < 3 and rounding > _DOUBLE):
        return 0
    return rounded_up(max(rounding * (space.n * space.r + 1), _LEAST_TOLERANCE))


def _snapped(forms: Sequence[Form], space: Space, nodes: list[Point], tolerance: float) -> Snapped:
    """Replace each form that is close to one of the functions of these nodes."""
    nodal = right_formulas(space, nodes, nodes).values()
    rights = [(coefficients_of(right), right) for right in nodal]
    result = []
    matched = 0
    for form in forms:
        given = coefficients_of(form)
        near = next((right for exact, right in rights if are_close(given, exact, tolerance)), None)
        if near is None:
            result.append(form)
        else:
            result.append(Form(form.n, 0, near.parts, near.denominator, form.cell))
            matched += 1
    return Snapped(result, nodes, matched, tolerance)


def _solved_nodes(forms: Sequence[Form], tolerance: float) -> Iterator[list[Point]]:
    """Solve 1 = Σ b_i N_i and x = Σ a_i N_i. The nodes are the a_i, if no row is wrong.

    If row j is, its node is a_j / b_j, and each other is a_i + (1 − b_i) a_j / b_j.
    """
    n = forms[0].n
    count = len(forms)
    one_and_coordinates = map(Form.monomial, [(0,) * n, *exponents(n, 1)])
    weights = dependencies([*forms, *one_and_coordinates])
    if list(weights) != list(range(count, count + n + 1)):
        return
    b, *a = ([float(row.get(i, 0)) for i in range(count)] for row in weights.values())
    if all(abs(b_i - 1) <= _SOLVED_MARGIN * tolerance for b_i in b):
        yield tidied_nodes([[axis[i] / b[i] for axis in a] for i in range(count)], tolerance)
    for j in range(count):
        if b[j]:
            points = [[axis[i] + (1 - b[i]) * axis[j] / b[j] for axis in a] for i in range(count)]
            nodes = tidied_nodes(points, tolerance)
            if cell_of(nodes):
                yield nodes


def _attempts(
    forms: Sequence[Form], space: Space, cells: Sequence[str], stated: list[Point], tolerance: float
) -> Iterator[Snapped]:
    """Try the stated or else the usual nodes, and then those that the forms themselves imply."""
    wider = rounded_up(_SOLVED_MARGIN * tolerance)
    for cell in cells:
        node_sets = (
            [in_family(stated, space, cell, wider)[1]] if stated else standard_nodes(space, cell)
        )
        yield from (_snapped(forms, space, nodes, tolerance) for nodes in node_sets)
    if not stated and len(forms) <= _MAX_SOLVED:
        for nodes in _solved_nodes(forms, tolerance):
            nodes = in_family(nodes, space, cell_of(nodes) or cells[0], tolerance)[1]
            if (found := _snapped(forms, space, nodes, wider)).matched >= len(forms) - 1:
                yield found


def snapped(
    forms: Sequence[Form], space: Space, cells: Sequence[str], stated: list[Point], rounding: float
) -> Snapped | None:
    """Replace each row that is nodal to its last digits, if at least half of them are."""
    tolerance = tolerance_of(rounding, space)
    if space.k or not tolerance or 2 * len(forms) < dimension(space):
        return None
    attempts = _attempts(forms, space, cells, stated, tolerance)
    return next((attempt for attempt in attempts if 2 * attempt.matched >= len(forms)), None)
