"""Arrays and tabulars in a LaTeX document, as papers print them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ....inputs.delimited import cut
from ....inputs.rows import Row, texts_in
from ....inputs.source import Cell, RefusalError, Source, blank, blanked
from ....writing.latex.widths import GOES_ON
from ..titles import Title, checked, parse_title
from .grid import Table, is_header, tables_of
from .headings import alternator_axes

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_ENVIRONMENT = re.compile(
    r"\\(begin|end)\s*\{(array|tabular[x*]?|longtable|[pbBvV]?matrix|align(?:ed|\*)?)\}"
)
_ARGUMENTS = {"array": 1, "tabular": 1, "longtable": 1, "tabularx": 2, "tabular*": 2}
_COMMENT = re.compile(r"(?<!\\)%.*|^[ \t]*#.*", re.MULTILINE)
_ROW_END = re.compile(r"\\\\\*?(?:\[[-\d. ]+[a-z]{2}\])?|\\tabularnewline|\\cr\b")
# The row of no height that fixes the widths of an array in a stack.
_SPACER = re.compile(r"\A(?:\s*\{?\\hspace\*?\{[^{}]*\}\}?\s*&?)+\s*\\\\(?:\[[^\]]*\])?")
_SEAM = re.compile(r"(?:[\s$]|\\\\|\\par\b)*")
_CAPTION = re.compile(rf"\\caption\*?(?:\[[^\]]*\])?({_GROUP})")
_REPEATED_HEAD = re.compile(r"\\endfirsthead.*?\\endhead", re.DOTALL)
_LAYOUT = re.compile(
    r"\\(?:hline|(?:top|mid|bottom)rule|end(?:first|last)?(?:head|foot)|bigstrut|nonumber|notag"
    rf"|addlinespace)(?![A-Za-z])|\\(?:cline|label|noalign){_GROUP}"
    rf"|\\multicolumn\{{\d+\}}{_GROUP}"
)
_TEXT = re.compile(r"(\$?\\text(?:bf|it|rm)?\{)([^{}]*)\}\$?")
# What may stand between a title and its table.
_STRUCTURE = re.compile(
    rf"\\begin\{{[a-z*]+\}}(?:\[[^\]]*\]|{_GROUP})*|\\label{_GROUP}|\\\[|\\\\(?:\[\d+pt\])?|[&$]"
    r"|\\(?:centering|small|footnotesize|scriptsize|tiny)\b|\\lineskip=0pt"
)
_FORMULA_EDGE = re.compile(
    r"\$|(?<!\\)\\[\[\]]|\n[ \t]*\n|\\(?:begin|end)\{(?:equation|table|center|document)\*?\}"
)
_DELIMITERS = re.compile(r"\\(?:left|right)\s*(?:\\[{}]|[()\[\].|])")
_PAGE = re.compile(r"\\end\{[a-z*]+\}|\\\]")
_WORDS_GO_ON = re.compile(r",\}\s*\n\s*\\text\{")


class _Array(NamedTuple):
    lead: int  # where the text that leads up to it starts
    begin: int
    body: int
    end: int
    stop: int  # after its \end
    kind: str


class _Part(NamedTuple):
    array: _Array
    rows: list[Row]
    title: Title | None


def is_latex(source: Source) -> bool:
    return "\\begin" in source.text and bool(_ENVIRONMENT.search(blanked(_COMMENT, source.text)))


def _innermost(text: str) -> Iterator[_Array]:
    opened: list[re.Match[str]] = []
    lead = 0
    has_child = False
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
        lead = mark.end()
        has_child = True
    if opened:
        raise RefusalError(opened[-1].start(), rf"\begin{{{opened[-1][2]}}} is never ended")


def _rows(text: str, array: _Array) -> list[Row]:
    body = text[array.body : array.end]
    for layout in (_SPACER, _REPEATED_HEAD, _CAPTION, _LAYOUT):
        body = blanked(layout, body)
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
    """Give the lines that say something. A title whose words go on in the next line is one."""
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
    caption = _CAPTION.search(text, array.body, array.end) or _CAPTION.search(own_float)
    nearest = caption[1] if caption else "".join(lines[-1:])
    return parse_title(nearest), mentioned


def _declares_itself(rows: list[Row]) -> bool:
    """Whether it has a title in a row of its own, or a header, with something below."""
    first = [cell.text for cell in rows[0] if cell.text] if len(rows) > 1 else []
    if len(first) == 1:
        return bool(parse_title(first[0]))
    return bool(first) and all(map(alternator_axes, first))


def _stands_alone(text: str, array: _Array) -> bool:
    """Whether nothing but a title stands beside it: no factor, and no name that it is given."""
    if array.kind.startswith(("tabular", "longtable")):
        return True
    before = _FORMULA_EDGE.split(text[max(array.lead, array.begin - 2000) : array.begin])[-1]
    after = _FORMULA_EDGE.split(text[array.stop : array.stop + 2000])[0]
    lines = _lines(before)
    last = _DELIMITERS.sub("", "".join(lines[-1:])).strip()
    titled = parse_title(last) and not re.search(r"=\s*[^\s\d]|frac|\)\s*\(", last)
    prose = re.search(r"[A-Za-z]{2} +[A-Za-z]{2,}[^=+*/^\\]*$", last)
    following = _DELIMITERS.sub("", blanked(_STRUCTURE, after)).strip(" \n.,;")
    return bool(not last or titled or prose) and not re.match(
        r"[-+*/(\d^]|\\(?:cdot|times|[dt]?frac)", following
    )


def _whole(pieces: list[Cell]) -> Cell:
    """Join pieces so that each keeps its place in the file; but a number goes straight on."""
    if len(pieces) == 1:
        return pieces[0]
    texts: list[str] = []
    at = pieces[0].offset
    for piece in pieces:
        digits = texts and texts[-1][-1:].isdigit() and piece.text[:1].isdigit()
        texts.append(
            piece.text if digits else piece.text.rjust(piece.offset + len(piece.text) - at)
        )
        at += len(texts[-1])
    return Cell("".join(texts), pieces[0].offset)


def _goes_on(row: Row) -> bool:
    return all(text.startswith(GOES_ON) for text in texts_in(row))


def _joined(rows: list[Row]) -> Iterator[Row]:
    """Join a long cell that goes on in the rows below it, where each piece starts with a mark."""
    joined: list[list[list[Cell]]] = []
    for row in rows:
        if joined and len(row) == len(joined[-1]) and _goes_on(row):
            for pieces, cell in zip(joined[-1], row):
                if cell.text:
                    pieces.append(cell.stripped(len(GOES_ON)))
        else:
            joined.append([[cell] for cell in row])
    for cells in joined:
        *others, last = map(_whole, cells)
        yield [*others, last._replace(text=last.text.rstrip(",.; "))]


def _is_stacked_on(above: _Array, array: _Array, text: str) -> bool:
    """Whether an array goes on from the one above it, with only a seam between them."""
    between = text[above.stop : array.begin].replace(r"\end{array}", "", 1)  # that of its title
    return bool(_SEAM.fullmatch(between) and _SPACER.match(text[array.body : array.end]))


def _continued(parts: list[_Part]) -> list[_Part]:
    """Join a table that goes on in the next array, with its header said once."""
    whole: list[_Part] = []
    for part in parts:
        if whole and part.title and part.title.continues(whole[-1].title):
            first, *rest = part.rows
            repeats = texts_in(first) == texts_in(whole[-1].rows[0]) and is_header(first)
            whole[-1].rows.extend(rest if repeats else part.rows)
        else:
            whole.append(part)
    return whole


def _classified(text: str, array: _Array) -> tuple[str, _Part]:
    """Say whether an array is "declared" a table, "headed", "plain", or "other" than a table."""
    rows = _rows(text, array)
    title, mentioned = _titles(text, array)
    part = _Part(array, rows, mentioned)
    if not rows or not _stands_alone(text, array):
        return "other", part
    vector = array.kind.endswith("matrix") and len(rows) < 4
    headed = is_header(rows[0])
    equations = "=" in text[array.body : array.end]
    if _declares_itself(rows) or (title and not vector and (headed or not equations)):
        return "declared", part._replace(title=title or mentioned)
    if headed:
        return "headed", part
    in_formula = equations or _is_wrapped(text, array)
    return "other" if in_formula else "plain", part


def _around(text: str, parts: list[_Part]) -> str:
    at = 0
    rest = []
    for array, _, _ in parts:
        rest += [text[at : array.begin], blank(text[array.begin : array.stop])]
        at = array.stop
    return "".join([*rest, text[at:]])


def _pass_over_text(source: Source, text: str) -> None:
    text = blanked(_PAGE, blanked(_STRUCTURE, text))
    for line in re.finditer(r"\S.*", _WORDS_GO_ON.sub(lambda match: " " * len(match[0]), text)):
        if not parse_title(line[0]):
            source.pass_over("text outside the tables", line.start())


def latex_tables(source: Source) -> list[Table]:
    """Find the tables. There are none if the formulas are in equations, or in lists within one.

    If any array has a title or a header, the others are taken to be a paper's other arrays.
    """
    text = blanked(_COMMENT, source.text)
    parts: dict[str, list[_Part]] = defaultdict(list)
    last: list[_Part] = []  # the list that the latest table is in
    for array in _innermost(text):
        if last and _is_stacked_on(last[-1].array, array, text):
            last[-1].rows.extend(_rows(text, array))
            last[-1] = last[-1]._replace(array=last[-1].array._replace(stop=array.stop))
        else:
            kind, part = _classified(text, array)
            last = parts[kind]
            last.append(part)
    chosen = parts["declared"] or parts["headed"]
    if not chosen and not parts["other"] and "=" not in _around(text, parts["plain"]):
        chosen = parts["plain"]
    if chosen:
        _pass_over_text(source, _around(text, chosen))
    tables = []
    for array, rows, title in _continued(chosen):
        tables += tables_of(source, _joined(rows), title and checked(title, array.begin))
    return tables


def _is_wrapped(text: str, array: _Array) -> bool:
    """Whether it stands in brackets, as a vector or a matrix does."""
    return array.kind.endswith("matrix") or bool(
        re.search(r"\\left\S+\s*$", text[max(array.begin - 20, 0) : array.begin])
    )
