"""The right reading of unnamed code, the true cause of a failure, and faults that are no noise."""

from itertools import product
from math import sqrt
from pathlib import Path

import numpy as np
import pytest

import serendip_cli as sd

CORNERS = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
GAUSS = 3**-0.5


def quad4(x, y):
    return np.array([(1 + a * x) * (1 + b * y) / 4 for a, b in CORNERS])


def slopes(x, y):
    return np.array([(a * (1 + b * y) / 4, b * (1 + a * x) / 4) for a, b in CORNERS])


def said(report):
    return " ".join(str(report).split())


def test_the_other_cell_and_kind_are_tried():
    report = sd.verify_function(lambda x, y: [1 - y, 0, y, 0, 0, 1 - x, 0, x])
    assert report.ok and (report.frame.cell, report.frame.proxy) == ("unit", "curl")
    assert sd.verify_forms(["1 - x", "1 + x"]).ok


def test_but_not_against_what_the_user_said():
    report = sd.verify_function(lambda x, y: [1 - y, 0, y, 0, 0, 1 - x, 0, x], cell="biunit")
    assert not report.ok


def test_discontinuous_functions_need_evidence():
    on_gauss = sd.verify_function(lambda x, y: quad4(x / GAUSS, y / GAUSS))
    assert on_gauss.ok and on_gauss.space.k == 2 and "Gauss points" in on_gauss.notes[0]
    assert "Q- 2 l2" in sd.verify_function(lambda x, y: quad4(x / GAUSS, y / GAUSS), "quad4").hint
    modal = sd.verify_function(lambda x, y: [1, x, y, x * y])
    assert not modal.ok and "Q- 2 l2" in modal.hint


def test_formulas_with_gauss_nodes_too():
    assert sd.verify_forms(["(1 - sqrt(3)*x)/2", "(1 + sqrt(3)*x)/2"]).space.k == 1


def test_code_that_refuses_the_larger_cell_is_judged_on_its_own():
    def modal(x, y):
        assert min(x, y) >= 0
        return [1, x, y, x * y]

    assert sd.verify_function(modal).frame.cell == "unit"
    with pytest.raises(ValueError, match="domain"):
        sd.verify_function(lambda x, y: quad4(x, y) + 0 * sqrt(x))


@pytest.mark.parametrize(
    ("half", "middle", "words"),
    [(0.5, 0, "[-1/2,1/2]^2. To check them on [-1,1], put 1/2*x for"), (1, 1, "put x + 1 for")],
)
def test_another_cube_is_named(half, middle, words):
    report = sd.verify_function(lambda x, y: quad4((x - middle) / half, (y - middle) / half))
    assert not report.ok and "They are quad4 on" in report.hint and words in report.hint
    assert "more than one face" not in said(report) and report.joins is None


def test_another_cell_is_named_only_on_evidence():
    with pytest.raises(sd.InputError, match=r"no family that Serendip checks$"):
        sd.verify_function(lambda x, y: [1 + x + x * x - y * y, 1 - x, 1 + y, 1 - y - x])
    with pytest.raises(sd.InputError, match="triangle"):
        sd.verify_function(lambda x, y: [1 - x - y, x, y])


@pytest.mark.parametrize("junk", [6.9e-310, 2e300, np.inf])
def test_a_slot_that_is_never_set_fails(junk):
    report = sd.verify_function(lambda x, y: [*quad4(x, y)[:3], junk], "quad4")
    assert not report.ok and "row 4" in said(report)


def test_digits_are_counted_on_numbers_that_are_not_zero():
    edges = sd.basis("Q-", 1, "curl")
    for seed in range(8):
        order = np.random.default_rng(seed).permutation(12)
        shuffled = lambda x, order=order: edges.tabulate(x)[0][:, order]  # noqa: E731
        assert sd.verify_function(shuffled, "Q-", 1, "curl", batched=True).ok


def test_a_nodal_variant_is_not_ignored_for_l2():
    with pytest.raises(sd.InputError, match="k = 0 only"):
        sd.verify_function(quad4, "Q-", 2, "l2", variant="nodal")


@pytest.mark.parametrize("factors", [(2, 1), (1 + 1e-7, 1 + 1e-7)])
def test_a_common_factor_is_one_that_every_entry_has(factors):
    report = sd.verify_function(quad4, gradients=lambda x, y: slopes(x, y) * factors)
    assert not report.ok and "times" not in said(report)


def test_of_twin_rows_the_gradients_show_the_wrong_one():
    report = sd.verify_function(
        lambda x, y: quad4(x, y)[[3, 0, 3, 1]],
        "quad4",
        gradients=lambda x, y: slopes(x, y)[[2, 0, 3, 1]],
    )
    assert list(report.nodal.wrong) == [0] and report.derivatives.ok


@pytest.mark.parametrize("size", [0, 1e-3, 0.05])
def test_a_kink_is_no_noise(size):
    def kinked(x, y):
        values = quad4(x, y) + np.array([0, size * (abs(x) - 1) * (1 - y * y), 0, 0])
        return [float(f"{value:g}") for value in values]

    assert sd.verify_function(kinked, "quad4").ok == (size == 0)


def test_too_many_functions_are_refused_at_the_first_call():
    calls = []

    def many(x):
        calls.append(x)
        return np.ones(15**3)

    with pytest.raises(sd.InputError, match="3,375 functions are past the limit"):
        sd.verify_function(many, n=3)
    assert len(calls) == 1


LATTICE = np.array(list(product(np.linspace(-1, 1, 7), repeat=2)))
SCATTERED = np.random.default_rng(1).uniform(-1, 1, (30, 2))


def verify_table(run, points, values, line="{}", header="", spelled=repr, options=""):
    rows = [",".join([*map(spelled, x.tolist()), *map(repr, values(*x).tolist())]) for x in points]
    lines = [line.format(row, i=i) for i, row in enumerate(rows)]
    Path("t.csv").write_text("\n".join([header, *lines]))
    result = run(f"verify quad4 --samples t.csv {options}")
    return result, " ".join(result.out.split())


@pytest.mark.parametrize("points", [LATTICE, SCATTERED])
@pytest.mark.parametrize("power", [4, 9])
def test_a_small_term_in_a_table_is_no_noise(run, points, power):
    def spoilt(x, y):
        return quad4(x, y) + np.array([1e-7 * x**power, 0, 0, 0])

    result, text = verify_table(run, points, spoilt)
    assert result.status == 1 and "row 1" in text and "padding" not in text


def test_too_few_points_to_tell_noise_from_a_fault(run):
    def spoilt(x, y):
        return quad4(x, y) * (1 + 1e-6 * x**6)

    verify_table(run, SCATTERED[:16], spoilt)[0].refused("too few points to tell noise")
    assert verify_table(run, SCATTERED[:16], spoilt, options="--tol 1e-4")[0].status == 0


def test_a_ripple_in_every_column_gets_no_pass(run):
    def spoilt(x, y):
        return quad4(x, y) + 1e-6 * np.polynomial.Chebyshev.basis(7)(x)

    verify_table(run, SCATTERED, spoilt)[0].refused("too few points to tell noise")


def test_singles_that_are_returned_as_doubles_are_noise(run):
    def scaled(x, y):
        return (np.float32(3) * np.float32(quad4(x, y))).astype(float) / 3

    assert verify_table(run, LATTICE, scaled)[0].status == 0


@pytest.mark.parametrize("points", [LATTICE, SCATTERED])
def test_rounded_coordinates_are_noise_until_they_are_too_coarse(run, points):
    assert verify_table(run, points, quad4, spelled="{:.6f}".format)[0].status == 0
    coarse = verify_table(run, points, quad4, spelled="{:.3f}".format)[0]
    coarse.refused("coordinates of t.csv need more digits")


@pytest.mark.parametrize(
    ("line", "header", "words"),
    [
        ("{},0.25", "x,y,N1,N2,N3,N4,weight", "the weights in column 7"),
        ("{},as before", "x,y,N1,N2,N3,N4,note", "the remarks in column 7"),
        ("{i},{}", ",x,y,N1,N2,N3,N4", "the numbers of the rows in column 1"),
        ("{i},{},0.1", ",x,y,N1,N2,N3,N4,w", "the weights in column 8"),
        ("p{i},{}", "", "the remarks in column 1"),
    ],
)
def test_other_columns_are_passed_over_by_name(run, line, header, words):
    result, text = verify_table(run, LATTICE, quad4, line, header)
    assert result.status == 0 and words in text


def test_spaces_and_tabs_may_both_separate(run):
    rows = [f"{x} {y}\t" + " ".join(map(str, quad4(x, y))) for x, y in LATTICE]
    assert run("verify quad4 --samples -", stdin="\n".join(rows)).status == 0


@pytest.mark.parametrize(("second", "status"), [("1+x", 0), ("1+2*x", 1)])
def test_a_constant_before_the_functions_does_not_hide_them(run, second, status):
    result = run("verify --file -", stdin=f"h=0.5\nN1=h*(1-x)\nN2=h*({second})")
    assert result.status == status and "N1 to N2" in result.out


def test_constant_hessians_are_said_to_be_unchecked(run):
    lines = [f"N[{i}] = (1 + {a}*x)*(1 + {b}*y)/4" for i, (a, b) in enumerate(CORNERS)]
    lines += [f"d2N[{i},{j}] = 0.0" for i in range(4) for j in range(3)]
    Path("a.py").write_text("\n".join(lines))
    assert "nothing checks d2N" in run("verify --file a.py").out
    assert run("verify --file a.py --strict").status == 1


def test_the_limit_for_code_counts_every_byte(run):
    Path("a.c").write_text("a=1;\n" * 1_800_000)
    run("verify --file a.c").refused("past the limit of 8 MiB")


def test_roots_do_not_hide_the_hint_of_the_cell(run):
    a, b = "(1/2 - sqrt(5)/10)", "(1/2 + sqrt(5)/10)"
    nodes = ["0", a, b, "1"]
    text = "\n".join("*".join(f"(x-{q})/({p}-{q})" for q in nodes if q != p) for p in nodes)
    result = run("verify Q- 3 0 --n 1 --file -", stdin=text)
    assert result.status == 1 and "pass with --cell unit" in result.out


def test_the_larger_cell_does_not_dwarf_a_fault_in_discontinuous_functions():
    basis = sd.basis("S", 4, "l2", 2, variant="legendre", cell="unit")

    def kinked(x):
        values = basis.tabulate(x)[0, :, :, 0]
        values[:, -1] += 1e-3 * abs(2 * x[:, 0] - 1)
        return np.float32(values)

    assert not sd.verify_function(kinked, n=2, batched=True).ok
