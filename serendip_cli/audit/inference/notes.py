"""What is worth saying beside a verdict, though it counts only with --strict, if at all."""

from collections.abc import Iterator

from ...bases.dofs import usual_nodes
from ...remarks import Remark, numbered, remark
from ..checking.candidate import Candidate
from ..checking.report import Audit
from .nodes import is_too_large_for_nodes
from .own_nodes import gauss_count, own_nodes


def _why_not_nodal(candidate: Candidate, report: Audit) -> Remark | None:
    """Explain why scalar functions were not checked as nodal ones."""
    provenance = report.provenance
    count = report.span.count
    wrong = report.near_nodal.wrong if report.near_nodal else {}
    # In a right hierarchical basis, up to three rows in five are multiples of nodal functions.
    if candidate.variant is None and wrong and 3 * len(wrong) <= count:
        return remark("nearly_nodal", numbered("row", (row + 1 for row in wrong)))
    is_code = bool(provenance.notation.times)
    if candidate.variant is None and (provenance.space_found or is_code):
        usual = usual_nodes(report.space, report.frame.cell)
        if 4 * candidate.functions.count_nodal(usual, scaled=True) > 3 * count:
            return remark("multiples_of_nodal")
    return remark("not_nodal") if provenance.space_found else None


def notes_on(candidate: Candidate, report: Audit) -> Iterator[Remark]:
    space = report.space
    could_be_nodal = space.k == 0 and report.faces and not is_too_large_for_nodes(candidate)
    if could_be_nodal and not report.nodal and (note := _why_not_nodal(candidate, report)):
        yield note
    if report.joins and not report.joins.ok and not report.must_join:
        yield remark("does_not_join", numbered("row", (row + 1 for row in report.joins.wrong)))
    if report.derivatives and report.derivatives.absent:
        yield remark("absent_derivatives", report.derivatives.absent)
    if report.provenance.part:
        yield remark("part")
    if report.provenance.space_found and space.k == space.n:
        if report.ok and gauss_count(own_nodes(candidate.functions), report.frame.cell):
            yield remark("l2_on_gauss_nodes")
        else:
            yield remark("taken_as_l2")
