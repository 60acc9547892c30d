"""Whole routines and pages in cases/, each with the outcome that its folder's outcomes.tsv gives.

A row has a file, the options of `verify`, and the outcome. `-` among the options sends the file
through standard input, so that its ending says nothing. In a refusal, … stands for any text.
"""

import json
import re
import shlex
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent / "cases"
CASES = [
    (f"{table.parent.name}/{name}", options, expected)
    for table in sorted(FOLDER.glob("*/outcomes.tsv"))
    for name, options, expected in (
        line.split("\t") for line in table.read_text("utf-8").splitlines()[1:]
    )
]


def outcome(report):
    """The verdict of a JSON report, with all that it blames and all that it passed over."""
    (case,) = report["cases"]
    kind = case["k"] if case["proxy"] == "form" else case["proxy"]
    space = f"{case['family']} {case['r']} {kind}, n = {case['n']}, {case['cell']}"
    parts = [f"{'passes' if case['ok'] else 'fails'} as {space}", f"{case['count']} rows"]
    if nodal := case["nodal"]:
        parts += [f"row {own['row']} in line {own['line']} not nodal" for own in nodal["wrong"]]
        parts.append(f"nodes in {[*nodal['orders'], 'no'][0]} order")
    if derivatives := case["derivatives"]:
        parts.append(f"{derivatives['count']} derivatives")
        parts += [
            f"{own['derivative']} of row {own['row']} in line {own['line']} wrong"
            for own in derivatives["wrong"]
        ]
    return "; ".join(parts + report["notes"])


def verify(run, name, options, *more):
    words = [*shlex.split(options), *more]
    if "-" in words:
        return run("verify --file", *words, stdin=(FOLDER / name).read_bytes())
    return run("verify --file", FOLDER / name, *words)


@pytest.mark.parametrize(
    ("name", "options", "expected"), CASES, ids=[f"{name} {options}" for name, options, _ in CASES]
)
def test_outcome(run, name, options, expected):
    result = verify(run, name, options, "--json")
    if expected.startswith("refused: "):
        result.refused()
        parts = expected.removeprefix("refused: ").split(" … ")
        assert re.search(".*".join(map(re.escape, parts)), result.err), result.err
    else:
        assert result.status == (0 if expected.startswith("passes") else 1), result.err
        assert outcome(json.loads(result.out)) == expected


def test_every_file_has_an_outcome():
    files = {f"{path.parent.name}/{path.name}" for path in FOLDER.glob("*/*")}
    assert {name for name in files if "outcomes" not in name} == {name for name, _, _ in CASES}


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        (
            "routines/reading_is_told.c",
            "as C: functions from N (lines 3-6) in x, y on [-1,1]^2; temporaries from line 2. "
            "Passed over comments (line 1), other statements (line 8), unused assignments "
            "(lines 2, 7). It holds quad4: Q- 1 0 --n 2.",
        ),
        ("derivatives/factor_on_all_1.txt", "Every derivative is 8 times"),
        ("derivatives/factor_on_all_3.txt", "Every derivative is 1/2 times"),
        (
            "notations/typo_constant.c",
            "10 at its node (0, 0), and should be (1 - x)*(1 - y)",
        ),
        ("notations/typo_not_nodal.txt", "row 4 (line 4) is 3 at its node"),
        ("notations/wrong_derivative.f90", "line 10: d/dt of row 3 should be (1 + s)/4"),
        ("notations/memo_store.py", "line 16: d/dr of row 4 should be -(1 + s)/4"),
        (
            "notations/typo_scale.txt",
            "1/2 at its node (0, -1), and should be (1 - x^2)(1 - y)/2",
        ),
        ("notations/gll_typo.c", "row 2 (line 3) is 0.987"),
        ("notations/nodes_swapped.json", "row 3 (line 8) is 0 at its node"),
        ("routines/wrong_temporary.txt", "needs what is set in line 3"),
        (
            "routines/factor_outside.txt",
            "should be (1 - r)*(1 + s)/4, which is (1 - r)*(1 + s) before the factor 1/4",
        ),
    ],
)
def test_what_the_report_says(run, name, sentence):
    out = verify(run, name, "").out
    assert sentence in " ".join(out.split()) and max(map(len, out.splitlines())) <= 80


def test_a_refusal_shows_the_line_with_a_caret(run):
    error = run("verify --file -", stdin="a = x*y\nb = x + sin(y)\x1b\n").err
    assert error.splitlines()[1:] == ["  b = x + sin(y)", "                ^"]
