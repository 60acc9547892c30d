"""Fit a polynomial to each column of the values of code, and measure their noise.

Code is sampled on ever finer Gauss grids, until the two top degrees hold only noise. The noise is
measured apart from those, along a few short lines: a small term of high degree is then not taken
for noise. The lines also show a degree that hides between the points of a grid.
"""

from dataclasses import replace

import numpy as np

from ...algebra.faces import CELLS
from .noise import few_digits, finite, has_few_digits, is_usable, pooled
from .samplers import MAX_DEGREES, MAX_NUMBERS, Sampler
from .samples import Fit, Samples
from .series import Floats, gauss_transform, grid, on_each_axis, point_values, resized

_LINES = 8
_LINE_POINTS = 16
_LINE_DEGREE = 7
_LINE_LENGTH = 5e-4
_COUNTS = (6, 9, 12, 15, 19, 26, 35, 43)  # of Gauss points on an axis


def _short_lines(n: int, cell: str) -> Floats:
    lower, upper = CELLS[cell]
    # Multiples of roots of primes are spread evenly, and avoid the places where code branches.
    steps = np.outer(np.arange(1, _LINES + 1), np.sqrt([2, 3, 5, 7, 11, 13, 17, 19])) % 1
    centres = 0.05 + 0.9 * steps[:, None, :n]
    directions = 0.5 + steps[:, None, 4 : 4 + n] / 2
    along = _LINE_LENGTH * gauss_transform(_LINE_POINTS, "biunit")[0][:, None]
    points: Floats = lower + (upper - lower) * (centres + along * directions)
    return points.reshape(-1, n)


def _line_noise(values: Floats) -> Floats:
    """Measure what no smooth function explains, on the noisiest of the short lines."""
    lines = finite(values).reshape(_LINES, _LINE_POINTS, -1)
    rough = gauss_transform(_LINE_POINTS, "biunit")[1][:, _LINE_DEGREE + 1 :]
    tails = np.einsum("lpc,pd->ldc", lines - lines[:, :1], rough)
    noise: Floats = np.sqrt(2 * (tails**2).sum(axis=1)).max(axis=0)
    return noise


def _band_norms(coefficients: Floats) -> Floats:
    """Give the norm of each column's coefficients of each degree, and of all the higher ones."""
    bands = np.indices(coefficients.shape[1:]).max(axis=0).ravel()
    squares = coefficients.reshape(len(coefficients), -1) ** 2 @ np.equal.outer(
        bands, range(coefficients.shape[1])
    )
    tails: Floats = np.sqrt(np.cumsum(squares[:, ::-1], axis=1)[:, ::-1])
    return tails


def _amplification(size: int, count: int, n: int) -> float:
    return float(max(size / count**0.5, 1) ** n)


def _on_grid(sampler: Sampler, cell: str, count: int, lines: Samples, tolerance: float) -> Fit:
    n = sampler.n
    x, transform = gauss_transform(count, cell)
    samples = sampler.sample(grid(x, n))
    values = finite(samples.values)
    coefficients = on_each_axis(values.T.reshape(-1, *[count] * n), transform, n)
    sizes = np.abs(np.vstack([values, finite(lines.values)])).max(axis=0)
    noise = pooled(_line_noise(lines.values), sizes)
    tails = _band_norms(coefficients)
    allowed = np.maximum(max(count, 8) * noise, tolerance * sizes / 10)
    between = (
        point_values(lines.points, count, cell) @ coefficients.reshape(len(coefficients), -1).T
    )
    missed = np.abs(between - finite(lines.values)).max(axis=0)
    settled = (tails[:, -2] <= allowed) & (missed <= 10 * allowed)
    settled &= is_usable(lines.values).all(axis=0)
    noise = np.where(settled, np.clip(tails[:, -2], noise, max(count, 8) * noise), noise)
    size = max(int(np.count_nonzero((tails > allowed[:, None])[settled].any(axis=0))), 2)
    return Fit(
        samples + lines,
        cell,
        resized(coefficients, size, n),
        sizes,
        noise,
        settled,
        count - 3,
        _amplification(size, count, n),
    )


def fit_code(sampler: Sampler, cell: str, degree: int = 0, tolerance: float = 0) -> Fit:
    """Sample on a cell, starting with a grid that shows this degree."""
    n = sampler.n
    lines = sampler.sample(_short_lines(sampler.n, cell))
    numbers = lines.width
    top = min(MAX_DEGREES[n] + 3, int((MAX_NUMBERS / numbers) ** (1 / n)))
    for count in [*(count for count in _COUNTS if degree + 3 <= count < top), top]:
        fit = _on_grid(sampler, cell, count, lines, tolerance)
        values = fit.samples.values[: count**n]
        varies = np.ptp(finite(values), axis=0).any()
        if varies and has_few_digits(values) and not tolerance:
            raise few_digits(sampler.name)
        if (fit.settled | ~is_usable(fit.samples.values).all(axis=0)).all():
            break
    return fit


def lowered(fit: Fit, degree: int) -> Fit:
    """Give what the same grid shows of polynomials of a lower degree."""
    n = fit.samples.points.shape[1]
    count = fit.reach + 3
    coefficients = resized(fit.coefficients, degree + 1, n)
    return replace(
        fit, coefficients=coefficients, amplification=_amplification(degree + 1, count, n)
    )
