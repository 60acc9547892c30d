"""A fit as functions with components, each with the error that is allowed in it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import inf

import numpy as np
from numpy.typing import NDArray

from ....algebra.faces import Face, end
from ....algebra.forms import Form
from ....algebra.frame import Frame
from ....algebra.rounding import rounded_up
from ....spaces.space import Space
from ....spaces.spanning import spanning_set
from ...sampling.samples import Fit
from ...sampling.series import (
    Floats,
    legendre_coefficients,
    line_values,
    norms,
    on_each_axis,
    point_values,
    powers,
)
from .subspaces import Subspace, numerical_rank

LEAST_TOLERANCE = 1e-11  # powers of x with coefficients in doubles are out by 1e-12 at r = 3
EXPLAINED = 100  # rows that get their formula or their combination
_SINGLE_NOISE = 1e-8
# Tolerance over noise, and the tolerance up to which that holds. Code with little noise may also
# have smooth errors, from coefficients that it has solved for, and there is room to allow for them.
_MARGINS = ((10, inf), (200, 1e-7), (5_000, 1e-9))
_NOT_ZERO = 1_000  # times its noise: a smaller function is taken for zero


def tolerance_for(noise: float) -> float:
    allowed = (min(margin * noise, most) for margin, most in _MARGINS)
    return rounded_up(max(LEAST_TOLERANCE, *allowed))


class FittedPolynomials:
    """Errors are measured against each function's size, which is its largest value."""

    def __init__(self, fit: Fit, frame: Frame, tolerance: float | None = None) -> None:
        self.fit = fit
        self.frame = replace(frame, cell=fit.cell)
        self.n = frame.n
        components = len(frame.columns)
        self.shape = len(fit.coefficients) // components, components

        sizes = fit.sizes.reshape(self.shape).max(axis=1)
        noise = fit.noise.reshape(self.shape).max(axis=1)
        self.settled = np.asarray(fit.settled.reshape(self.shape).all(axis=1))
        not_zero = sizes > _NOT_ZERO * noise
        self.is_all_noise = bool(sizes[self.settled].any() and not not_zero.any())
        self.sizes = np.where(not_zero, sizes, sizes.max(initial=0) or 1)

        # (function, component, degrees), with `size` degrees in each variable
        self.coefficients = fit.coefficients.reshape(
            *self.shape, *fit.coefficients.shape[1:]
        ).copy()
        self.coefficients[~(not_zero & self.settled)] = 0
        self.size = self.coefficients.shape[-1]

        self.noise = float((noise / self.sizes)[self.settled].max(initial=0))
        self.tolerance = tolerance or tolerance_for(self.noise * fit.amplification)
        self.limits = self.tolerance * self.sizes
        self._ranks: dict[bytes, int] = {}
        self._subspaces: dict[Space, Subspace] = {}
        self._formulas: dict[int, Form | None] = {}

    def __len__(self) -> int:
        return self.shape[0]

    @property
    def rank_threshold(self) -> float:
        """The least singular value that neither noise nor the tolerance could explain."""
        lengths = norms(self.coefficients)
        peaked = (self.sizes[lengths > 0] / lengths[lengths > 0]).max(initial=1)
        return max(float(3 * self.noise * peaked), min(self.tolerance, _SINGLE_NOISE))

    def rank(self, rows: NDArray[np.bool_]) -> int:
        key = rows.tobytes()
        if key not in self._ranks:
            self._ranks[key] = numerical_rank(self.coefficients[rows], self.rank_threshold)
        return self._ranks[key]

    def subspace(self, space: Space) -> Subspace:
        if space not in self._subspaces:
            self._subspaces[space] = Subspace(spanning_set(space), self.frame, self.size)
        return self._subspaces[space]

    def inside(self, space: Subspace) -> NDArray[np.bool_]:
        inside: NDArray[np.bool_] = norms(space.remainders(self.coefficients)) <= self.limits
        return inside

    def trace(self, coefficients: Floats, face: Face) -> Floats:
        """Restrict to a face. The components along the normals are set to zero."""
        for axis in reversed(range(self.n)):
            if side := face[axis]:
                at = np.array([end(self.frame.cell, side)], float)
                ends = line_values(at, coefficients.shape[2 + axis], self.frame.cell)[0]
                coefficients = np.tensordot(coefficients, ends, (2 + axis, 0))
        tangential = [not any(face[axis] for axis in sigma) for sigma in self.frame.columns]
        traces: Floats = np.einsum("fc...,c->fc...", coefficients, np.array(tangential, float))
        return traces

    def at(
        self, points: Floats, coefficients: Floats | None = None, orders: Sequence[int] = ()
    ) -> Floats:
        """Evaluate the fit or other coefficients, or a derivative: (point, function, component)."""
        coefficients = self.coefficients if coefficients is None else coefficients
        table = point_values(points, coefficients.shape[-1], self.frame.cell, orders)
        flat = coefficients.reshape(-1, table.shape[1])
        return (table @ flat.T).reshape(len(points), *coefficients.shape[:2])

    def formulas(self, rows: Iterable[int]) -> dict[int, Form]:
        """Round some functions to formulas for messages, if their numbers are plain fractions."""
        found = {row: self.formula(row) for row in sorted(rows)[:EXPLAINED]}
        return {row: form for row, form in found.items() if form is not None}

    def formula(self, row: int) -> Form | None:
        if row not in self._formulas and len(self._formulas) < 2 * EXPLAINED:
            self._formulas[row] = self._rounded(row) if self.settled[row] else None
        return self._formulas.get(row)

    def _rounded(self, row: int) -> Form | None:
        frame = self.frame
        to_powers = np.linalg.inv(powers(self.size, frame.cell)).astype(float)
        components = on_each_axis(self.coefficients[row], to_powers, self.n)
        denominator = 1_000 if self.tolerance < _SINGLE_NOISE else 64
        terms = {}
        for (sigma, sign), coefficients in zip(frame.columns.items(), components):
            for alpha in map(tuple, np.argwhere(np.abs(coefficients) > 0.5 / denominator).tolist()):
                coefficient = Fraction(sign * coefficients[alpha])
                terms[sigma, alpha] = coefficient.limit_denominator(denominator)
        form = Form.from_monomials(self.n, frame.k, terms, frame.cell)
        error = norms(legendre_coefficients([form], frame, self.size) - self.coefficients[row])[0]
        is_plain = form.denominator <= denominator * 64
        return form if is_plain and error <= self.limits[row] else None
