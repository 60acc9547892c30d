"""The lemma and the identity (H) of docs/proof.md, on a range of cases."""

from itertools import combinations, product

import pytest

from serendip_cli.algebra.forms import Form, linear_degree
from serendip_cli.algebra.frame import Frame
from serendip_cli.algebra.indices import alternators, exponents
from serendip_cli.algebra.linear import dependencies, rank
from serendip_cli.algebra.products import Term
from serendip_cli.bases.construction import Index, blended_bubble, koszul
from serendip_cli.spaces.space import Space
from serendip_cli.spaces.spanning import spanning_set

CASES = [(n, r) for n, rmax in [(1, 5), (2, 6), (3, 5), (4, 3), (5, 2)] for r in range(1, rmax + 1)]


def superlinear(r, k, n):
    """A_rΛ^k."""
    return [
        Form.monomial(alpha, sigma)
        for degree in range(r + n + 1)
        for alpha, sigma in product(exponents(n, degree), alternators(n, k))
        if degree - linear_degree(alpha, sigma) <= r
    ]


def same_span(first, second):
    return rank(first) == rank(second) == rank(first + second)


@pytest.mark.parametrize(("n", "r"), CASES)
def test_the_lemma(n, r):
    for k in range(n + 1):
        trimmed, full = (spanning_set(Space(family, r, k, n)) for family in ("S-", "S"))
        lifted = [u.koszul() for u in superlinear(r - 1, k + 1, n)]
        assert same_span(trimmed, superlinear(r - 1, k, n) + lifted)
        assert same_span(
            full,
            trimmed + [u.d() for u in spanning_set(Space("S-", r + 1, k - 1, n))] if k else trimmed,
        )
        # The second summand is needed, except for n-forms and for S⁻_1 = Q⁻_1 = A_0.
        assert same_span(trimmed, superlinear(r - 1, k, n)) == (k == n or r == 1)


def bubble(index, legendre):
    n, k = len(index.alpha), len(index.sigma)
    term = Term(index.sigma, 1, blended_bubble(index, (0,) * n, legendre))
    return Form.from_terms([term], Frame(n, k))


def bubble_koszul(index, legendre):
    parts = [(sign, bubble(lower, legendre)) for sign, _, lower in koszul(index)]
    return Form.combination(len(index.alpha), len(index.sigma) - 1, parts)


@pytest.mark.parametrize("legendre", [False, True])
@pytest.mark.parametrize(("m", "highest"), [(1, 5), (2, 4), (3, 3), (4, 1)])
def test_the_homotopy_identity(legendre, m, highest):
    def indices(k, top):
        alphas = [alpha for degree in range(top + 1) for alpha in exponents(m, degree)]
        return [Index(*pair) for pair in product(alphas, combinations(range(m), k))]

    for k in range(m + 1):
        own, above = indices(k, highest), indices(k + 1, highest + 1)
        forms = [bubble(index, legendre) for index in own]
        weights = dependencies(
            [bubble(index, legendre) for index in above] + [b.d() for b in forms]
        )
        for row, (index, b) in enumerate(zip(own, forms), len(above)):  # db is made of bubbles
            parts = [(w, bubble_koszul(above[j], legendre)) for j, w in weights[row].items()]
            left = Form.combination(m, k, [(1, bubble_koszul(index, legendre).d()), *parts])
            mu = [a + (1 if i in index.sigma else 2) for i, a in enumerate(index.alpha)]
            active = sum(a for a in mu if a >= 2)
            assert active == b.degree() + len(koszul(index))
            assert (left - active * b).degree() < b.degree() == (left - (active + 1) * b).degree()
