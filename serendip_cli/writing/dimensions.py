"""Dimension tables, in each of their formats."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ..algebra.faces import kind_name
from ..spaces.dimension import dimension, per_face
from ..spaces.space import Space, family_symbol
from .bases.csv import csv_line
from .bases.json import record_lines
from .bases.titles import latex_family
from .latex.pages import PACKAGES, number_table_lines

_NAMES = {"Q-": "tensor product", "S": "serendipity", "S-": "trimmed serendipity"}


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


def print_comparison(request: Request) -> None:
    """The families side by side, on one screen."""
    from .terminal import Column, Terminal

    n, families, terminal = request.n, request.families, Terminal()
    kinds = {n - 1: "div", 1: "curl", n: "l2", 0: "h1"} | ({1: "curl/div"} if n == 2 else {})
    sizes = [(k, family) for k in range(n + 1) for family in families]
    columns = [Column("\nr", right=True, gap=3)]
    for k, family in sizes:
        gap = 4 if family == families[-1] else 2
        columns.append(Column(f"k={k}\n{family_symbol(family)}", right=True, gap=gap))
    rows = [
        [str(r), *(str(dimension(Space(family, r, k, n))) for k, family in sizes)]
        for r in range(1, request.rmax + 1)
    ]
    terminal.panels(columns, rows, 1, f"Dimensions for n = {n}", together=len(families))
    terminal.line()
    terminal.line(", ".join(f"{family_symbol(f)} is {_NAMES[f]}" for f in families) + ".")
    terminal.line(", ".join(f"k={k} is {kinds[k]}" for k in sorted(kinds)) + ".")
    terminal.line("--full adds the savings over Q⁻, and the counts on each part of the cell.")


def markdown_lines(request: Request) -> Iterator[str]:
    from tabulate import tabulate

    for family, caption, headers, rows in _tables(request):
        yield f"## {caption.format(family_symbol(family))}\n"
        yield tabulate(rows, headers, "pipe", disable_numparse=True, stralign="right") + "\n"


def latex_lines(request: Request) -> Iterator[str]:
    yield PACKAGES
    for family, caption, headers, rows in _tables(request):
        before, after = caption.split("{}")
        title = rf"\text{{{before}}}{latex_family(family)}\text{{{after}}}"
        heads = [rf"\text{{{header}}}" if len(header) > 3 else header for header in headers]
        cells = [[cell.replace("%", r"\%") for cell in row] for row in rows]
        yield from number_table_lines([title], [heads], cells, headers.index("r") + 1)


def csv_lines(request: Request) -> Iterator[str]:
    records = list(_records(request))
    yield csv_line(records[0])
    yield from (csv_line(record.values()) for record in records)


def json_lines(request: Request) -> Iterator[str]:
    return record_lines("spaces", _records(request), format="serendip-dimensions", version=1)
