"""The order of the coordinates."""

import pytest
from routines import checked, each, filled


def with_header(arguments, x, y, body="      N(@)=<N?>\n      D(1,@)=<X?>\n      D(2,@)=<Y?>"):
    return filled(f"      SUBROUTINE SFR({arguments})\n{each(body, 1)}\n      END\n", x, y)


@pytest.mark.parametrize("space", [(), ("quad4",)])
@pytest.mark.parametrize(
    ("arguments", "x", "y"),
    [("D,ETASP,EXISP,N", "EXISP", "ETASP"), ("ETA,PSI,N,D", "ETA", "PSI"), ("T,S,N,D", "T", "S")],
)
def test_a_likely_order_of_the_coordinates_blames_no_line(run, tmp_path, arguments, x, y, space):
    text = with_header(arguments, x, y)
    (tmp_path / "a.f").write_text(text)
    run("verify --file a.f", *space).refused("not plain", f"--vars {x},{y}")
    assert checked(tmp_path, "a.f", text, *space, vars=f"{x},{y}").ok


def test_the_order_is_asked_for_wherever_it_matters(run, tmp_path):
    (tmp_path / "gap.f").write_text(with_header("N,D", "ZETA", "ETA"))
    run("verify --file gap.f").refused("--vars ZETA,ETA")
    (tmp_path / "nodes.f").write_text(with_header("E,P,N", "P", "E", "      N(@)=<N?>"))
    assert run("verify --file nodes.f").status == 0
    run("verify --file nodes.f --node-order vtk").refused("--vars P,E")


def test_a_fault_is_still_found_under_a_likely_or_a_certain_order(tmp_path):
    typo = with_header("P,E,N,D", "P", "E").replace("D(2,3)=", "D(2,3)=-")
    report = checked(tmp_path, "a.f", typo)
    assert [claim.line for claim, _ in report.derivatives.wrong] == [10]
    swapped = with_header("R,S,N,D", "S", "R")
    assert len(checked(tmp_path, "a.f", swapped).derivatives.wrong) == 8
