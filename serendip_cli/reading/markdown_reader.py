"""Pipe tables in a Markdown document. The last line before a table to name a space titles it."""

import re

from .delimited import blanked, split_line
from .source import Cell, Source
from .tables import Table, assemble, checked_title
from .titles import Title, parse_title

_RULE = re.compile(r"^(?=[^\n]*\|)(?=[^\n]*-)[ \t|:-]+$", re.MULTILINE)
_COMMENT = re.compile(r"<!--(?:(?!<!--).)*?-->", re.DOTALL)


def is_markdown(source: Source) -> bool:
    return "|" in source.text and bool(_RULE.search(source.text))


def markdown_tables(source: Source) -> list[Table]:
    tables: list[Table] = []
    title: Title | None = None
    rows: list[list[Cell]] = []
    for match in re.finditer(r"[^\n]+|\Z", blanked(_COMMENT, source.text)):
        line = Cell(match[0], match.start()).stripped()
        if "|" in line.text and not line.text.startswith(("#", "%", "//")):
            if not _RULE.match(line.text):
                # "#" heads a column of numbers here, and starts no comment.
                rows.append(split_line(line._replace(text=line.text.replace("#", " "))))
            continue
        found = parse_title(line.text)
        if rows and (found or not match[0] or re.match("##+ ", line.text)):
            tables += assemble(source, rows, title)
            rows, title = [], None
        if found:
            title = checked_title(source, line.offset, found)
    return tables
