"""The traces of a fit on a facet, for the check of joins."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import prod

import numpy as np

from ....algebra.indices import Alternator
from ....algebra.rounding import tidied
from ...sampling.series import Floats, norms
from ..joins import Symmetry

_RATIO_DIGITS = 1e-4


class SampledTraces:
    def __init__(
        self,
        rows: Sequence[int],
        coefficients: Floats,
        alternators: Sequence[Alternator],
        limits: Floats,
    ) -> None:
        """`coefficients` are (row, alternator, degrees), and `limits` the errors of each row."""
        self.rows = rows
        self._coefficients = coefficients
        self._alternators = alternators
        self._limits = limits
        self._flat = coefficients.reshape(len(rows), prod(coefficients.shape[1:]))

    def turned(self, symmetry: Symmetry) -> "SampledTraces":
        """A Legendre polynomial is even or odd as its degree is."""
        given = self._coefficients
        for axis, is_reversed in enumerate(symmetry.reversed):
            if is_reversed:
                parities = (-1.0) ** np.arange(given.shape[2 + axis])
                given = given * parities.reshape(-1, *[1] * (given.ndim - 3 - axis))
        given = given.transpose(0, 1, *(2 + np.argsort(symmetry.places)))
        turned = np.empty_like(given)
        for column, sigma in enumerate(self._alternators):
            sign, image = symmetry.of_alternator(sigma)
            turned[:, self._alternators.index(image)] = sign * given[:, column]
        return SampledTraces(self.rows, turned, self._alternators, self._limits)

    @cached_property
    def _keys(self) -> Floats:
        """The size of each trace along one irregular unit vector. Equal traces have close keys."""
        direction = np.sin(np.arange(1.0, self._flat.shape[1] + 1) ** 2)
        keys: Floats = np.abs(self._flat @ direction) / np.linalg.norm(direction)
        return keys

    def partners(self, other: "SampledTraces") -> dict[int, int]:
        order = np.argsort(other._keys)
        reach = self._limits + other._limits.max(initial=0)
        starts = np.searchsorted(other._keys[order], self._keys - reach, side="left")
        stops = np.searchsorted(other._keys[order], self._keys + reach, side="right")
        ours = np.repeat(np.arange(len(self.rows)), stops - starts)
        theirs = np.array([j for a, b in zip(starts, stops) for j in order[a:b]], int)
        first = self._flat[ours]
        second = other._flat[theirs]
        distances = np.minimum(norms(first - second), norms(first + second))
        close = np.flatnonzero(distances <= self._limits[ours] + other._limits[theirs])
        found: dict[int, int] = {}
        taken = set()
        for pair in close[np.argsort(distances[close])].tolist():
            row = self.rows[ours[pair]]
            partner = other.rows[theirs[pair]]
            if row not in found and partner not in taken:
                found[row] = partner
                taken.add(partner)
        return found

    def ratio(self, row: int, other: "SampledTraces", other_row: int) -> Fraction | None:
        i = self.rows.index(row)
        j = other.rows.index(other_row)
        ours = self._flat[i]
        theirs = other._flat[j]
        ratio = float(ours @ theirs / (theirs @ theirs))
        error = np.linalg.norm(ours - ratio * theirs)
        if error > self._limits[i] + abs(ratio) * other._limits[j]:
            return None
        # A ratio near ±1 needs the digits that tell it from that.
        return tidied(ratio, min(_RATIO_DIGITS * abs(ratio), abs(abs(ratio) - 1) / 10) or 1e-15)
