"""docs/hierarchy.md, against the spanning sets and exactly."""

from itertools import pairwise, product

import pytest
from helpers import FAMILIES, form, forms_of

import serendip_cli as sd


def nested(family, r, k, n=3):
    return sd.basis(family, r, k, n, variant="hierarchical")


def by_face(basis):
    found = {}
    for function in basis:
        found.setdefault(function.face, []).append(function.terms)
    return found


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("n", "rmax"), [(1, 8), (2, 8), (3, 8), (4, 4), (5, 2)])
def test_it_is_a_computational_basis(family, n, rmax):
    # Each order is a part of the highest, so its functions are independent and on their faces.
    for k in range(n + 1):
        assert sd.verify(nested(family, rmax, k, n)).ok, k
    for r, k in product(range(1, rmax), range(n + 1)):
        if family != "Q-" or r < 4:
            assert sd.verify(nested(family, r, k, n), span_only=True).ok, (r, k)
        assert len(nested(family, r, k, n)) == sd.dimension(family, r, k, n)


CHAINS = [[(f, r) for r in range(1, 6) for f in ("S-", "S")], [("Q-", r) for r in range(1, 5)]]


@pytest.mark.parametrize("chain", CHAINS)
@pytest.mark.parametrize(("n", "k"), [(n, k) for n in (2, 3, 4) for k in range(n + 1)])
def test_the_sets_nest_and_on_each_face_the_lower_orders_come_first(chain, n, k):
    for small, large in pairwise(by_face(nested(*space, k, n)) for space in chain):
        assert all(large[face][: len(own)] == own for face, own in small.items())


def test_the_papers_bases_do_not_nest():
    assert len(set(forms_of(sd.basis("S", 1, 1))) & set(forms_of(sd.basis("S", 2, 1)))) == 12


@pytest.mark.parametrize("family", FAMILIES)
def test_the_level_is_the_first_order_that_holds_a_function(family):
    for k in range(4):
        whole = nested(family, 4, k)
        for r in (1, 2, 3):
            assert [f for f in whole if f.level <= r] == list(nested(family, r, k))


@pytest.mark.parametrize(("family", "n"), list(product(FAMILIES, (2, 3, 4))))
def test_d_takes_each_koszul_form_to_one_exact_form(family, n):
    for k in range(n):
        following = nested(family, 6 - n - (family == "S"), k + 1, n)
        exact = [f.to_form() for f in following if f.kind == "exact"]
        images = {kind: [] for kind in ("whitney", "koszul", "exact")}
        for function in nested(family, 6 - n, k, n):
            images[function.kind].append(function.to_form().d())
        assert len(images["koszul"]) == len(exact) and set(images["koszul"]) == set(exact)
        assert not any(images["exact"])


def test_one_function_of_each_kind_by_hand():
    found = {(f.face, f.block): f.to_form() for f in reversed(nested("S", 3, 1, 2))}
    assert found[(0, 1), "Ewhitney_1"] == form("(1 + y)/4 dx", 2)
    assert found[(0, 1), "Eexact_1"] == form("(x^2 - 1)/2 (1 + y)/2", 2).d()
    koszul = form("y (x^2 - 1)/4 dy - x (y^2 - 1)/4 dx", 2)  # μ = (2, 2)
    assert koszul in [f.to_form() for f in nested("S", 3, 1, 2) if f.block == "Fkoszul_3"]
