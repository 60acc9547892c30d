"""One-variable factors, as polynomials in ξ on [-1, 1].

Every factor is made of members of a chain p_0, p_1, … with

    p_{a+1} = ξ p_a − c_a p_{a−1},    p_0 = 1, or ξ² − 1 for a bubble.

This one recurrence gives the exact coefficients, the numerical values and the generated code.
A chain with nodes has instead p_{a+1} = (ξ − z_a) p_a, and only its last member is used.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise, zip_longest
from math import comb, fsum, lcm
from typing import NamedTuple

from .faces import CELLS

Rational = int | Fraction


class Chain(NamedTuple):
    name: str
    bubble: bool
    # For the product of (ξ − node), or a derivative of it, made monic. Doubles hash fast.
    nodes: tuple[float, ...] = ()
    derivatives: int = 0

    @property
    def lowest_degree(self) -> int:
        return 2 if self.bubble else 0

    def recurrence(self, a: int) -> Rational:
        """c_a, for monic members."""
        if self.name == "legendre":
            return Fraction(a * a, 4 * a * a - 1)
        if self.name == "jacobi":
            return Fraction(a * (a + 2), (2 * a + 1) * (2 * a + 3))
        return 0


POWER = Chain("power", bubble=False)
POWER_BUBBLE = Chain("power", bubble=True)
LEGENDRE = Chain("legendre", bubble=False)
JACOBI_BUBBLE = Chain("jacobi", bubble=True)


class Factor(NamedTuple):
    """Σ weight · p_a over the pairs (a, weight), by rising a."""

    chain: Chain
    weights: tuple[tuple[int, Rational], ...]

    @property
    def degree(self) -> int:
        return self.weights[-1][0] + self.chain.lowest_degree


ONE = Factor(POWER, ((0, 1),))


@cache
def member(chain: Chain, a: int) -> Factor:
    return Factor(chain, ((a, 1),)) if a or chain.bubble else ONE


@cache
def blend(side: int) -> Factor:
    """ξ + side."""
    return Factor(POWER, ((0, side), (1, 1)))


def with_roots(nodes: tuple[float, ...], derivatives: int = 0, weight: Rational = 1) -> Factor:
    return Factor(Chain("roots", False, nodes, derivatives), ((len(nodes) - derivatives, weight),))


def _root_between(low: float, high: float, roots: Sequence[float]) -> float:
    """Bisect for the root of p′ between two of p, where p′/p falls from +∞ to −∞."""
    while low < (x := (low + high) / 2) < high and (slope := fsum(1 / (x - z) for z in roots)):
        low, high = (x, high) if slope > 0 else (low, x)
    return x


@cache
def zeros(chain: Chain) -> tuple[float, ...]:
    """Give the z_a of a chain with nodes. Those of a derivative are rounded."""
    if not chain.derivatives:
        return chain.nodes
    roots = zeros(chain._replace(derivatives=chain.derivatives - 1))
    return tuple(_root_between(low, high, roots) for low, high in pairwise(roots))


def _combine(*parts: tuple[Rational, Iterable[Rational]]) -> tuple[Rational, ...]:
    scaled = ([weight * c if c else 0 for c in line] for weight, line in parts if weight)
    return tuple(map(sum, zip_longest(*scaled, fillvalue=0)))


@cache
def _member_coefficients(chain: Chain, a: int, cell: str) -> tuple[Rational, ...]:
    lower, upper = CELLS[cell]
    slope = 2 // (upper - lower)
    offset = -(upper + lower) // (upper - lower)  # ξ in terms of x
    if chain.nodes:
        line: tuple[Rational, ...] = (1,)
        for node in chain.nodes:
            line = _combine((slope, (0, *line)), (offset - Fraction(node), line))
        for degree in range(len(chain.nodes), a, -1):
            line = tuple(Fraction(b * c, slope * degree) for b, c in enumerate(line))[1:]
        return line
    if a == 0:
        return (offset**2 - 1, 2 * slope * offset, slope**2) if chain.bubble else (1,)
    last = _member_coefficients(chain, a - 1, cell)
    before = _member_coefficients(chain, a - 2, cell) if a > 1 else ()
    return _combine((slope, (0, *last)), (offset, last), (-chain.recurrence(a - 1), before))


@cache
def coefficients(factor: Factor, cell: str) -> tuple[tuple[int, ...], int]:
    """The factor in the cell's own variable: numerators by rising power, and their denominator."""
    line = _combine(*((w, _member_coefficients(factor.chain, a, cell)) for a, w in factor.weights))
    denominator = lcm(*(c.denominator for c in line))
    return tuple(int(c * denominator) for c in line), denominator


@cache
def value(factor: Factor, xi: Rational) -> Fraction:
    line, denominator = coefficients(factor, "biunit")
    degree = len(line) - 1
    top = xi.numerator
    bottom = xi.denominator
    total = sum(c * top**a * bottom ** (degree - a) for a, c in enumerate(line))
    return Fraction(total, denominator * bottom**degree)


def _plain(number: Rational) -> Rational:
    """An int is much faster than the Fraction that equals it."""
    return int(number) if number.denominator == 1 else number


def _weights(line: Sequence[Rational], chain: Chain) -> dict[int, Rational]:
    """Find the weights by degree. Below the bubbles, 1 stands for ξ + 1 and 0 for ξ − 1."""
    rest = [*line, 0, 0]
    lowest = chain.lowest_degree
    weights: dict[int, Rational] = {}
    for degree in range(len(line) - 1, lowest - 1, -1):
        if weight := rest[degree]:
            weights[degree] = weight
            for a, c in enumerate(_member_coefficients(chain, degree - lowest, "biunit")):
                if c:
                    rest[a] -= weight * c
    if chain.bubble:
        ends = {1: Fraction(rest[1] + rest[0], 2), 0: Fraction(rest[1] - rest[0], 2)}
        weights |= {degree: weight for degree, weight in ends.items() if weight}
    return {a: _plain(w) for a, w in weights.items()}


def _line(factor: Factor) -> list[Fraction]:
    line, denominator = coefficients(factor, "biunit")
    return [Fraction(c, denominator) for c in line]


@cache
def in_chain(factor: Factor, chain: Chain) -> dict[int, Rational]:
    """The factor's weights on the members of a chain, by their degree, and on the two blends."""
    return _weights(_line(factor), chain)


@cache
def leading_coefficient(a: int) -> Fraction:
    """The leading coefficient of the Legendre polynomial P_a, for which P_a(1) = 1."""
    return Fraction(comb(2 * a, a), 2**a)


@cache
def square_norm(a: int) -> Fraction:
    """∫ p_a² over [-1, 1], for the monic Legendre polynomial."""
    return Fraction(2, 2 * a + 1) / leading_coefficient(a) ** 2


def inner(first: Factor, second: Factor) -> Fraction:
    """∫ over [-1, 1] of their product."""
    left = in_chain(first, LEGENDRE)
    right = in_chain(second, LEGENDRE)
    return sum(
        (left[a] * right[a] * square_norm(a) for a in left.keys() & right.keys()), Fraction(0)
    )


@cache
def derivative(factor: Factor) -> tuple[Rational, Factor]:
    """Differentiate by ξ. The result is a number times a monic factor."""
    if factor.chain.nodes and factor.degree:
        lower = with_roots(factor.chain.nodes, factor.chain.derivatives + 1)
        return factor.degree * factor.weights[0][1], lower
    chain = POWER if factor.chain.name == "power" else LEGENDRE
    weights = _weights([a * c for a, c in enumerate(_line(factor))][1:], chain)
    if len(weights) < 2:
        return next(((weight, member(chain, a)) for a, weight in weights.items()), (0, ONE))
    top = weights[max(weights)]
    return top, Factor(
        chain, tuple((a, _plain(Fraction(weights[a], top))) for a in sorted(weights))
    )


def halved(factor: Factor, side: int) -> Factor:
    """Put (ξ + side)/2 for ξ."""
    line = _line(factor)
    shifted = (
        (b, sum(c * comb(a, b) * side ** (a - b) / 2**a for a, c in enumerate(line) if a >= b))
        for b in range(len(line))
    )
    return Factor(POWER, tuple((b, c) for b, c in shifted if c))
