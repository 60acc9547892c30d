"""Reports of `diff`, for people and as JSON. Rows count from 1."""

from collections.abc import Container, Iterator, Sequence
from typing import Any, NamedTuple

from ...algebra.spelling import one_line, spell_form
from ...spaces.space import Space
from ...writing.bases.json import record_lines
from ...writing.reports.findings import abridged, row_name
from ...writing.terminal import Terminal
from ...writing.words import counted
from ..checking.compare import Comparison
from ..inference.form_sets import FormSet

_WORDS = {
    "same": "the same forms",
    "scale": "the same forms up to scale",
    "span": "the same span, but other forms",
    "different": "different",
}


class Difference(NamedTuple):
    """One pair of tables. Without a comparison, one is absent or they hold unlike forms."""

    place: int
    spaces: list[Space | None]  # that their titles name
    sets: tuple[FormSet | None, FormSet | None]
    comparison: Comparison | None

    @property
    def name(self) -> str:
        names = dict.fromkeys(f"{space}, n = {space.n}" for space in self.spaces if space)
        return " against ".join(names) or f"table {self.place}"

    def matches(self, accept: str) -> bool:
        return self.comparison is not None and self.comparison.at_least(accept)


def _row(row: int, table: FormSet) -> str:
    return row_name(row, table.provenance.lines)


def _only_in(file: str, table: FormSet, rows: list[int], outside: Container[int]) -> Iterator[str]:
    marks = {row: ", outside the other's span" if row in outside else "" for row in rows}
    texts = [
        f"{_row(row, table)}{marks[row]}: {one_line(table.forms[row], table.frame)}" for row in rows
    ]
    if texts:
        yield f"  Only in {file}:"
        yield from abridged(texts, rows)


def _details(a: FormSet, b: FormSet, comparison: Comparison, files: Sequence[str]) -> Iterator[str]:
    if (order := comparison.permutation) and order != sorted(order):
        yield f"  In another order. The rows of {files[1]} are these rows of {files[0]}:"
        yield "    " + ", ".join(str(row + 1) for row in order)
    if scaled := comparison.scaled:
        yield f"  Rows of {files[1]} that are multiples of rows of {files[0]}:"
        texts = [f"{_row(j, b)} = {factor} * {_row(i, a)}" for i, j, factor in scaled]
        yield from abridged(texts, [j for _, j, _ in scaled])
    for file, table, rows, outside in zip(files, (a, b), comparison.unmatched, comparison.outside):
        yield from _only_in(file, table, rows, set(outside))


def _lines(difference: Difference, files: Sequence[str]) -> Iterator[str]:
    name = difference.name
    a, b = difference.sets
    comparison = difference.comparison
    if a is None or b is None:
        yield f"{name}: only in {files[0 if a else 1]}"
    elif comparison is None:
        shapes = [f"{table.frame.k}-forms with n = {table.frame.n}" for table in (a, b)]
        yield f"{name}: different: {' against '.join(shapes)}"
    else:
        sizes = dict.fromkeys(counted(len(table.forms), "row") for table in (a, b))
        yield f"{name}: {_WORDS[comparison.verdict]} ({' against '.join(sizes)})"
        yield from _details(a, b, comparison, files)


def _same_line(difference: Difference, files: Sequence[str]) -> str:
    """The verdict on equal tables, without the permutation of their rows."""
    verdict, *permutation = _lines(difference, files)
    return f"{verdict}, in another order" if permutation else verdict


def print_differences(differences: Sequence[Difference], files: Sequence[str], accept: str) -> None:
    terminal = Terminal()
    all_same = all(difference.matches("same") for difference in differences)
    for difference in differences:
        if all_same and len(differences) > 1:
            terminal.line(_same_line(difference, files))
        else:
            terminal.lines(_lines(difference, files))
    total = counted(len(differences), "table")
    terminal.line()
    if unequal := sum(not difference.matches(accept) for difference in differences):
        terminal.line(f"Differences in {unequal} of {total}.", "bold red")
    elif all_same:
        terminal.line(f"No difference in {total}.", "bold green")
    else:
        terminal.line(f"No difference beyond --accept {accept} in {total}.", "bold green")


def _record(difference: Difference) -> dict[str, Any]:
    name = difference.name
    first, second = difference.sets
    comparison = difference.comparison
    if first is None or second is None:
        return {"table": name, "verdict": "different", "only_in": "a" if first else "b"}
    if comparison is None:
        return {"table": name, "verdict": "different"}
    record: dict[str, Any] = {"table": name, "verdict": comparison.verdict}
    record["permutation"] = comparison.permutation and [row + 1 for row in comparison.permutation]
    record["scaled"] = [{"a": i + 1, "b": j + 1, "factor": str(f)} for i, j, f in comparison.scaled]
    for key, table, rows, outside in zip(
        ("only_a", "only_b"), (first, second), comparison.unmatched, map(set, comparison.outside)
    ):
        record[key] = [
            {"row": row + 1, "line": table.provenance.lines[row], "outside_span": row in outside}
            | {"coefficients": spell_form(table.forms[row], table.frame, "python")}
            for row in rows
        ]
    return record


def json_lines(differences: Sequence[Difference], accept: str) -> Iterator[str]:
    ok = all(difference.matches(accept) for difference in differences)
    records = map(_record, differences)
    return record_lines("tables", records, format="serendip-diff", version=1, ok=ok)
