"""Distances from a space, and ranks, of functions that are given by their coefficients."""

from collections.abc import Sequence
from dataclasses import replace
from math import prod

import numpy as np

from ....algebra.forms import Form
from ....algebra.frame import Frame
from ...sampling.series import Floats, highest_power, legendre_coefficients, norms, resized

_DEPENDENT = 1e-9  # a smaller singular value of a spanning set is rounding


class Subspace:
    """The span of some forms, which must not change when the cell is moved or scaled.

    The monomials that lie in it then span the Legendre products of the same degrees. So only the
    few forms of several terms need to be made orthonormal, and high degrees lose no digits.
    """

    def __init__(self, spanning: Sequence[Form], frame: Frame, size: int) -> None:
        self.size = max(size, highest_power(spanning) + 1)
        self._n = frame.n
        columns = list(frame.columns)
        whole = np.zeros((len(columns), *[self.size] * frame.n), bool)
        for form in spanning:
            if len(form) == 1:
                ((sigma, (alpha,)),) = form.parts.items()
                whole[columns.index(sigma)][alpha] = True
        self._others = ~whole
        self._basis = np.zeros((np.count_nonzero(self._others), 0))
        if sums := [form for form in spanning if len(form) > 1]:
            rest = legendre_coefficients(sums, replace(frame, cell="biunit"), self.size)[
                :, self._others
            ]
            used = rest.any(axis=0)
            _, singular, directions = np.linalg.svd(_unit_rows(rest[:, used]), full_matrices=False)
            kept = directions[singular > _DEPENDENT]
            self._basis = np.zeros((rest.shape[1], len(kept)))
            self._basis[used] = kept.T
        self.dimension = int(np.count_nonzero(whole)) + self._basis.shape[1]

    def remainders(self, coefficients: Floats) -> Floats:
        """Give what is left of each function after the nearest one in the space is taken away."""
        left = resized(coefficients, self.size, self._n) * self._others
        left[:, self._others] -= left[:, self._others] @ self._basis @ self._basis.T
        return left


def _unit_rows(coefficients: Floats) -> Floats:
    flat = coefficients.reshape(len(coefficients), prod(coefficients.shape[1:]))
    rows: Floats = flat / np.maximum(norms(flat), np.finfo(float).tiny)[:, None]
    return rows


def numerical_rank(coefficients: Floats, threshold: float) -> int:
    """Count the singular values above a threshold, with each function scaled to norm 1."""
    if not coefficients.size:
        return 0
    return int(
        np.count_nonzero(np.linalg.svd(_unit_rows(coefficients), compute_uv=False) > threshold)
    )


def independent_rows(coefficients: Floats, threshold: float) -> list[int]:
    """Find the functions that are not combinations of earlier ones."""
    rows = _unit_rows(coefficients)
    basis = np.zeros((min(rows.shape), rows.shape[1]))
    kept: list[int] = []
    for number, row in enumerate(rows):
        for _ in range(2):  # the second pass restores the orthogonality that rounding lost
            row = row - basis[: len(kept)].T @ (basis[: len(kept)] @ row)
        if (length := np.linalg.norm(row)) > threshold and len(kept) < len(basis):
            basis[len(kept)] = row / length
            kept.append(number)
    return kept
