"""How far each cell is from a parallelepiped, and whether it is a cell at all."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from .evaluation import batches
from .geometry import corner_functions, corner_signs
from .lines import Array
from .meshes import Integers, Mesh

_BATCH = 2_048  # cells
_ROUNDING = 4 * float(np.finfo(float).eps)  # of a coordinate, as a share of its size
_MESHER = 1e-11  # Gmsh misplaces points by some 1e-12 of the size of the domain
_NEVER_TANGLED = 0.02  # a cell that is bent by less has a Jacobian of one sign


class BentCells(NamedTuple):
    numbers: Integers
    # (axis, corner, cell), after the affine map that takes a cell nearest to the reference cell.
    # Neither its size nor its thinness nor its place then matters.
    corners: Array
    tolerances: Array  # for each cell: the one that was asked for, or what rounding needs


def _adjugates(matrices: Array) -> tuple[Array, Array]:
    """Give them, and the determinants, of an array (row, column, ...) of size 2 or 3."""
    if len(matrices) == 2:
        (a, b), (c, d) = matrices
        return np.array([[d, -b], [-c, a]]), a * d - b * c
    adjugates = np.empty_like(matrices)
    for i, j in product(range(3), repeat=2):
        first = matrices[(j + 1) % 3]
        second = matrices[(j + 2) % 3]
        adjugates[i, j] = first[(i + 1) % 3] * second[(i + 2) % 3]
        adjugates[i, j] -= first[(i + 2) % 3] * second[(i + 1) % 3]
    return adjugates, (adjugates[0] * matrices[:, 0]).sum(axis=0)


def _refusal(cell: int, vertices: Array, mesh: Mesh) -> InputError:
    corners = vertices[mesh.corner_numbers[:, cell]]
    edges = corners - corners[0]
    rounding = 100 * _ROUNDING * np.abs(corners).max()
    if np.linalg.matrix_rank(edges, rounding) == mesh.n:
        return InputError(
            f"cell {cell} is tangled: its Jacobian is zero somewhere, or changes sign. If many "
            f"are, is corners={mesh.order_of_corners!r} right?"
        )
    message = f"cell {cell} is flat: it has no {'area' if mesh.n == 2 else 'volume'}"
    if mesh.n == 3 and not np.ptp(vertices[:, 2]):
        message += (
            ". All the vertices have one z, so these may be quadrilaterals of second order, "
            "whose corners are cells[:, :4]"
        )
    return InputError(message)


def _are_tangled(corners: Array) -> Array:
    """The Jacobian is 1 at the centre. It has a degree of at most 2 in each variable."""
    n = len(corners)
    lattice = np.array(list(product(np.linspace(-1, 1, 5 if n == 3 else 2), repeat=n)))
    jacobians = corner_functions(lattice)[1].swapaxes(1, 2) @ corners[:, None]
    tangled: Array = _adjugates(jacobians)[1].min(axis=0) < 1e-9
    return tangled


def bent_cells(vertices: Array, mesh: Mesh, tolerance: float) -> Iterator[BentCells]:
    """Find the cells that are not affine, some at a time. Refuse a flat or a tangled one."""
    n = mesh.n
    if not mesh.size:
        return
    coordinates = np.ascontiguousarray(vertices.T / (np.abs(vertices).max() or 1))
    misplaced = min(tolerance / 100, _MESHER) * np.ptp(coordinates, axis=1).max()
    signs = corner_signs(n)
    # The monomials of a multilinear map at the corners: ξ_i, and then their products.
    products = [signs[:, row > 0].prod(axis=1) for row in signs if (row > 0).sum() > 1]
    monomials = np.array([*signs.T, *products])
    numbers = mesh.corner_numbers
    for batch in batches(mesh.size, _BATCH):
        corners = coordinates.take(numbers[:, batch], axis=1)
        rounding = _ROUNDING * np.abs(corners[:, [0, -1]]).max(axis=(0, 1))
        coefficients = monomials / 2**n @ (corners - corners[:, :1])
        adjugates, determinants = _adjugates(coefficients[:, :n])
        largest = np.abs(adjugates).sum(axis=1).max(axis=0)
        if (flat := np.abs(determinants) <= 20 * rounding * largest).any():
            raise _refusal(batch.start + int(flat.argmax()), vertices, mesh)

        bends = np.einsum("ijc,jkc->ikc", adjugates / determinants, coefficients[:, n:])
        sizes = np.abs(bends).max(axis=(0, 1))
        thinness = largest / np.abs(determinants)
        noise = rounding * thinness + np.minimum(misplaced * thinness, 1e-6)
        tolerances = np.maximum(noise, max(tolerance, 1e-12))
        suspect = np.flatnonzero(sizes > np.minimum(tolerances, _NEVER_TANGLED))
        if not suspect.size:
            continue
        shapes = signs.T[:, :, None] + monomials[n:].T @ bends[:, :, suspect]
        if (tangled := _are_tangled(shapes)).any():
            raise _refusal(batch.start + int(suspect[tangled.argmax()]), vertices, mesh)
        bent = (sizes > tolerances)[suspect]
        if bent.any():
            cells = suspect[bent]
            yield BentCells(batch.start + cells, shapes[:, :, bent], tolerances[cells])
