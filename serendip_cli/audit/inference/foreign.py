"""Elements that are none of ours: on simplices or prisms, or with an order for each axis."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from statistics import median_high
from typing import NamedTuple

from ...algebra.faces import CELLS
from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...algebra.indices import partial_derivatives, without
from ...spaces.dimension import dimension
from ...spaces.space import SIMPLICIAL, Space
from ...spaces.spanning import spanning_set
from ..checking.functions import Functions
from .nearest import Match

_MAX_ROWS = 1_000
_MAX_DEGREE = 20
_SIMPLICES = {2: "a triangle", 3: "a tetrahedron"}
_Block = tuple[tuple[int, ...], int]  # some variables, and the total degree in them


class _Foreign(NamedTuple):
    name: str
    spanning: list[Form]


class _Likeness(NamedTuple):
    name: str
    changes: int  # rows to mend, add or drop
    dimension: int


def _monomials(n: int, *blocks: _Block) -> list[Form]:
    highest = {axis: degree for axes, degree in blocks for axis in axes}
    powers = product(*(range(min(highest[axis], _MAX_DEGREE) + 1) for axis in range(n)))
    kept = (a for a in powers if all(sum(a[i] for i in axes) <= top for axes, top in blocks))
    return list(map(Form.monomial, kept))


def _extruded(plane: tuple[int, ...], r: int, axis: int, s: int) -> Iterator[_Foreign]:
    """List the products of an element of order r in a plane and one of order s along an axis."""
    prism = "an element on a prism (wedge)"
    yield _Foreign(prism, _monomials(3, (plane, r), ((axis,), s)))
    if r == s == 2:  # with 15 nodes
        parts = _monomials(3, (plane, 2), ((axis,), 1)), _monomials(3, (plane, 1), ((axis,), 2))
        yield _Foreign(prism, parts[0] + parts[1])
    if r == 3:  # the degree of quad8
        tensor = _monomials(3, (plane[:1], 2), (plane[1:], 2), ((axis,), s))
        forms = [f for f in tensor if any(sum(a) - a[axis] < 4 for a in f.parts[()])]
        yield _Foreign(f"the product of quad8 and an element of order {s} on a line", forms)


def _products(degree: Callable[[Sequence[int]], int], n: int) -> Iterator[_Foreign]:
    orders = [degree([axis]) for axis in range(n)]
    if min(orders) > 0 and len(set(orders)) > 1:
        *others, last = map(str, orders)
        name = f"an element with the orders {', '.join(others)} and {last} on its axes"
        yield _Foreign(name, _monomials(n, *(((axis,), r) for axis, r in enumerate(orders))))
    if n < 3 or min(orders) == 0:
        return
    for axis in range(n):
        plane = without((0, 1, 2), axis)
        yield from _extruded(plane, degree(plane), axis, orders[axis])


def _suits_simplex(functions: Functions, r: int, n: int) -> bool:
    """Tell functions on a simplex from discontinuous ones on a cube, which have the same span."""
    if 0 in functions.degrees(range(n)):
        return False
    for lower, upper in CELLS.values():
        steps = partial_derivatives(n, r)
        nodes = {tuple(lower + Fraction((upper - lower) * i, r) for i in a): sum(a) for a in steps}
        slanted = [node for node, height in nodes.items() if height == r]
        mostly_nodal = 2 * functions.count_nodal(list(nodes)) >= len(functions)
        if mostly_nodal or not all(functions.values_at(slanted)):
            return True
    return False


def _on_simplex(functions: Functions, frame: Frame, r: int, to_beat: int) -> _Likeness | None:
    n = frame.n
    k = frame.k
    for space in (Space(family, r, k, n) for family in SIMPLICIAL):
        if dimension(space) > 2 * len(functions):
            continue
        changes = functions.changes_to_span(spanning_set(space))
        name = f"an element on {_SIMPLICES[n]}"
        if k and changes < to_beat:
            return _Likeness(name, changes, dimension(space))
        if not k and changes <= to_beat and _suits_simplex(functions, r, n):
            advice = f"name S {r} l2 --n {n} to check them as discontinuous functions"
            return _Likeness(f"{name}; {advice}", changes, dimension(space))
    return None


def _recognised(
    functions: Functions, frame: Frame, degree: Callable[[Sequence[int]], int], to_beat: int
) -> _Likeness | None:
    r = degree(range(frame.n))
    if r and (likeness := _on_simplex(functions, frame, r, to_beat)):
        return likeness
    found = []
    for name, spanning in () if frame.k else _products(degree, frame.n):
        monomials = {frozenset(form.parts[()]) for form in spanning}
        found.append(_Likeness(name, functions.changes_to_span(spanning), len(monomials)))
    best = min(found, key=lambda likeness: likeness.changes, default=None)
    return best if best and best.changes < to_beat else None


def not_ours(readings: Mapping[Frame, Functions], ours: Match | None) -> str | None:
    """Word a refusal, if some other element explains the rows better than our nearest space.

    Its degrees are taken from the highest among the rows, and then from the middle one, which a
    slip in an exponent does not move.
    """
    if ours and not ours.changes and ours.space.k < ours.space.n:
        return None
    refusal = None
    picks: list[Callable[[list[int]], int]] = [max, median_high]
    for (frame, functions), pick in product(readings.items(), picks):
        if frame.n in _SIMPLICES and frame.k < frame.n and len(functions) <= _MAX_ROWS:
            to_beat = min(len(functions) // 3 + 1, ours.changes if ours else _MAX_ROWS)
            degree = partial(_degree, functions, pick)
            if likeness := _recognised(functions, frame, degree, to_beat):
                refusal = f"these {len(functions)} functions are of no family that Serendip checks"
                # To name the element takes its very count, and at most one slip.
                if likeness.dimension == len(functions) and likeness.changes <= 1:
                    return f"{refusal}, but look like {likeness.name}"
    return refusal


def _degree(functions: Functions, pick: Callable[[list[int]], int], axes: Sequence[int]) -> int:
    return pick(functions.degrees(axes))
