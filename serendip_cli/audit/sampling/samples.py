"""What running code gave at some points, and the polynomials that fit it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .series import Floats


@dataclass(frozen=True)
class Samples:
    """Each array has a row for each point, with the numbers in C order."""

    points: Floats
    values: Floats
    derivatives: Mapping[str, Floats] = field(default_factory=dict)  # such as "gradients"

    def __add__(self, other: "Samples") -> "Samples":
        return Samples(
            np.vstack([self.points, other.points]),
            np.vstack([self.values, other.values]),
            {
                kind: np.vstack([rows, other.derivatives[kind]])
                for kind, rows in self.derivatives.items()
            },
        )

    @property
    def width(self) -> int:
        """How many numbers there are for one point."""
        return sum(rows.shape[1] for rows in (self.values, *self.derivatives.values()))


@dataclass(frozen=True)
class Fit:
    """A polynomial for each column of the values."""

    samples: Samples
    cell: str
    coefficients: Floats  # (column, degrees)
    sizes: Floats  # the largest value of each column
    noise: Floats  # of each column, as measured
    settled: NDArray[np.bool_]  # whether a polynomial fits the column, to within its noise
    reach: int  # the highest degree in each variable that the samples could show
    amplification: float  # of noise, by evaluating at a corner of the cell
