"""Sampled functions as a candidate: their cell, components and space, found as for a file."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import chain
from math import comb, prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algebra.faces import CELLS, Face, Point
from ...algebra.frame import Frame
from ...algebra.indices import variables
from ...errors import InputError
from ...remarks import Origin
from ...spaces.dimension import dimension
from ...spaces.names import NODAL_VARIANTS
from ...spaces.space import Space
from ..checking.candidate import Candidate, Checks, Notation, Provenance
from ..checking.sampled.functions import SampledFunctions
from ..reading.options import ReadOptions
from ..sampling.fits import few_digits, fit_code, fit_table, points_needed
from ..sampling.samplers import MAX_DEGREES, Sampler, ShapeError, refuse_count
from ..sampling.series import Fit, Samples, grid
from .candidates import with_claims
from .foreign import foreign_element, not_ours
from .frames import frames_of_width
from .nearest import likely_cell, misplaced_rows, nearest, spaces_near
from .nodes import is_nodal_on, nodal_cell
from .references import completions

MAX_TOLERANCE = 5e-3


class Layout(NamedTuple):
    """Another order of the numbers in a line. The usual one is function, component, axis."""

    values: tuple[int, ...] = (0, 1)
    gradients: tuple[int, ...] = (0, 1, 2)


USUAL = Layout()


def degree_of(space: Space) -> int:
    """Give the highest power of one variable in a space."""
    if space.k == space.n:
        return space.r if space.family == "S" else space.r - 1
    return space.r + 1 if space.family == "S" and space.k else space.r


def _reordered(fit: Fit, components: int, layout: Layout) -> Fit:
    samples, n = fit.samples, fit.samples.points.shape[1]
    sizes = len(fit.weights) // components, components, n

    def places(order: tuple[int, ...]) -> Any:
        given = np.arange(prod(sizes[: len(order)])).reshape([sizes[role] for role in order])
        return given.transpose(np.argsort(order)).ravel()

    at = places(layout.values)
    gradients = (
        None if samples.gradients is None else samples.gradients[:, places(layout.gradients)]
    )
    samples = Samples(samples.points, samples.values[:, at], gradients)
    columns = {name: getattr(fit, name)[at] for name in ("weights", "sizes", "noise", "settled")}
    return replace(fit, samples=samples, **columns)


class _Membership(SampledFunctions):
    """Ignores the rank, which a fit on a cell that is not the functions' own would misjudge."""

    def rank(self, rows: NDArray[np.bool_]) -> int:
        return int(np.count_nonzero(rows))


class _OnBothCells(_Membership):
    """Answers each question about a cell from a fit on that cell."""

    unit: SampledFunctions

    def faces(self, cell: str) -> list[list[Face]]:
        return self.unit.faces(cell) if cell == "unit" else super().faces(cell)

    def count_nodal(self, nodes: Sequence[Point], scaled: bool = False) -> int:
        if min(chain(*nodes)) >= 0:
            return self.unit.count_nodal(nodes, scaled)
        return super().count_nodal(nodes, scaled)

    def implied_nodes(self, but_for_one_row: bool) -> list[Point] | None:
        return self.unit.implied_nodes(but_for_one_row) or super().implied_nodes(but_for_one_row)


class SampledSource:
    """Fits a sampler on each cell at most once."""

    def __init__(self, sampler: Sampler, options: ReadOptions, tolerance: float | None) -> None:
        self.sampler, self._options, self._tolerance = sampler, options, tolerance
        self.named = options.name._replace(n=sampler.n).space() if options.name.words else None
        self._fits: dict[str, Fit] = {}
        if self.named:
            refuse_count(dimension(self.named))
            self._refuse_degree(self.named, MAX_DEGREES[sampler.n])

    def _refuse_degree(self, space: Space, reach: int) -> None:
        degree, table = degree_of(space), self.sampler.table
        if degree > MAX_DEGREES[space.n] or (degree > reach and table is None):
            limit = f"the limit of {reach} for samples with n = {space.n}"
            raise InputError(f"{space} has the degree {degree} in a variable, past {limit}")
        if degree > reach and table is not None:
            raise ShapeError(
                f"the {len(table.points):,} samples of {self.sampler.name} are too few for {space} "
                f"with n = {space.n}: at least {points_needed(degree, space.n):,} are needed, "
                f"spread over the cell, with {degree + 3} or more values of each coordinate"
            )

    def _fit(self, cell: str) -> Fit:
        if cell not in self._fits:
            sampler, tolerance = self.sampler, self._tolerance or 0
            if sampler.table is None:
                fit: Fit | None = fit_code(
                    sampler, cell, degree_of(self.named) if self.named else 0, tolerance
                )
            else:
                fit = fit_table(sampler.name, sampler.table, cell, tolerance)
            if fit is None:
                self._refuse_degree(self.named or self._by_count(), reach=-1)
            assert fit is not None
            self._fits[cell] = fit
        return self._fits[cell]

    def _by_count(self) -> Space:
        """Name a space of about the table's size, for a message."""
        assert self.sampler.table is not None
        count, frame = self.sampler.table.values.shape[1], Frame(self.sampler.n, 0)
        return min(spaces_near(count, frame, None), key=lambda own: abs(dimension(own) - count))

    def transposed(self) -> "SampledSource":
        """Take the samples so far as fields whose lines have the component first."""
        other, layout = copy(self), Layout(values=(1, 0))
        other._fits = {cell: _reordered(self._fit(cell), self.sampler.n, layout) for cell in CELLS}
        return other

    def _frames(self, width: int) -> list[Frame]:
        n, components = self.sampler.n, self.sampler.components
        widths = [components] if components else sorted({comb(n, k) for k in range(n + 1)})
        fitting = (own for own in widths if width % own == 0)
        frames = [
            frame for own in fitting for frame in frames_of_width(n, own, self._options.proxy)
        ]
        nodal = self._options.name.variant in NODAL_VARIANTS
        return [frame for frame in frames if frame.k == 0 or not nodal]

    def _readings(self, cell: str, kind: type[SampledFunctions]) -> dict[Frame, SampledFunctions]:
        fit = self._fit(cell)
        return {
            frame: kind(fit, frame, self._tolerance) for frame in self._frames(len(fit.weights))
        }

    def _likely_cell(self) -> str:
        """Start on [0, 1]^n, which lies in both cells, and leave it only if need be."""
        readings = self._readings("unit", _Membership)
        if (match := nearest(readings)) is None:
            return "unit"
        unit, space = readings[match.frame], match.space
        if is_nodal_on(unit, space, "unit"):
            return "unit"
        # Code for the unit cell may refuse a point outside it, or clamp it.
        at_home = not misplaced_rows(unit, space, "unit") and not unit.sums_to_one
        try:
            both = _OnBothCells(self._fit("biunit"), match.frame, self._tolerance)
        except Exception:
            if at_home:
                return "unit"
            raise
        if at_home and unit.settled.all() and not both.settled.all():
            return "unit"
        both.unit = unit
        return nodal_cell(both, space) or likely_cell(both, space)

    def _inferred(self, cell: str) -> tuple[Space, Frame]:
        readings = self._readings(cell, SampledFunctions)
        if self.sampler.table and not self._fit(cell).settled.all():
            self._refuse_degree(self._by_count(), self._fit(cell).reach)
        for functions in readings.values():
            self._refuse_noise(functions)
        match, count = nearest(readings), len(self._fit(cell).weights)
        if self._fit(cell).settled.all() and (name := foreign_element(readings, match)):
            raise InputError(not_ours(len(next(iter(readings.values()))), name))
        if match is None or 2 * match.changes > dimension(match.space):
            raise ShapeError(
                f"the {count} values that {self.sampler.name} gives for a point are not nearly a "
                f"basis of any space with n = {self.sampler.n}; name the one that they should be"
            )
        return match.space, replace(match.frame, cell=cell)

    def resolve(self) -> tuple[Space, Frame]:
        """Give the space and the frame that are named, or else those that the samples suggest."""
        options, space = self._options, self.named
        if space:
            return space, Frame(space.n, space.k, options.cell or "biunit", options.proxy or "form")
        return self._inferred(options.cell or self._likely_cell())

    def _refuse_noise(self, functions: SampledFunctions) -> None:
        if functions.is_noisy or (not self._tolerance and functions.tolerance > MAX_TOLERANCE):
            raise few_digits(self.sampler.name)

    def functions(self, space: Space, frame: Frame, layout: Layout) -> SampledFunctions:
        fit, components = self._fit(frame.cell), len(frame.columns)
        if len(fit.weights) % components or self.sampler.components not in (None, components):
            raise ShapeError(
                f"the {len(fit.weights)} values that {self.sampler.name} gives for a point are not "
                f"functions of {components} components, as {space} has for n = {space.n}"
            )
        refuse_count(len(fit.weights) // components)
        if self.sampler.table or not fit.settled.all():
            self._refuse_degree(space, fit.reach)
        functions = SampledFunctions(_reordered(fit, components, layout), frame, self._tolerance)
        self._refuse_noise(functions)
        return functions

    def with_special_points(
        self, functions: SampledFunctions, nodes: Sequence[Point], layout: Layout
    ) -> SampledFunctions:
        """Add samples where code branches: at the vertices, the centres of faces, and the nodes."""
        if self.sampler.table is not None:
            return functions
        frame = functions.frame
        lower, upper = CELLS[frame.cell]
        centres = grid(np.array([lower, (lower + upper) / 2, upper]), frame.n)
        points = np.vstack([centres, np.array(nodes, float).reshape(-1, frame.n)])
        fit = self._fit(frame.cell)
        fit = replace(fit, samples=self.sampler.sample(points) + fit.samples)
        return functions.with_samples(_reordered(fit, len(frame.columns), layout).samples)

    def candidate(
        self, space: Space, frame: Frame, checks: Checks, layout: Layout = USUAL
    ) -> Candidate:
        functions, found = self.functions(space, frame, layout), self.named is None
        notation = Notation(self._options.coordinates or variables(space.n), times="*")
        provenance = Provenance(self.sampler.name, "", notation, Origin(self.sampler.name))
        candidate = Candidate(
            *(space, frame, []),
            completions=partial(completions, space, frame.cell),
            variant=self._options.name.variant,
            provenance=replace(
                provenance, space_found=found, cell_found=found and not self._options.cell
            ),
            sampled=functions,
        )
        candidate = with_claims(candidate, self._options, checks)
        nodes = candidate.nodes.nodes if candidate.nodes else []
        return replace(candidate, sampled=self.with_special_points(functions, nodes, layout))
