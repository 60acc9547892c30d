"""Bases as one rectangular CSV table."""

from collections.abc import Iterable, Iterator, Sequence

from ..algebra.spelling import spell
from ..bases.basis import Element, ExactBasis
from .json import identity
from .titles import row_labels


def csv_line(cells: Iterable[object]) -> str:
    """For our own names and formulas, which hold no quotes or line breaks."""
    return ",".join([f'"{text}"' if "," in text else text for text in map(str, cells)])


def _inert(coefficient: str) -> str:
    """A spreadsheet would run a cell that starts with a minus sign as a formula."""
    formula = coefficient[0] == "-" and not coefficient[1:].isdigit()
    return f"({coefficient})" if formula else coefficient


def csv_lines(elements: Sequence[Element]) -> Iterator[str]:
    """Where form degrees are mixed, a row leaves the columns of the other degrees empty."""
    headers = list(dict.fromkeys(name for e in elements for name in e.frame.headers))
    nodal = any(element.rules.nodal for element in elements)
    yield csv_line([*identity(elements[0]), "block", "face", *["node"] * nodal, *headers])
    for element in elements:
        frame, name = element.frame, csv_line(identity(element).values())
        for function in ExactBasis(element):
            texts = dict(zip(frame.headers, map(_inert, spell(function.terms, frame, "python"))))
            cells = row_labels(function) + [texts.get(header, "") for header in headers]
            yield f"{name},{csv_line(cells)}"
