"""Samples from a table that was printed elsewhere. Nothing is run."""

import re
from functools import cached_property

import numpy as np

from ...errors import InputError, quoted
from ...inputs.characters import AXES
from ...inputs.delimited import Delimited
from ...inputs.points import axis_name
from ...inputs.rows import Row, row_start, texts_in, trimmed
from ...inputs.source import RefusalError, Source
from .errors import ShapeError
from .lines import Contents, from_lines
from .samplers import as_number, refuse_dimension
from .samples import Samples
from .series import Floats

_FAR = 10  # a coordinate beyond this is something else, such as the number of a row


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


def read_table(source: Source) -> Floats:
    rows: list[Floats] = []
    heading: Row = []
    with source.refusing():
        for cells in filter(texts_in, map(trimmed, Delimited(source, spaces=True).rows())):
            numbers = [as_number(cell.text) for cell in cells]
            if _is_heading(cells, numbers):
                source.pass_over("headings", row_start(cells))
                heading = cells
                continue
            if not rows and len(heading) == len(cells):
                _refuse_other_order(heading)
            if None in numbers:
                cell = cells[numbers.index(None)]
                raise RefusalError(cell.offset, f"{quoted(cell.text)} is not a number")
            if rows and len(cells) != len(rows[0]):
                message = f"this row has {len(cells)} numbers, but the first has {len(rows[0])}"
                raise RefusalError(row_start(cells), message)
            rows.append(np.array(numbers))
    if not rows:
        raise InputError(f"{source.name} has no row of numbers")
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
