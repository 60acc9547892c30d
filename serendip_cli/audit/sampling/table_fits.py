"""Fit a polynomial to each column of a table, by least squares.

No more samples can be asked for, so noise is told from a fault by its marks: it is near what the
digits allow, it shows in most columns, and a fit of higher degree does not lessen it.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...algebra.faces import CELLS
from ...errors import InputError
from .noise import EPSILON, MAX_NOISE, few_digits, finite, has_few_digits, pooled, rounding_of
from .samplers import MAX_DEGREES
from .samples import Fit, Samples
from .series import Floats, grid, line_values, norms, point_values

_SPARE_POINTS = 10  # beyond those that fix the polynomial
_MAX_UNKNOWNS = 3_000
_MORE_POWERS = 8
_STEADY_DEGREES = 6
_ARITHMETIC = 1e-12  # of a column's size: what doubles may lose in a plain formula
_CANCELLATION = 1e-9  # and in all the formulas of a high order
_COARSE = 2e-4  # coordinates that are rounded by more than this allow no verdict


def points_needed(degree: int, n: int) -> int:
    return int((degree + 1) ** n + _SPARE_POINTS)


def least_squares(samples: Samples, cell: str, degree: int) -> Fit | None:
    """Fit polynomials of one degree, if the points fix them with some to spare.

    The noise of each column is then just what the fit leaves of it.
    """
    points = samples.points
    values = finite(samples.values)
    n = points.shape[1]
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
    noise = norms((values - left @ projected).T) / (len(points) - len(singular)) ** 0.5
    sizes = np.abs(values).max(axis=0)
    return Fit(
        samples,
        cell,
        coefficients=(inverse @ projected).T.reshape(-1, *[degree + 1] * n),
        sizes=sizes,
        noise=noise,
        settled=(noise <= MAX_NOISE * sizes) | (noise <= EPSILON * 100 * sizes.max()),
        reach=degree,
        amplification=max(float(norms(corners @ inverse).max()), 1),
    )


def _shares(fit: Fit) -> Floats:
    """Give the noise of each column that is not zero, over its size."""
    used = fit.sizes > 100 * EPSILON * fit.sizes.max()
    shares: Floats = fit.noise[used] / fit.sizes[used] if used.any() else np.zeros(1)
    return shares


def _past_digits(fit: Fit, rounding: float, share: float) -> NDArray[np.bool_]:
    floor = 3 * rounding + 100 * EPSILON * fit.sizes.max()
    past: NDArray[np.bool_] = fit.noise > floor + share * fit.sizes
    return past


def _standing_out(fit: Fit, rounding: float) -> NDArray[np.bool_]:
    """Find the columns with more noise than the digits allow, and far more than most have."""
    usual_share = np.quantile(_shares(fit), 0.5, method="lower")
    usual = usual_share * np.median(fit.sizes[fit.sizes > 0]) if fit.sizes.any() else 0
    # Code that cancels has much more noise in some functions than in others.
    margin = 100 if usual_share > _CANCELLATION else 1_000
    noisy = fit.noise > margin * np.maximum(usual_share * fit.sizes, usual)
    found: NDArray[np.bool_] = noisy & _past_digits(fit, rounding, 10 * _ARITHMETIC)
    return found


def _unexplained(fit: Fit, rounding: float) -> NDArray[np.bool_]:
    """Find the columns whose noise is more than rounding, and is not plainly a fault either."""
    noisy = _past_digits(fit, 10 * rounding, _CANCELLATION) & fit.settled
    return noisy & ~_standing_out(fit, rounding)


def _is_rough(fits: Sequence[Fit]) -> bool:
    """Whether the last few degrees have not lessened the noise."""
    if len(fits) <= _STEADY_DEGREES:
        return False
    before, after = (np.median(_shares(fit)) for fit in (fits[-1 - _STEADY_DEGREES], fits[-1]))
    return bool(before <= 1.3 * after)


def _resists_powers(fit: Fit, columns: NDArray[np.bool_]) -> bool:
    """Whether high powers of each variable can be tried, and do not lessen the noise.

    They need far fewer points than a higher degree in all the variables does.
    """
    points = fit.samples.points
    values = finite(fit.samples.values[:, columns])
    size = fit.coefficients.shape[-1]
    table = point_values(points, size, fit.cell)
    spare = len(points) - table.shape[1] - _SPARE_POINTS // 2
    for x in points.T:
        more = min(_MORE_POWERS, spare, len(np.unique(x)) - size - 2)
        if more < 2:
            return False
        wider = np.hstack([table, line_values(x, size + more, fit.cell)[:, size:]])
        weights, _, rank, _ = np.linalg.lstsq(wider, values, rcond=None)
        noise = norms((values - wider @ weights).T) / (len(points) - rank) ** 0.5
        if np.median(noise / fit.noise[columns]) < 1 / 4:
            return False
    return True


def _noise(fit: Fit) -> Floats:
    noise: Floats = 2 * pooled(fit.noise, fit.sizes)
    return noise


def _as_good(fit: Fit, best: Fit) -> bool:
    return bool(((_noise(fit) <= 5 * _noise(best)) & fit.settled)[best.settled].all())


def _rising_fits(samples: Samples, cell: str, rounding: float) -> list[Fit]:
    """Raise the degree until two more explain no more, or the points run out."""
    n = samples.points.shape[1]
    fits: list[Fit] = []
    for degree in range(1, MAX_DEGREES[n] + 1):
        fit = least_squares(samples, cell, degree) if (degree + 1) ** n <= _MAX_UNKNOWNS else None
        if fit is None:
            break
        fits.append(fit)
        steady = len(fits) > 2 and fit.settled.all() and _as_good(fits[-3], fit)
        if steady and (_is_rough(fits) or not _unexplained(fit, rounding).any()):
            break
    return fits


def _for_rounded_points(name: str, fits: Sequence[Fit], rounding: float) -> Fit | None:
    """Find the first fit that is as good as rounded coordinates allow, if they spoil the last."""
    shift = rounding_of(fits[0].samples.points)
    spoilt = _past_digits(fits[-1], rounding, max(shift / 1_000, _ARITHMETIC))
    if shift > 0.01 or 3 * spoilt.sum() < len(_shares(fits[-1])):
        return None
    for fit in fits:
        slopes = 2 * fit.reach**2 * fit.sizes
        if not _past_digits(fit, rounding + shift * slopes.max() / 3, _ARITHMETIC).any():
            if shift > _COARSE:
                raise InputError(
                    f"the coordinates of {name} need more digits: they seem to be rounded by up to "
                    f"{shift:.0e}, and the values were computed before that. 17 digits are best"
                )
            return fit
    return None


def _best(name: str, fits: Sequence[Fit], rounding: float) -> Fit:
    """Take the lowest degree that will do. What is left in a few columns alone is their fault."""
    if rounded := _for_rounded_points(name, fits, rounding):
        return rounded
    last = fits[-1]
    faulty = _standing_out(last, rounding)
    sound = [
        replace(fit, settled=fit.settled & ~faulty, noise=np.where(faulty, 0, fit.noise))
        for fit in fits
    ]
    best = next(fit for fit in sound if _as_good(fit, sound[-1]))
    odd = _unexplained(last, rounding)
    if odd.any() and last.settled.all() and not _resists_powers(fits[best.reach - 1], odd):
        raise InputError(
            f"{name} has too few points to tell noise from a fault: polynomials of degree "
            f"{last.reach} miss its values by {_shares(last).max():.0e} of their size, which is "
            "more than their digits explain. Give more points, or allow for that with --tol"
        )
    return best


def fit_table(name: str, samples: Samples, cell: str, tolerance: float = 0) -> Fit | None:
    """There is no fit from too few points. With a `tolerance`, that alone says what is noise."""
    rounding = rounding_of(samples.values)
    fits = _rising_fits(samples, cell, rounding)
    if not fits:
        return None
    if tolerance:
        best = next(fit for fit in fits if _as_good(fit, fits[-1]))
    else:
        best = _best(name, fits, rounding)
        if has_few_digits(samples.values) and (_noise(best) > 1e-12 * best.sizes.max()).any():
            raise few_digits(name)
    return replace(best, noise=_noise(best), reach=fits[-1].reach)
