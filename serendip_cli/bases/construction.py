"""One construction for Q⁻, S and S⁻ in every dimension (docs/mathematics.md).

It generalises section 3 of Gillette, Kloefkorn and Sanders, arXiv:1806.00031. A face has m free
variables, and t = r − 2(m − k). Exponents have length n, with 0 for the fixed variables.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from ..algebra.faces import Face
from ..algebra.factors import (
    JACOBI_BUBBLE,
    LEGENDRE,
    ONE,
    POWER,
    POWER_BUBBLE,
    Factor,
    Rational,
    blend,
    member,
)
from ..algebra.indices import (
    Alternator,
    Exponents,
    alternators,
    exponents,
    replaced,
    wedge,
    without,
)
from ..algebra.products import Term
from ..spaces.space import Space


class Index(NamedTuple):
    """Names a form of a face: b(α, σ), or κ̃ b(α, σ) if σ has k + 1 variables."""

    alpha: Exponents
    sigma: Alternator
    top: bool = False  # in a top-degree block that has a formula of its own


def _tensor_indices(space: Space, free: tuple[int, ...], sigma: Alternator) -> Iterator[Index]:
    highest = dict.fromkeys(free, space.r - 2) | dict.fromkeys(sigma, space.r - 1)
    powers = (range(highest.get(i, 0), -1, -1) for i in range(space.n))
    return (Index(alpha, sigma) for alpha in product(*powers))


def indices(space: Space, free: tuple[int, ...]) -> Iterator[Index]:
    """The forms that belong to a face with these free variables."""
    family = space.family
    r = space.r
    k = space.k
    n = space.n
    m = len(free)
    t = r - 2 * (m - k)

    def inside(size: int) -> list[Alternator]:
        return [sigma for sigma in alternators(n, size) if set(sigma) <= set(free)]

    def pairs(degree: int, size: int) -> Iterable[tuple[Exponents, Alternator]]:
        spread = [dict(zip(free, local)) for local in exponents(m, degree)]
        alphas = [tuple([powers.get(i, 0) for i in range(n)]) for powers in spread]
        return ((alpha, sigma) for sigma in inside(size) for alpha in alphas)

    if m < k:
        return
    if family == "Q-":
        yield from (index for sigma in inside(k) for index in _tensor_indices(space, free, sigma))
        return
    for degree in range(t):
        yield from (Index(alpha, sigma) for alpha, sigma in pairs(degree, k))
    if family == "S" or k == 0:
        yield from (Index(alpha, sigma, top=k > 0 and m < n) for alpha, sigma in pairs(t, k))
    elif t >= 0:
        for beta, tau in pairs(t + 1, k + 1):
            first_active = next(i for i in free if i not in tau or beta[i] >= 1)
            if first_active in tau:
                yield Index(beta, tau, top=True)


def koszul(index: Index) -> list[tuple[int, int, Index]]:
    """κ̃ b(α,σ) = Σ (−1)^p b(α − e_{σ_p}, σ∖σ_p): each term's sign, σ_p and index."""
    alpha, sigma, _ = index
    return [
        (-1 if p % 2 else 1, i, Index(replaced(alpha, i, alpha[i] - 1), without(sigma, p)))
        for p, i in enumerate(sigma)
        if alpha[i] >= 1
    ]


def signed_koszul(index: Index) -> list[tuple[int, int, Index]]:
    """±κ̃ b, in column order and with the first component positive."""
    columns = alternators(len(index.alpha), len(index.sigma) - 1)
    parts = sorted(koszul(index), key=lambda part: columns.index(part[2].sigma))
    return [(sign * parts[0][0], i, lower) for sign, i, lower in parts]


def blended_bubble(index: Index, face: Face, legendre: bool) -> tuple[Factor, ...]:
    """The factors of ℓ·b(α,σ), with ℓ = ∏ (x_j + s_j)."""
    plain, bubble = (LEGENDRE, JACOBI_BUBBLE) if legendre else (POWER, POWER_BUBBLE)
    return tuple(
        [
            blend(side) if side else member(plain if i in index.sigma else bubble, a)
            for i, (side, a) in enumerate(zip(face, index.alpha))
        ]
    )


def form(space: Space, index: Index, face: Face, legendre: bool) -> tuple[Term, ...]:
    fixed = [j for j, side in enumerate(face) if side]
    # The Legendre variant blends with ∏ (1 + s_j x_j)/2, which is 1 on the face.
    scale: Rational = Fraction(prod(face[j] for j in fixed), 2 ** len(fixed)) if legendre else 1

    if index.top and space.family == "S-":
        return tuple(
            Term(lower.sigma, sign * scale, blended_bubble(lower, face, legendre))
            for sign, _, lower in signed_koszul(index)
        )

    lowered = koszul(index) if index.top else []
    weight = space.r + len(lowered) if lowered else 1  # r + p
    if legendre:
        scale = Fraction(scale, weight)
    # (r + p)·ℓ·b + dℓ ∧ κ̃b
    terms = [Term(index.sigma, weight * scale, blended_bubble(index, face, legendre))]
    for (sign, _, lower), j in product(lowered, fixed):
        order, sigma = wedge((j,), lower.sigma)
        factors = blended_bubble(lower, face, legendre)
        terms.append(Term(sigma, sign * order * scale, (*factors[:j], ONE, *factors[j + 1 :])))
    return tuple(terms)
