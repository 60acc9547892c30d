"""What the digits of some numbers allow, and how to keep a fault from passing for noise."""

from dataclasses import replace
from math import ceil, log10

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from .samples import Fit
from .series import Floats, norms, point_values, resized

EPSILON = float(np.finfo(float).eps)
MAX_NOISE = 1e-4  # of a column's size
DIGITS = 6
_RANGE = 1e150  # a number beyond this, or below its inverse, is what an unset variable holds
_SINGLE_DIGITS = 7


def is_usable(values: Floats) -> NDArray[np.bool_]:
    usable: NDArray[np.bool_] = np.abs(values) < _RANGE
    return usable


def finite(values: Floats) -> Floats:
    """Put zero for each number that cannot be computed with."""
    return np.where(is_usable(values) & (np.abs(values) > 1 / _RANGE), values, 0)


def _some(values: Floats) -> Floats:
    """Pick up to a thousand of the numbers that are not zero, from all the columns."""
    some = finite(values).T.ravel()
    some = some[some != 0]
    picked: Floats = some[:: len(some) // 1_000 + 1]
    return picked


def _fit_in(digits: int, some: Floats) -> bool:
    return all(x == float(f"{x:.{digits}g}") for x in some.tolist())


def has_few_digits(values: Floats) -> bool:
    """Whether the numbers all end before the sixth digit and decimal, or are in half precision."""
    some = _some(values)
    if (np.clip(some, -1e4, 1e4).astype(np.float16) == some).all():
        return True
    if not _fit_in(DIGITS - 1, some):
        return False
    return bool((np.round(some, DIGITS - 1) == some).all() or np.abs(some).max() >= 0.1)


def rounding_of(values: Floats) -> float:
    """Give the largest error that the digits of some numbers allow. Nine may be a single's."""
    some = _some(values)
    if not some.size:
        return 0
    digits = next(digits for digits in range(1, 18) if _fit_in(digits, some))
    if digits <= 9 or (np.clip(some, -1e30, 1e30).astype(np.float32) == some).all():
        digits = min(digits, _SINGLE_DIGITS)
    return float(0.5 * 10.0 ** (ceil(log10(np.abs(some).max())) - digits))


def few_digits(name: str) -> InputError:
    return InputError(
        f"the numbers of {name} have too few digits for a verdict: {DIGITS} significant digits are "
        "needed, more for high orders, and 17 are best"
    )


def pooled(noise: Floats, sizes: Floats) -> Floats:
    """Let each column have the noise of the others too, since it may be small where measured."""
    clear = noise < MAX_NOISE * sizes
    share = (noise[clear] / sizes[clear]).max(initial=EPSILON)
    shared = np.minimum(share * sizes, noise[clear].max(initial=0))
    found: Floats = np.maximum(np.maximum(noise, shared), EPSILON * sizes)
    return found


def without_smooth_noise(fit: Fit, lower: Fit) -> Fit:
    """Keep the columns that a fit of the space's own degree misses from raising the tolerance.

    Such a column is smooth where noise is rough: the higher degree explains it. What is left of
    it, as of a kink, is no measure of the noise, and neither is its degree of the amplification.
    """
    samples = fit.samples
    n = samples.points.shape[1]
    table = point_values(samples.points, lower.coefficients.shape[-1], fit.cell)
    missed = finite(samples.values).T - lower.coefficients.reshape(len(fit.sizes), -1) @ table.T
    smooth = norms(missed) / len(table) ** 0.5 > 5 * fit.noise
    if not smooth.any():
        return fit
    coefficients = resized(lower.coefficients, fit.coefficients.shape[-1], n).copy()
    coefficients[smooth] = fit.coefficients[smooth]
    rough = ~smooth & (fit.sizes > 0)
    noise = fit.noise
    if rough.any():
        share = (noise[rough] / fit.sizes[rough]).max()
        noise = np.where(smooth, np.minimum(noise, share * fit.sizes), noise)
    return replace(fit, coefficients=coefficients, noise=noise, amplification=lower.amplification)
