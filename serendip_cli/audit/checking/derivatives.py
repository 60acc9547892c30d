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


class DerivativeTable(Protocol):
    """Stated derivatives beside their functions, in exact or in sampled arithmetic."""

    claims: Sequence[Claim]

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
    return DerivativeReport(
        count=len(table.claims),
        absent=len(columns) * rows - len(entries),
        wrong=[(claim, mended.right(claim)) for claim in wrong],
        factor=None if following else _common_factor(mended, wrong, right),
        following=sorted(following),
        witnesses=list(filter(None, map(mended.witness, wrong))),
    )
