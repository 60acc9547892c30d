"""A table of derivatives that are known by their values, beside the fit of their functions."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from ....algebra.forms import Form
from ....algebra.indices import Exponents, exponents
from ....algebra.rounding import tidied
from ...sampling.series import Floats, highest_power, legendre_coefficients, resized
from ..derivatives import Claim, Orders, columns_of, derivative_of
from ..witnesses import Witness
from .evidence import worst
from .polynomials import FittedPolynomials

_RATIO_DIGITS = 1e-4
_KINDS = {1: "gradients", 2: "hessians", None: "exterior"}


class SampledDerivatives:
    def __init__(
        self,
        functions: FittedPolynomials,
        claims: Sequence[Claim],
        given: Floats,
        rights: Mapping[int, Form] = {},
        packed: Sequence[Exponents] = (),
    ) -> None:
        """`given` is (point, place of a claim). The rows in `rights` replace those of the fit."""
        self.claims = claims
        self.packed = packed
        self._functions = functions
        self._given = given
        self._rights = rights
        self._points = functions.fit.samples.points
        self._coefficients = functions.coefficients
        if rights:
            size = max(functions.size, highest_power(rights.values()) + 1)
            self._coefficients = resized(functions.coefficients, size, functions.n).copy()
            self._coefficients[list(rights)] = legendre_coefficients(
                list(rights.values()), functions.frame, size
            )
        self._known: dict[Orders, Floats] = {}

    def of_mended(self, rights: Mapping[int, Form]) -> "SampledDerivatives":
        return SampledDerivatives(self._functions, self.claims, self._given, rights, self.packed)

    def _true(self, orders: Orders) -> Floats:
        """Evaluate a derivative of the fit: (point, function, component)."""
        if orders in self._known:
            return self._known[orders]
        if orders is None:
            self._known[orders] = self._exterior()
        else:
            self._known[orders] = self._functions.at(self._points, self._coefficients, orders)
        return self._known[orders]

    def _exterior(self) -> Floats:
        frame = self._functions.frame
        slopes = list(map(self._true, exponents(frame.n, 1)))
        exterior = np.zeros((*slopes[0].shape[:2], len(frame.derived.columns)))
        for column, axis, target, sign in frame.exterior_steps():
            exterior[:, :, target] += sign * slopes[axis][:, :, column]
        return exterior

    def _limits(self, orders: Orders) -> Floats:
        """A polynomial's derivative is larger than it is, by up to the square of its degree."""
        functions = self._functions
        stretch = functions.frame.stretch
        limits: Floats = functions.limits * stretch * functions.size**2
        if orders is None:
            return functions.n * limits
        if sum(orders) == 2:
            limits *= stretch * (functions.size - 1) ** 2
        return limits

    def _errors(self, claim: Claim, ratio: float) -> float:
        expected = ratio * self._true(claim.orders)[:, claim.row, claim.column]
        return float(np.abs(self._given[:, claim.place] - expected).max())

    def hold(self, claims: Sequence[Claim]) -> list[bool]:
        """A row that is no polynomial has no derivatives to hold its entries against."""
        found = np.ones(len(claims), bool)
        for orders in {claim.orders for claim in claims}:
            numbers, rows, columns, places = np.transpose(
                [(i, c.row, c.column, c.place) for i, c in enumerate(claims) if c.orders == orders]
            )
            errors = np.abs(self._given[:, places] - self._true(orders)[:, rows, columns])
            close = errors.max(axis=0) <= self._limits(orders)[rows]
            found[numbers] = close | ~self._functions.settled[rows]
        return list(map(bool, found))

    def states_zero(self, claim: Claim) -> bool:
        return bool(self._errors(claim, 0) <= self._limits(claim.orders)[claim.row])

    def ratio(self, claim: Claim) -> Fraction | None:
        true = self._true(claim.orders)[:, claim.row, claim.column]
        limit = self._limits(claim.orders)[claim.row]
        if np.abs(true).max() <= limit or self.states_zero(claim):
            return None
        ratio = float(self._given[:, claim.place] @ true / (true @ true))
        if not self._errors(claim, ratio) <= limit * max(abs(ratio), 1):
            return None
        return tidied(ratio, _RATIO_DIGITS * abs(ratio))

    def right(self, claim: Claim) -> Form:
        frame = self._functions.frame
        form = self._rights.get(claim.row) or self._functions.formula(claim.row)
        if form is None:
            return Form(frame.n, 0, {})
        derived = frame.derived if claim.orders is None else frame
        return columns_of(derivative_of(form, claim.orders), derived)[claim.column]

    def witness(self, claim: Claim) -> Witness:
        given = self._given[:, [claim.place]]
        expected = self._true(claim.orders)[:, claim.row, [claim.column]]
        found = worst(claim.row, self._points, given, expected)
        return found._replace(column=claim.column, derivative=_KINDS[claim.order], axes=claim.axes)
