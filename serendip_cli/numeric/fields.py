"""The fields of a DofMap, mapped to its cells and written for ParaView."""

import os
from collections.abc import Mapping
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ..bases.basis import ExactBasis
from ..errors import InputError
from .evaluation import Evaluator
from .geometry import as_vertices, corner_functions, pushed_forward
from .lines import Array
from .meshes import Integers, Mesh, Small
from .vtu import checked_fields, lagrange_nodes, write_vtu


class Numbering(Protocol):
    """What is needed of a DofMap."""

    @property
    def basis(self) -> ExactBasis: ...
    @property
    def mesh(self) -> Mesh: ...
    @property
    def size(self) -> int: ...
    @property
    def dofs(self) -> Integers: ...
    @property
    def signs(self) -> Small: ...


def _on_reference_cell(numbering: Numbering, table: Array, weights: Array) -> Array:
    """Sum a table (node, function, component) on each cell. Give (cell, node, component)."""
    local = weights.reshape(len(weights), -1)[numbering.dofs]
    local = np.where(numbering.signs[:, :, None], local * numbering.signs[:, :, None], 0)
    values: Array = np.einsum("pfi,cfj->cpij", table, local, optimize=True)
    return values.reshape(len(local), len(table), -1)


def write_fields(
    path: str | os.PathLike[str],
    numbering: Numbering,
    vertices: ArrayLike,
    fields: Mapping[str, ArrayLike],
    order: int | None,
) -> None:
    basis = numbering.basis
    mesh = numbering.mesh
    kind = basis.element.kind
    if not mesh.size:
        raise InputError("the mesh has no cells to write")
    corners = as_vertices(vertices, mesh)[mesh.corner_numbers.T]
    weights = checked_fields(fields, numbering.size, scalar=kind in ("h1", "l2"))
    nodes = lagrange_nodes(max(basis.degree, 1) if order is None else order, mesh.n)

    values, slopes = corner_functions(nodes)
    jacobians = np.einsum("jvp,cvi->cpij", slopes, corners, optimize=True)
    determinants = np.linalg.det(jacobians)
    if kind != "h1" and not determinants.all():
        cell = np.argwhere(determinants == 0)[0, 0]
        raise InputError(f"cell {cell} is flat or tangled, so no field can be mapped to it")
    frame = basis.element.as_field().frame
    evaluator = Evaluator([function.terms for function in basis], frame)
    if frame.cell == "unit":
        table = evaluator.tabulate((nodes + 1) / 2)[0]
        jacobians = 2 * jacobians
    else:
        table = evaluator.tabulate(nodes)[0]
    mapped = (
        (name, pushed_forward(_on_reference_cell(numbering, table, field), jacobians, kind))
        for name, field in weights.items()
    )
    write_vtu(path, nodes, values.T @ corners, determinants.sum(axis=1) < 0, mapped)
