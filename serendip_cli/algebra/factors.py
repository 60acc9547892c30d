"""One-variable factors, as polynomials in ξ on [-1, 1].

Every factor is made of members of a chain p_0, p_1, … with

    p_{a+1} = ξ p_a − c_a p_{a−1},    p_0 = 1, or ξ² − 1 for a bubble.

This one recurrence gives the exact coefficients, the numerical values and the generated code.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from itertools import zip_longest
from math import lcm
from typing import NamedTuple

from .faces import CELLS

Rational = int | Fraction


class Chain(NamedTuple):
    name: str
    bubble: bool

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
        return self.weights[-1][0] + 2 * self.chain.bubble


ONE = Factor(POWER, ((0, 1),))


@cache
def member(chain: Chain, a: int) -> Factor:
    return Factor(chain, ((a, 1),)) if a or chain.bubble else ONE


@cache
def blend(side: int) -> Factor:
    """ξ + side."""
    return Factor(POWER, ((0, side), (1, 1)))


def _combine(*parts: tuple[Rational, Iterable[Rational]]) -> tuple[Rational, ...]:
    scaled = ([weight * c if c else 0 for c in line] for weight, line in parts if weight)
    return tuple(map(sum, zip_longest(*scaled, fillvalue=0)))


@cache
def _member_coefficients(chain: Chain, a: int, cell: str) -> tuple[Rational, ...]:
    lower, upper = CELLS[cell]
    slope, offset = 2 // (upper - lower), -(upper + lower) // (upper - lower)  # ξ in terms of x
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
    return Fraction(sum(c * xi**a for a, c in enumerate(line)), denominator)


@cache
def in_legendre(factor: Factor) -> dict[int, Rational]:
    """The factor's weights in the monic Legendre polynomials."""
    line, denominator = coefficients(factor, "biunit")
    rest = _combine((Fraction(1, denominator), line))
    weights = {}
    for a in reversed(range(len(rest))):
        if rest[a]:
            weights[a] = rest[a]
            rest = _combine((1, rest), (-rest[a], _member_coefficients(LEGENDRE, a, "biunit")))
    return weights
