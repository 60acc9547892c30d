"""The check of joins, in exact and in sampled arithmetic."""

import json
from itertools import product

import numpy as np
import pytest
from helpers import FAMILIES, forms_of

import serendip_cli as sd
from serendip_cli.bases.variants import VARIANTS

EDGES = ["(1 - y)/4, 0", "(1 + y)/2, 0", "0, (1 - x)/4", "0, (1 + x)/4"]


def both_ways(basis, change=None):
    """Check a basis, or some combinations of its functions, as formulas and by its values."""
    change = np.eye(len(basis), dtype=int) if change is None else change
    forms = forms_of(basis)
    forms = [sum((c * u for c, u in zip(row, forms) if c), 0 * forms[0]) for row in change]
    space = basis.space
    name = space.family, space.r, space.k
    options = {"n": space.n, "cell": basis.frame.cell, "proxy": basis.frame.proxy}

    def values(points):
        return np.einsum("gf,pfc->pgc", change, basis.tabulate(points)[0])

    exact = sd.verify_forms(forms, *name, **options).joins
    sampled = sd.verify_function(values, *name, batched=True, **options).joins
    assert exact == sampled
    return exact


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("n", [1, 2, 3])
def test_all_our_variants_join_on_any_mesh(variant, n):
    for family, k, r in product(FAMILIES, [0, *["curl", "div"] * (n > 1)], (1, 2, 3)):
        is_too_slow = n == r == 3 and k and family == "Q-"
        if is_too_slow or (VARIANTS[variant].nodal and k) or (variant == "gll" and family != "Q-"):
            continue
        basis = sd.basis(family, r, k, n, variant=variant, cell=("unit", "biunit")[r % 2])
        joins = both_ways(basis)
        assert joins.ok and joins.any_mesh, basis


@pytest.mark.parametrize(
    ("space", "variant"), [(("S-", 4, "curl"), "dual"), (("S", 5, 0), "nodal")]
)
def test_the_bases_that_dofmap_refuses_need_matrices(space, variant):
    joins = both_ways(sd.basis(*space, variant=variant))
    assert joins.ok and not joins.any_mesh


def test_four_dimensions():
    assert both_ways(sd.basis("S-", 1, 2, 4, variant="legendre")).any_mesh


@pytest.mark.parametrize("cell", ["unit", "biunit"])
@pytest.mark.parametrize("k", [0, "curl", "div"])
def test_a_factor_on_one_function_is_named_but_a_sign_is_no_fault(k, cell):
    basis = sd.basis("S", 2, k, variant="legendre", cell=cell)
    change = np.eye(len(basis), dtype=int)
    change[0, 0] = -1
    assert both_ways(basis, change).any_mesh
    change[0, 0] = 3
    joins = both_ways(basis, change)
    assert not joins.ok and not joins.any_mesh and abs(joins.unmatched[0].multiple_of[1]) == 3


def test_a_mix_of_two_functions_of_one_edge():
    basis = sd.basis("Q-", 3, 0, 2, variant="hierarchical")
    first, second = (i for i, function in enumerate(basis) if function.face == (0, 1))
    change = np.eye(len(basis), dtype=int)
    change[second, first] = 1
    joins = both_ways(basis, change)
    assert len(joins.wrong) == 2 and joins.unmatched[second].multiple_of is None


@pytest.mark.parametrize("cell", ["unit", "biunit"])
def test_opposite_edges_may_run_in_opposite_directions(cell):
    basis = sd.basis("Q-", 3, 0, 2, variant="hierarchical", cell=cell)
    change = np.eye(len(basis), dtype=int)
    for face, sign in [((0, 1), 1), ((0, -1), -1)]:
        even, odd = (i for i, function in enumerate(basis) if function.face == face)
        change[odd, even] = sign
    joins = both_ways(basis, change)
    assert joins.ok and not joins.any_mesh


def test_joins_count_unless_formulas_are_named_as_a_space(run):
    text = "\n".join(EDGES)
    found = run("verify --file -", stdin=text)
    assert found.status == 1 and "cannot be joined" in found.out
    assert "on y=1 is 2 times that of row 1 (line 1) on y=-1" in " ".join(found.out.split())
    named = run("verify --file - Q- 1 curl --n 2 --json", stdin=text)
    (case,) = json.loads(named.out)["cases"]
    assert named.status == 0 and "cannot be joined with rows 1-2" in case["notes"][0]
    assert case["joins"] == {"ok": False, "wrong": [1, 2], "any_mesh": False}
    assert sd.verify_forms(EDGES, span_only=True).joins is None


def test_there_is_nothing_to_join_for_l2():
    assert sd.verify_forms(["1", "3x", "y"], "S", 1, "l2", n=2).joins is None


def test_one_number_that_is_rounded_in_two_ways_still_joins():
    rows = ["0.333333(1 - y), 0", "(1 + y)/3, 0", "0, (1 - x)/3", "0, (1 + x)/3"]
    assert sd.verify_forms(rows).ok
    assert not sd.verify_forms([rows[0].replace("0.333333", "0.333433"), *rows[1:]]).ok
