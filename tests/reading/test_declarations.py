"""Formulas that are right as mathematics, in code that may or may not compute them."""

import pytest
from routines import VALUES, checked, each, filled

BY_Q = each("N[@] = 4*q*<N?>;")
GRADIENT = "g[@][0] = <X?>; g[@][1] = <Y?>"
IMPLICIT = "implicit real*8 (a-h, o-z)\n"


def subroutine(declarations, statement="h(@) = <N?>", first=1):
    return f"subroutine s(x, y, h)\n{declarations}\n{each(statement, first)}\nend"


def with_kq(declarations):
    return subroutine(f"{declarations}\nkq = 0.25", "h(@) = 4*kq*<N?>")


def in_numpy(room):
    return f"N = {room}\n" + each("N[@] = <N?>")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.c", "const int one = 1, four = 4;\nq = one/four;\n" + BY_Q, "integer division"),
        ("a.c", "const long four = 4.0;\nq = 1/four;\n" + BY_Q, "integer division"),
        ("a.c", "std::size_t four;\nfour = 4;\nq = 1/four;\n" + BY_Q, "integer division"),
        ("a.cc", "const auto four = 4;\nq = 1/four;\n" + BY_Q, "integer division"),
        ("a.c", "#define FOUR 4\nq = 1/FOUR;\n" + BY_Q, "integer division"),
        ("a.c", "int a = 1-x;\n" + VALUES.replace("<N0>", "a*(1-y)/4"), "a is declared an integer"),
        ("a.txt", "const int q = 0.25;\n" + each("N@ = 4*q*<N?>"), "q is declared an integer"),
        ("a.txt", "integer q = 0.25\n" + each("N@ = 4*q*<N?>"), "q is declared an integer"),
        ("a.f90", "integer q = 0.25\n" + each("h(@) = 4*q*<N?>", 1), "q is declared an integer"),
        ("a.f90", with_kq(IMPLICIT), "kq is an integer by its first letter"),
        ("a.f90", subroutine(IMPLICIT + "dimension n(4)", "n(@) = <N?>"), "its first letter"),
        ("a.f90", subroutine("implicit integer (a-z)\nreal x, y"), "h is an integer"),
        ("a.py", in_numpy("np.zeros(4, dtype=int)"), "N is declared an integer"),
        ("a.py", in_numpy("np.array([0, 0, 0, 0])"), "N is declared an integer"),
        ("a.py", in_numpy("M = np.zeros(4)"), "N and M are one array"),
        ("a.py", "N = [[0]]*4\n" + each("N[@][0] = <N?>"), "the rows of N are one list"),
        ("a.py", in_numpy("[0]*4") + "\ng = [[0]*2]*4\n" + each(GRADIENT), "the rows of g"),
        ("a.c", VALUES + "\nint g[4][2];\n" + each(GRADIENT + ";"), "g is declared an integer"),
        ("a.c", VALUES + "\ndouble g[2][4];\n" + each(GRADIENT + ";"), "2 lies outside g"),
        ("a.f90", subroutine("real(8) :: h(3)"), "4 lies outside h, which is declared from 1 to 3"),
        ("a.f90", subroutine("real*8 g, h(4)", first=0), "0 lies outside h"),
        ("a.f90", subroutine("real, dimension(0:3) :: h"), "4 lies outside h"),
        ("a.c", "double N[4];\n" + each("N[@] = <N?>;", 1), "declared from 0 to 3"),
        ("a.c", "double q = 1;\n{ double q = 0.25; N[9] = q; }\n" + BY_Q, "hides the first"),
    ],
)
def test_code_that_stores_something_else_is_refused(run, tmp_path, name, text, cause):
    (tmp_path / name).write_text(filled(text))
    run("verify --file", name).refused(cause)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.c", "const long double one = 1, four = 4;\nq = one/four;\n" + BY_Q),
        ("a.cc", "const auto four = 4.0;\nq = 1/four;\n" + BY_Q),
        ("a.c", "#define FOUR 4.\nq = 1/FOUR;\n" + BY_Q),
        ("a.c", "double N[4], M[2];\nint i = n + 1;\n" + VALUES),
        ("a.c", each("{ double v = <N?>; N[@] = v; }")),
        ("a.f90", with_kq(IMPLICIT + "double precision kq")),
        ("a.f90", with_kq("implicit real*8 (a-h, k, o-z)")),
        ("a.f90", with_kq("implicit real(kind=8) (a-z)")),
        ("a.f90", "module m\nimplicit none\nreal kq\ncontains\n" + with_kq("")),
        ("a.txt", "the short side q = 0.25\n" + each("N@ = 4*q*<N?>")),
        ("a.f90", subroutine("dimension h(1)")),
        ("a.f90", subroutine("real h(0:3)", first=0)),
        ("a.f90", "real h(0:3)\nh(:) = [<N0>, <N1>, <N2>, <N3>]"),
        ("a.py", in_numpy("[0]*4")),
        ("a.py", "a = b = 0.25\n" + each("N[@] = 16*a*b*<N?>")),
        ("a.py", in_numpy("np.array([0.0, 0, 0, 0])")),
        ("a.py", in_numpy("np.zeros(4, dtype=point.dtype)")),
    ],
)
def test_code_that_stores_its_formulas_passes(tmp_path, name, text):
    report = checked(tmp_path, name, filled(text))
    assert report.ok and report.nodal.ok and not report.account.assumed


@pytest.mark.parametrize("declarations", ["", "include 'types.inc'\n" + IMPLICIT])
def test_a_type_that_is_not_shown_is_mentioned(tmp_path, declarations):
    report = checked(tmp_path, "a.f90", filled(with_kq(declarations)))
    assert report.ok and "names from I to N are real" in report.account.assumed[0]
