"""Give each function a node, from its values at all of them, and find those that are wrong."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Literal, NamedTuple

from ...algebra.faces import Point
from ...algebra.forms import Form

Values = dict[int, Fraction]  # of one function, by the number of each node where it is not zero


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
        mostly = self.counts == "if mostly right" and 2 * found.nodal_rows >= len(found.nodes)
        return self.counts == "always" or found.ok or mostly


class _Matching:
    def __init__(self, values: Sequence[Values], nodes: Sequence[Point]) -> None:
        self._count, self._nodes = len(values), nodes
        self._owners: dict[int, list[int]] = {}  # node → the rows that are its function
        wrong = {}
        for row, own in enumerate(values):
            if list(own.values()) == [1]:
                self._owners.setdefault(min(own), []).append(row)
            else:
                wrong[row] = own
        self._free = [i for i in range(len(nodes)) if i not in self._owners]
        self._suits = {row: self._shares(own) for row, own in wrong.items()}

    def _shares(self, values: Values) -> dict[Point, Fraction]:
        """Measure how well a wrong row suits each free node: its size there, for its whole size."""
        size = sum(value**2 for value in values.values()) or 1
        return {self._nodes[i]: Fraction(values.get(i, 0) ** 2, size) for i in self._free}

    def fits(self, order: Sequence[Point]) -> bool:
        """Whether a known order keeps the right rows, and gives each wrong one its best node."""
        if len(order) != self._count or 2 * len(self._owners) < self._count:
            return False
        if not self.allows(order):
            return False
        suited = (own.get(order[row]) == max(own.values()) for row, own in self._suits.items())
        return len(self._free) == 1 or all(suited)

    def allows(self, order: Sequence[Point]) -> bool:
        """Whether no right row speaks against an order."""
        owners = self._owners.items()
        return all(self._nodes[i] in map(order.__getitem__, rows) for i, rows in owners)

    def greedy(self, suspects: Collection[int]) -> tuple[list[Point | None], dict[int, int]]:
        """Give a node to each row, and name the row that another repeats if nothing decides."""
        assigned: dict[int, Point] = {}
        twins: dict[int, int] = {}
        for i, rows in self._owners.items():
            keeper = min(rows, key=suspects.__contains__)
            assigned[keeper] = self._nodes[i]
            twins |= dict.fromkeys(set(rows) - {keeper, *suspects}, keeper)
        left = [row for row in range(self._count) if row not in assigned]
        free = {i: self._nodes[i] for i in self._free}
        offers = [
            (-self._suits.get(row, {}).get(free[i], 0), row, i) for row, i in product(left, free)
        ]
        for _, row, i in sorted(offers):
            if row not in assigned and i in free:
                assigned[row] = free.pop(i)
        return list(map(assigned.get, range(self._count))), twins


def _assigned(
    values: Sequence[Values], claim: NodeClaim, suspects: Collection[int]
) -> tuple[list[Point | None], dict[int, int]]:
    if claim.per_row:
        return list(claim.nodes), {}
    matching = _Matching(values, claim.nodes)
    if claim.wanted and matching.allows(claim.wanted):
        return list(claim.wanted), {}
    order = next(filter(matching.fits, claim.orders.values()), None)
    return (list(order), {}) if order else matching.greedy(suspects)


def judge_values(
    values: Sequence[Values], claim: NodeClaim, suspects: Collection[int], outside: Collection[int]
) -> NodalReport:
    """Report all that the values at the nodes show. `outside` are rows that leave the space."""
    nodes, (assigned, twins) = claim.nodes, _assigned(values, claim, suspects)
    places, wrong = {node: i for i, node in enumerate(nodes)}, {}
    for row, (own, node) in enumerate(zip(values, assigned)):
        place = row if claim.per_row else places.get(node or (), -1)
        if own != {place: 1} or row in outside:
            other = next(((nodes[i], number) for i, number in own.items() if i != place), None)
            wrong[row] = WrongRow(node, own.get(place, Fraction(0)), None, other, twins.get(row))
    rows = {node: row for row, node in enumerate(assigned)}
    permutation = () if assigned == list(claim.wanted) else tuple(rows[p] for p in claim.wanted)
    return NodalReport(
        *(assigned, True, wrong, dict.fromkeys(sorted(set(nodes) - set(assigned)))),
        orders=tuple(name for name, order in claim.orders.items() if list(order) == assigned),
        family=claim.family,
        wanted=claim.wanted_name,
        permutation=permutation,
    )
