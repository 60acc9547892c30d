"""Which arrays beside the values are derivatives, and which derivatives they are."""

import pytest
from routines import DX, DY, VALUES, checked, each, filled


@pytest.mark.parametrize("stem", ["ds", "der", "dsd", "ps"])
def test_a_name_whose_stem_ends_like_a_coordinate_is_a_first_derivative(tmp_path, stem):
    text = filled(each(f"n(@)=<N?>\n{stem}r(@)=<X?>\n{stem}s(@)=<Y?>", 1), "r", "s")
    report = checked(tmp_path, "a.f90", text)
    assert report.ok and report.derivatives.count == 8
    report = checked(tmp_path, "a.f90", text.replace(f"{stem}s(3)=", f"{stem}s(3)=-"))
    assert [(claim.line, claim.orders) for claim, _ in report.derivatives.wrong] == [(9, (0, 1))]


def test_a_second_derivative_that_copies_a_first_is_wrong(tmp_path):
    text = filled(each("n(@)=<N?>\ndnr(@)=<X?>\ndns(@)=<Y?>\ndnrs(@)=<Y?>", 1), "r", "s")
    report = checked(tmp_path, "a.f90", text)
    assert [claim.line for claim, _ in report.derivatives.wrong] == [4, 8, 12, 16]


@pytest.mark.parametrize(
    "arrays", [("dN[@][0]", "dN[@][1]", "dN[@][2]"), ("dNdx[@]", "dNdy[@]", "dNdz[@]")]
)
def test_zeros_for_a_third_axis_are_passed_over_but_not_for_the_second(tmp_path, arrays):
    template = "N[@] = <N?>;\n{} = <X?>;\n{} = <Y?>;\n{} = 0;".format(*arrays)
    report = checked(tmp_path, "a.c", filled(each(template)))
    assert report.ok and report.derivatives.count == 8
    assert "unused assignments (lines 4, 8, 12, 16)" in report.account.passed
    assert not checked(tmp_path, "a.c", filled(each(template.replace("<Y?>", "0")))).ok


@pytest.mark.parametrize("names", [("xi", "eta"), ("p[0]", "p[1]")])
@pytest.mark.parametrize("arrays", [("dN[@][0]", "dN[@][1]"), ("dN1[@]", "dN2[@]")])
def test_derivatives_may_have_their_own_names_for_the_coordinates(tmp_path, names, arrays):
    values = filled(each("N[@] = <N?>;"), "r", "s")
    slopes = filled(each("{} = <X?>; {} = <Y?>;".format(*arrays)), *names)
    text = f"void f() {{\n{values}\n}}\nvoid g() {{\n{slopes}\n}}"
    report = checked(tmp_path, "a.c", text)
    assert report.ok and report.derivatives.count == 8
    assert report.account.assumed == (f"line 8: {', '.join(names)} were taken to be r, s",)
    report = checked(tmp_path, "a.c", text.replace("= -(1+", "= (1+", 1))
    assert [claim.line for claim, _ in report.derivatives.wrong] == [9]


@pytest.mark.parametrize("steps", [(3, 1), (1, 4)])
def test_a_flat_gradient_may_have_room_for_a_third_axis(tmp_path, steps):
    lines = [
        f"dN[{i * steps[0] + axis * steps[1]}] = {formula};"
        for i in range(4)
        for axis, formula in enumerate((DX[i], DY[i], "0"))
    ]
    text = "\n".join([filled(VALUES), *lines])
    report = checked(tmp_path, "a.c", text)
    assert report.ok and report.derivatives.count == 8
    assert "unused assignments (lines 7, 10, 13, 16)" in report.account.passed
    report = checked(tmp_path, "a.c", text.replace("= -(1+x)", "= (1+x)"))
    assert [claim.line for claim, _ in report.derivatives.wrong] == [9]


def test_other_numbers_beside_a_gradient_are_no_derivatives(tmp_path):
    text = filled(each("N[@] = <N?>; dN[@][0] = <X?>; dN[@][1] = <Y?>;\ndw[@] = 1.0;"))
    assert checked(tmp_path, "a.c", text).ok
    assert not checked(tmp_path, "a.c", text.replace("dw", "d2Ndxdy")).ok


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (each("g[@][0] = <X?>; g[@][1] = <Y?>;").replace("<Y2>", "sin(x)"), "sin"),
        ("int g[4][2];\n" + each("g[@][0] = <X?>; g[@][1] = <Y?>;"), "declared an integer"),
    ],
)
def test_an_unreadable_table_is_refused_if_the_point_is_unpacked(run, tmp_path, table, cause):
    text = "x = p[0]; y = p[1];\n" + each("N[@] = <N?>;") + "\n" + table
    (tmp_path / "a.c").write_text(filled(text))
    run("verify --file a.c").refused(cause)
