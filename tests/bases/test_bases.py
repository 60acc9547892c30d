import re
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy
from helpers import FAMILIES, ROOT, exact_values, form, forms_of

import serendip_cli as sd
from serendip_cli.bases.matrices import mass, stiffness
from serendip_cli.spaces.dimension import per_face


def spaces(n, rmax, variant="monomial"):
    return product(range(1, rmax + 1), range(1 if variant == "nodal" else n + 1))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("n", "rmax"), [(1, 8), (2, 12), (3, 8), (4, 4), (5, 2), (6, 1)])
def test_the_monomial_basis_is_computational(family, n, rmax):
    for r, k in spaces(n, rmax):
        basis = sd.basis(family, r, k, n)
        report = sd.verify(basis)
        assert report.ok and report.is_computational, basis
        for face, count in Counter(function.face for function in basis).items():
            assert count == per_face(basis.space, face.count(0))


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("variant", ["legendre", "dual", "nodal"])
@pytest.mark.parametrize(("n", "rmax"), [(1, 5), (2, 7), (3, 6), (4, 3)])
def test_every_variant_is_computational(family, variant, n, rmax):
    for r, k in spaces(n, min(rmax, 6 - n) if family == "Q-" else rmax, variant):
        report = sd.verify(sd.basis(family, r, k, n, variant=variant))
        assert report.ok and report.is_computational, (r, k)
        assert variant == "legendre" or report.duality.unisolvent


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("variant", ["monomial", "legendre", "hierarchical", "dual", "nodal"])
def test_the_unit_cell_holds_the_pullback(family, variant):
    for r, k in spaces(3, 2, variant):
        unit = sd.basis(family, r, k, variant=variant, cell="unit")
        biunit = sd.basis(family, r, k, variant=variant)
        assert forms_of(unit) == [omega.on_unit_cell() for omega in forms_of(biunit)]
        assert sd.verify(unit).ok


@pytest.mark.parametrize(
    ("space", "blocks"),
    [
        (("S", 6, 0), "V E_0 E_1 E_2 E_3 E_4 F_4 F_5 F_6 I_6"),
        (("S", 4, 1), "E_0 E_1 E_2 E_3 Etilde_4 F_2 F_3 Fhat_4 I_4"),
        (("S", 2, 2), "F_0 F_1 Ftilde_2 I_2"),
        (("S", 3, 1, 2), "E_0 E_1 E_2 Etilde_3 F_2 F_3"),
        (("S-", 5, 1), "E_0 E_1 E_2 E_3 E_4 F_2 F_3 F_4 Ftilde_5 I_4 Itilde_5"),
        (("S-", 3, 2), "F_0 F_1 F_2 I_2 Itilde_3"),
        (("Q-", 3, 1), "E_0 E_1 E_2 Ftensor_1 Ftensor_2 Itensor_1 Itensor_2"),
        (("Q-", 2, 2), "Ftensor_1 Ftensor_2 Itensor_1"),
        (("S", 2, 3, 4), "C3_0 C3_1 C3tilde_2 I_2"),
    ],
)
def test_blocks_have_the_papers_names_and_order(space, blocks):
    assert list(dict.fromkeys(function.block for function in sd.basis(*space))) == blocks.split()


def test_vector_proxies():
    for plain, field in zip(sd.basis("S", 2, 2), sd.basis("S", 2, "div")):
        a, b, c = plain.to_sympy()
        assert [sympy.expand(p - q) for p, q in zip(field.to_sympy(), (a, -b, c))] == [0, 0, 0]
    for plain, curl, div in zip(*(sd.basis("S", 2, k, 2) for k in (1, "curl", "div"))):
        a, b = plain.to_sympy()
        assert curl.to_sympy() == (a, b)
        assert [sympy.expand(p - q) for p, q in zip(div.to_sympy(), (b, -a))] == [0, 0]


@pytest.mark.slow
@pytest.mark.parametrize("variant", ["monomial", "legendre", "hierarchical"])
def test_the_figures_in_the_table_of_variants(variant):
    page = (ROOT / "docs/variants.md").read_text("utf-8")
    condition, *counts = re.search(rf"`{variant}`.*", page)[0].replace(",", "").split("|")[-4:-1]
    basis = sd.basis("S-", 10, 1, variant=variant)
    total = np.zeros((len(basis), len(basis)))
    for matrix, count in zip((stiffness(basis), mass(basis)), counts):
        rows, columns, values = zip(*matrix.entries())
        total[rows, columns] += np.array(values, float)
        assert len(values) == int(count)
    scale = total.diagonal() ** -0.5
    assert np.linalg.cond(total * np.outer(scale, scale)) == pytest.approx(
        float(condition), rel=0.03
    )


def test_legendre_traces_agree_on_opposite_faces():
    basis = sd.basis("S", 4, 1, variant="legendre")
    traces = {}
    for function in basis:
        traces.setdefault(function.face, []).append(function.to_form().trace(function.face))
    assert traces[0, 0, 1] == traces[0, 0, -1] == traces[1, 0, 0]
    assert traces[0, 1, 1] == traces[0, 1, -1] == traces[-1, -1, 0]


@pytest.mark.parametrize(("n", "count"), [(2, 8), (3, 20)])
def test_nodal_s2_is_the_textbook_element(n, count):
    basis = sd.basis("S", 2, 0, n, variant="nodal")
    assert {f.node for f in basis} == {p for p in product((-1, 0, 1), repeat=n) if p.count(0) < 2}
    assert len(basis) == count
    for function in basis:
        pairs = list(zip("xyz", function.node))
        text = "".join(f"(1 + ({s}){x})/2" if s else f"(1 - {x}^2)" for x, s in pairs)
        if all(function.node):
            text += f"({' + '.join(f'({s}){x}' for x, s in pairs)} - {n - 1})"
        assert function.to_form() == form(text, n)


def test_a_nodal_function_is_one_at_its_own_node_only():
    basis = sd.basis("S", 5, 0, 2, variant="nodal", cell="unit")
    assert (Fraction(2, 5), 1) in [function.node for function in basis]
    for i, omega in enumerate(forms_of(basis)):
        values = [exact_values(omega, basis.frame, other.node)[0] for other in basis]
        assert values == [int(i == j) for j in range(len(basis))]


def test_the_lowest_dual_basis_is_whitneys():
    expected = ["y dx", "(1 - y) dx", "x dy", "(1 - x) dy"]
    assert forms_of(sd.basis("S-", 1, 1, 2, variant="dual", cell="unit")) == [
        form(text, 2) for text in expected
    ]
