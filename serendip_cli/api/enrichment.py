"""S⁻ with the functions that the cells of one mesh need, to keep its order."""

from dataclasses import replace
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from ..bases.basis import Element, PartOfBasis
from ..bases.symmetry import Orientation, orientations
from ..errors import InputError
from ..numeric import dofmaps, meshes
from ..numeric.enrichment import container, wanted_by_shapes
from ..numeric.geometry import as_vertices, real_array
from ..numeric.lines import Array
from ..spaces.names import parse_name
from ..spaces.space import implied_proxy
from .basis import Basis


class EnrichedBasis(PartOfBasis, Basis):
    """The functions of a hierarchical Q⁻ basis that some cell of a mesh uses."""

    whole: Basis

    def __repr__(self) -> str:
        return f"<Basis of {len(self):,} of the {len(self.whole):,} functions of {self.space}>"

    def _repr_latex_(self) -> Any:
        return None

    def interpolation(self, q: int | None = None) -> tuple[Array, Array]:
        """Interpolate in the whole space, and keep the weights of these functions.

        Args:
            q: As for any basis.
        Returns:
            The points and the matrix, as for any basis.
        """
        points, matrix = self.whole.interpolation(q)
        return points, matrix[self.numbers]

    @property
    def _orientations(self) -> list[Orientation]:
        raise InputError("an enriched basis is for one mesh; use the map that came with it")

    def _matrix(self, *_: Any) -> NoReturn:
        raise InputError("an enriched basis has no exact matrices; integrate on its cells")


def _dimension(vertices: ArrayLike, cells: ArrayLike) -> int:
    """Tell n from the cells, or from the vertices if eight nodes could be of a quadrilateral."""
    nodes = meshes.whole_numbers(cells, "cells").shape[1:]
    axes = real_array(vertices, "vertices").shape[1:]
    if nodes == (4,) and axes == (3,) and np.ptp(np.asarray(vertices)[:, 2:]) > 0:
        raise InputError(
            "cells of 4 vertices in space are tetrahedra or a surface, which are not covered"
        )
    if nodes in [(3,), (4,), (9,)]:
        return 2
    if nodes == (8,) and axes == (2,):
        raise InputError(
            "cells of 8 nodes need vertices of the shape (count, 3). In the plane they are a mesh "
            "of second order, whose corners are cells[:, :4]"
        )
    return 2 if axes == (2,) else 3


def enriched(
    r: int, k: int | str, vertices: ArrayLike, cells: ArrayLike, corners: str, tolerance: float
) -> tuple[Basis, dofmaps.DofMap]:
    mesh = meshes.Mesh(cells, _dimension(vertices, cells), corners)
    space = parse_name(("S-", r, k), mesh.n).space()
    element = Element(space, "hierarchical", proxy=implied_proxy(k))
    wanted = wanted_by_shapes(space, as_vertices(vertices, mesh), mesh, tolerance)
    whole = Basis(element if wanted is None else replace(element, space=container(space)))
    numbering = dofmaps.dofmap(whole, orientations(whole), mesh)
    if wanted is None:
        return whole, numbering
    numbering = dofmaps.chosen(numbering, wanted, by="any cell")
    used = np.flatnonzero(numbering.signs.any(axis=0))
    basis = EnrichedBasis(whole, used.tolist())
    dofs = numbering.dofs.take(used, axis=1)
    return basis, replace(numbering, dofs=dofs, signs=numbering.signs.take(used, 1), basis=basis)
