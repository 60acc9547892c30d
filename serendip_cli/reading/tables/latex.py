"""Arrays and tabulars in a LaTeX document, as papers print them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..source import Cell, RefusalError, Source, blank, blanked
from ..titles import Title, checked, parse_title
from .delimited import cut
from .grid import Row, Table, is_header, tables_of
from .headings import alternator_axes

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
    rf"\\begin\{{[a-z*]+\}}(?:\[[^\]]*\]|{_GROUP})*|\\label{_GROUP}|\\\[|\\\\(?:\[\d+pt\])?|[&$]"
    r"|\\(?:centering|small|footnotesize|scriptsize|tiny)\b"
)
_FORMULA_EDGE = re.compile(
    r"\$|(?<!\\)\\[\[\]]|\n[ \t]*\n|\\(?:begin|end)\{(?:equation|table|center|document)\*?\}"
)
_DELIMITERS = re.compile(r"\\(?:left|right)\s*(?:\\[{}]|[()\[\].|])")
_PAGE = re.compile(r"\\end\{[a-z*]+\}|\\\]")
_WORDS_GO_ON = re.compile(r",\}\s*\n\s*\\text\{")
GOES_ON = r"\qquad{}"


class _Array(NamedTuple):
    lead: int  # where the text that leads up to it starts
    begin: int
    body: int
    end: int
    stop: int  # after its \end
    kind: str


_Part = tuple[_Array, list[Row], Title | None]


def is_latex(source: Source) -> bool:
    return "\\begin" in source.text and bool(_ENVIRONMENT.search(blanked(_COMMENT, source.text)))


def _innermost(text: str) -> Iterator[_Array]:
    opened: list[re.Match[str]] = []
    lead, has_child = 0, False
    for mark in _ENVIRONMENT.finditer(text):
        if mark[1] == "begin":
            opened.append(mark)
            has_child = False
            continue
        if not opened or opened[-1][2] != mark[2]:
            raise RefusalError(mark.start(), rf"\end{{{mark[2]}}} has no \begin")
        begin = opened.pop()
        if not has_child:
            count = _ARGUMENTS.get(mark[2], 0)
            pattern = re.compile(rf"(?:\s*\[[tbclr]\])?(?:\s*{_GROUP}){{{count}}}")
            arguments = pattern.match(text, begin.end(), mark.start())
            yield _Array(lead, begin.start(), (arguments or begin).end(), *mark.span(), mark[2])
        lead, has_child = mark.end(), True
    if opened:
        raise RefusalError(opened[-1].start(), rf"\begin{{{opened[-1][2]}}} is never ended")


def _rows(text: str, array: _Array) -> list[Row]:
    body = blanked(_LAYOUT, text[array.body : array.end])
    body = _TEXT.sub(lambda m: (" " * len(m[1]) + m[2]).ljust(len(m[0])), body)
    mask = _ROW_END.sub(lambda match: "\0".ljust(len(match[0])), body)
    rows = []
    for row in cut(Cell(blanked(_ROW_END, body), array.body), mask, "\0"):
        row = row._replace(text=row.text.rstrip())
        if re.search(r"&\s*[-+]\s*&", row.text):  # one sum, aligned at its signs
            row = row._replace(text=row.text.replace("&", " "))
        if row.text.strip(",.; "):
            rows.append(cut(row, row.text, "&"))
    return rows


def _lines(text: str) -> list[str]:
    """Those that say something. A title whose words go on in the next line is one."""
    text = _WORDS_GO_ON.sub(", ", blanked(_STRUCTURE, text))
    return [line for line in text.split("\n") if line.strip()]


def _titles(text: str, array: _Array) -> tuple[Title | None, Title | None]:
    """The space that its caption or the line just before it names, and the last one mentioned."""
    before = text[max(array.lead, array.begin - 2000) : array.begin]
    after = text[array.end : array.end + 2000]
    lines = _lines(before)
    mentioned = next(filter(None, map(parse_title, reversed(lines))), None)
    own_float = (
        re.split(r"\\end\{table\*?\}", before)[-1] + re.split(r"\\(?:begin\{|end\{table)", after)[0]
    )
    caption = re.search(rf"\\caption\*?(?:\[[^\]]*\])?({_GROUP})", own_float)
    nearest = caption[1] if caption else lines[-1] if lines else ""
    return parse_title(nearest), mentioned


def _declares_itself(rows: list[Row]) -> bool:
    """By a title in a row of its own, or by a header, with something below."""
    first = [cell.text for cell in rows[0] if cell.text] if len(rows) > 1 else []
    if len(first) == 1:
        return bool(parse_title(first[0]))
    return bool(first) and all(map(alternator_axes, first))


def _stands_alone(text: str, array: _Array) -> bool:
    """With nothing beside it in its formula but a title: no factor, and no name that it is
    given."""
    if array.kind.startswith(("tabular", "longtable")):
        return True
    before = _FORMULA_EDGE.split(text[max(array.lead, array.begin - 2000) : array.begin])[-1]
    after = _FORMULA_EDGE.split(text[array.stop : array.stop + 2000])[0]
    lines = _lines(before)
    last = _DELIMITERS.sub("", lines[-1] if lines else "").strip()
    titled = parse_title(last) and not re.search(r"=\s*[^\s\d]|frac|\)\s*\(", last)
    prose = re.search(r"[A-Za-z]{2} +[A-Za-z]{2,}[^=+*/^\\]*$", last)
    following = _DELIMITERS.sub("", blanked(_STRUCTURE, after)).strip(" \n.,;")
    return bool(not last or titled or prose) and not re.match(
        r"[-+*/(\d^]|\\(?:cdot|times|[dt]?frac)", following
    )


def _whole(pieces: list[Cell]) -> Cell:
    """Padded, so that each piece keeps its place in the file; but a number goes straight on."""
    texts: list[str] = []
    at = pieces[0].offset
    for piece in pieces:
        digits = texts and texts[-1][-1:].isdigit() and piece.text[:1].isdigit()
        texts.append(
            piece.text if digits else piece.text.rjust(piece.offset + len(piece.text) - at)
        )
        at += len(texts[-1])
    return Cell("".join(texts), pieces[0].offset)


def _joined(rows: list[Row]) -> list[Row]:
    """A long cell goes on in the rows below it, where each piece starts with a mark."""
    joined: list[list[list[Cell]]] = []
    for row in rows:
        marked = all(cell.text.startswith(GOES_ON) for cell in row if cell.text)
        if joined and marked and len(row) == len(joined[-1]):
            for pieces, cell in zip(joined[-1], row):
                pieces += [cell.stripped(len(GOES_ON))] if cell.text else []
        else:
            joined.append([[cell] for cell in row])
    rows = [[own[0] if len(own) == 1 else _whole(own) for own in row] for row in joined]
    return [[*row[:-1], row[-1]._replace(text=row[-1].text.rstrip(",.; "))] for row in rows]


def _continued(parts: list[_Part]) -> list[_Part]:
    """With a table that goes on in the next array made whole, and its header said once."""
    whole: list[_Part] = []
    for array, rows, title in parts:
        if whole and title and title.continued and replace(title, continued=False) == whole[-1][2]:
            before = whole[-1][1]
            repeats = [c.text for c in rows[0]] == [c.text for c in before[0]] and is_header(
                rows[0]
            )
            before += rows[repeats:]
        else:
            whole.append((array, rows, title))
    return whole


def latex_tables(source: Source) -> list[Table]:
    """There are none if the formulas are in equations, or in lists that are part of one.

    If any array has a title or a header, the others are taken to be a paper's other arrays.
    """
    text = blanked(_COMMENT, source.text)
    declared, plain, others = [], [], []
    for array in _innermost(text):
        rows, (title, mentioned) = _rows(text, array), _titles(text, array)
        vector = array.kind.endswith("matrix") and len(rows) < 4
        equations = "=" in text[array.body : array.end]
        if not rows or not _stands_alone(text, array):
            others.append(array)
        elif _declares_itself(rows) or (
            title and not vector and (not equations or is_header(rows[0]))
        ):
            declared.append((array, rows, title or mentioned))
        elif is_header(rows[0]) or not (equations or _is_wrapped(text, array)):
            plain.append((array, rows, mentioned))
        else:
            others.append(array)
    headed = [part for part in plain if is_header(part[1][0])]
    if not declared and not headed and (others or not plain):
        return []
    chosen = declared or headed or plain
    at, rest = 0, []
    for array, _, _ in chosen:
        rest += [text[at : array.begin], blank(text[array.begin : array.stop])]
        at = array.stop
    outside = "".join([*rest, text[at:]])
    if not declared and not headed and "=" in outside:
        return []
    outside = blanked(_PAGE, blanked(_STRUCTURE, outside))
    outside = _WORDS_GO_ON.sub(lambda match: " " * len(match[0]), outside)
    for line in re.finditer(r"\S.*", outside):
        if not parse_title(line[0]):
            source.pass_over("text outside the tables", line.start())
    return [
        table
        for array, rows, title in _continued(chosen)
        for table in tables_of(source, _joined(rows), title and checked(title, array.begin))
    ]


def _is_wrapped(text: str, array: _Array) -> bool:
    """In brackets, as a vector or a matrix is."""
    return array.kind.endswith("matrix") or bool(
        re.search(r"\\left\S+\s*$", text[max(array.begin - 20, 0) : array.begin])
    )
