"""Lay arrays out so that each stays inside the text area of a plain article.

An array can break neither across lines nor across pages, so its size is estimated here from the
widths of Computer Modern, and it is cut before it is too large. Sizes are in points at 10 pt.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

# A 10 pt article has 345 × 550. One of 12 pt has less room for its type: 332 × 454 of these.
WIDTH, HEIGHT = 330, 400
PADDING = 10  # of a column
_ROW, _FRACTION_SPACE = 12, 3

_PIECE = re.compile(
    r"\\frac\{(\d+)\}\{(\d+)\}|[_^](\{[^{}]*\}|.)|\\text\{([^{}]*)\}|\\[A-Za-z]+|\\.|."
)
_WIDTHS = {
    **dict.fromkeys("0123456789", 5.0),
    **dict.fromkeys("()", 3.9),
    **dict.fromkeys("{} ", 0.0),
    **{"x": 5.72, "y": 5.27, "z": 5.1, "w": 7.43, "d": 5.21, "u": 5.73, ",": 4.45, "~": 3.34},
    **{"+": 12.23, "-": 12.23, "=": 13.34, r"\,": 1.67, r"\ ": 3.34, r"\qquad": 20.0},
    **{r"\mathcal": 0.0, r"\hat": 0.0, r"\tilde": 0.0},
}


@lru_cache(maxsize=1 << 12)
def width_of(formula: str) -> float:
    """Never less than TeX will need."""
    total = -4.45 * formula.startswith("-")  # a sign, with no space around it
    for piece in _PIECE.finditer(formula):
        if piece[1]:
            total += 2.4 + 4 * max(len(piece[1]), len(piece[2]))
        elif piece[3]:
            script = piece[3].strip("{}")
            total += 0.5 + (4 if script.isdigit() else 6.3) * len(script)
        elif piece[4]:
            total += 5 * len(piece[4])
        else:
            total += _WIDTHS.get(piece[0], 8.0)
    return total


def column_widths(rows: Sequence[Sequence[str]]) -> list[float]:
    return [PADDING + max(map(width_of, set(column))) for column in zip(*rows)]


def row_line(cells: Sequence[str], spaced: bool = False) -> str:
    return " & ".join(cells) + r" \\" + f"[{_FRACTION_SPACE}pt]" * spaced


def pages(
    title: Sequence[str],
    columns: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    setup: str = "",
) -> Iterator[str]:
    """Displays of at most a page each, with the title on top of every one."""
    spaced = any(r"\frac" in cell for row in rows for cell in row)
    height = _ROW + _FRACTION_SPACE * spaced
    count = -(-len(rows) // (HEIGHT // height - len(title) - 1))
    size = -(-len(rows) // count)
    for start in range(0, len(rows), size):
        lines = [*title[:-1], title[-1] + r"\text{, continued}" * (start > 0)]
        yield from (r"\[", *[setup] * bool(setup), r"\begin{array}{@{}l@{}}")
        yield from (rf"{line} \\" for line in lines[:-1])
        yield from (lines[-1], r"\\[2pt]", rf"\begin{{array}}{{{columns}}}")
        if header:
            yield row_line(header)
        yield r"\hline" + r"\noalign{\vskip2pt}" * spaced
        yield from (row_line(row, spaced) for row in rows[start : start + size])
        yield from (r"\end{array}", r"\end{array}", r"\]")


def panels(widths: Sequence[float], lead: int, room: float) -> list[list[int]]:
    """The columns in groups that fit, each after the first `lead`."""
    groups: list[list[int]] = []
    for j in range(lead, len(widths)):
        if not groups or sum(widths[i] for i in (*groups[-1], j)) > room:
            groups.append(list(range(lead)))
        groups[-1].append(j)
    return groups


def number_pages(
    title: Sequence[str], header: Sequence[str], rows: Sequence[Sequence[str]], lead: int
) -> Iterator[str]:
    """A table of numbers that is too wide is cut into several, each with the leading columns."""
    for group in panels(column_widths([header, *rows]), lead, WIDTH):
        columns = "r" * lead + "|" + "r" * (len(group) - lead)
        yield from pages(
            title, columns, [header[j] for j in group], [[row[j] for j in group] for row in rows]
        )
