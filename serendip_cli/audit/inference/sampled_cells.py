"""On which cell running code is meant to be, without calling it where it need not work."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ...algebra.frame import Frame
from ...errors import InputError
from ...spaces.space import Space
from ..checking.sampled.functions import SampledFunctions
from ..sampling.errors import CodeError, ShapeError
from ..sampling.samples import Fit, Samples
from .cells import is_nodal_on, is_nodal_on_its_cell, likely_cell, misplaced_rows
from .nearest import nearest

MAX_TOLERANCE = 5e-3  # a fit that needs more gives no verdict


def degree_of(space: Space) -> int:
    """Give the highest power of one variable in a space."""
    if space.k == space.n:
        return space.r if space.family == "S" else space.r - 1
    return space.r + 1 if space.family == "S" and space.k else space.r


class _OfUnknownRank(SampledFunctions):
    """Ignores the rank, which a fit on a cell that is not the functions' own would misjudge."""

    def rank(self, rows: NDArray[np.bool_]) -> int:
        return int(np.count_nonzero(rows))


def likely_sampled_cell(
    fit_on: Callable[[str], Fit],
    kinds: Sequence[Frame],
    tolerance: float | None,
    table: Samples | None,
) -> str:
    """Start on [0, 1]^n, which lies in both cells, and leave it only if need be."""
    readings = {frame: _OfUnknownRank(fit_on("unit"), frame, tolerance) for frame in kinds}
    match = nearest(readings)
    if match is None:
        return "unit"
    unit = readings[match.frame]
    if is_nodal_on_its_cell(unit, match.space):
        return "unit"

    # Discontinuous functions are at home on any cell. On the larger they may dwarf a fault.
    discontinuous = match.space.k == match.space.n
    past_degree = unit.size - 1 > max(degree_of(match.space), 1)
    if discontinuous and (past_degree or not unit.settled.all()):
        return "unit"

    # Code for the unit cell may refuse a point outside it.
    at_home = not misplaced_rows(unit, match.space) and not unit.sums_to_one()
    try:
        biunit = _OfUnknownRank(fit_on("biunit"), match.frame, tolerance)
    except (InputError, CodeError) as failure:
        declined = isinstance(failure, (ShapeError, CodeError))
        if at_home or (declined and not is_nodal_on(unit, "biunit")):
            return "unit"
        raise

    # Or it may clamp the point. With nothing else to show the cell, one odd row is no sign of that.
    clamped = (~biunit.settled).mean() >= 0.5 if discontinuous else not biunit.settled.all()
    if at_home and unit.settled.all() and clamped:
        return "unit"

    # A table with no point outside may show nothing of the larger cell.
    shows_no_more = discontinuous or biunit.tolerance > MAX_TOLERANCE
    if table and table.points.min() >= 0 and shows_no_more:
        return "unit"
    return likely_cell({"biunit": biunit, "unit": unit}, match.space)
