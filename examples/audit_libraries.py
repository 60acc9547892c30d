"""Check the quadrilaterals and hexahedra of other libraries, by running their code.

    pip install fenics-basix firedrake-fiat scikit-fem vtk gmsh     # or any of them
    python examples/audit_libraries.py

The table says what the installed versions do. Nothing about them is assumed here.
"""

from collections import defaultdict
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from itertools import groupby, product

import numpy as np
import sympy
from tabulate import tabulate

import serendip_cli as sd

CELLS = {2: "square", 3: "cube"}


def basix_elements():
    import basix

    def table(element, order, x):
        numbers = element.tabulate(order, x)
        return np.moveaxis(numbers[1:], 0, -1) if order else numbers[0]

    spaces = {"P": ("Q-", "h1"), "serendipity": ("S", "h1"), "DPC": ("S", "l2")}
    spaces |= {
        "RT": ("Q-", "div"),
        "N1E": ("Q-", "curl"),
        "BDM": ("S", "div"),
        "N2E": ("S", "curl"),
    }
    cells = {2: basix.CellType.quadrilateral, 3: basix.CellType.hexahedron}
    for (name, (family, k)), n, r in product(spaces.items(), CELLS, range(1, 5)):
        lagrange = {"P": "gll_warped", "DPC": "unset"}.get(name, "legendre")
        dpc = "legendre" if family == "S" else "unset"
        element = basix.create_element(
            *(basix.ElementFamily[name], cells[n], r),
            *(basix.LagrangeVariant[lagrange], basix.DPCVariant[dpc], k == "l2"),
        )
        values, gradients = partial(table, element, 0), partial(table, element, 1)
        options = {"gradients": gradients, "n": n, "cell": "unit", "batched": True}
        yield name, n, r, partial(sd.verify_function, values, family, r, k, **options)


def fiat_elements():
    """Its own tabulation goes through SymPy point by point, so its formulas are compiled here."""
    import FIAT
    from FIAT.reference_element import UFCHexahedron, UFCQuadrilateral

    kinds = {"TrimmedSerendipityCurl": "curl", "TrimmedSerendipityDiv": "div"}
    for (name, k), n, r in product(kinds.items(), CELLS, range(1, 5)):
        element = getattr(FIAT, name)(UFCQuadrilateral() if n == 2 else UFCHexahedron(), r)
        rows, space = element.basis[(0,) * n].tolist(), ("S-", r, k)
        values = sympy.lambdify(sympy.symbols("x y z")[:n], rows)
        yield name, n, r, partial(sd.verify_function, values, *space, cell="unit")


def skfem_elements():
    import skfem

    def table(element, part, x):
        rows = [element.lbasis(x.T, i)[part] for i in range(len(element.doflocs))]
        return np.moveaxis(rows, -1, 0)

    spaces = {"1": ("Q-", 1, "h1"), "2": ("Q-", 2, "h1"), "S2": ("S", 2, "h1")}
    spaces |= {"RT1": ("Q-", 1, "div"), "N1": ("Q-", 1, "curl")}
    for n, (ending, space) in product(CELLS, spaces.items()):
        name = ("ElementQuad" if n == 2 else "ElementHex") + ending
        if not hasattr(skfem, name):
            continue
        element = getattr(skfem, name)()
        values = partial(table, element, 0)
        gradients = partial(table, element, 1) if space[2] == "h1" else None
        options = {"gradients": gradients, "n": n, "cell": "unit", "batched": True}
        yield name, n, space[1], partial(sd.verify_function, values, *space, **options)


def _vtk_check(cell, n):
    """The gradients of its Lagrange cells come function by function, and the others' by axis."""

    def call(routine, size, point):
        out = [0.0] * size * cell.GetNumberOfPoints()
        routine([*point, 0][:3], out)
        return np.reshape(out, (-1, size) if "Lagrange" in cell.GetClassName() else (size, -1))

    values, gradients = (
        partial(call, cell.InterpolateFunctions, 1),
        partial(call, cell.InterpolateDerivs, n),
    )
    return partial(sd.verify_function, values, gradients=gradients, n=n, cell="unit")


def vtk_elements():
    from vtkmodules import vtkCommonDataModel as vtk

    names = {2: ["Quad", "QuadraticQuad", "BiQuadraticQuad", "QuadraticLinearQuad"]}
    names[3] = [
        f"{kind}Hexahedron" for kind in ("", "Quadratic", "TriQuadratic", "BiQuadraticQuadratic")
    ]
    for n in CELLS:
        for name in names[n]:
            yield name, n, 1 + ("Quadratic" in name), _vtk_check(getattr(vtk, f"vtk{name}")(), n)
        for r in range(1, 6):
            cell = vtk.vtkLagrangeQuadrilateral() if n == 2 else vtk.vtkLagrangeHexahedron()
            cell.GetPointIds().SetNumberOfIds((r + 1) ** n)
            cell.GetPoints().SetNumberOfPoints((r + 1) ** n)
            cell.SetOrder(*[r] * n)
            yield "Lagrange", n, r, _vtk_check(cell, n)


def gmsh_elements():
    import gmsh

    def call(kind, what, x):
        points = np.pad(x, [(0, 0), (0, 3 - x.shape[1])]).ravel()
        size, numbers, _ = gmsh.model.mesh.getBasisFunctions(kind, points, what)
        return numbers.reshape(len(x), -1, size)[..., : x.shape[1]]

    gmsh.initialize(readConfigFiles=False)
    for (name, family), n in product([("complete", "Q-"), ("incomplete", "S")], CELLS):
        highest = {2: 10, 3: 6}[n] if family == "Q-" else 4
        for r in range(2, highest + 1):
            shape = "Quadrangle" if n == 2 else "Hexahedron"
            kind = gmsh.model.mesh.getElementType(shape, r, family == "S")
            values, gradients = (partial(call, kind, own) for own in ("Lagrange", "GradLagrange"))
            options = {"gradients": gradients, "n": n, "batched": True}
            yield name, n, r, partial(sd.verify_function, values, family, r, 0, **options)
    gmsh.finalize()


LIBRARIES = {
    "fenics-basix": basix_elements,
    "firedrake-fiat": fiat_elements,
    "scikit-fem": skfem_elements,
    "vtk": vtk_elements,
    "gmsh": gmsh_elements,
}


def outcome(check):
    try:
        report = check()
    except sd.InputError as refusal:
        return "no family's space" if "of no family" in str(refusal) else str(refusal)
    span, error = report.span, report.sampled.largest_error
    if report.ok and report.joins:
        return "passes; " + (
            "joins on any mesh" if report.joins.any_mesh else "joins if not turned"
        )
    if report.ok:
        return "passes"
    if 0 < error < 1e-5 and check(tol=10 * error).ok:
        return f"passes but for errors of {error:.0e}"
    if span.outside:
        return f"{len(span.outside)} of {span.count} lie outside {report.space}"
    if not span.ok:
        return f"has {span.rank} of {span.space_rank} functions"
    if report.derivatives and report.derivatives.wrong:
        return f"{len(report.derivatives.wrong)} of {report.derivatives.count} derivatives differ"
    if report.faces.ok and report.joins and not report.joins.ok:
        return "cells cannot be joined"
    return "a basis, but not face by face"


def audit(library):
    """Give the outcome for each element's name, dimension and order."""
    return {(name, n, r): outcome(check) for name, n, r, check in LIBRARIES[library]()}


def summary(outcomes):
    """Join the orders, then the cells, then the elements that have one outcome."""
    cells, names = defaultdict(list), defaultdict(list)
    for (name, n, result), run in groupby(outcomes, key=lambda key: (*key[:2], outcomes[key])):
        first, *later = (r for _, _, r in run)
        cells[name, f"{first}-{later[-1]}" if later else str(first), result].append(CELLS[n])
    for (name, orders, result), own in cells.items():
        names["both" if own[1:] else own[0], orders, result].append(name)
    return [[", ".join(own), *key] for key, own in names.items()]


def main():
    rows = []
    for library in LIBRARIES:
        try:
            title = f"{library} {version(library)}"
        except PackageNotFoundError:
            continue
        first, *later = summary(audit(library))
        rows += [[title, *first], *(["", *row] for row in later)]
    print(tabulate(rows, ["library", "elements", "cell", "r", "outcome"], "github"))


if __name__ == "__main__":
    main()
