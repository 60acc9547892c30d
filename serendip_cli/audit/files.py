"""Check a basis of ours, the sets of functions in a file, or Python's objects."""

from collections import deque
from dataclasses import replace

from .. import progress
from ..bases.basis import ExactBasis
from ..errors import require_extra
from ..inputs.source import Source
from .checking.candidate import Candidate, Checks
from .checking.exact import check
from .checking.report import Report
from .inference.arrangement import arranged_table
from .inference.candidates import resolve_space
from .inference.references import own_candidate
from .inference.sets import FunctionSet, chosen_sets
from .inference.suggestions import advice_on, refuse_doubtful_order, remarks_on, suggest_options
from .reading.listing import Listing
from .reading.objects import objects_listing
from .reading.options import ReadOptions

_SMALL_TERMS = 200_000
_READ_AHEAD_TERMS = 1_000_000


def checks_of(span_only: bool, sequence: bool) -> Checks:
    return Checks(faces=not span_only, complex=sequence)


def check_basis(basis: ExactBasis, checks: Checks) -> Report:
    return replace(check(own_candidate(basis, checks), checks), variant=basis.element.variant)


def _terms(candidate: Candidate) -> int:
    return sum(map(len, candidate.forms))


def _read(
    one: FunctionSet, options: ReadOptions, checks: Checks
) -> tuple[Candidate, Listing | None]:
    """Read one set of functions and infer its space.

    The listing is returned too if it is small, so that other options can be tried on a failure.
    """
    listing = one.read()
    candidate = resolve_space(listing, options, checks)
    return candidate, listing if _terms(candidate) < _SMALL_TERMS else None


def _report(
    candidate: Candidate, listing: Listing | None, options: ReadOptions, checks: Checks
) -> Report:
    provenance = candidate.provenance
    assert provenance is not None
    if provenance.irrational:
        require_extra("numeric", "a formula with a root")
        from .running import check_roots

        return check_roots(candidate, options, checks)
    report = check(candidate, checks)
    report = replace(report, remarks=tuple(remarks_on(candidate, report, provenance)))
    if report.ok:
        return report
    cures = []
    if listing:
        refuse_doubtful_order(listing, options, report, checks)
    if listing and not provenance.space_found:
        cures = suggest_options(listing, options, report, checks)
    return replace(report, advice=(*cures, *advice_on(report, provenance)))


def check_source(source: Source, options: ReadOptions, checks: Checks) -> list[Report]:
    """Read tables ahead while they fit in memory, so that bad input is reported at once."""
    progress.stage("reading")
    reports: list[Report] = []
    waiting: deque[tuple[Candidate, Listing | None]] = deque()
    with source.refusing():
        sets, terms = chosen_sets(source, options), 0
        for one in sets:
            waiting.append(_read(one, options, checks))
            terms += _terms(waiting[-1][0])
            if one is sets[-1] or terms > _READ_AHEAD_TERMS:
                terms = 0
                while waiting:
                    progress.case(waiting[0][0].space.in_ascii, len(reports), len(sets))
                    reports.append(_report(*waiting.popleft(), options, checks))
    source.pass_over_unused()
    return reports


def check_objects(forms: object, options: ReadOptions, checks: Checks) -> Report:
    listing = objects_listing(forms, options)
    with listing.source.refusing():
        listing = arranged_table(listing, options)
        return _report(resolve_space(listing, options, checks), listing, options, checks)
