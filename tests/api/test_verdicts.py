"""What is worked out of a listing, which checks count, and what a failure suggests."""

import json
from fractions import Fraction

import numpy as np
import pytest
import sympy
from helpers import form, forms_of

import serendip_cli as sd
from serendip_cli.algebra.spelling import spell

x, y = sympy.symbols("x y")
UNIT = ["x*y", "(1-x)*y", "x*(1-y)", "(1-x)*(1-y)"]


def lines(*space, **options):
    basis = sd.basis(*space, **options)
    return [", ".join(spell(f.terms, basis.frame, "python")) for f in basis]


@pytest.mark.parametrize(
    ("space", "cell"),
    [
        (("hex20",), "unit"),
        (("quad9",), "biunit"),
        (("S-", 2, "div"), "unit"),
        (("S", 2, "curl", 2), "biunit"),
    ],
)
def test_the_element_is_found_with_rows_missing_or_wrong(space, cell):
    basis, rows = sd.basis(*space, cell=cell), lines(*space, cell=cell)
    for spoiled in (rows[1:], [*rows[:-1], rows[-1] + " + x**5"], [*rows, rows[0]]):
        report = sd.verify_forms(spoiled)
        assert (report.space, report.frame, report.ok) == (basis.space, basis.frame, False)


def test_a_missing_nodal_function_is_given():
    report = sd.verify_forms(UNIT[1:])
    assert report.nodal.missing == {(1, 1): form("xy", 2)} and not report.nodal.sums_to_one


@pytest.mark.parametrize(
    ("rows", "options", "cure"),
    [
        (UNIT, "Q- 1 0 --n 2", "--cell unit"),
        (UNIT, "Q- 1 0", "--n 2 --cell unit"),
        (UNIT, "quad4", "--cell unit"),
        (lines("quad9"), "quad9 --cell unit", "--cell biunit"),
        (lines("Q-", 1, "div", 2), "Q- 1 1 --n 2", "--proxy div"),
        (lines("S", 1, "div"), "S 1 2", "--proxy div"),
        (lines("S", 1, 2), "S 1 div", "--proxy form"),
    ],
)
def test_a_failure_that_an_option_would_cure_says_so(run, rows, options, cure):
    result = run(f"verify --file - {options}", stdin="\n".join(rows))
    assert result.status == 1 and f"These rows pass with {cure}." in result.out


def test_too_few_components_suggest_another_n(run):
    run("verify --file - Q- 1 1", stdin="\n".join(lines("Q-", 1, 1, 2))).refused("try --n 2")


def test_when_the_nodal_check_counts(run):
    rows = lines("quad8")
    text = "\n".join([f"2*{rows[0]}", *rows[1:]])
    for options in ("", "quad8", "S 2 0 --n 2 --variant nodal", "--variant nodal"):
        assert run(f"verify --file - {options}", stdin=text).status == 1
    assert run("verify --file -", stdin=f"S_2Λ⁰ on [-1,1]^2, nodal variant\n{text}").status == 1
    named = run("verify --file - S 2 0 --n 2", stdin=text)
    assert named.status == 0 and "nearly nodal, but for row 1" in named.out
    scaled = run("verify --file -", stdin="\n".join(f"2*{row}" for row in rows))
    assert scaled.status == 0 and "multiples of nodal functions" in scaled.out


def test_other_nodes_are_found_from_the_weights_even_with_a_wrong_row():
    nodes = [-1, sympy.Rational(-1, 2), sympy.Rational(1, 5), 1]
    line = [sympy.prod((x - b) / (a - b) for b in nodes if b != a) for a in nodes]
    rows = [u * v.subs(x, y) for u in line for v in line]
    assert sd.verify_forms(rows).nodal.nodes[6] == (Fraction(-1, 2), Fraction(1, 5))
    report = sd.verify_forms([*rows[:6], -rows[6], *rows[7:]])
    ((row, wrong),) = report.nodal.wrong.items()
    assert (row, wrong.value, wrong.right) == (6, -1, form(str(rows[6]), 2)) and not report.ok


def test_of_two_equal_rows_in_no_known_order_both_are_named(run):
    rows = lines("quad8")[::-1]
    out = run("verify --file -", stdin="\n".join([rows[1], *rows[1:]])).out
    assert "It repeats row 1 (line 1), which may be the wrong one instead" in " ".join(out.split())


def test_the_json_report(run):
    text = "N = [x*y, (1-x)*y, x*(1-y), (1-x)*(2-y)]\ndNdx = [y, -y, 1-y, 1-y]"
    (case,) = json.loads(run("verify --file - --json", stdin=text).out)["cases"]
    assert case["nodal"]["wrong"] == [
        {"row": 4, "line": 1, "node": ["0", "0"], "value": "2", "should_be": "(1 - x)*(1 - y)"}
    ]
    assert case["derivatives"] == {
        "ok": False,
        "count": 4,
        "wrong": [{"row": 4, "line": 2, "derivative": "d/dx", "should_be": "-1 + y"}],
    }
    (ours,) = json.loads(run("verify S 1 1 --json").out)["cases"]
    assert ours["nodal"] is ours["derivatives"] is None


@pytest.mark.parametrize("flag", ["--json", "--csv", "--markdown", "--latex"])
def test_a_file_that_says_it_is_dual_is_checked_for_that(run, flag):
    text = run(f"export S 1 1 --n 2 --variant legendre {flag}").out.replace("legendre", "dual")
    result = run("verify --file -", stdin=text)
    assert result.status == 1 and "not dual to the degrees of freedom" in result.out


@pytest.mark.parametrize(("divergence", "wrong"), [("1, -1, 1, -1", 0), ("1, -1, 1, 1", 1)])
def test_the_divergence_of_vector_functions(run, divergence, wrong):
    text = f"v = [[x, 0], [1-x, 0], [0, y], [0, 1-y]]\ndiv = [{divergence}]"
    result = run("verify --file -", stdin=text)
    assert result.status == wrong == result.out.count("line 2: div of row 4 should be -1")
    assert "4 derivatives checked" in result.out


@pytest.mark.parametrize("ending", ["md", "tex"])
def test_a_title_on_the_biunit_cell_is_not_overridden(run, ending):
    run(f"export S 1 1 --n 2 -o a.{ending}")
    run(f"verify --file a.{ending} --cell unit").refused("on the biunit cell")
    run(f"verify --file a.{ending} --n 3").refused("n = 2, not n = 3")
    for cell, status in (("unit", 0), ("biunit", 1)):
        bare = "\n".join(lines("S", 1, 1, 2, cell=cell))
        assert run(f"diff a.{ending} - --cell unit", stdin=bare).status == status


def test_bi_unit_is_not_unit(run):
    text = "Q_1Λ⁰ on the bi-unit square\n" + "\n".join(lines("quad4"))
    assert run("verify --file -", stdin=text).status == 0


def test_diff_gives_the_permutation(run, tmp_path):
    (tmp_path / "a").write_text("\n".join(UNIT))
    other = "\n".join(UNIT[i] for i in (2, 0, 1, 3))
    assert "these rows of a:\n    3, 1, 2, 4\n" in run("diff a -", stdin=other).out
    assert json.loads(run("diff a - --json", stdin=other).out)["tables"][0]["permutation"] == [
        3,
        1,
        2,
        4,
    ]


@pytest.mark.parametrize(
    "space",
    ["Q 2 0 --n 5 --variant dual", "S 130 0 --n 1 --cell unit", "Q 12 0 --n 2 --variant nodal"],
)
def test_a_terse_export_is_not_too_much_work(run, space):
    assert run("verify --span-only --file -", stdin=run(f"export {space} --json").out).status == 0


def test_forms_as_objects_of_many_kinds():
    scalars = [sympy.sympify(text) for text in UNIT]
    for forms in (
        sympy.Matrix(scalars),
        sympy.Matrix([scalars]),
        sympy.Array(scalars),
        np.array(scalars),
        (sympy.Poly(f, x, y) for f in scalars),
        sd.basis("quad4", cell="unit"),
    ):
        assert sd.verify_forms(forms, "quad4", cell="unit").ok
    fields = sd.basis("S", 1, "div", cell="unit")
    rows = [f.to_sympy() for f in fields]
    for forms in (forms_of(fields), sympy.Matrix(rows), map(sympy.Matrix, rows), map(iter, rows)):
        assert sd.verify_forms(forms, "S", 1, "div", cell="unit").ok
    assert sd.verify_forms(forms_of(fields), "S", 1, 2).frame.cell == "unit"
    with pytest.raises(sd.InputError, match="in a list"):
        sd.verify_forms(x, "quad4")


@pytest.mark.parametrize("space", [("S", 2, 0, 2), ("S-", 2, "curl", 3)])
@pytest.mark.parametrize("show", [str, sympy.latex])
@pytest.mark.parametrize("container", [list, sympy.Matrix, sympy.Array])
def test_what_sympy_prints_for_a_whole_basis(run, space, show, container):
    rows = [f.to_sympy() for f in sd.basis(*space, variant="legendre")]
    text = show(container([row[0].expand() if len(row) == 1 else row for row in rows]))
    (case,) = json.loads(run("verify --file - --json", stdin=text).out)["cases"]
    assert case["ok"] and (case["family"], case["r"]) == space[:2]


@pytest.mark.peers
def test_what_symfem_and_fiat_give_and_print(run, monkeypatch, tmp_path):
    import FIAT
    import symfem

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    texts = []
    for name, order, space in (("serendipity", 2, ("S", 2, 0)), ("Qcurl", 1, ("Q-", 2, "curl"))):
        functions = symfem.create_element("quadrilateral", name, order).get_basis_functions()
        assert sd.verify_forms(functions, *space, 2, cell="unit").ok
        texts += [str(functions), "\n".join(f"$${f.as_tex()}$$" for f in functions)]
        texts += ["\n".join(f.as_tex() for f in functions), "\n".join(map(str, functions))]
    square = FIAT.ufc_cell("quadrilateral")
    for element in (FIAT.Serendipity(square, 2), FIAT.TrimmedSerendipityCurl(square, 2)):
        texts += [str(element.basis), sympy.latex(element.basis[0, 0])]
    for text in texts:
        assert run("verify --file -", stdin=text).status == 0, text


def test_tables_that_are_checked_one_by_one_give_the_same_answer(run, monkeypatch):
    text = run("export S 1-3 1 --n 2 --markdown").out.replace("y + 1", "y + 2", 1)
    at_once = run("verify --file -", stdin=text)
    monkeypatch.setattr("serendip_cli.audit.files._READ_AHEAD_TERMS", 0)
    assert run("verify --file -", stdin=text) == at_once
    assert "3 cases: 2 passed, 1 failed" in at_once.out
