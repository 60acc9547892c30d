"""Is each entry of a table of derivatives the derivative that it claims to be?"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Protocol

from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...algebra.indices import Exponents
from .witnesses import Witness

Orders = Exponents | None  # how often each variable is differentiated; None is the exterior d

_NEAR_ONE = Fraction(1, 10_000)  # a ratio so near 1 is a matter of precision, and no factor


class Claim(NamedTuple):
    """That an entry of a table is this column of this derivative of this row."""

    row: int
    column: int
    orders: Orders
    stated: Form  # zero if the entry is known only by its values
    line: int = 0
    scale: Fraction | int = 1  # the factor outside the list in which it stands
    unset: bool = False  # the table leaves it out, or at zero
    place: int = 0  # among the derivatives in a line of samples
    axes: tuple[int, ...] = ()  # in turn, where a table tells d/dx dy from d/dy dx

    @property
    def order(self) -> int | None:
        """How often it is differentiated; None is the exterior d."""
        return None if self.orders is None else sum(self.orders)


class DerivativeTable(Protocol):
    """Stated derivatives beside their functions, in exact or in sampled arithmetic."""

    claims: Sequence[Claim]
    packed: Sequence[Exponents]  # what each column holds, if the Hessians are packed

    def of_mended(self, rights: Mapping[int, Form]) -> "DerivativeTable":
        """Give the same table beside functions of which these rows are replaced."""

    def hold(self, claims: Sequence[Claim]) -> list[bool]: ...

    def states_zero(self, claim: Claim) -> bool: ...

    def ratio(self, claim: Claim) -> Fraction | None:
        """Find the multiple of the truth that a claim states, unless either is zero."""

    def right(self, claim: Claim) -> Form:
        """Give the right formula, or zero if it is not plain from the samples."""

    def witness(self, claim: Claim) -> Witness | None: ...


@dataclass(frozen=True)
class DerivativeReport:
    count: int
    absent: int  # entries that the tables leave out
    wrong: list[tuple[Claim, Form]]  # each with what it should be
    factor: Fraction | None = None  # if all are wrong by one factor, and by nothing else
    following: list[int] = field(default_factory=list)  # wrong rows that their derivatives match
    witnesses: list[Witness] = field(default_factory=list)  # of the wrong ones, if sampled
    orders: frozenset[int | None] = frozenset()  # those that were checked, as in Claim.order
    factors: dict[int | None, Fraction] = field(default_factory=dict)  # as `factor`, by order
    # If a curl's components are only out of order: which each is, from 1 and with its sign.
    shuffled: list[int] = field(default_factory=list)
    packed: Sequence[Exponents] = ()

    @property
    def ok(self) -> bool:
        return not self.wrong


def columns_of(form: Form, frame: Frame) -> list[Form]:
    """Its components, each as a polynomial."""
    return [
        sign * Form(form.n, 0, {(): form.parts.get(sigma, {})}, form.denominator, form.cell)
        for sigma, sign in frame.columns.items()
    ]


def derivative_of(form: Form, orders: Orders) -> Form:
    return form.d() if orders is None else form.partial(orders)


def _common_factor(
    table: DerivativeTable, wrong: Sequence[Claim], right: Sequence[Claim]
) -> Fraction | None:
    """Find a factor that every entry has. Those that are right must then be zero."""
    if len(wrong) < 2 or not all(map(table.states_zero, right)):
        return None
    factor = table.ratio(wrong[0])
    if factor is None or abs(factor - 1) < _NEAR_ONE:
        return None
    return factor if all(table.ratio(claim) == factor for claim in wrong) else None


def _factors(
    table: DerivativeTable, wrong: Sequence[Claim], right: Sequence[Claim]
) -> dict[int | None, Fraction]:
    """Find the common factor of the entries of each order, where they have one."""
    found = {}
    for order in dict.fromkeys(claim.order for claim in wrong):
        wrong_ones = [claim for claim in wrong if claim.order == order]
        right_ones = [claim for claim in right if claim.order == order]
        if factor := _common_factor(table, wrong_ones, right_ones):
            found[order] = factor
    return found


def _true_component(table: DerivativeTable, claims: Sequence[Claim], count: int) -> int | None:
    """Find the component that all these claims state, from 1 and with its sign."""
    for column in range(count):
        moved = [claim._replace(column=column) for claim in claims]
        holding = table.hold(moved)
        if all(holding):
            return column + 1
        zero = (holds and table.states_zero(claim) for claim, holds in zip(moved, holding))
        if all(is_zero or table.ratio(claim) == -1 for claim, is_zero in zip(moved, zero)):
            return -(column + 1)
    return None


def _shuffled(table: DerivativeTable) -> list[int]:
    """Find out whether the components of the curl are the right ones in another order."""
    exterior = [claim for claim in table.claims if claim.orders is None]
    count = max(claim.column for claim in exterior) + 1
    found = []
    for column in range(count):
        claims = [claim for claim in exterior if claim.column == column]
        found.append(_true_component(table, claims, count) or 0)
    return found if sorted(map(abs, found)) == list(range(1, count + 1)) else []


def check_derivatives(
    table: DerivativeTable, matches: Sequence[bool], rights: Mapping[int, Form], rows: int
) -> DerivativeReport:
    """Blame the entries that fit neither their function as it is nor as it should be.

    `matches` says which entries fit the functions as they are, and `rights` has what the wrong
    functions should be. There are so many `rows`.
    """
    mended = table.of_mended(rights) if rights else table
    fits_mended = mended.hold(table.claims) if rights else matches
    wrong = []
    right = []
    following = set()
    for claim, fits_given, fits_right in zip(table.claims, matches, fits_mended):
        if fits_right:
            right.append(claim)
        elif fits_given:
            following.add(claim.row)
        else:
            wrong.append(claim)
    wrong.sort(key=lambda claim: claim.line)

    columns = {(claim.orders, claim.column) for claim in table.claims}
    entries = {(claim.row, claim.orders, claim.column) for claim in table.claims}
    orders = frozenset(claim.order for claim in table.claims)
    factors = {} if following else _factors(mended, wrong, right)
    unexplained = {claim.order for claim in wrong} - factors.keys()
    return DerivativeReport(
        count=len(table.claims),
        absent=len(columns) * rows - len(entries),
        wrong=[(claim, mended.right(claim)) for claim in wrong],
        factor=None if following else _common_factor(mended, wrong, right),
        following=sorted(following),
        orders=orders,
        factors=factors,
        shuffled=_shuffled(mended) if None in unexplained and not following else [],
        packed=table.packed,
        witnesses=list(filter(None, map(mended.witness, wrong))),
    )
