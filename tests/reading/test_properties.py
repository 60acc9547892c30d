"""What holds of the reader for every notation and for any damage."""

import re
from contextlib import suppress

import pytest
from helpers import FAMILIES, ROOT, claims_of, forms_of, read, seeded
from hypothesis import given, settings
from hypothesis import strategies as st
from printers import NOTATIONS, Printer, rows_of

import serendip_cli as sd
from serendip_cli.audit.checking.order import check
from serendip_cli.checks.proof import Checks
from serendip_cli.spaces.names import ELEMENTS

ROUTINES = sorted((ROOT / "tests/reading/cases/routines").glob("*.*"))
ROUTINES = [path for path in ROUTINES if path.suffix != ".tsv" and "wrong" not in path.name]
randoms = st.randoms(use_true_random=True)  # seeded by Hypothesis


@st.composite
def bases(draw):
    n, k = draw(
        st.sampled_from([(1, 0), (2, 0), (3, 0), (2, "curl"), (2, "div"), (3, "curl"), (3, "div")])
    )
    variant = draw(st.sampled_from(["monomial", "legendre", "nodal" if k == 0 else "dual"]))
    r = draw(st.integers(1, 5 - n if k == 0 else 4 - n))
    cell = draw(st.sampled_from(["unit", "biunit"]))
    return sd.basis(draw(st.sampled_from(FAMILIES)), r, k, n, variant=variant, cell=cell)


@pytest.mark.parametrize("notation", NOTATIONS)
@settings(seeded, max_examples=25)
@given(bases(), randoms)
def test_a_basis_reads_back_equal_and_its_element_is_worked_out(notation, basis, random):
    printer = Printer(notation, random)
    (case,) = read(printer.text(rows_of(basis)), "a" + printer.ending)
    assert case.functions.forms == forms_of(basis) and case.frame == basis.frame
    assert check(case, Checks()).ok


@pytest.mark.parametrize("notation", NOTATIONS)
@settings(seeded, max_examples=20)
@given(st.sampled_from(list(ELEMENTS)[:8]), st.sampled_from(["unit", "biunit"]), randoms)
def test_a_nodal_set_with_one_sign_or_digit_changed_never_passes(notation, name, cell, random):
    rows, printer = rows_of(sd.basis(name, cell=cell)), Printer(notation, random, temporaries=False)
    random.shuffle(rows)
    row = random.choice([row for row in rows if re.search(r"[-+\d]", row[0])])
    at = random.choice([match.start() for match in re.finditer(r"[-+\d]", row[0])])
    others = {"+": "-", "-": "+"}.get(row[0][at]) or "123456789".replace(row[0][at], "")
    row[0] = row[0][:at] + random.choice(others) + row[0][at + 1 :]
    (case,) = read(printer.text(rows), "a" + printer.ending)
    report = check(case, Checks())
    assert (case.space, case.frame.cell) == (ELEMENTS[name], cell) and not report.ok
    ((wrong, found),) = report.nodal.wrong.items()
    assert rows.index(row) in (wrong, found.twin) or rows[wrong] == row


SCRAPS = [
    *"\"',;:&|{}[]()\\#%$!=\n\t-*/^.019@",
    "",
    " ",
    "...",
    "if",
    "case 1:",
    "end",
    "else",
    "N",
    "x",
    "return",
]


@settings(seeded, max_examples=500)
@given(st.sampled_from(ROUTINES), randoms)
def test_damaged_code_gives_a_verdict_or_a_clean_error(path, random):
    name, text = path.name, path.read_text("utf-8")
    for _ in range(random.randint(1, 3)):
        start = random.randrange(len(text))
        text = text[:start] + random.choice(SCRAPS) + text[start + random.choice([0, 1, 3, 20]) :]
    with suppress(sd.InputError):
        assert all(case.functions.forms for case in read(text, random.choice([name, "pasted"])))


def outcome(path, text):
    """What was checked, and the lines that are named as passed over or in a note."""
    path.write_text(text, "utf-8")
    try:
        (report,) = sd.verify_file(path)
        (case,) = read(text, path.name)
    except (sd.InputError, ValueError):
        return None, set()
    omissions = report.omissions
    named = set().union(*omissions.passed.values(), *omissions.assumed.values())
    return (case.functions.forms, claims_of(case), report.ok), named


STRAYS = ["spare = 7", "spare = x*y", "spare = [1,\n2]", "u, v = q", "foo(3)", "x*y", "Some words"]
STRAYS += ["W = zeros(4)", "spare = f(3)", "spare = 1 +\n2", "}", "42"]


@settings(seeded, max_examples=120)
@given(st.sampled_from(ROUTINES), st.sampled_from(STRAYS), randoms)
def test_every_line_is_used_or_named_or_refused(tmp_path_factory, path, stray, random):
    """A line that is put in changes what is checked, is named in the report, or is refused."""
    copy = tmp_path_factory.getbasetemp() / path.name
    lines, added = path.read_text("utf-8").splitlines(), stray.split("\n")
    at = random.randint(0, len(lines))
    indent = re.match(" *", lines[min(at, len(lines) - 1)])[0]
    before, _ = outcome(copy, "\n".join(lines))
    after, named = outcome(
        copy, "\n".join([*lines[:at], *(indent + a for a in added), *lines[at:]])
    )
    assert after is None or after != before or named >= set(range(at + 1, at + len(added) + 1))
