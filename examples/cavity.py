"""Resonances of the cavity [0, π]³ in DOLFINx: error against unknowns, for Q⁻ beside S⁻.

    python examples/cavity.py

Find λ and E with curl curl E = λE and no tangential trace. The exact values are
a² + b² + c² for whole numbers of which at most one is 0: 2, 2, 2, 3, 3, 5, …
Needs DOLFINx and SciPy.
"""

from contextlib import suppress
from typing import Any

with suppress(ImportError):
    import dolfinx_solver  # noqa: F401  (a wheel of DOLFINx that must be imported first)

import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from scipy.sparse.linalg import eigsh

import serendip_cli as sd


def resonances(domain: Any, family: str, r: int) -> tuple[int, Any]:
    """The number of unknowns, with those on the walls, and the five lowest resonances."""
    space = fem.functionspace(domain, sd.basix_element(family, r, "curl"))
    domain.topology.create_connectivity(2, 3)
    walls = fem.locate_dofs_topological(space, 2, mesh.exterior_facet_indices(domain.topology))
    unknowns = space.dofmap.index_map.size_local
    free = np.setdiff1d(np.arange(unknowns), walls)
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    stiffness, mass = (
        fem.assemble_matrix(fem.form(integrand * ufl.dx)).to_scipy().tocsr()[free][:, free]
        for integrand in (ufl.inner(ufl.curl(u), ufl.curl(v)), ufl.inner(u, v))
    )
    # Shifted to 2.6, these five are nearer than the eigenvalue 0 of the gradients, and than 5.
    start = np.random.default_rng(0).random(len(free))
    values = eigsh(stiffness, 5, mass, sigma=2.6, v0=start, ncv=36, return_eigenvectors=False)
    return unknowns, np.sort(values)


def main() -> None:
    print("            Q- (Nedelec)          S- (trimmed)")
    print("r  cells    unknowns    error     unknowns    error")
    for r, cells in [(2, 2), (2, 4), (2, 6), (3, 2), (3, 4)]:
        corners = [np.zeros(3), np.full(3, np.pi)]
        box = mesh.create_box(MPI.COMM_SELF, corners, [cells] * 3, mesh.CellType.hexahedron)
        results = (resonances(box, family, r) for family in ("Q-", "S-"))
        columns = (f"{size:8}    {abs(values[0] - 2):.1e}" for size, values in results)
        print(f"{r}  {cells}x{cells}x{cells}    " + "   ".join(columns))


if __name__ == "__main__":
    main()
