"""The nodes of some scalar functions: those that the file lists, or else those that they imply."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain

from ...algebra.faces import CELLS, Point
from ...algebra.frame import Frame
from ...bases.orders import NodeOrder, known_orders
from ...inputs.characters import plain_name
from ...inputs.source import RefusalError
from ...spaces.dimension import dimension
from ...spaces.names import NODAL_VARIANTS
from ...spaces.space import Space
from ..checking.candidate import Candidate
from ..checking.functions import Functions
from ..checking.matching import NodeClaim
from ..checking.nodal import cell_of
from ..reading.formulas.values import ArrayValue, Entry, varies
from ..reading.listing import Group, Listing
from .coordinates import Coordinates, axes_by_name
from .grids import in_default_order, in_family, standard_nodes

MAX_UNASKED = 1_000  # a larger set is looked at for nodes only if it is said to be nodal


def table_nodes(listing: Listing, coordinates: Coordinates) -> list[Point]:
    """Read the columns of nodes, in the order of the coordinates if they are headed by them."""
    names, order = list(map(plain_name, coordinates.names)), list(range(coordinates.n))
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
    count, named = len(listing.rows), list(filter(_could_hold_nodes, listing.others))
    columns = [group for group in named if group.size == count]
    if columns and (axes := axes_by_name([group.name for group in columns])):  # etaNode and xiNode
        columns = [columns[axes.index(axis)] for axis in sorted(axes)]
    for groups in [*([group] for group in named), columns]:
        nodes = _points_in(groups, count, frame.n)
        if nodes and cell_of(nodes) == frame.cell:
            return nodes, groups
    return [], []


def is_nodal_on(functions: Functions, space: Space, cell: str) -> bool:
    """Whether most of the functions are nodal at the usual nodes of a cell, or all at their own."""
    if space.k or len(functions) > MAX_UNASKED:
        return False
    if 4 * max(map(functions.count_nodal, standard_nodes(space, cell))) >= 3 * len(functions):
        return True
    nodes = functions.implied_nodes(but_for_one_row=False)
    return nodes is not None and cell_of(nodes) == cell


def nodal_cell(functions: Functions, space: Space) -> str | None:
    """Find the cell on which the functions are nodal, or mostly so."""
    if space.k or len(functions) > MAX_UNASKED:
        return None
    for scaled in (False, True):
        counts = {
            cell: max(functions.count_nodal(nodes, scaled) for nodes in standard_nodes(space, cell))
            for cell in CELLS
        }
        best = max(counts, key=counts.__getitem__)
        if 2 * counts[best] >= len(functions) and counts[best] > min(counts.values()):
            return best
    nodes = functions.implied_nodes(but_for_one_row=True)
    return cell_of(nodes) if nodes else None


def _own_nodes(candidate: Candidate, matched: int) -> list[Point] | None:
    """Find the nodes that the rows imply, if they are not standard ones."""
    functions, (lower, upper) = candidate.functions, CELLS[candidate.frame.cell]
    if matched == len(functions) or candidate.variant == "gll":
        return None
    nodes = functions.implied_nodes(candidate.variant != "dual" and matched < len(functions) - 1)
    return nodes if nodes and all(lower <= x <= upper for x in chain(*nodes)) else None


def is_too_large_for_nodes(candidate: Candidate) -> bool:
    return max(len(candidate.functions), dimension(candidate.space)) > MAX_UNASKED


def _likely_nodes(candidate: Candidate, hint: list[Point]) -> tuple[NodeClaim, bool]:
    """Find the nodes that most rows are nodal at, and say whether half of the rows are."""
    functions, best, matched = candidate.functions, hint, -1
    standard = standard_nodes(candidate.space, candidate.frame.cell, candidate.variant)
    for nodes in [hint] if hint else standard:
        if (count := functions.count_nodal(nodes)) > matched:
            best, matched = nodes, count
        if 2 * matched > len(functions):
            break
    own = None if hint else _own_nodes(candidate, matched)
    return NodeClaim(own or best, own is not None), bool(own) or 2 * matched >= len(functions)


def _with_orders(claim: NodeClaim, candidate: Candidate, order: NodeOrder | None) -> NodeClaim:
    space, cell = candidate.space, candidate.frame.cell
    placed = in_default_order(claim.nodes, space)
    if order and not (placed and len(claim.nodes) == len(placed)):  # no order is for such nodes
        placed = next(standard_nodes(space, cell, candidate.variant))
        claim = NodeClaim(placed, per_row=False)
    tolerance = candidate.functions.tolerance
    claim = claim._replace(family=in_family(claim.nodes, space, cell, tolerance)[0])
    if not placed:
        return claim
    orders = {name: [placed[i] for i in own] for name, own in known_orders(space).items()}
    if order and len(candidate.functions) == len(placed):  # else the missing rows come first
        claim = claim._replace(wanted=[placed[i] for i in order.numbers], wanted_name=order.name)
    return claim._replace(orders=orders)


def node_claim(
    candidate: Candidate, stated: list[Point], hint: list[Point], order: NodeOrder | None
) -> NodeClaim | None:
    """Decide at which nodes the functions are to be checked, if any, and whether that counts.

    `stated` are the nodes of the rows in turn, and `hint` are nodes in any order.
    """
    space, cell, provenance = candidate.space, candidate.frame.cell, candidate.provenance
    required = candidate.variant in NODAL_VARIANTS or bool(stated)
    if not required and is_too_large_for_nodes(candidate):
        return None
    if candidate.variant == "gll" and set(stated or hint) != set(
        next(standard_nodes(space, cell, "gll"))
    ):
        stated = hint = []
    claim, likely = (NodeClaim(stated, True), True) if stated else _likely_nodes(candidate, hint)
    if not (required or likely):
        return None
    claim = _with_orders(claim, candidate, order)
    if required:
        return claim
    found = provenance and provenance.space_found
    return claim._replace(counts="if mostly right" if found else "if right")
