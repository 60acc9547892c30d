"""Samples from a table that was printed elsewhere. Nothing is run."""

import re
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...errors import InputError, quoted
from ...inputs.characters import AXES
from ...inputs.delimited import Delimited
from ...inputs.points import axis_name
from ...inputs.rows import Row, row_start, texts_in, trimmed
from ...inputs.source import RefusalError, Source
from ...writing.words import counted
from .errors import ShapeError
from .lines import Contents, from_lines
from .samplers import as_number, refuse_dimension
from .samples import Samples
from .series import Floats

_FAR = 10  # a coordinate beyond this is something else, such as the number of a row
_REMARK = re.compile(r"\W{0,2}(?<!#)[^\W\d]")
_WEIGHT = re.compile(r"w|wt|wgt|w_?q|weights?")


def _is_heading(cells: Row, numbers: list[float | None]) -> bool:
    """Tell a title or a header from a row of numbers with a mistake in it."""
    words = [
        cell for cell, x in zip(cells, numbers) if x is None and re.search(r"[^\W\d]", cell.text)
    ]
    return numbers[0] is None and 2 * len(words) >= len(texts_in(cells))


def _refuse_other_order(header: Row) -> None:
    """Refuse a header that has a coordinate anywhere but in its place. Often w is a weight."""
    names = list(map(axis_name, header))
    for name, axis in AXES.items():
        if name != "w" and name in names and (column := names.index(name)) != axis:
            raise RefusalError(
                header[column].offset,
                f"the coordinates must come first and in order, but {name} is column {column + 1}",
            )


def _words(cells: Row) -> Row:
    """Split the cells that hold several numbers, as where spaces and tabs both separate."""
    found = []
    for cell in cells:
        words = [cell.stripped(*word.span()) for word in re.finditer(r"\S+", cell.text)]
        several = len(words) > 1 and all(as_number(word.text) is not None for word in words)
        found += words if several else [cell]
    return found


class _Line(NamedTuple):
    cells: Row
    numbers: list[float | None]


def _header_and_body(source: Source) -> tuple[Row, list[_Line]]:
    header: Row = []
    body: list[_Line] = []
    for cells in filter(texts_in, map(trimmed, Delimited(source, spaces=True).rows())):
        numbers = [as_number(cell.text) for cell in cells]
        if None in numbers:
            cells = _words(cells)
            numbers = [as_number(cell.text) for cell in cells]
        if _is_heading(cells, numbers):
            source.pass_over("headings", row_start(cells))
            header = header if body else cells
        else:
            body.append(_Line(cells, numbers))
    if not body:
        raise InputError(f"{source.name} has no row of numbers")
    return header, body


def _holds_remarks(body: list[_Line], column: int) -> bool:
    filled = [line for line in body if column < len(line.cells) and line.cells[column].text]
    return bool(filled) and all(
        line.numbers[column] is None and _REMARK.match(line.cells[column].text) for line in filled
    )


def _starts_with_row_numbers(body: list[_Line]) -> bool:
    first = [line.numbers[0] for line in body]
    counts_up = any(first == list(range(start, start + len(body))) for start in (0, 1))
    return counts_up and len(body) > _FAR + 1


def _other_columns(header: Row, body: list[_Line], n: int) -> dict[int, str]:
    """Find the columns that are neither coordinates nor values, and say what each is."""
    width = max(len(line.cells) for line in body)
    found = {column: "the remarks" for column in range(width) if _holds_remarks(body, column)}
    if _starts_with_row_numbers(body):
        found[0] = "the numbers of the rows"
    names = [cell.text.lower() for cell in header]
    for column, name in enumerate(names, _unnamed_columns(header, body, found)):
        is_variable = name == "w" and (n == 4 or "v" in names)
        if _WEIGHT.fullmatch(name) and not is_variable:
            found[column] = "the weights"
    return found


def _unnamed_columns(header: Row, body: list[_Line], others: dict[int, str]) -> int:
    """Count the columns before the first heading. Pandas gives its index none."""
    return int(0 in others and len(header) == len(body[0].cells) - 1)


def _numbers(line: _Line, others: dict[int, str]) -> list[float]:
    numbers = []
    for column, (cell, number) in enumerate(zip(*line)):
        if column in others:
            continue
        if number is None:
            raise RefusalError(cell.offset, f"{quoted(cell.text)} is not a number")
        numbers.append(number)
    return numbers


def read_table(source: Source, n: int) -> Floats:
    """Give the coordinates and the values. Remarks, weights and row numbers are passed over."""
    with source.refusing():
        header, body = _header_and_body(source)
        others = _other_columns(header, body, n)
        for column, what in sorted(others.items()):
            start, stop = (row_start(line.cells) for line in (body[0], body[-1]))
            source.pass_over(f"{what} in column {column + 1}", start, stop + 1)
        rows = [_numbers(line, others) for line in body]
        places = enumerate(header, _unnamed_columns(header, body, others))
        header = [cell for column, cell in places if column not in others]
        if len(header) == len(rows[0]):
            _refuse_other_order(header)
        for line, row in zip(body, rows):
            if len(row) != len(rows[0]):
                found = counted(len(row), "number")
                message = f"this row has {found}, but the first has {len(rows[0])}"
                raise RefusalError(row_start(line.cells), message)
    return np.array(rows)


class TableSampler:
    components = None

    def __init__(self, name: str, rows: Floats, n: int, contents: Contents) -> None:
        refuse_dimension(n)
        self.name = name
        self.n = n
        self._rows = rows
        self._contents = contents

    @cached_property
    def table(self) -> Samples:
        rows = self._rows
        n = self.n
        if rows.shape[1] <= n:
            raise ShapeError(f"a row of {self.name} needs n = {n} coordinates, and then the values")
        if not np.isfinite(rows[:, :n]).all():
            raise ShapeError(
                f"a coordinate in the first n = {n} columns of {self.name} is not finite"
            )
        if not (np.abs(rows[:, :n]) <= _FAR).all():
            raise ShapeError(
                f"the first n = {n} columns of {self.name} must be coordinates near the cell; "
                "is one of them the number of the row?"
            )
        return from_lines(self.name, rows[:, :n], rows[:, n:], self._contents)

    def with_n(self, n: int) -> "TableSampler":
        return TableSampler(self.name, self._rows, n, self._contents)

    def sample(self, points: Floats) -> Samples:
        raise InputError(f"{self.name} is a table, and has no other samples")
