"""Bases as Markdown pipe tables."""

from collections.abc import Iterator, Sequence

from ..algebra.spelling import spell
from ..bases.basis import Element, ExactBasis
from .titles import plain_title, row_labels


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def markdown_lines(elements: Sequence[Element]) -> Iterator[str]:
    """Streamed, and so not aligned: one long formula would pad every other row to its width."""
    for place, element in enumerate(elements):
        frame = element.frame
        headers = ["block", "face", *["node"] * element.rules.nodal, *frame.headers]
        yield "\n" * (place > 0) + f"## {plain_title(element)}\n"
        yield _row(headers)
        yield _row(["---"] * len(headers))
        for function in ExactBasis(element):
            texts = [f"`{text}`" for text in spell(function.terms, frame, "plain")]
            yield _row(row_labels(function) + texts)
