"""Read the sets of functions in a file, settle the space of each, and check them."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from .. import progress
from ..algebra.forms import Form
from ..algebra.frame import Frame, proxy_fits
from ..bases.dofs import usual_nodes
from ..bases.orders import node_order
from ..bases.variants import NODAL, VARIANTS, variant_named
from ..checks.identify import likely_cell, nearest
from ..checks.report import Report
from ..errors import InputError
from ..reading.coordinates import Coordinates, find_coordinates, parse_coordinates
from ..reading.documents import Document
from ..reading.form_sets import form_set
from ..reading.frames import forms_in, frame_of, possible_frames
from ..reading.listing import Found, Listing, Reading
from ..reading.numbers import parse_tolerance
from ..reading.source import RefusalError, Source
from ..spaces.dimension import dimension
from ..spaces.names import Name, parse_name
from ..spaces.space import Space, implied_proxy, parse_n
from .listings import Case, check_case, nodal_cell
from .verification import Checks

_SMALL_TERMS = 200_000
_READ_AHEAD_TERMS = 1_000_000


def reading_of(
    words: Sequence[object],
    n: object = None,
    variant: str | None = None,
    cell: str | None = None,
    proxy: str | None = None,
    rationalize: object = None,
    coordinates: str | Sequence[object] | None = None,
    array: str | None = None,
    language: str | None = None,
) -> Reading:
    """From what the user typed."""
    if variant is not None and not variant_named(variant).dual:
        raise InputError(
            f"a file can be checked for --variant nodal or dual, not {variant}; "
            f"diff compares it with an export"
        )
    name = (
        parse_name(words, n, variant)
        if words
        else Name((), None if n is None else parse_n(n), variant)
    )
    if name.words:
        name.space(name.n or (8 if str(name.words[2]).isdigit() else 3))
        proxy = (
            implied_proxy(name.words[2], proxy)
            if proxy or not str(name.words[2]).isdigit()
            else None
        )
    Frame(2, 1, cell or "biunit", proxy or "form")
    names = parse_coordinates(coordinates)
    if len(names) > 1 and name.n not in (None, len(names)):
        raise InputError(f"--vars names {len(names)} coordinates, but n = {name.n}")
    if len(names) > 1 and name.n is None:
        name = name._replace(n=len(names))
    return Reading(name, cell, proxy, parse_tolerance(rationalize), names, array, language)


def with_order(reading: Reading, order: object) -> Reading:
    """The rows must then be the nodal functions in this order."""
    if order is None:
        return reading
    if reading.name.variant not in (None, NODAL.name):
        raise InputError("a node order is for a nodal basis")
    return replace(reading, name=reading.name._replace(variant=NODAL.name), node_order=order)


def canonical(space: Space | None) -> Space | None:
    """S_rΛ⁰ and S⁻_rΛ⁰ are one space, with one table in the appendix."""
    return replace(space, family="S") if space and (space.family, space.k) == ("S-", 0) else space


def chosen_sets(source: Source, reading: Reading) -> list[Found]:
    """A named space picks among several titled tables. A lone one is taken whatever its title."""
    found = chosen = Document(source, reading).found()
    if len(found) > 1 and reading.name.words:

        def fits(one: Found) -> bool:
            own = one.title.space(reading.name.n or 3)
            return own is None or canonical(own) == canonical(reading.space(one.title))

        chosen = list(filter(fits, found))
        if not chosen:
            wanted = reading.space(found[0].title)
            raise InputError(
                f"none of the {len(found)} tables in {source.name} is of {wanted} with n = "
                f"{wanted and wanted.n}"
            )
    for one in found:
        if one not in chosen:
            source.pass_over("tables of other spaces", one.start)
        elif one.title.n and reading.name.n not in (None, one.title.n):
            raise RefusalError(
                one.start,
                f"the file says that this table has n = {one.title.n}, not n = {reading.name.n}",
            )
    return chosen


def _refuse_conflict(listing: Listing, read: Frame, given: Reading) -> None:
    if given.cell not in (None, read.cell):
        raise RefusalError(
            listing.start,
            f"the file says that this table is on the {read.cell} cell, not the {given.cell} one",
        )
    proxy = given.proxy or read.proxy
    if not proxy_fits(proxy, read.n, read.k) or list(
        replace(read, proxy=proxy).columns.items()
    ) != list(read.columns.items()):
        raise RefusalError(
            listing.start,
            f"the file says that this table has the components of --proxy {read.proxy}, "
            f"not {proxy}",
        )


def _work_out(
    listing: Listing, reading: Reading, like: Space | None = None
) -> tuple[Space, Coordinates, Frame, list[Form]]:
    """The space of which the rows are most nearly a basis; with `like`, of its family and order."""
    stated = None if like else reading.name.n or listing.title.n
    coordinates = find_coordinates(listing, stated)
    n = stated or max(
        coordinates.n,
        listing.width if listing.width < 4 else 1,
        len(listing.header) if len(listing.header) < 4 else 1,
    )
    coordinates = coordinates.padded(n)
    frames = possible_frames(listing, n, None if like else reading.proxy)
    if reading.name.variant == NODAL.name:
        frames = [frame for frame in frames if frame.k == 0]
    readings = {frame: forms_in(listing, coordinates, frame) for frame in frames}
    match = nearest(readings, like)
    if match is None or 2 * match.changes > dimension(match.space):
        near = (
            f" (the nearest is {match.space}, with {match.changes} rows to mend or add)"
            if match
            else ""
        )
        shape = "functions" if listing.width == 1 else f"rows of {listing.width} components"
        raise RefusalError(
            listing.start,
            f"these {len(listing.rows)} {shape} in {', '.join(coordinates.names)} are not "
            f"nearly a basis "
            f"of any space{near}; add FAMILY R K, such as S 2 1, or see --lines and --array",
        )
    forms, space = readings[match.frame], match.space
    cell = listing.title.cell or (None if like else reading.cell)
    cell = cell or (nodal_cell(forms, space) if space.k == 0 else None) or likely_cell(forms, space)
    forms = [Form(form.n, form.k, form.parts, form.denominator, cell) for form in forms]
    return space, coordinates, replace(match.frame, cell=cell), forms


def settled(listing: Listing, reading: Reading, checks: Checks) -> Case:
    """The listing as forms of the space that is named, or else of the one that they suggest."""
    space = reading.space(listing.title)
    if named := space is not None:
        if space.k > space.n:
            raise RefusalError(
                listing.start, f"this is a table of {space}; set --n to {space.k} or more"
            )
        checks.limit(space)
        frame = frame_of(listing, space.n, space.k, reading.cell, reading.proxy)
        read = form_set(listing, find_coordinates(listing, space.n), frame)
    else:
        space, coordinates, frame, forms = _work_out(listing, reading)
        checks.limit(space)
        read = form_set(listing, coordinates, frame, forms)
    _refuse_conflict(listing, frame, reading)
    if listing.gap and len(listing.rows) >= dimension(space):  # or else a row is just missing
        raise listing.gap
    own = listing.title.space(space.n)
    claimed = listing.title.variant if own is None or canonical(own) == canonical(space) else None
    variant = reading.name.variant or (claimed if checks.faces else None)
    rules = VARIANTS.get(variant or "")
    if rules and rules.nodal and space.k:
        rules.admit(space)
    if (order := reading.node_order) is not None:
        numbers = node_order(
            order(space.n) if callable(order) else order, space, frame.cell
        ).numbers
        usual = usual_nodes(space, frame.cell)
        if len(read.forms) == len(usual):  # otherwise the rows that are missing are found first
            read = replace(read, nodes=[usual[number] for number in numbers])
    cell_found = not named and not (listing.title.cell or reading.cell)
    read = replace(
        read, account=replace(read.account, space_found=not named, cell_found=cell_found)
    )
    return Case(space, read, rules, listing.title.part, bool(reading.tolerance))


def _cure(listing: Listing, reading: Reading, case: Case, checks: Checks) -> str | None:
    """Other options under which a set passes that failed for the named space."""
    title = listing.title
    try:
        space, coordinates, frame, forms = _work_out(listing, reading, like=case.space)
        other = replace(case, space=space, read=form_set(listing, coordinates, frame, forms))
    except RefusalError:
        return None
    if reading.node_order is not None:
        return None
    before, options = case.read.frame, []
    if frame.n != before.n and not title.n:
        options.append(f"--n {frame.n}")
    if frame.cell != before.cell:
        options.append(f"--cell {frame.cell}")
    if frame.n == before.n and frame.k != before.k:
        options.append(f"K = {frame.k if frame.proxy == 'form' else frame.proxy}")
    elif list(frame.columns.items()) != list(
        Frame(
            frame.n,
            frame.k,
            proxy=before.proxy if proxy_fits(before.proxy, frame.n, frame.k) else "form",
        ).columns.items()
    ):
        options.append(f"--proxy {frame.proxy}")
    if not options:
        return None
    if check_case(other, checks).ok:
        return f"These rows pass with {' '.join(options)}."
    if frame.k == before.k or frame.proxy != "form":
        return f"These rows come nearer with {' '.join(options)}."
    return None


def _read_case(one: Found, reading: Reading, checks: Checks) -> tuple[Case, Listing | None]:
    """With its listing, which doubles its memory, only if other options may be tried on it."""
    listing = one.read()
    case = settled(listing, reading, checks)
    small = case.terms < _SMALL_TERMS
    return case, listing if small and not case.read.account.space_found else None


def _report(case: Case, kept: Listing | None, reading: Reading, checks: Checks) -> Report:
    report = check_case(case, checks)
    cure = _cure(kept, reading, case, checks) if kept and not report.ok else None
    hint = " ".join(filter(None, (cure, report.hint))) or None
    return replace(report, hint=hint, account=case.read.account)


def check_listings(
    source: Source, found: Sequence[Found], reading: Reading, checks: Checks
) -> list[Report]:
    """Tables are read ahead while they fit in memory, so that bad input is reported at once."""
    reports: list[Report] = []
    waiting: deque[tuple[Case, Listing | None]] = deque()
    terms = 0
    for one in found:
        waiting.append(_read_case(one, reading, checks))
        terms += waiting[-1][0].terms
        if terms > _READ_AHEAD_TERMS or one is found[-1]:
            terms = 0
            while waiting:
                progress.case(waiting[0][0].space.in_ascii, len(reports), len(found))
                reports.append(_report(*waiting.popleft(), reading, checks))
    passed, assumed = tuple(source.passed), tuple(source.assumed)
    return [
        replace(r, account=r.account and replace(r.account, passed=passed, assumed=assumed))
        for r in reports
    ]


def check_source(source: Source, reading: Reading, checks: Checks) -> list[Report]:
    progress.stage("reading")
    with source.refusing():
        return check_listings(source, chosen_sets(source, reading), reading, checks)
