import os
import re

import pytest
from helpers import form, forms_of, process

import serendip_cli as sd
from serendip_cli.writing import terminal


def numbers(text):
    return [int(n) for n in re.findall(r"^ *(\d+) [VEFICẼĨ]", text, re.MULTILINE)]


def test_the_table_is_grouped_and_fits_80_columns(run):
    out = run("list S 2 1 --n 3").out
    assert "Edges: 3 on each of 12" in out and "Faces: 2 on each of 6" in out
    assert re.search(r" 1 E_0 +y=1, z=-1 +\(y \+ 1\)\(z - 1\) +0 +0\n", out)
    assert numbers(out) == list(range(48))
    assert max(map(len, out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("space", "variant"),
    [(("S", 5, 1, 3), "dual"), (("S", 3, 2, 5), "monomial"), (("S", 9, 0, 2), "legendre")],
)
def test_long_formulas_are_wrapped_and_never_cut(run, space, variant):
    out = run("list {} {} {} --n {} --variant".format(*space), variant).out
    assert max(map(terminal.width_of, out.splitlines())) <= 80
    start = re.search(r"^ *# block.*?(form|function)$", out, re.MULTILINE)
    column, texts = start.start(1) - start.start(), []
    for line in out.splitlines():
        if numbers(line):
            texts.append("")
        if numbers(line) or line.startswith(" " * 8):
            texts[-1] += line[
                column
                + line.count("\N{COMBINING CIRCUMFLEX ACCENT}")
                + line.count("\N{COMBINING TILDE}") :
            ].strip()
    assert [form(t, space[3]) for t in texts] == forms_of(sd.basis(*space, variant=variant))


def test_a_streamed_table_looks_like_a_drawn_one(run, monkeypatch):
    drawn = run("list S 4 1").out
    monkeypatch.setattr(terminal, "RICH_ROWS", 0)
    assert run("list S 4 1").out == drawn


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ("--block E_1", range(12, 24)),
        ("--block Ẽ_2", range(24, 36)),
        ("--block F", range(36, 48)),
        ("--dim face", range(36, 48)),
        ("--dim 1 --face y=1,z=-1", [1, 13, 25]),
        ("--index 0-2,40", [0, 1, 2, 40]),
        ("--dim vertex", []),
        ("--variant hierarchical --kind koszul", range(36, 48)),
        ("--variant hierarchical --block exact --level 2", range(24, 36)),
        ("--variant hierarchical --block Ewhitney_1", range(12)),
    ],
)
def test_filters(run, filters, expected):
    assert numbers(run(f"list S 2 1 {filters}").out) == list(expected)


def test_blocks(run):
    assert "E_0Λ¹ (12) ⊕ E_1Λ¹ (12) ⊕ Ẽ_2Λ¹ (12)" in run("list S 2 1 --blocks").out


def test_spanning_sets_show_their_ranks(run):
    assert "dJ_1Λ¹: 3 forms of rank 2" in run("list S- 1 2 --spanning").out
    assert "of rank 20" in run("list P- 2 1 --spanning").out
    assert "30 forms of rank 30" in run("list P 2 1 --spanning").out


def test_degrees_of_freedom_and_nodes(run):
    assert re.search(r"E_1 +y=1 +x +0\n", run("list S- 2 1 --n 2 --dofs").out)
    for more in ("", "--dofs"):
        assert re.search(
            r"E_0 +y=-1 +\(0, -1\)", run(f"list S 2 0 --n 2 --variant nodal {more}").out
        )


def test_cell_and_proxy(run):
    assert re.search(r"y=0 +0 +-4\(y - 1\)\n", run("list Q- 1 div --n 2 --cell unit").out)


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
@pytest.mark.parametrize(
    "line", ["list S 3 1", "list Q- 2 1 --blocks", "dims", "verify S- 2 1 --complex"]
)
def test_a_plain_terminal_gets_plain_letters(encoding, line):
    result = process(line, {"PYTHONIOENCODING": encoding})
    assert (result.returncode, result.stderr) == (0, b"")
    assert result.stdout.isascii() and not re.search(rb"[\\?\x1b]", result.stdout)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal_unless_no_color_is_set(no_color, coloured):
    ours, theirs = os.openpty()
    process("list S 1 0 --n 1", {"NO_COLOR": no_color, "TERM": "xterm"}, stdout=theirs)
    assert (b"\x1b[" in os.read(ours, 9999)) == coloured
    os.close(ours)
    os.close(theirs)


def test_a_format_points_to_export(run):
    run("list S 2 1 --latex").refused("serendip export S 2 1 --latex")
