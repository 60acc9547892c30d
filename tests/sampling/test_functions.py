"""verify_function: what it takes, what passes, and what each kind of fault is called."""

import json
import math

import numpy as np
import pytest

import serendip_cli as sd
from serendip_cli.algebra.frame import Frame
from serendip_cli.audit.checking.sampled.subspaces import Subspace
from serendip_cli.spaces.space import Space
from serendip_cli.spaces.spanning import spanning_set

CORNERS = [(-1, -1), (1, -1), (1, 1), (-1, 1)]


def quad4(r, s):
    return [(1 + a * r) * (1 + b * s) / 4 for a, b in CORNERS]


def slopes(r, s):
    return [(a * (1 + b * s) / 4, b * (1 + a * r) / 4) for a, b in CORNERS]


def changed(function, row, change):
    def wrong(r, s):
        values = list(function(r, s))
        values[row] = change(values[row], r, s)
        return values

    return wrong


def batched(basis, dtype=float, digits=None):
    def rounded(array):
        if digits:
            return np.reshape([float(f"{x:.{digits}g}") for x in array.ravel()], array.shape)
        return array.astype(dtype)

    return {
        "f": lambda points: rounded(basis.tabulate(points)[0]),
        "gradients": lambda points: rounded(np.moveaxis(basis.tabulate(points, 1)[1:], 0, -1)),
        "batched": True,
        "n": basis.space.n,
    }


def said(report):
    return " ".join(str(report).split())


def test_a_right_element_is_found_and_passes_to_within_a_tolerance():
    report = sd.verify_function(quad4, gradients=slopes)
    assert report.ok and report.nodal.orders[0] == "vtk" and report.derivatives.count == 8
    assert report.tolerance < 1e-10 and "to within" in said(report) and "prove" not in said(report)
    assert "It holds quad4" in said(report) and sd.verify(sd.basis("quad4")).tolerance is None


@pytest.mark.parametrize("cell", ["unit", "biunit"])
@pytest.mark.parametrize(
    ("space", "variant"),
    [
        (("Q-", 2, 0, 1), "nodal"),
        (("Q-", 12, 0, 1), "hierarchical"),
        (("Q-", 4, 0, 2), "nodal"),
        (("S", 3, 0, 3), "nodal"),
        (("S", 4, 0, 2), "monomial"),
        (("S", 2, "div", 2), "legendre"),
        (("S-", 3, "curl", 3), "hierarchical"),
        (("Q-", 2, "div", 3), "dual"),
    ],
)
def test_the_space_and_the_cell_are_found(space, variant, cell):
    basis = sd.basis(*space, variant=variant, cell=cell)
    report = sd.verify_function(**batched(basis))
    assert report.ok and (report.space, report.frame) == (basis.space, basis.frame), str(report)


@pytest.mark.parametrize(
    "shaped",
    [np.array, lambda v: np.array([v]), lambda v: np.array([v]).T, lambda v: np.reshape(v, (2, 2))],
)
def test_rows_columns_and_points_are_understood(shaped):
    transposed = lambda p: np.transpose(slopes(*p))  # noqa: E731
    assert sd.verify_function(lambda p: shaped(quad4(*p)), n=2, gradients=transposed).ok


def test_a_field_may_have_its_component_first():
    assert sd.verify_function(lambda x, y: [[1 - y, y, 0, 0], [0, 0, 1 - x, x]]).ok


def test_one_argument_is_a_coordinate_or_a_point():
    assert sd.verify_function(lambda x: np.array([1 - x, x])).space.n == 1
    assert sd.verify_function(lambda p: [1 - p[0], p[0]], n=1).ok


def test_a_buffer_that_is_used_again_and_a_point_that_is_written_to():
    buffer = np.zeros(4)

    def shape(point):
        buffer[:] = quad4(*point)
        point[:] = 7
        return buffer

    assert sd.verify_function(shape, "quad4").ok


@pytest.mark.parametrize("precision", [{"dtype": np.float32}, {"digits": 6}])
@pytest.mark.parametrize("space", [("hex20",), ("Q-", 4, 0, 3), ("Q-", 3, 0, 1), ("S-", 2, "curl")])
def test_single_precision_and_six_digits_pass(space, precision):
    basis = sd.basis(*space, variant="legendre" if "curl" in space else "nodal")
    report = sd.verify_function(**batched(basis, **precision))
    assert report.ok and report.space == basis.space and 1e-7 < report.tolerance < 1e-3, str(report)


@pytest.mark.parametrize("precision", [{"dtype": np.float16}, {"digits": 3}])
def test_too_few_digits_are_refused(precision):
    with pytest.raises(sd.InputError, match="6 significant digits are needed"):
        sd.verify_function(**batched(sd.basis("quad8"), **precision))


@pytest.mark.parametrize("power", [0, 1, 2, 5, 7])
def test_an_error_of_1e_8_fails_and_tol_accepts_it(power):
    wrong = changed(quad4, 2, lambda value, r, s: value + 1e-8 * r**power)
    report = sd.verify_function(wrong)
    assert not report.ok and list(report.nodal.wrong) == [2]
    assert "single precision" in report.hint and "--tol" in report.hint
    assert sd.verify_function(wrong, tol=1e-6).ok


def test_a_wrong_row_is_given_as_it_is_and_as_it_should_be():
    report = sd.verify_function(changed(quad4, 2, lambda value, r, s: 2 * value))
    assert not report.ok and "row 3 is 2 at its node" in repr(report)
    assert "it is (1 + r)*(1 + s)/2, and should be (1 + r)*(1 + s)/4" in said(report)


def test_each_witness_can_be_confirmed_with_one_call():
    def field(x, y):
        return [[1 - y + x * x / 8, 0], [1 + y, 0], [0, 1 - x], [0, 3 + x]]

    report = sd.verify_function(field, "Q-", 1, "curl")
    witnesses = [report.sampled.outside[0], report.sampled.traces[3]]
    for witness in witnesses:
        assert field(*witness.point)[witness.row][witness.column] == pytest.approx(witness.value)
        assert abs(witness.value - witness.expected) > 0.01
    assert "stray terms x^2/8 in u_x" in said(report) and len(report.span.completion) == 1


def test_a_wrong_gradient_is_named_with_its_formula():
    report = sd.verify_function(quad4, gradients=changed(slopes, 1, lambda g, r, s: (g[0], -g[1])))
    ((claim, _),) = report.derivatives.wrong
    assert (claim.row, claim.orders) == (1, (0, 1)) and not report.ok
    assert "d/ds of row 2 is" in said(report) and "it should be -(1 + r)/4" in said(report)
    doubled = sd.verify_function(quad4, gradients=lambda r, s: 2 * np.array(slopes(r, s)))
    assert doubled.derivatives.factor == 2


def test_dependent_functions_fail():
    report = sd.verify_function(lambda x: [1 + x, 1 - x, 3 + x], "Q-", 2, 0, n=1)
    assert report.span.dependent == {2: {0: 2, 1: 1}} and not report.ok


@pytest.mark.parametrize(
    "extra",
    [lambda r: abs(r) - 1, lambda r: math.sin(math.pi * r), lambda r: (r * r - 1) / (3 + r)],
)
@pytest.mark.parametrize("space", [(), ("quad4",)])
def test_what_is_no_polynomial_fails_with_that_cause(extra, space):
    report = sd.verify_function(changed(quad4, 0, lambda v, r, s: v + extra(r) / 10), *space)
    assert not report.ok and list(report.sampled.not_polynomial) == [0]
    assert "1 row not a polynomial" in said(report)


def test_a_degree_that_hides_between_the_gauss_points_is_found():
    sixth = np.polynomial.Legendre.basis(6)
    assert not sd.verify_function(lambda x: [1 - x, 1 + x + sixth(x)], "Q-", 1, 0, n=1).ok


@pytest.mark.parametrize(("at_node", "cause"), [(math.nan, "not finite"), (0.0, "a single point")])
def test_the_code_is_called_at_its_nodes(at_node, cause):
    nodes = np.array([-1, -1 / 3, 1 / 3, 1])

    def barycentric(x):
        if x == nodes[1]:
            return [0, at_node, 0, 0]
        return [
            np.prod((x - np.delete(nodes, i)) / (a - np.delete(nodes, i)))
            for i, a in enumerate(nodes)
        ]

    report = sd.verify_function(barycentric)
    assert not report.ok and cause in said(report) and "row 2 is" in said(report)


def test_values_that_are_never_finite_fail():
    report = sd.verify_function(changed(quad4, 1, lambda value, r, s: math.inf))
    assert list(report.sampled.not_finite) == [1] and not report.ok


def test_code_for_the_unit_cell_may_refuse_other_points():
    def field(x, y):
        assert 0 <= x <= 1 and 0 <= y <= 1
        return [[1 - y, 0], [y, 0], [0, 1 - x], [0, x]]

    assert sd.verify_function(field).frame.cell == "unit"


def test_the_node_order_and_the_dual_variant_are_checked():
    assert sd.verify_function(quad4, "quad4", node_order="vtk").ok
    assert not sd.verify_function(quad4, "quad4", node_order="tensor").ok
    for variant, cell in [("dual", "unit"), ("dual", "biunit"), ("legendre", "biunit")]:
        given = batched(sd.basis("S", 2, "div", 2, variant=variant, cell=cell))
        report = sd.verify_function(**given, variant="dual")
        assert report.is_basis and report.duality.ok == (variant == "dual")


def test_a_failure_says_what_would_cure_it():
    unit = sd.verify_function(lambda r, s: quad4(2 * r - 1, 2 * s - 1), "quad4")
    assert unit.hint == "These rows pass with --cell unit."
    flat = sd.verify_function(quad4, gradients=lambda r, s: np.transpose(slopes(r, s)).ravel())
    assert "gradients are taken in the order (axis, function)" in flat.hint
    field = lambda x, y: [1 - y, 1 + y, 0, 0, 0, 0, 1 - x, 1 + x]  # noqa: E731
    assert "(component, function)" in sd.verify_function(field, "Q-", 1, "curl").hint
    assert "--n 2" in sd.verify_function(lambda p: quad4(*p[:2]), "Q-", 1, 0).hint


def test_an_exception_reaches_the_caller_with_the_point():
    with pytest.raises(ZeroDivisionError) as caught:
        sd.verify_function(lambda x: [(1 - x * x) / (1 + x) / 2, (1 + x) / 2])
    assert "at the point (-1.0,)" in caught.value.__notes__[0]


@pytest.mark.parametrize(
    ("function", "options", "cause"),
    [
        (lambda r, s: None, {}, "array of real numbers"),
        (lambda r, s: [1.0] * (3 if r > 0.5 else 4), {}, "returns the shape"),
        (quad4, {"n": 3}, "takes 2 coordinates"),
        (quad4, {"gradients": quad4}, r"have the shape \(4, 2\)"),
        (quad4, {"tol": 0}, "between 0 and 1"),
        (lambda points: np.ones(4), {"batched": True}, "point first"),
        (lambda r, s: [1 - r - s, r, s], {}, "on a triangle"),
        (lambda x: np.ones(3_001), {}, "past the limit of 3,000"),
        (lambda p: p, {"n": 5}, "up to n = 4"),
        ("quad4", {}, "takes functions"),
    ],
)
def test_refusals(function, options, cause):
    with pytest.raises(sd.InputError, match=cause):
        sd.verify_function(function, **options)


def test_a_degree_past_the_limit_is_refused_before_any_call():
    with pytest.raises(sd.InputError, match="degree 33 in a variable, past the limit of 32"):
        sd.verify_function(lambda r, s: 1 / 0, "S", 33, 0)


SHAPES = """
print("loaded")
def quad4(r, s):
    return [(1 + a*r)*(1 + b*s)/4 for a in (-1, 1) for b in (-1, 1)]
def slopes(r, s):
    return [(a*(1 + b*s)/4, b*(1 + a*r)/4) for a in (-1, 1) for b in (-1, 1)]
def broken(r, s):
    return [r, s][2]
def endless(r, s):
    while True: pass
def leaves(r, s):
    raise SystemExit(0)
"""


def test_call_runs_a_function_of_a_file_or_a_module(run, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.path", list(__import__("sys").path))
    (tmp_path / "shapes_a.py").write_text(SHAPES)
    for place in ("shapes_a.py", "shapes_a"):
        result = run(f"verify --call {place}:quad4 --gradients {place}:slopes --json")
        (case,) = json.loads(result.out)["cases"]
        assert case["ok"] and case["derivatives"]["count"] == 8 and 0 < case["tolerance"] < 1e-10


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--call a.py:broken", "raised IndexError in a.py, line 7"),
        ("--call a.py:endless --timeout 0.3", "did not end within 0.3 s"),
        ("--call a.py:leaves", "called exit()"),
        ("--call a.py:absent", "has no function 'absent'"),
        ("--call absent.py:f", "no file"),
        ("--call absent:f", "ModuleNotFoundError"),
        ("--call a.py", "shapes.py:quad8"),
        ("--call a.py:quad4 --complex", "does not go with --call"),
        ("--call a.py:quad4 --file a.py", "cannot be used together"),
        ("--file a.py --tol 1e-6", "--tol goes with --call or --run or --samples"),
    ],
)
def test_call_gives_one_message(run, tmp_path, options, cause):
    (tmp_path / "a.py").write_text(SHAPES.replace('print("loaded")\n', ""))
    run(f"verify {options}").refused(cause)


def test_the_extra_is_named_if_it_is_missing(monkeypatch):
    monkeypatch.setattr("serendip_cli.errors.find_spec", lambda name: None)
    with pytest.raises(sd.MissingExtraError, match="'numeric' extra"):
        sd.verify_function(quad4)


@pytest.mark.parametrize("family", ["Q-", "S", "S-"])
@pytest.mark.parametrize(("n", "r"), [(2, 1), (2, 31), (3, 1), (3, 2), (3, 9), (4, 3)])
def test_the_spaces_have_their_dimensions_in_floating_point(family, n, r):
    for k in range(n + 1):
        space = Space(family, r, k, n)
        found = Subspace(spanning_set(space), Frame(n, k), size=2).dimension
        assert found == sd.dimension(family, r, k, n)
