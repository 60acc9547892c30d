"""Fields in scikit-fem: from a function to its unknowns, and from those to a file for ParaView."""

import os
from collections.abc import Callable, Mapping
from math import ceil
from typing import Any

import numpy as np
import skfem
from numpy.typing import ArrayLike, NDArray
from skfem.refdom import RefHex, RefQuad

from ...errors import InputError
from ..geometry import pulled_back
from ..lines import Array
from .elements import SerendipElement
from .enriched import EnrichedElement


def _refuse_basis(basis: Any, purpose: str) -> None:
    if not isinstance(basis, skfem.AbstractBasis):
        raise InputError(f"{purpose} takes a skfem.Basis, not a {type(basis).__name__}")
    if isinstance(basis.elem, skfem.ElementComposite):
        raise InputError(f"{purpose} takes one field at a time; see basis.split_bases()")


def _broadcast(result: Any, shape: tuple[int, ...], points: tuple[int, ...]) -> NDArray[Any]:
    """Give an array of this shape for each point. Any component may be a constant."""
    if not shape:
        array = np.asarray(result)
        if array.dtype.kind not in "fiucb" or array.shape not in ((), points, (1, *points)):
            raise ValueError
        return np.broadcast_to(array, (1, *points)).reshape(points)
    if np.isscalar(result) and result == 0:
        return np.zeros((*shape, *points))
    if len(result) != shape[0]:
        raise ValueError
    return np.array([_broadcast(part, shape[1:], points) for part in result])


def _values(function: Callable[[Array], Any], x: Array, shape: tuple[int, ...]) -> NDArray[Any]:
    result = function(x)
    try:
        values = _broadcast(result, shape, x.shape[1:])
    except (ValueError, TypeError):
        field = f"{' × '.join(map(str, shape))} components, each" if shape else "a scalar, which is"
        raise InputError(
            f"the function must return {field} a number or an array of the shape of x[0]"
        ) from None
    return values


def interpolate(basis: Any, function: Callable[[Array], Any]) -> NDArray[Any]:
    _refuse_basis(basis, "interpolate")
    is_vector = isinstance(basis.elem, skfem.ElementVector)
    element = basis.elem.elem if is_vector else basis.elem
    if not isinstance(element, SerendipElement):
        raise InputError("interpolate takes a basis of skfem_element, or of an ElementVector of it")
    if not callable(function):
        raise InputError("interpolate takes a function of x, such as lambda x: 1.0")
    copies = basis.elem.dim if is_vector else 1
    components = len(element.basis.frame.columns)
    shape = (copies,) * is_vector + (components,) * (components > 1)

    points, matrix = element.interpolation
    x = basis.mapping.F(points.T)
    fields = _values(function, x, shape).reshape(copies, components, *x.shape[1:])
    jacobians = basis.mapping.DF(points.T).transpose(2, 3, 0, 1)
    is_enriched = isinstance(element, EnrichedElement)
    kind = "h1" if element.kind == "l2" and not is_enriched else element.kind
    cells = element.on_mesh(basis.mesh)
    unknowns = np.zeros(basis.N, np.result_type(fields, float))
    for copy, field in enumerate(fields):
        pulled = pulled_back(field.transpose(1, 2, 0), jacobians, kind)
        weights = matrix @ pulled.reshape(len(pulled), -1).T
        numbers = basis.dofs.element_dofs[copy::copies]
        unknowns[numbers] = cells.signs * np.take_along_axis(weights, cells.functions, axis=0)
    if isinstance(element, EnrichedElement):
        unknowns[element.unused(basis)] = 0
    return unknowns


def _degree(element: Any) -> int:
    """Give an order that holds an element. scikit-fem knows only the total degree of its own."""
    while isinstance(element, (skfem.ElementVector, skfem.ElementDG)):
        element = element.elem
    return element.basis.degree if isinstance(element, SerendipElement) else int(element.maxdeg)


def write_fields(
    path: str | os.PathLike[str], basis: Any, fields: Mapping[str, ArrayLike], order: int | None
) -> None:
    from ..vtu import checked_fields, lagrange_nodes, write_vtu

    _refuse_basis(basis, "write_vtu")
    mesh = basis.mesh
    if not isinstance(basis, skfem.CellBasis) or mesh.refdom not in (RefQuad, RefHex):
        raise InputError("write_vtu takes a basis on the cells of a MeshQuad or a MeshHex")
    n = mesh.refdom.dim()
    weights = checked_fields(fields, basis.N, scalar=False)
    of_mesh = ceil(len(mesh.elem.doflocs) ** (1 / n) - 1e-9) - 1
    nodes = lagrange_nodes(max(_degree(basis.elem), of_mesh) if order is None else order, n)

    reference = (nodes.T + 1) / 2
    points = basis.mapping.F(reference, basis.tind).transpose(1, 2, 0)
    sums: dict[str, Any] = dict.fromkeys(weights, 0)
    for i, numbers in enumerate(basis.element_dofs):
        (function,) = basis.elem.gbasis(basis.mapping, reference, i, basis.tind)
        values = np.asarray(function).reshape(-1, *points.shape[:2]).transpose(1, 2, 0)
        for name, field in weights.items():
            sums[name] += field[numbers, None, None] * values
    mirrored = basis.mapping.detDF(np.full((n, 1), 0.5), basis.tind)[:, 0] < 0
    write_vtu(path, nodes, points, mirrored, sums.items())
