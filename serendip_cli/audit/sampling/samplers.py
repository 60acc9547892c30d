"""What all sources of samples have in common, and their limits."""

import re
from math import comb
from typing import Protocol

from ...errors import InputError
from ...inputs.characters import normalised
from ...spaces.dimension import dimension
from ...spaces.space import FAMILIES, Space
from .samples import Samples
from .series import Floats

MAX_FUNCTIONS = 3_000
MAX_NUMBERS = 60_000_000  # in the samples of one grid
MAX_DEGREES = {1: 40, 2: 32, 3: 16, 4: 6}  # in each variable, by n


class Sampler(Protocol):
    name: str
    n: int

    @property
    def components(self) -> int | None:
        """The number that each function has, if the shape of the samples shows it."""

    @property
    def table(self) -> Samples | None:
        """All the samples, if no others can be asked for."""

    def sample(self, points: Floats) -> Samples: ...

    def with_n(self, n: int) -> "Sampler | None":
        """Give the same source for another dimension, if it leaves that open."""


def refuse_dimension(n: int) -> None:
    if n not in MAX_DEGREES:
        raise InputError(f"samples are checked up to n = {max(MAX_DEGREES)}, not n = {n}")


def refuse_count(functions: int) -> None:
    if functions > MAX_FUNCTIONS:
        raise InputError(
            f"{functions:,} functions are past the limit of {MAX_FUNCTIONS:,} for samples"
        )


def _is_dimension(count: int, k: int, n: int, within: float) -> bool:
    spaces = (Space(family, r, k, n) for family in FAMILIES for r in range(1, MAX_DEGREES[n] + 2))
    return any(abs(dimension(space) - count) <= within * count for space in spaces)


def refuse_width(width: int, n: int, components: int | None) -> None:
    """Refuse too many values for a point. If their shape does not say, they may be of fields."""
    if components is None and width > MAX_FUNCTIONS:
        within = 0 if _is_dimension(width, 0, n, 0) else 0.01
        for k in range(1, n):
            if width % comb(n, k) == 0 and _is_dimension(width // comb(n, k), k, n, within):
                components = comb(n, k)
    refuse_count(width // (components or 1))


_NO_LETTER = re.compile(r"(?<=[\d.])(?=[-+]\d{3}$)")  # Fortran drops the E of 1.0E-100
_NUMBER = re.compile(r"(?i)[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|nan|inf(?:inity)?)")
# How the C libraries of Windows print what is not finite.
_WINDOWS = re.compile(r"(?i)([-+]?)(?:nan\(\w*\)|1\.#(IND|[QS]NAN|INF)0*(?:e[-+]?0+)?)")


def as_number(word: str) -> float | None:
    """Read a number as C, Fortran or a spreadsheet spells it."""
    if odd := _WINDOWS.fullmatch(word):
        return float(odd[1] + ("inf" if (odd[2] or "").upper() == "INF" else "nan"))
    text = _NO_LETTER.sub("e", normalised(word)).replace("D", "e").replace("d", "e")
    return float(text) if _NUMBER.fullmatch(text) else None
