"""The evidence for faults that were found in samples."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...algebra.forms import Form


class Witness(NamedTuple):
    """One number that the user's code gives, and the one that it should give."""

    row: int
    column: int
    point: tuple[float, ...]
    value: float
    expected: float
    derivative: str = ""  # "gradients", "hessians" or "exterior", for an entry of those
    axes: tuple[int, ...] = ()  # by which it is differentiated


@dataclass(frozen=True)
class SampledReport:
    """Rows are positions in the set, from 0."""

    noise: float  # as a share of a function's size
    points: int
    reach: int  # the highest degree in each variable that the samples could show
    not_finite: dict[int, Witness]
    not_polynomial: dict[int, Witness]
    branches: dict[int, Witness]  # a point at which the code leaves its own polynomial
    outside: dict[int, Witness] = field(default_factory=dict)  # against the nearest in the space
    traces: dict[int, Witness] = field(default_factory=dict)  # on a face that is not the row's
    derivatives: list[Witness] = field(default_factory=list)
    formulas: dict[int, Form] = field(default_factory=dict)  # of faulty rows, where they are plain
    largest_error: float = 0  # as a share of a function's size

    @property
    def ok(self) -> bool:
        return not (self.not_finite or self.not_polynomial or self.branches)
