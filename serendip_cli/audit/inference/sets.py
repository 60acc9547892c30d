"""The sets of functions in a file, and which of them are asked for."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ...errors import InputError
from ...inputs.source import Ledger, LimitError, MiscomputedError, RefusalError, Source
from ...spaces.dimension import dimension
from ..reading.documents import Document
from ..reading.listing import Listing
from ..reading.options import ReadOptions
from ..reading.tables.grid import Table, bases_among
from ..reading.tables.lists import LARGE, line_list
from ..reading.titles import Title
from .arrangement import arranged_table, without_variable_header
from .coordinates import find_coordinates
from .functions import FunctionChooser
from .spaces import canonical, misfit_or_none


class FunctionSet(NamedTuple):
    """A set that may not be expanded yet, since a named space may leave it out."""

    title: Title
    start: int
    read: Callable[[], Listing]


def _as_set(listing: Listing) -> FunctionSet:
    return FunctionSet(listing.title, listing.start, lambda: listing)


def _table_sets(
    document: Document, kind: str, tables: list[Table], options: ReadOptions
) -> list[FunctionSet]:
    document.refuse_rows(sum(len(table.rows) for table in tables))
    if options.array is not None:
        name = document.source.name
        raise InputError(f"--array is for code, and {name} holds a table; see --lines")

    def read(table: Table) -> Listing:
        return arranged_table(document.listing(table, kind), options)

    return [
        FunctionSet(table.title, table.start, partial(read, table)) for table in bases_among(tables)
    ]


def _is_preamble(listing: Listing) -> bool:
    """Whether what stands before the first title is only temporaries and text."""
    results = sum(group.size for group in listing.others if not group.used)
    return results < 3 and all(row.aside for row in listing.bare_rows)


def _program_sets(document: Document, options: ReadOptions) -> list[FunctionSet]:
    parts = document.program()
    if len(parts) > 1 and _is_preamble(parts[0]):
        del parts[0]
    listings = list(filter(None, (FunctionChooser(part, options).choose() for part in parts)))
    document.refuse_rows(sum(len(listing.rows) for listing in listings))
    if not listings:
        raise _nothing_found(document)
    return [_as_set(without_variable_header(listing, options)) for listing in listings]


def _nothing_found(document: Document) -> RefusalError:
    text = document.source.text
    message = "no functions were found: the file has no forms from here on"
    if "=" in text and not document.language.code:
        message += "; an equation needs a name alone on its left, as in N_1 = …"
    first_character = len(text) - len(text.lstrip()) if text.strip() else 0
    return RefusalError(first_character, message)


def _sets_in(document: Document, options: ReadOptions) -> list[FunctionSet]:
    kind, tables = document.tables()
    if tables:
        return _table_sets(document, kind, tables, options)
    return _program_sets(document, options)


def _fits_as_list(listing: Listing, labels: list[str], options: ReadOptions) -> bool:
    """Whether lines that were read as one function each were meant so."""
    one_label_on_all = len(labels) == len(listing.rows) > 1 and len(set(labels)) == 1
    if listing.header or one_label_on_all:
        return True
    if any(count > 1 and re.search(r"\d", label) for label, count in Counter(labels).items()):
        return False  # a wrong index
    wrong_share = misfit_or_none(listing, options)
    if not wrong_share:
        return True
    space = options.space(listing.title)
    return space is not None and len(listing.rows) == dimension(space) and 2 * wrong_share <= 1


def _takes_every_line(listing: Listing, table: Table, options: ReadOptions) -> bool:
    """Whether a reading as notes has a function for each line of the list, and coordinates."""
    if (len(listing.rows), listing.width) != (len(table.rows), len(table.rows[0])):
        return False
    space = options.space(listing.title)
    try:
        find_coordinates(listing, space.n if space else None)
    except RefusalError:
        return False
    return True


def _as_list(source: Source, options: ReadOptions, as_notes: Listing | None) -> list[FunctionSet]:
    """Read each line as a function, if that fits and the reading as notes loses a line.

    The ledger of the source is then that of this reading.
    """
    ledger = source.ledger
    source.ledger = Ledger()
    with suppress(RefusalError):
        found = line_list(source)
        if found and not (as_notes and _takes_every_line(as_notes, found.tables[0], options)):
            sets = _table_sets(Document(source, options), "a list of lines", found.tables, options)
            listings = [one.read() for one in sets]
            fit = all(_fits_as_list(listing, found.labels, options) for listing in listings)
            if listings and fit:
                return list(map(_as_set, listings))
    source.ledger = ledger
    return []


def _of_plain_text(document: Document, options: ReadOptions) -> list[FunctionSet]:
    """Read text as notes or a table. Where that fails or loses a line, try it as a list."""
    try:
        sets = _sets_in(document, options)
        if len(sets) > 1 or len(document.source.text) > LARGE:
            return sets
        listing = sets[0].read()
    except (LimitError, MiscomputedError):
        raise
    except RefusalError:
        if sets := _as_list(document.source, options, None):
            return sets
        raise
    return _as_list(document.source, options, listing) or [_as_set(listing)]


def find_sets(source: Source, options: ReadOptions) -> list[FunctionSet]:
    document = Document(source, options)
    if document.is_plain_text and options.array is None:
        return _of_plain_text(document, options)
    return _sets_in(document, options)


def _is_wanted(title: Title, options: ReadOptions) -> bool:
    titled = title.space(options.name.n or 3)
    return titled is None or canonical(titled) == canonical(options.space(title))


def chosen_sets(source: Source, options: ReadOptions) -> list[FunctionSet]:
    """A named space picks among several titled tables. A lone one is taken whatever its title."""
    found = find_sets(source, options)
    chosen = []
    for one in found:
        if len(found) > 1 and options.name.words and not _is_wanted(one.title, options):
            source.pass_over("tables of other spaces", one.start)
        elif one.title.n and options.name.n not in (None, one.title.n):
            message = f"the file says that this table has n = {one.title.n}"
            raise RefusalError(one.start, f"{message}, not n = {options.name.n}")
        else:
            chosen.append(one)
    if not chosen:
        wanted = options.name.space(found[0].title.n or 3)
        tables = f"the {len(found)} tables in {source.name}"
        raise InputError(f"none of {tables} is of {wanted} with n = {wanted.n}")
    return chosen
