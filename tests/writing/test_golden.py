import json
import re

import jsonschema
import pytest
from helpers import ROOT

from serendip_cli.bases.orders import NAMES

GOLDEN = ROOT / "golden"
EXPORTS = dict(
    line.partition(" ")[::2] for line in (GOLDEN / "exports.txt").read_text().splitlines()
)
SCHEMA = json.loads((ROOT / "docs/basis.schema.json").read_text())


@pytest.mark.parametrize("name", EXPORTS)
def test_exports_are_unchanged_and_still_read(run, tmp_path, name):
    assert run(f"export {EXPORTS[name]} -o {name}").status == 0
    assert (tmp_path / name).read_bytes() == (GOLDEN / name).read_bytes()
    assert run("verify --file", GOLDEN / name).status == 0


@pytest.mark.parametrize("name", [name for name in EXPORTS if name.endswith(".json")])
def test_golden_files_fit_the_schema(name):
    jsonschema.validate(json.loads((GOLDEN / name).read_text()), SCHEMA)


@pytest.mark.parametrize(
    "space",
    [
        "S 3 0 --n 5 --variant nodal",
        "S 2 0 --variant hierarchical",
        "S- 3 3 --n 4 --variant hierarchical",
        "S 2 div --variant dual --cell unit",
        "Q- 5 0 --n 2 --variant gll --derivatives 1",
        "Q- 32 0 --n 1 --variant gll --cell unit",
        *(f"hex8 --node-order {name}" for name in NAMES),
    ],
)
def test_other_exports_fit_the_schema(run, space):
    jsonschema.validate(json.loads(run(f"export {space} --json").out), SCHEMA)


@pytest.mark.parametrize(
    "change",
    [('"S-"', '"T"'), ('"face": [0', '"face": [2'), ("**", "^"), ('"version": 1', '"v": 1')],
)
def test_the_schema_can_fail(change):
    spoiled = json.loads((GOLDEN / "square-trimmed-k1.json").read_text().replace(*change))
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(spoiled, SCHEMA)


def tables(text):
    """Title, header and rows of each array, as text and without our own reader."""
    found = []
    for table in re.split(r"(?m)^(?=\\(?:cal|mathcal))", text)[1:]:
        title, *lines = table.splitlines()
        rule = lines.index(r"\hline")
        rows = [line for line in lines[rule:] if line.endswith(r" \\")]
        header = [line for line in lines[:rule] if line.endswith(r" \\")]
        found.append((title.replace(r"\mathcal{S}", r"\calS"), header, rows))
    return found


def test_the_appendix_has_the_papers_rows_letter_for_letter_in_its_order_of_blocks(run):
    ours, paper = tables(run("export --latex").out), tables((GOLDEN / "paper-rows.tex").read_text())
    bases = json.loads(run("export --json").out)["bases"]
    assert len(ours) == len(paper) == 15
    assert sum(len(rows) for _, _, rows in paper) == 531
    for (title, header, rows), printed, basis in zip(ours, paper, bases):
        assert (title, header, sorted(rows)) == (*printed[:2], sorted(printed[2]))
        blocks = [function["block"] for function in basis["functions"]]
        assert [blocks[rows.index(row)] for row in printed[2]] == blocks


def test_the_papers_rows_verify_and_do_not_differ_from_ours(run):
    assert "15 passed" in run("verify --file", GOLDEN / "paper-rows.tex").out
    result = run("diff", GOLDEN / "appendix.tex", GOLDEN / "paper-rows.tex")
    assert result.status == 0 and "No difference in 15 tables" in result.out
    assert len(result.out.splitlines()) == 15 + 2 and ", in another order" in result.out
