"""A listing as forms, with its nodes, its derivatives, and how it was read."""

from dataclasses import dataclass, replace
from fractions import Fraction

from ...algebra.faces import Point
from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...inputs.source import RefusalError
from ...remarks import Origin
from ..checking.derivatives import Claim
from ..checking.provenance import Notation, Provenance
from ..reading.formulas.values import uses_of
from ..reading.listing import Group, Listing
from .coordinates import Coordinates
from .derivatives import DerivativeTableFinder
from .frames import forms_in
from .leftovers import account_for
from .stated_nodes import array_nodes, table_nodes


@dataclass(frozen=True)
class FormSet:
    frame: Frame
    forms: list[Form]
    nodes: list[Point]  # none if the file lists none
    derivatives: list[Claim]
    provenance: Provenance


def _notation(listing: Listing, coordinates: Coordinates) -> Notation:
    language = listing.language
    text = listing.source.text
    times = ""
    power = language.power
    if language.spaces_multiply and "*" not in text:
        times = " "
    elif language.code or (language.informal and "*" in text):
        times = "*"
    if language.informal and "**" in text:
        power = "**"
    return Notation(
        coordinates.names,
        times,
        power,
        language.typeset,
        language.point,
        language.truncates,
        double="d0" if language.declares == "fortran" else "",
    )


def _provenance(listing: Listing, coordinates: Coordinates) -> Provenance:
    source = listing.source
    rows = listing.rows
    firsts = (next((e for e in row if e.polynomial.terms), row[0]) for row in rows)
    return Provenance(
        source.name,
        str(listing.language),
        _notation(listing, coordinates),
        listing.origin,
        lines=tuple(source.line(entry.start) for entry in firsts),
        scales={i: Fraction(row[0].scale) for i, row in enumerate(rows) if row[0].scale != 1},
        row_temporaries=[frozenset(map(source.line, uses_of(row))) for row in rows],
        order_is_certain=coordinates.certain,
        rounded=listing.seen.long_decimal,
        part=listing.title.part,
    )


def _refuse_misfits(listing: Listing, coordinates: Coordinates, frame: Frame) -> None:
    if len(frame.columns) > 1 and max(map(len, listing.rows)) > 1:
        coordinates.need_order(listing.start, "the components")
    for row, label in zip(listing.rows, listing.faces):
        if label is not None and len(label) != frame.n:
            raise RefusalError(row[0].start, f'"face" must have n = {frame.n} entries')


def _nodes(
    listing: Listing, coordinates: Coordinates, frame: Frame
) -> tuple[list[Point], list[Group], str]:
    """Give the nodes that the file lists, the arrays that hold them, and a name for those."""
    if frame.k:
        return [], [], ""
    if listing.nodes:
        return table_nodes(listing, coordinates), [], "the same table"
    nodes, groups = array_nodes(listing, frame)
    if nodes:
        coordinates.need_order(groups[0].start, "the nodes")
    return nodes, groups, ", ".join(group.shown for group in groups)


def _has_roots(forms: list[Form]) -> bool:
    """Whether a coefficient came from a square root, which is kept to 40 digits."""
    return any(c.denominator > 10**25 for form in forms for _, c in form.monomials())


def form_set(
    listing: Listing, coordinates: Coordinates, frame: Frame, forms: list[Form] | None = None
) -> FormSet:
    """Finish the reading. `forms` are the rows, if they have been converted already."""
    _refuse_misfits(listing, coordinates, frame)
    forms = forms or forms_in(listing, coordinates, frame)
    tables = []
    if listing.others:
        tables = DerivativeTableFinder(listing, coordinates, frame, forms).tables()
    nodes, node_groups, node_origin = _nodes(listing, coordinates, frame)
    lines: dict[str, set[int]] = {}  # slices of one array are named once
    for table in tables:
        lines.setdefault(table.group.shown, set()).update(listing.origin_of(table.group).lines)
    provenance = replace(
        _provenance(listing, coordinates),
        derivatives=tuple(Origin(*item) for item in lines.items()),
        nodes=node_origin,
        temporaries=account_for(listing, coordinates, [t.group for t in tables] + node_groups),
    )
    claims = [claim for table in tables for claim in table.claims]
    if listing.seen.root and _has_roots([*forms, *(claim.stated for claim in claims)]):
        provenance = replace(provenance, irrational=True)
    return FormSet(frame, forms, nodes, claims, provenance)
