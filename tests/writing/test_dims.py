import csv
import io
import json
import re


def test_the_terminal_shows_dimensions_savings_and_counts(run):
    out = run("dims --full").out
    assert re.search(r"\n7 +144 +360 +301 +84\n", out)
    assert re.search(r"\n4 +60% +63% +66% +69%\n", out)
    assert re.search(r"\n1 +4 +0 +4 +10 +3 +111\n", out)


def test_the_default_is_one_screen_with_the_families_side_by_side(run):
    out = run("dims").out
    assert len(out.splitlines()) < 24
    assert re.search(r"\n2 +27 +20 +20 +54 +48 +36 +36 +39 +21 +8 +10 +4\n", out)


def test_csv_and_json_agree(run):
    records = json.loads(run("dims S- --rmax 4 --json").out)["spaces"]
    rows = list(csv.DictReader(io.StringIO(run("dims S- --rmax 4 --csv").out)))
    assert rows == [{key: str(value) for key, value in record.items()} for record in records]
    assert list(records[13].values()) == ["S-", 4, 1, 3, 111, 0, 4, 10, 3, 189, 63]


def test_markdown_and_latex(run):
    assert re.search(r"\| +2 \| +20 \| +48 \| +39 \| +10 \|", run("dims S --markdown").out)
    assert "\n2 & 20 & 48 & 39 & 10 \\\\" in run("dims S --latex").out


def test_wide_tables_are_split_to_fit(run):
    for option in ("", "--full"):
        assert max(map(len, run(f"dims --n 8 --rmax 30 {option}").out.splitlines())) <= 80


def test_brief_is_the_table_of_the_terminal_in_every_format(run):
    row = ["2", "27", "20", "20", "54", "48", "36", "36", "39", "21", "8", "10", "4"]
    assert run("dims --brief").out == run("dims").out
    latex = run("dims --brief --latex").out
    assert latex.count(r"\hline") == 1 and " & ".join(row) in latex
    assert run("dims --brief --csv").out.splitlines()[2] == ",".join(row)
    assert re.findall(r"\d+", run("dims --brief --markdown").out.splitlines()[5]) == row
    brief = json.loads(run("dims --brief --json").out)
    assert brief["rows"][1] == {"r": 2, "dimensions": list(map(int, row[1:]))}
    assert brief["columns"][4] == {"family": "S", "k": 1}
    run("dims --brief --full").refused("--full and --brief")
