"""Other ways to read the same functions: on the other cell, as another kind of field, and so on.

A failure is tried in each of them, since the user or our own guess may have had the wrong one.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from functools import partial
from typing import NamedTuple, Protocol, TypeVar

from ...algebra.frame import Frame, proxy_or_form
from ...checks.proof import Checks
from ...errors import InputError
from ...inputs.source import RefusalError
from ...remarks import Remark
from ...spaces.names import NODAL_VARIANTS
from ...spaces.space import Space
from ..checking.candidate import Candidate
from ..checking.functions import Functions
from ..checking.order import check
from ..checking.report import Audit
from ..reading.options import ReadOptions
from ..sampling.errors import CodeError
from .nearest import nearest
from .own_nodes import gauss_count, own_nodes

Result = TypeVar("Result")


class Subject(Protocol):
    """A listing, or running code."""

    options: ReadOptions
    named: Space | None  # by the user or by the file

    def first_reading(self) -> Candidate:
        """Read the functions as they are named, and guess what is not."""

    def frames(self) -> list[Frame]:
        """List each kind of field on each cell that they could be, whatever the options say."""

    def functions_in(self, frame: Frame) -> Functions: ...

    def reading(self, space: Space, frame: Frame) -> Candidate: ...

    def on_trial(self) -> AbstractContextManager[None]:
        """Keep no record of the readings that are made meanwhile."""

    def in_other_dimensions(self) -> Iterable["Subject"]: ...

    def rearranged(self, report: Audit | None) -> Iterable[tuple[Remark, "Subject"]]:
        """Offer other orders of the numbers that could explain a failure, each with its hint."""


class Alternative(NamedTuple):
    changes: dict[str, object]  # to the options
    report: Audit


def attempt(action: Callable[[], Result]) -> Result | None:
    """The input may not suit a reading, and code may fail where it was not meant to be called."""
    try:
        return action()
    except (InputError, RefusalError, CodeError):
        return None


def options_between(before: Frame, after: Frame) -> dict[str, object]:
    """Find the options to change, for another frame."""
    changes: dict[str, object] = {}
    if after.n != before.n:
        changes["n"] = after.n
    if after.cell != before.cell:
        changes["cell"] = after.cell
    if after.n == before.n and after.k != before.k:
        changes["k"] = after.k if after.proxy == "form" else after.proxy
    elif not after.has_columns_of(proxy_or_form(before.proxy, after.n, after.k)):
        changes["proxy"] = after.proxy
    return changes


def _report_in(subject: Subject, frame: Frame, space: Space | None, checks: Checks) -> Audit | None:
    """Check the functions in a frame, for this space or else for the nearest, if one is near."""
    with subject.on_trial():
        if space is None:
            match = nearest({frame: subject.functions_in(frame)}, like=subject.named)
            if match is None or not match.is_near:
                return None
            space = match.space
        return check(subject.reading(space, frame), checks)


def in_other_frames(
    subject: Subject, first: Frame, space: Space | None, checks: Checks
) -> Iterator[Alternative]:
    """Check the functions in each frame but the first, in which they were taken for `space`."""
    for frame in attempt(subject.frames) or ():
        changes = options_between(first, frame)
        same_space = space if (frame.n, frame.k) == (first.n, first.k) else None
        if changes and (report := attempt(partial(_report_in, subject, frame, same_space, checks))):
            yield Alternative(changes, report)


def _is_left_open(changes: dict[str, object], options: ReadOptions) -> bool:
    """Whether the user has said nothing that these changes would overrule."""
    kind_is_said = options.proxy or options.name.variant in NODAL_VARIANTS
    if "cell" in changes and options.cell:
        return False
    return not (kind_is_said and changes.keys() & {"k", "proxy"})


def _has_evidence(candidate: Candidate) -> bool:
    """Any basis is a right discontinuous one, so that reading needs nodes at Gauss points."""
    if candidate.space.k < candidate.space.n:
        return True
    return gauss_count(own_nodes(candidate.functions), candidate.frame.cell) is not None


def passing_reading(subject: Subject, failed: Audit, checks: Checks) -> Candidate | None:
    """Where the space was our guess, find a cell and a kind of field with which they pass.

    Rows that are mostly nodal show their cell. On a line, a slip in them may well leave a right
    hierarchical basis of the other.
    """
    if failed.nodal and not failed.nodal.ok and failed.is_mostly_nodal:
        return None
    for changes, report in in_other_frames(subject, failed.frame, failed.space, checks):
        if report.values_pass and _is_left_open(changes, subject.options):
            with subject.on_trial():
                has_evidence = _has_evidence(subject.reading(report.space, report.frame))
            if has_evidence:
                return subject.reading(report.space, report.frame)
    return None


def in_other_dimensions(subject: Subject, first: Frame, checks: Checks) -> Iterator[Alternative]:
    for other in attempt(lambda: list(subject.in_other_dimensions())) or ():
        for changes, report in in_other_frames(other, first, None, checks):
            if other.named is None:  # the cell and the kind of field are then found
                yield Alternative({"n": report.space.n}, report)
            elif report.space == other.named:
                yield Alternative(changes, report)
