"""Whole routines and pages, in the manners in which people write them."""

import pytest
from routines import CALLS, DY, Q4, ROUTINES, VALUES, checked, each, filled, routine

import serendip_cli as sd


@pytest.mark.parametrize("ending", [True, False])
@pytest.mark.parametrize("name", ROUTINES)
def test_a_right_routine_passes(tmp_path, name, ending):
    report = checked(tmp_path, name if ending else "pasted", routine(name))
    assert report.ok and report.nodal.orders[:2] == ("vtk", "gmsh")
    assert (report.derivatives.count if report.derivatives else 0) == ROUTINES[name][2]


@pytest.mark.parametrize("name", [name for name in ROUTINES if "<N2>" in ROUTINES[name][0]])
def test_a_wrong_sign_is_found_in_its_line(tmp_path, name, monkeypatch):
    right = routine(name).splitlines()
    monkeypatch.setitem(CALLS, "N", [*Q4[:2], "(1+x)*(1-y)/4", Q4[3]])
    wrong = routine(name)
    (line,) = (i for i, pair in enumerate(zip(right, wrong.splitlines()), 1) if len(set(pair)) > 1)
    report = checked(tmp_path, name, wrong)
    assert list(report.nodal.wrong) == [2] and report.lines[2] == line and not report.ok
    assert report.derivatives is None or report.derivatives.ok


@pytest.mark.parametrize("name", [name for name in ROUTINES if ROUTINES[name][2] == 8])
def test_a_wrong_derivative_is_found_in_its_line(tmp_path, name, monkeypatch):
    right = routine(name).splitlines()
    monkeypatch.setitem(CALLS, "Y", [DY[0], "(1+x)/4", *DY[2:]])
    wrong = routine(name)
    (line,) = (i for i, pair in enumerate(zip(right, wrong.splitlines()), 1) if len(set(pair)) > 1)
    report = checked(tmp_path, name, wrong)
    ((claim, _),) = report.derivatives.wrong
    assert (claim.row, claim.orders, claim.line) == (1, (0, 1), line) and not report.ok


@pytest.mark.parametrize(
    "derivatives",
    [
        each("dNdx[@] = <Y?>; dNdy[@] = <X?>;"),
        each("dN[@][0] = <Y?>; dN[@][1] = <X?>;"),
        each("g[@][0] = 2*<X?>; g[@][1] = 2*<Y?>;"),
        each("first[@] = <X?>; second[@] = <X?>;"),
        each("dN[@][0] = <X?>; dN[@][1] = <Y?>;").replace("dN[2][1] = <Y2>;", ""),
        "double dN[4][2] = {0};\n" + each("dN[@][0] = <X?>;") + "\ndN[0][1] = <Y0>;",
    ],
)
def test_a_table_that_is_wrong_as_a_whole_fails(tmp_path, derivatives):
    assert not checked(tmp_path, "a.c", filled(f"{VALUES}\n{derivatives}")).derivatives.ok


@pytest.mark.parametrize("factor", ["8", "-1", "1/2"])
def test_a_factor_on_all_derivatives_is_named_and_none_is_left_unchecked(run, factor):
    flat = each(f"dN(@) = {factor}*(<X?>);", 1) + each(f"dN(@) = {factor}*(<Y?>);", 5)
    result = run("verify --file -", stdin=filled(each("N(@) = <N?>;", 1) + "\n" + flat))
    assert result.status == 1 and f"Every derivative is {factor} times" in result.out
    assert "8 derivatives checked: 8 wrong" in result.out


def test_derivatives_of_a_missing_function_are_said_to_be_passed_over(run):
    text = VALUES.replace("N[3] = <N3>;", "") + each("dN[@][0] = <X?>; dN[@][1] = <Y?>;")
    out = " ".join(run("verify --file - quad4", stdin=filled(text)).out.split())
    assert "derivatives that have no function (line 7)" in out and "Every" not in out


def test_formulas_over_a_table_of_nodes(tmp_path):
    text = (
        "P = [0 0; -1 -1; 1 -1; 1 1; -1 1];\na = P(2:5,1); b = P(2:5,2);\n"
        "N = (1 + a*xi).*(1 + b*eta)/4;\n"
        "dN_dxi = a.*(1 + b*eta)/4;\ndN_deta = b.*(1 + a*xi)/4;\n"
    )
    report = checked(tmp_path, "a.m", text)
    assert report.ok and report.derivatives.count == 8 and set(report.lines) == {3}
    report = checked(tmp_path, "a.m", text.replace("= a.*", "= b.*"))
    assert {claim.line for claim, _ in report.derivatives.wrong} == {4}


@pytest.mark.parametrize("layout", ["cases", "routines"])
@pytest.mark.parametrize("slopes", [True, False])
@pytest.mark.parametrize("name", ["quad4", "quad8", "hex8"])
def test_the_other_elements_of_a_file_are_not_taken_for_derivatives(tmp_path, name, slopes, layout):
    lines = ["select case (kind)"] * (layout == "cases")
    for number, element in enumerate(["quad4", "quad8", "hex8"]):
        lines.append(f"case ({number})" if layout == "cases" else f"subroutine {element}(n, dn)")
        for i, function in enumerate(sd.basis(element), 1):
            (value,) = function.to_sympy()
            lines.append(f"n({i}) = {value.factor()}")
            for a, x in enumerate(sorted(value.free_symbols, key=str) if slopes else (), 1):
                lines.append(f"dn({i},{a}) = {value.diff(x).factor()}")
        lines += ["end subroutine"] * (layout == "routines")
    with pytest.raises(sd.InputError, match="more than one thing"):
        checked(tmp_path, "a.f90", "\n".join(lines))
    report = checked(tmp_path, "a.f90", "\n".join(lines), name)
    count = report.derivatives.count if report.derivatives else 0
    assert report.ok and count == slopes * report.space.n * report.span.count


def test_differentials_of_scalar_functions(tmp_path):
    text = each("N@ = <N?>") + "\n" + each("dN@ = (<X?>) dx + (<Y?>) dy")
    report = checked(tmp_path, "a.txt", filled(text))
    assert report.ok and report.derivatives.count == 4
    for wrong in ("(<X2>) dx", "0"):
        report = checked(tmp_path, "a.txt", filled(text.replace("(<X2>) dx + (<Y2>) dy", wrong)))
        assert [claim.line for claim, _ in report.derivatives.wrong] == [7]


@pytest.mark.parametrize(
    ("name", "text", "causes"),
    [
        ("a.py", "H = [<N0>, <N1>, <N2>, <N3>]\nN[0, ::2] = H", ["line 2", "with a step"]),
        ("a.py", "h = (1 + a*x)*(1 + b*y)\nh[a == 0] = 1 - x**2", ["line 2", "a condition"]),
        ("a.m", "N = zeros(8);\nN(1:2:8) = [<N0>, <N1>, <N2>, <N3>];", ["line 2", "with a step"]),
        ("a.py", "kind = Square\nN = np.array([1 - x, f(x, y), y, x*y])", ["'f' is a call"]),
        (
            "a.c",
            VALUES + "\nfor (i = 0; i < 4; i++) N[i] *= 2;",
            ["line 5", "'for' starts a loop", "--lines 1-4"],
        ),
        ("a.f90", "do i = 1, 4\n n(i) = x\nend do", ["'do' starts a loop", "--lines"]),
        ("a.py", "N = [x*s for s in (1, 2)]", ["'for' starts a loop"]),
        ("a.f90", each("n(@) = <N?>", 1) + "\ncall scale(n)", ["call of 'scale'", "--lines"]),
        ("a.c", VALUES + "\nnormalise(N);", ["'normalise' is a call", "--lines"]),
        ("a.c", VALUES.replace("<N3>", "last(x, y)"), ["line 4", "'last' is a call"]),
        ("a.c", VALUES + "\ndN = slopes(x, y);", ["'slopes' is a call"]),
        ("a.txt", each("N@ = <N?>").replace("<N3>", "f(x, y)"), ["'f' is a call"]),
        ("a.c", VALUES + "\nif (flag) N[0] = x;", ["again here under a condition"]),
        (
            "a.c",
            VALUES.replace("<N1>", "(1+x)*(1-yy)/4"),
            ["line 2", "'yy' has no value", "--vars"],
        ),
        ("a.c", VALUES.replace("<N1>", "(1+x)*(1-z)/4"), ["line 2", "'z' has no value"]),
        ("a.c", VALUES.replace("<N1>", "(1+x)*(1-y/4"), ["line 2", "never closed"]),
        (
            "a.c",
            VALUES + "\n" + each("M[@] = <N?>;"),
            ["N (lines 1-4) and M (lines 5-8)", "--array"],
        ),
        ("a.c", VALUES.replace("N[1]", "N[7]"), ["line 2", "none with the index 1"]),
        (
            "a.c",
            VALUES + each("g[@] = <X?>; g[1@] = <Y?>;").replace("[12]", "[999]"),
            ["indices do not fit"],
        ),
        ("a.c", "x = 0.5; y = 0.5;\n" + VALUES, ["x is set to a number", "--vars"]),
        ("a.c", each("dN[@][0] = <X?>; dN[@][1] = <Y?>;"), ["seems to hold derivatives"]),
        (
            "a.c",
            "v[0][0] = 1-y; v[0][1] = 0; v[1][0] = y; v[1][1] = 0; v[2][1] = x; v[3][1] = 1-x;",
            ["never set"],
        ),
        ("a.f", each("      n(@)=1/4*4*<N?>", 1), ["1/4 is 0 in Fortran"]),
        (
            "a.py",
            "N0 = 1 - x - y\n+ x*y\nN1 = x*y\nN2 = x-x*y\nN3 = y-x*y",
            ["line 2", "stands alone"],
        ),
        ("a.py", "N = [<N0>\n <N1>, <N2>, <N3>]", ["line 2", "a comma or an operator is missing"]),
        ("a.m", "N = [<N0>; <N1>; <N2>; (1-x) (1+y)/4];", ["this row has 2 items"]),
        ("a.txt", "N1 = <N0> = 1 - x\nN2 = <N1>\nN3 = <N2>\nN4 = <N3>", ["not equal"]),
        ("a.txt", "(1-p, 0)\n(p, 0)\n(0, m)\n(0, 1-m)", ["order of the coordinates", "--vars m,p"]),
        ("a.txt", "1-y, 0, 0\ny, 0, 0\n0, x, 0\n0, 1-x, 0", ["third component is 0 in every row"]),
        (
            "a.c",
            "int q = 0.25;\n" + each("N[@] = 4*q*<N?>;"),
            ["line 1", "q is declared an integer"],
        ),
        ("a.f90", "INTEGER :: I, N(4)\n" + each("N(@) = <N?>", 1), ["declared an integer"]),
        ("a.f90", "integer k\nk = 4\n" + each("n(@) = 1/k*4*<N?>", 1), ["integer division"]),
        (
            "a.c",
            "switch (i) {\n" + each("case @: v = <N?>; break;").replace(" break;", "", 1) + "\n}",
            ["line 3", "has no break"],
        ),
        (
            "a.c",
            "void f(double x, double y) {\n" + VALUES.replace("N[3]", "return;\nN[3]") + "\n}",
            ["line 6", "never reached", "returns in line 5"],
        ),
        (
            "a.jl",
            "function f(x, y)\na = 1 - x - y\n+ x*y\nreturn [a, x-x*y, x*y, y-x*y]\nend",
            ["line 3", "belong to the line before"],
        ),
        ("a.m", each("N(@) = <N?>;", 1) + "\nN(2) = [];", ["line 5", "deleted"]),
        ("a.c", VALUES.replace("<N3>", "<N3>*8/010"), ["octal"]),
        ("a.txt", each("N@ = 0,25*4*<N?>"), ["comma is a decimal mark"]),
        ("a.tex", r"\[ 4N_1 = (1-x)(1-y) \]", ["a name alone on its left"]),
        ("a.txt", "     2\n1 - x\n 2\nx  + x", ["two dimensions"]),
        ("a.tex", r"N_i = (1+\xi_i\xi)(1+\eta_i\eta)/4", ["has no value"]),
        ("a.c", "a = 1 + x + y;\n" + "a = a*a;\n" * 12 + VALUES, ["limit"]),
        ("a.c", "a = 3;\n" + "a = a*a;\n" * 30 + VALUES, ["digits"]),
        ("a.m", "a = [x y];\n" + "a = [a a];\n" * 40, ["limit on work"]),
        ("a.py", "N = __import__('os').system('true')", ["is a call"]),
    ],
)
def test_a_refusal_names_its_cause(run, tmp_path, name, text, causes):
    (tmp_path / name).write_text(filled(text))
    run("verify --file", name).refused(*causes)


def test_an_integer_of_one_routine_is_none_in_the_next(tmp_path):
    text = "subroutine a()\ninteger n\nend\nsubroutine b(x, y)\n" + each("n(@) = <N?>", 1)
    assert checked(tmp_path, "a.f90", filled(text)).ok


@pytest.mark.parametrize("names", [("xNode", "yNode"), ("ref_xi", "ref_eta"), ("nod1", "nod2")])
def test_arrays_of_nodes_are_told_apart_by_their_names(tmp_path, names):
    text = "{1} = [-1 -1 1 1];\n{0} = [-1 1 1 -1];\n" + filled(each("N(@) = <N?>;", 1))
    assert checked(tmp_path, "a.m", text.format(*names)).ok
    assert not checked(tmp_path, "a.m", text.format(*names[::-1])).ok


@pytest.mark.parametrize("element", ["quad4", "quad8", "hex8"])
def test_columns_of_numbers_with_no_header_are_the_nodes(tmp_path, element):
    basis = sd.basis(element)
    nodes, formulas = [", ".join(map(str, f.node)) for f in basis], [f.to_sympy()[0] for f in basis]
    report = checked(tmp_path, "a.csv", "\n".join(map("{}, {}".format, nodes, formulas)))
    assert report.ok and report.derivatives is None
    nodes[:2] = nodes[1], nodes[0]
    report = checked(tmp_path, "a.csv", "\n".join(map("{}, {}".format, nodes, formulas)))
    assert list(report.nodal.wrong) == [0, 1]


def test_a_variant_in_wide_letters_starts_no_table_of_its_own(run, tmp_path):
    run("export quad4 -o a.csv")
    wide = "".join(chr(ord(letter) + 0xFEE0) for letter in "nodal")
    text = (tmp_path / "a.csv").read_text().replace("nodal", wide, 1)
    assert checked(tmp_path, "b.csv", text).ok


NAMES = each("N_@", 1, r"\\")
COLUMN = each("<N?>", 1, r"\\")


@pytest.mark.parametrize(
    "text",
    [
        rf"\[ \begin{{bmatrix}} {NAMES} \end{{bmatrix}} = "
        rf"\begin{{bmatrix}} {COLUMN} \end{{bmatrix}} \]",
        rf"\[ \left\{{\begin{{array}}{{c}} {NAMES} \end{{array}}\right\}} = "
        rf"\left\{{\begin{{array}}{{c}} {COLUMN} \end{{array}}\right\}} \]",
        rf"\[ N = \begin{{pmatrix}} {NAMES} \end{{pmatrix}} = "
        rf"\begin{{pmatrix}} {COLUMN} \end{{pmatrix}} \]",
        r"\[ N_i = \begin{cases}" + each(r"<N?>, & i = @", 1, r"\\") + r"\end{cases} \]",
        r"\[ N = \begin{cases}" + each(r"<N?> & \text{if } a=@ \\") + r"\end{cases} \]",
        f"N = [N1 N2 N3 N4] = [{each('<N?>', join=', ')}]",
        each("N@ = <N?>    [@]", 1),
    ],
)
def test_names_and_numbers_beside_the_formulas_are_no_factors(tmp_path, text):
    report = checked(tmp_path, "a", filled(text))
    assert report.ok and report.nodal.ok and len(report.lines) == 4
    wrong = filled(text.replace("<N2>", "(1+x)*(1+y)/2"))
    assert list(checked(tmp_path, "a", wrong).nodal.wrong) == [2]


def test_wide_spaces_that_separate_nothing_are_mentioned(tmp_path):
    report = checked(tmp_path, "a", "(1-x)  (1-y)\n(1+x)  (1-y)\n(1+x)  (1+y)\n(1-x)  (1+y)")
    assert report.ok and "lines 1-4: spaces do not separate" in report.account.assumed[0]
    assert not checked(tmp_path, "a", filled(each("<N?>"))).account.assumed


def test_a_fixed_form_line_that_is_too_long_is_mentioned(tmp_path):
    text = filled(each("      H(@) = <N?>", 1))
    for width, noted in [(72, False), (73, True)]:
        last = text.splitlines()[-1]
        longer = text.replace(last, last[:-2].ljust(width - 2) + "/4")
        report = checked(tmp_path, "a.f", longer)
        assert report.ok and ("column 72" in "".join(report.account.assumed)) == noted


def test_a_return_under_a_condition_ends_nothing(tmp_path):
    text = "void f(double x, double y) {\nif (!N) return;\n" + VALUES + "\nreturn;\n}\nspare = 1;"
    report = checked(tmp_path, "a.c", filled(text))
    assert report.nodal.ok and "conditions (line 2)" in report.account.passed


@pytest.mark.parametrize("hidden", ["#if 0\nN[3] = <N3>;\n#endif", "// last \\\nN[3] = <N3>;"])
def test_what_a_c_compiler_never_sees_is_not_read(tmp_path, hidden):
    three = VALUES.replace("N[3] = <N3>;", hidden)
    assert checked(tmp_path, "a.c", filled(three), "quad4").span.count == 3
    assert checked(tmp_path, "a.c", filled(three + "\nN[3] = <N3>;")).ok


def test_a_slip_in_the_list_of_results_fails(tmp_path):
    text = "def f(x, y):\n" + each("    n@ = <N?>", 1) + "\n    return [n1, n2, n3, n3]"
    report = checked(tmp_path, "a.py", filled(text))
    assert not report.ok and list(report.nodal.wrong) == [3]


def test_gauss_points_are_no_nodes(tmp_path):
    text = "refGauss = [-1 -1; -1 1; 1 -1; 1 1];\n" + filled(each("N(@) = <N?>;", 1))
    assert checked(tmp_path, "a.m", text).ok
    assert not checked(tmp_path, "a.m", text.replace("Gauss", "Nodes")).ok


def test_options_settle_what_is_refused(tmp_path):
    two = filled(VALUES + "\n" + each("M[@] = 2*<N?>;") + "\nwhile (1) {}")
    assert checked(tmp_path, "a.c", two, "quad4", lines="1-4").ok
    assert checked(tmp_path, "a.c", two, "quad4", lines=(5, 8)).lines == (5, 6, 7, 8)
    assert not checked(tmp_path, "a.c", two, "quad4", lines="1-8", array="M").ok
    assert checked(tmp_path, "a.c", filled("x = 0.5; y = 0.5;\n" + VALUES), vars="x,y").ok
    fields = "(1-p, 0)\n(p, 0)\n(0, m)\n(0, 1-m)"
    assert [checked(tmp_path, "a", fields, vars=v).frame.proxy for v in ("m,p", ["p", "m"])] == [
        "curl",
        "div",
    ]


def test_the_reading_is_told_before_the_verdict(run, tmp_path):
    text = "/* a quad */\nconst double q = 0.25, spare = 3;\n" + VALUES.replace(
        "<N0>", "q*(1-x)*(1-y)"
    )
    (tmp_path / "a.c").write_text(filled(text + '\nunused = 2;\nprintf("done");'))
    told = " ".join(run("verify --file a.c").out.split("B is")[0].split())
    assert told == (
        "Read a.c as C: functions from N (lines 3-6) in x, y on [-1,1]^2; temporaries from line 2. "
        "Passed over comments (line 1), other statements (line 8), unused assignments "
        "(lines 2, 7). "
        "It holds quad4: Q- 1 0 --n 2."
    )


def test_a_refusal_shows_the_line_with_a_caret(run):
    error = run("verify --file -", stdin="a = x*y\nb = x + sin(y)\x1b\n").err
    assert error.splitlines()[1:] == ["  b = x + sin(y)", "                ^"]


def test_an_update_is_no_second_assignment(tmp_path):
    text = filled(each("N(@) = <N?>;", 1)) + (
        "\nN(5) = (1-x^2)*(1-y)/2; N(6) = (1+x)*(1-y^2)/2; N(7) = (1-x^2)*(1+y)/2;"
        "N(8) = (1-x)*(1-y^2)/2;\nN(1) = N(1) - (N(8) + N(5))/2;\n"
    )
    text += "".join(f"N({i}) = N({i}) - (N({i + 3}) + N({i + 4}))/2;\n" for i in (2, 3, 4))
    report = checked(tmp_path, "a.m", text)
    assert report.nodal.ok and report.span.count == 8


def test_a_wrong_temporary_is_suspected(run):
    text = "a = 1-x\nb = 1-y\nc = 2*x\nN1 = a*b\nN2 = c*b\nN3 = c*y\nN4 = a*y"
    assert "needs what is set in line 3" in run("verify --file -", stdin=text).out


def test_the_right_formula_allows_for_a_factor_outside(run):
    text = "N = [(1-r)*(1-s); (1+r)*(1-s); (1+r)*(1+s); (1-r)*(2+s)]/4;"
    out = " ".join(run("verify --file -", stdin=text).out.split())
    assert "should be (1 - r)*(1 + s)/4, which is (1 - r)*(1 + s) before the factor 1/4" in out
