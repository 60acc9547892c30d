import json

import pytest
from helpers import ROOT

FIRST = "y + 1, 0\ny - 1, 0\n0, x + 1\n"
LEVELS = ["same", "scale", "span", "different"]


@pytest.mark.parametrize(
    ("second", "verdict", "shown"),
    [
        ("(1+x) dy\ny dx + dx\n(y-1) dx", "same", "No difference"),
        ("y + 1, 0\n(1 - y)/2, 0\n0, x + 1", "scale", "row 2 (line 2) = -1/2 * row 2"),
        ("y + 1, 0\ny, 0\n0, x + 1", "span", "row 2 (line 2): y dx"),
        (FIRST + "y + 1, 0", "span", "3 rows against 4 rows"),
        ("y + 1, 0\ny - 1, 0\n0, x - 1", "different", "outside the other's span: (x - 1) dy"),
    ],
)
def test_each_verdict_and_what_accepts_it(run, tmp_path, second, verdict, shown):
    (tmp_path / "a").write_text(FIRST)
    (tmp_path / "b").write_text(second)
    result = run("diff a b")
    assert shown in result.out and result.status == (verdict != "same")
    assert json.loads(run("diff a b --json").out)["tables"][0]["verdict"] == verdict
    for level in LEVELS[:3]:
        assert run("diff a b --accept", level).status == (
            LEVELS.index(verdict) > LEVELS.index(level)
        )


def test_cells_and_proxies_are_only_spellings(run):
    run("export S 2 2 -o a.json")
    run("export S 2 div --cell unit -o b.md")
    assert run("diff a.json b.md").status == 0


def test_tables_are_paired_by_space(run):
    run("export S 2-4 1 -o a.csv")
    result = run("diff a.csv", ROOT / "golden/appendix.json")
    assert result.status == 1
    assert (
        "S_3Λ¹, n = 3: the same forms" in result.out and "S_4Λ¹, n = 3: only in a.csv" in result.out
    )
    assert run("diff a.csv", ROOT / "golden/appendix.json", "S", 2, 1).status == 0


def test_forms_of_two_degrees_differ(run):
    run("export S 1 1 -o a.json")
    result = run("diff a.json -", stdin=run("export S 1 2 --json").out)
    assert result.status == 1 and "1-forms with n = 3 against 2-forms" in result.out


def test_forms_with_one_hash_are_told_apart(run, tmp_path):
    assert hash(-1) == hash(-2)
    (tmp_path / "a.txt").write_text("x - 1\nx*y")
    (tmp_path / "b.txt").write_text("x - 2\nx*y")
    result = run("diff a.txt b.txt")
    assert result.status == 1 and "the same" not in result.out
