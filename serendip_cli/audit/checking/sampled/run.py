"""Run the checks on a sampled candidate. They return the reports that the exact ones do."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import chain
from math import isfinite, prod

import numpy as np

from .... import progress
from ....algebra.forms import Form
from ....algebra.indices import replaced
from ....algebra.rounding import plain_fraction, tidied
from ....checks.duality import DualityReport, Functional
from ....checks.faces import with_labels
from ....checks.span import SpanReport, check_span
from ....spaces.dimension import dimension
from ....spaces.spanning import spanning_set
from ...sampling.series import Floats, highest_power, resized, weights_of
from ..candidate import Candidate, Checks
from ..derivatives import Claim, DerivativeReport, columns_of
from ..matching import NodalReport, NodeClaim, judge_values
from ..nodal import with_right_formulas
from ..report import Report
from ..witnesses import SampledReport, Witness
from . import evidence
from .functions import SampledFunctions
from .subspaces import Subspace, independent_rows, numerical_rank

_EXPLAINED = 100  # rows that get their formula or their combination
_MAX_COMPLETED = 1_000


def _dependent(functions: SampledFunctions) -> dict[int, dict[int, Fraction]]:
    flat = functions.weights.reshape(len(functions), -1)
    kept = independent_rows(flat, functions.rank_threshold * len(functions) ** 0.5)
    found: dict[int, dict[int, Fraction]] = {}
    for row in sorted(set(range(len(flat))) - set(kept))[:_EXPLAINED]:
        earlier = [own for own in kept if own < row]
        weights = np.linalg.lstsq(flat[earlier].T, flat[row], rcond=None)[0] if earlier else []
        tidy = (tidied(weight, max(functions.tolerance, 1e-6)) for weight in weights)
        found[row] = {own: weight for own, weight in zip(earlier, tidy) if weight}
    return found


def _completion(functions: SampledFunctions, inside: Floats, candidate: Candidate) -> list[Form]:
    if not candidate.completions or dimension(candidate.space) > _MAX_COMPLETED:
        return []
    offers = candidate.completions()
    size = max(functions.size, highest_power(offers) + 1)
    both = np.vstack(
        [resized(inside, size, functions.n), weights_of(offers, functions.frame, size)]
    )
    kept = independent_rows(both, functions.rank_threshold * len(both) ** 0.5)
    missing = dimension(candidate.space) - len([row for row in kept if row < len(inside)])
    return [offers[row - len(inside)] for row in kept if row >= len(inside)][: max(missing, 0)]


def _span(
    functions: SampledFunctions, candidate: Candidate
) -> tuple[SpanReport, dict[int, Witness]]:
    spanning = spanning_set(candidate.space)
    space = Subspace(spanning, functions.frame, functions.size)
    inside, left = functions.inside(space), space.remainders(functions.weights)
    rows = np.flatnonzero(~inside).tolist()
    witnesses = {row: evidence.off_the_space(functions, row, left[row]) for row in rows}
    nothing = Form(functions.n, functions.frame.k, {})
    terms = dict.fromkeys(rows, nothing)
    if plain := _formulas(functions, rows):
        exact = check_span(list(plain.values()), spanning, list).outside
        terms |= {row: exact.get(i, nothing) for i, row in enumerate(plain)}
    rank, short = functions.rank(np.ones_like(inside)), functions.rank(inside) < space.dimension
    beyond = numerical_rank(left[rows], functions.tolerance**0.5)
    report = SpanReport(
        *(len(functions), rank, space.dimension + beyond, space.dimension, terms),
        dependent=_dependent(functions) if rank < len(functions) else {},
        completion=_completion(functions, functions.weights[inside], candidate) if short else [],
    )
    return report, witnesses


def _formulas(functions: SampledFunctions, rows: Iterable[int]) -> dict[int, Form]:
    found = {row: functions.formula(row) for row in sorted(rows)[:_EXPLAINED]}
    return {row: form for row, form in found.items() if form is not None}


def _duality(functions: SampledFunctions, functionals: Sequence[Functional]) -> DualityReport:
    size = max(functions.size, highest_power(f.weight for f in functionals if f.weight) + 1)
    traces = cache(partial(functions.trace, resized(functions.weights, size, functions.n)))
    matrix, limits = np.zeros((2, len(functions), len(functionals)))
    for j, (face, weight, _) in enumerate(functionals):
        assert weight is not None
        volume = (2 / functions.frame.stretch) ** face.count(0)
        own = volume * functions.trace(weights_of([weight], functions.frame, size), face).ravel()
        matrix[:, j] = traces(face).reshape(len(functions), -1) @ own
        limits[:, j] = functions.limits * np.linalg.norm(own)
    wrong = (np.abs(matrix - np.eye(*matrix.shape)) > limits).any(axis=1)
    rank = numerical_rank(matrix, functions.rank_threshold)
    return DualityReport(
        len(functionals), rank, rank == len(functions), np.flatnonzero(wrong).tolist()
    )


def _with_nodes(report: Report, functions: SampledFunctions, claim: NodeClaim) -> Report:
    values = functions.node_values(claim.nodes)
    nodal = judge_values(values, claim, (), report.span.outside)
    nodal = with_right_formulas(nodal, report.space, claim.nodes, functions.sums_to_one)
    return (
        replace(report, nodal=nodal)
        if claim.counts_for(nodal)
        else replace(report, near_nodal=nodal)
    )


def _mended(functions: SampledFunctions, nodal: NodalReport | None) -> Floats:
    """A derivative should be that of the right function, not of a wrong one."""
    rights = nodal.rights if nodal else {}
    size = max(functions.size, highest_power(rights.values()) + 1)
    weights = resized(functions.weights, size, functions.n).copy()
    weights[list(rights)] = weights_of(list(rights.values()), functions.frame, size)
    return weights


def _derivatives(
    functions: SampledFunctions, wrong: list[Witness], report: Report
) -> DerivativeReport:
    """Give each wrong entry its right formula, where the function has a plain one."""
    forms = _formulas(functions, {witness.row for witness in wrong})
    forms |= report.nodal.rights if report.nodal else {}
    nothing, claims = Form(functions.n, 0, {}), []
    for witness in wrong:
        orders, right = replaced((0,) * functions.n, witness.axis or 0, 1), nothing
        if witness.row in forms:
            right = columns_of(forms[witness.row].partial(orders), functions.frame)[witness.column]
        claims.append((Claim(witness.row, witness.column, orders, nothing, line=0), right))
    count = prod(functions.shape) * functions.n
    return DerivativeReport(count, 0, claims, _common_factor(wrong, count))


def _common_factor(wrong: list[Witness], count: int) -> Fraction | None:
    if 2 * len(wrong) <= count or not all(w.expected and isfinite(w.value) for w in wrong):
        return None
    factors = {plain_fraction(w.value / w.expected, 1e-5) for w in wrong}
    return factors.pop() if len(factors) == 1 else None


def _largest_error(
    functions: SampledFunctions, report: Report, witnesses: Iterable[Witness]
) -> float:
    errors = [abs(w.value - w.expected) / functions.sizes[w.row] for w in witnesses]
    if report.nodal:
        wrong = report.nodal.wrong.values()
        errors += [abs((own.value or 0) - 1) for own in wrong]
        errors += [abs(own.elsewhere[1]) for own in wrong if own.elsewhere]
    return float(max(errors, default=0))


def _with_evidence(
    report: Report, functions: SampledFunctions, outside: dict[int, Witness], wrong: list[Witness]
) -> Report:
    not_finite, not_polynomial, branches = evidence.off_the_fit(functions)
    degree = report.space.r + 1
    not_polynomial |= {
        row: w for row, w in outside.items() if evidence.fades_out(functions, row, degree)
    }
    found = report.faces.faces if report.faces else []
    traces = {
        row: evidence.stray_trace(functions, row, own) for row, own in enumerate(found) if own[1:]
    }
    faulty = {*outside, *traces, *(report.nodal.wrong if report.nodal else ())}
    witnesses = chain(outside.values(), traces.values(), branches.values(), wrong)
    sampled = SampledReport(
        *(functions.noise, len(functions.fit.samples.points), functions.fit.reach),
        *(not_finite, not_polynomial, branches),
        outside=outside,
        traces=traces,
        derivatives=wrong,
        formulas=_formulas(functions, faulty),
        largest_error=_largest_error(functions, report, witnesses),
    )
    return replace(report, sampled=sampled, tolerance=functions.tolerance)


def check_samples(candidate: Candidate, checks: Checks) -> Report:
    functions = candidate.sampled
    assert isinstance(functions, SampledFunctions)
    progress.stage("ranks")
    span, outside = _span(functions, candidate)
    report = Report(candidate.space, candidate.frame, span, provenance=candidate.provenance)
    progress.stage("traces, nodes and gradients")
    if checks.faces:
        faces = with_labels(functions.faces(candidate.frame.cell), candidate.labels)
        report = replace(report, faces=faces)
    if candidate.functionals is not None:
        report = replace(report, duality=_duality(functions, candidate.functionals))
    if candidate.nodes:
        report = _with_nodes(report, functions, candidate.nodes)
    wrong: list[Witness] = []
    if checks.faces and (gradients := functions.fit.samples.gradients) is not None:
        wrong = evidence.wrong_gradients(functions, gradients, _mended(functions, report.nodal))
        report = replace(report, derivatives=_derivatives(functions, wrong, report))
    return _with_evidence(report, functions, outside, wrong)
