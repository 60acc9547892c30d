"""Whole routines and pages, in the manners in which people write them."""

import re

import pytest

import serendip_cli as sd

Q4 = ["(1-x)*(1-y)/4", "(1+x)*(1-y)/4", "(1+x)*(1+y)/4", "(1-x)*(1+y)/4"]
DX = ["-(1-y)/4", "(1-y)/4", "(1+y)/4", "-(1+y)/4"]
DY = ["-(1-x)/4", "-(1+x)/4", "(1+x)/4", "(1-x)/4"]
CALLS = {"N": Q4, "X": DX, "Y": DY}


def filled(text, x="x", y="y"):
    """<N0> to <N3> are the four functions, and <X0> and <Y0> the derivatives of the first."""

    def formula(match):
        return re.sub("[xy]", lambda v: x if v[0] == "x" else y, CALLS[match[1]][int(match[2])])

    return re.sub(r"<([NXY])([0-3])>", formula, text)


def each(template, first=0, join="\n"):
    return join.join(template.replace("@", str(i + first)).replace("?", str(i)) for i in range(4))


FORTRAN = (
    each("      shp(3,@)=<N?>", 1) + "\n" + each("      shp(1,@)=<X?>\n      shp(2,@)=<Y?>", 1)
)
# For each: the text, the names of its coordinates, and the number of derivatives in it.
ROUTINES = {
    "slices.f": (
        "c     Shape functions, it's for a quad\n      subroutine shape4(xi,et,shp,iflag)\n"
        "      implicit none\n      integer i,iflag\n      real*8 shp(3,4),xi,\n     &  et\n"
        f"{FORTRAN}\n      if(iflag.eq.1) return\n  100 continue\n      return\n      end\n",
        ("xi", "et"),
        8,
    ),
    "constants.f": (
        "      SUBROUTINE SHAPE(R,S,H)\n      IMPLICIT REAL*8 (A-H,O-Z)\n      DIMENSION H(4)\n"
        "      PARAMETER (ONE=1.D0, FOUR=4.D0)\n      DATA QU /0.25D0/\n      RP=ONE+R\n"
        "      RM=ONE-R\n"
        "      H(1)=RM*(ONE-S)/FOUR\n      H(2)=QU*rp*\nC a remark\n     1 (ONE-S)\n"
        "      H(3)=QU*RP*(ONE+S)\n      H(4)=QU*RM*(ONE+S)\n      END\n",
        None,
        0,
    ),
    "free.f90": (
        "pure subroutine shape(p, n, dn)\n  real(dp), intent(in) :: p(2)\n"
        "  real(dp), parameter :: one = 1.0_dp, unused = 2.0_dp\n"
        "  n = (/ <N0>, <N1>, & ! first two\n   & <N2>, <N3> /)\n"
        "  dn(1,:) = [<X0>, <X1>, <X2>, <X3>]\n  dn(2,1:2) = [<Y0>, <Y1>]\n"
        "  dn(2,3:4) = [<Y2>, <Y3>]\nend subroutine\n",
        ("p(1)", "p(2)"),
        8,
    ),
    "docstring.py": (
        'def shape(p):\n    "At (r, s), in plain quotes."\n    r, s = p\n'
        "    return np.c_[<N0>,\n <N1>,\n <N2>,\n <N3>]\n",
        "rs",
        0,
    ),
    "reshaped.py": (
        "N = np.hstack([<N0>,\n <N1>,\n <N2>,\n <N3>]).reshape(-1, 1).flatten()\n"
        + each("dN[(0, @)] = <X?>\ndN[(1, @)] = <Y?>"),
        None,
        8,
    ),
    "stacked.py": (
        "N = np.array([<N0>,\n <N1>,\n <N2>,\n <N3>]).reshape(-1)\n"
        "dN = np.vstack([[<X0>, <X1>, <X2>, <X3>],\n [<Y0>, <Y1>, <Y2>, <Y3>]]).T\n",
        None,
        8,
    ),
    "moved.py": (
        "class Quad(Element):\n    shape = Square\n    def basis(self, X, i):\n"
        "        X = 2.*X - 1.\n        x, y = X\n"
        + each(
            "        elif i == @:\n          phi = <N?>\n          dphi = np.array([<X?>, <Y?>])"
        ).replace("elif", "if", 1)
        + "\n        return phi, 2*dphi\n",
        None,
        8,
    ),
    "after_switch.c": (
        "double shape(int i, double x, double y) {\n  double v = 0;\n  switch (i) {\n"
        + each("    case @: v = 8*<N?>; break;")
        + "\n  }\n  v *= 0.5;\n  return v/4;\n}\n",
        None,
        0,
    ),
    "func.f90": (
        "subroutine values(p, func)\n real(kind=dp) :: func(4)\n"
        + each(" func(@) = <N?>", 1)
        + "\nend subroutine\nsubroutine slopes(p, func)\n real(kind=dp) :: func(4,2)\n"
        + each(" func(@,1) = <X?>\n func(@,2) = <Y?>", 1)
        + "\nend subroutine\n",
        ("p(1)", "p(2)"),
        8,
    ),
    "setters.rs": (
        "pub fn at(n: &mut Vector, d: &mut Matrix, p: &[f64]) {\n let (r, s) = (p[0], p[1]);\n"
        + each(" n.set(@, <N?>);\n d.set(@, 0, <X?>);\n d.set(@, 1, <Y?>);")
        + "\n}\n",
        "rs",
        8,
    ),
    "default.cpp": (
        "void value(int i, double u, double v, double &s) {\n switch(i) {\n"
        + each(" case @: s = <N?>; break;")
        + "\n default: s = 0.; break;\n }\n}\n"
        + "void slope(int i, double u, double v, double s[3]) {\n switch(i) {\n"
        + each(" case @: s[0] = <X?>;\n s[1] = <Y?>;\n s[2] = 0.; break;")
        + "\n default: s[0] = s[1] = s[2] = 0.; break;\n }\n}\n",
        "uv",
        8,
    ),
    "select.f90": (
        "function f(i, xi, eta)\n select case (i)\n"
        + each(" case (@)\n  f = <N?>", 1)
        + "\n case default\n  stop 'no'\n end select\nend function\n",
        ("xi", "eta"),
        0,
    ),
    "methods.cpp": (
        '#include "quad.hpp"\nnamespace fem {\ntemplate <typename T>\n'
        "void Quad::CalcShape(const Point &ip,\n   Vector &shape) const\n{\n"
        "   real_t x = ip.x, y = ip.y;\n   shape.SetSize(4);\n"
        + each("   shape(@) = <N?>;")
        + "\n}\n\nvoid Quad::CalcDShape(const Point &ip, DenseMatrix &dshape) const\n{\n"
        "   const double x = ip.x;\n   const double y = ip.y;\n"
        + each("   dshape(@,0) = <X?>; dshape(@,1) = <Y?>;")
        + "\n}\n} // namespace\n",
        ("x", "y"),
        8,
    ),
    "axes.cpp": (
        "void shape(double* H, double* Hr, double* Hs, double r, double s) {\n"
        + each("\tH[@] = <N?>;\tHr[@] = <X?>;\tHs[@] = <Y?>;")
        + "\n}",
        ("r", "s"),
        8,
    ),
    "flat.c": (
        "static void f(const double pc[2], double *sf, double derivs[8])\n{\n"
        "  assert(pc != NULL);\n"
        + each("  sf[@] = <N?>;")
        + "\n"
        + each("  derivs[@] = <X?>;")
        + "\n"
        + each("  derivs[4 + @] = <Y?>;")
        + "\n}",
        ("pc[0]", "pc[1]"),
        8,
    ),
    "interleaved.c": (
        each("N[@] = <N?>;") + "\n" + each("g[2*@] = <X?>; g[2*@+1] = <Y?>;"),
        ("u", "v"),
        8,
    ),
    "switches.cpp": (
        "Real shape(const unsigned int i, const Point & p)\n{\n  const Real xi = p(0);\n"
        "  const Real eta = p(1);\n  switch (i)\n    {\n"
        + each("    case @:\n      return <N?>;")
        + '\n    default:\n      libmesh_error_msg("Invalid i = " << i);\n    }\n  return 0.;\n}\n'
        "Real deriv(int i, int j, const Point & p)\n{\n  const Real xi = p(0), eta = p(1);\n"
        "  switch (j) {\n  case 0:\n    switch (i) {\n"
        + each("      case @: return <X?>;")
        + "\n    }\n  case 1: {\n    switch (i) {\n"
        + each("      case @: return <Y?>;")
        + "\n    }\n  }\n  }\n}\n",
        ("xi", "eta"),
        8,
    ),
    "eigen.cpp": (
        "Eigen::Matrix<double, 4, 1> N;\nN << <N0>,\n     <N1>, <N2>,\n     <N3>;\n"
        "Eigen::Matrix<double, 2, 4> dN;\ndN << <X0>, <X1>, <X2>, <X3>,\n"
        "  <Y0>, <Y1>, <Y2>, <Y3>;\n",
        ("xi[0]", "xi[1]"),
        8,
    ),
    "braces.cpp": (
        "std::array<double, 4> shape(double a, double b) {\n  return {<N0>, <N1>,\n"
        "    <N2>, <N3>};\n}",
        ("a", "b"),
        0,
    ),
    "ifs.c": (
        "double v = 0;\n" + each("if (i == @) v = <N?>;", join="\nelse ") + "\nreturn v;",
        ("x", "y"),
        0,
    ),
    "match.rs": (
        "pub fn value(i: usize, ksi: &[f64]) -> f64 {\n    let (r, s) = (ksi[0], ksi[1]);\n"
        "    match i {\n"
        + each("        @ => <N?>,")
        + "\n        _ => unreachable!(),\n    }\n}\n",
        ("r", "s"),
        0,
    ),
    "array.rs": (
        "fn n(xi: f64, eta: f64) -> [f64; 4] {\n    let mut n = [0.0_f64; 4];\n"
        + each("    n[@] = <N?>;")
        + "\n    n\n}",
        ("xi", "eta"),
        0,
    ),
    "tail.rs": (
        "fn n([x, y]: [f64; 2]) -> Vec<f64> {\n    vec![\n" + each("        <N?>,") + "\n    ]\n}",
        ("x", "y"),
        0,
    ),
    "branches.py": (
        'import numpy as np\n\nclass Quad(Element):\n    """Bilinear; N = 4."""\n    maxdeg = 2\n'
        "    doflocs = np.array([[0., 0.], [1., 0.]])\n\n    def lbasis(self, X, i):\n"
        "        x, y = X\n"
        + each(
            "if i == @:\n            phi = <N?>\n            dphi = np.array([<X?>,\n"
            "               <Y?>])",
            join="\n        el",
        ).join(["        ", "\n"])
        + "        else:\n            self._index_error()\n        return phi, dphi\n",
        ("x", "y"),
        8,
    ),
    "numpy.py": (
        "def shape(pts: np.ndarray) -> np.ndarray:\n    xi, eta = pts[:, 0], pts[:, 1]\n"
        "    N = np.zeros((len(xi), 4))\n    dN = np.empty((len(xi), 2, 4), dtype=float)\n"
        + each("    N[:, @] = <N?>\n    dN[:, 0, @] = <X?>\n    dN[..., 1, @] = \\\n        <Y?>")
        + "\n    return N, dN\n",
        ("xi", "eta"),
        8,
    ),
    "scalars.py": (
        "xi, eta = sp.symbols('xi eta')\n"
        + each("N@ = <N?>\ndN@_dxi = <X?>", 1)
        + "\nN = sp.Matrix([N1, N2, N3, N4]).T\nprint(N)\n",
        ("xi", "eta"),
        4,
    ),
    "lambdas.py": ("N = [\n" + each("    lambda s, t: <N?>,") + "\n]\n", ("s", "t"), 0),
    "pair.py": (
        "def f(x, y):\n    return (np.array(["
        + each("<N?>", join=", ")
        + "]),\n            np.array(["
        + each("[<X?>, <Y?>]", join=", ")
        + "]))\n",
        ("x", "y"),
        8,
    ),
    "matrices.m": (
        "function [shape,naturalDerivatives]=shapeQ4(xi,eta)\n% for Q4: it's bilinear\n"
        "nodes = [-1 -1; 1 -1; 1 1; -1 1];\nshape=[ <N0>;<N1>;\n   <N2>;<N3>];\n"
        "naturalDerivatives=...\n  [<X0>, <Y0>;<X1>,    <Y1>\n   <X2> <Y2>; <X3> <Y3>]';\n"
        "end % of it\n",
        ("xi", "eta"),
        8,
    ),
    "used.m": (
        each("N@ = <N?>;", 1) + "\nNmat = [N1 0 N2 0 N3 0 N4 0; 0 N1 0 N2 0 N3 0 N4];\n"
        "dNds = [<X0> <X1> <X2> <X3>];\ndNdt = [<Y0> <Y1> <Y2> <Y3>];\n"
        "J = [dNds; dNdt]*coords;\ndetJ = det(J);\n",
        ("s", "t"),
        8,
    ),
    "cells.m": (
        each("N{@} = @(r,s) <N?>;", 1)
        .replace("1(r", "@(r")
        .replace("2(r", "@(r")
        .replace("3(r", "@(r")
        .replace("4(r", "@(r"),
        ("r", "s"),
        0,
    ),
    "guards.jl": (
        "function shape_value(ip::Lagrange{RefQuadrilateral, 1}, ξ::Vec{2, T}, i::Int) where {T}\n"
        "    ξ_x, ξ_y = ξ\n"
        + each("    i == @ && return <N?>", 1)
        + '\n    throw(ArgumentError("no shape function $i for $ip"))\nend\n',
        ("ξ_x", "ξ_y"),
        0,
    ),
    "static.jl": ("N(ξ, η) = @SVector [\n" + each("    <N?>") + "\n]\n", ("ξ", "η"), 0),
    "arrows.mpl": (
        "restart: with(LinearAlgebra):\n" + each("N@ := (xi,eta) -> <N?>;", 1),
        ("xi", "eta"),
        0,
    ),
    "patterns.wl": ("(* bilinear *)\n" + each("N@[x_, y_] := <N?>", 1), ("x", "y"), 0),
    "paper.tex": (
        "\\documentclass{article}\n\\begin{document}\n\\section{The quad (4 nodes)}\n"
        "On $[-1,1]^2$, with $\\xi = \\pm 1$ on the sides, the functions $N_i$ are % see (3)\n"
        "\\begin{align}\nN_1 &= <N0>, & N_2 &= <N1>, \\label{eq:a} \\\\\n"
        "N_3 &= <N2>, \\quad N_4 = <N3>. \\tag{2}\n\\end{align}\nSo $\\sum_i N_i = 1$, and\n\\[\n"
        + each("\\frac{\\partial N_@}{\\partial \\xi} = <X?>", 1, ", \\qquad\n")
        + "\n\\]\n\\end{document}\n",
        ("\\xi", "\\eta"),
        4,
    ),
    "system.tex": (
        "$$\\left\\{\\begin{array}{ll}\n"
        + each("\\hat{N}_{@}^{e}(r,s) = <N?> & \\text{at node @}", 1, "\\\\\n")
        + "\n\\end{array}\\right.$$",
        ("r", "s"),
        0,
    ),
    "broken.tex": (
        "\\begin{eqnarray*}\n"
        "\\phi_1 &=& \\frac{1}{4} - \\frac{x}{4} \\nonumber\\\\\n && - \\frac14 y + "
        "\\frac{xy}{4}\\\\\n"
        "\\phi_2 &=& <N1> \\\\ &=& \\frac14\\left(1 + x - y \\right. \\\\ && \\left. "
        "- xy\\right)\\\\\n"
        "\\phi_3 &=& <N2> \\\\ \\phi_4 &=& <N3>\n\\end{eqnarray*}",
        ("x", "y"),
        0,
    ),
    "row.tex": (
        "\\mathbf{N} = \\frac14 \\left[\\begin{array}{cccc}"
        + each("4 <N?>", join=" & ")
        + "\\end{array}\\right]^T",
        ("x", "y"),
        0,
    ),
    "columns.tex": (
        "\\begin{tabular}{ccc} $i$ & $N_i$ & $\\partial N_i/\\partial\\eta$ \\\\ \\hline\n"
        + each("@ & $<N?>$ & $<Y?>$ \\\\", 1)
        + "\n\\end{tabular}",
        ("\\xi", "\\eta"),
        4,
    ),
    "notes.md": (
        "# The bilinear element\n\nIt has four nodes (one at each corner:\n\n"
        + each("- Node @: $N_@ = <N?>$", 1)
        + "\n\nwhere $\\xi$ runs from left to right.\n",
        ("\\xi", "\\eta"),
        0,
    ),
    "fenced.md": (
        "Some words for it.\n\n```c\n" + each("N[@] = <N?>;") + "\n```\nAnd x = 2 more.\n",
        ("x", "y"),
        0,
    ),
    "table.md": (
        "| i | N | dN/dx | dN/dy |\n|--|--|--|--|\n" + each("| @ | <N?> | <X?> | <Y?> |", 1),
        ("x", "y"),
        8,
    ),
    "columns.txt": (each("<N?>, <X?>, <Y?>"), ("x", "y"), 8),
    "counted.txt": ("Shape functions\n" + each("@  <N?>", 1), ("x", "y"), 0),
    "labels.txt": (each("(@) <N?>", 1), ("ξ", "η"), 0),
    "side_by_side.txt": (
        "N1 = <N0>    N2 = <N1>   (3.1)\nN3 = <N2>    N4 = <N3>   (3.2)",
        ("x", "y"),
        0,
    ),
    "where.txt": (
        "N1 = a c, N2 = b c\nN3 = b d, N4 = a d\n"
        "where a = (1-x)/2, b = (1+x)/2, c = (1-y)/2, d = (1+y)/2",
        None,
        0,
    ),
    "tensor.c": (
        "N[0][0] = <N0>;\nN[0][1] = <N1>;\nN[1][0] = <N2>;\nN[1][1] = <N3>;",
        ("x", "y"),
        0,
    ),
    "scaled.py": ("N = np.zeros(4)\n" + each("N[@] = 4*<N?>") + "\nN *= 0.25\n", ("x", "y"), 0),
    "lines.py": (
        "lx = [(1-x)/2, (1+x)/2]\nly = [(1-y)/2, (1+y)/2]\nN = []\n"
        + "\n".join(f"N.append(lx[{i}]*ly[{j}])" for i, j in ["00", "10", "11", "01"]),
        None,
        0,
    ),
}


def checked(tmp_path, name, text, *space, **options):
    (tmp_path / name).write_text(text, "utf-8")
    (report,) = sd.verify_file(tmp_path / name, *space, **options)
    return report


def routine(name):
    text, names, _ = ROUTINES[name]
    text = filled(text, *(names or "xy"))
    return text.replace("*", " ") if name.endswith(".tex") and "eqnarray" not in text else text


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


VALUES = each("N[@] = <N?>;")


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
