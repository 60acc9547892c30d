"""Every table stays inside the text area of a plain article, and reads back."""

import re
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest
from helpers import claims_of, forms_of, read

import serendip_cli as sd
from serendip_cli.writing.latex.widths import broken

EXPORTS = [
    "",
    "hex20 --labels --derivatives 1 --exterior",
    "hex64 --labels --node-order gmsh --cell unit",
    "S- 3 curl --variant dual --labels --exterior",
    "S 3 2 --variant hierarchical --cell unit",
    "S 2 curl --variant hierarchical --derivatives 2 --dim face",
    "S 1 div --n 8 --index 0-9,70",
    "S- 1 4 --n 8 --labels --index 0,700",
    "Q 1 0 --n 8 --variant nodal --labels --index 0,255",
    "Q 30 0 --n 1 --variant nodal --labels --index 0,9",
    "Q 3 0 --n 2 --variant gll --labels",
    "S 100 1 --n 2 --variant legendre --cell unit --labels --index 402",
]
OTHERS = [
    "dims --rmax 12",
    "dims --brief",
    "dims --brief --n 5 --rmax 40",
    "dims S --n 8 --rmax 40",
    "matrix mass hex20",
    "matrix d S 2 div --variant hierarchical --to-variant dual",
    "matrix refine S- 2 curl --variant hierarchical --corner 1,-1,1",
]


def compiled(text):
    """The log, and the text of each page."""
    Path("a.tex").write_text(text)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    log = subprocess.run(command, capture_output=True, text=True, errors="replace")
    assert log.returncode == 0, log.stdout[-800:]
    pages = subprocess.check_output(["pdftotext", "-layout", "a.pdf", "-"], text=True)
    return log.stdout, pages.split("\f")[:-1]


def article(body, options=""):
    needed = re.match(r"% Needs (.*)\.", body)
    start = rf"\documentclass[{options}]{{article}}{needed[1] if needed else ''}\begin{{document}}"
    return f"{start}\n{body}\\end{{document}}"


@pytest.mark.slow
@pytest.mark.parametrize(("flag", "others"), [("--latex", OTHERS), ("--longtable", [])])
def test_fragments_fit_a_plain_article(run, need, flag, others):
    need("pdflatex", "pdftotext")
    results = [run(f"{line} {flag}") for line in [*(f"export {e}" for e in EXPORTS), *others]]
    assert not any(result.status for result in results)
    for options in ("10pt", "11pt", "12pt"):
        log, _ = compiled(article("".join(result.out for result in results), options))
        assert not re.findall("Overfull.*", log)


@pytest.mark.parametrize(("options", "share"), [("10pt", 0.7), ("11pt", 0.65), ("12pt", 0.6)])
@pytest.mark.parametrize("space", ["S 3 1", "S- 5 curl", "S 3 curl --variant dual"])
def test_a_long_table_fills_its_pages(run, need, space, options, share):
    need("pdflatex", "pdftotext")
    compiled(article(run(f"export {space} --latex").out, options))
    boxes = subprocess.check_output(["pdftotext", "-bbox", "a.pdf", "-"], text=True)
    *pages, _ = boxes.split("<page ")[1:]
    for page in pages:
        top, *_, bottom, _number = sorted(map(float, re.findall(r'yMax="([\d.]+)"', page)))
        assert bottom - top > share * 548
    assert pages


def test_that_check_can_fail(run, need):
    need("pdflatex", "pdftotext")
    assert "Overfull" in compiled(article(r"\[" + "(x + 1)" * 20 + r"\]"))[0]


@pytest.mark.parametrize("request_", EXPORTS)
def test_the_document_fits_and_has_a_title_on_every_page(run, need, request_):
    need("pdflatex", "pdftotext")
    log, pages = compiled(run(f"export {request_} --standalone").out)
    assert not re.findall("Overfull.*", log)
    assert pages and all("Λ" in page for page in pages)


@pytest.mark.parametrize("request_", EXPORTS[1:])
@pytest.mark.parametrize("kind", ["--latex", "--longtable", "--standalone"])
def test_all_of_it_reads_back(run, request_, kind):
    (ours,), (same,) = (read(run(f"export {request_} {flag}").out) for flag in (kind, "--json"))
    assert ours.functions.forms == same.functions.forms and (
        not ours.provenance.nodes or ours.nodes == same.nodes
    )
    assert (ours.space, ours.provenance.part) == (same.space, same.provenance.part)
    assert ours.frame == same.frame
    assert claims_of(ours) == claims_of(same)


def test_a_table_that_fits_on_a_page_is_one_array(run):
    for space in ("S 3 0", "hex20 --labels", "hex27 --labels"):
        text = run(f"export {space} --latex").out
        assert text.count(r"\hline") == 1 and "center" not in text and r"\qquad" not in text


def test_a_long_table_has_one_title_and_one_header_and_is_cut_between_blocks(run):
    text = run("export S 3 1 --latex").out
    assert text.count("Lambda") == text.count("dx & dy & dz") == 1 and "continued" not in text
    assert read(text)[0].functions.forms == forms_of(sd.basis("S", 3, 1))
    sizes = [piece.count(" \\\\\n") for piece in text.split(r"$\\$")]
    assert sizes == [1 + 12, *[12] * 6]


@pytest.mark.parametrize(
    ("options", "packages"), [("10pt", "amssymb,array"), ("11pt", "amssymb"), ("12pt", "amssymb")]
)
@pytest.mark.parametrize("space", ["S 3 1", "S- 4 div --variant hierarchical --labels"])
def test_the_seams_do_not_show(run, need, space, options, packages):
    """A probe in each row of the last column is always at one x, and a line below the last."""
    need("pdflatex", "pdftotext")
    text = run(f"export {space} --latex").out
    probed = re.sub(r"(?m)^(?!.*hspace)(.*& )", r"\1\\rlap{\\tiny ! }", text)
    compiled(article(probed, options).replace("amssymb", packages))
    boxes = subprocess.check_output(["pdftotext", "-bbox", "a.pdf", "-"], text=True)
    xs, steps = [], []
    for number, page in enumerate(boxes.split("<page ")[1:]):
        probes = re.findall(r'xMin="([\d.]+)" yMin="([\d.]+)"[^>]*>!', page)
        xs += [float(x) for x, _ in probes]
        ys = sorted(float(y) for _, y in probes)[0 if number else 1 :]  # less the header
        steps += [below - above for above, below in pairwise(ys)]
    assert len(xs) > 80 and max(xs) - min(xs) < 0.1 and max(steps) - min(steps) < 0.1


def test_longtables_have_captions_and_distinct_labels_and_repeat_their_header(run, need):
    text = run("export S 2-3 1 --longtable --exterior").out
    assert text.startswith(r"% Needs \usepackage{amsmath,amssymb,array,longtable}")
    labels = re.findall(r"\\label\{(.*?)\}", text)
    assert labels[0] == "tab:S-2-1-n3" and len(set(labels)) == 4
    need("pdflatex", "pdftotext")
    _, pages = compiled(article(run("export S 3 1 --longtable").out))
    assert len(pages) > 1 and all("Table 1" in page and "dx" in page for page in pages)


@pytest.mark.parametrize("n", [1, 2, 3])
def test_a_decimal_is_not_broken(run, n):
    text = run(f"export Q 3 0 --n {n} --variant gll --labels --latex").out
    assert text.count("0.4472") == text.count("0.4472135954999579") > 0
    assert r"{\approx}(0.447" in text


def test_labels(run):
    row = r"9 & (0, 1, -1) & \frac{1}{4}(x^2 - 1)(y + 1)(z - 1) \\[3pt]"
    assert row in run("export hex20 --latex --labels").out


def test_a_formula_is_broken_at_its_outermost_joint():
    assert broken(r"(x + 1)(y + 1)\,dx + (x - 1)(y - 1)\,dy", 130) == [
        r"(x + 1)(y + 1)\,dx",
        r"\qquad{}+ (x - 1)(y - 1)\,dy",
    ]
    assert broken("(x + 1)(y + 1)(x + y - 1)", 90) == [
        "(x + 1)(y + 1)",
        r"\qquad{}\cdot (x + y - 1)",
    ]
