"""S_6 elasticity on four bricks, by examples/assembly.py and by scikit-fem. It prints JSON."""

import json
import sys
import time
from itertools import product

import numpy as np
import skfem
from scipy.sparse import bmat
from scipy.sparse.linalg import norm
from skfem.models.elasticity import linear_elasticity

import serendip_cli as sd

sys.path.insert(0, "examples")
from assembly import Cells, Space, gauss, matrix
from distorted import CORNERS

MESH = skfem.MeshHex.init_tensor([0, 1, 2], [0, 1, 2], [0, 1])


def by_the_example() -> object:
    """Both of Lamé's constants are 1."""
    places = [MESH.refdom.p.T.tolist().index(corner) for corner in CORNERS.tolist()]
    cells = MESH.t[places].T
    space = Space("S", 6, "h1", cells)
    at = Cells(MESH.p.T, cells, *gauss(7, 3))
    slopes = np.split(space.derivatives(at), 3, axis=3)
    parts = {
        (i, j): matrix(at, space, slopes[i], space, slopes[j])
        for i, j in product(range(3), repeat=2)
    }
    laplacian = sum(parts[i, i] for i in range(3))
    return bmat(
        [[parts[i, j] + parts[j, i] + (i == j) * laplacian for j in range(3)] for i in range(3)]
    )


def by_scikit_fem() -> object:
    element = skfem.ElementVector(sd.skfem_element("S", 6, "h1"))
    return linear_elasticity(1, 1).assemble(skfem.Basis(MESH, element, intorder=13))


def main() -> None:
    times = {}
    norms = []
    for name, assemble in (("ours", by_the_example), ("theirs", by_scikit_fem)):
        start = time.perf_counter()
        norms.append(norm(assemble()))
        times[name] = time.perf_counter() - start
    assert np.isclose(*norms)
    print(json.dumps(times))


if __name__ == "__main__":
    main()
