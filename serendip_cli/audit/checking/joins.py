"""Can two cells be joined? An assembler gives their functions one unknown, at most with a sign.

So the traces on opposite facets must be the same set, up to the order and the signs of its
members, after some symmetry of the facet.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, permutations, product
from typing import Any, NamedTuple, Protocol

from ...algebra.faces import Face
from ...algebra.indices import Alternator, replaced

_MAX_PERMUTED = 3  # axes of a facet. With more, only its reflections are tried
_EXPLAINED = 40  # rows for which a factor is looked for


class Symmetry(NamedTuple):
    """Of a facet: some axes are reversed, and then axis i becomes axis places[i]."""

    places: tuple[int, ...]
    reversed: tuple[bool, ...]

    def of_alternator(self, sigma: Alternator) -> tuple[int, Alternator]:
        """Give the image of dx_σ as a sign and an alternator."""
        image = [self.places[axis] for axis in sigma]
        swaps = sum(a > b for i, a in enumerate(image) for b in image[i + 1 :])
        flips = sum(self.reversed[axis] for axis in sigma)
        return (-1) ** (swaps + flips), tuple(sorted(image))


class Traces(Protocol):
    """The traces of some rows on one facet, in its own variables. `other` is of the same class."""

    rows: Sequence[int]

    def turned(self, symmetry: Symmetry) -> "Traces": ...

    def partners(self, other: Any) -> dict[int, int]:
        """Pair rows whose traces are equal up to their sign, each row at most once."""

    def ratio(self, row: int, other: Any, other_row: int) -> Fraction | None:
        """Find the number that a trace is times one of the other facet."""


class HasTraces(Protocol):
    def traces(self, facet: Face, rows: Sequence[int]) -> Traces: ...


class Unmatched(NamedTuple):
    """A row whose trace on a facet has no partner on the opposite one."""

    facet: Face
    multiple_of: tuple[int, Fraction] | None  # a row there, if only a factor parts the two


@dataclass(frozen=True)
class JoinReport:
    unmatched: dict[int, Unmatched]
    any_mesh: bool  # signs and a reordering suffice however the cells are turned

    @property
    def wrong(self) -> list[int]:
        return sorted(self.unmatched)

    @property
    def ok(self) -> bool:
        return not self.unmatched


def _symmetries(m: int) -> Iterator[Symmetry]:
    """List those of a facet with m axes, the identity first."""
    orders = permutations(range(m)) if m <= _MAX_PERMUTED else [tuple(range(m))]
    for places, flips in product(orders, product((False, True), repeat=m)):
        yield Symmetry(places, flips)


def _generators(m: int) -> Iterator[Symmetry]:
    """A reflection and the swaps of neighbouring axes make up all the symmetries."""
    if m:
        yield Symmetry(tuple(range(m)), (True, *[False] * (m - 1)))
    for axis in range(m - 1):
        places = (*range(axis), axis + 1, axis, *range(axis + 2, m))
        yield Symmetry(places, (False,) * m)


def _are_equal(first: Traces, second: Traces) -> bool:
    return len(first.rows) == len(second.rows) == len(first.partners(second))


def _best_placement(lower: Traces, upper: Traces, m: int) -> tuple[Traces, dict[int, int]]:
    """Turn the upper facet so that the most rows have partners."""
    best = upper
    partners = lower.partners(upper)
    for symmetry in list(_symmetries(m))[1:]:
        if len(partners) == len(lower.rows) == len(upper.rows):
            break
        turned = upper.turned(symmetry)
        if len(found := lower.partners(turned)) > len(partners):
            best = turned
            partners = found
    return best, partners


def _unmatched(
    traces: Traces, rows: Collection[int], facet: Face, other: Traces, other_rows: Collection[int]
) -> dict[int, Unmatched]:
    found = dict.fromkeys(rows, Unmatched(facet, None))
    for row in sorted(rows)[:_EXPLAINED]:
        for other_row in sorted(other_rows)[:_EXPLAINED]:
            if ratio := traces.ratio(row, other, other_row):
                found[row] = Unmatched(facet, (other_row, ratio))
                break
    return found


def check_joins(functions: HasTraces, faces: Sequence[Sequence[Face]], n: int) -> JoinReport:
    """`faces` are the minimal faces of each row, which tell where it has a trace."""

    def traces_on(facet: Face, axis: int) -> Traces:
        inside = {face for found in faces for face in found if face[axis] == facet[axis]}
        rows = [row for row, found in enumerate(faces) if not inside.isdisjoint(found)]
        return functions.traces(facet, rows)

    unmatched: dict[int, Unmatched] = {}
    lower_facets = []
    for axis in range(n):
        below = replaced((0,) * n, axis, -1)
        above = replaced((0,) * n, axis, 1)
        lower = traces_on(below, axis)
        upper, partners = _best_placement(lower, traces_on(above, axis), n - 1)
        lower_left = set(lower.rows) - set(partners)
        upper_left = set(upper.rows) - set(partners.values())
        unmatched = _unmatched(upper, upper_left, above, lower, lower_left) | unmatched
        unmatched = _unmatched(lower, lower_left, below, upper, upper_left) | unmatched
        lower_facets.append(lower)
    if unmatched:
        return JoinReport(dict(sorted(unmatched.items())), any_mesh=False)

    # Every placement matches if no symmetry changes one facet's set, and the others have it too.
    first, *others = lower_facets
    images = (first.turned(symmetry) for symmetry in _generators(n - 1))
    any_mesh = all(_are_equal(first, other) for other in chain(images, others))
    return JoinReport({}, any_mesh)
