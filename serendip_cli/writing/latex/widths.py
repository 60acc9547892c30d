"""How wide TeX will set a formula, and how to break one that is too wide.

Sizes are in points, from the widths of Computer Modern at 10 pt.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, repeat

GOES_ON = r"\qquad{}"  # starts a line that goes on from the one above

_SYMBOL = re.compile(
    r"\\frac\{(\d+)\}\{(\d+)\}|[_^](\{[^{}]*\}|.)|\\text\{([^{}]*)\}|\\[A-Za-z]+|\\.|\d+|."
)
_WIDTHS = {
    **dict.fromkeys("()", 3.9),
    **dict.fromkeys("{} ", 0.0),
    "x": 5.72,
    "y": 5.27,
    "z": 5.1,
    "w": 7.43,
    "d": 5.21,
    "u": 5.73,
    ",": 4.45,
    "~": 3.34,
    "+": 12.23,
    "-": 12.23,
    "=": 13.34,
    "/": 5.0,
    r"\%": 8.34,
    r"\mathcal": 0.0,
    r"\,": 1.67,
    r"\qquad": 20.0,
    r"\cdot": 7.23,
    r"\approx": 7.78,
}
# Where a line may end, from best to worst at one depth of brackets.
_BREAK = re.compile(
    r"(?P<component>(?<=,)(?= ))|(?P<summand>(?= [-+] ))"
    r"|(?P<factor>(?<=[\w)}])(?=\()|(?<=\))(?=[xyzw]))"
    r"|(?P<letter>(?<=[\dxyzw}])(?=[xyzw])|(?=\\,))|[()]"
)
_RANKS = {"component": 0, "summand": 1, "factor": 2, "letter": 100}
_NEW_LINE = ""
_LONG_FRACTION = re.compile(r"\\frac\{(\d+)\}\{(\d+)\}")
_DIGITS = 8  # a number that is wider than a line is broken between groups of this many


@lru_cache(maxsize=1 << 14)
def _plain_width(text: str) -> float:
    total = 0.0
    for symbol in _SYMBOL.finditer(text):
        if symbol[1]:
            total += 2.4 + 4 * max(len(symbol[1]), len(symbol[2]))
        elif symbol[3]:
            script = symbol[3].strip("{}")
            total += 0.5 + (4 if script.isdigit() else 6.3) * len(script)
        elif symbol[4]:
            total += 5.2 * len(symbol[4])
        elif symbol[0].isdigit():
            total += 5 * len(symbol[0])
        else:
            total += _WIDTHS.get(symbol[0], 8.0)
    return total


def width_of(formula: str) -> float:
    """Never less than TeX will need."""
    if formula.startswith(r"\llap"):
        return 0
    if "text" in formula:
        return _plain_width(formula)
    factors = formula.split("(")  # a table has few distinct ones
    signs = sum(map(f"({formula}".count, ("(-", "=-", ", -")))  # these are set closely
    return sum(map(_plain_width, factors)) + _WIDTHS["("] * (len(factors) - 1) - 4.4 * signs


def _digit_groups(factor: str) -> Iterator[str]:
    text = _LONG_FRACTION.sub(r"(\1/\2)", factor)
    start = 0
    for group in re.finditer(rf"\d{{{_DIGITS}}}(?=\d)", text):
        yield text[start : group.end()]
        start = group.end()
    yield text[start:]


def _breaks(formula: str) -> list[tuple[int, int]]:
    """Each place with its rank. The lowest is the best."""
    breaks = []
    depth = 0
    for match in _BREAK.finditer(formula):
        if match.lastgroup:
            breaks.append((match.start(), 3 * depth + _RANKS[match.lastgroup]))
        depth += {"(": 1, ")": -1}.get(match[0], 0)
    return breaks


def _pieces(
    formula: str, start: int, stop: int, breaks: list[tuple[int, int]], room: float
) -> Iterator[tuple[str, str]]:
    """The largest parts that fit on a line, each with what it needs if it starts one."""
    text = formula[start:stop]
    mark = r"\cdot " if start and text[0] in "(xyzw" else ""
    if width_of(text) <= room:
        yield text, mark
    elif not breaks:
        yield from zip(_digit_groups(text), chain([mark], repeat("")))
    else:
        best = min(rank for _, rank in breaks)
        if text.startswith(" ") and best == _RANKS["factor"]:
            yield _NEW_LINE, ""  # so that a scalar is not parted from its first factor
        inside: list[tuple[int, int]] = []
        for place, rank in [*breaks, (stop, best)]:
            if rank > best:
                inside.append((place, rank))
            else:
                yield from _pieces(formula, start, place, inside, room)
                start = place
                inside = []


def broken(formula: str, room: float) -> list[str]:
    """Lines that fit. Each but the first starts with the mark that the reader joins them by."""
    if width_of(formula) <= room:
        return [formula]
    indent = width_of(GOES_ON + r"\cdot") + 4.5  # a sign that starts a line keeps its spaces
    lines = []
    line = ""
    used = 0.0
    for piece, mark in _pieces(formula, 0, len(formula), _breaks(formula), room - indent):
        width = width_of(piece)
        if line.removeprefix(GOES_ON) and (piece == _NEW_LINE or used + width > room):
            lines.append(line)
            line = GOES_ON + mark
            used = indent
            piece = piece.lstrip()
        line = line + piece
        used = used + width
    return [*lines, line]
