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
                record: dict[str, int | str] = {"family": family, "r": r, "k": k, "n": n}
                record["dimension"] = dimension(space)
                for m in range(n + 1):
                    record[f"per_{kind_name(n, m)}"] = per_face(space, m)
                yield record | {"saving": saved, "saving_percent": percent}


def _tables(request: Request) -> Iterator[_Table]:
    n = request.n
    orders = range(1, request.rmax + 1)
    degrees = range(request.n + 1)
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


def _brief_columns(request: Request) -> list[tuple[int, str]]:
    """The form degree and the family of each column of the brief table."""
    return [(k, family) for k in range(request.n + 1) for family in request.families]


def _brief_rows(request: Request) -> list[list[str]]:
    columns = _brief_columns(request)
    return [
        [str(r), *(str(dimension(Space(family, r, k, request.n))) for k, family in columns)]
        for r in range(1, request.rmax + 1)
    ]


def print_comparison(request: Request) -> None:
    """The families side by side, on one screen."""
    from .terminal import Column, Terminal

    terminal = Terminal()
    n = request.n
    families = request.families
    kinds = {n - 1: "div", 1: "curl", n: "l2", 0: "h1"} | ({1: "curl/div"} if n == 2 else {})
    columns = [Column("\nr", right=True, gap=3)]
    for k, family in _brief_columns(request):
        gap = 4 if family == families[-1] else 2
        columns.append(Column(f"k={k}\n{family_symbol(family)}", right=True, gap=gap))
    rows = _brief_rows(request)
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


def brief_markdown_lines(request: Request) -> Iterator[str]:
    from tabulate import tabulate

    headers = ["r", *(f"{family_symbol(family)}, k={k}" for k, family in _brief_columns(request))]
    yield f"## Dimensions for n = {request.n}\n"
    yield tabulate(_brief_rows(request), headers, "pipe", disable_numparse=True, stralign="right")


def brief_latex_lines(request: Request) -> Iterator[str]:
    columns = _brief_columns(request)
    # A heading over several families must not widen the column that it stands in.
    box = r"\llap{{$k={}$}}" if len(request.families) > 1 else "k={}"
    last = request.families[-1]
    degrees = ["", *(box.format(k) if family == last else "" for k, family in columns)]
    families = ["r", *(latex_family(family) for _, family in columns)]
    title = [rf"\text{{Dimensions for }}n={request.n}"]
    yield PACKAGES
    yield from number_table_lines(
        title, [degrees, families], _brief_rows(request), lead=1, together=len(request.families)
    )


def brief_csv_lines(request: Request) -> Iterator[str]:
    yield csv_line(["r", *(f"{family} k={k}" for k, family in _brief_columns(request))])
    yield from map(csv_line, _brief_rows(request))


def brief_json_lines(request: Request) -> Iterator[str]:
    columns = [{"family": family, "k": k} for k, family in _brief_columns(request)]
    rows = (
        {"r": int(r), "dimensions": list(map(int, sizes))} for r, *sizes in _brief_rows(request)
    )
    return record_lines(
        "rows", rows, format="serendip-dimensions-brief", version=1, n=request.n, columns=columns
    )
