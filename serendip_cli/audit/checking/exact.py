"""Run the exact checks on a candidate."""

from dataclasses import replace

from ... import progress
from ...checks.duality import check_duality
from ...checks.faces import check_faces
from ...checks.sequence import check_complex
from ...checks.span import check_span
from ...spaces.spanning import spanning_set
from .candidate import Candidate, Checks
from .derivatives import check_derivatives
from .matching import NodeClaim
from .nodal import check_nodal
from .report import Report


def _nodal(candidate: Candidate, claim: NodeClaim, report: Report) -> Report:
    """Add the check of nodes. Where it counts, a derivative should be the right function's."""
    progress.stage("nodes")
    forms, derivatives = candidate.forms, report.derivatives
    suspects = {wrong.row for wrong, _ in derivatives.wrong} if derivatives else set()
    nodal = check_nodal(forms, candidate.space, claim, suspects)
    if not claim.counts_for(nodal):
        return replace(report, near_nodal=nodal)
    if derivatives and nodal.wrong:
        forms = list(map(nodal.rights.get, range(len(forms)), forms))
        derivatives = check_derivatives(
            forms, candidate.frame, candidate.derivatives, candidate.tolerance
        )
    return replace(report, nodal=nodal, derivatives=derivatives)


def check(candidate: Candidate, checks: Checks) -> Report:
    space, frame, forms = candidate.space, candidate.frame, candidate.forms
    progress.stage("ranks")
    report = Report(space, frame, check_span(forms, spanning_set(space), candidate.completions))
    if provenance := candidate.provenance:
        report = replace(report, provenance=provenance, lines=provenance.lines)
        report = replace(report, tolerance=candidate.tolerance or None)
    if checks.faces:
        report = replace(report, faces=check_faces(forms, frame.cell, candidate.labels))
    if checks.complex:
        progress.stage("sequence")
        report = replace(report, complex=check_complex(forms, space, frame.cell))
    if checks.faces and candidate.derivatives:
        derivatives = check_derivatives(forms, frame, candidate.derivatives, candidate.tolerance)
        report = replace(report, derivatives=derivatives)
    if candidate.functionals is not None:
        progress.stage("degrees of freedom")
        report = replace(report, duality=check_duality(forms, candidate.functionals, frame.cell))
    return _nodal(candidate, candidate.nodes, report) if candidate.nodes else report
