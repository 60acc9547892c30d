"""verify --file: what it reads, what it refuses, and how it explains a failure."""

import json
from contextlib import suppress

import pytest
import sympy
from helpers import FAMILIES, ROOT, forms_of, read, seeded
from hypothesis import given, settings
from hypothesis import strategies as st
from mesh_helpers import GENERAL_VARIANTS

import serendip_cli as sd
from serendip_cli.api.excerpts import excerpts_of
from serendip_cli.bases.selection import Filter
from serendip_cli.inputs import source as sources
from serendip_cli.writing.bases.csv import csv_lines
from serendip_cli.writing.bases.json import json_lines
from serendip_cli.writing.bases.markdown import markdown_lines
from serendip_cli.writing.latex.bases import document_lines, fragment_lines

WRITERS = [csv_lines, json_lines, document_lines, fragment_lines, markdown_lines]
WHITNEY = "y + 1, 0\ny - 1, 0\n0, x + 1\n0, x - 1\n"
CHECK = "verify --file - Q- 1 1 --n 2"


def written(writer, basis):
    return "\n".join(writer(excerpts_of([basis.element], Filter(), 0, False)))


@st.composite
def bases(draw):
    n, variant = draw(st.integers(1, 5)), draw(st.sampled_from(GENERAL_VARIANTS))
    k = 0 if variant == "nodal" else draw(st.integers(0, n))
    r = draw(st.integers(1, (12, 4, 2, 1, 1)[n - 1]))
    proxy = draw(st.sampled_from(["form"] + ["curl"] * (k == 1) + ["div"] * (k == n - 1)))
    family = draw(st.sampled_from(FAMILIES)) if n < 4 else "S-"
    cell = draw(st.sampled_from(["unit", "biunit"]))
    return sd.basis(family, r, k, n, variant=variant, cell=cell, proxy=proxy)


@pytest.mark.parametrize("writer", WRITERS)
@seeded
@given(bases())
def test_whatever_export_writes_reads_back_equal(writer, basis):
    (case,) = read(written(writer, basis))
    space, found = case.space, case
    assert found.functions.forms == forms_of(basis) and found.frame == basis.frame
    assert space == basis.space or (space.k, space.family, basis.space.family) == (0, "S-", "S")


@pytest.mark.parametrize(
    "flags", ["--json", "--csv", "--markdown", "--latex", "--latex --standalone"]
)
def test_the_whole_appendix_reads_back(run, flags):
    assert "15 passed" in run("verify --file -", stdin=run(f"export {flags}").out).out


SAMPLES = [written(writer, sd.basis("S-", 1, 1, 2)) for writer in WRITERS] + [WHITNEY]
SCRAPS = [*'",;&|{}[]()\\#%\n\t-019', "", "null", "[]", "dx", "\\\\", "S_2Λ¹", r"\end{array}"]


@settings(seeded, max_examples=600)
@given(
    st.sampled_from(SAMPLES),
    st.randoms(use_true_random=False),
    st.sampled_from(SCRAPS) | st.text(max_size=5),
)
def test_a_damaged_file_gives_forms_or_a_clean_error(text, random, scrap):
    start = random.randrange(len(text))
    with suppress(sd.InputError):
        assert read(
            text[:start] + scrap + text[start + random.choice([0, 1, 3, 20]) :],
            space=("Q-", 1, 1),
            n=2,
        )


@seeded
@given(st.binary(max_size=40) | st.text(max_size=40))
def test_arbitrary_input_gives_forms_or_a_clean_error(data):
    with suppress(sd.InputError):
        assert read(data, space=("S", 1, 0), n=2)


@pytest.mark.parametrize(
    "data",
    [
        WHITNEY.replace(",", ";"),
        WHITNEY.replace(", ", "\t"),
        WHITNEY.replace(",", " &").replace("\n", " \\\\\n"),
        WHITNEY.replace("\n", "\r\n\r\n"),
        WHITNEY.replace("\n", ",,\n"),
        WHITNEY.encode("utf-8-sig"),
        WHITNEY.encode("utf-16"),
        WHITNEY.encode("utf-16-be"),
        ("# für die Kanten\n" + WHITNEY).encode("cp1252"),
        "# a comment\n% another\n" + WHITNEY.replace("\n", "  # an edge\n"),
        "Whitney forms on the square\ndx, dy\n" + WHITNEY,
        "```\n" + WHITNEY + "```\n",
        "dy,Remarks,dx\n0,top,y+1\n0,,y-1\nx+1,,0\nx-1,,0",
        "(y+1) dx\n(y-1) dx\n(x+1) dy\nx dy - dy",
        "[y+1, 0],\n(y-1, 0)\n{0, x+1}\nphi_4 = (0, x-1)",
        '"x[1] + 1","0"\nx[1] - 1,0\n0,x[0] + 1\n0,x[0] - 1',
        "x1 + 1; 0\nx1 - 1,0; 0\n0; x0 + 1\n0; x0 - 1",
        "r,k,n,family,dx,dy\n1.0,1.0,2.0,Q-,y+1,0\n1,1,2,q-,y-1,0\n1,1,2,Q-,0,x+1\n1,1,2,Q-,0,x-1",
        r"\begin{tabular}{ll} $dx$ & $dy$ \\ \hline $y+1$ & 0 \\ $y-1$ & 0 \\ % no & yes"
        "\n0 & $x+1$ \\\\[2mm] 0 & $x-1$ \\end{tabular}",
    ],
)
def test_ways_of_saving_one_basis(data):
    (case,) = read(data, space=("Q-", 1, 1), n=2)
    assert case.functions.forms == forms_of(sd.basis("Q-", 1, 1, 2))


def test_a_stray_byte_does_not_spoil_a_title(run):
    data = run("export S- 1 1 --markdown").out.encode() + b"\ncaf\xe9\n"
    assert run("verify --file -", stdin=data).status == 0


def test_cell_and_proxy_say_how_to_read(run):
    flux = "x, 0\n1 - x, 0\n0, y\n0, 1 - y"
    assert run("verify --file - Q- 1 div --n 2 --cell unit", stdin=flux).status == 0
    assert run("verify --file - Q- 1 div --n 2", stdin=flux).status == 1
    assert run("verify --file - Q- 1 curl --n 2 --cell unit", stdin=flux).status == 1


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "no forms"),
        ("# only a comment\n", "no forms"),
        (WHITNEY + "x, exp(y)\n", "line 5, column 4: 'exp'"),
        ("sin(x), 0\n" + WHITNEY, "line 1, column 1: 'sin'"),
        (WHITNEY + "#N/A, 0\n", "line 5, column 1"),
        (WHITNEY + "x, y, 1\n", "this row has 3"),
        (WHITNEY + "x dx dy\n", "2-form"),
        (b"PK\x03\x04", "not a text file"),
        ('{"format": "serendip-basis", "version": 2}', "version '2' is unknown"),
        ('{"format": "serendip-basis",\n "version": }', "line 2, column 13"),
        pytest.param('{"a": ' + "[" * 100_000, "nested too deeply", id="deep"),
        (r"\begin{array}{l} x \\", "never ended"),
    ],
)
def test_unreadable_files(run, data, cause):
    run(CHECK, stdin=data).refused(cause)


def test_a_repeated_expansion_counts_each_time(run):
    run("verify --file - S 1 0", stdin="(x+y+z+1)^30\n" * 100).refused("limit on work")


def test_the_limit_on_file_size(run, monkeypatch):
    monkeypatch.setattr(sources, "MAX_BYTES", 20)
    run(CHECK, stdin=WHITNEY).refused("larger than the limit")


def test_a_file_must_show_its_space_and_agree_with_the_options(run):
    run("verify --file -", stdin="x^5, 0\ny^7, x\n0, xy").refused("add FAMILY R K")
    run("verify --file - --cell unit", stdin=run("export S 1 1 --json").out).refused("biunit cell")
    run("verify S 9 1 --file", ROOT / "golden/appendix.tex").refused("none of the 15 tables")
    assert "1 passed" in run("verify S 2 1 --file", ROOT / "golden/appendix.tex").out


def test_a_failure_explains_itself(run):
    spoiled = "# mine\ny + 1, 0\ny - 1, 0\n2y, 0\n0, x + 1 + 3y^2\n"
    result = run(CHECK, stdin=spoiled)
    assert result.status == 1
    for text in [
        "is not a basis",
        "row 4 (line 5): 3y^2 dy",
        "row 3 (line 4) = row 1 + row 2",
        "These complete it:\n    (x + 1) dy\n    (x - 1) dy",
        "row 3 (line 4): [y=1] and [y=-1]",
    ]:
        assert text in result.out
    (case,) = json.loads(run(CHECK, "--json", stdin=spoiled).out)["cases"]
    assert case["outside"] == [{"row": 4, "line": 5, "terms": ["3y^2 dy"]}]
    assert case["dependent"][0]["combination"] == [{"row": i, "weight": "1"} for i in (1, 2)]
    assert case["completion"] == [["0", "x + 1"], ["0", "x - 1"]]
    assert case["several_faces"][0] == {"row": 3, "line": 4, "faces": [[0, 1], [0, -1]]}


def test_a_basis_that_is_not_computational(run):
    monomials = "1, 0\ny, 0\n0, 1\n0, x\n"
    result = run(CHECK, stdin=monomials)
    assert result.status == 1 and "is a basis, but not a computational one" in result.out
    assert run(CHECK, "--span-only", stdin=monomials).status == 0


def test_a_failed_sequence_is_explained(run):
    result = run(CHECK, "--complex", stdin=WHITNEY + "xy, 0")
    for text in ("d does not map Q⁻_1Λ¹", "Not exact at Q⁻_1Λ²", "The traces on y=1 do not span"):
        assert text in result.out


def test_rounded_decimals_fail_with_a_hint_and_pass_when_snapped(run):
    rounded = WHITNEY.replace("y + 1", "0.333333333333333 y + 1/3")
    result = run(CHECK, stdin=rounded)
    assert result.status == 1 and "--rationalize" in result.out
    assert run(CHECK, "--rationalize", "1e-12", stdin=rounded).status == 0
    assert run(CHECK, "--rationalize", "1e-20", stdin=rounded).status == 1


def test_the_python_interface():
    x, y = sympy.symbols("x y")
    assert sd.verify_forms([(y + 1, 0), [y - 1, 0], "(x+1) dy", "0, x-1"], "Q-", 1, 1, 2).ok
    assert not sd.verify_forms([1, x, y], "S", 1, 0, 2).is_basis
    assert [report.ok for report in sd.verify_file(ROOT / "golden/square-tensor-k1.json")] == [
        True
    ] * 3


def test_csv_has_one_separator_and_quoted_cells_hold_anything():
    remarks = ['"a; b & c"', '"two\nlines\t| x"', '"""quoted"", # 1"', "plain & simple"]
    rows = [f"{remark},{row}" for remark, row in zip(remarks, WHITNEY.splitlines())]
    (case,) = read("\n".join(["remark,dx,dy", *rows]))
    assert case.functions.forms == forms_of(sd.basis("Q-", 1, 1, 2)) and case.provenance.lines == (
        2,
        4,
        5,
        6,
    )


def test_a_column_headed_n_is_not_the_dimension(run):
    rows = [f"| {i} | {row.replace(',', ' |')} |" for i, row in enumerate(WHITNEY.splitlines(), 1)]
    assert run(CHECK, stdin="\n".join(["| N | dx | dy |", "|-|-|-|", *rows])).status == 0


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ('"r": 1', '"r": 0', "line 2, column 24"),
        ('"cell": "biunit"', '"cell": "cube"', "line 2, column 74"),
        ('"face": [1, 0]', '"face": [7, 0]', "line 8, column 29"),
        ('"x - 1"', "[]", "line 9, column 60"),
        ('"x - 1"', '"x - q"', "line 9, column 65"),
    ],
)
def test_a_bad_value_in_json_is_reported_at_its_own_place(run, old, new, place):
    text = run("export Q- 1 1 --n 2 --json").out
    run("verify --file -", stdin=text.replace(old, new)).refused(place)


def test_a_papers_other_arrays_are_passed_over_even_with_a_header(run):
    other = r"\[\begin{array}{ll} space & functions \\ V & (x \pm 1) \end{array}\]"
    result = run("verify --file -", stdin=other + "\n" + run("export S 1 1 --latex").out)
    assert result.status == 0 and "Passed over text outside the tables (line 1)" in result.out


def test_a_damaged_variant_does_not_split_a_table(run):
    first, _, rest = run("export quad8 --csv").out.rpartition("nodal")
    assert "1 case: 1 passed" in run("verify --file -", stdin=f"{first}n?dal{rest}").out


def test_a_file_that_is_read_as_a_large_one_has_the_same_forms(run, tmp_path, monkeypatch):
    monkeypatch.setattr("serendip_cli.audit.reading.formulas.polynomials._LARGE_WORK", 0)
    (tmp_path / "a.csv").write_text(run("export S 1 2 --n 4 --variant legendre --csv").out)
    (tmp_path / "b.json").write_text(run("export S 1 2 --n 4 --variant legendre --json").out)
    assert run("verify --file a.csv").status == 0
    assert "the same forms" in run("diff a.csv b.json").out


def test_an_empty_field_of_an_export_is_named(run):
    header, first, second, *rest = run("export quad4 --csv").out.splitlines()
    text = "\n".join([header, first, second.replace("Q-,1,", "Q-,,"), *rest])
    run("verify --file -", stdin=text).refused("line 3, column 4: the cell under 'r' is empty")


def test_too_many_lines_are_refused_before_they_are_read(run, monkeypatch):
    monkeypatch.delattr("serendip_cli.audit.reading.documents.Interpreter")
    run("verify --file -", stdin="x\n" * 250_001).refused("more rows than the limit of 250,000")


def test_the_components_of_an_export_overrule_the_proxy_that_k_implies(run):
    text = run("export S 1 2 --json").out
    assert run("verify --file - S 1 div", stdin=text).status == 0
    run("verify --file - S 1 2 --proxy div", stdin=text).refused("--proxy form, not div")


def test_a_derivative_in_a_variable_that_the_functions_lack_is_wrong(run):
    document = json.loads(run("export Q- 1 l2 --n 1 --derivatives 1 --json").out)
    document["bases"][0]["functions"][0]["derivatives"]["d/dx"] = ["x"]
    result = run("verify --file -", stdin=json.dumps(document))
    assert result.status == 1 and "d/dx of row 1 should be 0" in result.out
