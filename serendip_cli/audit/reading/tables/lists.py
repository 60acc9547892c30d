"""Plain text as a table, or as a list with one function a line under any labels and header."""

import re
from itertools import chain, islice
from typing import NamedTuple

from ....inputs.characters import plain_name
from ....inputs.delimited import Delimited
from ....inputs.rows import Row, texts_in
from ....inputs.source import Source
from ..formulas.lexer import texts_of, tokenize
from ..names import coordinate_factors, is_coordinate
from .grid import Table, is_header, tables_of

LARGE = 2_000_000  # characters, from which plain rows are cut into cells before they are tokens
_LINE = re.compile(r"(?m)^(?:\w+ *= *)?-?[\w(][\w()+*/^., -]*$")


class LineList(NamedTuple):
    tables: list[Table]
    labels: list[str]


def _names(cells: Row) -> set[str]:
    return {name for cell in cells for name in texts_of(tokenize(cell.text), "name")}


def _is_variable(name: str) -> bool:
    return is_coordinate(name) or bool(coordinate_factors(name))


def _is_heading(first: Row, rest: list[Row]) -> bool:
    """Whether a first row is only names, such as u, v, that no formula below it uses."""
    if not all(re.fullmatch(r"[^\W\d][\w ]*", text) for text in texts_in(first)):
        return False
    strange = {
        name
        for name in _names(first)
        if not re.fullmatch(r"(?i)(?:d?(?:[xyzw]|xi|z?eta)_?\d?)+", name)
    }
    return bool(rest and strange - _names(list(chain(*rest))))


def plain_lines(source: Source) -> int:
    """Count the lines that look like one formula each, without reading them."""
    return len(_LINE.findall(source.text))


def line_list(source: Source) -> LineList | None:
    """Read every line as a function, unless some line needs another or is no formula."""
    delimited = Delimited(source, loose=True)
    delimited.report_comments()
    tables = tables_of(source, delimited.rows())
    labels = list(delimited.labels.values())
    kept = {source.line(row[0].offset) for t in tables for row in [t.header, *t.rows] if row}
    if not kept >= set(map(source.line, delimited.labels)):  # a formula was taken for a heading
        return None
    for table in tables:
        if not table.header and _is_heading(table.rows[0], table.rows[1:]):
            source.pass_over("headings", table.rows.pop(0)[0].offset)
        cells = list(chain(*table.rows))
        names = _names(cells)
        if any("=" in cell.text for cell in cells) or not all(map(_is_variable, names)):
            return None
        if names & {plain_name(re.split(r"[(\[]", label)[0]) for label in labels}:
            return None
    return LineList(tables, labels) if tables else None


def is_table(delimited: Delimited) -> bool:
    """Tell a table from a listing of equations, or of formulas with commas in them."""
    lines = delimited.sample
    equations = any(re.match(r"[^,;\t|&]*[^,;\t|&n ] *=", line) for line in lines[:12])
    if not equations and any(map(is_header, islice(delimited.rows(), 12))):
        return True
    large = len(delimited.mask) > LARGE
    later_lines = re.sub(r"\bn ?= ?\d", "", "\n".join(lines[-150:]))
    if re.search(r"[=(\[{]", later_lines):
        return large and "=" not in delimited.mask
    marked_as_text = re.search(r"(?m)(?:^|,) *'", "\n".join(lines))
    return delimited.separator != "," or delimited.has_quotes or bool(marked_as_text) or large
