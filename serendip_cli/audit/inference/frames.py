"""The rows of a listing as forms: which components they have, and in which order."""

import re
from collections.abc import Sequence
from itertools import combinations
from math import comb

from ...algebra.forms import Form
from ...algebra.frame import Frame, proxy_fits
from ...algebra.indices import Alternator
from ...errors import InputError
from ...inputs.source import Cell, RefusalError
from ..reading.formulas.values import Entry
from ..reading.listing import Listing
from ..reading.options import ReadOptions
from ..reading.tables.headings import alternator_axes, vector_axis
from .coordinates import Converter, Coordinates

SignedColumns = list[tuple[Alternator, int]]


def stated_k(listing: Listing) -> int | None:
    """Give the form degree, if the header or the differentials of a sum show it."""
    if listing.header:
        return len(alternator_axes(listing.header[0].text)) or None
    return next((row[0].polynomial.k for row in listing.rows if row[0].polynomial.k), None)


def _proxy(listing: Listing, n: int, k: int, given: str | None) -> str:
    """The file's own word goes before the user's."""
    header = listing.header
    proxy = listing.title.proxy or given or "form"
    if header and vector_axis(header[0].text) is None:
        return "form"
    if not header or proxy != "form":
        return proxy
    fitting = [name for name in ("curl", "div") if proxy_fits(name, n, k)]
    if len(fitting) != 1:
        advice = "say --proxy curl or --proxy div" if fitting else f"{k}-forms are not"
        raise RefusalError(header[0].offset, f"these are vector components; {advice}")
    return fitting[0]


def frame_of(listing: Listing, n: int, k: int, options: ReadOptions) -> Frame:
    proxy = _proxy(listing, n, k, options.proxy)
    if k > n:
        raise RefusalError(listing.start, f"there are no {k}-forms for n = {n}; set --n")
    try:
        return Frame(n, k, listing.title.cell or options.cell or "biunit", proxy)
    except InputError as error:
        raise RefusalError(listing.start, str(error)) from None


def frames_of_width(n: int, width: int, proxy: str | None) -> list[Frame]:
    """List what functions with so many components could be, the likeliest first."""
    forms = [Frame(n, k) for k in range(n + 1) if comb(n, k) == width]
    if proxy == "form" or not width == n > 1:
        return [] if proxy in ("curl", "div") else forms
    fields = [Frame(n, 1, proxy="curl"), Frame(n, n - 1, proxy="div")]
    if proxy:
        return [frame for frame in fields if frame.proxy == proxy]
    return fields + [frame for frame in forms if frame.k != 1]


def possible_frames(listing: Listing, n: int, proxy: str | None) -> list[Frame]:
    """List what the rows could be if no space is named, the likeliest first."""
    proxy = listing.title.proxy or proxy
    k = stated_k(listing)
    if k is not None:
        return [Frame(n, k)] if k <= n else []
    if not listing.header or proxy in ("curl", "div"):
        return frames_of_width(n, listing.width, proxy)
    return [frame for frame in frames_of_width(n, listing.width, None) if frame.proxy != "form"]


def _column(heading: str, frame: Frame, first: int) -> tuple[Alternator, int] | None:
    if (axis := vector_axis(heading)) is None:
        axes = alternator_axes(heading, first)
        swaps = [pair for pair in combinations(axes, 2) if pair[0] > pair[1]]
        return tuple(sorted(axes)), (-1) ** len(swaps)
    return list(frame.columns.items())[axis] if frame.proxy != "form" and axis < frame.n else None


def _columns(header: list[Cell], frame: Frame) -> SignedColumns:
    """A header may give the components in any order, and dzdx for −dxdz."""
    if not header:
        return list(frame.columns.items())
    first = 0 if any(re.search(r"x_?\{?0", cell.text) for cell in header) else 1
    columns = list(filter(None, (_column(cell.text, frame, first) for cell in header)))
    if len(columns) != len(header) or sorted(s for s, _ in columns) != sorted(frame.columns):
        raise RefusalError(
            header[0].offset,
            f"the header does not fit k = {frame.k} and n = {frame.n}, "
            f"whose columns are {', '.join(frame.headers)}; check K and --n",
        )
    return columns


def _wrong_width(row: Sequence[Entry], frame: Frame) -> RefusalError:
    message = (
        f"{len(frame.columns)} components ({', '.join(frame.headers)}) are expected for "
        f"k = {frame.k} and n = {frame.n}, but this row has {len(row)}"
    )
    if len(row) in {2, 3} - {frame.n} and (frame.k == 1 or frame.proxy == "div"):
        message += f"; try --n {len(row)}"
    return RefusalError(row[0].start, message)


def _form(row: Sequence[Entry], frame: Frame, columns: SignedColumns, converter: Converter) -> Form:
    n = frame.n
    k = frame.k
    parts = [converter.form(entry.polynomial) for entry in row]
    if len(parts) == 1:
        (form,) = parts
        if form.k == k or (not form and len(columns) > 1):
            return Form(n, k, form.parts, form.denominator, frame.cell)
        if form.k:
            raise RefusalError(row[0].start, f"this is a {form.k}-form, but k = {k}")
    if len(parts) != len(columns):
        raise _wrong_width(row, frame)
    summands = []
    for entry, part, (sigma, sign) in zip(row, parts, columns):
        if part.k:
            raise RefusalError(entry.start, "a component cannot hold a differential")
        summands.append(
            (sign, Form(n, k, {sigma: part.parts.get((), {})}, part.denominator, frame.cell))
        )
    return Form.combination(n, k, summands)


def forms_in(listing: Listing, coordinates: Coordinates, frame: Frame) -> list[Form]:
    columns = _columns(listing.header, frame)
    converter = Converter(coordinates)
    return [_form(row, frame, columns, converter) for row in listing.rows]
