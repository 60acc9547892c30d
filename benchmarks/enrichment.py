"""sd.enriched, beside assembly, beside itself, and beside a plain dofmap. It prints JSON."""

import json
import sys
import tracemalloc
from functools import partial

import numpy as np

import serendip_cli as sd

from .measure import least_times

sys.path.insert(0, "examples")
from assembly import Cells, Space, gauss, matrix
from distorted import swept


def enrich(vertices: np.ndarray, cells: np.ndarray) -> object:
    return sd.enriched(2, "curl", vertices, cells, corners="vtk")


def peak(vertices: np.ndarray, cells: np.ndarray) -> int:
    tracemalloc.start()
    enrich(vertices, cells)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def main() -> None:
    vertices, cells = swept(3, 12)
    larger = swept(3, 26)  # 10.2 times the cells
    space = Space("S-", 2, "curl", cells, enrich=vertices)

    def assemble() -> None:
        at = Cells(vertices, cells, *gauss(4, 3))
        values = space.values(at)
        matrix(at, space, values, space, values)

    small, large = partial(enrich, vertices, cells), partial(enrich, *larger)
    found = least_times(5, 1, ours=small, assembly=assemble, larger=large)
    found |= {"peak": peak(vertices, cells), "larger peak": peak(*larger)}

    boxes = swept(3, 60)[1]
    sheared = np.indices((61,) * 3).reshape(3, -1).T @ [[1, 0.2, 0], [0, 1, 0.3], [0.1, 0, 1]]
    usual = sd.basis("S-", 2, "curl", variant="hierarchical")
    plain = partial(usual.dofmap, boxes, corners="vtk")
    found |= least_times(7, 1, affine=partial(enrich, sheared, boxes), plain=plain)
    print(json.dumps(found))


if __name__ == "__main__":
    main()
