"""Pipe tables in a Markdown document. The last line before a table to name a space titles it."""

import re

from ....inputs.delimited import cut, unquoted
from ....inputs.rows import Row
from ....inputs.source import Cell, Source, blanked
from ..titles import Title, checked, parse_title
from .grid import Table, tables_of

_RULE = re.compile(r"^(?=[^\n]*\|)(?=[^\n]*-)[ \t|:-]+$", re.MULTILINE)
_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)


def is_markdown(source: Source) -> bool:
    return "|" in source.text and bool(_RULE.search(source.text))


def _cells(line: Cell) -> Row:
    mask = re.sub(r'\\\||`[^`]*`|"[^"]*"', lambda found: "_" * len(found[0]), line.text)
    return [unquoted(cell) for cell in cut(line, mask, "|")]


def _sections(text: str, prose: list[int]) -> list[tuple[Title | None, list[Row]]]:
    """Gather the rows under each title or heading, and the places of all other lines."""
    sections: list[tuple[Title | None, list[Row]]] = [(None, [])]
    for match in re.finditer(r"\S.*", text):
        line = Cell(match[0].rstrip(), match.start())
        if "|" in line.text and not line.text.startswith(("# ", "##", "%", "//")):
            if not _RULE.match(line.text):
                sections[-1][1].append(_cells(line))
        elif title := parse_title(line.text):
            sections.append((checked(title, line.offset), []))
        else:
            prose.append(line.offset)
            if sections[-1][1] and re.match("##+ ", line.text):
                sections.append((None, []))
    return sections


def markdown_tables(source: Source) -> list[Table]:
    """Find the tables. If they list no formulas, blank them, so that the rest can be read."""
    for comment in _COMMENT.finditer(source.text):
        source.pass_over("comments", *comment.span())
    prose: list[int] = []
    sections = _sections(blanked(_COMMENT, source.text), prose)
    if tables := [table for title, rows in sections for table in tables_of(source, rows, title)]:
        for offset in prose:
            source.pass_over_prose(offset)
        return tables
    for row in re.finditer(r"\|.*", source.text):
        source.pass_over("tables without formulas", row.start())
    source.text = blanked(re.compile(r"^[ \t]*\|.*", re.MULTILINE), source.text)
    return []
