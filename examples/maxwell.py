"""Resonances of a cavity with metal walls, on any hexahedral mesh that meshio reads.

    pip install scipy meshio
    python examples/maxwell.py cavity.msh modes.vtu --near 2.6

Find λ and E with curl curl E = λE and no tangential trace. Open the .vtu file in ParaView.
"""

import argparse

import meshio
import numpy as np
from assembly import Cells, Space, gauss, matrix
from scipy.sparse.linalg import eigsh


def resonances(vertices, cells, family, r, near, count=5, variant="hierarchical"):
    """The space, and the eigenvalues nearest to `near` with their weights."""
    space = Space(family, r, "curl", cells, variant)
    at = Cells(vertices, cells, *gauss(r + 2, 3))
    values, curls, free = space.values(at), space.derivatives(at), space.free
    stiffness = matrix(at, space, curls, space, curls)[free][:, free]
    mass = matrix(at, space, values, space, values)[free][:, free]
    start = np.random.default_rng(0).random(len(free))
    eigenvalues, vectors = eigsh(stiffness, count, mass, sigma=near, v0=start, ncv=8 * count)
    modes = np.zeros((count, space.map.size))
    modes[:, free] = vectors.T
    return space, eigenvalues, modes


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("mesh")
    parser.add_argument("output")
    parser.add_argument("--near", type=float, required=True, help="0 belongs to the gradients")
    parser.add_argument("--family", default="S-")
    parser.add_argument("--order", type=int, default=2)
    given = parser.parse_args(arguments)

    mesh = meshio.read(given.mesh)
    if "hexahedron" not in mesh.cells_dict:
        parser.error(f"{given.mesh} has no 8-node hexahedra")
    vertices, cells = mesh.points, mesh.cells_dict["hexahedron"]
    space, eigenvalues, modes = resonances(vertices, cells, given.family, given.order, given.near)
    print(f"{len(cells)} cells, {space.map.size} unknowns")
    print(" ".join(f"{value:.4f}" for value in eigenvalues))
    space.map.write_vtu(given.output, vertices, {f"mode {i}": mode for i, mode in enumerate(modes)})


if __name__ == "__main__":
    main()
