"""Laplace's equation with given values on a tagged surface, by the assembler in assembly.py.

    pip install scipy meshio gmsh
    gmsh -3 examples/block.geo -o block.msh
    python examples/dirichlet.py block.msh temperature.vtu

u is given on the surface "given". Elsewhere no heat flows, which needs no code.
Open the .vtu file in ParaView.
"""

import argparse

import meshio
import numpy as np
from assembly import Cells, Space, gauss, matrix
from scipy.sparse.linalg import spsolve


def exact(x):
    """Harmonic, and with no flux through z = 1."""
    return np.exp(x[..., :1]) * np.cos(x[..., 2:] - 1)


def solve(vertices, cells, facets, r):
    space = Space("S", r, "h1", cells)
    at = Cells(vertices, cells, *gauss(r + 2, 3))
    gradients = space.derivatives(at)
    stiffness = matrix(at, space, gradients, space, gradients)

    given = space.map.on(facets)
    free = np.setdiff1d(np.arange(space.map.size), given)
    u = np.zeros(space.map.size)
    u[given] = space.interpolate(vertices, exact)[given]
    u[free] = spsolve(stiffness[free][:, free], -stiffness[free] @ u)

    error = space.field(space.values(at), u) - exact(at.x)
    return space, u, np.sqrt(np.sum(at.dx[..., None] * error**2))


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("mesh")
    parser.add_argument("output")
    parser.add_argument("--order", type=int, default=3)
    given = parser.parse_args(arguments)

    mesh = meshio.read(given.mesh)
    if "hexahedron" not in mesh.cells_dict:
        parser.error(f"{given.mesh} has no 8-node hexahedra, only {', '.join(mesh.cells_dict)}")
    if "quad" not in mesh.cell_sets_dict.get("given", {}):
        parser.error(f'{given.mesh} has no physical surface "given"')
    vertices, cells = mesh.points, mesh.cells_dict["hexahedron"]
    facets = mesh.cells_dict["quad"][mesh.cell_sets_dict["given"]["quad"]]
    space, u, error = solve(vertices, cells, facets, given.order)
    print(f"{space.map.size} unknowns, error {error:.2e}")
    space.map.write_vtu(given.output, vertices, {"u": u})


if __name__ == "__main__":
    main()
