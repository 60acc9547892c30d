"""Check formulas: the sets of functions in a file, or Python's objects."""

from collections import deque
from dataclasses import replace

from .. import progress
from ..checks.proof import Checks
from ..inputs.source import Source
from .checking.candidate import Candidate
from .checking.report import Audit
from .inference.arrangement import arranged_table
from .inference.axis_order import refuse_doubtful_order
from .inference.candidates import ListingSubject
from .inference.sets import chosen_sets
from .reading.listing import Listing
from .reading.objects import objects_listing
from .reading.options import ReadOptions
from .verdict import verdict

_SMALL_TERMS = 200_000  # a listing of fewer is kept, so that it can be read again on a failure
_READ_AHEAD_TERMS = 1_000_000


def _terms(listing: Listing) -> int:
    return sum(len(entry.polynomial.terms) for entry in listing.entries)


def _report(candidate: Candidate, subject: ListingSubject | None, checks: Checks) -> Audit:
    report = verdict(candidate, subject, checks)
    if subject and not report.ok:
        refuse_doubtful_order(subject, report, checks)
    return report


def check_source(source: Source, options: ReadOptions, checks: Checks) -> list[Audit]:
    """Read tables ahead while they fit in memory, so that bad input is reported at once."""
    progress.stage("reading")
    reports: list[Audit] = []
    waiting: deque[tuple[Candidate, ListingSubject | None]] = deque()
    waiting_terms = 0
    with source.refusing():
        sets = chosen_sets(source, options)
        for one in sets:
            subject = ListingSubject(one.read(), options, checks)
            terms = _terms(subject.listing)
            waiting.append((subject.first_reading(), subject if terms < _SMALL_TERMS else None))
            del subject  # a large listing takes more memory than its forms
            waiting_terms += terms
            if one is sets[-1] or waiting_terms > _READ_AHEAD_TERMS:
                waiting_terms = 0
                while waiting:
                    progress.case(waiting[0][0].space.in_ascii, len(reports), len(sets))
                    reports.append(_report(*waiting.popleft(), checks))
    source.pass_over_unused()
    omissions = source.omissions
    return [replace(report, omissions=omissions) for report in reports]


def check_objects(forms: object, options: ReadOptions, checks: Checks) -> Audit:
    listing = objects_listing(forms, options)
    with listing.source.refusing():
        subject = ListingSubject(arranged_table(listing, options), options, checks)
        report = _report(subject.first_reading(), subject, checks)
    return replace(report, omissions=listing.source.omissions)
