"""The ways in which an array's indices can stand for a function, a component and a derivative."""

from collections.abc import Iterator, Sequence
from itertools import permutations, product
from math import prod
from typing import NamedTuple

from ..checking.derivatives import Orders
from ..reading.formulas.values import ArrayValue, Entry, Subscripts

_FUNCTION, _COLUMN, _DERIVATIVE = range(3)  # the roles of an index


class Indexing(NamedTuple):
    """An index of the table, from 0 → the position of a function, a column and a derivative."""

    places: dict[Subscripts, tuple[int, int, Orders]]
    by_position: bool  # whether the place of an entry says by which coordinate it is taken


def from_zero(entries: dict[Subscripts, Entry]) -> dict[Subscripts, Entry]:
    """Count each index from 0. One that starts at 2 has lost its first entry, and counts from 1."""
    lowest = [min(values) for values in zip(*entries)]
    starts = [min(low, 1) if low < 3 else low for low in lowest]
    return {tuple(i - start for i, start in zip(index, starts)): e for index, e in entries.items()}


def _indices(
    shape: Subscripts, roles: Sequence[int], sizes: list[int]
) -> list[tuple[Subscripts, Subscripts]]:
    """Pair each index of an array with the index by roles, if the array has the shape for them.

    It may have more functions than the values have, but no more components or derivatives.
    """
    if len(shape) == len(sizes) and all(
        given <= due or role == _FUNCTION for given, due, role in zip(shape, sizes, roles)
    ):
        return [(index, index) for index in product(*map(range, map(max, shape, sizes)))]
    functions = sizes[roles.index(_FUNCTION)] if _FUNCTION in roles else 1
    is_flat = len(shape) == 1 and prod(sizes) - functions < shape[0] <= prod(sizes)
    if is_flat:
        return [((place,), index) for place, index in enumerate(product(*map(range, sizes)))]
    return []


def layouts(
    shape: Subscripts, functions: int, columns: int, kinds: Sequence[Orders]
) -> Iterator[Indexing]:
    """Try every order of the three indices, each on an axis of its own or all in one flat list."""
    sizes = (functions, columns, len(kinds))
    for order in permutations([role for role in range(3) if sizes[role] > 1] or [0]):
        places = {}
        for index, by_role in _indices(shape, order, [sizes[role] for role in order]):
            at = dict(zip(order, by_role))
            places[index] = at.get(_FUNCTION, 0), at.get(_COLUMN, 0), kinds[at.get(_DERIVATIVE, 0)]
        if places:
            yield Indexing(places, len(kinds) > 1)


def functions_in(shape: Subscripts, functions: int, n: int) -> int:
    """Count the functions that a flat table is for, if the last of the values are missing."""
    fits = len(shape) == 1 and shape[0] % n == 0 and shape[0] < (functions + 4) * n
    return max(shape[0] // n, functions) if fits else functions


def without_third_axis(
    entries: dict[Subscripts, Entry], functions: int
) -> Iterator[dict[Subscripts, Entry]]:
    """A flat gradient in 2D may have zeros for z: in every third place, or in the last third."""
    filled = {index for index, entry in entries.items() if entry.polynomial.terms}
    if max(entries) < (2 * functions,) or not filled:
        return
    for step in (3, 2):
        places = [(step * i + axis,) for i in range(functions) for axis in (0, 1)]
        if filled <= set(places):
            yield {(at,): entries[index] for at, index in enumerate(places) if index in entries}


def slices_of(entries: dict[Subscripts, Entry]) -> list[dict[Subscripts, Entry]]:
    """Cut a table with two indices across its short axis: a row for each of some derivatives."""
    array = ArrayValue(entries)
    height, breadth = map(max, zip(*entries))
    return list((array if height <= breadth else array.transposed(0)).parts().values())[:10]
