"""The arithmetic of the checks for a fit of samples: in floats, to within a tolerance."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import compress

import numpy as np

from ....algebra.faces import Face, Point, faces, free_axes
from ....algebra.forms import Form
from ....algebra.functionals import Functional
from ....algebra.indices import exponents
from ....algebra.rounding import tidied, tidied_nodes
from ....checks.duality import DualityReport
from ....checks.faces import smallest_faces
from ....checks.proof import Completions, Report
from ....checks.sequence import ComplexReport
from ....checks.span import SpanReport
from ....errors import InputError
from ....spaces.space import Space
from ...sampling.series import Floats, highest_power, legendre_coefficients, norms, resized
from ..functions import Values
from ..witnesses import SampledReport, Witness
from .evidence import evidence
from .polynomials import FittedPolynomials
from .span import check_span
from .subspaces import Subspace, numerical_rank
from .traces import SampledTraces

_NEAR_NODE = 0.01  # a value is never taken for 0 or 1 if it is further from them than this


class SampledFunctions(FittedPolynomials):
    _faces: list[list[Face]] | None = None

    def span_in(self, space: Space, completions: Completions | None) -> SpanReport:
        return check_span(self, space, completions)

    def faces(self) -> list[list[Face]]:
        if self._faces is None:
            every = [face for m in range(self.n + 1) for face in faces(self.n, m)]
            traced = [norms(self.trace(self.coefficients, face)) > self.limits for face in every]
            minimal = cache(lambda flags: smallest_faces(compress(every, flags)))
            self._faces = [minimal(tuple(flags)) for flags in np.transpose(traced).tolist()]
        return self._faces

    def sequence_through(self, space: Space) -> ComplexReport:
        raise InputError("these formulas have roots, and --complex needs exact ones")

    def duality(self, functionals: Sequence[Functional]) -> DualityReport:
        moments = [(face, weight) for face, weight, _ in functionals if weight is not None]
        size = max(self.size, highest_power(weight for _, weight in moments) + 1)
        traces = cache(partial(self.trace, resized(self.coefficients, size, self.n)))
        matrix = np.zeros((len(self), len(moments)))
        limits = np.zeros_like(matrix)
        for j, (face, weight) in enumerate(moments):
            volume = (2 / self.frame.stretch) ** face.count(0)
            moment = (
                volume * self.trace(legendre_coefficients([weight], self.frame, size), face).ravel()
            )
            matrix[:, j] = traces(face).reshape(len(self), -1) @ moment
            limits[:, j] = self.limits * np.linalg.norm(moment)
        not_dual = (np.abs(matrix - np.eye(*matrix.shape)) > limits).any(axis=1)
        rank = numerical_rank(matrix, self.rank_threshold)
        return DualityReport(
            count=len(moments),
            rank=rank,
            unisolvent=rank == len(self),
            not_dual=np.flatnonzero(not_dual).tolist(),
        )

    def changes_to_span(self, spanning: Sequence[Form]) -> int:
        """Count the changes. What is no polynomial is given the benefit of the doubt."""
        space = Subspace(spanning, self.frame, self.size)
        kept = self.rank(self.inside(space)) + int(np.count_nonzero(~self.settled))
        return max(space.dimension, len(self)) - min(kept, space.dimension)

    def degrees(self, axes: Sequence[int]) -> list[int]:
        totals = np.indices(self.coefficients.shape[2:])[list(axes)].sum(axis=0).ravel()
        largest = np.abs(self.coefficients).max(axis=1).reshape(len(self), -1)
        return list(map(int, np.where(largest > self.limits[:, None], totals, 0).max(axis=1)))

    def _at_nodes(self, nodes: Sequence[Point]) -> tuple[Floats, Floats]:
        """Give the values (function, node), with zeros made exact, and each function's limit."""
        values = self.at(np.array(nodes, float))[:, :, 0].T
        limits = np.minimum(self.limits, _NEAR_NODE)
        return np.where(np.abs(values) > limits[:, None], values, 0), limits

    def values_at(self, nodes: Sequence[Point]) -> list[Values]:
        table, limits = self._at_nodes(nodes)
        return [
            {int(i): tidied(row[i], limit) for i in np.flatnonzero(row)}
            for row, limit in zip(table, limits)
        ]

    def count_nodal(self, nodes: Sequence[Point], scaled: bool = False) -> int:
        table, limits = self._at_nodes(nodes)
        nodal = np.count_nonzero(table, axis=1) == 1
        if not scaled:
            nodal &= np.abs(table.sum(axis=1) - 1) <= limits
        return len(set(np.abs(table[nodal]).argmax(axis=1).tolist()))

    def _one_minus_sum(self) -> Floats:
        missing: Floats = -self.coefficients.sum(axis=0)
        missing.flat[0] += 1
        return missing

    def sums_to_one(self) -> bool:
        return bool(np.linalg.norm(self._one_minus_sum()) <= self.limits.sum())

    def weights_of_coordinates(self, mended_row: int | None) -> list[Point] | None:
        coefficients = self.coefficients.copy()
        if mended_row is not None:
            coefficients[mended_row] += self._one_minus_sum()
        coordinates = list(map(Form.monomial, exponents(self.n, 1)))
        wanted = legendre_coefficients(coordinates, replace(self.frame, k=0), self.size).reshape(
            self.n, -1
        )
        solved = np.linalg.lstsq(coefficients.reshape(len(self), -1).T, wanted.T, rcond=None)[0]
        # Nodes are kept to more digits than the tolerance, since the functions are steep there.
        return tidied_nodes(solved.tolist(), self.tolerance / self.size)

    def traces(self, facet: Face, rows: Sequence[int]) -> SampledTraces:
        free = free_axes(facet)
        columns = []
        signs = []
        alternators = []
        for column, (sigma, sign) in enumerate(self.frame.columns.items()):
            if set(sigma) <= set(free):
                columns.append(column)
                signs.append(sign)
                alternators.append(tuple(map(free.index, sigma)))
        components = self.trace(self.coefficients[list(rows)], facet)[:, columns]
        parts = components * np.reshape(signs, (-1, *[1] * len(free)))
        return SampledTraces(rows, parts, alternators, self.limits[list(rows)])

    def evidence(
        self, report: Report, not_nodal: Collection[int], derivatives: Sequence[Witness]
    ) -> SampledReport:
        return evidence(self, report, not_nodal, derivatives)
