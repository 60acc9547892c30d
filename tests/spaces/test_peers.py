"""docs/names.md against the installed Basix, FIAT and Symfem."""

import re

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


def test_the_audit_of_fiat(capsys):
    import audit_fiat

    audit_fiat.main(7)
    out = capsys.readouterr().out
    table = [line.split() for line in out.splitlines()[2:]]
    assert [row[-1] for row in table[:4]] == ["yes", "yes", "yes", "NO"]
    assert table[3][1:4] == ["111", "111", "12"] and table[6][1:3] == ["351", "360"]
    assert out in PAGE


@pytest.mark.parametrize("k", ["curl", "div"])
@pytest.mark.parametrize("n", [2, 3])
def test_fiats_trimmed_bases_leave_the_space_at_degree_four(k, n):
    rows = fiat_trimmed(k, n, 4)
    assert sd.verify_forms(rows, "S-", 4, k, n, cell="unit", rationalize=1e-12).span.outside
