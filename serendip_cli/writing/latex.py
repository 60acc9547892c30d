"""Bases as LaTeX: arrays like those of the paper's appendix, or a whole document."""

import re
from collections.abc import Iterator, Sequence

from ..algebra.frame import Frame
from ..algebra.spelling import joined, spell, summands
from ..bases.basis import Element, ExactBasis
from .titles import latex_title

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath,amssymb,array,longtable}
\usepackage[a4paper,margin=20mm]{geometry}
\newcolumntype{F}[1]{>{\raggedright\arraybackslash\hangindent=1em$}p{#1}<{$}}
\setlength{\LTleft}{0pt}
\renewcommand{\arraystretch}{1.3}
\begin{document}
\small"""

_LINE_WIDTH = 480  # of that page, in points
_PADDING = 12  # of a column


def _headers(frame: Frame) -> list[str]:
    if frame.proxy != "form":
        return [re.sub(r"x(\d)", r"\1", name) for name in frame.names]
    return [re.sub(r"(\d)", r"_\1", name) for name in frame.names if frame.k]


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def fragment_lines(elements: Sequence[Element]) -> Iterator[str]:
    yield r"% Needs \usepackage{amsmath,amssymb}."
    for element in elements:
        frame = element.frame
        yield from (r"\[", r"\begin{array}{cl}", latex_title(element), "&")
        yield rf"\begin{{array}}{{{'l' * len(frame.names)}}}"
        if headers := _headers(frame):
            yield _row(headers)
        yield r"\hline"
        for function in ExactBasis(element):
            yield _row(spell(function.terms, frame, "latex"))
        yield from (r"\end{array}", r"\end{array}", r"\]")


def _width(formula: str) -> int:
    """In points at this size, a little more than TeX will need."""
    printed = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", lambda m: max(m[1], m[2], key=len) + "1", formula)
    narrow = sum(map(printed.count, "() "))
    return 4 * narrow + 6 * (len(printed) - narrow - sum(map(printed.count, "^_{}")))


def _breakable(formula: str) -> str:
    """TeX breaks inline mathematics after + and − by itself, but not between factors."""
    return re.sub(r"(?<=[\w)}])\(", r"\\allowbreak(", formula)


def _long_table(element: Element) -> Iterator[str]:
    """With fixed widths, or longtable would need a second run to align its header."""
    frame, basis = element.frame, ExactBasis(element)
    headers = _headers(frame)
    rows = [spell(function.terms, frame, "latex") for function in basis]
    widths = [max(map(_width, set(column))) for column in zip(*rows, *[headers] * bool(headers))]
    if sum(widths) + _PADDING * len(widths) > _LINE_WIDTH:
        if frame.proxy == "form" and len(headers) > 3:
            texts = (spell(function.terms, frame, "latex", alone=False) for function in basis)
            rows, headers = [[joined(summands(row, headers, r"\,"))] for row in texts], []
        rows = [list(map(_breakable, row)) for row in rows]
        widths = [_LINE_WIDTH // len(rows[0]) - _PADDING] * len(rows[0])
    inner = sum(widths) + _PADDING * (len(widths) - 1)
    title = rf"\large\rlap{{${latex_title(element)}$}}"
    yield r"\begin{longtable}{" + "".join(f"F{{{width}pt}}" for width in widths) + "}"
    yield rf"\multicolumn{{{len(widths)}}}{{p{{{inner}pt}}}}{{\leavevmode{title}}} \\[2pt]"
    if headers:
        yield _row(headers)
    yield from (r"\hline", r"\endhead", *map(_row, rows), r"\end{longtable}")


def document_lines(elements: Sequence[Element]) -> Iterator[str]:
    yield _PREAMBLE
    for element in elements:
        yield from _long_table(element)
    yield r"\end{document}"
