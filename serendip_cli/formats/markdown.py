"""Bases as Markdown pipe tables."""

from collections.abc import Iterator, Sequence

from ..algebra.faces import face_name, point_name
from ..bases.basis import Element, ExactBasis
from .spelling import spell
from .titles import plain_title


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def markdown_lines(elements: Sequence[Element]) -> Iterator[str]:
    """Streamed, and so not aligned: one long formula would pad every other row to its width."""
    for place, element in enumerate(elements):
        frame = element.frame
        headers = ["block", "face", *["node"] * (element.variant == "nodal"), *frame.headers]
        yield "\n" * (place > 0) + f"## {plain_title(element)}\n"
        yield _row(headers)
        yield _row(["---"] * len(headers))
        for function in ExactBasis(element):
            cells = [function.block, face_name(function.face, frame.cell)]
            if function.node is not None:
                cells.append(point_name(function.node))
            yield _row(cells + [f"`{text}`" for text in spell(function.terms, frame, "plain")])
