"""Tables of one-variable factors and their derivatives, by the recurrence of algebra/factors.py."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..algebra.factors import Factor

Array = NDArray[np.float64]


class FactorTable:
    def __init__(self, factors: Sequence[Factor]) -> None:
        chains = list(dict.fromkeys(factor.chain for factor in factors))
        length = 1 + max(factor.weights[-1][0] for factor in factors)
        self.degree = max(factor.degree for factor in factors)
        self._bubbles = [c for c, chain in enumerate(chains) if chain.bubble]
        self._recurrence = np.array(
            [[float(chain.recurrence(a)) for chain in chains] for a in range(length)]
        )[:, :, None, None]
        weights = np.zeros((len(factors), length, len(chains)))
        for i, factor in enumerate(factors):
            for a, weight in factor.weights:
                weights[i, a, chains.index(factor.chain)] = weight
        self._weights = weights.reshape(len(factors), -1)

    def at(self, xi: Array, order: int, stretch: int) -> Array:
        """An array (factor, derivative, abscissa). Derivatives are by x, where dξ/dx = stretch."""
        # (member, chain, derivative, abscissa): all chains and all derivatives step together.
        p = np.zeros((*self._recurrence.shape[:2], order + 1, len(xi)))
        p[0, :, 0] = 1
        for d, start in zip(range(order + 1), ((xi - 1) * (xi + 1), 2 * xi, 2)):
            p[0, self._bubbles, d] = start * stretch**d
        leibniz = stretch * np.arange(1.0, order + 1)[:, None]
        for a in range(len(p) - 1):
            np.multiply(p[a], xi, out=p[a + 1])
            if order:
                p[a + 1, :, 1:] += leibniz * p[a, :, :-1]
            if a:
                p[a + 1] -= self._recurrence[a] * p[a - 1]
        table: Array = self._weights @ p.reshape(self._weights.shape[1], -1)
        return table.reshape(len(table), order + 1, len(xi))
