"""Is each function 1 at its node and 0 at the others? If not, what should it be?

The nodes are the file's, or else those that the functions imply. Only a faulty set is matched with
a list of usual nodes. Right formulas are solved for in the space, from its definition.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce
from itertools import islice, product

from ...algebra.faces import CELLS, Point
from ...algebra.forms import Form
from ...algebra.indices import exponents, replaced
from ...algebra.linear import Span, dependencies, from_qq, reduced, sparse_matrix, to_qq
from ...algebra.points import Points
from ...spaces.dimension import dimension
from ...spaces.space import Space
from ...spaces.spanning import spanning_set
from .matching import NodalReport, NodeClaim, judge_values

# Dense systems are solved up to these sizes: once, and once for each row.
MAX_SOLVED, MAX_SEARCHED = 400, 64


def own_node(form: Form, points: Points, scaled: bool = False) -> int | None:
    """Find the one point at which it is not zero, if it is 1 there."""
    values = list(islice(points.values(form), 2))
    return values[0][0] if len(values) == 1 and (scaled or values[0][1] == 1) else None


def implied_nodes(forms: Sequence[Form]) -> list[Point] | None:
    """Find the nodes of a nodal basis. Since x = Σ x_i N_i, they are the weights of x, y and z."""
    n, count = forms[0].n, len(forms)
    if count > MAX_SOLVED or _one_minus_sum(forms):
        return None
    weights = dependencies([*forms, *map(Form.monomial, exponents(n, 1))])
    if list(weights) != list(range(count, count + n)):
        return None
    nodes = [tuple(own.get(row, Fraction(0)) for own in weights.values()) for row in range(count)]
    points = Points(nodes)
    return nodes if all(own_node(form, points) == row for row, form in enumerate(forms)) else None


def cell_of(nodes: Sequence[Point]) -> str | None:
    """The cell that holds the nodes, and has one at each of its corners."""
    for cell, (lower, upper) in CELLS.items():
        corners = set(product((lower, upper), repeat=len(nodes[0])))
        if corners <= set(nodes) and all(lower <= x <= upper for node in nodes for x in node):
            return cell
    return None


def nodes_but_for_one_row(forms: Sequence[Form]) -> list[Point] | None:
    """Find the nodes if one row is wrong. It should then be 1 less the sum of the others."""
    missing = _one_minus_sum(forms)
    if not missing or not 2 < len(forms) <= MAX_SEARCHED:
        return None
    for row, form in enumerate(forms):
        nodes = implied_nodes([*forms[:row], form + missing, *forms[row + 1 :]])
        if nodes and cell_of(nodes):
            return nodes
    return None


def _one_minus_sum(forms: Sequence[Form]) -> Form:
    n = forms[0].n
    return Form.combination(n, 0, [(1, Form.monomial((0,) * n)), *((-1, form) for form in forms)])


def _on_grid(lines: list[set[Fraction]], wanted: Sequence[Point]) -> dict[Point, Form]:
    """Multiply Lagrange polynomials, since the nodes are a tensor grid."""
    n = len(lines)
    one = Form.monomial((0,) * n)

    @cache
    def lagrange(axis: int, own: Fraction) -> Form:
        x = Form.monomial(replaced((0,) * n, axis, 1))
        return reduce(Form.wedge, ((x - one * z) / (own - z) for z in lines[axis] - {own}), one)

    return {node: reduce(Form.wedge, map(lagrange, range(n), node)) for node in wanted}


def right_formulas(
    space: Space, nodes: Sequence[Point], wanted: Sequence[Point]
) -> dict[Point, Form]:
    """Give the functions of some nodes. There are none if the nodes do not determine them."""
    size, lines = len(nodes), [set(values) for values in zip(*nodes)]
    is_grid = {len(line) for line in lines} == {space.r + 1} and len(set(nodes)) == size
    if space.family == "Q-" and is_grid and size == dimension(space):
        return _on_grid(lines, wanted)
    if not wanted or size > MAX_SOLVED:
        return {}
    return _solved(space, nodes, wanted)


def _solved(space: Space, nodes: Sequence[Point], wanted: Sequence[Point]) -> dict[Point, Form]:
    """Invert the matrix of a basis's values at the nodes."""
    size = len(nodes)
    spanning, points = spanning_set(space), Points(nodes)
    redundant = dependencies(spanning)
    basis = [form for j, form in enumerate(spanning) if j not in redundant]
    if len(basis) != size:
        return {}
    rows: dict[int, dict[int, object]] = {i: {} for i in range(size)}
    for j, form in enumerate(basis):
        for i, value in points.values(form):
            rows[i][j] = to_qq(value)
    for j, node in enumerate(wanted, size):
        rows[nodes.index(node)][j] = to_qq(1)
    solved, pivots = reduced(sparse_matrix(rows, (size, size + len(wanted))))
    if pivots != tuple(range(size)):
        return {}
    return {
        node: Form.combination(
            space.n, 0, [(from_qq(solved[i][j]), basis[i]) for i in range(size) if j in solved[i]]
        )
        for j, node in enumerate(wanted, size)
    }


def check_nodal(
    forms: Sequence[Form], space: Space, claim: NodeClaim, suspects: Collection[int] = ()
) -> NodalReport:
    """`suspects` are rows that something else, such as a table of derivatives, speaks against."""
    points, span = Points(claim.nodes), Span(spanning_set(space))
    values = [dict(points.values(form)) for form in forms]
    outside = {row for row, form in enumerate(forms) if form not in span}
    report = judge_values(values, claim, suspects, outside)
    return with_right_formulas(report, space, claim.nodes, sums_to_one=not _one_minus_sum(forms))


def with_right_formulas(
    report: NodalReport, space: Space, nodes: Sequence[Point], sums_to_one: bool
) -> NodalReport:
    wanted = [wrong.node for wrong in report.wrong.values() if wrong.node] + list(report.missing)
    right = right_formulas(space, nodes, wanted)
    return replace(
        report,
        sums_to_one=sums_to_one,
        wrong={
            row: replace(own, right=right.get(own.node or ())) for row, own in report.wrong.items()
        },
        missing={node: right.get(node) for node in report.missing},
    )
