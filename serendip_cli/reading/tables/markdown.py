"""Pipe tables in a Markdown document. The last line before a table to name a space titles it."""

import re

from ..source import Cell, Source, blanked
from ..titles import Title, checked, parse_title
from .delimited import cut, unquoted
from .grid import Row, Table, tables_of

_RULE = re.compile(r"^(?=[^\n]*\|)(?=[^\n]*-)[ \t|:-]+$", re.MULTILINE)
_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)


def is_markdown(source: Source) -> bool:
    return "|" in source.text and bool(_RULE.search(source.text))


def markdown_tables(source: Source) -> list[Table]:
    tables: list[Table] = []
    title: Title | None = None
    rows: list[Row] = []
    text: list[int] = []
    for comment in _COMMENT.finditer(source.text):
        source.pass_over("comments", *comment.span())
    for match in re.finditer(r"[^\n]+|\Z", blanked(_COMMENT, source.text)):
        line = Cell(match[0], match.start()).stripped()
        if "|" in line.text and not line.text.startswith(("# ", "##", "%", "//")):
            if not _RULE.match(line.text):
                mask = re.sub(r'\\\||`[^`]*`|"[^"]*"', lambda found: "_" * len(found[0]), line.text)
                rows.append([unquoted(cell) for cell in cut(line, mask, "|")])
            continue
        found = parse_title(line.text)
        if rows and (found or not match[0] or re.match("##+ ", line.text)):
            tables += tables_of(source, rows, title)
            rows, title = [], None
        if found:
            title = checked(found, line.offset)
        elif line.text:
            text.append(line.offset)
    for offset in text if tables else (row.start() for row in re.finditer(r"\|.*", source.text)):
        source.pass_over("text" if tables else "tables without formulas", offset)
    return tables
