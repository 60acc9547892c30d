"""Join the cells of a mesh: its edges and faces, and the slot and sign of each function."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..algebra.faces import Face, faces
from ..bases.symmetry import CORNER_ORDERS, TURNS, Orientation, corners_of
from ..errors import InputError, unknown

Integers = NDArray[np.int64]
Small = NDArray[np.int8]
Vertices = NDArray[np.int32]
Mask = NDArray[np.bool_]

_SECOND_ORDER = {2: (8, 9), 3: (20, 27)}  # the nodes of such a cell
_BATCH_NUMBERS = 2**15  # at a time, so that what leads to them stays in the cache


def as_array(given: ArrayLike, what: str) -> NDArray[Any]:
    try:
        return np.asarray(given)
    except (ValueError, OverflowError):
        raise InputError(f"{what} must be an array, with rows of one length") from None


def whole_numbers(given: ArrayLike, what: str) -> NDArray[Any]:
    array = as_array(given, what)
    if array.dtype.kind not in "iu" and array.size:
        raise InputError(f"{what} must be whole numbers below 2^64, not {array.dtype}")
    return array if array.size else array.astype(np.int64)


def _numbered(first: NDArray[Any], second: NDArray[Any], bound: int) -> tuple[Integers, int]:
    """The rank of each pair among the distinct ones, and their count. 0 ≤ second < bound.

    It works in place: on a large mesh, fresh memory costs more than the sorting.
    """
    keys = np.multiply(first, bound, dtype=np.int64)
    keys += second
    flat = keys.reshape(-1)
    bits = keys.size.bit_length()
    if int(flat.max(initial=0)).bit_length() + bits < 64:  # then one sort carries the places along
        order = np.arange(flat.size)
        flat <<= bits
        flat |= order
        flat.sort()
        np.bitwise_and(flat, (1 << bits) - 1, out=order)
        flat >>= bits
    else:
        order = flat.argsort()
        flat.sort()
    ranks = np.zeros(flat.size, np.int32 if bits < 32 else np.int64)
    np.not_equal(flat[1:], flat[:-1], out=ranks[1:])
    np.cumsum(ranks, dtype=ranks.dtype, out=ranks)
    flat[order] = ranks
    return keys, int(ranks[-1]) + 1 if flat.size else 0


def _edge_frames(*corners: Vertices) -> tuple[Small, list[Vertices]]:
    a, b = corners
    return (b < a).view(np.int8), [np.minimum(a, b), np.maximum(a, b)]


def _square_frames(*corners: Vertices) -> tuple[Small, list[Vertices]]:
    a, b, c, d = corners  # a lies opposite d, and b opposite c
    origin = np.minimum(np.minimum(a, b), np.minimum(c, d))
    at_b = origin == b
    at_c = origin == c
    at_d = origin == d
    across = at_b | at_c
    first = np.where(across, np.where(at_b, a, d), np.where(at_d, c, b))
    second = np.where(across, np.where(at_b, d, a), np.where(at_d, b, c))
    opposite = np.where(across, np.maximum(b, c), np.maximum(a, d))
    turns = (
        (at_b | at_d).view(np.int8)
        + 2 * (at_c | at_d).view(np.int8)
        + 4 * (second < first).view(np.int8)
    )
    return turns, [origin, opposite, np.minimum(first, second), np.maximum(first, second)]


class Mesh:
    """Arrays here are (face of the cell, cell), so that each operation runs along a long row."""

    def __init__(self, cells: ArrayLike, n: int, corners: str) -> None:
        if corners not in CORNER_ORDERS:
            raise unknown("order of corners", corners, CORNER_ORDERS)
        given = whole_numbers(cells, "cells")
        if given.ndim != 2 or given.shape[1] != 2**n:
            message = f"cells must have the shape (count, {2**n}) for n = {n}, not {given.shape}"
            if given.shape[1:] == (n + 1,):
                message += "; triangles and tetrahedra are not covered"
            elif given.ndim == 2 and given.shape[1] in _SECOND_ORDER.get(n, ()):
                message += f"; this is a mesh of second order, whose corners are cells[:, :{2**n}]"
            raise InputError(message)
        if given.size and given.min() < 0:
            raise InputError(f"cell {np.argwhere(given < 0)[0, 0]} has a negative vertex number")
        self.n = n
        self.size = len(given)
        self.order_of_corners = corners
        self._given = given
        self._bound = int(given.max(initial=0)) + 1
        self._distinct = None
        if self._bound > min(4 * given.size, 2**31):  # keep the order of the numbers, without gaps
            self._distinct, given = np.unique(given, return_inverse=True)
            self._bound = len(self._distinct)
        self._vertices = np.ascontiguousarray(given.reshape(-1, 2**n).T, dtype=np.int32)
        for place, row in enumerate(self._vertices):
            if (repeats := (self._vertices[:place] == row).any(axis=0)).any():
                cell = int(repeats.argmax())
                raise InputError(f"cell {cell} has the vertex {self._given[cell, place]} twice")

    @property
    def corner_numbers(self) -> NDArray[Any]:
        """The vertices as they were given, as (corner, cell), with the first axis fastest."""
        places = corners_of((0,) * self.n, self.order_of_corners)
        return self._vertices[places] if self._distinct is None else self._given.T[places]

    def frames(self, m: int) -> tuple[Small, Vertices]:
        """The turn of each face of dimension m, and its vertices in the order of its frame."""
        places = np.array([corners_of(face, self.order_of_corners) for face in faces(self.n, m)]).T
        turns = np.zeros((places.shape[1], self.size), np.int8)
        if m in (0, self.n):
            return turns, self._vertices[places if m == 0 else places[:0]]
        ordered = np.empty((len(places), *turns.shape), np.int32)
        frame = _edge_frames if m == 1 else _square_frames
        step = _BATCH_NUMBERS // len(turns)
        for start in range(0, self.size, step):
            batch = slice(start, start + step)
            turns[:, batch], ordered[..., batch] = frame(*self._vertices[places, batch])
        return turns, ordered

    def entities(self, m: int) -> tuple[Small, Integers, int]:
        """The turn and the global number of each face of dimension m, and how many there are."""
        turns, vertices = self.frames(m)
        if m == self.n:
            return turns, np.arange(self.size)[None], self.size
        numbers, count = _numbered(vertices[0], vertices[min(m, 1)], self._bound)
        for others in vertices[2:]:  # two squares that share a diagonal are rare, but not one
            seen = np.empty(count, np.int32)
            seen[numbers] = others
            if (seen[numbers] != others).any():
                numbers, count = _numbered(numbers, others, self._bound)
        return turns, numbers, count

    def located(self, facets: ArrayLike) -> tuple[Integers, Integers]:
        """Find for each facet a cell that has it, and which of that cell's facets it is."""
        given = whole_numbers(facets, "facets")
        width = 2 ** (self.n - 1)
        if given.size and (given.ndim != 2 or given.shape[1] != width):
            raise InputError(
                f"facets must have the shape (count, {width}), with their corners alone, "
                f"not {given.shape}"
            )
        vertices = self._vertices if self._distinct is None else self._distinct[self._vertices]
        named = np.isin(vertices, given)
        found: dict[tuple[int, ...], tuple[int, int]] = {}
        for side, facet in enumerate(faces(self.n, self.n - 1)):
            places = corners_of(facet, self.order_of_corners)
            cells = np.flatnonzero(named[places].all(axis=0))
            rows = np.sort(vertices[:, cells][places], axis=0).T.tolist()
            found |= {tuple(row): (side, cell) for row, cell in zip(rows, cells.tolist())}
        pairs = []
        for number, row in enumerate(given.reshape(-1, width).tolist()):
            if tuple(sorted(row)) not in found:
                raise InputError(f"row {number} of the facets, {row}, is no facet of the mesh")
            pairs.append(found[tuple(sorted(row))])
        sides, owners = np.array(pairs, np.int64).reshape(-1, 2).T
        return sides, owners

    def outer_facets(self, numbers: Integers) -> NDArray[np.bool_]:
        """Mark the facets that have one cell, given the numbers of all."""
        cells = np.bincount(numbers.reshape(-1))
        if cells.max(initial=0) > 2:
            facets, shared = np.nonzero(numbers == cells.argmax())
            places = corners_of(faces(self.n, self.n - 1)[facets[0]], self.order_of_corners)
            vertices = sorted(self._given[shared[0], places].tolist())
            raise InputError(
                f"the face with the vertices {vertices} is shared by {len(shared)} cells, "
                f"{sorted(shared.tolist())[:9]}, and not by one or two. "
                f"Is corners={self.order_of_corners!r} right?"
            )
        outer: NDArray[np.bool_] = (cells == 1)[numbers]
        return outer


class OrientationTables:
    """The orientations of a basis, as arrays over its functions."""

    def __init__(self, orientations: Sequence[Orientation], n: int) -> None:
        self.dimensions = sorted({oriented.face.count(0) for oriented in orientations})
        self.faces: list[Face] = [face for m in self.dimensions for face in faces(n, m)]
        self.face_of = np.array([self.faces.index(oriented.face) for oriented in orientations])
        self._slots = np.array([oriented.slots for oriented in orientations]).reshape(-1)
        self._signs = np.array([oriented.signs for oriented in orientations], np.int8).reshape(-1)

    def batches(self, turns: Small, slots: Integers, signs: Small) -> Iterator[slice]:
        """Fill in the slots and signs of some cells at a time."""
        count = len(self.face_of)
        rows = TURNS * np.arange(count)
        step = _BATCH_NUMBERS // count + 1
        for start in range(0, len(slots), step):
            batch = slice(start, start + step)
            places = turns[self.face_of, batch].T + rows
            self._slots.take(places, out=slots[batch], mode="clip")  # "raise" would copy
            self._signs.take(places, out=signs[batch], mode="clip")
            yield batch


def orient(orientations: Sequence[Orientation], mesh: Mesh) -> tuple[Integers, Small]:
    tables = OrientationTables(orientations, mesh.n)
    shape = (mesh.size, len(orientations))
    turns = np.vstack([mesh.frames(m)[0] for m in tables.dimensions])
    slots = np.empty(shape, np.int64)
    signs = np.empty(shape, np.int8)
    for _ in tables.batches(turns, slots, signs):
        pass
    return slots, signs
