"""The report of `verify`, for people: how a file was read, the verdicts, and what failed."""

import html
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from ...spaces.names import element_name
from ...writing.terminal import Column, Section, Terminal
from ...writing.words import counted
from ..checking.candidate import Provenance
from ..checking.matching import NodalReport
from ..checking.report import Report
from .findings import findings, order_name
from .remarks import assumptions, beside_functions, passed_over, sentence
from .samples import how_sampled, tolerance_sentence

_YES = {None: "-", True: "yes", False: "NO"}
_SHOWN = 60  # lines, in a notebook


def _cells(report: Report) -> dict[str, object]:
    span = report.span
    cells: dict[str, object] = {"space": report.space, "n": report.space.n, "#B": span.count}
    cells |= {"rank B": span.rank, "rank A∪B": span.union_rank, "rank A": span.space_rank}
    cells |= {"basis": _YES[report.is_basis], "computational": _YES[report.is_computational]}
    checks = {"complex": report.complex, "dual": report.duality, "nodal": report.nodal}
    return cells | {name: _YES[getattr(check, "ok", None)] for name, check in checks.items()}


def _how_read(reports: Sequence[Report], provenance: Provenance) -> Iterator[str]:
    names = dict.fromkeys(", ".join(r.provenance.notation.names) for r in reports if r.provenance)
    cells = dict.fromkeys(report.frame.domain for report in reports)
    place = f"in {' or '.join(names)} on {' or '.join(cells)}"
    parts = [f"functions from {provenance.functions} {place}", *beside_functions(provenance)]
    if len(reports) > 1:
        parts = [f"{len(reports):,} tables {place}"]
    if provenance.language:
        yield f"Read {provenance.file} as {provenance.language}: {'; '.join(parts)}."
    else:
        yield how_sampled(reports[0], provenance)
    if passed := passed_over(provenance.omissions):
        yield f"Passed over {', '.join(passed)}."
    yield from (f"Note, {sentence}." for sentence in assumptions(provenance.omissions))


def _element(report: Report) -> str:
    """Name the space in the words of the command line."""
    space, frame = report.space, report.frame
    kind = space.k if frame.proxy == "form" else frame.proxy
    words = f"{space.family} {space.r} {kind} --n {space.n}"
    if frame.cell == "unit":
        words += " --cell unit"
    lead = "It holds" if report.is_basis else "It comes nearest to"
    return f"{lead} {(report.nodal and element_name(space)) or space}: {words}."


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


def _details(report: Report) -> Iterator[str]:
    """Say what the single words of the table stand for, when there is one case."""
    if chain := report.complex:
        yield " → ".join(f"{link.space} ({link.dimension})" for link in chain.links)
        yield f"d maps each space into the next: {_YES[chain.maps_into_next]}"
        yield f"The sequence is exact: {_YES[chain.exact]}"
        if chain.facets:
            yield f"The traces span the space of each facet: {_YES[chain.traces_span]}"
    if duality := report.duality:
        yield f"The degrees of freedom are unisolvent: {_YES[duality.unisolvent]}"
        yield f"The basis is dual to them: {_YES[not duality.not_dual]}"
    if report.nodal:
        yield from _nodal_details(report.nodal)
    if derivatives := report.derivatives:
        outcome = f"{len(derivatives.wrong):,} wrong" if derivatives.wrong else "all right"
        yield f"{counted(derivatives.count, 'derivative')} checked: {outcome}."


def verdict(report: Report) -> str:
    def fails(check: Any) -> bool:
        return check is not None and not check.ok

    cases = {
        "is not one of polynomials": fails(report.sampled),
        "is not a basis": not report.is_basis,
        "is a nodal basis, but in another order": report.nodal
        and report.nodal.permutation
        and not report.nodal.wrong,
        "is a basis, but not a nodal one": fails(report.nodal),
        "is a basis, but not a computational one": report.is_computational is False,
        "is a basis, but its derivatives are not all right": fails(report.derivatives),
        "is a basis, but not the dual one": fails(report.duality),
        "is a basis, and a computational one": report.faces,
    }
    words = next((words for words, holds in cases.items() if holds), "is a basis")
    where = f"the table at line {report.lines[0]}" if report.lines else "the set"
    return f"{report.space}, n = {report.space.n}: {where} {words}."


def summary_line(report: Report) -> str:
    """Give the verdict. Samples add their first fault, since pytest shows no more than this."""
    first = " ".join(islice(findings(report), 2)).split() if report.sampled else []
    return " ".join(["passed." if report.ok else "failed.", verdict(report), *first])


def as_html(text: str) -> str:
    lines = text.split("\n")
    if len(lines) > _SHOWN:
        lines[_SHOWN:] = [f"... print this report for {len(lines) - _SHOWN:,} more lines"]
    # Jupyter would set what stands between dollar signs, even in a file's name.
    return '<pre class="tex2jax_ignore mathjax_ignore">' + html.escape("\n".join(lines)) + "</pre>"


def _print_head(reports: Sequence[Report], terminal: Terminal) -> None:
    subject = f"the {reports[0].variant} basis"
    if provenance := reports[0].provenance:
        subject = "what was read" if provenance.language else "what was sampled"
        terminal.lines(_how_read(reports, provenance))
        if provenance.space_found and len(reports) == 1:
            terminal.line(_element(reports[0]), "bold")
    terminal.line(f"B is {subject}; A spans the space by its definition.")


def _print_table(reports: Sequence[Report], terminal: Terminal) -> None:
    rows = list(map(_cells, reports))
    names = [name for name in rows[0] if any(row[name] != "-" for row in rows)]
    columns = [Column(name, right=name in ("n", "#B") or name.startswith("rank")) for name in names]
    terminal.table(columns, [Section("", [[str(row[name]) for name in names] for row in rows])])


def _print_end(reports: Sequence[Report], failed: int, terminal: Terminal) -> None:
    for report in reports:
        lead = f"Note, {report.space}" if len(reports) > 1 else "Note"
        if report.tolerance:
            terminal.line(tolerance_sentence(report))
        terminal.lines((f"{lead}: {sentence(remark)}" for remark in report.remarks), "yellow")
    summary = f"{counted(len(reports), 'case')}: {len(reports) - failed} passed"
    assumed = reports[0].provenance.omissions.assumed if reports[0].provenance else {}
    if failed:
        terminal.line(f"{summary}, {failed} failed.", "bold red")
    elif any(remark.kind == "unchecked" for remark in assumed):
        terminal.line(
            f"{summary}, but other formulas were not checked; see the note.", "bold yellow"
        )
    else:
        terminal.line(summary + ".", "bold green")


def print_reports(reports: Sequence[Report], terminal: Terminal | None = None) -> None:
    terminal, failed = terminal or Terminal(), [report for report in reports if not report.ok]
    _print_head(reports, terminal)
    _print_table(reports, terminal)
    for report in failed:
        terminal.line()
        terminal.line(verdict(report), "bold red")
        terminal.lines(findings(report))
    terminal.line()
    if len(reports) == 1:
        terminal.lines(_details(reports[0]))
    _print_end(reports, len(failed), terminal)
