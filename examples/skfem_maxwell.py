"""Maxwell's equations in scikit-fem, with tensor product and with trimmed serendipity elements.

    pip install scikit-fem meshio matplotlib gmsh
    gmsh -3 examples/block.geo -o block.msh
    python examples/skfem_maxwell.py block.msh field.vtu --plot errors.png

Solve curl curl E + E = f. The tangential part of E is given on the surface "given", and the
natural condition, n × curl E, on the surface "free". Open the .vtu file in ParaView.
"""

import argparse

import meshio
import numpy as np
import skfem
import skfem.io
from matplotlib.figure import Figure
from skfem.helpers import cross, curl, dot

import serendip_cli as sd


def exact(x):
    """A circularly polarised wave, oblique to the mesh. curl E = 3 E, so that f = 10 E."""
    phase = x[0] + 2 * x[1] + 2 * x[2]
    return np.multiply.outer([2, 1, -2], np.cos(phase)) + np.multiply.outer(
        [2, -2, 1], np.sin(phase)
    )


def solve(mesh, family, r):
    basis = skfem.Basis(mesh, sd.skfem_element(family, r, "curl"))
    free = basis.boundary("free")
    matrix = skfem.BilinearForm(lambda u, v, w: dot(curl(u), curl(v)) + dot(u, v)).assemble(basis)
    load = skfem.LinearForm(lambda v, w: 10 * dot(exact(w.x), v)).assemble(basis)
    load -= skfem.LinearForm(lambda v, w: 3 * dot(cross(w.n, exact(w.x)), v)).assemble(free)

    data = sd.interpolate(basis, exact)
    field = skfem.solve(*skfem.condense(matrix, load, x=data, D=basis.get_dofs("given")))

    error = basis.interpolate(field) - exact(basis.global_coordinates())
    return basis, field, np.sqrt(np.sum(dot(error, error) * basis.dx))


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("mesh")
    parser.add_argument("output")
    parser.add_argument("--plot", help="a picture of error against unknowns")
    given = parser.parse_args(arguments)
    read = meshio.read(given.mesh)
    if {"hexahedron20", "hexahedron27"} & set(read.cells_dict):
        parser.error("this mesh is of second order, and scikit-fem would lose its surfaces' tags")
    mesh = skfem.io.from_meshio(read, ignore_orientation=True)
    if not isinstance(mesh, skfem.MeshHex) or not {"given", "free"} <= set(mesh.boundaries or ()):
        parser.error('this needs hexahedra, and the physical surfaces "given" and "free"')

    axes = Figure(figsize=(5.5, 3.4), layout="constrained").subplots()
    print("family  r  unknowns     error")
    for family, highest in (("Q-", 3), ("S-", 4)):
        points = []
        for r in range(1, highest + 1):
            basis, field, error = solve(mesh, family, r)
            print(f"{family:6} {r:2} {basis.N:9} {error:9.2e}")
            points.append((basis.N, error))
            axes.annotate(f"  r = {r}", points[-1])
        axes.loglog(*zip(*points), "o-", label=family)
    axes.set(xlabel="unknowns", ylabel="error of E in L²", xmargin=0.15)
    axes.legend()
    if given.plot:
        axes.figure.savefig(given.plot, dpi=120)
    sd.write_vtu(given.output, basis, {"E": field})


if __name__ == "__main__":
    main()
