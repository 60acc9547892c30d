"""Derivative formulas, filters and labels in the tables."""

import csv
import io
import json
import re
from pathlib import Path

import jsonschema
import pytest
import sympy
from helpers import ROOT

ENDINGS = ["json", "tex", "md", "csv"]
x, y, z = sympy.symbols("x y z")


def functions(run, request):
    document = json.loads(run(f"export {request} --json").out)
    jsonschema.validate(document, json.loads((ROOT / "docs/basis.schema.json").read_text()))
    return document["bases"][0]["functions"]


@pytest.mark.parametrize("cell", ["biunit", "unit"])
def test_the_formulas_are_the_derivatives_that_sympy_finds(run, cell):
    for function in functions(run, f"S- 2 curl --cell {cell} --derivatives 2 --exterior"):
        a, b, c = u = sympy.Matrix(sympy.sympify(function["coefficients"]))
        curl = sympy.Matrix([c.diff(y) - b.diff(z), a.diff(z) - c.diff(x), b.diff(x) - a.diff(y)])
        assert len(function["derivatives"]) == 10
        for name, right in [("d/dy", u.diff(y)), ("d/dxdz", u.diff(x, z)), ("exterior", curl)]:
            stated = sympy.Matrix(sympy.sympify(function["derivatives"][name]))
            assert (stated - right).expand().is_zero_matrix


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    ("space", "count"),
    [
        ("quad8", 8 * (5 + 2)),
        ("S 1 0 --n 1", 2 * (2 + 1)),
        ("S- 2 curl --cell unit", 36 * (27 + 3)),
        ("S- 1 1", 12 * (27 + 3)),
        ("S 1 div --n 2", 8 * (10 + 1)),
        ("S 1 curl --n 2", 8 * (10 + 1)),
        ("S- 1 2", 6 * (27 + 1)),
        ("S- 1 4 --n 5", 10 * (100 + 1)),
    ],
)
def test_derivatives_read_back_and_are_checked(run, space, count, ending):
    run(f"export {space} --derivatives 2 --exterior --labels -o a.{ending}")
    result = run(f"verify --file a.{ending}")
    assert result.status == 0 and f"{count:,} derivatives checked: all right" in result.out


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_wrong_derivative_in_an_export_is_found(run, ending):
    text = run(f"export quad8 --derivatives 1 -o a.{ending}") and Path(f"a.{ending}").read_text()
    Path(f"a.{ending}").write_text(re.sub(r"\(2(\*?)x \+ y\)", r"(3\1x + y)", text, count=1))
    result = run(f"verify --file a.{ending}")
    assert result.status == 1 and "d/dx of row 1 should be" in result.out


def test_a_table_of_derivatives_that_lacks_a_row_is_refused(run):
    text = run("export quad4 --exterior --markdown").out
    run("verify --file -", stdin=text[: text.rindex("| V")]).refused("3 derivatives of 4 functions")


@pytest.mark.parametrize("remark", [" 33 times", " with care", " (2)"])
def test_words_after_the_title_of_a_derivative_are_not_variables(run, remark):
    text = run("export quad8 --markdown --derivatives 1").out.replace("by x", "by x" + remark)
    result = run("verify --file -", stdin=text)
    assert result.status == 0 and "16 derivatives checked: all right" in result.out


@pytest.mark.parametrize("form", ["markdown", "latex", "csv", "json"])
@pytest.mark.parametrize("name", ["z", "t", "x3"])
def test_a_derivative_by_an_unknown_variable_is_refused(run, form, name):
    text = run(f"export quad8 --{form} --derivatives 1").out
    text = text.replace("by x", f"by {name}").replace("d/dx", f"d/d{name}")
    run("verify --file -", stdin=text).refused(f"by '{name}'", "the variables are x, y")


def test_list_shows_derivatives(run):
    assert "d/dx = (y + 1)(2x + y)/4" in run("list quad8 --derivatives 1").out
    assert re.search(
        r"face +curl\n─+\n0 E_0 +y=1 +-1\n", run("list S- 1 curl --n 2 --exterior").out
    )
    assert "Derivative by xy" in run("list S- 2 div --derivatives 2").out
    assert run("list S 1 4 --n 8 --index 0 --derivatives 1 --exterior").status == 0


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_part_says_so(run, ending):
    run(f"export S 2 1 --face x=1,z=1 -o a.{ending}")
    assert "part" in Path(f"a.{ending}").read_text()
    result = run(f"verify --file a.{ending}")
    assert result.status == 1 and "only a part" in result.out


def test_filters_keep_the_numbers_and_skip_tables_that_they_empty(run):
    assert [f["index"] for f in functions(run, "hex20 --index 3,9")] == [3, 9]
    assert run("export hex8 --dim vertex --json").out == run("export hex8 --json").out
    rows = list(csv.DictReader(io.StringIO(run("export S 1-3 0 --block E_1 --labels --csv").out)))
    assert {(row["r"], row["part"]) for row in rows} == {("3", "12 of 32")}
    assert rows[0]["index"] == "20"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("export S 1 3 --exterior --csv", "no exterior derivative"),
        ("export S 1 1 --dim vertex --csv", "no function passes"),
        ("export S 1-2 0 --block F_9 --csv", "unknown block"),
        ("export hex8 --c --dim vertex", "for tables"),
        ("list Q 30 1 --derivatives 1", "with their derivatives"),
        ("list hex8 --derivatives -1", "--derivatives"),
        ("list hex8 --dofs --exterior", "cannot be used together"),
    ],
)
def test_refusals(run, line, cause):
    run(line).refused(cause)
