"""A small assembler on NumPy and SciPy, for quadrilaterals and hexahedra with straight edges.

`cells` has a row of vertex numbers for each cell, in VTK's order, as meshio gives them.
"""

from itertools import product

import numpy as np
from scipy.sparse import coo_matrix

import serendip_cli as sd


def gauss(count, n):
    """Points and weights on [-1, 1]^n."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return np.array(list(product(points, repeat=n))), np.prod(
        list(product(weights, repeat=n)), axis=1
    )


class Cells:
    """The same reference points in every cell. Arrays are (cell, point, ...)."""

    def __init__(self, vertices, cells, points, weights=1.0):
        n = vertices.shape[1]
        geometry = sd.basis("Q-", 1, 0, n, variant="nodal", node_order="vtk")
        table = geometry.tabulate(points, derivatives=1)[..., 0]
        self.reference = points
        self.x = np.einsum("pv,cvi->cpi", table[0], vertices[cells])
        self.jacobian = np.einsum("jpv,cvi->cpij", table[1:], vertices[cells])
        self.det = np.linalg.det(self.jacobian)
        self.dx = weights * np.abs(self.det)

    def piola(self, values, kind):
        """From (point, function, component) on the reference cell to every cell."""
        if kind == "curl":  # covariant: J⁻ᵀ u
            return np.einsum("cpji,pfj->cpfi", np.linalg.inv(self.jacobian), values)
        if kind == "div":  # contravariant: J u / det J
            return np.einsum("cpij,pfj->cpfi", self.jacobian / self.det[..., None, None], values)
        scale = 1 / self.det if kind == "l2" else np.ones_like(self.det)
        return scale[..., None, None] * values

    def pull_back(self, values, kind):
        """The other way, for one field (cell, point, component)."""
        if kind == "curl":  # Jᵀ u
            return np.einsum("cpji,cpj->cpi", self.jacobian, values)
        if kind == "div":  # det J J⁻¹ u
            values = np.einsum("cpij,cpj->cpi", np.linalg.inv(self.jacobian), values)
        return values if kind == "h1" else self.det[..., None] * values


class Space:
    """A basis on a mesh. `kind` is h1, curl, div or l2. Give S- the vertices to `enrich` it."""

    def __init__(self, family, r, kind, cells, variant="hierarchical", orders=None, enrich=None):
        n = {4: 2, 8: 3}[cells.shape[1]]
        if enrich is None:
            self.basis = sd.basis(family, r, kind, n, variant=variant)
            self.map = self.basis.dofmap(cells, corners="vtk", orders=orders)
        else:
            self.basis, self.map = sd.enriched(r, kind, enrich, cells, corners="vtk")
        self.free = np.setdiff1d(np.arange(self.map.size), self.map.boundary)
        self.cells, self.kind = cells, kind
        self.next_kind = {"h1": "curl", "curl": "div" if n == 3 else "l2", "div": "l2"}.get(kind)

    def values(self, at):
        """Of the global functions: (cell, point, function, component)."""
        reference = self.basis.tabulate(at.reference)[0]
        return at.piola(reference, self.kind) * self.map.signs[:, None, :, None]

    def derivatives(self, at):
        """Their grad, curl or div, which maps as the functions of the next space do."""
        reference = self.basis.tabulate_exterior(at.reference)[0]
        return at.piola(reference, self.next_kind) * self.map.signs[:, None, :, None]

    def local_weights(self, vertices, function):
        """Interpolate on each cell. `function` takes x, and gives (cell, point, component)."""
        points, matrix = self.basis.interpolation()
        at = Cells(vertices, self.cells, points)
        pulled = at.pull_back(function(at.x), self.kind)
        return self.map.signs * (pulled.reshape(len(pulled), -1) @ matrix.T)

    def interpolate(self, vertices, function):
        """The global weights. Cells that share a function agree on its weight."""
        weights, used = np.zeros(self.map.size), self.map.dofs >= 0
        weights[self.map.dofs[used]] = self.local_weights(vertices, function)[used]
        return weights

    def field(self, table, weights):
        """Of the function with these weights: (cell, point, component)."""
        return np.einsum("cpfi,cf->cpi", table, weights[self.map.dofs])


# A function that a cell leaves out has the dof -1 and the sign 0, so it adds nothing anywhere.


def matrix(at, rows, u, columns, v):
    """∫ u_i · v_j, for tables u and v of the spaces `rows` and `columns`."""
    local = np.einsum("cpfi,cpgi->cfg", u * at.dx[..., None, None], v, optimize=True)
    i, j = np.broadcast_arrays(rows.map.dofs[:, :, None], columns.map.dofs[:, None, :])
    used = (i >= 0) & (j >= 0)
    return coo_matrix((local[used], (i[used], j[used])), (rows.map.size, columns.map.size)).tocsr()


def vector(at, space, u, f):
    """∫ u_i · f, for f given as (cell, point, component)."""
    local, used = np.einsum("cp,cpfi,cpi->cf", at.dx, u, f), space.map.dofs >= 0
    return np.bincount(space.map.dofs[used], local[used], space.map.size)
