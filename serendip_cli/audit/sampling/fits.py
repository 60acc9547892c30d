"""Fit a polynomial to each column of samples, and measure their noise.

Code is sampled on ever finer Gauss grids, until the two top degrees hold only noise. The noise is
measured apart from those, along a few short lines: a small term of high degree is then not taken
for noise. The lines also show a degree that hides between the points of a grid.
"""

from dataclasses import replace
from math import comb

import numpy as np

from ...algebra.faces import CELLS
from ...errors import InputError
from .samplers import MAX_DEGREES, MAX_NUMBERS, Sampler, refuse_count
from .samples import Fit, Samples
from .series import Floats, gauss_transform, grid, norms, on_each_axis, point_values, resized

_LINES = 8
_LINE_POINTS = 16
_LINE_DEGREE = 7
_LINE_LENGTH = 5e-4
_COUNTS = (6, 9, 12, 15, 19, 26, 35, 43)  # of Gauss points on an axis
_SPARE_POINTS = 10  # in a table, beyond those that fix the polynomial
_MAX_UNKNOWNS = 3_000
_EPSILON = float(np.finfo(float).eps)
_MAX_NOISE = 1e-4  # of a column's size
DIGITS = 6


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, 0)


def _has_few_digits(values: Floats) -> bool:
    """Whether the numbers all end before the sixth digit and decimal, or are in half precision."""
    some = _finite(values).ravel()
    some = some[:: len(some) // 500 + 1]
    if (np.clip(some, -1e4, 1e4).astype(np.float16) == some).all():
        return True
    short = all(x == float(f"{x:.{DIGITS - 1}g}") for x in some.tolist())
    return short and bool((np.round(some, DIGITS - 1) == some).all() or np.abs(some).max() >= 0.1)


def few_digits(name: str) -> InputError:
    return InputError(
        f"the numbers of {name} have too few digits for a verdict: {DIGITS} significant digits are "
        "needed, more for high orders, and 17 are best"
    )


def _pooled(noise: Floats, sizes: Floats) -> Floats:
    """Let each column have the noise of the others too, since it may be small where measured."""
    clear = noise < _MAX_NOISE * sizes
    share = (noise[clear] / sizes[clear]).max(initial=_EPSILON)
    shared = np.minimum(share * sizes, noise[clear].max(initial=0))
    pooled: Floats = np.maximum(np.maximum(noise, shared), _EPSILON * sizes)
    return pooled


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
    lines = _finite(values).reshape(_LINES, _LINE_POINTS, -1)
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


def _on_grid(sampler: Sampler, cell: str, count: int, lines: Samples, tolerance: float) -> Fit:
    n = sampler.n
    x, transform = gauss_transform(count, cell)
    samples = sampler.sample(grid(x, n))
    values = _finite(samples.values)
    coefficients = on_each_axis(values.T.reshape(-1, *[count] * n), transform, n)
    sizes = np.abs(np.vstack([values, _finite(lines.values)])).max(axis=0)
    noise = _pooled(_line_noise(lines.values), sizes)
    tails = _band_norms(coefficients)
    allowed = np.maximum(max(count, 8) * noise, tolerance * sizes / 10)
    between = (
        point_values(lines.points, count, cell) @ coefficients.reshape(len(coefficients), -1).T
    )
    settled = (tails[:, -2] <= allowed) & (
        np.abs(between - lines.values).max(axis=0) <= 10 * allowed
    )
    noise = np.where(settled, np.clip(tails[:, -2], noise, max(count, 8) * noise), noise)
    size = max(int(np.count_nonzero((tails > allowed[:, None])[settled].any(axis=0))), 2)
    amplification = max(size / count**0.5, 1) ** n
    return Fit(
        samples + lines,
        cell,
        resized(coefficients, size, n),
        sizes,
        noise,
        settled,
        count - 3,
        amplification,
    )


def fit_code(sampler: Sampler, cell: str, degree: int = 0, tolerance: float = 0) -> Fit:
    """Sample on a cell, starting with a grid that shows this degree."""
    n = sampler.n
    lines = sampler.sample(_short_lines(sampler.n, cell))
    width = lines.values.shape[1]
    refuse_count(width // comb(n, n // 2))
    numbers = lines.width
    top = min(MAX_DEGREES[n] + 3, int((MAX_NUMBERS / numbers) ** (1 / n)))
    for count in [*(count for count in _COUNTS if degree + 3 <= count < top), top]:
        fit = _on_grid(sampler, cell, count, lines, tolerance)
        values = fit.samples.values[: count**n]
        varies = np.ptp(_finite(values), axis=0).any()
        if varies and _has_few_digits(values) and not tolerance:
            raise few_digits(sampler.name)
        if (fit.settled | ~np.isfinite(fit.samples.values).all(axis=0)).all():
            break
    return fit


def points_needed(degree: int, n: int) -> int:
    return int((degree + 1) ** n + _SPARE_POINTS)


def _least_squares(samples: Samples, cell: str, degree: int) -> Fit | None:
    """Fit a table with polynomials of one degree, if its points fix them with some to spare."""
    points = samples.points
    values = _finite(samples.values)
    n = samples.points.shape[1]
    enough = len(np.unique(points, axis=0)) >= points_needed(degree, n)
    if not enough or min(len(np.unique(x)) for x in points.T) < degree + 3:
        return None
    table = point_values(points, degree + 1, cell)
    left, singular, right = np.linalg.svd(table, full_matrices=False)
    if singular[-1] < 1e-9 * singular[0]:
        return None
    inverse = right.T / singular
    projected = left.T @ values
    corners = point_values(grid(np.array(CELLS[cell], float), n), degree + 1, cell)
    amplification = max(float(norms(corners @ inverse).max()), 1)
    noise = norms((values - left @ projected).T) / (len(points) - len(singular)) ** 0.5
    sizes = np.abs(values).max(axis=0)
    coefficients = (inverse @ projected).T.reshape(-1, *[degree + 1] * n)
    settled = (noise <= _MAX_NOISE * sizes) | (noise <= _EPSILON * 100 * sizes.max())
    return Fit(
        samples,
        cell,
        coefficients,
        sizes,
        2 * _pooled(noise, sizes),
        settled,
        degree,
        amplification,
    )


def _as_good(fit: Fit, best: Fit) -> bool:
    return bool(((fit.noise <= 5 * best.noise) & fit.settled)[best.settled].all())


def fit_table(name: str, samples: Samples, cell: str, tolerance: float = 0) -> Fit | None:
    """Raise the degree until two more explain no more. There is no fit from too few points."""
    n = samples.points.shape[1]
    fits: list[Fit] = []
    for degree in range(1, MAX_DEGREES[n] + 1):
        fit = _least_squares(samples, cell, degree) if (degree + 1) ** n <= _MAX_UNKNOWNS else None
        if fit is None:
            break
        fits.append(fit)
        if len(fits) > 2 and fit.settled.all() and _as_good(fits[-3], fit):
            break
    if not fits:
        return None
    best = next(fit for fit in fits if _as_good(fit, fits[-1]))
    if (
        not tolerance
        and _has_few_digits(samples.values)
        and (best.noise > 1e-12 * best.sizes.max()).any()
    ):
        raise few_digits(name)
    return replace(best, reach=fits[-1].reach)
