"""Exact matrices of a basis: its integrals, and the weights of other forms in it.

All is done on [-1, 1]^n. A basis on the unit cell is the pullback of that one, so only the
integrals change, and by a factor.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import lcm, prod
from typing import Any, NamedTuple

from .. import progress
from ..algebra.faces import Face
from ..algebra.factors import Factor, halved, inner, with_roots
from ..algebra.frame import Frame
from ..algebra.indices import Alternator
from ..algebra.products import Term, exterior
from ..errors import InputError
from ..spaces.dimension import dimension
from .basis import ExactBasis
from .expansion import NotInSpanError, Terms, weights_in

FactorNumbers = tuple[Alternator, tuple[int, ...]]  # an alternator, and the number of each factor


class Matrix(NamedTuple):
    shape: tuple[int, int]
    rows: dict[int, dict[int, Fraction]]  # the entries that are not zero

    def entries(self) -> Iterator[tuple[int, int, Fraction]]:
        for i in sorted(self.rows):
            yield from ((i, j, self.rows[i][j]) for j in sorted(self.rows[i]))


def _meeting(
    tree: Any, factors: Sequence[int], table: list[dict[int, int]]
) -> list[tuple[Any, int]]:
    """The leaves whose product has an integral with this one: ∫ ∏ f_i g_i = ∏ ∫ f_i g_i."""
    found = [(tree, 1)]
    for f in factors:
        line = table[f]
        found = [
            (branch[g], value * line[g])
            for branch, value in found
            for g in branch.keys() & line.keys()
        ]
    return found


def _with_monic_roots(term: Term) -> Term:
    """Move the weights of products of x − node into the scalar.

    They are long and unrelated, so the integrals would have a vast common denominator.
    """
    if not term.factors[0].chain.nodes:
        return term
    scalar = term.scalar * prod(factor.weights[0][1] for factor in term.factors)
    monic = [with_roots(factor.chain.nodes, factor.chain.derivatives) for factor in term.factors]
    return Term(term.alternator, scalar, tuple(monic))


def _integer_weights(
    terms: Terms, numbers: dict[Factor, int]
) -> tuple[int, dict[FactorNumbers, int]]:
    """Give a denominator, and the weights over it. Each new factor gets the next number."""
    terms = tuple(map(_with_monic_roots, terms))
    scale = lcm(*(term.scalar.denominator for term in terms))
    weights: dict[FactorNumbers, int] = {}
    for sigma, scalar, factors in terms:
        key = sigma, tuple([numbers.setdefault(f, len(numbers)) for f in factors])
        weights[key] = weights.get(key, 0) + int(scalar * scale)
    return scale, weights


def _integral_table(factors: Collection[Factor]) -> tuple[int, list[dict[int, int]]]:
    """Give a denominator, and over it the integrals of two factors that are not zero."""
    lines = [
        {g: value for g, other in enumerate(factors) if (value := inner(f, other))} for f in factors
    ]
    common = lcm(*(value.denominator for line in lines for value in line.values()))
    return common, [{g: int(value * common) for g, value in line.items()} for line in lines]


def _lower_row(
    i: int,
    form: dict[FactorNumbers, int],
    trees: dict[Alternator, Any],
    table: list[dict[int, int]],
) -> dict[int, int]:
    """Add form i to the trees of products, whose leaves list forms, and integrate it with them."""
    for (sigma, path), weight in form.items():
        branch = trees.setdefault(sigma, {})
        for f in path:
            branch = branch.setdefault(f, {})
        branch[i] = weight
    sums: dict[int, int] = {}
    for (sigma, path), weight in form.items():
        for leaf, integral in _meeting(trees[sigma], path, table):
            both = weight * integral
            for j, other in leaf.items():
                sums[j] = sums.get(j, 0) + both * other
    return sums


def gram(forms: Sequence[Terms], frame: Frame, k: int) -> Matrix:
    """Integrate u_i · u_j for k-forms, summing in integers."""
    numbers: dict[Factor, int] = {}
    scales, weights = zip(*(_integer_weights(terms, numbers) for terms in forms))
    common, table = _integral_table(numbers)
    cell = Fraction(frame.stretch) ** (2 * k - frame.n) / common**frame.n
    trees: dict[Alternator, Any] = {}
    rows: dict[int, dict[int, Fraction]] = {i: {} for i in range(len(forms))}
    for i, form in enumerate(progress.counted(weights, "integrals", len(forms))):
        for j, total in _lower_row(i, form, trees, table).items():
            if total:
                entry = Fraction(total * cell.numerator, scales[i] * scales[j] * cell.denominator)
                rows[i][j] = rows[j][i] = entry
    return Matrix((len(forms), len(forms)), rows)


def mass(basis: ExactBasis) -> Matrix:
    return gram([f.terms for f in basis], basis.frame, basis.space.k)


def stiffness(basis: ExactBasis) -> Matrix:
    return gram([exterior(f.terms) for f in basis], basis.frame, basis.frame.derived.k)


def express(forms: Sequence[Terms], target: ExactBasis, what: str) -> Matrix:
    """Column j holds the weights of forms[j] on the target's functions."""
    size = dimension(target.space)
    rows: dict[int, dict[int, Fraction]] = {i: {} for i in range(size)}
    try:
        for j, weights in enumerate(weights_in(target, forms)):
            for i, weight in weights.items():
                rows[i][j] = weight
    except NotInSpanError as error:
        raise InputError(
            f"{target.space} does not hold {what} {error.number}; choose a larger target"
        ) from None
    return Matrix((size, len(forms)), rows)


def derivative(basis: ExactBasis, target: ExactBasis) -> Matrix:
    return express([exterior(f.terms) for f in basis], target, "d of function")


def embedding(basis: ExactBasis, target: ExactBasis) -> Matrix:
    return express([f.terms for f in basis], target, "function")


def refinement(basis: ExactBasis, corner: Face) -> Matrix:
    """The pullback under ξ ↦ (ξ + corner)/2, which halves each differential."""
    half = cache(halved)
    pulled = [
        tuple(
            Term(sigma, Fraction(scalar, 2 ** len(sigma)), tuple(map(half, factors, corner)))
            for sigma, scalar, factors in function.terms
        )
        for function in basis
    ]
    return express(pulled, basis, "the pullback of function")
