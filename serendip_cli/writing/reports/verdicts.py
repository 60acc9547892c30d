"""The report of `verify`, for people: a table of verdicts, and what failed."""

import html
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...checks.proof import Report
from ..terminal import Column, Section, Terminal
from ..words import counted
from .findings import findings

YES = {None: "-", True: "yes", False: "NO"}
_SHOWN = 60  # lines, in a notebook


def table_row(report: Report) -> dict[str, object]:
    span = report.span
    return {
        "space": report.space,
        "n": report.space.n,
        "#B": span.count,
        "rank B": span.rank,
        "rank A∪B": span.union_rank,
        "rank A": span.space_rank,
        "basis": YES[report.is_basis],
        "computational": YES[report.is_computational],
        "complex": YES[report.complex.ok if report.complex else None],
        "dual": YES[report.duality.ok if report.duality else None],
    }


def print_table(subject: str, rows: Sequence[Mapping[str, object]], terminal: Terminal) -> None:
    """Leave out the columns of checks that were not made."""
    terminal.line(f"B is {subject}; A spans the space by its definition.")
    names = [name for name in rows[0] if any(row[name] != "-" for row in rows)]
    columns = [Column(name, right=name in ("n", "#B") or name.startswith("rank")) for name in names]
    terminal.table(columns, [Section("", [[str(row[name]) for name in names] for row in rows])])


def details(report: Report) -> Iterator[str]:
    """Say what the single words of the table stand for, when there is one case."""
    if chain := report.complex:
        yield " → ".join(f"{link.space} ({link.dimension})" for link in chain.links)
        yield f"d maps each space into the next: {YES[chain.maps_into_next]}"
        yield f"The sequence is exact: {YES[chain.exact]}"
        if chain.facets:
            yield f"The traces span the space of each facet: {YES[chain.traces_span]}"
    if duality := report.duality:
        yield f"The degrees of freedom are unisolvent: {YES[duality.unisolvent]}"
        yield f"The basis is dual to them: {YES[not duality.not_dual]}"


def fault(report: Report) -> str | None:
    """Finish the sentence "The set ...", if a check failed."""
    if not report.is_basis:
        return "is not a basis"
    if report.is_computational is False:
        return "is a basis, but not a computational one"
    if report.faces and report.faces.scattered:
        return "is a basis, but not every function belongs to one face"
    if report.faces and report.faces.mislabelled:
        return "is a basis, but not every function is on the face that its label names"
    if report.duality and not report.duality.ok:
        return "is a basis, but not the dual one"
    if report.complex and not report.complex.ok:
        return "is a basis, but does not make an exact sequence with the right traces"
    return None


def headline(report: Report, found: str | None) -> str:
    """Give the verdict as a sentence. `found` is the fault, if there is one."""
    if found is None:
        found = "is a basis, and a computational one" if report.faces else "is a basis"
    subject = f"the table at line {report.lines[0]}" if report.lines else "the set"
    return f"{report.space}, n = {report.space.n}: {subject} {found}."


def summary_line(report: Report) -> str:
    return f"{'passed' if report.ok else 'failed'}. {headline(report, fault(report))}"


def print_failure(verdict: str, found: Iterable[str], terminal: Terminal) -> None:
    terminal.line()
    terminal.line(verdict, "bold red")
    terminal.lines(found)


def print_count(reports: Sequence[Report], terminal: Terminal, reservation: str = "") -> None:
    failed = sum(not report.ok for report in reports)
    count = f"{counted(len(reports), 'case')}: {len(reports) - failed} passed"
    if failed:
        terminal.line(f"{count}, {failed} failed.", "bold red")
    elif reservation:
        terminal.line(f"{count}, but {reservation}.", "bold yellow")
    else:
        terminal.line(f"{count}.", "bold green")


def print_reports(reports: Sequence[Report], terminal: Terminal) -> None:
    print_table(f"the {reports[0].variant} basis", list(map(table_row, reports)), terminal)
    for report in reports:
        if not report.ok:
            print_failure(headline(report, fault(report)), findings(report), terminal)
    terminal.line()
    if len(reports) == 1:
        terminal.lines(details(reports[0]))
    print_count(reports, terminal)


def as_html(text: str) -> str:
    lines = text.split("\n")
    if len(lines) > _SHOWN:
        lines[_SHOWN:] = [f"... print this report for {len(lines) - _SHOWN:,} more lines"]
    # Jupyter would set what stands between dollar signs, even in a file's name.
    return '<pre class="tex2jax_ignore mathjax_ignore">' + html.escape("\n".join(lines)) + "</pre>"
