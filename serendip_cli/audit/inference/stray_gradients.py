"""Values that are followed by their own derivatives, though nobody said so."""

from math import comb
from typing import NamedTuple

import numpy as np

from ...algebra.indices import exponents
from ..sampling.noise import finite
from ..sampling.samplers import Sampler
from ..sampling.samples import Fit, Samples
from ..sampling.series import Floats, point_values


class StrayGradients(NamedTuple):
    values: int  # how many numbers come before them
    axis_first: bool  # as in N, dN/dx, dN/dy
    derivatives: int  # 2 if there is room for Hessians after them

    def taken_from(self, numbers: Floats, n: int) -> Floats:
        """Give them as (point, value, axis)."""
        block = numbers[:, self.values : self.values * (n + 1)]
        if self.axis_first:
            return block.reshape(len(block), n, -1).swapaxes(1, 2)
        return block.reshape(len(block), -1, n)


def stray_gradients(fit: Fit) -> StrayGradients | None:
    """Look for columns that are nearly a multiple of the gradients of those before them."""
    points = fit.samples.points[::7][:200]
    numbers = finite(fit.samples.values[::7][:200])
    n = points.shape[1]
    width = numbers.shape[1]
    size = fit.coefficients.shape[-1]
    tables = [point_values(points, size, fit.cell, orders) for orders in exponents(n, 1)]
    for hessians in (0, n * n, comb(n + 1, 2)):
        values, left = divmod(width, 1 + n + hessians)
        if left or values < 2:
            continue
        coefficients = fit.coefficients[:values].reshape(values, -1)
        true = np.stack([table @ coefficients.T for table in tables], axis=-1)
        for axis_first in (False, True):
            found = StrayGradients(values, axis_first, 2 if hessians else 1)
            given = found.taken_from(numbers, n)
            if np.vdot(true, given) > 0.9 * np.linalg.norm(true) * np.linalg.norm(given):
                return found
    return None


class WithGradients:
    """A sampler whose values end in their gradients, with those set apart."""

    table = components = None

    def __init__(self, sampler: Sampler, stray: StrayGradients) -> None:
        self._sampler = sampler
        self._stray = stray
        self.name = sampler.name
        self.n = sampler.n

    def sample(self, points: Floats) -> Samples:
        samples = self._sampler.sample(points)
        gradients = self._stray.taken_from(samples.values, self.n).reshape(len(points), -1)
        return Samples(points, samples.values[:, : self._stray.values], {"gradients": gradients})

    def with_n(self, n: int) -> None:
        return None
