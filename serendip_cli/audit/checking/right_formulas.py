"""The function that is 1 at one node and 0 at the others, from the definition of its space."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, reduce

from ...algebra.faces import Point
from ...algebra.forms import Form
from ...algebra.indices import replaced
from ...algebra.linear import dependencies, from_qq, reduced, sparse_matrix, to_qq
from ...algebra.points import Points
from ...spaces.dimension import dimension
from ...spaces.space import Space
from ...spaces.spanning import spanning_set

MAX_SOLVED = 400  # functions, for a dense system


def _on_grid(lines: list[set[Fraction]], wanted: Sequence[Point]) -> dict[Point, Form]:
    """Multiply Lagrange polynomials, since the nodes are a tensor grid."""
    n = len(lines)
    one = Form.monomial((0,) * n)

    @cache
    def lagrange(axis: int, node: Fraction) -> Form:
        x = Form.monomial(replaced((0,) * n, axis, 1))
        factors = ((x - one * other) / (node - other) for other in lines[axis] - {node})
        return reduce(Form.wedge, factors, one)

    return {node: reduce(Form.wedge, map(lagrange, range(n), node)) for node in wanted}


def right_formulas(
    space: Space, nodes: Sequence[Point], wanted: Sequence[Point]
) -> dict[Point, Form]:
    """Give the functions of some nodes. There are none if the nodes do not determine them."""
    if not wanted:
        return {}
    size = len(nodes)
    lines = [set(values) for values in zip(*nodes)]
    is_grid = {len(line) for line in lines} == {space.r + 1} and len(set(nodes)) == size
    if space.family == "Q-" and is_grid and size == dimension(space):
        return _on_grid(lines, wanted)
    if size > MAX_SOLVED:
        return {}
    return _solved(space, nodes, wanted)


def _solved(space: Space, nodes: Sequence[Point], wanted: Sequence[Point]) -> dict[Point, Form]:
    """Invert the matrix of a basis's values at the nodes."""
    size = len(nodes)
    spanning = spanning_set(space)
    points = Points(nodes)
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
