"""Compare the sets of functions in two files."""

from collections.abc import Sequence

from .. import progress
from ..algebra.forms import Form
from ..algebra.frame import Frame
from ..inputs.source import RefusalError, Source
from .checking.compare import Comparison, compare
from .inference.coordinates import find_coordinates
from .inference.form_sets import FormSet, form_set
from .inference.pairs import Pair, frame_beside, paired
from .inference.sets import chosen_sets
from .reading.listing import Listing
from .reading.options import ReadOptions
from .reports.differences import Difference


def _forms(listing: Listing, frame: Frame) -> FormSet:
    with listing.source.refusing():
        read = form_set(listing, find_coordinates(listing, frame.n), frame)
        if read.provenance.irrational:
            message = "these formulas have roots, so they cannot be compared exactly; use verify"
            raise RefusalError(listing.start, message)
        return read


def _form_sets(pair: Pair, sources: Sequence[Source], options: ReadOptions) -> list[FormSet | None]:
    listings = {}
    for side, (one, source) in enumerate(zip(pair, sources)):
        if one:
            with source.refusing():
                listings[side] = one.read()
    frames = {
        side: frame_beside(listing, listings.get(1 - side, listing), options)
        for side, listing in listings.items()
    }
    # Each listing is freed as soon as it is converted.
    return [_forms(listings.pop(side), frames[side]) if side in frames else None for side in (0, 1)]


def _on_unit_cell(table: FormSet) -> list[Form]:
    if table.frame.cell == "unit":
        return table.forms
    return [form.on_unit_cell() for form in table.forms]


def _comparison(a: FormSet | None, b: FormSet | None) -> Comparison | None:
    if not a or not b or (a.frame.n, a.frame.k) != (b.frame.n, b.frame.k):
        return None
    progress.stage("comparing")
    if a.frame.cell == b.frame.cell:
        return compare(a.forms, b.forms)
    return compare(_on_unit_cell(a), _on_unit_cell(b))


def compare_files(sources: Sequence[Source], options: ReadOptions) -> list[Difference]:
    files = []
    differences = []
    for source in sources:
        with source.refusing():
            files.append(chosen_sets(source, options))
    for place, pair in enumerate(paired(files[0], files[1], options), 1):
        spaces = [one.title.space(options.name.n or 3) for one in pair if one]
        a, b = _form_sets(pair, sources, options)
        differences.append(Difference(place, spaces, (a, b), _comparison(a, b)))
    for source in sources:
        source.pass_over_unused()
    return differences
