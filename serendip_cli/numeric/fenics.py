"""Our spaces and moments as Basix custom elements.

Basix's cells are [0, 1]^n, and the local axes of each of their entities are the free axes in
rising order and direction, as ours are. So the moments of two entities of one dimension agree
in local coordinates, which is what Basix needs to derive the orientation transformations.
"""

from contextlib import suppress
from itertools import count
from typing import Any

import basix
import basix.ufl
import numpy as np

from ..algebra.faces import Face
from ..algebra.forms import Form
from ..algebra.indices import alternators
from ..algebra.linear import Span
from ..bases.basis import Element, ExactBasis
from ..errors import InputError, quoted
from ..spaces.space import Space
from ..spaces.spanning import spanning_set
from .evaluation import Evaluator, gauss_grid
from .interpolation import gauss_count, moments
from .lines import Array

_CELLS = (basix.CellType.interval, basix.CellType.quadrilateral, basix.CellType.hexahedron)
_KINDS = {
    "h1": (basix.MapType.identity, basix.SobolevSpace.H1),
    "curl": (basix.MapType.covariantPiola, basix.SobolevSpace.HCurl),
    "div": (basix.MapType.contravariantPiola, basix.SobolevSpace.HDiv),
    # As for Basix's own discontinuous elements: DOLFINx cannot interpolate with L2Piola, which on
    # an affine cell gives the same space.
    "l2": (basix.MapType.identity, basix.SobolevSpace.L2),
}


def _entities(cell: basix.CellType) -> list[list[Face]]:
    corners = basix.geometry(cell)
    return [
        [tuple(round(2 * x - 1) for x in corners[vertices].mean(axis=0)) for vertices in level]
        for level in basix.topology(cell)
    ]


def _subdegree(space: Space) -> int:
    """The largest q with Q_q in every component. The spaces are closed under each ∂_i."""
    span = Span(spanning_set(space))
    sigmas = alternators(space.n, space.k)
    return next(
        q - 1 for q in count() if any(Form.monomial((q,) * space.n, s) not in span for s in sigmas)
    )


def _span(basis: ExactBasis, cell: basix.CellType, degree: int) -> Array:
    """Each function in Basix's orthonormal polynomials, one component after another."""
    points, weights = gauss_grid(degree + 1, basis.space.n, "unit")
    points = np.ascontiguousarray(points)
    polynomials = basix.tabulate_polynomials(basix.PolynomialType.legendre, cell, degree, points)
    values = Evaluator([function.terms for function in basis], basis.frame).tabulate(points)[0]
    rows = np.tensordot(values, np.multiply(polynomials, weights), (0, 1)).reshape(len(basis), -1)
    normalised: Array = rows / np.linalg.norm(rows, axis=1, keepdims=True)
    return normalised


def _values_at(nodes: list[Any], n: int) -> tuple[Array, Array]:
    """Give the nodes of a face, and the matrix (node, component, point, derivative)."""
    count = len(nodes)
    return np.array(nodes, dtype=float).reshape(count, n), np.eye(count).reshape(count, 1, count, 1)


def _real_type(dtype: Any) -> Any:
    """DOLFINx keeps a complex function in a space of real elements."""
    with suppress(TypeError):
        real = np.empty(0, dtype).real.dtype
        if real in (np.float32, np.float64):
            return real
    raise InputError(f"dtype must be float32 or float64, not {quoted(dtype)}")


def custom_element(element: Element, dtype: Any = None) -> Any:
    """Build it for the Legendre or the nodal variant on the unit cell, with n ≤ 3."""
    real = _real_type(dtype)
    element, kind, n = element.as_field(), element.kind, element.space.n
    vector = kind in ("curl", "div")
    basis = ExactBasis(element)
    cell = _CELLS[n - 1]
    degree = max(f.degree for function in basis for term in function.terms for f in term.factors)
    dofs = element.dofs()

    def functionals(face: Face) -> tuple[Array, Array]:
        on_face = [dof for dof in dofs if dof.face == face]
        if element.variant_rules.nodal:
            return _values_at([dof.node for dof in on_face], n)
        points, matrix = moments(element, face, on_face, gauss_count(element))
        return points, np.ascontiguousarray(matrix.transpose(0, 2, 1)[..., None])

    levels = [list(map(functionals, level)) for level in _entities(cell)]
    map_type, sobolev_space = _KINDS[kind]
    return basix.ufl.custom_element(
        cell,
        [n] if vector else [],
        _span(basis, cell, degree).astype(real),
        [[points.astype(real) for points, _ in level] for level in levels],
        [[matrix.astype(real) for _, matrix in level] for level in levels],
        0,
        map_type,
        sobolev_space,
        kind == "l2",
        _subdegree(element.space),
        degree,
        dtype=real,
    )
