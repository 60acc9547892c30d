"""Which space a listing is of, where none is named, and how well it fits one that is."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ...algebra.faces import CELLS
from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...errors import InputError
from ...inputs.source import RefusalError
from ...spaces.dimension import dimension
from ...spaces.names import NODAL_VARIANTS
from ...spaces.space import Space
from ..checking.exact import ExactFunctions
from ..reading.formulas.values import is_zero
from ..reading.listing import Listing
from ..reading.options import ReadOptions
from .cells import likely_cell
from .coordinates import Coordinates, find_coordinates
from .foreign import not_ours
from .frames import forms_in, possible_frames
from .grids import cell_of
from .nearest import Match, nearest
from .nodes import MAX_UNASKED
from .rounded import snapped

NO_FIT = Fraction(2)


class Inferred(NamedTuple):
    space: Space
    coordinates: Coordinates
    frame: Frame
    forms: list[Form]


def canonical(space: Space | None) -> Space | None:
    """S_rΛ⁰ and S⁻_rΛ⁰ are one space, with one table in the appendix."""
    return replace(space, family="S") if space and (space.family, space.k) == ("S-", 0) else space


def coordinates_of(listing: Listing, stated: int | None) -> Coordinates:
    """Find the coordinates. A field of two or three components has as many, even if unused."""
    coordinates = find_coordinates(listing, stated)
    widths = [width for width in (listing.width, len(listing.header)) if width < 4]
    return coordinates.padded(stated or max([coordinates.n, *widths]))


def misfit(listing: Listing, options: ReadOptions) -> Fraction:
    """Measure the share of its rows that must change to make a basis, of the named space if any."""
    coordinates = coordinates_of(listing, None)
    frames = possible_frames(listing, coordinates.n, None)
    readings = {
        frame: ExactFunctions(forms_in(listing, coordinates, frame), frame) for frame in frames
    }
    match = nearest(readings, options.space(listing.title))
    if match is None:
        return NO_FIT
    share = Fraction(match.changes, dimension(match.space))
    # In another dimension than the one stated it may still be meant, but only for want of better.
    return share if options.name.n in (None, coordinates.n) else share + Fraction(1, 3)


def misfit_or_none(listing: Listing, options: ReadOptions) -> Fraction:
    try:
        return misfit(listing, options)
    except (RefusalError, InputError):
        return NO_FIT


def _no_space(listing: Listing, coordinates: Coordinates, match: Match | None) -> RefusalError:
    shape = "functions"
    near = ""
    advice = "add FAMILY R K, such as S 2 1, or see --lines and --array"
    if listing.width > 1:
        shape = f"rows of {listing.width} components"
    if match:
        near = f" (the nearest is {match.space}, with {match.changes} rows to mend or add)"
    if listing.width == 3 and all(is_zero(row[-1]) for row in listing.rows):
        advice = "the third component is 0 in every row: for a plane element, leave it out"
    if listing.width == 2 and all(is_zero(row[0]) for row in listing.rows):
        advice = "the first is 0 in every row: if the comma is a decimal mark, write a point"
    return RefusalError(
        listing.start,
        f"these {len(listing.rows)} {shape} in {', '.join(coordinates.names)} are not "
        f"nearly a basis of any space{near}; {advice}",
    )


def without_zero_rows(forms: list[Form], frame: Frame) -> ExactFunctions:
    """Rows that are 0, as padding is, say nothing of the space."""
    return ExactFunctions([form for form in forms if form] or forms, frame)


def infer_space(listing: Listing, options: ReadOptions) -> Inferred:
    """Find the space of which the rows are most nearly a basis, and their cell."""
    coordinates = coordinates_of(listing, options.name.n or listing.title.n)
    frames = possible_frames(listing, coordinates.n, options.proxy)
    if options.name.variant in NODAL_VARIANTS:
        frames = [frame for frame in frames if frame.k == 0]
    forms_by_frame = {frame: forms_in(listing, coordinates, frame) for frame in frames}
    readings = {frame: without_zero_rows(forms, frame) for frame, forms in forms_by_frame.items()}
    match = nearest(readings)
    if refusal := not_ours(readings, match):
        raise RefusalError(listing.start, refusal)
    if match is None or not match.is_near:
        raise _no_space(listing, coordinates, match)
    forms = forms_by_frame[match.frame]
    cell = listing.title.cell or options.cell or _cell_of(forms, match, listing.seen.rounding)
    forms = [Form(form.n, form.k, form.parts, form.denominator, cell) for form in forms]
    return Inferred(match.space, coordinates, replace(match.frame, cell=cell), forms)


def _cell_of(forms: list[Form], match: Match, rounding: float) -> str:
    if len(forms) <= MAX_UNASKED:
        near = snapped(forms, match.space, list(CELLS), [], rounding)
        if near and (cell := cell_of(near.nodes)):
            return cell
    functions = without_zero_rows(forms, match.frame)
    return likely_cell({cell: functions.on(cell) for cell in CELLS}, match.space)
