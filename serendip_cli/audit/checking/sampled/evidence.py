"""Points at which a user can see a fault with one call of their code."""

from collections.abc import Collection, Sequence
from itertools import chain

import numpy as np

from ....algebra.faces import CELLS, Face, end
from ....checks.proof import Report
from ...sampling.noise import is_usable
from ...sampling.series import Floats, grid
from ..witnesses import SampledReport, Witness
from .polynomials import FittedPolynomials


def _lattice(functions: FittedPolynomials, face: Face = ()) -> Floats:
    """List points of a face that are easy to type, and enough to show any polynomial."""
    cell = functions.frame.cell
    steps = max(4, 1 << functions.size.bit_length())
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


def _off_the_space(functions: FittedPolynomials, row: int, report: Report) -> Witness:
    points = _lattice(functions)
    coefficients = functions.coefficients[[row]]
    given = functions.at(points, coefficients)[:, 0]
    remainder = functions.at(points, functions.subspace(report.space).remainders(coefficients))[
        :, 0
    ]
    return worst(row, points, given, given - remainder)


def _stray_trace(functions: FittedPolynomials, row: int, faces: list[Face]) -> Witness:
    """Show the largest trace on a face other than the one with the very largest."""
    witnesses = []
    for face in faces:
        points = _lattice(functions, face)
        given = functions.at(points, functions.coefficients[[row]])[:, 0]
        normal = [any(face[axis] for axis in sigma) for sigma in functions.frame.columns]
        witnesses.append(worst(row, points, given, given * normal))
    return sorted(witnesses, key=lambda witness: abs(witness.value))[-2]


def _off_the_fit(functions: FittedPolynomials) -> dict[int, Witness]:
    """Find the rows of which some sample is not on their polynomial."""
    samples = functions.fit.samples
    given = samples.values.reshape(-1, *functions.shape)
    coefficients = functions.fit.coefficients.reshape(functions.coefficients.shape)
    expected = functions.at(samples.points, coefficients)
    fits = np.abs(given - expected).max(axis=(0, 2)) <= functions.limits
    return {
        row: worst(row, samples.points, given[:, row], expected[:, row])
        for row in np.flatnonzero(~fits | ~functions.settled).tolist()
    }


def _fades_out(functions: FittedPolynomials, row: int, degree: int) -> bool:
    """Whether a row's coefficients sink slowly into the noise, far above its space's degree.

    Those of a polynomial end abruptly.
    """
    degrees = np.indices(functions.coefficients.shape[2:]).max(axis=0)
    coefficients = np.abs(functions.coefficients[row]).max(axis=0)
    limit = functions.limits[row]
    top = int(degrees[coefficients > limit].max(initial=0))
    if top <= degree + 1:
        return False
    last = coefficients[degrees == top].max()
    return bool(last < 1_000 * limit and last < coefficients[degrees > degree].max() / 50)


def evidence(
    functions: FittedPolynomials,
    report: Report,
    not_nodal: Collection[int],
    derivatives: Sequence[Witness],
) -> SampledReport:
    not_finite = {}
    not_polynomial = {}
    branches = {}
    for row, witness in _off_the_fit(functions).items():
        if not is_usable(np.array(witness.value)):
            not_finite[row] = witness
        elif functions.settled[row] and row not in report.span.outside:
            branches[row] = witness
        else:
            not_polynomial[row] = witness

    outside = {row: _off_the_space(functions, row, report) for row in report.span.outside}
    for row, witness in outside.items():
        if _fades_out(functions, row, report.space.r + 1):
            not_polynomial[row] = witness

    traces = {}
    if faces := report.faces:
        traces = {row: _stray_trace(functions, row, faces.faces[row]) for row in faces.scattered}

    witnesses = chain(outside.values(), traces.values(), branches.values(), derivatives)
    errors = [abs(w.value - w.expected) / functions.sizes[w.row] for w in witnesses]
    return SampledReport(
        noise=functions.noise,
        points=len(functions.fit.samples.points),
        reach=functions.fit.reach,
        not_finite=not_finite,
        not_polynomial=not_polynomial,
        branches=branches,
        outside=outside,
        traces=traces,
        derivatives=list(derivatives),
        formulas=functions.formulas({*outside, *traces, *not_nodal}),
        largest_error=float(max(errors, default=0)),
    )
