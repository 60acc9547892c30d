"""Are the degrees of freedom unisolvent, and is a basis dual to them? By exact integration."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod
from operator import getitem
from typing import NamedTuple

from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

from ..algebra.faces import CELLS, Face, Point, end, free_axes
from ..algebra.forms import Form, Monomial
from ..algebra.linear import Rows, reduced, sparse_matrix, to_qq
from ..algebra.points import Points


class Functional(NamedTuple):
    """u ↦ ∫_face u·weight, or with a point, u ↦ u(point)."""

    face: Face
    weight: Form | None = None
    point: Point | None = None


@dataclass(frozen=True)
class DualityReport:
    count: int  # of functionals
    rank: int  # of the matrix of functionals applied to forms
    unisolvent: bool
    not_dual: list[int]  # rows that are not 1 for their own functional and 0 for the others

    @property
    def ok(self) -> bool:
        return self.unisolvent and not self.not_dual


def _on_monomials(
    face: Face, weight: Form, monomials: Sequence[Monomial], cell: str
) -> tuple[list[int], int]:
    """A moment of monomials in its face's variables, as numerators and a denominator."""
    free = free_axes(face)
    degree = max((max(alpha, default=0) for _, alpha in monomials), default=0)
    weight = weight.trace(face, cell)
    lower, upper = CELLS[cell]
    orders = range(1, degree + weight.degree() + 2)
    common = lcm(*orders)
    integrals = [(upper**a - lower**a) * common // a for a in orders]  # of x^(a−1), times common
    shifted = {
        sigma: [(c, [integrals[b:] for b in beta]) for beta, c in part.items()]
        for sigma, part in weight.parts.items()
    }
    values = [
        sum([c * prod(map(getitem, lines, alpha)) for c, lines in shifted.get(sigma, ())])
        for sigma, alpha in monomials
    ]
    return values, weight.denominator * common ** len(free)


def _restrictions(
    forms: dict[int, Form], sides: Face, cell: str
) -> Iterator[tuple[Face, dict[int, Form]]]:
    """Each face that starts with these sides, with the forms that have a trace on it.

    Faces share the work on their first axes, and a form drops out as soon as it is zero.
    """
    axis = len(sides)
    if not forms:
        return
    if axis == next(iter(forms.values())).n:
        yield sides, forms
        return
    yield from _restrictions(forms, (*sides, 0), cell)
    for side in (1, -1):
        lower = ((i, form.restrict(axis, end(cell, side))) for i, form in forms.items())
        yield from _restrictions({i: form for i, form in lower if form}, (*sides, side), cell)


def _apply(functionals: Sequence[Functional], forms: Sequence[Form], cell: str) -> Rows:
    by_face: dict[Face, dict[int, Form]] = {}
    for j, functional in enumerate(functionals):
        if functional.weight is not None:
            by_face.setdefault(functional.face, {})[j] = functional.weight
    nodes = {j: f.point for j, f in enumerate(functionals) if f.point is not None}
    matrix: Rows = {i: {} for i in range(len(forms))}
    if nodes:
        points, places = Points(list(nodes.values())), list(nodes)
        for i, form in enumerate(forms):
            matrix[i] = {places[j]: to_qq(value) for j, value in points.values(form)}
    integrated = {i: form for i, form in enumerate(forms) if form and by_face}
    for face, restricted in _restrictions(integrated, (), cell):
        if (weights := by_face.get(face)) is None:
            continue
        columns: dict[Monomial, int] = {}
        traces = {}
        for i, form in restricted.items():
            traces[i] = {
                columns.setdefault((sigma, alpha), len(columns)): c
                for sigma, part in form.trace(face, cell).parts.items()
                for alpha, c in part.items()
            }
        applied: Rows = {}
        denominators = {}
        for j, weight in weights.items():
            values, denominators[j] = _on_monomials(face, weight, list(columns), cell)
            for column, value in enumerate(values):
                if value:
                    applied.setdefault(column, {})[j] = value
        left = DomainMatrix(traces, (len(forms), len(columns)), ZZ)
        right = DomainMatrix(applied, (len(columns), len(functionals)), ZZ)
        for i, row in (left * right).to_sdm().items():
            for j, value in row.items():
                matrix[i][j] = to_qq(Fraction(int(value), forms[i].denominator * denominators[j]))
    return matrix


def check_duality(
    forms: Sequence[Form], functionals: Sequence[Functional], cell: str
) -> DualityReport:
    matrix = _apply(functionals, forms, cell)
    not_dual = [i for i, row in matrix.items() if row != {i: 1}]
    found = len(reduced(sparse_matrix(matrix, (len(forms), len(functionals))))[1])
    return DualityReport(len(functionals), found, found == len(forms) == len(functionals), not_dual)
