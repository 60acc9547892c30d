"""A listing as a candidate for the space that is named, or else for the one that it suggests."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from ...algebra.faces import Point
from ...algebra.frame import Frame
from ...algebra.rounding import is_long
from ...bases import lobatto
from ...bases.basis import Element
from ...bases.orders import NodeOrder, node_order
from ...bases.variants import GLL, VARIANTS
from ...errors import InputError
from ...inputs.source import RefusalError
from ...spaces.dimension import dimension
from ...spaces.names import NODAL_VARIANTS
from ...spaces.space import Space, implied_proxy
from ..checking.candidate import Candidate, Checks
from ..checking.matching import NodeClaim
from ..reading.listing import Listing
from ..reading.options import ReadOptions
from .coordinates import find_coordinates
from .form_sets import form_set
from .frames import frame_of
from .nodes import is_too_large_for_nodes, node_claim
from .references import completions, functionals
from .rounded import snapped, tolerance_of
from .spaces import Inferred, canonical, infer_space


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
    if (
        not variant
        and checks.faces
        and canonical(listing.title.space(space.n) or space) == canonical(space)
    ):
        variant = listing.title.variant
    if variant in NODAL_VARIANTS and space.k:
        VARIANTS[variant].admit(space)
    return variant if variant in VARIANTS else None


def _order(given: Any, candidate: Candidate) -> NodeOrder | None:
    """Read an order as the user gave it. Its coordinates may be those of either family."""
    space, cell = candidate.space, candidate.frame.cell
    if given is None:
        return None
    given = given(space.n) if callable(given) else given
    if space.family == "Q-":
        with suppress(InputError):
            return node_order(given, space, cell, lobatto.node)
    return node_order(given, space, cell)


def with_claims(
    candidate: Candidate,
    options: ReadOptions,
    checks: Checks,
    stated: list[Point] | None = None,
    hint: list[Point] | None = None,
) -> Candidate:
    space, order = candidate.space, _order(options.node_order, candidate)
    if candidate.variant == "gll":
        GLL.admit(space)
    if space.k == 0 and (checks.faces or candidate.variant in NODAL_VARIANTS):
        candidate = replace(candidate, nodes=node_claim(candidate, stated or [], hint or [], order))
    if candidate.variant == "dual" and len(candidate.functions) == dimension(space):
        element = Element(space, cell=candidate.frame.cell)
        candidate = replace(candidate, functionals=functionals(element))
    return candidate


def _with_decimals(
    candidate: Candidate, nodes: list[Point], rounding: float, options: ReadOptions, checks: Checks
) -> Candidate:
    """Make the claims, of the nodal functions that the rows are to their last digits."""
    near = None
    if candidate.variant in NODAL_VARIANTS or not is_too_large_for_nodes(candidate):
        near = snapped(candidate.forms, candidate.space, [candidate.frame.cell], nodes, rounding)
    if near is None:
        return with_claims(candidate, options, checks, nodes)
    claims = candidate.derivatives
    if near.forms != candidate.forms or any(
        is_long(Fraction(1, c.stated.denominator)) for c in claims
    ):
        candidate = replace(candidate, forms=near.forms, tolerance=near.tolerance)
    return with_claims(candidate, options, checks, nodes and near.nodes, near.nodes)


def candidate_of(
    listing: Listing, inferred: Inferred, options: ReadOptions, checks: Checks
) -> Candidate:
    space, coordinates, frame, forms = inferred
    checks.limit(space)
    read = form_set(listing, coordinates, frame, forms)
    found = options.space(listing.title) is None
    provenance = replace(
        read.provenance,
        space_found=found,
        cell_found=found and not (listing.title.cell or options.cell),
        rounded=read.provenance.rounded and not options.tolerance,
    )
    candidate = Candidate(
        *(space, frame, read.forms, listing.faces, read.derivatives),
        completions=partial(completions, space, frame.cell),
        variant=_variant(listing, space, options, checks),
        provenance=provenance,
    )
    rounding = listing.evaluator.rounding
    if provenance.irrational:  # its claims wait for its samples
        nodes = NodeClaim(read.nodes, per_row=True)
        return replace(candidate, nodes=nodes, tolerance=tolerance_of(rounding, space))
    return _with_decimals(candidate, read.nodes, rounding, options, checks)


def resolve_space(listing: Listing, options: ReadOptions, checks: Checks) -> Candidate:
    named = options.space(listing.title)
    inferred = _as_named(listing, named, options) if named else infer_space(listing, options)
    _refuse_conflict(listing, inferred.frame, options)
    candidate = candidate_of(listing, inferred, options, checks)
    if listing.gap and len(listing.rows) >= dimension(inferred.space):  # else a row is just missing
        raise listing.gap
    return candidate
