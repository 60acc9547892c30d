"""The nodes that a file lists: in columns of its table, or in an array of numbers."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ...algebra.faces import Point
from ...algebra.frame import Frame
from ...inputs.characters import plain_name
from ...inputs.source import RefusalError
from ..reading.formulas.values import ArrayValue, Entry, varies
from ..reading.listing import Group, Listing
from .coordinates import Coordinates, axes_by_name
from .grids import cell_of


def table_nodes(listing: Listing, coordinates: Coordinates) -> list[Point]:
    """Read the columns of nodes, in the order of the coordinates if they are headed by them."""
    names = list(map(plain_name, coordinates.names))
    order = list(range(coordinates.n))
    if sorted(listing.node_columns) == sorted(names):
        order = list(map(listing.node_columns.index, names))
    else:
        coordinates.need_order(listing.nodes[0][0].start, "the nodes")
    for node in listing.nodes:
        if len(node) != coordinates.n or any(map(varies, node)):
            message = f"a node must have n = {coordinates.n} numbers; check --n"
            raise RefusalError(node[0].start, message)
    return [tuple(map(_numbers(node).__getitem__, order)) for node in listing.nodes]


def _numbers(entries: Iterable[Entry]) -> list[Fraction]:
    return [entry.polynomial.constant or Fraction(0) for entry in entries]


def _could_hold_nodes(group: Group) -> bool:
    name = group.name.lower()
    named = re.search("nod|corner|vert|ref|nat|local", name)
    of_quadrature = re.search("gauss|quadrature|integ|gp|qp", name)
    return bool(named) and not (of_quadrature or group.varies or group.failure)


def _points_in(groups: list[Group], count: int, n: int) -> list[Point]:
    """Read one array with a row for each node, or else the axes one after another."""
    numbers = _numbers(e for group in groups for e in ArrayValue(group.entries).in_order())
    if len(numbers) != count * n:
        return []
    last = max(ArrayValue(groups[0].entries).squeezed().entries)
    if len(groups) == 1 and (len(last) < 2 or last[0] > last[1]):
        return [tuple(numbers[i * n : (i + 1) * n]) for i in range(count)]
    return [tuple(numbers[i::count]) for i in range(count)]


def array_nodes(listing: Listing, frame: Frame) -> tuple[list[Point], list[Group]]:
    """An array of numbers holds the nodes if its name says so and it has the cell's corners."""
    count = len(listing.rows)
    named = list(filter(_could_hold_nodes, listing.others))
    columns = [group for group in named if group.size == count]
    if columns and (axes := axes_by_name([group.name for group in columns])):  # etaNode and xiNode
        columns = [columns[axes.index(axis)] for axis in sorted(axes)]
    for groups in [*([group] for group in named), columns]:
        nodes = _points_in(groups, count, frame.n)
        if nodes and cell_of(nodes) == frame.cell:
            return nodes, groups
    return [], []
