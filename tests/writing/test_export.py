import csv
import io
import json
import re

import pytest
import sympy

import serendip_cli as sd
from serendip_cli.writing.output import write_lines


def test_json_has_the_stated_shape(run):
    out = run("export S 1 1 --json").out
    first = '{"block": "E_0", "face": [0, 1, 1], "coefficients": ["(y + 1)*(z + 1)", "0", "0"]},'
    assert f"\n   {first}\n" in out
    (basis,) = json.loads(out)["bases"]
    assert (basis["dimension"], basis["alternators"]) == (24, [[0], [1], [2]])


@pytest.mark.parametrize("variant", ["monomial", "legendre", "dual"])
def test_coefficients_are_exact_python(run, variant):
    out = run("export S 2 div --cell unit --json --variant", variant).out
    basis = sd.basis("S", 2, "div", variant=variant, cell="unit")
    for record, function in zip(json.loads(out)["bases"][0]["functions"], basis, strict=True):
        for text, expression in zip(record["coefficients"], function.to_sympy(), strict=True):
            assert sympy.expand(sympy.sympify(text) - expression) == 0


def test_a_range_of_orders(run):
    assert [b["r"] for b in json.loads(run("export S- 2-4 1 --json").out)["bases"]] == [2, 3, 4]


def test_csv_is_rectangular_and_inert_in_a_spreadsheet(run):
    rows = list(csv.reader(io.StringIO(run("export --csv").out)))
    assert len(rows) == 532 and len(set(map(len, rows))) == 1
    assert not [cell for row in rows for cell in row if re.match(r"[-+=@]\d*\D", cell)]


def test_long_exponents_are_braced(run):
    assert "x^{10}(y + 1)" in run("export S 11 1 --n 2 --latex").out


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    def lines():
        yield "half"
        raise KeyboardInterrupt

    target = tmp_path / "basis.json"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_lines(lines(), str(target))
    assert target.read_text() == "old" and list(tmp_path.iterdir()) == [target]


def test_a_link_stays_a_link(run, tmp_path):
    (tmp_path / "link.json").symlink_to("real.json")
    assert run("export S 1 0 -o link.json").status == 0
    assert (tmp_path / "link.json").is_symlink()
    assert (tmp_path / "real.json").read_text() == run("export S 1 0 --json").out
