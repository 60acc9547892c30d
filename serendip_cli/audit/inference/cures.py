"""Whether samples that failed would pass if they were taken in another way."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import permutations, product

from ...algebra.faces import CELLS
from ...algebra.frame import PROXIES, Frame, proxy_fits
from ...algebra.rounding import rounded_up
from ...remarks import Remark, remark
from ...spaces.space import Space
from ..checking.candidate import Checks
from ..checking.report import Report
from ..checking.sampled.run import check_samples
from ..reading.options import ReadOptions
from ..sampling.samplers import Sampler
from .samples import USUAL, Layout, SampledSource
from .suggestions import options_between

_SINGLE_PRECISION = 3e-6  # errors up to this size may come from a constant in single precision
_ROLES = ("function", "component", "axis")


def _passes(
    source: SampledSource, space: Space, frame: Frame, checks: Checks, layout: Layout = USUAL
) -> bool:
    """Try it. The code may well fail where it was never meant to be called."""
    with suppress(Exception):
        return check_samples(source.candidate(space, frame, checks, layout), checks).ok
    return False


def _layouts(report: Report) -> Iterator[Layout]:
    """List the other orders of the numbers that could matter."""
    frame, scalar = report.frame, len(report.frame.columns) == 1
    orders = [(2, 0, 1)] if scalar else list(permutations(range(3)))[1:]
    if not report.is_basis and not scalar:
        yield from (
            Layout((1, 0), order) for order in [(0, 1, 2), *(orders if report.derivatives else ())]
        )
    elif report.derivatives and not report.derivatives.ok and frame.n > 1:
        yield from (Layout((0, 1), order) for order in orders)


def _layout_remark(layout: Layout, report: Report) -> Remark:
    def roles(order: tuple[int, ...]) -> str:
        shown = (role for role in order if role != 1 or len(report.frame.columns) > 1)
        return ", ".join(_ROLES[role] for role in shown)

    if layout.values != USUAL.values:
        return remark("layout", "values", roles(layout.values), roles(USUAL.values))
    return remark("layout", "gradients", roles(layout.gradients), roles(USUAL.gradients))


def _frames(frame: Frame) -> Iterator[Frame]:
    """List the other cell, and the other components of a field."""
    proxies = [
        own
        for own in PROXIES
        if proxy_fits(own, frame.n, frame.k) and not frame.has_columns_of(own)
    ]
    for proxy, cell in product([frame.proxy, *proxies], CELLS):
        if (proxy, cell) != (frame.proxy, frame.cell):
            yield replace(frame, proxy=proxy, cell=cell)


def other_dimension(
    sampler: Sampler, options: ReadOptions, tolerance: float | None, checks: Checks
) -> Remark | None:
    """Find another n with which the samples pass, or else one with which they are a basis."""
    nearer = None
    for n in {1, 2, 3} - {sampler.n}:
        with suppress(Exception):
            if other := sampler.with_n(n):
                source = SampledSource(other, options, tolerance)
                space, frame = source.resolve()
                for own in (frame, *_frames(frame)):
                    changes = {"n": n} | options_between(frame, own)
                    if _passes(source, space, own, checks):
                        return remark("passes_with", changes)
                    if nearer is None and _passes(source, space, own, Checks(faces=False)):
                        nearer = remark("nearer_with", changes)
    return nearer


def cure_for(source: SampledSource, report: Report, checks: Checks) -> Remark | None:
    space, frame, sampled = report.space, report.frame, report.sampled
    if sampled and sampled.ok and 0 < sampled.largest_error < _SINGLE_PRECISION:
        return remark(
            "single_precision", sampled.largest_error, rounded_up(3 * sampled.largest_error)
        )
    for layout in _layouts(report):
        if _passes(source, space, frame, checks, layout):
            return _layout_remark(layout, report)
    if not source.named:
        return None
    for other in _frames(frame):
        if _passes(source, space, other, checks):
            return remark("passes_with", options_between(frame, other))
    return None


def transposed_cure(source: SampledSource) -> Remark | None:
    """See whether fields that fit no space have their components first."""
    with suppress(Exception):
        transposed = source.transposed()
        space, frame = transposed.resolve()
        checks = Checks(faces=False)
        if check_samples(transposed.candidate(space, frame, checks), checks).is_basis:
            return remark("layout", "values", "component, function", "function, component")
    return None
