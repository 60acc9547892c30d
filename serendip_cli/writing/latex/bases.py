"""Bases in LaTeX: as arrays like those of the paper's appendix, as longtables, or as a document."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from ...algebra.faces import Point, face_name
from ...algebra.frame import Frame
from ...algebra.rounding import is_long
from ...algebra.spelling import spell_number, subscripted
from ...bases.basis import BasisFunction, Element
from ..bases.excerpts import Excerpt, Layer
from ..bases.titles import latex_name, qualifiers, remarks
from . import pages
from .pages import PADDING, Item, Row, Table
from .widths import broken, width_of

_LONGTABLE_PACKAGES = r"\usepackage{amsmath,amssymb,array,longtable}"
_PREAMBLE = rf"""\documentclass{{article}}
{_LONGTABLE_PACKAGES}
\usepackage[a4paper,margin=20mm]{{geometry}}
\setlength{{\LTcapwidth}}{{\textwidth}}
\renewcommand{{\arraystretch}}{{1.3}}
\begin{{document}}"""

_DOCUMENT_WIDTH = 470
_HELD = 500  # up to this many long formulas are held at once, to measure their column
_LABEL_WIDTH = 95  # a wider face or node is broken, to leave room for the formulas


def _headers(frame: Frame) -> list[str]:
    if frame.proxy != "form":
        return [re.sub(r"x(\d)", r"\1", name) for name in frame.names]
    return [subscripted(name) for name in frame.names if frame.k]


def _node_label(node: Point) -> str:
    """Gauss-Lobatto nodes are cut short, since the formula beside them has all their digits."""
    texts = [f"{float(x):.3f}" if is_long(x) else spell_number(x, "latex") for x in node]
    point = f"({', '.join(texts)})"
    return rf"{{\approx}}{point}" if any(map(is_long, node)) else point


def place_heading(element: Element) -> str:
    return r"\text{node}" if element.variant_rules.nodal else r"\text{face}"


def place_label(function: BasisFunction) -> str:
    """Its node if it has one, and else its face."""
    if function.node is not None:
        return _node_label(function.node)
    face = face_name(function.face, function.frame.cell)
    return subscripted(face) if any(function.face) else rf"\text{{{face}}}"


def _rows(cells: Row, widths: Sequence[float]) -> list[Row]:
    lines = (broken(cell, width - PADDING + 0.01) for cell, width in zip(cells, widths))
    return list(zip_longest(*lines, fillvalue=""))


def _in_columns(
    excerpt: Excerpt, layer: Layer, header: Row, room: float
) -> tuple[list[float], list[Row]] | None:
    """The widths and the components, or None as soon as a row shows that they do not fit."""
    widths = pages.column_widths([header or [""]])
    rows: list[Row] = []
    for _, function in excerpt.functions():
        rows.append(layer.spell(function, "latex"))
        widths = [max(width, PADDING + width_of(text)) for width, text in zip(widths, rows[-1])]
        if sum(widths) > room:
            return None
    return widths, rows


def _labels(excerpt: Excerpt, layer: Layer) -> tuple[Row, list[Row]]:
    """The headings and the cells of the columns before the formulas. A derivative has a number."""
    if not excerpt.labels:
        return [], [[]] * len(excerpt.chosen)
    if not layer.is_value:
        return [r"\text{no.}"], [[str(number)] for number in excerpt.chosen]
    cells: list[Row] = [[str(number), place_label(f)] for number, f in excerpt.functions()]
    return [r"\text{no.}", place_heading(excerpt.element)], cells


def _notes(excerpt: Excerpt, layer: Layer) -> list[str]:
    return qualifiers(excerpt.element) + remarks(excerpt, layer)


def _table(excerpt: Excerpt, layer: Layer, room: float) -> Table:
    """Lay out a column for each component if they fit, and otherwise one for the whole formula."""
    headings, labels = _labels(excerpt, layer)
    widths = pages.column_widths([headings, *labels])
    if sum(widths) > room * 0.6:
        widths = [min(width, _LABEL_WIDTH) for width in widths]
    room_left = room - sum(widths)

    one_column = []
    if excerpt.labels:
        one_column = [r"\text{function}" if layer.is_value else r"\text{formula}"]
    header = _headers(layer.frame) or one_column
    if fitting := _in_columns(excerpt, layer, header, room_left):
        widths += fitting[0]
        formulas: Iterator[Row] = iter(fitting[1])
        spaced = pages.has_fractions([*labels, *fitting[1]])
    else:
        header = one_column
        widths.append(room_left)
        formulas = ([layer.formula(function, "latex")] for _, function in excerpt.functions())
        spaced = True

    def items() -> Iterator[Item]:
        for number, label, cells in zip(excerpt.chosen, labels, formulas):
            rows = [cells] if fitting and not label else _rows([*label, *cells], widths)
            yield Item(rows, excerpt.basis[number].block)

    table = Table(
        title=pages.title_lines(latex_name(excerpt.element), _notes(excerpt, layer)),
        alignment=["l"] * len(widths),
        widths=widths,
        header=[[*headings, *header]] if header else [],
        items=items(),
        spaced=spaced,
    )
    if fitting or len(labels) > _HELD:
        return table
    held = list(table.items)
    rows = [*table.header, *(row for item in held for row in item.rows)]
    return table._replace(items=held, widths=pages.column_widths(rows))


def fragment_lines(excerpts: Sequence[Excerpt]) -> Iterator[str]:
    yield pages.PACKAGES
    for excerpt in excerpts:
        for layer in excerpt.layers:
            yield from pages.table_lines(_table(excerpt, layer, pages.WIDTH))


def _reference(excerpt: Excerpt, layer: Layer) -> str:
    """Name a table for \\ref, such as tab:Sminus-2-1-n3-dual-variant."""
    element = excerpt.element
    space = element.space
    words = [space.family.replace("-", "minus"), str(space.r), str(space.k), f"n{space.n}"]
    if element.cell == "unit":
        words.append("unit")
    words += re.findall(r"\w+", " ".join(_notes(excerpt, layer)))
    return "tab:" + "-".join(words)


def _longtable(excerpt: Excerpt, layer: Layer, room: float) -> Iterator[str]:
    """Its widths are fixed, or longtable would need a second run to align its header."""
    table = _table(excerpt, layer, room)
    caption = ", ".join([f"${latex_name(excerpt.element)}$", *_notes(excerpt, layer)])
    columns = "".join(f">{{$}}p{{{pages.in_ems(width)}}}<{{$}}" for width in table.widths)
    yield rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}"
    yield rf"\caption{{{caption}}}\label{{{_reference(excerpt, layer)}}} \\"
    yield from pages.header_lines(table)
    yield r"\endfirsthead"
    yield rf"\caption[]{{{caption}}} \\"
    yield from pages.header_lines(table)
    yield r"\endhead"
    for item in table.items:
        for row in item.rows:
            yield pages.row_line(row, table.spaced)
    yield r"\end{longtable}"


def _longtables(excerpts: Sequence[Excerpt], room: float) -> Iterator[str]:
    for excerpt in excerpts:
        for layer in excerpt.layers:
            yield from _longtable(excerpt, layer, room)


def longtable_lines(excerpts: Sequence[Excerpt]) -> Iterator[str]:
    yield f"% Needs {_LONGTABLE_PACKAGES}."
    yield from _longtables(excerpts, pages.WIDTH)


def document_lines(excerpts: Sequence[Excerpt]) -> Iterator[str]:
    yield _PREAMBLE
    yield from _longtables(excerpts, _DOCUMENT_WIDTH)
    yield r"\end{document}"
