"""The integrals of nodal functions: the loads of a uniform force, and lumped masses."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import prod
from typing import NamedTuple

from .. import progress
from ..algebra.faces import Face, Point, contains
from ..algebra.factors import ONE, Factor, inner, value
from ..errors import InputError, unknown
from ..spaces.names import ELEMENTS
from .basis import BasisFunction, Element, ExactBasis
from .matrices import Matrix, gram

LUMPINGS = ("rows", "diagonal")


class Node(NamedTuple):
    number: int
    point: Point
    face: Face
    weight: Fraction


def need_nodes(element: Element) -> None:
    if not element.variant_rules.nodal:
        raise InputError(
            f"the {element.variant} basis of {element.space} has no nodes. Those that have are the "
            f"variants nodal and gll, for k = 0, and the elements {', '.join(ELEMENTS)}"
        )


@cache
def _along(factor: Factor, side: int) -> Fraction:
    return value(factor, side) if side else inner(factor, ONE)


def integral(function: BasisFunction, face: Face) -> Fraction:
    total = sum(scalar * prod(map(_along, factors, face)) for _, scalar, factors in function.terms)
    return Fraction(total, function.frame.stretch ** face.count(0))


def nodes_on(basis: ExactBasis, face: Face = ()) -> list[Node]:
    """List the nodes of a closed face, or of the cell, each with its integral over that."""
    need_nodes(basis.element)
    face = face or (0,) * basis.space.n
    return [
        Node(number, function.node or (), function.face, integral(function, face))
        for number, function in enumerate(basis)
        if contains(face, function.face)
    ]


def _masses(basis: ExactBasis, lump: str) -> list[Fraction]:
    """The functions sum to 1, so a row sum of the mass matrix is the integral of a function."""
    masses = [node.weight for node in nodes_on(basis)]
    if lump == "rows":
        return masses
    functions = progress.counted(basis, "integrals", len(basis))
    squares = [gram([function.terms], basis.frame, 0).rows[0][0] for function in functions]
    scale = sum(masses) / sum(squares, Fraction(0))
    return [scale * square for square in squares]


def _tensor_masses(basis: ExactBasis, lump: str) -> list[Fraction]:
    """Multiply the masses of the interval. They are long, so equal products are made once."""
    element = basis.element
    interval = ExactBasis(Element(replace(basis.space, n=1), element.variant, element.cell))
    line = _masses(interval, lump)
    numbers = {function.node: line.index(mass) for function, mass in zip(interval, line)}

    @cache
    def product(factors: tuple[int, ...]) -> Fraction:
        return product(factors[1:]) * line[factors[0]] if factors else Fraction(1)

    return [
        product(tuple(sorted(numbers[x,] for x in function.node or ())))
        for function in progress.counted(basis, "integrals", len(basis))
    ]


def lumped_mass(basis: ExactBasis, lump: str) -> Matrix:
    if lump not in LUMPINGS:
        raise unknown("lumping", lump, LUMPINGS)
    need_nodes(basis.element)
    if basis.element.variant_rules.is_tensor_product(basis.space):
        masses = _tensor_masses(basis, lump)
    else:
        masses = _masses(basis, lump)
    rows = {i: {i: mass} if mass else {} for i, mass in enumerate(masses)}
    return Matrix((len(masses), len(masses)), rows)


def lumping_warning(lumped: Matrix) -> str | None:
    count = sum(row.get(i, 0) <= 0 for i, row in lumped.rows.items())
    if not count:
        return None
    return (
        f"{count} of the {lumped.shape[0]} lumped masses are not positive, which makes explicit "
        "time stepping unstable; the lumping 'diagonal' keeps them all positive"
    )
