"""Bases as one rectangular CSV table."""

from collections.abc import Iterable, Iterator, Sequence

from .excerpts import Excerpt, Layer
from .json import identity
from .titles import label_headings, row_labels


def csv_line(cells: Iterable[object]) -> str:
    """Join our own names and formulas, which hold no quotes or line breaks."""
    return ",".join([f'"{text}"' if "," in text else text for text in map(str, cells)])


def _inert(coefficient: str) -> str:
    """A spreadsheet would run a cell that starts with a minus sign as a formula."""
    formula = coefficient[0] == "-" and not coefficient[1:].isdigit()
    return f"({coefficient})" if formula else coefficient


def csv_lines(excerpts: Sequence[Excerpt]) -> Iterator[str]:
    """Write one table. Among mixed form degrees, a row leaves the others' columns empty."""
    layers = [layer for excerpt in excerpts for layer in excerpt.layers]
    headers = list(dict.fromkeys(name for layer in layers for name in layer.frame.headers))
    nodal = any(excerpt.element.variant_rules.nodal for excerpt in excerpts)
    partial = any(excerpt.is_part for excerpt in excerpts)
    numbered = excerpts[0].labels

    def fields(excerpt: Excerpt, layer: Layer) -> dict[str, str | int]:
        found = identity(excerpt.element)
        if len(layers) > len(excerpts):
            found["derivative"] = layer.label
        if partial:
            found["part"] = f"{len(excerpt.chosen)} of {excerpt.total}" if excerpt.is_part else ""
        return found

    labels = label_headings("index" if numbered else None, nodal)
    yield csv_line([*fields(excerpts[0], layers[0]), *labels, *headers])
    for excerpt in excerpts:
        for layer in excerpt.layers:
            name = csv_line(fields(excerpt, layer).values())
            for number, function in excerpt.functions():
                texts = dict(zip(layer.frame.headers, map(_inert, layer.spell(function, "python"))))
                cells = [texts.get(header, "") for header in headers]
                yield f"{name},{csv_line(row_labels(excerpt, number, function) + cells)}"
