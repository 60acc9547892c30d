"""Tables of one-variable factors and their derivatives, by the recurrence of algebra/factors.py."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..algebra.factors import Factor, zeros

Array = NDArray[np.float64]


class FactorTable:
    def __init__(self, factors: Sequence[Factor]) -> None:
        chains = sorted(dict.fromkeys(f.chain for f in factors), key=lambda chain: not chain.bubble)
        length = 1 + max(factor.weights[-1][0] for factor in factors)
        self.degree = max(factor.degree for factor in factors)
        self._bubbles = slice(len([chain for chain in chains if chain.bubble]))
        self._recurrence = np.array(
            [[float(chain.recurrence(a)) for chain in chains] for a in range(length)]
        )[:, :, None, None]
        self._zeros = np.zeros((length, len(chains), 1, 1))
        for c, chain in enumerate(chains):
            self._zeros[: len(zeros(chain)), c, 0, 0] = zeros(chain)
        self._has_zeros = bool(self._zeros.any())
        # Most factors are members of a chain. The others get rows of their own, after those.
        places = {
            (chain, a): a * len(chains) + c for c, chain in enumerate(chains) for a in range(length)
        }
        sums = [f for f in factors if f.weights != ((f.weights[0][0], 1),)]
        self.rows = {f: places[f.chain, f.weights[0][0]] for f in factors}
        self.rows |= {factor: len(places) + i for i, factor in enumerate(sums)}
        parts = sorted({places[f.chain, a] for f in sums for a, _ in f.weights})
        self._parts = np.array(parts, np.intp)
        self._weights = np.zeros((len(sums), len(parts)))
        for row, factor in zip(self._weights, sums):
            for a, weight in factor.weights:
                row[parts.index(places[factor.chain, a])] = weight

    def at(self, xi: Array, order: int, stretch: int) -> Array:
        """An array (row, derivative, abscissa). Derivatives are by x, where dξ/dx = stretch."""
        # (member, chain, derivative, abscissa): all chains and all derivatives step together.
        length, chains = self._recurrence.shape[:2]
        table = np.empty((length * chains + len(self._weights), order + 1, len(xi)))
        p = table[: length * chains].reshape(length, chains, order + 1, len(xi))
        p[0] = 0
        p[0, :, 0] = 1
        bubble = (xi - 1.0) * (xi + 1.0), 2.0 * stretch * xi, 2.0 * stretch**2
        for d, derivative in enumerate(bubble[: order + 1]):
            p[0, self._bubbles, d] = derivative
        leibniz = np.arange(stretch, stretch * (order + 1), stretch, dtype=float)[:, None]
        for a in range(len(p) - 1):
            np.multiply(p[a], xi - self._zeros[a] if self._has_zeros else xi, out=p[a + 1])
            p[a + 1, :, 1:] += leibniz * p[a, :, :-1]
            if a:
                p[a + 1] -= self._recurrence[a] * p[a - 1]
        flat = table.reshape(len(table), -1)
        np.matmul(self._weights, flat.take(self._parts, axis=0), out=flat[length * chains :])
        return table
