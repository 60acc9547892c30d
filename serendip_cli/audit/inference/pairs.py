"""Pair the sets of functions in two files, and read each in a frame that suits its partner."""

from itertools import zip_longest

from ...algebra.frame import Frame
from ...spaces.space import MAX_N, Space
from ..reading.listing import Listing
from ..reading.options import ReadOptions
from .coordinates import find_coordinates
from .frames import frame_of, frames_of_width, stated_k
from .sets import FunctionSet
from .spaces import canonical

Pair = tuple[FunctionSet | None, FunctionSet | None]


def paired(first: list[FunctionSet], second: list[FunctionSet], options: ReadOptions) -> list[Pair]:
    """Pair by space where both files name theirs, and otherwise by position."""
    spaces = [[canonical(options.space(one.title)) for one in file] for file in (first, second)]
    if not all(map(any, spaces)) or len(first) == len(second) == 1:
        return list(zip_longest(first, second))
    groups: dict[Space | None, tuple[list[FunctionSet], list[FunctionSet]]] = {}
    for which, file in enumerate((first, second)):
        for one, space in zip(file, spaces[which]):
            groups.setdefault(space, ([], []))[which].append(one)
    return [pair for group in groups.values() for pair in zip_longest(*group)]


def _least_n(listing: Listing) -> int:
    """Infer n from the variables that a table uses, and from its number of columns."""
    with listing.source.refusing():
        used = find_coordinates(listing, None, close_gaps=False).n
    return next(
        (n for n in range(used, MAX_N + 1) if frames_of_width(n, listing.width, "form")), used
    )


def _degree(listing: Listing, partner: Listing, n: int, options: ReadOptions) -> int:
    """Take the form degree from the first thing that shows it."""
    given = None
    if options.name.words:
        given = options.name.space(n).k
    elif options.proxy == "curl":
        given = 1
    elif options.proxy == "div":
        given = n - 1
    by_shape = [frame.k for frame in frames_of_width(n, listing.width, "form")]
    stated = (listing.title.k, stated_k(listing), given, partner.title.k, stated_k(partner))
    return next((k for k in (*stated, *by_shape) if k is not None), 1)


def frame_beside(listing: Listing, partner: Listing, options: ReadOptions) -> Frame:
    """Take what a table leaves open from the options, its partner, or its own shape."""
    n = listing.title.n or options.name.n or partner.title.n
    if n is None:
        n = 3 if options.name.words else max(_least_n(listing), _least_n(partner))
    with listing.source.refusing():
        return frame_of(listing, n, _degree(listing, partner, n, options), options)
