"""Where some functions came from, and what was guessed of them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ...remarks import Origin


@dataclass(frozen=True)
class Notation:
    """How a file writes its formulas, so that a right one can be given in the same way."""

    names: tuple[str, ...]
    times: str = ""
    power: str = "^"  # empty if there is no such operator
    latex: bool = False
    point: str = ""  # after each whole number
    truncates: bool = False  # 1/4 is 0
    double: str = ""  # after each decimal


@dataclass(frozen=True)
class Provenance:
    """How a set of functions was read from a file, or sampled."""

    file: str
    language: str  # empty for samples
    notation: Notation
    functions: Origin
    lines: tuple[int, ...] = ()  # of each row
    scales: Mapping[int, Fraction] = field(
        default_factory=dict
    )  # row → the factor outside its list
    derivatives: tuple[Origin, ...] = ()
    nodes: str = ""  # where they came from
    temporaries: Collection[int] = ()  # their lines
    row_temporaries: Sequence[frozenset[int]] = ()  # the lines of those that each row needs
    space_found: bool = False  # and not named
    cell_found: bool = False
    order_is_certain: bool = True  # that of the coordinates
    rounded: bool = False  # it has long decimals, which were read exactly
    irrational: bool = False  # it has roots, which were read to 40 digits
    part: bool = False  # of a basis, by the file's word
