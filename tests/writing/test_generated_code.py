"""Compile and run what export writes, and compare it with the exact values."""

import runpy
import subprocess

import numpy as np
import pytest
from helpers import exact_values

import serendip_cli as sd

POINT = (0.3125, 0.71875, -0.40625, 0.875, 0.15625)
CASES = [
    ("S-", 3, 1, 3, "monomial", "biunit"),
    ("S", 4, "div", 3, "legendre", "unit"),
    ("S", 3, "curl", 3, "dual", "biunit"),
    ("Q-", 9, 0, 2, "nodal", "unit"),
    ("S-", 1, 1, 1, "monomial", "biunit"),
    ("S", 1, 4, 5, "legendre", "biunit"),
]
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]

C_MAIN = """
#include <stdio.h>
#ifdef __cplusplus
extern "C" {{
#endif
void elem_values(const double *point, double *out);
void elem_gradients(const double *point, double *out);
extern const int elem_faces[{size}][{n}];
#ifdef __cplusplus
}}
#endif
static double out[{entries} * ({n} + 1)];
int main(void) {{
    const double point[] = {{{point}}};
    for (int i = 0; i < {entries} * ({n} + 1); i++) out[i] = 99;
    elem_values(point, out);
    elem_gradients(point, out + {entries});
    for (int i = 0; i < {entries} * ({n} + 1); i++) printf("%.17g\\n", out[i]);
    for (int i = 0; i < {size} * {n}; i++) printf("%d\\n", elem_faces[i / {n}][i % {n}]);
}}
"""
FORTRAN_MAIN = """
program main
  use {name}
  double precision :: p({n}) = [{point}], v({entries}) = 99, g({entries} * {n}) = 99
  call {name}_values(p, v)
  call {name}_gradients(p, g)
  print '(es26.17e3)', v, g
  print '(i3)', {name}_faces
end program
"""


def built(tmp_path, compiler, source, main_name, main):
    (tmp_path / main_name).write_text(main)
    subprocess.run([*compiler, *STRICT, "-O1", "-c", source, "-o", "elem.o"], check=True)
    subprocess.run([compiler[0], main_name, "elem.o", "-o", "main"], check=True)
    return [float(word) for word in subprocess.check_output(["./main"]).split()]


@pytest.mark.parametrize("language", ["c", "c++", "fortran", "python"])
@pytest.mark.parametrize(("family", "r", "k", "n", "variant", "cell"), CASES)
def test_values_gradients_and_faces(run, need, tmp_path, language, family, r, k, n, variant, cell):
    basis, point = sd.basis(family, r, k, n, variant=variant, cell=cell), POINT[:n]
    export = f"export {family} {r} {k} --n {n} --variant {variant} --cell {cell}"
    sizes = {"size": len(basis), "entries": len(basis) * len(basis.frame.names), "n": n}
    if language == "python":
        run(f"{export} --python --name elem -o elem.py")
        module = runpy.run_path("elem.py")
        parts = module["elem_values"](point), module["elem_gradients"](point), module["elem_faces"]
        found = np.concatenate([np.ravel(part) for part in parts])
    elif language == "fortran":
        need("gfortran")
        name = "e" * 48 if n == 5 else "out" if n == 1 else "elem"
        run(f"{export} --fortran --name {name} -o elem.f90")
        main = FORTRAN_MAIN.format(name=name, point=",".join(f"{x}d0" for x in point), **sizes)
        found = built(tmp_path, ["gfortran", "-std=f2008"], "elem.f90", "main.f90", main)
    else:
        compiler = ["gcc", "-std=c99"] if language == "c" else ["g++", "-std=c++11"]
        need(compiler[0])
        run(f"{export} --c --name elem -o elem.c")
        main = C_MAIN.format(point=",".join(map(str, point)), **sizes)
        found = built(tmp_path, [*compiler, "-Wconversion"], "elem.c", "main.c", main)

    forms, steps = [function.to_form() for function in basis], np.eye(n, dtype=int).tolist()
    values = [exact_values(omega, basis.frame, point) for omega in forms]
    slopes = [list(zip(*(exact_values(f, basis.frame, point, e) for e in steps))) for f in forms]
    parts = values, slopes, [function.face for function in basis]
    expected = np.concatenate([np.array(part, dtype=float).ravel() for part in parts])
    np.testing.assert_allclose(found, expected, rtol=1e-11, atol=1e-11)


@pytest.mark.parametrize("name", ["1st", "a-b", "a;b", "é", "a\n", "", "e" * 49])
def test_the_name_must_be_an_identifier(run, tmp_path, name):
    run("export S 1 0 --c -o a.c --name", name).refused("identifier")
    assert not list(tmp_path.iterdir())
