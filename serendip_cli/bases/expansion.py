"""The exact weights of some forms in a basis. All is done on [-1, 1]^n.

A basis of Q⁻ whose functions are single products is a tensor product of bases of the interval, so
its weights are products of weights there. Any other needs a sparse elimination.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from .. import progress
from ..algebra.factors import LEGENDRE, Factor, in_chain, member, value
from ..algebra.indices import Alternator, Exponents
from ..algebra.products import Term, in_chains
from ..spaces.dimension import dimension
from .basis import BasisFunction, Element, ExactBasis

Terms = tuple[Term, ...]
Weights = dict[int, Fraction]  # by the number of a function; none is zero

_BATCH = 20  # forms, between two reports of progress


class NotInSpanError(Exception):
    """The basis does not hold the form with this number."""

    def __init__(self, number: int) -> None:
        self.number = number


class _IntervalBasis:
    """The factors that a tensor product basis has on one axis."""

    def __init__(self, factors: Sequence[Factor], nodes: Sequence[Fraction]) -> None:
        """`nodes` are those of the factors in turn, if the basis is nodal."""
        self.numbers = {factor: number for number, factor in enumerate(factors)}
        self._nodes = nodes
        self._inverse = [] if nodes else _legendre_in(factors)
        self.weights = cache(self._weights)

    def _weights(self, factor: Factor) -> Weights:
        """Expand a polynomial whose degree is below the number of the factors."""
        if factor in self.numbers:
            return {self.numbers[factor]: Fraction(1)}
        total = {number: value(factor, node) for number, node in enumerate(self._nodes)}
        if not self._nodes:
            for degree, outer in in_chain(factor, LEGENDRE).items():
                for number, inner in self._inverse[degree].items():
                    total[number] = total.get(number, 0) + outer * inner
        return {number: weight for number, weight in total.items() if weight}


def _legendre_in(factors: Sequence[Factor]) -> list[Weights]:
    """Expand each monic Legendre polynomial in a basis of the interval."""
    from ..algebra.linear import from_qq, reduced, sparse_matrix, to_qq

    size = len(factors)
    rows = {}
    for number, factor in enumerate(factors):
        rows[number] = {a: to_qq(weight) for a, weight in in_chain(factor, LEGENDRE).items()}
        rows[number][size + number] = to_qq(1)
    solved, _ = reduced(sparse_matrix(rows, (size, 2 * size)))
    return [
        {j - size: from_qq(weight) for j, weight in solved[degree].items() if j >= size}
        for degree in range(size)
    ]


class _TensorBasis:
    def __init__(self, basis: ExactBasis) -> None:
        # The factors on the axes of the alternator (True) and across it (False), with their nodes.
        found: dict[bool, dict[Factor, Fraction]] = {True: {}, False: {}}
        for function in basis:
            ((sigma, _, factors),) = function.terms
            for axis, factor in enumerate(factors):
                found[axis in sigma].setdefault(factor, _abscissa(function, axis))
        nodal = basis.element.variant_rules.nodal
        self._lines = {
            along: _IntervalBasis(list(factors), list(factors.values()) if nodal else [])
            for along, factors in found.items()
            if factors
        }
        self._functions: dict[tuple[Alternator, Exponents], tuple[int, Fraction]] = {}
        for number, function in enumerate(basis):
            ((sigma, scalar, factors),) = function.terms
            place = [self._lines[i in sigma].numbers[f] for i, f in enumerate(factors)]
            self._functions[sigma, tuple(place)] = number, Fraction(scalar)

    def holds(self, term: Term) -> bool:
        sigma, _, factors = term
        return all(f.degree < len(self._lines[i in sigma].numbers) for i, f in enumerate(factors))

    def weights(self, terms: Terms) -> Weights:
        total: Weights = {}
        for sigma, scalar, factors in terms:
            products: dict[Exponents, Fraction] = {(): Fraction(scalar)}
            for axis, factor in enumerate(factors):
                line = self._lines[axis in sigma].weights(factor).items()
                products = {(*p, i): a * b for p, a in products.items() for i, b in line}
            for place, weight in products.items():
                number, scale = self._functions[sigma, place]
                if scale != 1:
                    weight /= scale
                total[number] = total[number] + weight if number in total else weight
        return {number: weight for number, weight in total.items() if weight}


def _abscissa(function: BasisFunction, axis: int) -> Fraction:
    """The coordinate of a nodal function's node on [-1, 1]."""
    if function.node is None:
        return Fraction(0)
    x = function.node[axis]
    return x if function.frame.cell == "biunit" else 2 * x - 1


def _by_products(forms: Sequence[Terms], target: ExactBasis) -> Iterator[Weights]:
    tensor = _TensorBasis(target)
    for number, terms in enumerate(progress.counted(forms, "expanding", len(forms))):
        if not all(map(tensor.holds, terms)):
            terms = _in_legendre_products(terms)  # in which what cancels has gone
        if not all(map(tensor.holds, terms)):
            raise NotInSpanError(number)
        yield tensor.weights(terms)


def _in_legendre_products(terms: Terms) -> Terms:
    weights = in_chains(terms, (LEGENDRE, LEGENDRE))
    return tuple(
        Term(sigma, weight, tuple(member(LEGENDRE, a) for a in alpha))
        for (sigma, alpha), weight in weights.items()
    )


def _by_elimination(forms: Sequence[Terms], target: ExactBasis) -> Iterator[Weights]:
    """In products of its own chains, a function has parts only of its face and of larger ones.

    So the system is block triangular, and its elimination stays sparse.
    """
    from ..algebra.linear import from_qq, reduced, sparse_matrix, to_qq

    size = len(target)
    chains = target.element.variant_rules.chains
    columns = [*(function.terms for function in target), *forms]
    equations: dict[tuple[Alternator, Exponents], dict[int, Any]] = {}
    for j, terms in enumerate(progress.counted(columns, "expanding", len(columns))):
        for key, weight in in_chains(terms, chains).items():
            equations.setdefault(key, {})[j] = to_qq(weight)
    progress.stage("solving")
    system = sparse_matrix(dict(enumerate(equations.values())), (len(equations), len(columns)))
    solved, pivots = reduced(system)
    if len(pivots) > size:
        raise NotInSpanError(pivots[size] - size)
    weights: list[Weights] = [{} for _ in forms]
    for i, row in solved.items():
        for j, weight in row.items():
            if j >= size:
                weights[j - size][i] = from_qq(weight)
    return iter(weights)


def _by_duality(forms: Sequence[Terms], target: ExactBasis) -> Iterator[Weights]:
    """The weights in a dual basis are the degrees of freedom of the form.

    These are applied to its weights in the Legendre variant, whose elimination is sparse.
    """
    from ..algebra.linear import from_qq, sparse_matrix, times_transpose, to_qq
    from .dual import dofs_of_legendre_variant

    element = target.element
    size = dimension(target.space)
    sparse = list(_by_elimination(forms, ExactBasis(Element(target.space, "legendre"))))
    dofs = dofs_of_legendre_variant(target.space, element.variant_rules.dof)
    places = {number: place for place, number in enumerate(element.ordered(list(range(size))))}
    for start in range(0, len(forms), _BATCH):
        progress.stage(f"degrees of freedom, {start:,} of {len(forms):,}")
        batch = sparse[start : start + _BATCH]
        rows = {j: {i: to_qq(c) for i, c in weights.items()} for j, weights in enumerate(batch)}
        values = times_transpose(sparse_matrix(rows, (len(batch), size)), dofs).to_sdm()
        for j in range(len(batch)):
            yield {places[i]: from_qq(c) for i, c in values.get(j, {}).items()}


def weights_in(target: ExactBasis, forms: Sequence[Terms]) -> Iterator[Weights]:
    """Give the weights of each form in turn, or raise NotInSpanError."""
    if target.element.variant_rules.is_tensor_product(target.space):
        return _by_products(forms, target)
    if target.element.variant_rules.dual:
        return _by_duality(forms, target)
    return _by_elimination(forms, target)
