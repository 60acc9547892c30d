"""One nested basis for Q⁻, S and S⁻, in which d is a matrix of 0 and ±1 (docs/hierarchy.md).

μ has length n, with 0 for the fixed variables of the face. A free variable is active if μ_i ≥ 2.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from ..algebra.faces import Face, faces, free_axes
from ..algebra.factors import JACOBI_BUBBLE, LEGENDRE, blend, leading_coefficient, member
from ..algebra.indices import Alternator, Exponents, exponents, without
from ..algebra.products import Term, exterior
from ..spaces.space import Space
from .blocks import Slot, letter
from .construction import Index

KINDS = ("whitney", "koszul", "exact")


def _bubble(mu: Exponents, sigma: Alternator, face: Face, weight: Fraction) -> Term:
    """weight · ℓ · B(μ,σ), where B has P_{μ−1} for the variables of σ and I_μ for the other
    free."""
    scalar = weight
    factors = []
    for i, side in enumerate(face):
        if side:  # (1 + s x)/2
            scalar *= Fraction(side, 2)
            factors.append(blend(side))
        elif i in sigma:
            scalar *= leading_coefficient(mu[i] - 1)
            factors.append(member(LEGENDRE, mu[i] - 1))
        else:  # I_μ = ∫ P_{μ−1} is a multiple of x² − 1 times a Jacobi polynomial
            scalar *= leading_coefficient(mu[i] - 1) / mu[i]
            factors.append(member(JACOBI_BUBBLE, mu[i] - 2))
    return Term(sigma, scalar, tuple(factors))


def whitney(mu: Exponents, tau: Alternator, face: Face) -> tuple[Term, ...]:
    """W = ℓ · dx_f / 2^k."""
    return (_bubble(mu, tau, face, Fraction(1, 2 ** len(tau))),)


def koszul(mu: Exponents, tau: Alternator, face: Face) -> tuple[Term, ...]:
    """K = ±ℓ · Σ (−1)^p μ_{τ_p} B(μ, τ∖τ_p) / Σ μ_{τ_p}, over the active τ_p; the first is +."""
    active = [p for p, i in enumerate(tau) if mu[i] >= 2]
    total = sum(mu[tau[p]] for p in active)
    return tuple(
        _bubble(mu, without(tau, p), face, Fraction((-1) ** (p - active[0]) * mu[tau[p]], total))
        for p in active
    )


def exact(mu: Exponents, tau: Alternator, face: Face) -> tuple[Term, ...]:
    """D = dK."""
    return exterior(koszul(mu, tau, face))


def _leading(mu: Exponents, size: int) -> Iterator[Alternator]:
    """Each τ that holds all the inactive variables and the first active one."""
    inactive = [i for i, a in enumerate(mu) if a == 1]
    active = [i for i, a in enumerate(mu) if a >= 2]
    if active and size > len(inactive):
        for others in combinations(active[1:], size - len(inactive) - 1):
            yield tuple(sorted((*inactive, active[0], *others)))


def _level(space: Space, kind: str, mu: Exponents) -> int:
    """The first r at which the family holds the form."""
    if space.family == "Q-":
        return max(*mu, 1)
    degree = sum(mu) - space.k
    if kind == "exact" and space.family == "S-":
        degree += 1
    return max(degree, 1)


def _multidegrees(space: Space, free: tuple[int, ...]) -> Iterator[Exponents]:
    """Yield a superset of the multi-degrees μ of this face. At most k variables are inactive."""
    m = len(free)
    r = space.r
    if space.family == "Q-":
        excesses: Iterator[Exponents] = product(range(r - 1, -1, -1), repeat=m)
    else:
        excesses = (e for degree in range(r + space.k - m + 1) for e in exponents(m, degree))
    for excess in excesses:
        if excess.count(0) <= space.k:
            by_axis = dict(zip(free, excess))
            yield tuple([by_axis.get(i, -1) + 1 for i in range(space.n)])


class _Form(NamedTuple):
    place: tuple[int, ...]  # by g, Koszul before exact; for Q⁻, by the largest μ_i first
    kind: str
    level: int
    which: Index


def _forms(space: Space, free: tuple[int, ...]) -> Iterator[_Form]:
    k = space.k
    for mu in _multidegrees(space, free):
        found = [("whitney", free)] if len(free) == k == sum(mu) else []
        found += [("koszul", tau) for tau in _leading(mu, k + 1)]
        found += [("exact", tau) for tau in _leading(mu, k)]
        for kind, tau in found:
            if (level := _level(space, kind, mu)) <= space.r:
                place = (level if space.family == "Q-" else 0, sum(mu), KINDS.index(kind))
                yield _Form(place, kind, level, Index(mu, tau))


def slots(space: Space) -> list[Slot]:
    """List the places by the dimension of the face, then by order, and then by face."""
    ordered: list[Slot] = []
    forms = cache(lambda free: list(_forms(space, free)))
    for m in range(space.k, space.n + 1):
        blocks: dict[tuple[int, ...], list[Slot]] = {}
        for face in faces(space.n, m):
            for place, kind, level, which in forms(free_axes(face)):
                name = f"{letter(space.n, m)}{kind}_{level}"
                blocks.setdefault(place, []).append(Slot(name, face, which, kind, level))
        ordered += [slot for place in sorted(blocks) for slot in blocks[place]]
    return ordered


def build(space: Space, places: Sequence[Slot]) -> list[tuple[Term, ...]]:
    rules = {"whitney": whitney, "koszul": koszul, "exact": exact}
    return [rules[s.kind or ""](s.which.alpha, s.which.sigma, s.face) for s in places]
