"""Basis.dofmap beside DOLFINx, on the same mesh. It prints JSON, and needs DOLFINx's Python."""

import json
import time
import tracemalloc
from functools import partial

import dolfinx_solver  # noqa: F401  (loads the libraries that dolfinx needs)
from dolfinx import fem, mesh
from mpi4py import MPI

import serendip_cli as sd

from .measure import least_times


def box(*cells: int) -> mesh.Mesh:
    return mesh.create_unit_cube(MPI.COMM_SELF, *cells, mesh.CellType.hexahedron)


def main() -> None:
    element = sd.basix_element("S-", 3, "curl")
    basis = sd.basis("S-", 3, 1, variant="legendre")
    theirs = []
    for _ in range(3):  # a mesh keeps its edges and faces, so each round needs a new one
        domain = box(60, 60, 60)
        start = time.perf_counter()
        space = fem.functionspace(domain, element)
        domain.topology.create_entity_permutations()
        theirs.append(time.perf_counter() - start)
    large, small = (
        partial(
            basis.dofmap, one.topology.connectivity(3, 0).array.reshape(-1, 8), corners="tensor"
        )
        for one in (domain, box(30, 30, 24))
    )
    times = least_times(7, 1, ours=large, tenth=small)
    tracemalloc.start()
    found = large()
    assert found.size == space.dofmap.index_map.size_global
    size = found.dofs.nbytes + found.signs.nbytes + found.boundary.nbytes
    print(
        json.dumps(
            times
            | {"dolfinx": min(theirs), "peak": tracemalloc.get_traced_memory()[1], "size": size}
        )
    )


if __name__ == "__main__":
    main()
