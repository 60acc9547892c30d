"""What all sources of samples have in common, and their limits."""

import re
from typing import Protocol

from ...errors import InputError
from ...inputs.characters import normalised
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
