"""Files for ParaView: VTK's Lagrange cells, each with its own points, so that jumps show."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from xml.sax.saxutils import escape

import meshio
import numpy as np
from numpy.typing import ArrayLike

from ..bases.dofs import usual_nodes
from ..bases.orders import node_order
from ..errors import InputError, quoted, whole_number
from ..spaces.space import Space
from ..writing.output import destination
from .geometry import real_array
from .lines import Array
from .meshes import Mask

MAX_ORDER = 32
_CELLS = {1: "VTK_LAGRANGE_CURVE", 2: "VTK_LAGRANGE_QUADRILATERAL", 3: "VTK_LAGRANGE_HEXAHEDRON"}


def lagrange_nodes(order: object, n: int) -> Array:
    """List the nodes on [-1, 1]^n. VTK reads a file of meshio's version in the order of VTK 8."""
    r = whole_number("order", order)
    if not 1 <= r <= MAX_ORDER:
        raise InputError(f"order must be from 1 to {MAX_ORDER}, not {r}")
    space = Space("Q-", r, 0, n)
    numbers = list(node_order("vtk8", space, "biunit").numbers)
    nodes: Array = np.array(usual_nodes(space, "biunit"), float)[numbers]
    return nodes


def checked_fields(fields: Mapping[str, ArrayLike], size: int, scalar: bool) -> dict[str, Array]:
    """Check the names and the weights. Those of `scalar` functions may have components."""
    if not isinstance(fields, Mapping):
        raise InputError('the fields must be a dictionary, such as {"E": weights}')
    checked = {}
    for name, given in fields.items():
        if not (isinstance(name, str) and name.strip() and name.isprintable()):
            raise InputError(f"the name of a field must be printable text, not {quoted(name)}")
        weights = real_array(given, f"the weights of {quoted(name)}")
        if weights.shape[:1] != (size,) or weights.ndim > 1 + scalar or 0 in weights.shape[1:]:
            raise InputError(
                f"{quoted(name)} must have a weight for each of the {size:,} unknowns, "
                f"not the shape {weights.shape}"
            )
        checked[name] = weights
    return checked


def _in_xml(name: str) -> str:
    """Meshio writes a name as it stands, in the encoding of the locale."""
    return escape(name, {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()


def _mirror_images(nodes: Array) -> list[int]:
    """Give the number of each node's image, when the first axis is turned round."""
    places = {tuple(node): number for number, node in enumerate(nodes.tolist())}
    return [places[(-first, *others)] for first, *others in nodes.tolist()]


def _as_points(array: Array) -> Array:
    """Flatten (cell, node, component), with three components for a vector in the plane."""
    flat = array.reshape(-1, array.shape[2])
    return np.pad(flat, [(0, 0), (0, 1)]) if flat.shape[1] == 2 else flat


def write_vtu(
    path: str | os.PathLike[str],
    nodes: Array,
    points: Array,
    mirrored: Mask,
    fields: Iterable[tuple[str, Array]],
) -> None:
    """`points` and each field are (cell, node, component). A `mirrored` cell is turned back."""
    cells, count, n = points.shape
    connectivity = np.arange(cells * count).reshape(cells, count)
    connectivity[mirrored] = connectivity[mirrored][:, _mirror_images(nodes)]
    data = {}
    for name, values in fields:
        data[_in_xml(name)] = values.ravel() if values.shape[2] == 1 else _as_points(values)
    in_space = np.pad(points.reshape(-1, n), [(0, 0), (0, 3 - n)])
    mesh = meshio.Mesh(in_space, [(_CELLS[n], connectivity)], data)
    with destination(os.fspath(path)) as stream, tempfile.TemporaryDirectory() as folder:
        scratch = os.path.join(folder, "mesh.vtu")  # meshio writes only to a path
        meshio.write(scratch, mesh)
        with open(scratch, "rb") as written:
            shutil.copyfileobj(written, stream)
