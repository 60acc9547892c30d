import csv
import io
import json
from fractions import Fraction
from itertools import product

import basix
import numpy as np
import pytest
import scipy.io
from basix_helpers import built_in
from helpers import FAMILIES, forms_of
from mesh_helpers import GENERAL_VARIANTS
from sympy import Rational

import serendip_cli as sd
from serendip_cli.algebra.forms import Form
from serendip_cli.numeric.evaluation import gauss_grid

EVERY = pytest.mark.parametrize(("family", "variant"), list(product(FAMILIES, GENERAL_VARIANTS)))


def floats(matrix):
    return np.array(matrix, dtype=float)


def bases(family, variant):
    for n, r, cell in [(1, 4, "unit"), (2, 3, "biunit"), (3, 2, "unit")]:
        for k in range(1 if variant == "nodal" else n + 1):
            yield sd.basis(family, r, "div" if k == n - 1 > 0 else k, n, variant=variant, cell=cell)


def following(basis):
    space, variant = basis.space, basis.element.variant.replace("nodal", "dual")
    family, r = (
        ("S-", 1)
        if (space.family, space.r) == ("S", 1)
        else (space.family, space.r - (space.family == "S"))
    )
    return sd.basis(family, r, space.k + 1, space.n, variant=variant, cell=basis.frame.cell)


@EVERY
def test_mass_and_stiffness_agree_with_quadrature(family, variant):
    for basis in bases(family, variant):
        points, weights = gauss_grid(basis.space.r + 2, basis.space.n, basis.frame.cell)
        pairs = [(basis.mass, basis.tabulate)] + [(basis.stiffness, basis.tabulate_exterior)] * (
            basis.space.k < basis.space.n
        )
        for exact, tabulate in pairs:
            values = tabulate(points)[0]
            expected = np.einsum("p,pic,pjc->ij", weights, values, values)
            np.testing.assert_allclose(floats(exact()), expected, atol=1e-12 * abs(expected).max())


@EVERY
def test_d_gives_the_derivatives_squares_to_zero_and_makes_the_stiffness(family, variant):
    for basis in (b for b in bases(family, variant) if b.space.k < b.space.n):
        target, d = following(basis), basis.derivative()
        forms, (n, k) = forms_of(target), (target.space.n, target.space.k)
        for j, u in enumerate(forms_of(basis)):
            weights = [
                (Fraction(int(c.p), int(c.q)), forms[i]) for (i, _), c in d[:, j].todok().items()
            ]
            assert Form.combination(n, k, weights) == u.d()
        assert d.T * target.mass() * d == basis.stiffness()
        assert k == n or (target.derivative() * d).is_zero_matrix


@EVERY
def test_refining_twice_agrees_with_the_functions(family, variant):
    for basis in bases(family, variant):
        n, k, centre = basis.space.n, basis.space.k, 0.5 * (basis.frame.cell == "unit")
        outer, inner = (1, -1, 1)[:n], (-1, -1, 1)[:n]
        points = np.random.default_rng(0).random((4, n))
        halved = points
        for corner in (inner, outer):
            halved = (halved + centre + (1 - centre) * np.array(corner)) / 2
        twice = floats(basis.refinement(inner)) @ floats(basis.refinement(outer))
        found = np.einsum("pic,ij->pjc", basis.tabulate(points)[0], twice)
        np.testing.assert_allclose(found, basis.tabulate(halved)[0] / 4**k, atol=1e-10)


@pytest.mark.parametrize(("first", "second"), list(product(GENERAL_VARIANTS, repeat=2)))
def test_an_embedding_gives_the_same_functions(first, second):
    k = 0 if "nodal" in (first, second) else 1
    small, large = sd.basis("S", 2, k, 2, variant=first), sd.basis("Q-", 3, k, 2, variant=second)
    points = np.random.default_rng(0).random((4, 2))
    found = np.einsum("pic,ij->pjc", large.tabulate(points)[0], floats(small.embedding(large)))
    np.testing.assert_allclose(found, small.tabulate(points)[0], atol=1e-12)


@pytest.mark.parametrize(
    ("name", "sums", "diagonal"),
    [("hex20", ("-1", "4/3"), ("28/135", "64/135")), ("quad8", ("-1/3", "4/3"), ("2/15", "32/45"))],
)
def test_the_textbook_mass_matrices(name, sums, diagonal):
    basis = sd.basis(name)
    mass = basis.mass()
    for i, function in enumerate(basis):
        m = function.face.count(0)
        assert (sum(mass[i, :]), mass[i, i]) == (Rational(sums[m]), Rational(diagonal[m]))


def test_the_gradient_has_only_its_real_entries():
    assert len(sd.basis("S-", 3, 0, variant="legendre").derivative().todok()) == 96
    for k in range(3):
        assert set(sd.basis("S-", 5, k, variant="hierarchical").derivative().values()) == {1, -1}


@pytest.mark.parametrize(
    ("family", "k", "name"),
    [("Q-", 0, "P"), ("S", 0, "serendipity"), ("Q-", 1, "N1E"), ("S", 2, "BDM")],
)
def test_against_the_interpolation_operators_of_basix(family, k, name):
    """Its elements are ours in another basis, so the operator is the same map."""
    ours = [
        sd.basis(family, r, {1: "curl", 2: "div"}.get(k, 0), variant="dual", cell="unit")
        for r in (1, 2)
    ]
    theirs = [built_in(name, 3, r) for r in (1, 2)]
    changes = [
        element.interpolation_matrix
        @ basis.tabulate(element.points)[0].transpose(2, 0, 1).reshape(-1, len(basis))
        for element, basis in zip(theirs, ours)
    ]
    operator = basix.compute_interpolation_operator(*theirs)
    np.testing.assert_allclose(
        changes[1] @ floats(ours[0].embedding(ours[1])), operator @ changes[0], atol=1e-10
    )


def test_the_formats_hold_one_matrix(run):
    line = "matrix d S- 2 0 --n 2 --variant nodal --cell unit"
    exact = sd.basis("S-", 2, 0, 2, variant="nodal").derivative()
    document = json.loads(run(line, "--json").out)
    assert {(i, j): Rational(c) for i, j, c in document["entries"]} == exact.todok()
    assert (document["shape"], document["rows"]["variant"]) == ([10, 8], "dual")
    assert [
        list(map(Rational, row)) for row in csv.reader(io.StringIO(run(line, "--csv").out))
    ] == exact.tolist()
    run(line, "-o", "d.mtx")
    assert np.array_equal(scipy.io.mmread("d.mtx").toarray(), floats(exact))
    assert r"\frac{4}{3}" in run(line, "--latex").out and " 4/3" in run(line).out


def test_the_terminal_gets_panels_or_a_summary(run):
    out = run("matrix mass hex20").out
    assert max(map(len, out.splitlines())) <= 80 and out.count("64/135") >= 12
    out = run("matrix stiffness S- 6 2 --variant hierarchical").out
    assert len(out.splitlines()) < 8 and "207 × 207, with 91 entries" in out


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("embed S 2 1 --to=S-|2", "S⁻_2Λ¹ does not hold function"),
        ("d S 3 0 --to=S|1", "S_1Λ¹ does not hold d of function"),
        ("embed S 2 1", "--to"),
        ("embed S 2 1 --to=S|3|2", "must hold 1-forms"),
        ("d S 2 3", "no exterior derivative"),
        ("mass S 2 1 --to=S|3", "go with d and embed"),
        ("refine S 2 1", "--corner 1,1,1"),
        ("refine S 2 1 --corner x=1", "must be a vertex"),
        ("refine S 2 1 --corner 1,2,1", "must be a vertex"),
        ("mass S 30 1", "past the limit of 2,000"),
        ("mass S 9 1 --latex", "use --mtx"),
        ("mass S 1 1 -o a.txt", "choose a format"),
    ],
)
def test_refusals(run, line, cause):
    run("matrix", *(word.replace("|", " ") for word in line.split())).refused(cause)


def test_the_target_must_be_a_basis_on_the_same_cell():
    basis = sd.basis("S", 1, 1)
    for target, cause in ((sd.basis("S", 2, 1, cell="unit"), "biunit cell"), ("S 2", "a basis")):
        with pytest.raises(sd.InputError, match=cause):
            basis.embedding(target)


@pytest.mark.parametrize("variant", ["gll", "nodal", "dual", "monomial", "hierarchical"])
@pytest.mark.parametrize("cell", ["biunit", "unit"])
def test_gll_is_embedded_in_any_basis_that_holds_it(variant, cell):
    source = sd.basis("Q-", 3, 0, 2, variant="gll", cell=cell, node_order="gmsh")
    order = {"node_order": "tensor"} if variant == "nodal" else {}
    points = np.random.default_rng(0).random((5, 2))
    for family, r in [("Q-", 4)] if variant == "gll" else [("Q-", 4), ("S", 6)]:
        target = sd.basis(family, r, 0, 2, variant=variant, cell=cell, **order)
        values = target.tabulate(points)[0, ..., 0] @ floats(source.embedding(target))
        np.testing.assert_allclose(values, source.tabulate(points)[0, ..., 0], atol=1e-11)
        with pytest.raises(sd.InputError, match="does not hold function 0"):
            source.embedding(sd.basis(family, 2, 0, 2, variant=variant, cell=cell))
