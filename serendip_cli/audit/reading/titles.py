"""What can be read from the title of a table."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...algebra.frame import Frame
from ...errors import InputError
from ...inputs.source import RefusalError
from ...spaces.space import Space, parse_family, parse_k, parse_n, parse_r


@dataclass(frozen=True)
class Title:
    """What a file says of a table. None is what it leaves open."""

    family: str | None = None
    r: int | None = None
    k: int | None = None
    n: int | None = None
    cell: str | None = None
    proxy: str | None = None
    variant: str | None = None
    derivative: str | None = None  # "exterior", or the variables to differentiate by, such as "xy"
    part: bool = False  # of a basis
    continued: bool = False  # from the table before

    def continues(self, other: "Title | None") -> bool:
        return self.continued and replace(self, continued=False) == other

    def space(self, n: int) -> Space | None:
        if self.family is None or self.r is None or self.k is None:
            return None
        return Space(self.family, self.r, self.k, self.n or n)


_DECORATION = re.compile(r"\\(?:cal|(?!Lambda|square|Box)[A-Za-z]+|[,!;])|[{}$`*^_]")
_NAME = re.compile(r"(?<![A-Za-z])([SQ]) ?(-?) ?([0-9]{1,9})(-?) ?(?:\\?Lambda|Λ|L) ?([0-9])")
_SHAPES = {"square": 2, "quadrilateral": 2, "cube": 3, "hexahedron": 3}
_DERIVATIVE = r", *(?:(exterior) derivative|derivative by((?: *[xyzw]\d?)+\b| *\w+))"
# The paper's □ is [-1,1]^n, unless the title says more.
_CELLS = [
    ("biunit", re.compile(r"\[ *-1, *\+?1 *\]|\bbi-?unit\b", re.IGNORECASE)),
    ("unit", re.compile(r"\[ *0, *1 *\]|\bunit (?:cell|square|cube|interval)", re.IGNORECASE)),
    ("biunit", re.compile(r"\\square|\\Box|□")),
]


def _first(pattern: str, text: str) -> str | None:
    """Find the first group that is filled, in the first match."""
    found = re.search(pattern, text)
    return next(filter(None, found.groups()), None) if found else None


def _stated_n(text: str) -> int | None:
    if digit := _first(r"(?:\\square|\\Box|□|1\]|\bn ?=|\(R) ?([0-9])|\b([23])D\b", text):
        return int(digit)
    return _SHAPES.get(_first(rf"\b({'|'.join(_SHAPES)})\b", text) or "")


def parse_title(text: str) -> Title | None:
    r"""Find a space such as \mathcal{S}_2^-\Lambda^1(\square_3) or S⁻_2Λ¹ in a line."""
    if "L" not in text and "Λ" not in text:
        return None
    plain = _DECORATION.sub("", unicodedata.normalize("NFKC", text).replace("−", "-"))
    name = _NAME.search(plain)
    if name is None:
        return None
    letter, before, r, after, k = name.groups()
    family = {"Q": "Q-"}.get(letter, letter + (before or after))
    derivative = _first(_DERIVATIVE, plain)
    return Title(
        family,
        int(r),
        int(k),
        _stated_n(plain),
        cell=next((cell for cell, says in _CELLS if says.search(plain)), None),
        proxy=_first(r"\b(curl|div) proxy", plain),
        variant=_first(r"\b(?<!non-)(?<!not )(nodal|\w+(?= variant))\b", plain.lower()),
        derivative=derivative and derivative.replace(" ", ""),
        part=bool(re.search(r", *part\b", plain)),
        continued=bool(re.search(r"\bcontinued\b", plain)),
    )


def whole(value: Any) -> Any:
    """Read 2.0 or 2E+00 as 2, since a spreadsheet or a data frame may save it so."""
    if isinstance(value, str) and re.fullmatch(r"\d{1,9}(\.0*)?([eE]\+?0+)?", value):
        return int(float(value))
    return value


def checked(title: Title, offset: int, places: Mapping[str, int] = {}) -> Title:
    """Parse values that a file may have spelled in any way. A wrong one is refused at its place."""
    n = None
    parsers: dict[str, Callable[[Any], object]] = {
        "n": parse_n,
        "family": parse_family,
        "r": parse_r,
        "k": lambda k: parse_k(k, n or (8 if str(k).isdigit() else 3)),
        "cell": lambda cell: Frame(2, 1, cell=cell).cell,
        "proxy": lambda proxy: Frame(2, 1, proxy=proxy).proxy,
    }
    values: dict[str, Any] = {}
    for name, parse in parsers.items():
        if (given := getattr(title, name)) is not None:
            try:
                values[name] = parse(whole(given))
            except InputError as error:
                raise RefusalError(places.get(name, offset), str(error)) from None
            n = values.get("n")
    return replace(title, **values)
