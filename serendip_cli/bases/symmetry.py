"""How the functions of an edge or a square change when its axes are turned. Exact, from traces.

Each edge and square of a mesh has one frame that all its cells agree on: the origin is its vertex
of lowest number, and the axes lead to the neighbouring vertices in rising order of their numbers.
A *turn* says how that frame lies in a cell. Bit a is set if the origin is at the upper end of the
face's free axis a, and bit 2 if the frame's first axis is the second free one.
"""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from ..algebra.faces import CELLS, Face, faces, free_axes
from ..algebra.factors import Rational, value
from ..algebra.indices import Alternator, Exponents, replaced
from ..algebra.products import Term, in_chains
from ..errors import InputError
from .basis import BasisFunction, ExactBasis
from .formats import CORNERS
from .variants import VARIANTS

TURNS = 8
CORNER_ORDERS = ("vtk", "tensor")

# Weights on products of plain and bubble factors, each of which is even or odd as its degree is.
Trace = dict[tuple[Alternator, Exponents], Rational]


class Orientation(NamedTuple):
    """Of one function: for each turn of its face, its place in the face's frame and its sign."""

    face: Face
    slots: tuple[int, ...]
    signs: tuple[int, ...]


class NoTableError(InputError):
    """A turn takes some function to a combination of others."""


def corners_of(face: Face, order: str) -> list[int]:
    """The places of a face's vertices in a cell's row, with its first free axis fastest."""
    n = len(face)
    cell = CORNERS[n] if order == "vtk" else [point[::-1] for point in product((0, 1), repeat=n)]
    ends = [(0, 1) if side == 0 else (int(side > 0),) for side in face]
    return [cell.index(point[::-1]) for point in product(*ends[::-1])]


def _node_as_trace(function: BasisFunction) -> Trace:
    """Give 1 + node · ξ, which turns as the nodal function does and is far cheaper to expand."""
    free = free_axes(function.face)
    centre = Fraction(sum(CELLS[function.frame.cell]), 2)
    trace: Trace = {((), (0,) * len(free)): 1}
    for place, axis in enumerate(free):
        trace[(), replaced((0,) * len(free), place, 1)] = (function.node or ())[axis] - centre
    return trace


def _trace(basis: ExactBasis, number: int) -> Trace:
    """Take the trace on the function's own face, in that face's free variables."""
    if basis.element.variant_rules.nodal:
        return _node_as_trace(basis[number])
    face = basis[number].face
    terms = []
    free = free_axes(face)
    for sigma, scalar, factors in basis[number].terms:
        if set(sigma) <= set(free):
            scale = prod(value(factor, side) for factor, side in zip(factors, face) if side)
            free_factors = tuple(factors[axis] for axis in free)
            terms.append(Term(tuple(map(free.index, sigma)), scalar * scale, free_factors))
    return in_chains(terms, basis.element.variant_rules.chains)


def _turned(trace: Trace, turn: int, m: int) -> Trace:
    """A form in the face's frame, pulled back to the cell's."""
    swaps = m == 2 and turn & 4
    turned = {}
    for (sigma, degrees), weight in trace.items():
        if swaps:
            weight = -weight if len(sigma) == 2 else weight
            sigma = tuple(sorted(1 - axis for axis in sigma))
            degrees = degrees[::-1]
        flips = sum(degrees[axis] + sigma.count(axis) for axis in range(m) if turn >> axis & 1)
        turned[sigma, degrees] = -weight if flips % 2 else weight
    return turned


def _signed(trace: Trace) -> tuple[int, frozenset[object]]:
    """Split a trace into its sign and a key that is equal for u and −u."""
    sign = 1 if trace[min(trace)] > 0 else -1
    return sign, frozenset((key, sign * weight) for key, weight in trace.items())


def _no_table(basis: ExactBasis) -> NoTableError:
    working = ", ".join(name for name, variant in VARIANTS.items() if variant.orients)
    return NoTableError(
        f"turning a face of the cell mixes the {basis.element.variant} functions of {basis.space}, "
        f"so signs and an order cannot join two cells; use one of the variants {working}"
    )


def _turn_tables(model: list[Trace], m: int) -> list[dict[frozenset[object], tuple[int, int]]]:
    """Find for each turn which trace each function of the frame becomes, and with which sign."""
    tables = []
    for turn in range(TURNS):
        signed = (_signed(_turned(trace, turn, m)) for trace in model)
        tables.append({key: (slot, sign) for slot, (sign, key) in enumerate(signed)})
    return tables


def orientations(basis: ExactBasis) -> list[Orientation]:
    """Orient each function. Those of the first face of each dimension are the ones in the frame."""
    element = basis.element
    n = basis.space.n
    if n > 3:
        raise NoTableError(f"meshes go up to n = 3, not n = {n}")
    if element.node_order:
        return element.ordered(orientations(ExactBasis(replace(element, node_order=None))))
    by_face: dict[Face, list[int]] = defaultdict(list)
    for number, function in enumerate(basis):
        by_face[function.face].append(number)
    models = ([_trace(basis, number) for number in by_face[faces(n, m)[0]]] for m in range(n))
    tables = [_turn_tables(model, m) for m, model in enumerate(models)]
    inside = {number: slot for slot, number in enumerate(by_face[(0,) * n])}

    def oriented(number: int) -> Orientation:
        face = basis[number].face
        if number in inside:
            return Orientation(face, (inside[number],) * TURNS, (1,) * TURNS)
        trace_sign, key = _signed(_trace(basis, number))
        if not all(key in table for table in tables[face.count(0)]):
            raise _no_table(basis)
        slots, signs = zip(*(table[key] for table in tables[face.count(0)]))
        return Orientation(face, slots, tuple(trace_sign * sign for sign in signs))

    return list(map(oriented, range(len(basis))))
