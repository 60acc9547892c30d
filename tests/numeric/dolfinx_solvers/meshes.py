from itertools import permutations, product

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI

QUICK = {"cffi_extra_compile_args": ["-O1"]}


def rotated_box(n, cells, side=1.0, warp=lambda points: points):
    """A grid in which the vertices of every cell are listed in a rotation chosen at random."""
    corners = np.array([corner[::-1] for corner in product((-1, 1), repeat=n)])
    symmetries = (
        np.eye(n, dtype=int)[list(order)] * signs
        for order in permutations(range(n))
        for signs in product((1, -1), repeat=n)
    )
    rotations = [matrix for matrix in symmetries if np.linalg.det(matrix) > 0]
    random = np.random.default_rng(1)
    shape = (cells + 1,) * n
    listed = [
        np.ravel_multi_index((origin + (corners @ random.choice(rotations) + 1) // 2).T, shape)
        for origin in product(range(cells), repeat=n)
    ]
    points = warp(np.indices(shape).reshape(n, -1).T * side / cells)
    cell = "quadrilateral" if n == 2 else "hexahedron"
    geometry = ufl.Mesh(basix.ufl.element("Lagrange", cell, 1, shape=(n,)))
    return mesh.create_mesh(
        MPI.COMM_SELF, np.array(listed, dtype=np.int64), geometry, np.ascontiguousarray(points)
    )


def sheared(points):
    """Affine, but with no right angle."""
    n = points.shape[1]
    return points @ (np.eye(n) + 0.2 * np.triu(np.ones((n, n)), 1))


def norm(expression, degree):
    square = ufl.inner(expression, expression) * ufl.dx(degree=degree)
    return abs(fem.assemble_scalar(fem.form(square, jit_options=QUICK))) ** 0.5


def interpolated(expression, space):
    function = fem.Function(space)
    points = space.element.interpolation_points
    function.interpolate(fem.Expression(expression, points, jit_options=QUICK))
    return function
