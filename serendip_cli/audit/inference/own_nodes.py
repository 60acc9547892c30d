"""What the nodes of a nodal basis show, if they are not those of the cell."""

from fractions import Fraction
from itertools import chain, product

from ...algebra.faces import CELLS, Point
from ..checking.functions import Functions
from .grids import cell_of
from .nodes import MAX_UNASKED, implied_nodes


def own_nodes(functions: Functions) -> list[Point]:
    """Find the points at which scalar functions are nodal. There are none if they are not."""
    if len(functions.frame.columns) > 1 or not 1 < len(functions) <= MAX_UNASKED:
        return []
    return implied_nodes(functions, but_for_one_row=False) or []


def _legendre(degree: int, x: float) -> float:
    before, value = 0.0, 1.0
    for m in range(degree):
        before, value = value, ((2 * m + 1) * x * value - m * before) / (m + 1)
    return value


def gauss_count(nodes: list[Point], cell: str) -> int | None:
    """If the nodes are a grid of Gauss points, count those on an axis."""
    if not nodes:
        return None
    lower, upper = CELLS[cell]
    n = len(nodes[0])
    count: int = round(len(nodes) ** (1 / n))
    places = (float((2 * x - lower - upper) / (upper - lower)) for x in set(chain(*nodes)))
    on_roots = count**n == len(nodes) and all(abs(_legendre(count, x)) < 1e-4 for x in places)
    return count if on_roots else None


def other_cube(nodes: list[Point]) -> tuple[Fraction, Fraction] | None:
    """Give the ends of a cube that has a node at each corner, unless it is one of our cells."""
    if not nodes:
        return None
    ends = min(chain(*nodes)), max(chain(*nodes))
    corners = set(product(ends, repeat=len(nodes[0])))
    return ends if corners <= set(nodes) and cell_of(nodes) is None else None
