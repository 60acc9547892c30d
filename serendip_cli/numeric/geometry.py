"""Cells with straight edges: the multilinear map to each, and the Piola maps that go with it."""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from .lines import Array
from .meshes import Mesh, as_array


def real_array(given: ArrayLike, what: str) -> Array:
    array = as_array(given, what)
    if array.dtype.kind not in "fiu":
        raise InputError(f"{what} must be real numbers, not {array.dtype}")
    return array.astype(float, copy=False)


def as_vertices(given: ArrayLike, mesh: Mesh) -> Array:
    vertices = real_array(given, "vertices")
    n = mesh.n
    if vertices.ndim != 2 or vertices.shape[1] != n:
        message = f"vertices must have the shape (count, {n}) for these cells, not {vertices.shape}"
        if vertices.shape[1:] == (3,) and n == 2:
            message += "; for a mesh in the plane z = 0, give vertices[:, :2]"
        raise InputError(message)
    if not np.isfinite(vertices).all():
        row = np.flatnonzero(~np.isfinite(vertices).all(axis=1))[0]
        raise InputError(f"vertex {row} is not finite: {vertices[row].tolist()}")
    numbers = mesh.corner_numbers
    if numbers.size and numbers.max() >= len(vertices):
        cell = numbers.max(axis=0).argmax()
        raise InputError(
            f"cell {cell} has the vertex {numbers.max()}, but the vertices are numbered from 0 to "
            f"{len(vertices) - 1}"
        )
    return vertices


def corner_signs(n: int) -> Array:
    """List the corners of [-1, 1]^n, with the first axis fastest."""
    return np.array(list(product((-1.0, 1.0), repeat=n)))[:, ::-1]


def corner_functions(points: Array) -> tuple[Array, Array]:
    """Give the multilinear functions as (corner, point), and their slopes with the axis first."""
    n = points.shape[1]
    signs = corner_signs(n)
    factors = (1 + signs[:, None] * points) / 2
    slopes = [
        signs[:, axis, None] / 2 * np.delete(factors, axis, 2).prod(axis=2) for axis in range(n)
    ]
    return factors.prod(axis=2), np.array(slopes)


def pushed_forward(values: Array, jacobians: Array, kind: str) -> Array:
    """Map a field (cell, point, component) from the reference cell to the cells."""
    if kind == "h1":
        return values
    if kind == "curl":
        return np.linalg.solve(jacobians.swapaxes(2, 3), values[..., None])[..., 0].astype(float)
    if kind == "div":
        values = np.einsum("cpij,cpj->cpi", jacobians, values)
    densities: Array = values / np.linalg.det(jacobians)[..., None]
    return densities


def pulled_back(values: Array, jacobians: Array, kind: str) -> Array:
    """Undo `pushed_forward`."""
    pulled = values
    if kind == "curl":
        pulled = np.einsum("cpji,cpj->cpi", jacobians, values)
    elif kind == "div":
        pulled = np.einsum("cpij,cpj->cpi", np.linalg.inv(jacobians), values)
    if kind in ("div", "l2"):
        pulled = pulled * np.linalg.det(jacobians)[..., None]
    return pulled
