"""Text and tables that fit the terminal's width, encoding and taste for colour."""

import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, zip_longest
from typing import NamedTuple, TextIO

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..bases.blocks import MARKS
from .columns import panels

# Rich holds a whole table and is slow on a long one, which is streamed in the same layout.
RICH_ROWS = 500

_ASCII = str.maketrans(
    {"⁻": "-", "Λ": " L", "κ": "kappa ", "∪": "+", "⊕": "(+)", "→": "->", "─": "-", "·": "."}
    | {"∫": "integral", "×": "x"}
    | {digit: f"^{value}" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {mark: name for name, mark in MARKS.items()}
)
# Where a line may end, best first: between factors, before a sign, after a comma, at a space.
_BREAKS = [
    re.compile(p) for p in (r".*\)(?=[(a-z])|.*\w(?=\()", r".*(?= [-+] )", r".*,", r".*(?= )")
]


class Column(NamedTuple):
    header: str
    right: bool = False
    style: str = ""
    gap: int = 2


class Section(NamedTuple):
    heading: str
    rows: Sequence[Sequence[str]]


def width_of(text: str) -> int:
    return len(text) if text.isascii() else cell_len(text)


def wrap(text: str, width: int, formula: bool = True) -> list[str]:
    """Break a line, losing nothing but the spaces at the breaks. Later lines are indented."""
    lines: list[str] = []
    indent = " " * (len(text) - len(text.lstrip(" ")))
    start = 0
    room = width
    while len(text) - start > room:
        window = text[start : start + room + 1]
        ends = (p.match(window) for p in (_BREAKS if formula else _BREAKS[-1:]))
        end = next((m.end() for m in ends if m and room // 2 < m.end() <= room), room)
        lines.append(window[:end])
        start += end + window.count(" ", end, end + 1)
        room = max(1, width - len(indent) - 2)
    lines.append(text[start:])
    return [lines[0], *(f"{indent}  {line}" for line in lines[1:])]


class Terminal:
    def __init__(self, out: TextIO | None = None, width: int | None = None) -> None:
        self._out = out or sys.stdout
        coloured = self._out.isatty() and not os.environ.get("NO_COLOR")
        self._console = Console(
            file=self._out,
            width=width,
            color_system="auto" if coloured else None,
            highlight=False,
            force_jupyter=False,
        )
        self.width = max(self._console.width, 20)
        self._started = False
        self._unicode = self._console.encoding.startswith("utf")

    def encodable(self, text: str) -> str:
        if text.isascii():
            return text
        if self._unicode:
            return unicodedata.normalize("NFC", text)
        return text.translate(_ASCII).encode("ascii", "backslashreplace").decode()

    def line(self, text: str = "", style: str = "") -> None:
        self._started = True
        for part in self.encodable(text).split("\n"):
            for line in wrap(part, self.width, formula=False):
                self._console.print(Text(line, style), soft_wrap=True)

    def lines(self, texts: Iterable[str], style: str = "") -> None:
        for text in texts:
            self.line(text, style)

    def table(self, columns: Sequence[Column], sections: Sequence[Section]) -> None:
        """Print rows whose cells may hold several lines. The last column wraps if it must."""
        columns = [c._replace(header=self.encodable(c.header)) for c in columns]
        columns[-1] = columns[-1]._replace(gap=0)
        bodies = [[tuple(map(self.encodable, row)) for row in s.rows] for s in sections]
        widths = _widths(columns, list(chain(*bodies)), self.width)
        for section, rows in zip(sections, bodies):
            if self._started:
                self.line()
            if section.heading:
                self.line(section.heading, "bold")
            if rows:
                self._body(rows, columns, widths, coloured=sum(map(len, bodies)) <= RICH_ROWS)

    def _body(
        self,
        rows: Sequence[Sequence[str]],
        columns: Sequence[Column],
        widths: list[int],
        coloured: bool,
    ) -> None:
        for header in _padded([[column.header for column in columns]], columns, widths):
            self._console.print(Text("".join(header).rstrip(), "bold"), soft_wrap=True)
        rule = self.encodable("─" * (sum(widths) + sum(column.gap for column in columns)))
        self._console.print(Text(rule, "dim"), soft_wrap=True)
        lines = _padded(rows, columns, widths)
        if coloured:
            self._draw(lines, columns, len(rule))
        else:
            self._out.writelines("".join(line).rstrip() + "\n" for line in lines)

    def panels(
        self,
        columns: Sequence[Column],
        rows: Sequence[Sequence[str]],
        lead: int,
        heading: str = "",
        together: int = 1,
    ) -> None:
        """A table that is too wide is cut into several, each with the leading columns."""
        widths = [
            max(map(len, [*self.encodable(column.header).split("\n"), *cells])) + column.gap
            for column, cells in zip(columns, zip(*rows))
        ]
        for group in panels(widths, lead, self.width + columns[-1].gap, together):
            section = Section(heading, [[row[j] for j in group] for row in rows])
            self.table([columns[j] for j in group], [section])

    def _draw(self, lines: Iterator[list[str]], columns: Sequence[Column], width: int) -> None:
        table = Table.grid()
        for column in columns:
            table.add_column(style=column.style, no_wrap=True)
        # One tall row, since Rich's time goes by the cell and the lines are aligned already.
        table.add_row(*(Text("\n".join(cells)) for cells in zip(*lines)))
        self._console.width = max(width, self.width)
        with self._console.capture() as captured:
            self._console.print(table)
        self._out.writelines(line.rstrip() + "\n" for line in captured.get().splitlines())


def _widths(columns: Sequence[Column], rows: list[tuple[str, ...]], room: int) -> list[int]:
    cells = zip([column.header for column in columns], *rows)
    *widths, last = (max(map(width_of, "\n".join(set(column)).split("\n"))) for column in cells)
    return [*widths, min(last, max(room - sum(widths) - sum(c.gap for c in columns), 16))]


def _padded(
    rows: Sequence[Sequence[str]], columns: Sequence[Column], widths: Sequence[int]
) -> Iterator[list[str]]:
    """The cells of each printed line."""
    for row in rows:
        cells = [cell.split("\n") for cell in row]
        cells[-1] = [part for line in cells[-1] for part in wrap(line, widths[-1])]
        for line in zip_longest(*cells, fillvalue=""):
            padded = []
            for text, column, width in zip(line, columns, widths):
                fill = " " * (width - width_of(text))
                padded.append((fill + text if column.right else text + fill) + " " * column.gap)
            yield padded
