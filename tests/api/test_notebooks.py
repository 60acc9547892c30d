"""What the objects show of themselves."""

import pickle
from pathlib import Path

import serendip_cli as sd


def test_functions_and_forms_show_their_formulas():
    basis = sd.basis("S", 1, 1, 2)
    assert repr(basis[4]) == "<Etilde_1, y=1: 2x(y + 1) dx + (x^2 - 1) dy>"
    assert repr(basis[4].to_form()) == "<1-form on [-1,1]^2: 2x(y + 1) dx + (x^2 - 1) dy>"
    assert repr(sd.basis("S", 1, "div", 2)[0]) == "<E_0, y=1: (0, -y - 1)>"
    assert repr(sd.basis("quad4")[0]) == "<V, node (1, 1): (x + 1)(y + 1)/4>"
    for thing in (basis[4], basis[4].to_form()):
        assert thing._repr_latex_() == r"$2x(y + 1)\,dx + (x^2 - 1)\,dy$"
    larger = sd.basis("S", 5, 1)
    assert len(set(map(repr, larger))) == len(larger)


def test_a_zero_form_past_the_top_degree():
    top = sd.basis("S", 1, 3)[0].to_form()
    assert repr(top.d()) == "<4-form on [-1,1]^3: 0>"
    assert repr(top.koszul().koszul().koszul().koszul()).endswith(": 0>")


def test_a_large_basis_and_a_long_formula_are_cut_short():
    basis = sd.basis("S", 7, 0, variant="dual", cell="unit")
    assert repr(basis) == "<Basis of S_7Λ⁰ on [0,1]^3, dual variant: 144 functions>"
    assert "134 more" in basis._repr_latex_() and len(basis._repr_latex_()) < 3000
    assert repr(basis[0]).endswith("...>") and len(repr(basis[0])) < 400
    assert "more" not in sd.basis("hex20")._repr_latex_()
    assert "array" not in sd.basis("S", 18, 1, variant="dual")._repr_latex_()


def test_a_report_prints_as_the_command_does_and_keeps_text_as_text(run):
    path = Path("<img src=x>$a$[red].txt")
    path.write_text("1\nx\ny\nx^2\n")
    (report,) = sd.verify_file(path, "S", 1, 0, n=2)
    assert f"{report}\n" == run("verify S 1 0 --n 2 --file", path).out
    assert repr(report).startswith("<Report, failed. S_1Λ⁰, n = 2: the table at line 1 is not")
    page = report._repr_html_()
    assert "&lt;img src=x&gt;$a$[red]" in page and page.count("<") == 2
    assert str(pickle.loads(pickle.dumps(report))) == str(report)
    assert "passed" in repr(sd.verify(sd.basis("quad4")))
