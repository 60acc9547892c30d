"""The report on a user's functions: how they were read, the verdicts, and what failed."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ...spaces.names import element_name
from ...writing.notes import assumptions, passed_over
from ...writing.reports import verdicts
from ...writing.terminal import Terminal
from ...writing.words import counted
from ..checking.joins import JoinReport
from ..checking.nodes import NodalReport
from ..checking.report import Audit
from .findings import findings, order_name
from .remarks import beside_functions, sentence
from .samples import how_sampled, packed_names, tolerance_sentence


def _how_read(reports: Sequence[Audit]) -> Iterator[str]:
    first = reports[0]
    provenance = first.provenance
    names = dict.fromkeys(", ".join(report.provenance.notation.names) for report in reports)
    cells = dict.fromkeys(report.frame.domain for report in reports)
    place = f"in {' or '.join(names)} on {' or '.join(cells)}"
    if not provenance.language:
        yield how_sampled(first)
    elif len(reports) > 1:
        yield f"Read {provenance.file} as {provenance.language}: {len(reports):,} tables {place}."
    else:
        parts = [f"functions from {provenance.functions} {place}", *beside_functions(provenance)]
        yield f"Read {provenance.file} as {provenance.language}: {'; '.join(parts)}."
    if passed := passed_over(first.omissions):
        yield f"Passed over {', '.join(passed)}."
    for assumption in assumptions(first.omissions, sentence):
        yield f"Note, {assumption}."


def _element(report: Audit) -> str:
    """Name the space in the words of the command line."""
    space = report.space
    kind = space.k if report.frame.proxy == "form" else report.frame.proxy
    words = f"{space.family} {space.r} {kind} --n {space.n}"
    if report.frame.cell == "unit":
        words += " --cell unit"
    name = element_name(space) if report.nodal else None
    lead = "It holds" if report.is_basis else "It comes nearest to"
    return f"{lead} {name or space}: {words}."


def _table_row(report: Audit, is_alone: bool) -> dict[str, object]:
    row = verdicts.table_row(report)
    row["nodal"] = verdicts.YES[report.nodal.ok if report.nodal else None]
    if not is_alone:  # else a sentence says more
        row["joins"] = verdicts.YES[report.joins.ok if report.joins else None]
    return row


def _nodal_details(nodal: NodalReport) -> Iterator[str]:
    if nodal.ok:
        yield "Each function is 1 at its node and 0 at the others, and they sum to 1."
    if nodal.orders and not nodal.permutation:
        yield f"The nodes are in {order_name(nodal.orders)}."
    elif nodal.ok:
        yield "The nodes are in no known order; --json lists them."
    if nodal.family == "other":
        yield "The family of the nodes is other: neither equispaced nor Gauss-Lobatto."
    else:
        yield f"The nodes are the {nodal.family} points."


def _joins_sentence(joins: JoinReport) -> str:
    if not joins.ok:
        return "Neighbouring cells cannot be joined."
    if joins.any_mesh:
        return "Cells can be joined, and signs and a reordering suffice on any mesh."
    return "Cells can be joined, but turned cells need a matrix on each face."


def _details(report: Audit) -> Iterator[str]:
    yield from verdicts.details(report)
    if report.nodal:
        yield from _nodal_details(report.nodal)
    if report.joins:
        yield _joins_sentence(report.joins)
    if derivatives := report.derivatives:
        outcome = "all right"
        if derivatives.wrong:
            outcome = f"{len(derivatives.wrong):,} wrong"
        elif derivatives.following:
            outcome = "they match the functions as they are"
        yield f"{counted(derivatives.count, 'derivative')} checked: {outcome}."
        if derivatives.packed:
            yield f"The Hessians are packed, in the order {', '.join(packed_names(report))}."


def _fault(report: Audit) -> str | None:
    """Finish the sentence "The set ...", if a check failed."""
    if report.sampled and not report.sampled.ok:
        return "is not one of polynomials"
    if report.is_basis and report.nodal and not report.nodal.ok:
        if report.nodal.permutation and not report.nodal.wrong:
            return "is a nodal basis, but in another order"
        return "is a basis, but not a nodal one"
    if found := verdicts.fault(report):
        return found
    if report.must_join and report.joins and not report.joins.ok:
        return "is a basis, but neighbouring cells cannot be joined with it"
    if report.derivatives and not report.derivatives.ok:
        return "is a basis, but its derivatives are not all right"
    if not report.ok:
        return "passes the checks, but leaves a doubt, which --strict counts as a failure"
    return None


def summary_line(report: Audit) -> str:
    """Give the verdict, with the first fault in samples or the first doubt. Pytest shows this."""
    words = ["passed." if report.ok else "failed.", verdicts.headline(report, _fault(report))]
    if not report.ok and (report.sampled or report.checks_pass):
        words += " ".join(islice(findings(report), 2)).split()
    return " ".join(words)


def print_audits(reports: Sequence[Audit], terminal: Terminal) -> None:
    first = reports[0]
    terminal.lines(_how_read(reports))
    if first.provenance.space_found and len(reports) == 1:
        terminal.line(_element(first), "bold")
    subject = "what was read" if first.provenance.language else "what was sampled"
    rows = [_table_row(report, is_alone=len(reports) == 1) for report in reports]
    verdicts.print_table(subject, rows, terminal)
    for report in reports:
        if not report.ok:
            headline = verdicts.headline(report, _fault(report))
            verdicts.print_failure(headline, findings(report), terminal)
    terminal.line()
    if len(reports) == 1:
        terminal.lines(_details(first))
    for report in reports:
        if report.tolerance:
            terminal.line(tolerance_sentence(report))
        lead = f"Note, {report.space}" if len(reports) > 1 else "Note"
        said = report.doubts if report.strict else []
        notes = [remark for remark in report.remarks if remark not in said]
        terminal.lines((f"{lead}: {sentence(remark)}" for remark in notes), "yellow")
    reservation = ""
    if any(remark.kind == "unchecked" for remark in first.omissions.assumed):
        reservation = "other formulas were not checked; see the note"
    verdicts.print_count(reports, terminal, reservation)
