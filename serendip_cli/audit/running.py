"""Check code by its values: a Python function, a program, or a table of samples."""

from dataclasses import replace
from typing import Any

from ..algebra.frame import Frame
from ..checks.proof import Checks
from ..errors import InputError
from ..inputs.source import Source
from .checking.report import Audit
from .inference.hints import better_reading
from .inference.samples import SampledSubject
from .reading.options import ReadOptions
from .reports.remarks import sentence
from .sampling.callables import CallableSampler, dimension_of, parameter_names
from .sampling.errors import CodeError, ShapeError
from .sampling.samplers import Sampler
from .sampling.tables import TableSampler, read_table
from .verdict import verdict


def check_sampler(
    sampler: Sampler, options: ReadOptions, tolerance: float | None, checks: Checks
) -> Audit:
    subject = SampledSubject(sampler, options, tolerance, checks)
    try:
        candidate = subject.first_reading()
    except ShapeError as error:
        first = subject.space_and_frame()[1] if subject.named else Frame(sampler.n, 0)
        if hint := better_reading(subject, first, None, checks):
            raise InputError(f"{str(error).rstrip('.')}. {sentence(hint)}") from None
        raise InputError(str(error)) from None
    return verdict(candidate, subject, checks)


def check_function(
    function: Any,
    gradients: Any,
    batched: bool,
    options: ReadOptions,
    tolerance: float | None,
    checks: Checks,
) -> Audit:
    """What the functions raise reaches the caller."""
    if not callable(function) or not (gradients is None or callable(gradients)):
        raise InputError("verify_function takes functions; verify_forms takes formulas")
    n = options.name.n or dimension_of(function, batched) or 3
    names = parameter_names(function)
    if len(names) == n > 1:
        options = replace(options, coordinates=tuple(names))
    sampler = CallableSampler(function, gradients, n, batched)
    try:
        return check_sampler(sampler, options, tolerance, checks)
    except CodeError as failure:
        error = failure.error
    raise error


def check_table(
    source: Source, derivatives: bool, options: ReadOptions, tolerance: float | None, checks: Checks
) -> Audit:
    sampler = TableSampler(source.name, read_table(source), options.name.n or 3, derivatives)
    return replace(check_sampler(sampler, options, tolerance, checks), omissions=source.omissions)
