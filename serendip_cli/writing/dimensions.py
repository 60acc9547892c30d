"""Dimension tables, in each of their formats."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..algebra.faces import kind_name
from ..spaces.dimension import dimension, per_face
from ..spaces.space import Space, family_symbol
from .csv import csv_line
from .json import record_lines
from .titles import latex_family


class Request(NamedTuple):
    families: Sequence[str]
    n: int
    rmax: int


class _Table(NamedTuple):
    family: str
    caption: str  # with {} for the family
    headers: list[str]
    rows: list[list[str]]


def _saving(space: Space) -> tuple[int, int]:
    """Over Q⁻ of the same order: in forms, and to the nearest per cent."""
    tensor = dimension(replace(space, family="Q-"))
    saved = tensor - dimension(space)
    return saved, round(Fraction(100 * saved, tensor))


def _records(request: Request) -> Iterator[dict[str, int | str]]:
    n = request.n
    for family in request.families:
        for r in range(1, request.rmax + 1):
            for k in range(n + 1):
                space = Space(family, r, k, n)
                saved, percent = _saving(space)
                yield {
                    **{"family": family, "r": r, "k": k, "n": n, "dimension": dimension(space)},
                    **{f"per_{kind_name(n, m)}": per_face(space, m) for m in range(n + 1)},
                    **{"saving": saved, "saving_percent": percent},
                }


def _tables(request: Request) -> Iterator[_Table]:
    n, orders, degrees = request.n, range(1, request.rmax + 1), range(request.n + 1)
    headers = ["r", *(f"k={k}" for k in degrees)]
    for family in request.families:
        grid = [[Space(family, r, k, n) for k in degrees] for r in orders]
        sizes = [[str(row[0].r), *(str(dimension(s)) for s in row)] for row in grid]
        yield _Table(family, f"Dimension of {{}}, n = {n}", headers, sizes)
        if family != "Q-":
            savings = [[str(row[0].r), *(f"{_saving(s)[1]}%" for s in row)] for row in grid]
            yield _Table(family, "Saving of {} over the tensor product family", headers, savings)
    for family in request.families:
        spaces = [Space(family, r, k, n) for k in degrees for r in orders]
        counts = [[s.k, s.r, *(per_face(s, m) for m in degrees), dimension(s)] for s in spaces]
        yield _Table(
            family,
            "Forms of {} on each part of the cell",
            ["k", "r", *(kind_name(n, m) for m in degrees), "total"],
            [list(map(str, row)) for row in counts],
        )


def print_tables(request: Request) -> None:
    from .terminal import Column, Terminal

    terminal = Terminal()
    for family, caption, headers, rows in _tables(request):
        columns = [Column(header, right=True) for header in headers]
        terminal.panels(
            columns, rows, headers.index("r") + 1, caption.format(family_symbol(family))
        )


def _tabulated(table: _Table, style: str) -> str:
    from tabulate import tabulate

    return tabulate(table.rows, table.headers, style, disable_numparse=True, stralign="right")


def markdown_lines(request: Request) -> Iterator[str]:
    for table in _tables(request):
        yield f"## {table.caption.format(family_symbol(table.family))}\n"
        yield _tabulated(table, "pipe") + "\n"


def latex_lines(request: Request) -> Iterator[str]:
    for table in _tables(request):
        caption = table.caption.format(f"${latex_family(table.family)}$")
        yield from (r"\begin{center}", caption + r"\\*[1ex]", _tabulated(table, "latex"))
        yield r"\end{center}"


def csv_lines(request: Request) -> Iterator[str]:
    records = list(_records(request))
    yield csv_line(records[0])
    yield from (csv_line(record.values()) for record in records)


def json_lines(request: Request) -> Iterator[str]:
    return record_lines("spaces", _records(request), format="serendip-dimensions", version=1)
