"""Reports of `verify`, for people and as JSON. Rows count from 1."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from ..algebra.faces import Face, face_name
from ..algebra.spelling import joined, monomial_list, one_line, spell_form
from ..checks.report import Report
from ..checks.sequence import ComplexReport
from .json import record_lines
from .listing import counted
from .terminal import Column, Section, Terminal

_DETAILED = 20  # rows explained under one heading; the others are only named


def abridged(lines: Sequence[str], rows: Sequence[int] = ()) -> Iterator[str]:
    yield from (f"    {line}" for line in lines[:_DETAILED])
    if len(lines) > _DETAILED:
        named = ": rows " + ", ".join(str(row + 1) for row in rows[_DETAILED:]) if rows else ""
        yield f"    and {len(lines) - _DETAILED:,} more (see --json){named}"


def row_name(row: int, lines: Sequence[int]) -> str:
    return f"row {row + 1}" + (f" (line {lines[row]})" if lines else "")


def _combination(weights: dict[int, Fraction]) -> str:
    units = {Fraction(1): "", Fraction(-1): "-"}
    return joined(f"{units.get(w, f'{w} * ')}row {row + 1}" for row, w in sorted(weights.items()))


def _findings(report: Report) -> Iterator[str]:
    frame, span = report.frame, report.span

    def group(heading: str, details: dict[int, str]) -> Iterator[str]:
        if details:
            yield f"  {counted(len(details), 'row')} {heading}:"
            texts = [f"{row_name(row, report.lines)}{text}" for row, text in details.items()]
            yield from abridged(texts, list(details))

    def places(faces: Iterable[Face]) -> str:
        return " and ".join(f"[{face_name(face, frame.cell)}]" for face in faces)

    yield from group(
        "outside the space, because of these terms",
        {row: ": " + ", ".join(monomial_list(terms, frame)) for row, terms in span.outside.items()},
    )
    yield from group(
        "dependent on earlier ones",
        {row: " = " + _combination(weights) for row, weights in span.dependent.items()},
    )
    if span.completion:
        yield f"  {counted(len(span.completion), 'form')} missing from the span. These complete it:"
        yield from abridged([one_line(form, frame) for form in span.completion])
    if faces := report.faces:
        shared = set(faces.shared)
        found = {row: f": {places(faces.faces[row])}" for row in faces.scattered}
        yield from group("on more than one face", {r: t for r, t in found.items() if r in shared})
        yield from group(
            "on more than one face, of different dimensions. The paper's definition allows this, "
            "but such a form does not join up with its neighbours",
            {row: text for row, text in found.items() if row not in shared},
        )
        yield from group(
            "with a wrong label",
            {
                row: f": labelled {places([label])}, but lives on {places(faces.faces[row])}"
                for row, label in faces.mislabelled.items()
            },
        )
    if report.complex:
        yield from _complex_findings(report.complex, frame.cell)
    if duality := report.duality:
        if not duality.unisolvent:
            yield f"  Not unisolvent: {duality.count} degrees of freedom have rank {duality.rank}."
        yield from group("not dual to the degrees of freedom", dict.fromkeys(duality.not_dual, ""))
    if report.hint:
        yield f"  {report.hint}"


def _complex_findings(report: ComplexReport, cell: str) -> Iterator[str]:
    for link in report.links:
        if not link.maps_into_next:
            yield f"  d does not map {link.space} into the next space."
        if not link.exact:
            arriving = "" if link.holds_image else " and is not contained in it"
            yield (
                f"  Not exact at {link.space}: the kernel of d has dimension {link.kernel}; "
                f"the image before it has {link.image}{arriving}."
            )
    for facet, spans in report.facets.items():
        if not spans:
            yield f"  The traces on {face_name(facet, cell)} do not span the space of that facet."


def _yes(value: bool | None) -> str:
    return "-" if value is None else "yes" if value else "NO"


def _cells(report: Report) -> dict[str, object]:
    span = report.span
    cells: dict[str, object] = {"space": report.space, "n": report.space.n, "#B": span.count}
    cells |= {"rank B": span.rank, "rank A∪B": span.union_rank, "rank A": span.space_rank}
    cells["basis"] = _yes(report.is_basis)
    if report.faces:
        cells["computational"] = _yes(report.is_computational)
    if report.complex:
        cells["complex"] = _yes(report.complex.ok)
    if report.duality:
        cells["dual"] = _yes(report.duality.ok)
    return cells


def _print_details(terminal: Terminal, report: Report) -> None:
    """What the single words of the table stand for, when there is one case."""
    if chain := report.complex:
        terminal.line(" → ".join(f"{link.space} ({link.dimension})" for link in chain.links))
        terminal.line(f"d maps each space into the next: {_yes(chain.maps_into_next)}")
        terminal.line(f"The sequence is exact: {_yes(chain.exact)}")
        if chain.facets:
            terminal.line(f"The traces span the space of each facet: {_yes(chain.traces_span)}")
    if duality := report.duality:
        terminal.line(f"The degrees of freedom are unisolvent: {_yes(duality.unisolvent)}")
        terminal.line(f"The basis is dual to them: {_yes(not duality.not_dual)}")


def print_reports(reports: Sequence[Report], subject: str) -> None:
    terminal = Terminal()
    terminal.line(f"B is {subject}; A spans the space by its definition.")
    rows = [_cells(report) for report in reports]
    columns = [Column(name, right=name[0] in "n#r") for name in rows[0]]
    terminal.table(columns, [Section("", [[str(cell) for cell in row.values()] for row in rows])])
    failed = [report for report in reports if not report.ok]
    for report in failed:
        verdict = "is a basis" if report.is_basis else "is not a basis"
        if report.is_basis and report.faces:
            verdict += ", and a" if report.is_computational else ", but not a"
            verdict += " computational one"
        where = f"the table at line {report.lines[0]}" if report.lines else "the set"
        terminal.line()
        terminal.line(f"{report.space}, n = {report.space.n}: {where} {verdict}.", "bold red")
        for line in _findings(report):
            terminal.line(line)
    terminal.line()
    if len(reports) == 1:
        _print_details(terminal, reports[0])
    summary = f"{counted(len(reports), 'case')}: {len(reports) - len(failed)} passed"
    if failed:
        terminal.line(f"{summary}, {len(failed)} failed.", "bold red")
    else:
        terminal.line(summary + ".", "bold green")


def _record(report: Report) -> dict[str, Any]:
    space, frame, span = report.space, report.frame, report.span

    def place(row: int) -> dict[str, int]:
        return {"row": row + 1} | ({"line": report.lines[row]} if report.lines else {})

    record: dict[str, Any] = {
        **{"family": space.family, "r": space.r, "k": space.k, "n": space.n},
        **{"variant": report.variant, "cell": frame.cell, "proxy": frame.proxy},
        **{"ok": report.ok, "basis": report.is_basis, "computational": report.is_computational},
        **{"count": span.count, "rank": span.rank},
        **{"union_rank": span.union_rank, "space_rank": span.space_rank},
        "outside": [place(r) | {"terms": monomial_list(t, frame)} for r, t in span.outside.items()],
        "dependent": [
            place(row) | {"combination": [{"row": i + 1, "weight": str(w)} for i, w in ws.items()]}
            for row, ws in span.dependent.items()
        ],
        "completion": [spell_form(form, frame, "python") for form in span.completion],
    }
    if faces := report.faces:
        record["several_faces"] = [place(r) | {"faces": faces.faces[r]} for r in faces.scattered]
        record["mislabelled"] = [
            place(row) | {"label": label, "face": faces.faces[row][0]}
            for row, label in faces.mislabelled.items()
        ]
    if chain := report.complex:
        record["complex"] = {
            **{"ok": chain.ok, "maps_into_next": chain.maps_into_next},
            **{"exact": chain.exact, "traces_span": chain.traces_span},
            "sequence": [
                {"r": link.space.r, "k": link.space.k, "dimension": link.dimension}
                | {"kernel": link.kernel, "image": link.image}
                | {"maps_into_next": link.maps_into_next, "exact": link.exact}
                for link in chain.links
            ],
            "failed_facets": [facet for facet, spans in chain.facets.items() if not spans],
        }
    if duality := report.duality:
        record["dofs"] = {"count": duality.count, "rank": duality.rank}
        record["dofs"] |= {
            "unisolvent": duality.unisolvent,
            "not_dual": [r + 1 for r in duality.not_dual],
        }
    if report.hint:
        record["hint"] = report.hint
    return record


def json_lines(reports: Sequence[Report], notes: Sequence[str]) -> Iterator[str]:
    ok = all(report.ok for report in reports)
    records = map(_record, reports)
    return record_lines("cases", records, format="serendip-report", version=1, ok=ok, notes=notes)
