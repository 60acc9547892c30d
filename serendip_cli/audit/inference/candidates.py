"""A listing as a candidate for the space that is named, or else for the one that it suggests."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...algebra.faces import CELLS
from ...algebra.frame import Frame
from ...algebra.rounding import is_long
from ...bases.as_forms import completions
from ...bases.variants import VARIANTS
from ...checks.proof import Checks
from ...errors import require_extra
from ...inputs.source import RefusalError
from ...remarks import Remark
from ...spaces.dimension import dimension
from ...spaces.names import NODAL_VARIANTS
from ...spaces.space import Space, implied_proxy
from ..checking.candidate import Candidate
from ..checking.exact import ExactFunctions, StatedDerivatives
from ..checking.report import Audit
from ..reading.listing import Listing
from ..reading.options import ReadOptions
from .claims import with_claims
from .coordinates import Coordinates, find_coordinates
from .form_sets import FormSet, form_set
from .frames import forms_in, frame_of, possible_frames
from .nodes import is_too_large_for_nodes
from .rounded import snapped, tolerance_of
from .spaces import Inferred, canonical, coordinates_of, infer_space, without_zero_rows


def _is_implied(options: ReadOptions) -> bool:
    """Whether the proxy only follows from K, which a file's own components may overrule."""
    return bool(options.name.words) and implied_proxy(options.name.words[2]) == options.proxy


def _refuse_conflict(listing: Listing, frame: Frame, options: ReadOptions) -> None:
    says = "the file says that this table"
    if options.cell not in (None, frame.cell):
        message = f"{says} is on the {frame.cell} cell, not the {options.cell} one"
        raise RefusalError(listing.start, message)
    if options.proxy and not frame.has_columns_of(options.proxy) and not _is_implied(options):
        message = f"{says} has the components of --proxy {frame.proxy}, not {options.proxy}"
        raise RefusalError(listing.start, message)


def _as_named(listing: Listing, space: Space, options: ReadOptions) -> Inferred:
    if space.k > space.n:
        message = f"this is a table of {space}; set --n to {space.k} or more"
        raise RefusalError(listing.start, message)
    frame = frame_of(listing, space.n, space.k, options)
    return Inferred(space, find_coordinates(listing, space.n), frame, [])


def _variant(listing: Listing, space: Space, options: ReadOptions, checks: Checks) -> str | None:
    """Give what the user says that the forms are, or else what the file says of this space."""
    variant = options.name.variant
    title_agrees = canonical(listing.title.space(space.n) or space) == canonical(space)
    if not variant and checks.faces and title_agrees:
        variant = listing.title.variant
    return variant if variant in VARIANTS else None


def _exact_candidate(
    bare: Candidate, read: FormSet, rounding: float, options: ReadOptions, checks: Checks
) -> Candidate:
    """Replace rows that have rounded decimals by the exact nodal functions that they match."""
    near = None
    if bare.variant in NODAL_VARIANTS or not is_too_large_for_nodes(bare):
        near = snapped(read.forms, bare.space, [read.frame.cell], read.nodes, rounding)
    forms = near.forms if near else read.forms
    has_long_numbers = any(is_long(Fraction(1, c.stated.denominator)) for c in read.derivatives)
    tolerance = near.tolerance if near and (forms != read.forms or has_long_numbers) else 0
    functions = ExactFunctions(
        forms, read.frame, tolerance_of(rounding, bare.space) or 2 * rounding
    )
    candidate = replace(bare, functions=functions, rounding=tolerance)
    if read.derivatives:
        table = StatedDerivatives(read.derivatives, forms, read.frame, tolerance)
        candidate = replace(candidate, derivatives=table)
    if near is None:
        return with_claims(candidate, options, checks, read.nodes)
    return with_claims(candidate, options, checks, near.nodes if read.nodes else [], near.nodes)


class ListingSubject:
    """The functions of a listing, to be read in one frame or another."""

    def __init__(self, listing: Listing, options: ReadOptions, checks: Checks) -> None:
        self.listing = listing
        self.options = options
        self.named = options.space(listing.title)
        self._checks = checks

    def _candidate(self, inferred: Inferred, may_infer: bool) -> Candidate:
        listing = self.listing
        options = self.options
        space, coordinates, frame, forms = inferred
        self._checks.limit(space)
        read = form_set(listing, coordinates, frame, forms)
        provenance = replace(
            read.provenance,
            space_found=self.named is None,
            cell_found=self.named is None and not (listing.title.cell or options.cell),
            rounded=read.provenance.rounded and not options.tolerance,
        )
        bare = Candidate(
            space,
            ExactFunctions(read.forms, frame),
            provenance,
            labels=listing.faces,
            completions=partial(completions, space, frame.cell),
            variant=_variant(listing, space, options, self._checks),
            must_join=self.named is None or options.name.is_element,
        )
        rounding = listing.seen.rounding
        if not provenance.irrational:
            return _exact_candidate(bare, read, rounding, options, self._checks)
        require_extra("numeric", "a formula with a root")
        from .roots import sampled_candidate

        return sampled_candidate(bare, read, rounding, options, self._checks, may_infer)

    def first_reading(self) -> Candidate:
        listing = self.listing
        if self.named:
            inferred = _as_named(listing, self.named, self.options)
        else:
            inferred = infer_space(listing, self.options)
        _refuse_conflict(listing, inferred.frame, self.options)
        candidate = self._candidate(inferred, may_infer=True)
        if listing.gap and len(listing.rows) >= dimension(inferred.space):  # else a row is missing
            raise listing.gap
        return candidate

    def _coordinates(self) -> Coordinates:
        n = self.named.n if self.named else self.options.name.n or self.listing.title.n
        return coordinates_of(self.listing, n)

    def frames(self) -> list[Frame]:
        kinds = possible_frames(self.listing, self._coordinates().n, None)
        cells = [self.listing.title.cell] if self.listing.title.cell else list(CELLS)
        return [replace(frame, cell=cell) for frame in kinds for cell in cells]

    def functions_in(self, frame: Frame) -> ExactFunctions:
        return without_zero_rows(forms_in(self.listing, self._coordinates(), frame), frame)

    def reading(self, space: Space, frame: Frame) -> Candidate:
        return self._candidate(Inferred(space, self._coordinates(), frame, []), may_infer=False)

    def on_trial(self) -> AbstractContextManager[None]:
        return self.listing.source.on_trial()

    def in_other_dimensions(self) -> Iterator["ListingSubject"]:
        """Formulas for a square may have been named as an element on the cube."""
        if self.named and not self.listing.title.n:
            n = coordinates_of(self.listing, None).n
            if n != self.named.n:
                options = replace(self.options, name=self.options.name._replace(n=n))
                yield ListingSubject(self.listing, options, self._checks)

    def rearranged(self, report: Audit | None) -> Iterator[tuple[Remark, "ListingSubject"]]:
        """The layout of a listing's arrays is found as they are read."""
        return iter(())
