import pytest
from helpers import FAMILIES, form

import serendip_cli as sd
from serendip_cli.algebra.linear import Span, rank
from serendip_cli.spaces.space import Space, named
from serendip_cli.spaces.spanning import homogeneous, j_space, spanning_set, summands

DIMENSIONS = {
    ("S", 0, 3): [8, 20, 32, 50, 74, 105, 144],
    ("S", 1, 3): [24, 48, 84, 135, 204, 294, 408],
    ("S", 2, 3): [18, 39, 72, 120, 186, 273, 384],
    ("S-", 0, 3): [8, 20, 32, 50, 74, 105, 144],
    ("S-", 1, 3): [12, 36, 66, 111, 173, 255, 360],
    ("S-", 2, 3): [6, 21, 45, 82, 135, 207, 301],
    ("Q-", 0, 3): [8, 27, 64, 125, 216, 343, 512],
    ("Q-", 1, 3): [12, 54, 144, 300, 540, 882, 1344],
    ("Q-", 2, 3): [6, 36, 108, 240, 450, 756, 1176],
    ("S", 2, 4): [72, 168, 336, 606],
    ("S-", 2, 4): [24, 96, 216, 422],
}


@pytest.mark.parametrize(("family", "k", "n"), DIMENSIONS)
def test_known_dimensions(family, k, n):
    for r, expected in enumerate(DIMENSIONS[family, k, n], 1):
        assert sd.dimension(family, r, k, n) == expected
        assert rank(spanning_set(Space(family, r, k, n))) == expected


@pytest.mark.parametrize("family", [*FAMILIES, "P", "P-"])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_formula_is_the_sum_of_the_ranks_of_the_summands(family, n):
    for r in range(1, 4):
        for k in range(n + 1):
            space = Space(family, r, k, n)
            total = sum(map(rank, summands(space).values()))
            assert sd.dimension(family, r, k, n) == total == rank(spanning_set(space))


def test_xyz_dx_needs_company_in_s1():
    space = Span(spanning_set(Space("S", 1, 1, 3)))
    assert form("xyz dx") not in space
    assert form("2xyz dx + x^2 z dy + x^2 y dz") in space


def test_the_three_forms_of_dj1_have_rank_two():
    printed = [
        form("-x dy dz + y dx dz + 2z dx dy"),
        form("x dy dz + 2y dx dz + z dx dy"),
        form("2x dy dz + y dx dz - z dx dy"),
    ]
    ours = [omega.d() for omega in j_space(1, 1, 3)]
    assert len(ours) == 3
    assert rank(ours) == rank(printed) == rank(ours + printed) == 2


def test_linear_degree_selects_monomials():
    assert set(homogeneous(2, 1, 3, linear=2)) == {form("yz dx"), form("xz dy"), form("xy dz")}


@pytest.mark.parametrize(
    ("family", "spellings"),
    [
        ("S", "S s serendipity Serendipity"),
        ("S-", "S- s- Sminus S^- S⁻ S− S^{-} trimmed"),
        ("Q-", "Q- q Q Qminus Q⁻ tensor"),
    ],
)
def test_families_as_people_type_them(family, spellings):
    assert {named(text, 1, 0).family for text in spellings.split()} == {family}


def test_k_by_name():
    assert [named("S", 1, k, 4).k for k in ("h1", "curl", "H(div)", "L2")] == [0, 1, 3, 4]


@pytest.mark.parametrize("r", [0, 2.5, True, None, "two", 201])
def test_the_python_interface_refuses_a_bad_order(r):
    with pytest.raises(sd.InputError, match=r"^r "):
        sd.basis("S", r, 1)
