"""At which nodes scalar functions are to be checked: stated ones, usual ones, or their own."""

from itertools import chain

from ...algebra.faces import CELLS, Point
from ...bases.orders import NodeOrder, known_orders
from ...spaces.dimension import dimension
from ...spaces.names import NODAL_VARIANTS
from ..checking.candidate import Candidate
from ..checking.functions import Functions
from ..checking.nodes import NodeClaim
from .grids import cell_of, in_default_order, in_family, standard_nodes

MAX_UNASKED = 1_000  # a larger set is looked at for nodes only if it is said to be nodal
_MAX_SEARCHED = 64  # functions among which one wrong row is looked for


def implied_nodes(functions: Functions, but_for_one_row: bool) -> list[Point] | None:
    """Find the nodes of a nodal basis. Since x = Σ x_i N_i, they are the weights of x, y and z.

    If just one row is wrong, it should be 1 less the sum of the others.
    """
    count = len(functions)
    if functions.sums_to_one():
        nodes = functions.weights_of_coordinates(None)
        return nodes if nodes and functions.count_nodal(nodes) == count else None
    if but_for_one_row and 2 < count <= _MAX_SEARCHED:
        for row in range(count):
            nodes = functions.weights_of_coordinates(row)
            if nodes and cell_of(nodes) and functions.count_nodal(nodes) >= count - 1:
                return nodes
    return None


def is_too_large_for_nodes(candidate: Candidate) -> bool:
    return max(len(candidate.functions), dimension(candidate.space)) > MAX_UNASKED


def _likely_nodes(candidate: Candidate, hint: list[Point]) -> tuple[NodeClaim, bool]:
    """Find the nodes that most rows are nodal at, and say whether half of the rows are."""
    functions = candidate.functions
    count = len(functions)
    cell = candidate.frame.cell
    best = hint
    matched = -1
    for nodes in [hint] if hint else standard_nodes(candidate.space, cell, candidate.variant):
        found = functions.count_nodal(nodes)
        if found > matched:
            best = nodes
            matched = found
        if 2 * matched > count:
            break
    if not hint and matched < count and candidate.variant != "gll":
        one_may_be_wrong = candidate.variant != "dual" and matched < count - 1
        implied = implied_nodes(functions, one_may_be_wrong)
        lower, upper = CELLS[cell]
        if implied and all(lower <= x <= upper for x in chain(*implied)):
            return NodeClaim(implied, per_row=True), True
    return NodeClaim(best, per_row=False), 2 * matched >= count


def _with_orders(claim: NodeClaim, candidate: Candidate, order: NodeOrder | None) -> NodeClaim:
    """Add the family of the nodes, the orders that could be recognised, and the wanted one."""
    space = candidate.space
    cell = candidate.frame.cell
    placed = in_default_order(claim.nodes, space)
    if order and not (placed and len(claim.nodes) == len(placed)):  # no order is for such nodes
        placed = next(standard_nodes(space, cell, candidate.variant))
        claim = NodeClaim(placed, per_row=False)
    family, _ = in_family(claim.nodes, space, cell, candidate.functions.tolerance)
    claim = claim._replace(family=family)
    if not placed:
        return claim
    if order and len(candidate.functions) == len(placed):  # else the missing rows come first
        claim = claim._replace(wanted=[placed[i] for i in order.numbers], wanted_name=order.name)
    orders = {name: [placed[i] for i in numbers] for name, numbers in known_orders(space).items()}
    return claim._replace(orders=orders)


def node_claim(
    candidate: Candidate, stated: list[Point], hint: list[Point], order: NodeOrder | None
) -> NodeClaim | None:
    """Decide at which nodes the functions are to be checked, if any, and whether that counts.

    `stated` are the nodes of the rows in turn, and `hint` are nodes in any order.
    """
    required = candidate.variant in NODAL_VARIANTS or bool(stated)
    if not required and is_too_large_for_nodes(candidate):
        return None
    if candidate.variant == "gll":
        lobatto_nodes = next(standard_nodes(candidate.space, candidate.frame.cell, "gll"))
        if set(stated or hint) != set(lobatto_nodes):
            stated = []
            hint = []
    if stated:
        return _with_orders(NodeClaim(stated, per_row=True), candidate, order)
    claim, likely = _likely_nodes(candidate, hint)
    if required:
        return _with_orders(claim, candidate, order)
    if not likely:
        return None
    claim = _with_orders(claim, candidate, order)
    if candidate.provenance.space_found:
        return claim._replace(counts="if mostly right")
    return claim._replace(counts="if right")
