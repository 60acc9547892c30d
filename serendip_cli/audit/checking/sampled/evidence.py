"""Points at which a user can see a fault with one call of their code."""

from math import isfinite

import numpy as np

from ....algebra.faces import CELLS, Face, end
from ...sampling.series import Floats, grid
from ..witnesses import Witness
from .functions import SampledFunctions


def _lattice(functions: SampledFunctions, face: Face) -> Floats:
    """List points of a face that are easy to type, and enough to show any polynomial."""
    cell, steps = functions.frame.cell, max(4, 1 << functions.size.bit_length())
    points = grid(np.linspace(*CELLS[cell], steps + 1), functions.n)
    for axis, side in enumerate(face):
        if side:
            points = points[points[:, axis] == end(cell, side)]
    return points


def worst(row: int, points: Floats, given: Floats, expected: Floats) -> Witness:
    """Pick the largest difference between two arrays (point, component). NaN comes first."""
    i, column = np.unravel_index(np.abs(given - expected).argmax(), given.shape)
    point = tuple(points[i].tolist())
    return Witness(row, int(column), point, float(given[i, column]), float(expected[i, column]))


def off_the_space(functions: SampledFunctions, row: int, remainder: Floats) -> Witness:
    points = _lattice(functions, ())
    given = functions.at(points, weights=functions.weights[[row]])[:, 0]
    return worst(row, points, given, given - functions.at(points, weights=remainder[None])[:, 0])


def stray_trace(functions: SampledFunctions, row: int, found: list[Face]) -> Witness:
    """Show the largest trace on a face other than the one with the very largest."""
    witnesses = []
    for face in found:
        points = _lattice(functions, face)
        given = functions.at(points, weights=functions.weights[[row]])[:, 0]
        normal = [any(face[axis] for axis in sigma) for sigma in functions.frame.columns]
        witnesses.append(worst(row, points, given, given * normal))
    return sorted(witnesses, key=lambda witness: abs(witness.value))[-2]


def off_the_fit(functions: SampledFunctions) -> tuple[dict[int, Witness], ...]:
    """Find the rows that are not finite, that are no polynomials, and that branch at a point."""
    fit, samples = functions.fit, functions.fit.samples
    given = samples.values.reshape(-1, *functions.shape)
    weights = fit.weights.reshape(functions.weights.shape)
    expected = functions.at(samples.points, weights=weights)
    errors = np.abs(given - expected).max(axis=(0, 2))
    found: tuple[dict[int, Witness], ...] = {}, {}, {}
    for row in np.flatnonzero(~(errors <= functions.limits) | ~functions.settled).tolist():
        kind = 2 if functions.settled[row] else 1
        witness = worst(row, samples.points, given[:, row], expected[:, row])
        found[kind if isfinite(witness.value) else 0][row] = witness
    return found


def fades_out(functions: SampledFunctions, row: int, degree: int) -> bool:
    """Whether a row's weights sink gradually into the noise, far above the degree of its space.

    Those of a polynomial end abruptly.
    """
    bands = np.indices(functions.weights.shape[2:]).max(axis=0)
    weights, limit = np.abs(functions.weights[row]).max(axis=0), functions.limits[row]
    top = int(bands[weights > limit].max(initial=0))
    last = weights[bands == top].max()
    return top > degree + 1 and bool(
        last < 1_000 * limit and last < weights[bands > degree].max() / 50
    )


def wrong_gradients(functions: SampledFunctions, given: Floats, weights: Floats) -> list[Witness]:
    """Compare each entry with the derivative of the fit, which is steeper than the fit is large."""
    points = functions.fit.samples.points
    given = given.reshape(len(points), *functions.shape, functions.n)
    limits = functions.limits[:, None] * functions.frame.stretch * functions.size**2
    found = []
    for axis in range(functions.n):
        expected = functions.at(points, axis, weights)
        right = np.abs(given[..., axis] - expected).max(axis=0) <= limits
        for row, column in np.argwhere(~right & functions.settled[:, None]).tolist():
            witness = worst(row, points, given[:, row, [column], axis], expected[:, row, [column]])
            found.append(witness._replace(column=column, axis=axis))
    return sorted(found, key=lambda witness: witness[:2])
