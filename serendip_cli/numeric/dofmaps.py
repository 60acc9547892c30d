"""Global numbers for the functions of a mesh: all of them, or a chosen part."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..algebra.faces import contains, faces
from ..bases.basis import ExactBasis
from ..bases.symmetry import Orientation
from ..errors import require_extra
from .meshes import Integers, Mask, Mesh, OrientationTables, Small


@dataclass(frozen=True, eq=False)
class DofMap:
    """Global function dofs[c, i] is signs[c, i] times function i on cell c."""

    dofs: Integers  # −1 for a function that is left out
    signs: Small  # 0 for one that is left out
    size: int  # the number of global functions
    boundary: Integers  # those that belong to the boundary of the mesh, in rising order
    mesh: Mesh = field(repr=False)
    basis: ExactBasis = field(repr=False)

    def on(self, facets: ArrayLike) -> Integers:
        """Find the global functions that belong to some facets, or to their edges and vertices.

        Args:
            facets: A row of vertex numbers for each facet, in any order.
        Returns:
            Their numbers, in rising order.
        Raises:
            InputError: For a row that is no facet of the mesh.
        """
        sides, cells = self.mesh.located(facets)
        n = self.mesh.n
        own = [function.face for function in self.basis]
        within = np.array([[contains(facet, face) for face in own] for facet in faces(n, n - 1)])
        numbers: Integers = np.unique(self.dofs[cells][within[sides]])
        return numbers[numbers >= 0]

    def write_vtu(
        self,
        path: str | os.PathLike[str],
        vertices: ArrayLike,
        fields: Mapping[str, ArrayLike],
        order: int | None = None,
    ) -> None:
        """Write fields for ParaView, as Lagrange cells that each have their own points.

        Args:
            path: The file, which is written whole or not at all.
            vertices: An array (vertex, axis).
            fields: For each name, the weights of the global functions. Those of a scalar basis
                may be (function, component).
            order: That of the cells in the file; by default one that holds the element.
        Raises:
            InputError: For arrays that do not fit, or a file that cannot be written.
            MissingExtraError: Without the `vtu` extra.
        """
        require_extra("vtu", "write_vtu")
        from .fields import write_fields

        write_fields(path, self, vertices, fields, order)


def dofmap(basis: ExactBasis, orientations: Sequence[Orientation], mesh: Mesh) -> DofMap:
    """The functions of an entity are numbered in a run, and entities by rising dimension."""
    n = mesh.n
    tables = OrientationTables(orientations, mesh.n)
    facets = mesh.entities(n - 1)
    outer = mesh.outer_facets(facets[1])
    turns = np.empty((len(tables.faces), mesh.size), np.int8)
    starts = np.empty(turns.shape, np.int64)
    size = 0
    boundary = []
    for m in tables.dimensions:
        local_faces = faces(n, m)
        first = tables.faces.index(local_faces[0])
        rows = slice(first, first + len(local_faces))
        turns[rows], numbers, entities = facets if m == n - 1 else mesh.entities(m)
        count = int(np.count_nonzero(tables.face_of == first))  # on each entity
        np.multiply(numbers, count, out=starts[rows])
        starts[rows] += size
        on_boundary = np.zeros(entities, bool)
        for facet, alone in zip(faces(n, n - 1), outer):
            within = [place for place, face in enumerate(local_faces) if contains(facet, face)]
            on_boundary[numbers[:, alone][within]] = True
        boundary.append(size + np.flatnonzero(np.repeat(on_boundary, count)))
        size += entities * count

    shape = mesh.size, len(orientations)
    dofs = np.empty(shape, np.int64)
    signs = np.empty(shape, np.int8)
    for batch in tables.batches(turns, dofs, signs):
        dofs[batch] += starts[tables.face_of, batch].T
    return DofMap(dofs, signs, size, np.concatenate(boundary), mesh, basis)


def chosen(whole: DofMap, wanted: Mask, by: Literal["all cells", "any cell"]) -> DofMap:
    """Keep a part of a space, and number it without gaps. `wanted` is (cell, function).

    A function of an edge or a face is kept if `by` those cells at it want it.
    """
    kept = np.full(whole.size, by == "all cells")
    if by == "all cells":
        kept[whole.dofs[~wanted]] = False
    else:
        kept[whole.dofs[wanted]] = True
    numbers = np.where(kept, np.cumsum(kept) - 1, -1)
    dofs = numbers[whole.dofs]
    return replace(
        whole,
        dofs=dofs,
        signs=whole.signs * (dofs >= 0),
        size=int(np.count_nonzero(kept)),
        boundary=numbers[whole.boundary[kept[whole.boundary]]],
    )
