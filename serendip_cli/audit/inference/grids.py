"""The families of nodes, and how any nodes answer to our own by their places in the grid."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, product

from ...algebra.faces import CELLS, Point
from ...bases import lobatto
from ...bases.dofs import usual_nodes
from ...spaces.space import Space


def standard_nodes(space: Space, cell: str, variant: str | None = None) -> Iterator[list[Point]]:
    """List the equispaced nodes, and then the Gauss-Lobatto ones if the space has them."""
    if variant != "gll" or space.r < 3:
        yield usual_nodes(space, cell)
    if space.family == "Q-" and space.r >= 3:
        yield usual_nodes(space, cell, lobatto.node)


def _families(space: Space, cell: str) -> dict[str, set[Fraction]]:
    lower, upper = CELLS[cell]
    return {
        "equispaced": set(chain(*usual_nodes(space, cell))),
        "Gauss-Lobatto": {
            lower + (upper - lower) * (Fraction(x) + 1) / 2 for x in lobatto.points(space.r)
        },
    }


def in_family(
    nodes: Sequence[Point], space: Space, cell: str, tolerance: float = 0
) -> tuple[str, list[Point]]:
    """Name the family that the nodes are near, and move them onto it."""
    given = set(chain(*nodes))
    for name, values in _families(space, cell).items():
        moved = {x: x if x in values else min(values, key=lambda y: abs(x - y)) for x in given}
        if all(abs(x - y) <= tolerance for x, y in moved.items()):
            return name, [tuple(map(moved.__getitem__, node)) for node in nodes]
    return "other", list(nodes)


def in_default_order(nodes: Sequence[Point], space: Space) -> list[Point] | None:
    """Put nodes in our order, if they lie as ours do but for the spacing of the grid."""
    usual = usual_nodes(space, "unit")
    lines = [
        dict(zip(sorted(set(ours)), sorted(set(theirs))))
        for ours, theirs in zip(zip(*usual), zip(*nodes))
    ]
    placed = [tuple(line.get(x, x) for line, x in zip(lines, node)) for node in usual]
    return placed if sorted(placed) == sorted(set(nodes)) else None


def cell_of(nodes: Sequence[Point]) -> str | None:
    """The cell that holds the nodes, and has one at each of its corners."""
    for cell, (lower, upper) in CELLS.items():
        corners = set(product((lower, upper), repeat=len(nodes[0])))
        if corners <= set(nodes) and all(lower <= x <= upper for node in nodes for x in node):
            return cell
    return None
