"""Spanning sets, straight from the definitions in section 2 of the paper."""

from collections.abc import Iterable
from itertools import product

from ..algebra.forms import Form, linear_degree
from ..algebra.indices import alternators, exponents
from .space import Space, symbol


def homogeneous(r: int, k: int, n: int, linear: int = 0) -> list[Form]:
    """H_rΛ^k, or its part H_{r,ℓ}Λ^k of linear degree at least ℓ."""
    alphas = [alpha for alpha in exponents(n, r) if alpha.count(1) >= linear]
    return [
        Form.monomial(alpha, sigma)
        for sigma in alternators(n, k)
        for alpha in alphas
        if not linear or linear_degree(alpha, sigma) >= linear
    ]


def polynomial(r: int, k: int, n: int) -> list[Form]:
    """P_rΛ^k."""
    return [form for degree in range(r + 1) for form in homogeneous(degree, k, n)]


def _nonzero(forms: Iterable[Form]) -> list[Form]:
    return [form for form in forms if form.parts]


def j_space(r: int, k: int, n: int) -> list[Form]:
    """J_rΛ^k = Σ_{ℓ ≥ 1} κ H_{r+ℓ−1,ℓ}Λ^{k+1}. Only n − k − 1 variables can be linear."""
    if k < 0:
        return []
    return [
        form.koszul()
        for linear in range(1, n - k)
        for form in homogeneous(r + linear - 1, k + 1, n, linear)
    ]


def tensor(r: int, k: int, n: int) -> list[Form]:
    """Q⁻_rΛ^k: degree r in each variable, and r − 1 in those of the alternator."""
    return [
        Form.monomial(alpha, sigma)
        for sigma in alternators(n, k)
        for alpha in product(*(range(r + 1 - sigma.count(i)) for i in range(n)))
    ]


def summands(space: Space) -> dict[str, list[Form]]:
    """A spanning set of each direct summand, by name. The sets need not be independent."""
    family = space.family
    r = space.r
    k = space.k
    n = space.n
    if family == "Q-":
        return {str(space): tensor(r, k, n)}
    trimmed = family.endswith("-")
    full = r - 1 if trimmed else r
    parts = {symbol("P", full, k): polynomial(full, k, n)}
    if trimmed and k < n:
        parts[symbol("κH", r - 1, k + 1)] = [f.koszul() for f in homogeneous(r - 1, k + 1, n)]
    if family.startswith("S"):
        parts[symbol("J", r, k)] = j_space(r, k, n)
        if k > 0:
            order = r if trimmed else r + 1
            parts[symbol("dJ", order, k - 1)] = _nonzero(f.d() for f in j_space(order, k - 1, n))
    return parts


def spanning_set(space: Space) -> list[Form]:
    return [form for forms in summands(space).values() for form in forms]
