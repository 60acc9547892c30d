"""The arithmetic of the checks for formulas: exact, in integers and fractions."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice

from ...algebra.closeness import are_close, coefficients_of, rough_ratio, rough_ray
from ...algebra.faces import Face, Point
from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...algebra.indices import Exponents, exponents
from ...algebra.linear import Span, dependencies, rank
from ...algebra.points import Points
from ...checks.proof import ExactForms, Report
from .derivatives import Claim, Orders, columns_of, derivative_of
from .exact_traces import ExactTraces
from .functions import Values
from .right_formulas import MAX_SOLVED
from .witnesses import Witness


class ExactFunctions(ExactForms):
    tolerance = 0.0

    def __init__(self, forms: Sequence[Form], frame: Frame, rounding: float = 0) -> None:
        """`rounding` is how far two decimals may differ that stand for one number."""
        super().__init__(forms, frame)
        self._rounding = rounding

    def __len__(self) -> int:
        return len(self.forms)

    def on(self, cell: str) -> "ExactFunctions":
        """Take the same formulas for functions on another cell."""
        return ExactFunctions(self.forms, replace(self.frame, cell=cell))

    def changes_to_span(self, spanning: Sequence[Form]) -> int:
        span = Span(spanning)
        return max(span.rank, len(self)) - rank([form for form in self.forms if form in span])

    def degrees(self, axes: Sequence[int]) -> list[int]:
        found = []
        for form in self.forms:
            powers = chain(*form.parts.values())
            found.append(max((sum(alpha[i] for i in axes) for alpha in powers), default=0))
        return found

    @cached_property
    def _scalars(self) -> Sequence[Form]:
        """Nodes are for functions of one component, which an n-form is too."""
        if self.frame.k == 0:
            return self.forms
        return [columns_of(form, self.frame)[0] for form in self.forms]

    def values_at(self, nodes: Sequence[Point]) -> list[Values]:
        points = Points(nodes)
        return [dict(points.values(form)) for form in self._scalars]

    def count_nodal(self, nodes: Sequence[Point], scaled: bool = False) -> int:
        points = Points(nodes)
        taken: set[int] = set()
        for form in self._scalars:
            values = dict(islice(points.values(form), 2))
            if len(values) == 1 and (scaled or 1 in values.values()):
                taken.update(values)
        return len(taken)

    def _one_minus_sum(self) -> Form:
        n = self.frame.n
        summands = [(1, Form.monomial((0,) * n)), *((-1, form) for form in self._scalars)]
        return Form.combination(n, 0, summands)

    def sums_to_one(self) -> bool:
        return not self._one_minus_sum()

    def weights_of_coordinates(self, mended_row: int | None) -> list[Point] | None:
        forms = list(self._scalars)
        count = len(forms)
        if count > MAX_SOLVED:
            return None
        if mended_row is not None:
            forms[mended_row] += self._one_minus_sum()
        coordinates = list(map(Form.monomial, exponents(self.frame.n, 1)))
        weights = dependencies(forms + coordinates)
        if list(weights) != list(range(count, count + len(coordinates))):
            return None
        axes = weights.values()
        return [tuple(axis.get(row, Fraction(0)) for axis in axes) for row in range(count)]

    def traces(self, facet: Face, rows: Sequence[int]) -> ExactTraces:
        cell = self.frame.cell
        forms = {row: self.forms[row].trace(facet, cell) for row in rows}
        return ExactTraces(forms, cell, self._rounding)

    def evidence(
        self, report: Report, not_nodal: Collection[int], derivatives: Sequence[Witness]
    ) -> None:
        return None


class TrueDerivatives:
    """The derivatives of some forms, to hold stated formulas against."""

    def __init__(self, forms: Sequence[Form], frame: Frame, rounding: float = 0) -> None:
        self._forms = forms
        self._frame = frame
        self._rounding = rounding
        self._known: dict[tuple[int, Orders], list[Form]] = {}
        self.ray = rough_ray if rounding else Form.ray

    def _columns(self, row: int, orders: Orders) -> list[Form]:
        if (row, orders) not in self._known:
            frame = self._frame.derived if orders is None else self._frame
            self._known[row, orders] = columns_of(derivative_of(self._forms[row], orders), frame)
        return self._known[row, orders]

    def right(self, claim: Claim) -> Form:
        """Give what a claim should state: a component, or a whole form such as y dx + x dy."""
        if claim.stated.k:
            return derivative_of(self._forms[claim.row], claim.orders)
        return self._columns(claim.row, claim.orders)[claim.column]

    def holds(self, claim: Claim) -> bool:
        right = self.right(claim)
        if self._rounding:
            return are_close(coefficients_of(claim.stated), coefficients_of(right), self._rounding)
        return claim.stated == right

    def ratio(self, claim: Claim) -> Fraction | None:
        """Find the multiple of the truth that a claim states, unless either is zero."""
        if not claim.stated:
            return None
        stated_scale, stated_direction = self.ray(claim.stated)
        true_scale, true_direction = self.ray(self.right(claim))
        if stated_direction != true_direction:
            return None
        return (
            rough_ratio(stated_scale, true_scale) if self._rounding else stated_scale / true_scale
        )

    def ratios(self, claims: Iterable[Claim]) -> Counter[Fraction]:
        """Count the claims that are each multiple of the truth."""
        return Counter(ratio for ratio in map(self.ratio, claims) if ratio is not None)

    def directions(self, kinds: Iterable[Orders]) -> set[object]:
        """Give the rays of all the components of these derivatives."""
        return {
            self.ray(component)[1]
            for orders in kinds
            for row in range(len(self._forms))
            for component in self._columns(row, orders)
        }


class StatedDerivatives:
    """A table of derivatives that are given as formulas."""

    packed: Sequence[Exponents] = ()

    def __init__(
        self, claims: Sequence[Claim], forms: Sequence[Form], frame: Frame, rounding: float = 0
    ) -> None:
        self.claims = claims
        self._forms = forms
        self._frame = frame
        self._rounding = rounding
        self._true = TrueDerivatives(forms, frame, rounding)

    def of_mended(self, rights: Mapping[int, Form]) -> "StatedDerivatives":
        forms = [rights.get(row, form) for row, form in enumerate(self._forms)]
        return StatedDerivatives(self.claims, forms, self._frame, self._rounding)

    def hold(self, claims: Sequence[Claim]) -> list[bool]:
        return list(map(self._true.holds, claims))

    def states_zero(self, claim: Claim) -> bool:
        return not claim.stated

    def ratio(self, claim: Claim) -> Fraction | None:
        return self._true.ratio(claim)

    def right(self, claim: Claim) -> Form:
        return self._true.right(claim)

    def witness(self, claim: Claim) -> None:
        return None
