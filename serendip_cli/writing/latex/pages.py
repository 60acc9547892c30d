"""Set a table as arrays, which can break neither across lines nor across pages.

A table that fits on a page is one array. A longer one is a stack of short arrays with no space
between them and the same column widths, so that it looks like one and LaTeX can break the page at
any seam.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ..columns import panels
from .widths import width_of

Row = Sequence[str]

PACKAGES = r"% Needs \usepackage{amsmath,amssymb}."
# Widths are in points at 10 pt. An article has less room for its type at 11 and 12 pt.
WIDTH = 326
_NUMBERS_WIDTH = 330  # more of it is the padding of columns, which does not grow with the type
PADDING = 10  # of a column
# Heights are in points at 12 pt, where the fewest rows fit.
_PAGE_HEIGHT = 520
_ROW_HEIGHT = 14.5
_FRACTION_SPACE = 3
_LEAST_PIECE = 5  # rows, before the end of a block is a reason to cut
_LONGEST_PIECE = 12
_LONGEST_SPACED_PIECE = 8
_NO_HEIGHT = r"\\[-\arraystretch\normalbaselineskip]"
_ADJACENT_TEXT = re.compile(r"(?<=[\w)])\}\\text\{,")


class Item(NamedTuple):
    """The rows that belong together, such as the lines of one long formula."""

    rows: Sequence[Row]
    block: str = ""


class Table(NamedTuple):
    title: Sequence[str]  # its lines
    alignment: Sequence[str]  # of each column, with any rule before it
    widths: Sequence[float]
    header: Sequence[Row]
    items: Iterable[Item]
    spaced: bool  # to keep fractions from touching those of the next row


def column_widths(rows: Iterable[Row]) -> list[float]:
    return [PADDING + max(map(width_of, set(column))) for column in zip(*rows)]


def in_ems(width: float) -> str:
    """The room for a column's text at any size of type. Signs grow a little more than ems."""
    return f"{(width - PADDING) * 0.1005 + 0.005:.2f}em"


def row_line(cells: Row, spaced: bool = False) -> str:
    ending = rf" \\[{_FRACTION_SPACE}pt]" if spaced else r" \\"
    return " & ".join(cells) + ending


def has_fractions(rows: Iterable[Row]) -> bool:
    return any(r"\frac" in cell for row in rows for cell in row)


def title_lines(name: str, notes: Sequence[str]) -> list[str]:
    """A formula and some words after it, in lines that fit the page."""
    lines = [name]
    for note in notes:
        longer = rf"{lines[-1]}\text{{, {note}}}"
        if width_of(longer) < WIDTH - 5:
            lines[-1] = longer
        else:
            lines[-1] += r"\text{,}"
            lines.append(rf"\text{{{note}}}")
    return [_ADJACENT_TEXT.sub(",", line) for line in lines]


def _pieces(items: Iterable[Item], longest: int) -> Iterator[list[Row]]:
    """Cut at the end of a block if possible, else after an item, and else within one."""
    piece: list[Row] = []
    block = ""
    for item in items:
        block_ends = item.block != block and len(piece) >= _LEAST_PIECE
        if piece and (block_ends or len(piece) + len(item.rows) > longest):
            yield piece
            piece = []
        block = item.block
        for row in item.rows:
            if len(piece) == longest:
                yield piece
                piece = []
            piece.append(row)
    yield piece


def _array(table: Table, top: Iterable[str], rows: Iterable[Row]) -> Iterator[str]:
    yield rf"\begin{{array}}{{{''.join(table.alignment)}}}"
    yield from top
    for row in rows:
        yield row_line(row, table.spaced)
    yield r"\end{array}"


def header_lines(table: Table) -> list[str]:
    rule = r"\hline\noalign{\vskip2pt}" if table.spaced else r"\hline"
    return [*map(row_line, table.header), rule]


def _under_title(table: Table, array: Iterable[str]) -> Iterator[str]:
    yield r"\begin{array}{@{}l@{}}"
    for line in table.title[:-1]:
        yield rf"{line} \\"
    yield table.title[-1]
    yield r"\\[2pt]"
    yield from array
    yield r"\end{array}"


def _stack(table: Table) -> Iterator[str]:
    # Each piece is centred by itself, so all must be as wide as the first is with its title.
    widths = list(table.widths)
    title_width = max(map(width_of, table.title))
    widths[-1] += max(title_width - sum(widths), 0)
    # The braces keep the array package from dropping a space at the end of a cell.
    spaces = [rf"{{\hspace{{{in_ems(width)}}}}}" for width in widths]
    spacer = f"{' & '.join(spaces)} {_NO_HEIGHT}"

    pieces = _pieces(table.items, _LONGEST_SPACED_PIECE if table.spaced else _LONGEST_PIECE)
    yield r"\begin{center}\lineskip=0pt"
    yield "$"
    yield from _under_title(table, _array(table, [spacer, *header_lines(table)], next(pieces)))
    for piece in pieces:
        yield r"$\\$"
        yield from _array(table, [spacer], piece)
    yield "$"
    yield r"\end{center}"


def table_lines(table: Table) -> Iterator[str]:
    """Write a table. No more than a page of its items is held at once."""
    row_height = _ROW_HEIGHT + (_FRACTION_SPACE if table.spaced else 0)
    height = _ROW_HEIGHT * (len(table.title) + len(table.header))
    items = iter(table.items)
    first_page: list[Item] = []
    for item in items:
        first_page.append(item)
        height += row_height * len(item.rows)
        if height > _PAGE_HEIGHT:
            yield from _stack(table._replace(items=chain(first_page, items)))
            return
    rows = [row for item in first_page for row in item.rows]
    yield r"\["
    yield from _under_title(table, _array(table, header_lines(table), rows))
    yield r"\]"


def number_table_lines(
    title: Sequence[str], header: Sequence[Row], rows: Sequence[Row], lead: int, together: int = 1
) -> Iterator[str]:
    """Write a table of numbers. If it is too wide, it is cut into several.

    Each has the `lead` first columns, and is cut after a multiple of `together` others.
    """
    widths = column_widths([*header, *rows])
    continued = [*title[:-1], *title_lines(title[-1], ["continued"])]
    for place, columns in enumerate(panels(widths, lead, _NUMBERS_WIDTH, together)):
        alignment = ["r"] * len(columns)
        for start in range(lead, len(columns), together if together > 1 else len(columns)):
            alignment[start] = "|r"
        table = Table(
            title=continued if place else title,
            alignment=alignment,
            widths=[widths[j] for j in columns],
            header=[[row[j] for j in columns] for row in header],
            items=[Item([[row[j] for j in columns]]) for row in rows],
            spaced=has_fractions(rows),
        )
        yield from table_lines(table)
