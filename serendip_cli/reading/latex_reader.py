"""Arrays and tabulars in a LaTeX document, as papers print them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .delimited import blanked, cut
from .source import Cell, Source
from .tables import Table, alternator_degree, assemble, checked_title
from .titles import Title, parse_title

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_ENVIRONMENT = re.compile(
    r"\\(begin|end)\s*\{(array|tabular[x*]?|longtable|[pbBvV]?matrix|align(?:ed|\*)?)\}"
)
_ARGUMENTS = {"array": 1, "tabular": 1, "longtable": 1, "tabularx": 2, "tabular*": 2}
_COMMENT = re.compile(r"(?<!\\)%.*|^[ \t]*#.*", re.MULTILINE)
_ROW_END = re.compile(r"\\\\\*?(?:\[[-\d. ]+[a-z]{2}\])?|\\tabularnewline|\\cr\b")
_LAYOUT = re.compile(
    r"\\(?:hline|(?:top|mid|bottom)rule|end(?:first|last)?(?:head|foot)|bigstrut|nonumber|notag"
    rf"|addlinespace)(?![A-Za-z])|\\(?:cline|label|noalign){_GROUP}"
    rf"|\\multicolumn\{{\d+\}}{_GROUP}"
)
_TEXT = re.compile(r"(\$?\\text(?:bf|it|rm)?\{)([^{}]*)\}\$?")
# What may stand between a title and its table.
_STRUCTURE = re.compile(
    rf"\\begin\{{[a-z*]+\}}(?:\[[^\]]*\]|{_GROUP})*|\\label{_GROUP}|\\\[|\\\\|[&$]"
    r"|\\(?:centering|small|footnotesize|scriptsize|tiny)\b"
)


class _Array(NamedTuple):
    lead: int  # where the text that leads up to it starts
    begin: int
    body: int
    end: int


def is_latex(source: Source) -> bool:
    return "\\begin" in source.text and bool(_ENVIRONMENT.search(blanked(_COMMENT, source.text)))


def _innermost(source: Source, text: str) -> Iterator[_Array]:
    opened: list[re.Match[str]] = []
    lead, has_child = 0, False
    for mark in _ENVIRONMENT.finditer(text):
        if mark[1] == "begin":
            opened.append(mark)
            has_child = False
            continue
        if not opened or opened[-1][2] != mark[2]:
            raise source.error(mark.start(), rf"\end{{{mark[2]}}} has no \begin")
        begin = opened.pop()
        if not has_child:
            count = _ARGUMENTS.get(mark[2], 0)
            pattern = re.compile(rf"(?:\s*\[[tbclr]\])?(?:\s*{_GROUP}){{{count}}}")
            arguments = pattern.match(text, begin.end(), mark.start())
            yield _Array(lead, begin.start(), (arguments or begin).end(), mark.start())
        lead, has_child = mark.end(), True
    if opened:
        raise source.error(opened[-1].start(), rf"\begin{{{opened[-1][2]}}} is never ended")


def _rows(text: str, array: _Array) -> list[list[Cell]]:
    body = blanked(_LAYOUT, text[array.body : array.end])
    body = _TEXT.sub(lambda m: (" " * len(m[1]) + m[2]).ljust(len(m[0])), body)
    mask = _ROW_END.sub(lambda match: "\0".ljust(len(match[0])), body)
    rows = []
    for row in cut(Cell(blanked(_ROW_END, body), array.body), mask, "\0"):
        row = row._replace(text=row.text.rstrip(",.; "))
        if re.search(r"&\s*[-+]\s*&", row.text):  # one sum, aligned at its signs
            row = row._replace(text=row.text.replace("&", " "))
        if row.text:
            rows.append(cut(row, row.text, "&"))
    return rows


def _titles(text: str, array: _Array) -> tuple[Title | None, Title | None]:
    """The space that its caption or the line just before it names, and the last one mentioned."""
    before = text[max(array.lead, array.begin - 2000) : array.begin]
    after = text[array.end : array.end + 2000]
    lines = [line for line in blanked(_STRUCTURE, before).split("\n") if line.strip()]
    mentioned = next(filter(None, map(parse_title, reversed(lines))), None)
    own_float = (
        re.split(r"\\end\{table\*?\}", before)[-1] + re.split(r"\\(?:begin\{|end\{table)", after)[0]
    )
    caption = re.search(rf"\\caption\*?(?:\[[^\]]*\])?({_GROUP})", own_float)
    nearest = caption[1] if caption else lines[-1] if lines else ""
    return parse_title(nearest), mentioned


def _declares_itself(rows: list[list[Cell]]) -> bool:
    """By a title in a row of its own, or by a header of alternators, with something below."""
    first = [cell.text for cell in rows[0] if cell.text] if len(rows) > 1 else []
    if len(first) == 1:
        return bool(parse_title(first[0]))
    return bool(first) and all(map(alternator_degree, first))


def latex_tables(source: Source) -> list[Table]:
    """If any array has a title or a header, the others are taken to be a paper's other arrays."""
    text = blanked(_COMMENT, source.text)
    declared, others = [], []
    for array in _innermost(source, text):
        rows, (title, mentioned) = _rows(text, array), _titles(text, array)
        if title or _declares_itself(rows):
            declared.append((array, rows, title or mentioned))
        else:
            others.append((array, rows, mentioned))
    if declared and others:
        lines = [str(source.line(array.begin)) for array, _, _ in others]
        shown = ", ".join(lines[:4] + ["..."] * (len(lines) > 4))
        source.notes.append(
            f"arrays with no title or header were not read: {len(lines)}, at line {shown}"
        )
    return [
        table
        for array, rows, title in declared or others
        for table in assemble(source, rows, title and checked_title(source, array.begin, title))
    ]
