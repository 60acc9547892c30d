"""Check code by its values: a Python function, a program, or a table of samples."""

from dataclasses import replace
from functools import partial
from typing import Any

from ..errors import InputError
from ..inputs.source import Source
from ..remarks import Remark
from ..spaces.names import SpaceName
from .checking.candidate import Candidate, Checks
from .checking.derivatives import check_derivatives
from .checking.report import Report
from .checking.sampled.functions import LEAST_TOLERANCE
from .checking.sampled.run import check_samples
from .inference.candidates import with_claims
from .inference.cures import cure_for, other_dimension, transposed_cure
from .inference.grids import in_family
from .inference.references import completions
from .inference.samples import USUAL, SampledSource
from .inference.suggestions import advice_on, remarks_on
from .reading.formulas.numbers import parse_tolerance
from .reading.options import ReadOptions
from .reports.remarks import sentence
from .sampling.callables import CallableSampler, dimension_of, parameter_names
from .sampling.formulas import FormulaSampler
from .sampling.samplers import Sampler, ShapeError
from .sampling.tables import TableSampler, read_table


def checked_tolerance(tol: object) -> float | None:
    tolerance = parse_tolerance(tol)
    return None if tolerance is None else float(tolerance)


def _report(source: SampledSource, checks: Checks) -> Report:
    candidate = source.candidate(*source.resolve(), checks)
    report, provenance = check_samples(candidate, checks), candidate.provenance
    assert provenance is not None
    report = replace(report, remarks=tuple(remarks_on(candidate, report, provenance)))
    if report.ok:
        return report
    cure = cure_for(source, report, checks)
    return replace(report, advice=(cure,) if cure else tuple(advice_on(report, provenance)))


def _other_reading(
    source: SampledSource, options: ReadOptions, tolerance: float | None, checks: Checks
) -> Remark | None:
    if cure := other_dimension(source.sampler, options, tolerance, checks):
        return cure
    return None if source.named else transposed_cure(source)


def check_sampler(sampler: Sampler, options: ReadOptions, tol: object, checks: Checks) -> Report:
    tolerance = checked_tolerance(tol)
    source = SampledSource(sampler, options, tolerance)
    try:
        report = _report(source, checks)
    except ShapeError as error:
        cure = _other_reading(source, options, tolerance, checks)
        raise InputError(
            f"{str(error).rstrip('.')}. {sentence(cure)}" if cure else str(error)
        ) from None
    if not report.is_basis and (cure := _other_reading(source, options, tolerance, checks)):
        return replace(report, advice=(cure,))
    return report


def check_roots(read: Candidate, options: ReadOptions, checks: Checks) -> Report:
    """Check formulas that have roots by their values, and their derivatives by coefficient."""
    if checks.complex:
        raise InputError("these formulas have roots, and --complex needs exact ones")
    provenance, space, frame = read.provenance, read.space, read.frame
    assert provenance is not None and read.nodes is not None
    words = () if provenance.space_found else (space.family, space.r, space.k)
    cell = None if provenance.cell_found else frame.cell
    options = replace(
        options, name=SpaceName(words, space.n, read.variant), cell=cell, proxy=frame.proxy
    )
    tolerance = read.tolerance if read.tolerance > LEAST_TOLERANCE else None
    source = SampledSource(FormulaSampler(provenance.file, read.forms, frame), options, tolerance)
    space, frame = source.resolve()
    functions = source.functions(space, frame, USUAL)
    completion = partial(completions, space, frame.cell)
    candidate = replace(
        read, space=space, frame=frame, sampled=functions, completions=completion, nodes=None
    )
    stated = list(read.nodes.nodes)
    if stated:
        _, stated = in_family(stated, space, frame.cell, functions.tolerance)
    candidate = with_claims(candidate, options, checks, stated)
    report = replace(check_samples(candidate, checks), lines=provenance.lines)
    if checks.faces and read.derivatives:
        rights = report.nodal.rights if report.nodal else {}
        forms = [rights.get(row, form) for row, form in enumerate(read.forms)]
        derivatives = check_derivatives(forms, frame, read.derivatives, functions.tolerance)
        report = replace(report, derivatives=derivatives)
    advice = () if report.ok else tuple(advice_on(report, provenance))
    return replace(report, remarks=tuple(remarks_on(candidate, report, provenance)), advice=advice)


def check_function(
    function: Any, gradients: Any, batched: bool, options: ReadOptions, tol: object, checks: Checks
) -> Report:
    if not callable(function) or not (gradients is None or callable(gradients)):
        raise InputError("verify_function takes functions; verify_forms takes formulas")
    n, names = options.name.n or dimension_of(function, batched) or 3, parameter_names(function)
    if len(names) == n > 1:
        options = replace(options, coordinates=tuple(names))
    return check_sampler(CallableSampler(function, gradients, n, batched), options, tol, checks)


def check_table(
    source: Source, derivatives: bool, options: ReadOptions, tol: object, checks: Checks
) -> Report:
    sampler = TableSampler(source.name, read_table(source), options.name.n or 3, derivatives)
    report = check_sampler(sampler, options, tol, checks)
    assert report.provenance is not None
    return replace(report, provenance=replace(report.provenance, omissions=source.omissions))
