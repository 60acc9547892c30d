"""How the entries of an array make functions: one each, a row each, or one slice of several."""

import re
from dataclasses import replace
from itertools import pairwise
from math import comb

from ...algebra.indices import variables
from ...inputs.source import RefusalError
from ...spaces.dimension import dimension
from ..reading.formulas.polynomials import ZERO
from ..reading.formulas.values import (
    OTHERWISE_INDEX,
    ArrayValue,
    Entry,
    Subscripts,
    is_zero,
    slots_of,
)
from ..reading.listing import Group, Listing, table_entries
from ..reading.options import ReadOptions
from .series import directions, mostly
from .spaces import misfit_or_none

_MAX_SLICES = 10  # a value, three first derivatives and six second ones


def squeezed(group: Group) -> dict[Subscripts, Entry]:
    entries = ArrayValue(group.entries).squeezed().entries
    if len(set(map(len, entries))) > 1:
        odd = min(entries.items(), key=lambda item: len(item[0]))[1]
        raise RefusalError(odd.start, f"the items of {group.shown} differ in shape")
    return entries


def _lines(entries: dict[Subscripts, Entry], axis: int) -> dict[int, dict[int, Entry]]:
    """Sort a table with two indices by the index on this axis, and then by the other."""
    lines: dict[int, dict[int, Entry]] = {}
    for index in sorted(entries, key=lambda index: (index[axis], index[1 - axis])):
        lines.setdefault(index[axis], {})[index[1 - axis]] = entries[index]
    return lines


def _gap(group: Group, indices: list[int], last: Entry) -> RefusalError | None:
    """Word the refusal of an array that skips an index, if it does."""
    steps = [b - a for a, b in pairwise(indices)]
    skipped = [index + 1 for index, step in zip(indices, steps) if step > min(steps)]
    if group.loose or not skipped:
        return None
    message = f"{group.shown} has this entry {indices[-1]}, but none with the index {skipped[0]}"
    return RefusalError(last.start, f"{message}; is an index wrong?")


def _indexed(listing: Listing, group: Group, rows: dict[int, list[Entry]]) -> Listing:
    """Give the listing these rows, whose indices come in rising order."""
    listing = replace(listing, rows=list(rows.values()))
    indices = [index for index in rows if index < OTHERWISE_INDEX]
    if listing.language.code and indices:
        listing = replace(listing, gap=_gap(group, indices, rows[indices[-1]][0]))
    step = min((b - a for a, b in pairwise(indices)), default=1)
    if len(indices) < len(rows) or indices[0] > 2 or step > 1:
        return listing
    return replace(listing, positions=[index - min(indices[0], 1) for index in indices])


def _beside(values: dict[int, Entry], others: list[dict[int, Entry]]) -> str | None:
    """Say what the other slices hold, if these are the values."""
    rest = [(i, e.polynomial) for line in others for i, e in line.items() if e.polynomial.terms]
    # Every number is a multiple of some second derivative, which says nothing.
    order = 2 if any(polynomial.varies for _, polynomial in rest) else 1
    known = {i: directions([entry.polynomial], order) for i, entry in values.items()}
    if len(rest) >= len(values) - 1 and mostly(p.ray()[1] in known.get(i, ()) for i, p in rest):
        return "derivatives"
    has_a_column_for_each_axis = len(others) == len(slots_of(values.values())) > 1
    return "nodes" if order == 1 and rest and has_a_column_for_each_axis else None


def _degree(line: dict[int, Entry]) -> int:
    return sum(entry.polynomial.degree for entry in line.values())


def _with_slices(listing: Listing, group: Group, axis: int) -> Listing | None:
    """Take one slice for the values, if the others look like their derivatives or their nodes."""
    slices = list(_lines(group.entries, axis).values())
    for values in sorted(slices, key=_degree, reverse=True):
        if len(slices) > _MAX_SLICES or any(map(is_zero, values.values())):
            return None
        others = [line for line in slices if line is not values]
        if name := _beside(values, others):
            rest: dict[Subscripts, Entry]
            rest = {(at, i): e for at, line in enumerate(others) for i, e in line.items()}
            beside = replace(group, name=name, entries=rest, used=False)
            listing = replace(listing, others=[beside, *listing.others])
            return _indexed(listing, group, {index: [entry] for index, entry in values.items()})
    return None


def _vectors(listing: Listing, group: Group, axis: int) -> Listing:
    """Take the functions along this axis, and their components along the other."""
    columns = sorted({index[1 - axis] for index in group.entries})
    rows = {}
    for number, line in _lines(group.entries, axis).items():
        zero = Entry(ZERO, next(iter(line.values())).start)
        if len(line) < len(columns) and group.zeroed is None:
            missing = min(set(columns) - set(line))
            message = f"component {missing} of function {number} in {group.shown} is never set"
            raise RefusalError(zero.start, message)
        rows[number] = [line.get(column, zero) for column in columns]
    return _indexed(listing, group, rows)


def _flat(listing: Listing, group: Group) -> Listing:
    """Take each entry for a scalar function."""
    return replace(listing, rows=[[entry] for entry in ArrayValue(group.entries).in_order()])


def _of_table(listing: Listing, group: Group, options: ReadOptions) -> Listing:
    """Arrange an array with two indices."""
    space = options.space(listing.title)
    components = comb(space.n, space.k) if space else None
    rows = len({row for row, _ in group.entries})
    columns = len({column for _, column in group.entries})
    functions_axis = 0 if rows >= columns or columns == components else 1

    # Scalar functions may have their derivatives or their nodes beside them.
    if components in (None, 1):
        slice_axes = [1 - functions_axis]
        if rows == columns:
            slice_axes.append(functions_axis)
        for axis in slice_axes:
            if found := _with_slices(listing, group, axis):
                return found

    scalars = _flat(listing, group)
    if space is None:
        vectors = _vectors(listing, group, functions_axis)
        if any(map(is_zero, scalars.entries)):
            return vectors
        return min((vectors, scalars), key=lambda option: misfit_or_none(option, options))
    if components == 1 and group.size == dimension(space):
        return scalars
    # The rows of a table are its functions, unless they are as many as the components.
    is_table = not group.name
    return _vectors(listing, group, 0 if is_table and rows != components else functions_axis)


def arranged(listing: Listing, group: Group, options: ReadOptions) -> Listing:
    """Give the listing the group's entries as its rows."""
    group = replace(group, entries=squeezed(group))
    indices = len(min(group.entries))
    space = options.space(listing.title)
    if indices == 2:
        return _of_table(listing, group, options)
    if indices > 2:
        return _flat(listing, group)
    is_vector = space and group.size == comb(space.n, space.k)
    if is_vector and not any(polynomial.k for polynomial in group.polynomials):
        return replace(listing, rows=[ArrayValue(group.entries).in_order()])
    return _indexed(listing, group, {sum(i): [group.entries[i]] for i in sorted(group.entries)})


def arranged_table(listing: Listing, options: ReadOptions) -> Listing:
    """Arrange a table that says nothing of its columns, as an array would be."""
    described = listing.header or listing.faces or listing.nodes or listing.title.k is not None
    if described or len(set(map(len, listing.rows))) > 1:
        return listing
    whole = Group("", listing.origin.name, table_entries(listing.rows), listing.start)
    return without_variable_header(arranged(listing, whole, options), options)


def without_variable_header(listing: Listing, options: ReadOptions) -> Listing:
    """A first row x, y, z is a form, unless it is the one row too many for the named space."""
    space = options.space(listing.title)
    first = listing.rows[0]
    if not space or len(listing.rows) != dimension(space) + 1:
        return listing
    text = listing.source.text
    typed = [re.split(r"[\s,;|&$\"]", text[e.start : e.start + 4].lower())[0] for e in first]
    if typed != list(variables(space.n)) or any(len(e.polynomial.terms) != 1 for e in first):
        return listing
    listing.source.pass_over("headings", listing.start)
    return replace(listing, rows=listing.rows[1:], positions=listing.positions[1:])
