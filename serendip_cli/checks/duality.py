"""Are the degrees of freedom unisolvent, and is a basis dual to them? By exact integration."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod
from operator import getitem
from typing import Any

from ..algebra.faces import CELLS, Face, end, free_axes
from ..algebra.forms import Form, Monomial
from ..algebra.functionals import Functional
from ..algebra.linear import Rows, integer_matrix, reduced, sparse_matrix, to_qq
from ..algebra.points import Points


@dataclass(frozen=True)
class DualityReport:
    count: int  # of functionals
    rank: int  # of the matrix of functionals applied to forms
    unisolvent: bool
    not_dual: list[int]  # rows that are not 1 for their own functional and 0 for the others

    @property
    def ok(self) -> bool:
        return self.unisolvent and not self.not_dual


def _on_monomials(
    face: Face, weight: Form, monomials: Sequence[Monomial], cell: str
) -> tuple[list[int], int]:
    """A moment of monomials in its face's variables, as numerators and a denominator."""
    free = free_axes(face)
    degree = max((max(alpha, default=0) for _, alpha in monomials), default=0)
    weight = weight.trace(face, cell)
    lower, upper = CELLS[cell]
    orders = range(1, degree + weight.degree() + 2)
    common = lcm(*orders)
    integrals = [(upper**a - lower**a) * common // a for a in orders]  # of x^(a−1), times common
    shifted = {
        sigma: [(c, [integrals[b:] for b in beta]) for beta, c in part.items()]
        for sigma, part in weight.parts.items()
    }
    values = [
        sum([c * prod(map(getitem, lines, alpha)) for c, lines in shifted.get(sigma, ())])
        for sigma, alpha in monomials
    ]
    return values, weight.denominator * common ** len(free)


def _restrictions(
    forms: dict[int, Form], sides: Face, cell: str
) -> Iterator[tuple[Face, dict[int, Form]]]:
    """Each face that starts with these sides, with the forms that have a trace on it.

    Faces share the work on their first axes, and a form drops out as soon as it is zero.
    """
    axis = len(sides)
    if not forms:
        return
    if axis == next(iter(forms.values())).n:
        yield sides, forms
        return
    yield from _restrictions(forms, (*sides, 0), cell)
    for side in (1, -1):
        lower = ((i, form.restrict(axis, end(cell, side))) for i, form in forms.items())
        yield from _restrictions({i: form for i, form in lower if form}, (*sides, side), cell)


def _moments(traces: dict[int, Form], weights: dict[int, Form], face: Face, cell: str) -> Rows:
    """Integrate the forms that have a trace on a face against its weights."""
    columns: dict[Monomial, int] = {}
    left: Rows = {}
    for i, form in traces.items():
        parts = form.trace(face, cell).parts.items()
        left[i] = {
            columns.setdefault((s, a), len(columns)): c
            for s, part in parts
            for a, c in part.items()
        }
    right: Rows = {}
    denominators = {}
    for j, weight in weights.items():
        values, denominators[j] = _on_monomials(face, weight, list(columns), cell)
        for column in filter(values.__getitem__, range(len(values))):
            right.setdefault(column, {})[j] = values[column]
    forms = integer_matrix(left, (max(left) + 1, len(columns)))
    sums = forms * integer_matrix(right, (len(columns), max(weights) + 1))
    return {
        i: {
            j: to_qq(Fraction(int(c), traces[i].denominator * denominators[j]))
            for j, c in row.items()
        }
        for i, row in sums.to_sdm().items()
    }


def _values(form: Form, points: Points, places: list[int]) -> dict[int, Any]:
    return {places[j]: to_qq(value) for j, value in points.values(form)} if places else {}


def _apply(functionals: Sequence[Functional], forms: Sequence[Form], cell: str) -> Rows:
    by_face: dict[Face, dict[int, Form]] = {}
    nodes = {}
    for j, (face, weight, point) in enumerate(functionals):
        if weight is None:
            nodes[j] = point or ()
        else:
            by_face.setdefault(face, {})[j] = weight
    points = Points(list(nodes.values()))
    places = list(nodes)
    matrix = {i: _values(form, points, places) for i, form in enumerate(forms)}
    integrated = {i: form for i, form in enumerate(forms) if form and by_face}
    for face, traces in _restrictions(integrated, (), cell):
        if face not in by_face:
            continue
        for i, row in _moments(traces, by_face[face], face, cell).items():
            matrix[i] |= row
    return matrix


def check_duality(
    forms: Sequence[Form], functionals: Sequence[Functional], cell: str
) -> DualityReport:
    matrix = _apply(functionals, forms, cell)
    not_dual = [i for i, row in matrix.items() if row != {i: 1}]
    found = len(reduced(sparse_matrix(matrix, (len(forms), len(functionals))))[1])
    return DualityReport(len(functionals), found, found == len(forms) == len(functionals), not_dual)
