"""An order of the nodes of an element, from its name, from its nodes or from their numbers."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from ..algebra.faces import CELLS, Point
from ..errors import InputError, quoted, unknown
from ..spaces.dimension import dimension
from ..spaces.space import Space
from . import dofs, formats, lobatto
from .dofs import DofRule, usual_nodes

NAMES = (*formats.TITLES, "tensor", "serendip")
_TOLERANCE = 0.005  # of a node that is given in decimals


class NodeOrder(NamedTuple):
    numbers: tuple[int, ...]  # of the nodes in the default order
    name: str = ""


def known_orders(space: Space) -> dict[str, tuple[int, ...]]:
    """Give the numbers of our nodes in each order that has the element.

    A node is known by its place in the grid, so these hold for Gauss-Lobatto nodes too.
    """
    nodes = usual_nodes(space, "unit")
    numbers = {tuple(x * space.r for x in node): i for i, node in enumerate(nodes)}
    orders = {}
    for name in formats.TITLES:
        if not formats.lacks(name, space):
            points: list[Any] = formats.lattice(name, space.n, space.r)
            orders[name] = tuple(numbers[point] for point in points if point in numbers)
    usual = tuple(range(len(nodes)))
    return orders | {
        "tensor": tuple(sorted(usual, key=lambda i: nodes[i][::-1])),
        "serendip": usual,
    }


def permutation(source: Sequence[Any], target: Sequence[Any]) -> list[int]:
    """Find p, such that source[p[i]] is target[i]."""
    places = {item: i for i, item in enumerate(source)}
    return [places[item] for item in target]


def _matched(rows: Sequence[Sequence[float]], nodes: Sequence[Point]) -> list[int | None]:
    """The number of the node that each row stands for."""
    numbers = {node: number for number, node in enumerate(nodes)}
    values = {x for node in nodes for x in node}

    def snapped(x: float) -> Fraction | None:
        nearest = min(values, key=lambda value: abs(value - x))
        return nearest if abs(nearest - x) <= _TOLERANCE else None

    snap = cache(snapped)
    return [numbers.get(tuple(map(snap, row))) for row in rows]  # type: ignore[arg-type]


def _rows_of(given: Any, space: Space) -> list[list[float]]:
    try:
        rows = [
            [float(x) for x in row] if hasattr(row, "__iter__") else [float(row)] for row in given
        ]
    except (TypeError, ValueError):
        raise InputError(
            f"the node order must be {', '.join(NAMES)} or rows of coordinates"
        ) from None
    if len(rows) != dimension(space) or any(len(row) != space.n for row in rows):
        raise InputError(
            f"the node order must list {dimension(space)} nodes of {space.n} coordinates each; "
            f"it has {len(rows)} rows"
        )
    return rows


def _order_of(
    rows: list[list[float]], matched: list[int | None], space: Space, advice: str = ""
) -> NodeOrder:
    places: dict[int, int] = {}
    for place, number in enumerate(matched, 1):
        if number is None:
            raise InputError(
                f"row {place} of the node order, {quoted(rows[place - 1])[1:-1]}, is no node "
                f"of {space}{advice}"
            )
        if number in places:
            raise InputError(
                f"rows {places[number]} and {place} of the node order are the same node"
            )
        places[number] = place
    return NodeOrder(tuple(places))


def _from_rows(given: Any, space: Space, cell: str, rule: DofRule) -> NodeOrder:
    rows = _rows_of(given, space)
    matched = _matched(rows, usual_nodes(space, cell, rule))
    other = next(name for name in CELLS if name != cell)
    advice = ""
    if None in matched and None not in _matched(rows, usual_nodes(space, other, rule)):
        advice = f"; all are nodes with --cell {other}"
    return _order_of(rows, matched, space, advice)


def node_order(given: Any, space: Space, cell: str, rule: DofRule = dofs.node) -> NodeOrder:
    """Read a name, rows of coordinates, or the numbers of our nodes as text, such as 3,1,0,2."""
    if not isinstance(given, str):
        return _from_rows(given, space, cell, rule)
    if is_numbering(given):
        numbers = tuple(map(int, given.split(",")))
        count = dimension(space)
        if sorted(numbers) != list(range(count)):
            raise InputError(f"the node order must have each number from 0 to {count - 1} once")
        return NodeOrder(numbers)
    name = given.lower()
    if name not in NAMES:
        raise unknown("node order", given, NAMES)
    orders = known_orders(space)
    if name not in orders:
        raise InputError(
            f"Serendip does not know the order {name} for {space} with n = {space.n}, but only for "
            f"{formats.lacks(name, space)}. "
            f"The orders that have it are {', '.join(orders)}"
        )
    return NodeOrder(orders[name], name)


def order_of_any_nodes(given: Any, space: Space) -> NodeOrder:
    """Read an order whose rows may be equispaced or Gauss-Lobatto nodes, on either cell."""
    if isinstance(given, str):
        return node_order(given, space, "biunit")
    rows = _rows_of(given, space)
    rules = [dofs.node, lobatto.node] if space.family == "Q-" else [dofs.node]
    matches = [_matched(rows, usual_nodes(space, cell, rule)) for rule in rules for cell in CELLS]
    best = min(matches, key=lambda numbers: numbers.count(None))
    return _order_of(rows, best, space)


def is_numbering(text: str) -> bool:
    return bool(re.fullmatch(r"\d{1,9}(,\s*\d{1,9})+", text))
