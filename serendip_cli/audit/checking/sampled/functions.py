"""A fit as functions with components, and the questions that inference asks of them."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import compress
from math import inf

import numpy as np
from numpy.typing import NDArray

from ....algebra.faces import Face, Point, end, faces
from ....algebra.forms import Form
from ....algebra.frame import Frame
from ....algebra.indices import exponents
from ....algebra.rounding import rounded_up, tidied, tidied_nodes
from ....checks.faces import smallest_faces
from ...sampling.series import (
    Fit,
    Floats,
    Samples,
    line_values,
    norms,
    on_each_axis,
    point_values,
    powers,
    weights_of,
)
from ..matching import Values
from ..nodal import MAX_SEARCHED, cell_of
from .subspaces import Subspace, numerical_rank

LEAST_TOLERANCE = 1e-11  # powers of x with coefficients in doubles are out by 1e-12 at r = 3
_SINGLE_NOISE = 1e-8
# Tolerance over noise, and the tolerance up to which that holds. Code with little noise may also
# have smooth errors, from coefficients that it has solved for, and there is room to allow for them.
_MARGINS = ((10, inf), (200, 1e-7), (5_000, 1e-9))
_NOT_ZERO = 1_000  # times its noise: a smaller function is taken for zero
_NEAR_NODE = 0.01  # a value is never taken for 0 or 1 if it is further from them than this


class SampledFunctions:
    def __init__(self, fit: Fit, frame: Frame, tolerance: float | None = None) -> None:
        """Errors are measured against each function's size, which is its largest value."""
        self.fit, self.frame, self.n = fit, replace(frame, cell=fit.cell), frame.n
        self.shape = len(fit.weights) // len(frame.columns), len(frame.columns)
        self.sizes, noise = (own.reshape(self.shape).max(axis=1) for own in (fit.sizes, fit.noise))
        self.settled = np.asarray(fit.settled.reshape(self.shape).all(axis=1))
        real = self.sizes > _NOT_ZERO * noise
        self.is_noisy = bool(self.sizes[self.settled].any() and not real.any())
        self.sizes[~real] = self.sizes.max(initial=0) or 1
        self.weights = fit.weights.reshape(*self.shape, *fit.weights.shape[1:]).copy()
        self.weights[~(real & self.settled)] = 0
        self.size = self.weights.shape[-1]
        self.noise = float((noise / self.sizes)[self.settled].max(initial=0))
        self.tolerance = tolerance or tolerance_for(self.noise * fit.amplification)
        self.limits = self.tolerance * self.sizes
        self._ranks: dict[bytes, int] = {}

    def __len__(self) -> int:
        return self.shape[0]

    def with_samples(self, samples: Samples) -> "SampledFunctions":
        """Give the same functions, with other samples to compare them with."""
        other = copy(self)
        other.fit = replace(self.fit, samples=samples)
        return other

    @property
    def rank_threshold(self) -> float:
        """The least singular value that neither noise nor the tolerance could explain."""
        lengths = norms(self.weights)
        peaked = (self.sizes[lengths > 0] / lengths[lengths > 0]).max(initial=1)
        return max(float(3 * self.noise * peaked), min(self.tolerance, _SINGLE_NOISE))

    def rank(self, rows: NDArray[np.bool_]) -> int:
        if (key := rows.tobytes()) not in self._ranks:
            self._ranks[key] = numerical_rank(self.weights[rows], self.rank_threshold)
        return self._ranks[key]

    def inside(self, space: Subspace) -> NDArray[np.bool_]:
        inside: NDArray[np.bool_] = norms(space.remainders(self.weights)) <= self.limits
        return inside

    def changes_to_span(self, spanning: Sequence[Form]) -> int:
        """Count the changes. What is no polynomial is given the benefit of the doubt."""
        space = Subspace(spanning, self.frame, self.size)
        kept = self.rank(self.inside(space)) + int(np.count_nonzero(~self.settled))
        return max(space.dimension, len(self)) - min(kept, space.dimension)

    def degrees(self, axes: Sequence[int]) -> list[int]:
        totals = np.indices(self.weights.shape[2:])[list(axes)].sum(axis=0).ravel()
        largest = np.abs(self.weights).max(axis=1).reshape(len(self), -1)
        return list(map(int, np.where(largest > self.limits[:, None], totals, 0).max(axis=1)))

    def trace(self, weights: Floats, face: Face) -> Floats:
        """Restrict to a face. The components along the normals are set to zero."""
        for axis in reversed(range(self.n)):
            if side := face[axis]:
                at = np.array([end(self.frame.cell, side)], float)
                ends = line_values(at, weights.shape[2 + axis], self.frame.cell)[0]
                weights = np.tensordot(weights, ends, (2 + axis, 0))
        tangential = [not any(face[axis] for axis in sigma) for sigma in self.frame.columns]
        return np.einsum("fc...,c->fc...", weights, np.array(tangential, float))  # type: ignore[no-any-return]

    def faces(self, cell: str) -> list[list[Face]]:
        assert cell == self.frame.cell
        return self._faces

    @cached_property
    def _faces(self) -> list[list[Face]]:
        every = [face for m in range(self.n + 1) for face in faces(self.n, m)]
        traced = np.array([norms(self.trace(self.weights, face)) > self.limits for face in every])
        minimal = cache(lambda flags: smallest_faces(compress(every, flags)))
        return [minimal(tuple(flags)) for flags in traced.T.tolist()]

    def at(self, points: Floats, along: int | None = None, weights: Floats | None = None) -> Floats:
        """Evaluate the fit or a derivative: (point, function, component)."""
        weights = self.weights if weights is None else weights
        table = point_values(points, weights.shape[-1], self.frame.cell, along)
        flat = weights.reshape(-1, table.shape[1])
        return (table @ flat.T).reshape(len(points), *weights.shape[:2])

    def _at_nodes(self, nodes: Sequence[Point]) -> tuple[Floats, Floats]:
        """Give the values (function, node), with zeros made exact, and each function's limit."""
        values = self.at(np.array(nodes, float))[:, :, 0].T
        limits = np.minimum(self.limits, _NEAR_NODE)
        return np.where(np.abs(values) > limits[:, None], values, 0), limits

    def node_values(self, nodes: Sequence[Point]) -> list[Values]:
        table, limits = self._at_nodes(nodes)
        return [
            {int(i): tidied(row[i], limit) for i in np.flatnonzero(row)}
            for row, limit in zip(table, limits)
        ]

    def count_nodal(self, nodes: Sequence[Point], scaled: bool = False) -> int:
        table, limits = self._at_nodes(nodes)
        own = np.count_nonzero(table, axis=1) == 1
        if not scaled:
            own &= np.abs(table.sum(axis=1) - 1) <= limits
        return len(set(np.abs(table[own]).argmax(axis=1).tolist()))

    def any_vanishes(self, points: Sequence[Point]) -> bool:
        return not self._at_nodes(points)[0].any(axis=1).all()

    def _one_minus_sum(self) -> Floats:
        missing: Floats = -self.weights.sum(axis=0)
        missing.flat[0] += 1
        return missing

    @property
    def sums_to_one(self) -> bool:
        return bool(np.linalg.norm(self._one_minus_sum()) <= self.limits.sum())

    def _nodes_of(self, weights: Floats) -> list[Point]:
        """Solve x = Σ x_i N_i for the nodes."""
        axes = weights_of(list(map(Form.monomial, exponents(self.n, 1))), self.frame, self.size)
        flat, wanted = weights.reshape(len(self), -1).T, axes.reshape(self.n, -1).T
        solved = np.linalg.lstsq(flat, wanted, rcond=None)[0]
        # Nodes are kept to more digits than the tolerance, since the functions are steep there.
        return tidied_nodes(solved.tolist(), self.tolerance / self.size)

    def implied_nodes(self, but_for_one_row: bool) -> list[Point] | None:
        if self.size < 2 or self.shape[1] > 1:
            return None
        if self.sums_to_one:
            nodes = self._nodes_of(self.weights)
            return nodes if self.count_nodal(nodes) == len(self) else None
        if not but_for_one_row or not 2 < len(self) <= MAX_SEARCHED:
            return None
        for row in range(len(self)):
            mended = self.weights.copy()
            mended[row] += self._one_minus_sum()
            nodes = self._nodes_of(mended)
            if cell_of(nodes) and self.count_nodal(nodes) >= len(self) - 1:
                return nodes
        return None

    def formula(self, row: int) -> Form | None:
        """Round a function to a formula, for a message, if its numbers are plainly fractions."""
        frame, limit = self.frame, self.limits[row]
        monomials = on_each_axis(
            self.weights[row], np.linalg.inv(powers(self.size, frame.cell)).astype(float), self.n
        )
        largest, terms = 1_000 if self.tolerance < _SINGLE_NOISE else 64, {}
        for (sigma, sign), array in zip(frame.columns.items(), monomials):
            for alpha in map(tuple, np.argwhere(np.abs(array) > 0.5 / largest).tolist()):
                terms[sigma, alpha] = Fraction(sign * array[alpha]).limit_denominator(largest)
        form = Form.from_monomials(self.n, frame.k, terms, frame.cell)
        error = norms(weights_of([form], frame, self.size) - self.weights[row])[0]
        plain = form.denominator <= largest * 64
        return form if plain and self.settled[row] and error <= limit else None


def tolerance_for(noise: float) -> float:
    allowed = (min(margin * noise, most) for margin, most in _MARGINS)
    return rounded_up(max(LEAST_TOLERANCE, *allowed))
