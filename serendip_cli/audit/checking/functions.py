"""All that inference and the checks ask of some functions.

Formulas answer exactly (exact.py), and samples to within their tolerance (sampled/). Only this
arithmetic is written twice. Every rule that uses it is written once.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Protocol

from ...algebra.faces import Point
from ...algebra.forms import Form
from ...checks.proof import Arithmetic, Report
from .joins import HasTraces
from .witnesses import SampledReport, Witness

Values = dict[int, Fraction]  # of one function, by the number of each node where it is not zero


class Functions(Arithmetic, HasTraces, Protocol):
    tolerance: float  # as a share of each function's size

    def __len__(self) -> int: ...

    def changes_to_span(self, spanning: Sequence[Form]) -> int:
        """Count the rows to mend, add or drop, for a basis of the span of some forms."""

    def degrees(self, axes: Sequence[int]) -> list[int]:
        """Give each function's total degree in these variables."""

    def values_at(self, nodes: Sequence[Point]) -> list[Values]: ...

    def count_nodal(self, nodes: Sequence[Point], scaled: bool = False) -> int:
        """Count the nodes that have their function here; if `scaled`, or a multiple of it."""

    def sums_to_one(self) -> bool: ...

    def weights_of_coordinates(self, mended_row: int | None) -> list[Point] | None:
        """Solve x = Σ x_i N_i for the points x_i.

        The `mended_row` is first replaced by 1 less the sum of the others.
        """

    def evidence(
        self, report: Report, not_nodal: Collection[int], derivatives: Sequence[Witness]
    ) -> SampledReport | None:
        """Find points that show the faults, if the functions are known by their values."""
