"""Is each entry of a table of derivatives the derivative that it claims to be?"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import truediv
from typing import NamedTuple

from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...algebra.indices import Exponents
from .closeness import are_close, coefficients_of, rough_ratio, rough_ray


class Claim(NamedTuple):
    """That a column of a derivative of a row is this polynomial."""

    row: int
    column: int
    orders: Exponents | None  # None is the exterior derivative
    stated: Form
    line: int
    scale: Fraction | int = 1  # the factor outside the list in which it stands
    unset: bool = False  # the table leaves it out, or at zero


@dataclass(frozen=True)
class DerivativeReport:
    count: int
    absent: int  # entries that the tables leave out
    wrong: list[tuple[Claim, Form]]  # each with what it should be
    factor: Fraction | None = None  # if all are wrong by one factor, and by nothing else

    @property
    def ok(self) -> bool:
        return not self.wrong


def columns_of(form: Form, frame: Frame) -> list[Form]:
    """Its components, each as a polynomial."""
    return [
        sign * Form(form.n, 0, {(): form.parts.get(sigma, {})}, form.denominator, form.cell)
        for sigma, sign in frame.columns.items()
    ]


class Derivatives:
    def __init__(self, forms: Sequence[Form], frame: Frame, tolerance: float = 0) -> None:
        self._forms, self._frame, self._tolerance = forms, frame, tolerance
        self.ray = rough_ray if tolerance else Form.ray
        self._known: dict[tuple[int, Exponents | None], list[Form]] = {}

    def columns(self, row: int, orders: Exponents | None) -> list[Form]:
        """The components of one derivative, as polynomials."""
        if (row, orders) not in self._known:
            form, frame = self._forms[row], self._frame
            form, frame = (
                (form.d(), frame.derived) if orders is None else (form.partial(orders), frame)
            )
            self._known[row, orders] = columns_of(form, frame)
        return self._known[row, orders]

    def right(self, claim: Claim) -> Form:
        """Give what a claim should state: a component, or a whole form such as y dx + x dy."""
        if not claim.stated.k:
            return self.columns(claim.row, claim.orders)[claim.column]
        form = self._forms[claim.row]
        return form.d() if claim.orders is None else form.partial(claim.orders)

    def holds(self, claim: Claim) -> bool:
        both = claim.stated, self.right(claim)
        if self._tolerance:
            return are_close(coefficients_of(both[0]), coefficients_of(both[1]), self._tolerance)
        return both[0] == both[1]

    def factors(self, claims: Iterable[Claim]) -> Counter[Fraction]:
        """Count the claims that are each multiple of the truth. Zeros do not count."""
        rays = ((self.ray(c.stated), self.ray(self.right(c))) for c in claims if c.stated)
        ratio = rough_ratio if self._tolerance else truediv
        return Counter(ratio(own[0], true[0]) for own, true in rays if own[1] == true[1])

    def directions(self, kinds: Iterable[Exponents | None]) -> set[object]:
        rows = range(len(self._forms))
        return {
            self.ray(part)[1]
            for orders in kinds
            for row in rows
            for part in self.columns(row, orders)
        }


def check_derivatives(
    forms: Sequence[Form], frame: Frame, claims: Sequence[Claim], tolerance: float = 0
) -> DerivativeReport:
    true = Derivatives(forms, frame, tolerance)
    wrong = [(claim, true.right(claim)) for claim in claims if not true.holds(claim)]
    entries = {(claim.orders, claim.column) for claim in claims}
    absent = len(entries) * len(forms) - len({claim[:3] for claim in claims})
    factors = true.factors(claims) if len(wrong) > 1 else {}
    factor = next(iter(factors)) if list(factors.values()) == [len(wrong)] else None
    wrong.sort(key=lambda pair: pair[0].line)
    return DerivativeReport(len(claims), absent, wrong, None if factor == 1 else factor)
