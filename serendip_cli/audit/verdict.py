"""From a candidate to the whole report. Files and running code both come this way."""

from dataclasses import replace

from ..checks.proof import Checks
from .checking.candidate import Candidate
from .checking.order import check
from .checking.report import Audit
from .inference.hints import hints_on
from .inference.notes import notes_on
from .inference.readings import Subject, passing_reading


def verdict(candidate: Candidate, subject: Subject | None, checks: Checks) -> Audit:
    """Check the first reading of a subject. Without the subject, no other can be tried."""
    report = check(candidate, checks)
    if subject and subject.named is None and not report.values_pass:
        other = passing_reading(subject, report, checks)
        if other is not None:
            candidate = other
            report = check(candidate, checks)
    report = replace(report, remarks=tuple(notes_on(candidate, report)))
    if report.ok:
        return report
    return replace(report, advice=tuple(hints_on(candidate, report, subject, checks)))
