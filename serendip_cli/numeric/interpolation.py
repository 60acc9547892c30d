"""Interpolation on the reference cell: values at the nodes, or the moments that define a space."""

from collections.abc import Sequence

import numpy as np

from ..algebra.faces import Face, end, free_axes
from ..bases.basis import Element
from ..bases.dofs import Dof
from ..errors import InputError, whole_number
from .evaluation import Evaluator, gauss_grid
from .lines import Array

_MAX_ENTRIES = 100_000_000


def gauss_count(element: Element, q: object = None) -> int:
    """r + 1 Gauss points integrate the moments of the space; one more serves other functions."""
    least = element.space.r + 1
    count = least + 1 if q is None else whole_number("q", q)
    if not least <= count <= least + 100:
        raise InputError(
            f"q must be from {least} to {least + 100} for {element.space}, not {count}"
        )
    return count


def moments(element: Element, face: Face, dofs: Sequence[Dof], count: int) -> tuple[Array, Array]:
    """Give the points on a face, and its moments as an array (moment, point, component)."""
    free = free_axes(face)
    local, measure = gauss_grid(count, len(free), element.cell)
    points = np.tile([float(end(element.cell, side)) for side in face], (len(local), 1))
    points[:, free] = local
    if not dofs:
        points = points[:0]
        measure = measure[:0]
    values = Evaluator([dof.weight for dof in dofs], element.frame).tabulate(points)[0]
    return points, (values * measure[:, None, None]).transpose(1, 0, 2)


def interpolation(element: Element, functions: Evaluator, q: object) -> tuple[Array, Array]:
    count = gauss_count(element, q)
    dofs = element.dofs()
    width = len(element.frame.columns)
    rows: dict[Face, list[int]] = {}
    for number, dof in enumerate(dofs):
        rows.setdefault(dof.face, []).append(number)
    size = (
        len(dofs) if element.variant_rules.nodal else sum(count ** face.count(0) for face in rows)
    )
    if len(dofs) * size * width > _MAX_ENTRIES:
        raise InputError(
            f"the interpolation matrix would have {len(dofs):,} × {size * width:,} entries, "
            f"past the limit of {_MAX_ENTRIES:,}"
        )
    if element.variant_rules.nodal:
        return np.array([dof.node for dof in dofs], float), np.eye(size)
    points = np.empty((0, element.space.n))
    matrix = np.zeros((len(dofs), size, width))
    for face, numbers in rows.items():
        at, block = moments(element, face, [dofs[i] for i in numbers], count)
        matrix[numbers, len(points) : len(points) + len(at)] = block
        points = np.vstack([points, at])
    of_basis = np.tensordot(matrix, functions.tabulate(points)[0], ((1, 2), (0, 2)))
    # The moments differ in size by many orders, which would mislead the pivoting.
    scales = np.abs(matrix).max(axis=(1, 2))[:, None]
    return points, np.linalg.solve(of_basis / scales, matrix.reshape(len(dofs), -1) / scales)
