"""Check code by its values: a Python function, a program, or a table of samples."""

from dataclasses import replace

from ..algebra.frame import Frame
from ..checks.proof import Checks
from ..errors import InputError
from ..inputs.source import Source
from ..spaces.names import NODAL_VARIANTS
from .checking.report import Audit
from .inference.hints import better_reading
from .inference.samples import SampledSubject
from .inference.stray_gradients import WithGradients
from .reading.options import ReadOptions
from .reports.remarks import sentence
from .sampling.callables import Code, sampler_of
from .sampling.children import Child, ChildSampler
from .sampling.errors import CodeError, ShapeError
from .sampling.lines import Contents
from .sampling.loading import Names
from .sampling.programs import ProgramSampler
from .sampling.samplers import Sampler
from .sampling.tables import TableSampler, read_table
from .verdict import verdict


def _verdict_on(subject: SampledSubject, checks: Checks) -> Audit:
    try:
        candidate = subject.first_reading()
    except ShapeError as error:
        first = subject.space_and_frame()[1] if subject.named else Frame(subject.sampler.n, 0)
        if hint := better_reading(subject, first, None, checks):
            raise InputError(f"{str(error).rstrip('.')}. {sentence(hint)}") from None
        raise InputError(str(error)) from None
    return verdict(candidate, subject, checks)


def check_sampler(
    sampler: Sampler, options: ReadOptions, tolerance: float | None, checks: Checks
) -> Audit:
    """What is no basis may be one that is followed by its gradients."""
    subject = SampledSubject(sampler, options, tolerance, checks)
    try:
        report = _verdict_on(subject, checks)
        stray = None if report.is_basis else subject.stray_gradients()
        if stray is None:
            return report
    except InputError:
        if (stray := subject.stray_gradients()) is None:
            raise
    found = f"the first {stray.values} numbers of {sampler.name} are followed by their gradients"
    if isinstance(sampler, (ProgramSampler, TableSampler)):
        raise InputError(f"{found}; say so with --derivatives {stray.derivatives}")
    if stray.derivatives > 1:
        raise InputError(f"{found} and more; give the Hessians by a function of their own")
    parted = SampledSubject(WithGradients(sampler, stray), options, tolerance, checks)
    return _verdict_on(parted, checks)


def with_exterior(options: ReadOptions, curl: object, div: object) -> ReadOptions:
    """A curl or a div that is given settles the kind of field."""
    if curl is None and div is None:
        return options
    if curl is not None and div is not None:
        raise InputError("a field has a curl or a div to check, not both")
    proxy = "div" if curl is None else "curl"
    if options.proxy not in (None, proxy):
        raise InputError(f"a {proxy} is given, but the field is said to be {options.proxy}")
    if options.name.variant in NODAL_VARIANTS:
        raise InputError(f"a {proxy} is given, but a nodal basis is one of scalars")
    return replace(options, proxy=proxy)


def _refuse_exterior(contents: Contents) -> None:
    name = contents.name
    if contents.exterior and not name.words:
        raise InputError("--exterior needs the name of the space, such as Q- 1 curl")
    if contents.exterior and (space := name.space()).k == space.n:
        raise InputError(f"{space} has no curl or div for n = {space.n}; leave out --exterior")


def check_function(
    code: Code, options: ReadOptions, tolerance: float | None, checks: Checks
) -> Audit:
    """Call the functions in this process. What they raise reaches the caller."""
    if not all(map(callable, [code.values, *code.derivatives.values()])):
        raise InputError("verify_function takes functions; verify_forms takes formulas")
    sampler = sampler_of(code, options.name.n)
    options = replace(options, coordinates=sampler.coordinates)
    try:
        return check_sampler(sampler, options, tolerance, checks)
    except CodeError as failure:
        error = failure.error
    raise error


def check_call(
    names: Names, seconds: float, options: ReadOptions, tolerance: float | None, checks: Checks
) -> Audit:
    """Call the functions in a child process, so that nothing that they do can end this one."""
    with Child(names, seconds) as child:
        sampler = ChildSampler(child, options.name.n)
        options = replace(options, coordinates=sampler.coordinates)
        return check_sampler(sampler, options, tolerance, checks)


def check_program(
    command: str,
    contents: Contents,
    seconds: float,
    options: ReadOptions,
    tolerance: float | None,
    checks: Checks,
) -> Audit:
    _refuse_exterior(contents)
    sampler = ProgramSampler(command, options.name.n or 3, contents, seconds)
    return check_sampler(sampler, options, tolerance, checks)


def check_table(
    source: Source,
    contents: Contents,
    options: ReadOptions,
    tolerance: float | None,
    checks: Checks,
) -> Audit:
    _refuse_exterior(contents)
    n = options.name.n or 3
    sampler = TableSampler(source.name, read_table(source, n), n, contents)
    return replace(check_sampler(sampler, options, tolerance, checks), omissions=source.omissions)
