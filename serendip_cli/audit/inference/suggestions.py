"""What is worth saying beside a verdict: notes on a pass, and likely causes of a failure."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import permutations

from ...algebra.frame import Frame, proxy_or_form
from ...bases.dofs import usual_nodes
from ...errors import InputError
from ...inputs.source import RefusalError
from ...remarks import Remark, numbered, remark
from ..checking.candidate import Candidate, Checks, Provenance
from ..checking.exact import check
from ..checking.report import Report
from ..reading.listing import Listing
from ..reading.options import ReadOptions
from .candidates import candidate_of, resolve_space
from .nodes import is_too_large_for_nodes
from .spaces import infer_space


def _faults(report: Report) -> int:
    nodal = report.nodal.wrong if report.nodal else ()
    derivatives = report.derivatives.wrong if report.derivatives else ()
    moved = [
        i for i, row in enumerate(report.nodal.permutation if report.nodal else ()) if i != row
    ]
    return len(report.span.outside) + len({*nodal, *moved}) + len(derivatives)


def refuse_doubtful_order(
    listing: Listing, options: ReadOptions, report: Report, checks: Checks
) -> None:
    """No line is called wrong because of an order of the coordinates that was only likely."""
    provenance, n = report.provenance, report.space.n
    if not provenance or provenance.order_is_certain or n > 3:
        return
    taken = provenance.notation.names
    faults = {taken: _faults(report)}
    for places in list(permutations(range(n)))[1:]:
        with listing.source.on_trial(), suppress(RefusalError):
            other = resolve_space(replace(listing, turned=places), options, checks)
            faults[tuple(name for _, name in sorted(zip(places, taken)))] = _faults(
                check(other, checks)
            )
    if (best := min(faults, key=faults.__getitem__)) != taken:
        raise RefusalError(
            listing.start,
            f"the order of the coordinates is not plain: the file suggests {', '.join(taken)}, "
            f"but its formulas fit {', '.join(best)}; give it with --vars, "
            f"such as --vars {','.join(best)}",
        )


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


def suggest_options(
    listing: Listing, options: ReadOptions, report: Report, checks: Checks
) -> list[Remark]:
    """Find other options under which a set does better that failed for the named space."""
    if options.node_order is not None:
        return []
    try:
        with listing.source.on_trial():
            inferred = infer_space(listing, options, like=report.space)
            other = candidate_of(listing, inferred, options, checks)
    except (RefusalError, InputError):
        return []
    changes = options_between(report.frame, other.frame)
    if listing.title.n:
        changes.pop("n", None)
    if changes and check(other, checks).ok:
        return [remark("passes_with", changes)]
    same_kind = other.frame.k == report.frame.k or other.frame.proxy != "form"
    return [remark("nearer_with", changes)] if changes and same_kind else []


def _nodal_note(candidate: Candidate, report: Report, provenance: Provenance) -> Remark | None:
    """Explain why scalar functions were not checked as nodal ones."""
    if report.near_nodal and report.near_nodal.wrong and candidate.variant is None:
        return remark("nearly_nodal", numbered("row", (row + 1 for row in report.near_nodal.wrong)))
    if candidate.variant is None and (provenance.space_found or provenance.notation.times):
        usual = usual_nodes(report.space, report.frame.cell)
        if 2 * candidate.functions.count_nodal(usual, scaled=True) >= report.span.count:
            return remark("multiples_of_nodal")
    return remark("not_nodal") if provenance.space_found else None


def remarks_on(candidate: Candidate, report: Report, provenance: Provenance) -> Iterator[Remark]:
    scalar = report.space.k == 0 and report.faces and not is_too_large_for_nodes(candidate)
    if scalar and not report.nodal:
        yield from filter(None, [_nodal_note(candidate, report, provenance)])
    if report.derivatives and report.derivatives.absent:
        yield remark("absent_derivatives", report.derivatives.absent)
    if provenance.part:
        yield remark("part")
    if provenance.space_found and report.space.k == report.space.n:
        yield remark("taken_as_l2")


def _suspect_lines(needs: Sequence[frozenset[int]], wrong: Collection[int]) -> frozenset[int]:
    """Find the temporaries that every wrong row needs, and no right one."""
    if not 0 < len(wrong) < len(needs):
        return frozenset()
    common = frozenset.intersection(*(needs[row] for row in wrong))
    return common.difference(*(own for row, own in enumerate(needs) if row not in wrong))


def advice_on(report: Report, provenance: Provenance) -> Iterator[Remark]:
    space, wrong = report.space, report.nodal.wrong if report.nodal else report.span.outside
    if lines := _suspect_lines(provenance.row_temporaries, wrong):
        yield remark("suspect_temporary", numbered("line", lines))
    if zeros := [row + 1 for row, weights in report.span.dependent.items() if not weights]:
        yield remark("zero_rows", numbered("row", zeros))
    if provenance.rounded and not report.tolerance:
        yield remark("rounded")
    tensor_scalars = (space.family, space.k) == ("Q-", 0) and not report.nodal
    if provenance.space_found and report.is_basis and tensor_scalars:
        yield remark("passes_as_l2", space.r + 1, space.n)
