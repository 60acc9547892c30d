"""Lines of text as rows of cells: CSV and its relatives, and vectors in brackets.

The csv module cannot serve here: an error needs the column at which its cell starts, and
files that people type mix separators, brackets and comments.
"""

import re
from collections.abc import Iterator

from .source import Cell, Source
from .tokens import could_be_formula

_QUOTED = re.compile(r'"[^"]*"|“[^”]*”|\\[,;]')
_COMMENT = re.compile(r"^\s*(?:#(?![,;\t])|%|//|!|sep=.$)|(?<=\s)(?:#|%|//\s+[A-Za-z]{2})|(?<=\S)#")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]{3,}[!?]|#{3,}(?=[,;\t]))")  # data, and no comment
_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule)|\\\\(?:\[[^\]]*\])?\s*$")
_NAMED = re.compile(r"\s*(\\?[^\W\d][\w{}\[\]]{0,30}(?:\([\w, ]{0,20}\))?) ?:?=")
_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)")
_PAIRS = {"(": ")", "[": "]", "{": "}"}


def blanked(pattern: re.Pattern[str], text: str, fill: str = " ") -> str:
    """Matches are overwritten and not removed, so that offsets stay right."""
    return pattern.sub(lambda match: fill * len(match[0]), text)


def cut(line: Cell, mask: str, separator: str) -> list[Cell]:
    """Split the line where its mask, a text of the same length, has the separator."""
    cells, start = [], 0
    for piece in mask.split(separator):
        cells.append(line.stripped(start, start + len(piece)))
        start += len(piece) + len(separator)
    return cells


def _unquoted(cell: Cell) -> Cell:
    wrapped = len(cell.text) > 1 and cell.text[0] + cell.text[-1] in ('""', "''", "``", "“”", "‘’")
    if wrapped:
        return cell.stripped(1, -1)
    return cell.stripped(1) if cell.text.startswith("'") else cell  # a spreadsheet's mark for text


def _vector_inside(mask: str) -> tuple[int, int] | None:
    """Where the inside is, if one pair of brackets holds the whole line, as in `[a, b, c],`."""
    start, stop = len(mask) - len(mask.lstrip()), len(mask.rstrip(" \t,;"))
    if stop <= start or _PAIRS.get(mask[start]) != mask[stop - 1]:
        return None
    depth = 0
    for bracket in re.finditer(r"[(\[{]|([)\]}])", mask[start : stop - 1]):
        depth += -1 if bracket[1] else 1
        if depth == 0:
            return None
    return start + 1, stop - 1


def _separator(mask: str, spaces: bool) -> str:
    inner = mask.strip(" \t;")
    for separator in "|&;":
        if separator in inner:
            return separator
    if "\t" in inner and not re.search(r",\s*\t|\t\s*,", inner):
        return "\t"
    if spaces and re.search(r"[^\s,]\s+[^\s,]", inner) and not re.search(r",\s|\s,|,\S*,", inner):
        return " "
    return ";" if mask.rstrip().endswith(";") and "," not in inner else ","


def split_line(line: Cell, spaces: bool = False) -> list[Cell]:
    """With `spaces`, white space separates cells too, as in a file of numbers."""
    if "\\" in line.text:
        line = line._replace(text=blanked(_RULE, line.text))
    mask = blanked(_QUOTED, line.text, "_")
    if "#" in mask:
        mask = blanked(_SPREADSHEET_ERROR, mask, "_")
    if comment := _COMMENT.search(mask):
        mask = mask[: comment.start()]
    if (name := _NAMED.match(mask)) and not could_be_formula(name[1]):  # as in `phi_1 = …`
        line, mask = Cell(line.text[name.end() :], line.offset + name.end()), mask[name.end() :]
    inside = _vector_inside(mask)
    if inside and re.search(r"[,;&\s]" if spaces else "[,;&]", mask):
        start, stop = inside
        line, mask = Cell(line.text[start:stop], line.offset + start), mask[start:stop]

    separator = _separator(mask, spaces)
    if separator == " ":
        cells = [line.stripped(*word.span()) for word in re.finditer(r"\S+", mask)]
    else:
        cells = cut(line, mask if separator in ";\t" else mask.rstrip(" \t;"), separator)
    return [_with_decimal_point(_unquoted(cell), separator) for cell in cells]


def _with_decimal_point(cell: Cell, separator: str) -> Cell:
    """A comma between digits is a decimal mark, but 1,250 is left to be refused as unclear."""
    if "," not in cell.text or (separator != ";" and _THOUSANDS.search(cell.text)):
        return cell
    return cell._replace(text=re.sub(r"(?<=\d),(?=\d)", ".", cell.text))


def delimited_rows(source: Source, spaces: bool = False) -> Iterator[list[Cell]]:
    for line in source.lines():
        cells = split_line(line, spaces)
        if any(cell.text.strip("-=_ ") for cell in cells):
            yield cells


def trimmed(cells: list[Cell], count: int) -> list[Cell]:
    """Without the empty cells that spreadsheets and indentation leave around a row."""
    start, stop = 0, len(cells)
    while stop - start > count and not cells[stop - 1].text:
        stop -= 1
    while stop - start > count and not cells[start].text:
        start += 1
    return cells[start:stop]


def is_prose(cells: list[Cell]) -> bool:
    """A title or a heading, as against a row of data with a mistake in it."""
    filled = [cell.text for cell in cells if cell.text]
    if len(filled) > 1 and any(could_be_formula(text) for text in filled[:2]):
        # Still prose if it starts with a phrase, as in "Basis functions, 2024".
        return bool(re.match(r"[^\W\d]{3,} \w", filled[0])) and not _has_operator(filled[0])
    text = " ".join(filled)
    if could_be_formula(filled[0]) or not re.search(r"[^\W\d]", text):
        return False
    return len(re.findall(r"[^\W\d]{3,}[ :,]", text)) >= 2 or not _has_operator(text)


def _has_operator(text: str) -> bool:
    return bool(re.search(r"\w[(\[]|[*^+/\\²³]| [-−] |^[-−(]|^\d+[^\W\d]|^\w$", text))
