"""Curls, divs and Hessians of running code, and gradients that come with the values."""

import json
import re
import subprocess
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import serendip_cli as sd


def tabulated(basis):
    """Give the values, the gradients, the Hessians and d, each as a function of one point."""
    n = basis.space.n

    def partials(x, order):
        found = basis.tabulate([x], order)[:, 0]
        return np.moveaxis(found, 0, -1)

    def hessians(x):
        packed = partials(x, 2)[..., 1 + n :]
        pairs = [pair for pair in product(range(n), repeat=2) if pair[0] <= pair[1]]
        full = [pairs.index(tuple(sorted(pair))) for pair in product(range(n), repeat=2)]
        return packed[..., full].reshape(*packed.shape[:-1], n, n)

    return (
        lambda x: partials(x, 0)[..., 0],
        lambda x: partials(x, 1)[..., 1:],
        hessians,
        lambda x: basis.tabulate_exterior([x])[0, 0],
    )


EDGES, _, _, CURL = tabulated(sd.basis("Q-", 1, "curl"))
HEX20, GRADIENTS, HESSIANS, _ = tabulated(sd.basis("hex20"))


def said(report):
    return " ".join(str(report).split())


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("kind", ["curl", "div"])
def test_a_curl_or_a_div_settles_the_kind_of_field(kind, n):
    values, _, hessians, exterior = tabulated(sd.basis("S-", 2, kind, n, cell="unit"))
    report = sd.verify_function(values, n=n, hessians=hessians, **{kind: exterior})
    assert report.ok and report.frame.proxy == kind and report.derivatives.orders == {2, None}


def test_a_wrong_entry_of_a_curl_is_named_with_a_point():
    def curl(x):
        found = CURL(x)
        found[4, 2] += x[0]
        return found

    report = sd.verify_function(EDGES, "Q-", 1, "curl", curl=curl)
    (witness,) = report.sampled.derivatives
    assert not report.ok and "curl, component 3, of row 5" in said(report)
    assert witness.value == curl(witness.point)[4, 2]
    assert witness.expected == pytest.approx(CURL(witness.point)[4, 2])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda curl: -curl, "Every curl is negated"),
        (lambda curl: 2 * curl, "Every curl is 2 times the right one"),
        (lambda curl: curl[:, [1, 2, 0]], "in another order: they are the components 2, 3, 1"),
        (lambda curl: curl[:, ::-1] * [1, -1, 1], "the components 3, -2, 1"),
        (lambda curl: curl * [1, -1, 1], "with other signs"),
        (lambda curl: curl.T.ravel(), "curls are taken in the order (component, function)"),
    ],
)
def test_a_fault_of_the_whole_curl_is_said_to_be_so(change, words):
    report = sd.verify_function(EDGES, "Q-", 1, "curl", curl=lambda x: change(CURL(x)))
    assert not report.ok and words in said(report)


@pytest.mark.parametrize(
    ("name", "given", "cause"),
    [
        (("Q-", 1, "div"), {"curl": CURL}, "the field is said to be div"),
        ((), {"curl": CURL, "div": CURL}, "not both"),
        (("hex8",), {"curl": CURL}, "one of scalars"),
        (("Q-", 1, "curl"), {"curl": lambda x: CURL(x)[:5]}, "returns the shape"),
        (("Q-", 1, "curl"), {"curl": lambda x: CURL(x)[:, 0]}, "has 36 numbers"),
    ],
)
def test_a_curl_that_cannot_be_one_is_refused(name, given, cause):
    with pytest.raises(sd.InputError, match=cause):
        sd.verify_function(EDGES, *name, **given)


def voigt(x):
    return HESSIANS(x)[:, 0, [0, 1, 2, 1, 0, 0], [0, 1, 2, 2, 2, 1]]


def test_the_order_of_packed_hessians_is_found_and_stated():
    report = sd.verify_function(HEX20, "hex20", hessians=voigt, strict=True)
    assert report.ok and "packed, in the order xx, yy, zz, yz, xz, xy" in said(report)
    doubled = sd.verify_function(HEX20, "hex20", hessians=lambda x: voigt(x) * [1, 1, 1, 2, 2, 2])
    assert {sum(map(bool, claim.orders)) for claim, _ in doubled.derivatives.wrong} == {2}


def test_a_wrong_entry_of_a_hessian_is_named_by_its_axes_in_turn():
    def hessians(x):
        found = HESSIANS(x)
        found[8, 0, 1, 0] = 0
        return found

    report = sd.verify_function(HEX20, "hex20", gradients=GRADIENTS, hessians=hessians)
    assert "1 wrong derivative: d/dy dx of row 9" in said(report)


@pytest.mark.parametrize("factor", [1, 2])
@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("by_axis", [False, True])
def test_the_gradients_may_come_with_the_values(by_axis, n, factor):
    values, gradients, _, _ = tabulated(sd.basis("Q-", 2, 0, n, variant="nodal"))

    def both(x):
        x = np.atleast_1d(x)
        slopes = factor * gradients(x)[:, 0]
        return (values(x)[:, 0], *slopes.T) if by_axis else (values(x)[:, 0], slopes.squeeze())

    report = sd.verify_function(both, n=n)
    assert report.values_pass and report.derivatives.count == n * 3**n
    assert report.ok == (factor == 1)


def write_samples(*functions):
    points = np.random.default_rng(0).uniform(-1, 1, (140, 3))
    rows = [np.hstack([x, *(f(x).ravel() for f in functions)]) for x in points]
    np.savetxt("samples.txt", rows)


@pytest.mark.parametrize("name", ["", "hex20"])
@pytest.mark.parametrize("hessians", [HESSIANS, voigt])
def test_packed_hessians_in_a_line_are_told_by_their_count(run, hessians, name):
    write_samples(HEX20, GRADIENTS, hessians)
    (case,) = json.loads(run(f"verify {name} --samples samples.txt --derivatives 2 --json").out)[
        "cases"
    ]
    assert case["ok"] and ("packed" in case["derivatives"]) == (hessians is voigt)


def test_derivatives_that_were_not_announced_are_said_to_be_there(run):
    write_samples(HEX20, GRADIENTS)
    run("verify hex20 --samples samples.txt").refused("gradients; say so with --derivatives 1")
    write_samples(HEX20, GRADIENTS, HESSIANS)
    run("verify --samples samples.txt").refused("say so with --derivatives 2")


def test_the_curl_comes_last_in_a_line(run):
    write_samples(EDGES, CURL)
    assert run("verify Q- 1 curl --samples samples.txt --exterior").status == 0
    run("verify --samples samples.txt --exterior").refused("needs the name of the space")
    run("verify Q- 1 l2 --samples samples.txt --exterior").refused("has no curl or div")
    write_samples(EDGES, lambda x: -CURL(x))
    assert "negated" in run("verify Q- 1 curl --samples samples.txt --exterior").out


# The lowest edge element on the square. Its Hessians are zero.
ENTRIES = [
    *(("values", place, text) for place, text in [(0, "1-Y"), (2, "1+Y"), (5, "1-X"), (7, "1+X")]),
    *(("gradients", place, text) for place, text in [(1, "-1"), (5, "1"), (10, "-1"), (14, "1")]),
    *(("curl", place, text) for place, text in enumerate(["1", "-1", "-1", "1"])),
]
SHAPES = {"values": (4, 2), "gradients": (4, 2, 2), "hessians": (4, 2, 2, 2), "curl": (4,)}


def statements(language):
    lines = {
        "fortran": [f"{name} = 0" for name in SHAPES],
        "octave": [f"{name} = zeros({[*shape, 1]});" for name, shape in SHAPES.items()],
    }.get(language, [])
    for name, place, text in ENTRIES:
        index = [int(i) + 1 for i in np.unravel_index(place, SHAPES[name])]
        target = {
            "c": f"((double *) {name})[{place}]",
            "cpp": f"{name}[{place}]",
            "fortran": f"{name}({str(index[::-1])[1:-1]})",
            "octave": f"{name}({str(index)[1:-1]})",
        }[language]
        x, y = ("x[0]", "x[1]") if language in ("c", "cpp") else ("x(1)", "x(2)")
        lines.append(f"{target} = {text.replace('X', x).replace('Y', y)};")
    return "\n".join(lines)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "tool", "file"),
    [
        ("c", "gcc", "d.c"),
        ("cpp", "g++", "d.cpp"),
        ("fortran", "gfortran", "d.f90"),
        ("octave", "octave", "driver.m"),
    ],
)
def test_a_driver_prints_all_that_is_asked(run, need, language, tool, file):
    need(tool)
    driver = run(f"driver {language} Q- 1 curl --n 2 --derivatives 2 --exterior").out
    Path(file).write_text(re.sub(r"(?m)^.*CALL YOUR ROUTINE HERE.*$", statements(language), driver))
    if language != "octave":
        subprocess.run([tool, file, "-o", "driver"], check=True)
    command = "octave -q driver.m" if language == "octave" else "./driver"
    result = run("verify Q- 1 curl --n 2 --derivatives 2 --exterior --run", command)
    assert result.status == 0 and "52 derivatives checked: all right" in result.out
