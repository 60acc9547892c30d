"""Forms kept as short sums of products of one-variable factors. Needs no SymPy."""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import product
from math import lcm, prod
from typing import NamedTuple

from .factors import Chain, Factor, Rational, coefficients, derivative, in_chain
from .frame import Frame
from .indices import Alternator, Exponents, wedge

Product = tuple[Rational, tuple[Factor, ...]]
Polynomial = dict[Exponents, int]


class Term(NamedTuple):
    """scalar · ∏ factors[i](ξ_i) · dξ_alternator, on [-1, 1]^n."""

    alternator: Alternator
    scalar: Rational
    factors: tuple[Factor, ...]


def _along(term: Term, axis: int) -> Term:
    """Differentiated by ξ_axis."""
    sigma, scalar, factors = term
    multiple, factor = derivative(factors[axis])
    return Term(sigma, scalar * multiple, (*factors[:axis], factor, *factors[axis + 1 :]))


def collected(terms: Iterable[Term]) -> tuple[Term, ...]:
    """Add like terms."""
    sums: dict[tuple[Alternator, tuple[Factor, ...]], Rational] = {}
    for sigma, scalar, factors in terms:
        key = sigma, factors
        sums[key] = sums[key] + scalar if key in sums else scalar
    return tuple([Term(sigma, c, factors) for (sigma, factors), c in sums.items() if c])


def exterior(terms: Iterable[Term]) -> tuple[Term, ...]:
    """d, which commutes with the pullback to another cell."""
    parts = []
    for term in terms:
        for axis, factor in enumerate(term.factors):
            sign, tau = wedge((axis,), term.alternator)
            if sign and factor.degree:
                _, scalar, factors = _along(term, axis)
                parts.append(Term(tau, scalar if sign > 0 else -scalar, factors))
    return collected(parts)


def partial(terms: Sequence[Term], orders: Exponents, frame: Frame) -> tuple[Term, ...]:
    """Each component differentiated orders[i] times by variable i of the frame's cell."""
    for axis, order in enumerate(orders):
        for _ in range(order):
            terms = collected(_along(term, axis) for term in terms)
    scale = frame.stretch ** sum(orders)
    return tuple(term._replace(scalar=term.scalar * scale) for term in terms)


def in_chains(
    terms: Iterable[Term], chains: tuple[Chain, Chain]
) -> dict[tuple[Alternator, Exponents], Rational]:
    """Expand in plain factors along the alternator, and in blends and bubbles across it."""
    along, across = chains
    total: dict[tuple[Alternator, Exponents], Rational] = {}
    for sigma, scalar, factors in terms:
        lines = [
            in_chain(f, along if i in sigma else across).items() for i, f in enumerate(factors)
        ]
        for choice in product(*lines):
            key = sigma, tuple([degree for degree, _ in choice])
            total[key] = total.get(key, 0) + scalar * prod([weight for _, weight in choice])
    return {key: weight for key, weight in total.items() if weight}


def components(terms: Iterable[Term], frame: Frame) -> list[list[Product]]:
    """The products in each column, after the pullback to the frame's cell."""
    scale = frame.stretch**frame.k
    signs = frame.columns
    columns: dict[Alternator, list[Product]] = {sigma: [] for sigma in signs}
    for sigma, scalar, factors in terms:
        multiple = scale * signs[sigma]
        columns[sigma].append((scalar if multiple == 1 else scalar * multiple, factors))
    return list(columns.values())


@cache
def _sparse(factor: Factor, cell: str) -> tuple[list[tuple[Exponents, int]], int]:
    line, denominator = coefficients(factor, cell)
    return [((a,), c) for a, c in enumerate(line) if c], denominator


def _expand_product(one: Product, cell: str) -> tuple[Polynomial, int]:
    scalar, factors = one
    polynomial: Polynomial = {(): scalar.numerator}
    denominator = scalar.denominator
    for factor in factors:
        line, divisor = _sparse(factor, cell)
        polynomial = {alpha + a: c * b for alpha, c in polynomial.items() for a, b in line}
        denominator *= divisor
    return polynomial, denominator


def expand(products: Sequence[Product], cell: str) -> tuple[Polynomial, int]:
    """The sum of the products, as an integer polynomial and a denominator."""
    if len(products) == 1:
        return _expand_product(products[0], cell)
    parts = [_expand_product(one, cell) for one in products]
    denominator = lcm(*(divisor for _, divisor in parts))
    total: Polynomial = {}
    for polynomial, divisor in parts:
        multiple = denominator // divisor
        for alpha, c in polynomial.items():
            total[alpha] = total.get(alpha, 0) + multiple * c
    return {alpha: c for alpha, c in total.items() if c}, denominator
