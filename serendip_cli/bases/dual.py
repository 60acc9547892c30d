"""The basis dual to a set of degrees of freedom, in exact arithmetic.

Forms are held as rows of weights on products of monic Legendre polynomials, where both they and
the moments are sparse. A form has a trace only on the faces that contain its own, so the system
is block triangular, and is solved from the interior down to the vertices.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import groupby, product
from math import prod
from typing import Any

from ..algebra.faces import Face, Point
from ..algebra.factors import LEGENDRE, Factor, in_chain, member, square_norm, value
from ..algebra.forms import Monomial
from ..algebra.linear import Rows, from_qq, reduced, sparse_matrix, times_transpose, to_qq
from ..algebra.products import Term
from ..spaces.space import Space
from .blocks import Slot, slots
from .construction import form
from .dofs import Dof, DofRule


def _legendre_rows(forms: Sequence[tuple[Term, ...]]) -> tuple[Rows, list[Monomial]]:
    columns: dict[Monomial, int] = {}
    rows: Rows = {}
    for i, terms in enumerate(forms):
        row = rows[i] = {}
        for sigma, scalar, factors in terms:  # one term to an alternator, so none collide
            for choice in product(*(in_chain(factor, LEGENDRE).items() for factor in factors)):
                alpha, weights = zip(*choice)
                j = columns.setdefault((sigma, alpha), len(columns))
                row[j] = to_qq(scalar * prod(weights))
    return rows, list(columns)


def _face_integrals(
    columns: Sequence[Monomial], face: Face
) -> dict[Monomial, list[tuple[int, Fraction]]]:
    """By orthogonality a weight sees only the products that match it on the free variables."""
    matching: dict[Monomial, list[tuple[int, Fraction]]] = {}
    for j, (sigma, alpha) in enumerate(columns):
        on_face = tuple(0 if side else a for side, a in zip(face, alpha))
        integrals = (
            value(member(LEGENDRE, a), s) if s else square_norm(a) for s, a in zip(face, alpha)
        )
        matching.setdefault((sigma, on_face), []).append((j, prod(integrals, start=Fraction(1))))
    return matching


def _node_row(columns: Sequence[Monomial], node: Point) -> dict[int, Any]:
    degrees = range(max(max(alpha) for _, alpha in columns) + 1)
    table = [[to_qq(value(member(LEGENDRE, a), xi)) for a in degrees] for xi in node]
    values = (prod(line[a] for line, a in zip(table, alpha)) for _, alpha in columns)
    return {j: number for j, number in enumerate(values) if number}


def _dof_rows(columns: Sequence[Monomial], dofs: Sequence[Dof]) -> Rows:
    """Apply each degree of freedom to each Legendre product."""
    rows: Rows = {}
    integrals = cache(partial(_face_integrals, columns))
    for i, dof in enumerate(dofs):
        rows[i] = {} if dof.node is None else _node_row(columns, dof.node)
        for sigma, scalar, factors in dof.weight:
            matching = integrals(dof.face).get((sigma, tuple(f.degree for f in factors)), ())
            rows[i].update((j, to_qq(scalar * integral)) for j, integral in matching)
    return rows


def _system(space: Space, places: Sequence[Slot], rule: DofRule) -> tuple[Any, Any, list[Monomial]]:
    """The Legendre variant and the degrees of freedom as rows, and the products of the columns."""
    rows, columns = _legendre_rows([form(space, s.which, s.face, legendre=True) for s in places])
    shape = (len(places), len(columns))
    primal = sparse_matrix(rows, shape)
    functionals = sparse_matrix(_dof_rows(columns, [rule(space, s) for s in places]), shape)
    return primal, functionals, columns


def dofs_of_legendre_variant(space: Space, rule: DofRule) -> Any:
    """The matrix whose entry (i, j) is degree of freedom i of function j."""
    primal, functionals, _ = _system(space, slots(space), rule)
    return times_transpose(functionals, primal)


def _solve(space: Space, places: Sequence[Slot], rule: DofRule) -> list[tuple[Term, ...]]:
    primal, functionals, columns = _system(space, places, rule)
    dual = sparse_matrix({}, (0, len(columns)))  # the functions of the larger faces, so far
    stop = len(places)
    for _, level in groupby(reversed(places), key=lambda slot: slot.face.count(0)):
        size = len(list(level))
        level_forms = primal[stop - size : stop, :]
        values = times_transpose(level_forms, functionals[stop - size :, :])
        if dual.shape[0]:
            level_forms -= times_transpose(values[:, size:], dual.transpose())
        # The square block is diagonal by face, and the sparse elimination keeps it so.
        solved, pivots = reduced(values[:, :size].hstack(level_forms))
        if pivots != tuple(range(size)):
            raise ArithmeticError(f"the degrees of freedom of {space} are not unisolvent")
        new = {i: {j - size: c for j, c in row.items() if j >= size} for i, row in solved.items()}
        dual = sparse_matrix(new, (size, len(columns))).vstack(dual)
        stop -= size

    products = [(sigma, tuple(member(LEGENDRE, a) for a in alpha)) for sigma, alpha in columns]
    return [
        tuple(Term(products[j][0], from_qq(c), products[j][1]) for j, c in sorted(row.items()))
        for _, row in sorted(dual.to_sdm().items())
    ]


def _interval_factors(r: int, k: int, rule: DofRule) -> dict[tuple[int, int], Factor]:
    """The dual basis of Q⁻_rΛ^k on the interval, by side and exponent."""
    space = Space("Q-", r, k, 1)
    places = slots(space)
    return {
        (slot.face[0], slot.which.alpha[0]): Factor(
            LEGENDRE, tuple(sorted((term.factors[0].degree, term.scalar) for term in terms))
        )
        for slot, terms in zip(places, _solve(space, places, rule))
    }


def dual_forms(space: Space, places: Sequence[Slot], rule: DofRule) -> list[tuple[Term, ...]]:
    if space.family != "Q-":
        return _solve(space, places, rule)
    # The space and its degrees of freedom are tensor products, so the dual basis is one too.
    across = _interval_factors(space.r, 0, rule)
    along = _interval_factors(space.r, 1, rule) if space.k else {}
    return [
        (
            Term(
                sigma,
                1,
                tuple(
                    (along if i in sigma else across)[key] for i, key in enumerate(zip(face, alpha))
                ),
            ),
        )
        for _, face, (alpha, sigma, _), *_ in places
    ]
