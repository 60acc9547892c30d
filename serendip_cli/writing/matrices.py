"""An exact matrix in each of its formats (docs/matrices.md)."""

import json
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..algebra.faces import Face, end, face_name
from ..algebra.spelling import Style, spell_number, spell_rounded
from ..bases.basis import Element
from ..bases.matrices import Matrix
from ..errors import InputError
from .bases.json import identity, members, separated
from .bases.titles import latex_name, plain_title, qualifiers
from .latex.pages import PACKAGES, number_table_lines, title_lines

# The most rows or columns that are shown in the terminal, and entries in a dense format.
MAX_SHOWN = 32
MAX_LATEX = 20_000
MAX_CSV = 10_000_000
_NAMES = {"d": "Exterior derivative", "embed": "Embedding", "refine": "Refinement"}


class Labelled(NamedTuple):
    kind: str
    source: Element
    target: Element
    corner: Face
    matrix: Matrix
    lump: str | None = None

    @property
    def name(self) -> str:
        if self.lump:
            return f"Lumped mass matrix ({self.lump})"
        return _NAMES.get(self.kind, f"{self.kind.title()} matrix")

    @property
    def title(self) -> str:
        into = f", into {plain_title(self.target)}" if self.kind in ("d", "embed") else ""
        at = f", at {face_name(self.corner, self.source.cell)}" if self.corner else ""
        return f"{self.name} of {plain_title(self.source)}{into}{at}"

    def spelled(self, number: Fraction | int, style: Style = "plain") -> str:
        rounded = self.source.variant_rules.rounded or self.target.variant_rules.rounded
        return (spell_rounded if rounded else spell_number)(number, style)

    def dense(self) -> Iterator[list[Fraction | int]]:
        (height, width), rows = self.matrix
        return ([rows.get(i, {}).get(j, 0) for j in range(width)] for i in range(height))


def limit_format(form: str | None, height: int, width: int) -> None:
    limit = {"latex": MAX_LATEX, "csv": MAX_CSV}.get(form or "")
    if limit and height * width > limit:
        raise InputError(
            f"{height:,} × {width:,} entries are past the limit of {limit:,} for --{form}, "
            "which writes the zeros too; use --mtx or --json"
        )


def print_matrix(labelled: Labelled) -> None:
    from .terminal import Column, Terminal

    terminal = Terminal()
    height, width = labelled.matrix.shape
    values = Counter(value for _, _, value in labelled.matrix.entries())
    terminal.line(labelled.title, "bold")
    terminal.line(f"{height:,} × {width:,}, with {values.total():,} entries that are not zero.")
    if max(height, width) <= MAX_SHOWN and all(len(labelled.spelled(v)) < 40 for v in values):
        rows = [[str(i), *map(labelled.spelled, row)] for i, row in enumerate(labelled.dense())]
        columns = [Column(str(j), right=True) for j in range(width)]
        terminal.panels([Column("#", right=True, style="dim"), *columns], rows, lead=1)
        return
    if 0 < len(values) <= 8:
        counts = (f"{labelled.spelled(v)} ({values[v]:,} times)" for v in sorted(values))
        terminal.line(f"They are {', '.join(counts)}.")
    elif values:
        sizes = [float(abs(value)) for value in values]
        terminal.line(f"Their sizes run from about {min(sizes):.2g} to {max(sizes):.2g}.")
    terminal.line("It is too large to show. Write it with --mtx, --json, --csv or --latex.")


def json_lines(labelled: Labelled) -> Iterator[str]:
    options = {"corner": labelled.corner, "lump": labelled.lump}
    given = {name: value for name, value in options.items() if value}
    head = members(format="serendip-matrix", version=1, kind=labelled.kind, **given)
    yield f"{{{head}, {members(shape=labelled.matrix.shape)},"
    yield f" {members(rows=identity(labelled.target))},"
    yield f" {members(columns=identity(labelled.source))},"
    yield ' "entries": ['
    entries = ([i, j, labelled.spelled(c)] for i, j, c in labelled.matrix.entries())
    yield from separated(f"  {json.dumps(entry)}" for entry in entries)
    yield "]}"


def csv_lines(labelled: Labelled) -> Iterator[str]:
    return (",".join(map(labelled.spelled, row)) for row in labelled.dense())


def mtx_lines(labelled: Labelled) -> Iterator[str]:
    """Matrix Market has no fractions, so each entry is the nearest double."""
    matrix = labelled.matrix
    yield "%%MatrixMarket matrix coordinate real general"
    for side, element in (("rows", labelled.target), ("columns", labelled.source)):
        yield f"% {labelled.kind}, {side}: " + " ".join(
            f"{k}={v}" for k, v in identity(element).items()
        )
    yield f"{matrix.shape[0]} {matrix.shape[1]} {sum(map(len, matrix.rows.values()))}"
    yield from (f"{i + 1} {j + 1} {float(value)!r}" for i, j, value in matrix.entries())


def latex_lines(labelled: Labelled) -> Iterator[str]:
    def lines(words: str, element: Element) -> list[str]:
        return title_lines(rf"\text{{{words} }}{latex_name(element)}", qualifiers(element))

    title = lines(f"{labelled.name} of", labelled.source)
    if labelled.kind in ("d", "embed"):
        title += lines("into", labelled.target)
    if labelled.corner:
        vertex = ", ".join(str(end(labelled.source.cell, side)) for side in labelled.corner)
        title.append(rf"\text{{at }}({vertex})")
    header = ["", *map(str, range(labelled.matrix.shape[1]))]
    rows = [
        [str(i), *(labelled.spelled(value, "latex") for value in row)]
        for i, row in enumerate(labelled.dense())
    ]
    yield PACKAGES
    yield from number_table_lines(title, [header], rows, lead=1)
