"""The four-node square as routines and pages, and the means to write more."""

import re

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


VALUES = each("N[@] = <N?>;")
