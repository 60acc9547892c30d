"""No line is called wrong because of an order of the coordinates that was only likely."""

from contextlib import suppress
from dataclasses import replace
from itertools import permutations

from ...checks.proof import Checks
from ...inputs.source import RefusalError
from ..checking.order import check
from ..checking.report import Audit
from .candidates import ListingSubject


def _faults(report: Audit) -> int:
    """Count the faults that the order of the coordinates can cause."""
    count = len(report.span.outside)
    if nodal := report.nodal:
        moved = [place for place, row in enumerate(nodal.permutation) if place != row]
        count += len({*nodal.wrong, *moved})
    if report.derivatives:
        count += len(report.derivatives.wrong)
    return count


def refuse_doubtful_order(subject: ListingSubject, report: Audit, checks: Checks) -> None:
    """Refuse a failing listing that has fewer faults in another order."""
    if report.provenance.order_is_certain or report.space.n > 3:
        return
    taken = report.provenance.notation.names
    faults = {taken: _faults(report)}
    for places in list(permutations(range(report.space.n)))[1:]:
        turned = ListingSubject(replace(subject.listing, turned=places), subject.options, checks)
        names = tuple(name for _, name in sorted(zip(places, taken)))
        with subject.on_trial(), suppress(RefusalError):
            faults[names] = _faults(check(turned.first_reading(), checks))
    best = min(faults, key=faults.__getitem__)
    if best != taken:
        raise RefusalError(
            subject.listing.start,
            f"the order of the coordinates is not plain: the file suggests {', '.join(taken)}, "
            f"but its formulas fit {', '.join(best)}; give it with --vars, "
            f"such as --vars {','.join(best)}",
        )
