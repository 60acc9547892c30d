"""Bases as Markdown pipe tables."""

from collections.abc import Iterator, Sequence

from .excerpts import Excerpt
from .titles import label_headings, plain_title, remarks, row_labels


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def markdown_lines(excerpts: Sequence[Excerpt]) -> Iterator[str]:
    """Streamed, and so not aligned: one long formula would pad every other row to its width."""
    gap = ""
    for excerpt in excerpts:
        element = excerpt.element
        lead = label_headings("#" if excerpt.labels else None, element.variant_rules.nodal)
        for layer in excerpt.layers:
            yield f"{gap}## {', '.join([plain_title(element), *remarks(excerpt, layer)])}\n"
            yield _row([*lead, *layer.frame.headers])
            yield _row(["---"] * (len(lead) + len(layer.frame.headers)))
            for number, function in excerpt.functions():
                texts = [f"`{text}`" for text in layer.spell(function, "plain")]
                yield _row(row_labels(excerpt, number, function) + texts)
            gap = "\n"
