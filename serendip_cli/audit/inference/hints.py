"""The likely cause of a failure. A cause is named only on evidence."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from ...algebra.faces import CELLS
from ...algebra.frame import Frame
from ...algebra.rounding import rounded_up
from ...checks.proof import Checks
from ...remarks import Remark, numbered, remark
from ...spaces.names import element_name
from ..checking.candidate import Candidate
from ..checking.order import check
from ..checking.report import Audit
from .own_nodes import gauss_count, other_cube, own_nodes
from .readings import Alternative, Subject, attempt, in_other_dimensions, in_other_frames

_SINGLE_PRECISION = 3e-6  # errors up to this size may come from a constant in single precision


def _faults(report: Audit) -> int:
    """Count the rows to mend or to add."""
    return len(report.blamed_rows) + max(report.span.space_rank - report.span.count, 0)


def _is_nearer(other: Audit, report: Audit | None) -> bool:
    """Discontinuous functions have few checks to fail, so to be nearer to them says nothing."""
    if other.space.k == other.space.n:
        return False
    return other.is_basis if report is None else 2 * _faults(other) < _faults(report)


def _passes(subject: Subject, checks: Checks) -> bool:
    return bool(attempt(lambda: check(subject.first_reading(), checks).ok))


def better_reading(
    subject: Subject, first: Frame, report: Audit | None, checks: Checks
) -> Remark | None:
    """Find options or a layout with which the functions pass, or else options that do better.

    There is no `report` if the first reading was refused.
    """
    for hint, rearranged in attempt(lambda: list(subject.rearranged(report))) or ():
        if _passes(rearranged, checks):
            return hint
    alternatives: Iterator[Alternative] = iter(())
    if subject.named:
        alternatives = in_other_frames(subject, first, subject.named, checks)
    if report is None or not report.is_basis:
        alternatives = chain(alternatives, in_other_dimensions(subject, first, checks))
    nearer = []
    for changes, other in alternatives:
        if other.ok:
            return remark("passes_with", changes)
        if _is_nearer(other, report):
            nearer.append(Alternative(changes, other))
    if not nearer:
        return None
    return remark("nearer_with", min(nearer, key=lambda found: _faults(found.report)).changes)


def _suspect_lines(needs: Sequence[frozenset[int]], wrong: Collection[int]) -> frozenset[int]:
    """Find the temporaries that every wrong row needs, and no right one."""
    if not 0 < len(wrong) < len(needs):
        return frozenset()
    common = frozenset.intersection(*(needs[row] for row in wrong))
    return common.difference(*(lines for row, lines in enumerate(needs) if row not in wrong))


def _from_the_report(report: Audit) -> Iterator[Remark]:
    space = report.space
    provenance = report.provenance
    wrong = report.nodal.wrong if report.nodal else report.span.outside
    if lines := _suspect_lines(provenance.row_temporaries, wrong):
        yield remark("suspect_temporary", numbered("line", lines))
    zeros = [row + 1 for row, weights in report.span.dependent.items() if not weights]
    if zeros and (report.sampled is None or report.sampled.ok):  # else they only have no fit
        yield remark("zero_rows", numbered("row", zeros))
    if provenance.rounded and not report.tolerance:
        yield remark("rounded")
    not_nodal = report.nodal and not report.nodal.ok and not report.nodal.permutation
    if provenance.space_found and not_nodal and replace(report, nodal=None).values_pass:
        yield remark("passes_if_named", space.family, space.r, space.n)
    tensor_scalars = (space.family, space.k) == ("Q-", 0) and not report.is_mostly_nodal
    off_their_faces = report.faces and report.faces.scattered
    if provenance.space_found and report.is_basis and tensor_scalars and off_their_faces:
        yield remark("passes_as_l2", space.r + 1, space.n)


def _from_the_nodes(candidate: Candidate, report: Audit) -> Remark | None:
    """A nodal basis that fails may have its nodes at Gauss points, or on another cube."""
    if not report.is_basis or (report.faces and report.faces.ok):
        return None
    space = report.space
    nodes = own_nodes(candidate.functions)
    for cell in CELLS:
        if count := gauss_count(nodes, cell):
            return remark("on_gauss_nodes", count, space.n, cell)
    if (ends := other_cube(nodes)) is None:
        return None
    lower, upper = ends
    half = (upper - lower) / 2
    scaled = "x" if half == 1 else f"{half}*x"
    if middle := lower + half:
        scaled += f" + {middle}".replace("+ -", "- ")
    name = element_name(space) or space
    return remark("other_cube", name, f"[{lower},{upper}]^{space.n}", scaled)


def hints_on(
    candidate: Candidate, report: Audit, subject: Subject | None, checks: Checks
) -> list[Remark]:
    """Without a `subject`, no other reading is tried."""
    sampled = report.sampled
    if sampled and sampled.ok and 0 < sampled.largest_error < _SINGLE_PRECISION:
        error = sampled.largest_error
        return [remark("single_precision", error, rounded_up(3 * error))]
    better = better_reading(subject, report.frame, report, checks) if subject else None
    if better is None or better.kind == "nearer_with":
        better = _from_the_nodes(candidate, report) or better
    if better is None:
        return list(_from_the_report(report))
    if better.kind == "nearer_with":
        return [better, *_from_the_report(report)]
    return [better]
