"""Pair the tables of two files, and compare each pair."""

from dataclasses import replace
from itertools import zip_longest
from math import comb
from typing import NamedTuple

from ..checks.compare import compare
from ..reading.arithmetic import Arithmetic
from ..reading.delimited import trimmed
from ..reading.form_sets import (
    FormSet,
    Reading,
    drop_variable_header,
    guess_n,
    read_forms,
    stated_k,
)
from ..reading.source import Source
from ..reading.tables import Table
from ..spaces.space import Space
from ..writing.differences import Difference
from .files import Wanted, canonical, chosen_tables


class _Side(NamedTuple):
    source: Source
    table: Table
    arithmetic: Arithmetic


Pair = tuple[_Side | None, _Side | None]


def _pairs(first: list[_Side], second: list[_Side], wanted: Wanted) -> list[Pair]:
    """By space where both files name theirs, and otherwise by position."""
    spaces = [[canonical(wanted.space(side.table)) for side in file] for file in (first, second)]
    untitled = any(not any(file) for file in spaces)
    if untitled or len(first) == len(second) == 1:
        return list(zip_longest(first, second))
    groups: dict[Space | None, tuple[list[_Side], list[_Side]]] = {}
    for which, file in enumerate((first, second)):
        for side, space in zip(file, spaces[which]):
            groups.setdefault(space, ([], []))[which].append(side)
    return [pair for group in groups.values() for pair in zip_longest(*group)]


def _read(side: _Side, partner: _Side, wanted: Wanted, reading: Reading) -> FormSet:
    """What a table leaves open is taken from the command line, its partner, or its own shape."""
    source, table, arithmetic = side
    if table.title.n or (wanted.n is None and partner.table.title.n):
        n = table.title.n or partner.table.title.n or 0
    elif wanted.n is not None or wanted.name:
        n = wanted.dimension(table)
    else:
        n = max(guess_n(table), guess_n(partner.table))
    space = wanted.space(table) or wanted.space(partner.table)
    if space:
        drop_variable_header(source, table, replace(space, n=n))
    width = len(trimmed(table.rows[0].cells, 1))
    candidates = (
        stated_k(source, table, n),
        space.k if space and wanted.name else {"curl": 1, "div": n - 1}.get(reading.proxy or ""),
        stated_k(partner.source, partner.table, partner.table.title.n or n),
        next((k for k in range(n + 1) if comb(n, k) == width), 1),
    )
    k = next(k for k in candidates if k is not None)
    return read_forms(source, table, n, k, reading, arithmetic)


def _difference(pair: Pair, place: int, wanted: Wanted, reading: Reading) -> Difference:
    present = [side for side in pair if side]
    spaces = dict.fromkeys(side.table.title.space(wanted.dimension(side.table)) for side in present)
    name = " against ".join(f"{s}, n = {s.n}" for s in spaces if s) or f"table {place}"
    a, b = (
        side and _read(side, other or side, wanted, reading) for side, other in (pair, pair[::-1])
    )
    if not a or not b or (a.frame.n, a.frame.k) != (b.frame.n, b.frame.k):
        return Difference(name, (a, b), None)
    mixed = a.frame.cell != b.frame.cell
    first, second = (
        [f.on_unit_cell() for f in s.forms] if mixed and s.frame.cell == "biunit" else s.forms
        for s in (a, b)
    )
    return Difference(name, (a, b), compare(first, second))


def compare_files(a: Source, b: Source, wanted: Wanted, given: Reading) -> list[Difference]:
    files = []
    for source in (a, b):
        arithmetic = Arithmetic()
        files.append([_Side(source, table, arithmetic) for table in chosen_tables(source, wanted)])
    return [
        _difference(pair, place, wanted, wanted.reading(given))
        for place, pair in enumerate(_pairs(files[0], files[1], wanted), 1)
    ]
