"""Is each function 1 at its node and 0 at the others? If not, which is wrong, and how?"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Literal, NamedTuple

from ...algebra.faces import Point
from ...algebra.forms import Form
from ...spaces.space import Space
from .functions import Functions, Values
from .right_formulas import right_formulas


@dataclass(frozen=True)
class WrongRow:
    node: Point | None  # None if every node has its function already
    value: Fraction | None = None  # at that node
    right: Form | None = None
    elsewhere: tuple[Point, Fraction] | None = None  # another node at which it is not zero
    twin: int | None = None  # a row with the same formula, which may be the wrong one instead


@dataclass(frozen=True)
class NodalReport:
    nodes: list[Point | None]  # of each row
    sums_to_one: bool
    wrong: dict[int, WrongRow] = field(default_factory=dict)
    missing: dict[Point, Form | None] = field(default_factory=dict)  # nodes that have no row
    orders: tuple[str, ...] = ()  # the known orders that the nodes are in
    family: str = "other"  # of the nodes
    wanted: str = ""  # the name of the order that was asked for
    permutation: tuple[int, ...] = ()  # the rows in that order, if they are in another

    @property
    def ok(self) -> bool:
        return self.sums_to_one and not (self.wrong or self.missing or self.permutation)

    @property
    def rights(self) -> dict[int, Form]:
        """What the wrong rows should be, where that is known."""
        return {row: wrong.right for row, wrong in self.wrong.items() if wrong.right}

    @property
    def is_mended(self) -> bool:
        """Whether there are faults, and the right formula is known for each."""
        rights = [*(wrong.right for wrong in self.wrong.values()), *self.missing.values()]
        return bool(rights) and None not in rights

    @property
    def largest_error(self) -> float:
        """The furthest that a wrong row is from 1 at its node, or from 0 at another."""
        errors = [abs((wrong.value or Fraction(0)) - 1) for wrong in self.wrong.values()]
        errors += [abs(wrong.elsewhere[1]) for wrong in self.wrong.values() if wrong.elsewhere]
        return float(max(errors, default=0))

    @property
    def nodal_rows(self) -> int:
        return len(self.nodes) - len(self.wrong)


class NodeClaim(NamedTuple):
    """That the functions are nodal at these nodes."""

    nodes: list[Point]
    per_row: bool  # otherwise it is left open which row has which node
    orders: Mapping[str, Sequence[Point]] = {}  # those that could be recognised
    family: str = "other"
    wanted: Sequence[Point] = ()  # the nodes in the order that is asked for
    wanted_name: str = ""
    counts: Literal["always", "if mostly right", "if right"] = "always"  # toward the verdict

    def counts_for(self, found: NodalReport) -> bool:
        if self.counts == "always" or found.ok:
            return True
        return self.counts == "if mostly right" and 2 * found.nodal_rows >= len(found.nodes)


class _Matching:
    """Gives each row a node, where the claim leaves that open."""

    def __init__(self, values: Sequence[Values], nodes: Sequence[Point]) -> None:
        self._count = len(values)
        self._nodes = nodes
        self._owners: dict[int, list[int]] = {}  # node → the rows that are its function
        not_nodal = {}
        for row, row_values in enumerate(values):
            if list(row_values.values()) == [1]:
                self._owners.setdefault(min(row_values), []).append(row)
            else:
                not_nodal[row] = row_values
        self._free = [i for i in range(len(nodes)) if i not in self._owners]
        self._shares = {row: self._shares_of(found) for row, found in not_nodal.items()}

    def _shares_of(self, values: Values) -> dict[Point, Fraction]:
        """Measure how well a wrong row suits each free node: its size there, for its whole size."""
        size = sum(value**2 for value in values.values()) or 1
        return {self._nodes[i]: Fraction(values.get(i, 0) ** 2, size) for i in self._free}

    def allows(self, order: Sequence[Point]) -> bool:
        """Whether no right row speaks against an order."""
        return all(
            any(order[row] == self._nodes[node] for row in rows)
            for node, rows in self._owners.items()
        )

    def fits(self, order: Sequence[Point]) -> bool:
        """Whether a known order keeps the right rows, and gives each wrong one its best node."""
        if len(order) != self._count or 2 * len(self._owners) < self._count:
            return False
        if not self.allows(order):
            return False
        return len(self._free) == 1 or all(
            shares.get(order[row]) == max(shares.values()) for row, shares in self._shares.items()
        )

    def greedy(self, suspects: Collection[int]) -> tuple[list[Point | None], dict[int, int]]:
        """Give a node to each row, and name the row that another repeats if nothing decides."""
        assigned: dict[int, Point] = {}
        twins: dict[int, int] = {}
        for node, rows in self._owners.items():
            keeper = min(rows, key=lambda row: row in suspects)
            assigned[keeper] = self._nodes[node]
            twins |= dict.fromkeys(set(rows) - {keeper, *suspects}, keeper)
        left = [row for row in range(self._count) if row not in assigned]
        free = {i: self._nodes[i] for i in self._free}
        offers = [
            (-self._shares.get(row, {}).get(free[i], 0), row, i) for row, i in product(left, free)
        ]
        for _, row, i in sorted(offers):
            if row not in assigned and i in free:
                assigned[row] = free.pop(i)
        return [assigned.get(row) for row in range(self._count)], twins


def _assigned(
    values: Sequence[Values], claim: NodeClaim, suspects: Collection[int]
) -> tuple[list[Point | None], dict[int, int]]:
    """Give the node of each row, and for a row that repeats another, that other."""
    if claim.per_row:
        return list(claim.nodes), {}
    matching = _Matching(values, claim.nodes)
    if claim.wanted and matching.allows(claim.wanted):
        return list(claim.wanted), {}
    for order in claim.orders.values():
        if matching.fits(order):
            return list(order), {}
    return matching.greedy(suspects)


def check_nodes(
    functions: Functions,
    space: Space,
    claim: NodeClaim,
    suspects: Collection[int],
    outside: Collection[int],
) -> NodalReport:
    """`suspects` are rows that their derivatives speak against. Those `outside` leave the space."""
    values = functions.values_at(claim.nodes)
    assigned, twins = _assigned(values, claim, suspects)
    numbers = {node: number for number, node in enumerate(claim.nodes)}
    due = [
        row if claim.per_row else numbers.get(node or (), -1) for row, node in enumerate(assigned)
    ]
    wrong_rows = [row for row, at in enumerate(due) if values[row] != {at: 1} or row in outside]
    missing = sorted(set(claim.nodes) - set(assigned))
    needed = [node for row in wrong_rows if (node := assigned[row])]
    right = right_formulas(space, claim.nodes, needed + missing)

    wrong = {}
    for row in wrong_rows:
        stray = ((claim.nodes[i], value) for i, value in values[row].items() if i != due[row])
        wrong[row] = WrongRow(
            node=assigned[row],
            value=values[row].get(due[row], Fraction(0)),
            right=right.get(assigned[row] or ()),
            elsewhere=next(stray, None),
            twin=twins.get(row),
        )
    permutation: tuple[int, ...] = ()
    if assigned != list(claim.wanted):
        rows = {node: row for row, node in enumerate(assigned)}
        permutation = tuple(rows[node] for node in claim.wanted)
    return NodalReport(
        nodes=assigned,
        sums_to_one=functions.sums_to_one(),
        wrong=wrong,
        missing={node: right.get(node) for node in missing},
        orders=tuple(name for name, order in claim.orders.items() if list(order) == assigned),
        family=claim.family,
        wanted=claim.wanted_name,
        permutation=permutation,
    )
