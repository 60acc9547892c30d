"""Sampled functions as a candidate: their cell, components and space, found as for a file."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import permutations
from math import comb

import numpy as np

from ...algebra.faces import CELLS, Point
from ...algebra.frame import Frame
from ...algebra.indices import variables
from ...bases.as_forms import completions
from ...checks.proof import Checks
from ...errors import InputError
from ...remarks import Origin, Remark, remark
from ...spaces.dimension import dimension
from ...spaces.names import NODAL_VARIANTS
from ...spaces.space import Space
from ...writing.words import counted
from ..checking.candidate import Candidate
from ..checking.provenance import Notation, Provenance
from ..checking.report import Audit
from ..checking.sampled.functions import SampledFunctions
from ..reading.options import ReadOptions
from ..sampling.errors import CodeError, ShapeError
from ..sampling.fits import fit_code, lowered
from ..sampling.layouts import ROLES, Layout, in_c_order
from ..sampling.noise import few_digits, without_smooth_noise
from ..sampling.samplers import MAX_DEGREES, Sampler, refuse_count
from ..sampling.samples import Fit
from ..sampling.series import grid
from ..sampling.table_fits import fit_table, least_squares, points_needed
from .claims import with_claims
from .foreign import not_ours
from .frames import frames_of_width
from .nearest import nearest, spaces_near
from .sampled_cells import MAX_TOLERANCE, degree_of, likely_sampled_cell
from .sampled_derivatives import sampled_derivatives
from .stray_gradients import StrayGradients, stray_gradients


class SampledSubject:
    """The functions of a sampler, to be read in one frame or another. Each cell is fitted once."""

    def __init__(
        self, sampler: Sampler, options: ReadOptions, tolerance: float | None, checks: Checks
    ) -> None:
        self.sampler = sampler
        self.options = options
        self.named = options.name._replace(n=sampler.n).space() if options.name.words else None
        self._tolerance = tolerance
        self._checks = checks
        self._layout: Layout | None = None
        self._fits: dict[str, Fit | InputError | CodeError] = {}
        if self.named:
            refuse_count(dimension(self.named))
            self._refuse_degree(self.named, MAX_DEGREES[sampler.n])

    def _refuse_degree(self, space: Space, reach: int) -> None:
        """Refuse a space whose degree is higher than the samples can show."""
        degree = degree_of(space)
        table = self.sampler.table
        if degree > MAX_DEGREES[space.n] or (degree > reach and table is None):
            limit = f"the limit of {reach} for samples with n = {space.n}"
            raise InputError(f"{space} has the degree {degree} in a variable, past {limit}")
        if degree > reach and table is not None:
            raise ShapeError(
                f"the samples of {self.sampler.name} are too few for {space} with n = {space.n}: "
                f"it has {counted(len(table.points), 'point')}, and at least "
                f"{points_needed(degree, space.n):,} are needed, spread over the cell, with "
                f"{degree + 3} or more values of each coordinate"
            )

    def _space_of_the_tables_size(self) -> Space:
        assert self.sampler.table is not None
        count = self.sampler.table.values.shape[1]
        spaces = spaces_near(count, Frame(self.sampler.n, 0), None)
        return min(spaces, key=lambda space: abs(dimension(space) - count))

    def _new_fit(self, cell: str) -> Fit:
        sampler = self.sampler
        tolerance = self._tolerance or 0
        if sampler.table is None:
            return fit_code(sampler, cell, degree_of(self.named) if self.named else 0, tolerance)
        fit = fit_table(sampler.name, sampler.table, cell, tolerance)
        if fit is None:
            self._refuse_degree(self.named or self._space_of_the_tables_size(), reach=-1)
        assert fit is not None
        return fit

    def _fit_as_given(self, cell: str) -> Fit:
        if cell not in self._fits:
            try:
                self._fits[cell] = self._new_fit(cell)
            except (InputError, CodeError) as failure:  # kept, so that the code is not run again
                self._fits[cell] = failure
        found = self._fits[cell]
        if not isinstance(found, Fit):
            raise found
        return found

    def _fit(self, cell: str) -> Fit:
        fit = self._fit_as_given(cell)
        return in_c_order(fit, self._layout) if self._layout else fit

    def stray_gradients(self) -> StrayGradients | None:
        """Look for gradients among the values that were fitted, if no derivatives were given."""
        for fit in self._fits.values():
            if isinstance(fit, Fit) and not fit.samples.derivatives:
                return stray_gradients(fit)
        return None

    def _width(self) -> int:
        """Count the values at a point."""
        fitted = [cell for cell, fit in self._fits.items() if isinstance(fit, Fit)]
        return len(self._fit_as_given(fitted[0] if fitted else "unit").coefficients)

    def _kinds(self, proxy: str | None) -> list[Frame]:
        """List the kinds of field that the values could be."""
        n = self.sampler.n
        width = self._width()
        widths = sorted({comb(n, k) for k in range(n + 1)})
        if self.sampler.components:
            widths = [self.sampler.components]
        kinds = [
            frame
            for components in widths
            if width % components == 0
            for frame in frames_of_width(n, components, proxy)
        ]
        if self.options.name.variant in NODAL_VARIANTS:
            return [frame for frame in kinds if frame.k == 0]
        return kinds

    def _inferred(self, cell: str) -> tuple[Space, Frame]:
        fit = self._fit(cell)
        kinds = self._kinds(self.options.proxy)
        readings = {frame: SampledFunctions(fit, frame, self._tolerance) for frame in kinds}
        if self.sampler.table and not fit.settled.all():
            self._refuse_degree(self._space_of_the_tables_size(), fit.reach)
        for functions in readings.values():
            self._refuse_noise(functions)
        match = nearest(readings)
        if fit.settled.all() and (refusal := not_ours(readings, match)):
            raise InputError(refusal)
        if match is None or not match.is_near:
            raise ShapeError(
                f"the {len(fit.coefficients)} values that {self.sampler.name} gives for a point "
                f"are not nearly a basis of any space with n = {self.sampler.n}; name the one "
                "that they should be"
            )
        return match.space, replace(match.frame, cell=cell)

    def space_and_frame(self) -> tuple[Space, Frame]:
        """Give those that are named, or else those that the samples suggest."""
        options = self.options
        if space := self.named:
            return space, Frame(space.n, space.k, options.cell or "biunit", options.proxy or "form")
        if options.cell:
            return self._inferred(options.cell)
        kinds = self._kinds(options.proxy)
        table = self.sampler.table
        return self._inferred(likely_sampled_cell(self._fit, kinds, self._tolerance, table))

    def _refuse_noise(self, functions: SampledFunctions) -> None:
        if functions.is_all_noise or (not self._tolerance and functions.tolerance > MAX_TOLERANCE):
            raise few_digits(self.sampler.name)

    def _for_degree(self, fit: Fit, degree: int) -> Fit:
        """A fit of a higher degree than the space's may have taken a fault for noise."""
        if self._tolerance or fit.coefficients.shape[-1] <= degree + 1:
            return fit
        if self.sampler.table is None:
            return without_smooth_noise(fit, lowered(fit, degree))
        lower = least_squares(fit.samples, fit.cell, degree)
        return without_smooth_noise(fit, lower) if lower else fit

    def functions_for(
        self, space: Space, frame: Frame, nodes: Sequence[Point] | None = None
    ) -> SampledFunctions:
        """Give the fit as functions that are to be checked for a space.

        With `nodes`, code is also called where it may branch: at those, and at the centre of
        every face.
        """
        fit = self._fit_as_given(frame.cell)
        components = len(frame.columns)
        if len(fit.coefficients) % components or self.sampler.components not in (None, components):
            raise ShapeError(
                f"the {len(fit.coefficients)} values that {self.sampler.name} gives for a point "
                f"are not functions of {components} components, as {space} has for n = {space.n}"
            )
        refuse_count(len(fit.coefficients) // components)
        if self.sampler.table or not fit.settled.all():
            self._refuse_degree(space, fit.reach)
        fit = self._for_degree(fit, max(degree_of(space), 1))
        if nodes is not None and self.sampler.table is None:
            lower, upper = CELLS[frame.cell]
            centres = grid(np.array([lower, (lower + upper) / 2, upper]), frame.n)
            points = np.vstack([centres, np.array(nodes, float).reshape(-1, frame.n)])
            fit = replace(fit, samples=self.sampler.sample(points) + fit.samples)
        if self._layout:
            fit = in_c_order(fit, self._layout)
        functions = SampledFunctions(fit, frame, self._tolerance)
        self._refuse_noise(functions)
        return functions

    def first_reading(self) -> Candidate:
        return self.reading(*self.space_and_frame())

    def frames(self) -> list[Frame]:
        return [replace(frame, cell=cell) for frame in self._kinds(None) for cell in CELLS]

    def functions_in(self, frame: Frame) -> SampledFunctions:
        return SampledFunctions(self._fit(frame.cell), frame, self._tolerance)

    def reading(self, space: Space, frame: Frame) -> Candidate:
        name = self.sampler.name
        provenance = Provenance(
            file=name,
            language="",
            notation=Notation(self.options.coordinates or variables(space.n), times="*"),
            functions=Origin(name),
            space_found=self.named is None,
            cell_found=self.named is None and not self.options.cell,
        )
        candidate = Candidate(
            space,
            self.functions_for(space, frame),
            provenance,
            completions=partial(completions, space, frame.cell),
            variant=self.options.name.variant,
        )
        candidate = with_claims(candidate, self.options, self._checks)
        nodes = candidate.nodes.nodes if candidate.nodes else []
        functions = self.functions_for(space, frame, nodes)
        derivatives = sampled_derivatives(functions, name)
        return replace(candidate, functions=functions, derivatives=derivatives)

    def on_trial(self) -> AbstractContextManager[None]:
        return nullcontext()

    def in_other_dimensions(self) -> Iterator["SampledSubject"]:
        for n in {1, 2, 3} - {self.sampler.n}:
            with suppress(InputError):  # the named space may not exist there
                if sampler := self.sampler.with_n(n):
                    yield SampledSubject(sampler, self.options, self._tolerance, self._checks)

    def _layouts(self, report: Audit | None) -> Iterator[Layout]:
        """List the other orders of the numbers that could explain a failure."""
        n = self.sampler.n
        if report is None or not report.is_basis:
            components = comb(n, self.named.k) if self.named else n
            if components > 1 and self._width() % components == 0:
                yield Layout("values", (1, 0), components)
        elif report.derivatives and n > 1:
            wrong = {claim.order for claim, _ in report.derivatives.wrong}
            if 1 in wrong:
                components = len(report.frame.columns)
                orders = [(2, 0, 1)] if components == 1 else list(permutations(range(3)))[1:]
                yield from (Layout("gradients", roles, components) for roles in orders)
            if None in wrong and (components := len(report.frame.derived.columns)) > 1:
                yield Layout("exterior", (1, 0), components)

    def rearranged(self, report: Audit | None) -> Iterator[tuple[Remark, "SampledSubject"]]:
        for layout in self._layouts(report):
            other = copy(self)
            other._layout = layout
            roles = [role for role in layout.roles if role != 1 or layout.components > 1]
            found = ", ".join(ROLES[role] for role in roles)
            due = ", ".join(ROLES[role] for role in sorted(roles))
            array = f"{report.frame.operator}s" if report and layout.array == "exterior" else None
            yield remark("layout", array or layout.array, found, due), other
