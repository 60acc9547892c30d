"""docs/names.md and the audit, against the installed Basix, FIAT and Symfem."""

import re

import audit_libraries
import numpy as np
import pytest
from basix_helpers import CELLS, built_in, rank
from helpers import ROOT

import serendip_cli as sd

pytestmark = pytest.mark.peers
PAGE = (ROOT / "docs/names.md").read_text("utf-8")
ROWS = [
    [c.strip() for c in line.split("|")[1:-1]] for line in re.findall(r"^\| [QS].*", PAGE, re.M)
]
ENTRIES = [
    (library, family, k, int(n), entry.split("`")[1], int("−1" in entry), "†" not in entry)
    for family, k, dimensions, _, *entries in ROWS
    for n in dimensions.split(", ")
    for library, entry in zip(("basix", "fiat", "symfem"), entries, strict=True)
    if entry
]


@pytest.fixture(autouse=True)
def _no_cache_in_home(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp()))


def fiat_trimmed(k, n, degree):
    import FIAT

    element = getattr(FIAT, "TrimmedSerendipity" + k.title())(FIAT.ufc_cell(CELLS[n]), degree)
    return element.basis[(0,) * n].tolist()


def fiat_table(name, n, degree, points):
    import ufl
    from finat.element_factory import create_element
    from finat.point_set import PointSet
    from finat.ufl import FiniteElement
    from gem.interpreter import evaluate

    cell = ufl.Cell(CELLS[n])
    if name in ("NCE", "NCF"):
        cell = ufl.TensorProductCell(ufl.quadrilateral, ufl.interval)
    element, where = create_element(FiniteElement(name, cell, degree)), PointSet(points)
    (result,) = evaluate([element.basis_evaluation(0, where)[(0,) * n]])
    values = (
        result.arr if result.fids else np.broadcast_to(result.arr, (len(points), *result.arr.shape))
    )
    return values.reshape(1, len(points), element.space_dimension(), -1)


@pytest.mark.slow
@pytest.mark.parametrize(("library", "family", "k", "n", "name", "less", "same"), ENTRIES)
def test_each_entry_of_the_table(library, family, k, n, name, less, same):
    import symfem

    for r in (1, 2, 3):
        size = sd.dimension(family, r, k, n)
        if library == "symfem" or name.startswith("Sminus"):
            if library == "symfem":
                spanning = symfem.create_element(CELLS[n], name, r - less).get_polynomial_basis()
                rows = [function.as_sympy() for function in spanning]
            else:
                rows = fiat_trimmed(k, n, r - less)
            span = sd.verify_forms(rows, family, r, k, n, rationalize=1e-12, span_only=True).span
            assert span.count == span.rank == size and span.ok == same
            continue
        points = np.random.default_rng(0).random((size + 30, n))
        if library == "basix":
            theirs = built_in(name, n, r - less, k == "l2").tabulate(0, points)
        else:
            theirs = fiat_table(name, n, r - less, points)
        ours = sd.basis(family, r, k, n, variant="legendre", cell="unit").tabulate(points)
        assert theirs.shape[2] == rank(theirs) == size
        assert (rank(theirs, ours) == size) == same


def test_the_table_has_every_family_and_kind():
    assert len({entry[1:4] for entry in ENTRIES}) == 3 * 4 * 2


@pytest.mark.slow
def test_symfems_basis_functions_are_computational():
    import symfem

    functions = symfem.create_element("hexahedron", "Scurl", 1).get_basis_functions()
    assert sd.verify_forms([f.as_sympy() for f in functions], "S", 1, "curl", cell="unit").ok


def faults(library):
    found = audit_libraries.audit(library)
    assert list(found.values()).count("passes; joins on any mesh") >= 9
    passing = ("passes", "passes; joins on any mesh")  # discontinuous functions have no joins
    return {key: outcome for key, outcome in found.items() if outcome not in passing}


@pytest.mark.slow
def test_the_audit_of_basix():
    assert faults("fenics-basix") == {
        (name, 2, r): f"4 of {count} lie outside S_{r}Λ¹"
        for name in ("BDM", "N2E")
        for r, count in enumerate([8, 14, 22, 32], 1)
    }


@pytest.mark.parametrize(("name", "k"), [("BDM", "div"), ("N2E", "curl")])
def test_basixs_other_space_on_the_square_is_confirmed_by_rank(name, k):
    points = np.random.default_rng(0).random((40, 2))
    ours = sd.basis("S", 1, k, 2, cell="unit").tabulate(points)
    assert rank(built_in(name, 2, 1, False).tabulate(0, points), ours) == 8 + 2


def test_the_audit_of_scikit_fem():
    assert not faults("scikit-fem")


FIATS_FAULTS = {("curl", 2): 2, ("div", 2): 2, ("curl", 3): 12, ("div", 3): 7}


@pytest.mark.slow
def test_the_audit_of_fiat():
    found = {key: int(outcome.split()[0]) for key, outcome in faults("firedrake-fiat").items()}
    assert found == {
        ("TrimmedSerendipity" + k.title(), n, 4): count for (k, n), count in FIATS_FAULTS.items()
    }


@pytest.mark.parametrize(("k", "n"), FIATS_FAULTS)
def test_fiats_formulas_confirm_it_exactly(k, n):
    report = sd.verify_forms(fiat_trimmed(k, n, 4), "S-", 4, k, n, cell="unit", rationalize=1e-12)
    assert len(report.span.outside) == FIATS_FAULTS[k, n]


def test_fiats_edge_class_on_the_cube_is_a_basis_only_up_to_order_2():
    reports = [
        sd.verify_forms(fiat_trimmed("edge", 3, r), "S-", r, "curl", cell="unit", rationalize=1e-12)
        for r in (1, 2, 3)
    ]
    assert [report.ok for report in reports] == [True, True, False]
    assert (reports[2].span.count, reports[2].span.rank) == (66, 60)


def test_the_audit_prints_a_table_of_what_is_installed(monkeypatch, capsys):
    elements = audit_libraries.skfem_elements
    monkeypatch.setattr(audit_libraries, "LIBRARIES", {"absent": None, "scikit-fem": elements})
    audit_libraries.main()
    rows = capsys.readouterr().out.splitlines()[2:]
    assert rows[0].startswith("| scikit-fem 1") and all("| passes" in row for row in rows)
