"""Files that an earlier release exported open whole."""

import pytest
from helpers import ROOT

EXPORTS = {
    listing.parent / name: arguments
    for listing in (ROOT / "tests/released").glob("*/exports.txt")
    for name, _, arguments in (line.partition(" ") for line in listing.read_text().splitlines())
}
NUMBERS = [path for path, arguments in EXPORTS.items() if arguments.startswith(("matrix", "nodes"))]


def short(path):
    return f"{path.parent.name}/{path.name}"


@pytest.mark.parametrize("path", sorted(EXPORTS.keys() - NUMBERS), ids=short)
def test_it_passes_and_holds_the_forms_of_today_in_their_order(run, path):
    result = run("verify --file", path)
    assert result.status == (1 if "--index" in EXPORTS[path] else 0)
    has_derivatives = "--derivatives" in EXPORTS[path] or "--exterior" in EXPORTS[path]
    assert ("all right" in result.out) == has_derivatives
    run(f"export {EXPORTS[path].replace('--standalone', '')} -o now.json")
    result = run("diff now.json", path)
    assert result.status == 0 and "another order" not in result.out


@pytest.mark.parametrize("path", NUMBERS, ids=short)
def test_a_matrix_or_a_table_of_nodes_is_written_as_it_was(run, tmp_path, path):
    run(f"{EXPORTS[path]} -o {path.name}")
    assert (tmp_path / path.name).read_bytes() == path.read_bytes()
