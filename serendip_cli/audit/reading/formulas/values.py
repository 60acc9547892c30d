"""What a formula stands for: one polynomial, or an array of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, product
from typing import NamedTuple

from ....inputs.source import RefusalError
from .polynomials import Expansion

Subscripts = tuple[int, ...]
OTHERWISE_INDEX = 10**9  # of the case that has no number, which comes after the others


class Entry(NamedTuple):
    polynomial: Expansion
    start: int  # where its formula stands
    integer: bool = False  # of that type, for a language in which 1/4 is 0
    scale: Fraction | int = 1  # the factor outside the list in which it stands
    uses: frozenset[int] = frozenset()  # where the temporaries that it needs are set


@dataclass
class ArrayValue:
    entries: dict[Subscripts, Entry]
    plain: bool = False  # a list of Python's, which + joins to another

    @property
    def is_flat(self) -> bool:
        return all(len(index) == 1 for index in self.entries)

    def squeezed(self) -> "ArrayValue":
        """Drop the indices that take only one value."""
        varying = [i for i, values in enumerate(zip(*self.entries)) if len(set(values)) > 1]
        if len(set(map(len, self.entries))) > 1:
            return self
        return ArrayValue({tuple(at[i] for i in varying): e for at, e in self.entries.items()})

    def transposed(self, first: int) -> "ArrayValue":
        if self.is_flat:
            return ArrayValue({(*index, first): entry for index, entry in self.entries.items()})
        return ArrayValue({index[::-1]: entry for index, entry in self.entries.items()})

    def reshaped(self, rows: int, columns: int, first: int, by_rows: bool) -> "ArrayValue":
        places = list(product(range(first, first + rows), range(first, first + columns)))
        if by_rows:
            return ArrayValue(dict(zip(places, self.in_order())))
        places.sort(key=lambda place: place[::-1])
        return ArrayValue(dict(zip(places, self.transposed(first).in_order())))

    def parts(self, lead: int = 1) -> dict[Subscripts, dict[Subscripts, Entry]]:
        """Sort the entries by their first indices, and then by the rest."""
        parts: dict[Subscripts, dict[Subscripts, Entry]] = {}
        for index in sorted(self.entries):
            parts.setdefault(index[:lead], {})[index[lead:]] = self.entries[index]
        return parts

    def stretch(self, axis: int, start: int, stop: int | None, first: int) -> "ArrayValue":
        """The entries from start to before stop on one axis, counted afresh."""
        kept = {
            (*index[:axis], index[axis] - start + first, *index[axis + 1 :]): entry
            for index, entry in self.entries.items()
            if start <= index[axis] and (stop is None or index[axis] < stop)
        }
        return ArrayValue(kept, self.plain)

    def in_order(self) -> list[Entry]:
        return [self.entries[index] for index in sorted(self.entries)]


Value = Entry | ArrayValue


def entries_of(value: Value) -> list[Entry]:
    return value.in_order() if isinstance(value, ArrayValue) else [value]


def varies(value: Value) -> bool:
    return any(entry.polynomial.varies for entry in entries_of(value))


def is_zero(value: Value | RefusalError) -> bool:
    if isinstance(value, RefusalError):
        return False
    return not any(entry.polynomial.terms for entry in entries_of(value))


def stored_anew(value: Value) -> Value:
    if isinstance(value, ArrayValue):
        return ArrayValue(value.entries)
    return value._replace(integer=False)


def rays_of(value: Value) -> list[object]:
    """Give what two values share just if they are equal."""
    return [entry.polynomial.ray() for entry in entries_of(value)]


def starts_of(value: Value) -> set[int]:
    return {entry.start for entry in entries_of(value)}


def uses_of(entries: Iterable[Entry]) -> frozenset[int]:
    return frozenset().union(*(entry.uses for entry in entries))


def slots_of(entries: Iterable[Entry]) -> set[int]:
    return set().union(*(entry.polynomial.slots() for entry in entries))


def nested(items: Sequence[Value], first: int) -> ArrayValue:
    """A list, whose items may be lists."""
    entries: dict[Subscripts, Entry] = {}
    for i, item in enumerate(items, first):
        if isinstance(item, ArrayValue):
            entries.update({(i, *index): entry for index, entry in item.entries.items()})
        else:
            entries[i,] = item
    return ArrayValue(entries)


def _block(value: Value) -> list[list[Entry]]:
    if not isinstance(value, ArrayValue):
        return [[value]]
    return [list(row.values()) for row in value.parts(-1).values()]


def _side_by_side(row: Sequence[Value]) -> list[list[Entry]]:
    blocks = list(filter(None, map(_block, row)))
    if len(set(map(len, blocks))) > 1:
        raise RefusalError(blocks[-1][0][0].start, "the parts of this row differ in height")
    return [list(chain(*parts)) for parts in zip(*blocks)]


def matrix(rows: Sequence[Sequence[Value]], first: int) -> ArrayValue:
    """Set items side by side and rows below each other. An item may be a matrix itself."""
    lines = [line for row in rows for line in _side_by_side(row)]
    entries: dict[Subscripts, Entry] = {}
    for i, line in enumerate(lines, first):
        if len(line) != len(lines[0]):
            raise RefusalError(
                line[0].start,
                f"this row has {len(line)} items, but the first has {len(lines[0])}; "
                "note that a space separates items in such a list",
            )
        entries |= {(i, j): entry for j, entry in enumerate(line, first)}
    return ArrayValue(entries)
