"""Files that an earlier release exported open whole."""

import pytest
from helpers import ROOT

FOLDER = ROOT / "tests/released"
EXPORTS = dict(
    line.partition(" ")[::2] for line in (FOLDER / "exports.txt").read_text().splitlines()
)


@pytest.mark.parametrize("name", EXPORTS)
def test_it_passes_and_holds_the_forms_of_today_in_their_order(run, name):
    assert run("verify --file", FOLDER / name).status == 0
    run(f"export {EXPORTS[name].replace('--standalone', '')} -o now.json")
    result = run("diff now.json", FOLDER / name)
    assert result.status == 0 and "another order" not in result.out
