"""A request for a matrix: checked against its limits at once, and then worked out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..algebra.faces import Face
from ..bases import matrices
from ..bases.basis import Element, ExactBasis
from ..bases.matrices import Matrix
from ..bases.variants import DUAL
from ..bases.weights import lumped_mass
from ..errors import InputError, quoted
from ..spaces.space import Space

KINDS = ("mass", "stiffness", "d", "embed", "refine")


def next_in_sequence(element: Element, variant: str | None = None) -> Element:
    """S loses an order, but there is no S_0: d of S_1 lies in S⁻_1."""
    space = element.space
    k = element.frame.derived.k
    if space.family == "S":
        space = Space("S", space.r - 1, k, space.n) if space.r > 1 else Space("S-", 1, k, space.n)
    default = DUAL.name if element.variant_rules.nodal else element.variant
    return Element(replace(space, k=k), variant or default, element.cell)


def as_corner(corner: Any, n: int) -> Face:
    sides = list(corner) if hasattr(corner, "__iter__") else []
    if len(sides) != n or not all(side in (1, -1) for side in sides):
        raise InputError(
            f"the corner must be a vertex: n = {n} sides, each 1 or -1, and not {quoted(corner)}"
        )
    return tuple(map(int, sides))


@dataclass(frozen=True)
class MatrixRequest:
    kind: str
    source: Element  # of the columns
    target: Element  # of the rows
    corner: Face = ()
    lump: str | None = None

    def __post_init__(self) -> None:
        if self.lump is not None:  # a diagonal needs no limit
            return
        source = self.source
        target = self.target
        k = source.frame.derived.k if self.kind in ("d", "stiffness") else source.space.k
        if self.kind in ("d", "embed"):
            if (target.space.n, target.space.k) != (source.space.n, k):
                raise InputError(
                    f"the target must hold {k}-forms with n = {source.space.n}, "
                    f"not {target.space.k}-forms with n = {target.space.n}"
                )
            if target.cell != source.cell:
                raise InputError(f"the target must be on the {source.cell} cell too")
        sparse = (
            self.kind in ("d", "embed")
            and source.variant_rules.chains == target.variant_rules.chains
        )
        for element in (source, target):
            element.variant_rules.admit_matrix(element.space, sparse)

    def matrix(self, known: Sequence[ExactBasis] = ()) -> Matrix:
        """`known` are bases that may be built already."""
        bases = {element: ExactBasis(element) for element in (self.source, self.target)}
        bases |= {basis.element: basis for basis in known}
        source = bases[self.source]
        target = bases[self.target]
        if self.lump is not None:
            return lumped_mass(source, self.lump)
        if self.kind in ("mass", "stiffness"):
            return (matrices.mass if self.kind == "mass" else matrices.stiffness)(source)
        if self.kind == "refine":
            return matrices.refinement(source, self.corner)
        return (matrices.derivative if self.kind == "d" else matrices.embedding)(source, target)


def as_sympy(matrix: Matrix) -> Any:
    from sympy import Rational, SparseMatrix

    entries = {(i, j): Rational(c.numerator, c.denominator) for i, j, c in matrix.entries()}
    return SparseMatrix(*matrix.shape, entries)
