"""Our bases as elements of scikit-fem, whose reference cells are [0, 1]^n.

It gives each vertex, edge and facet a run of unknowns, and asks for them one by one. Which of our
functions is the unknown in a slot of such a run, and with which sign, differs from cell to cell.
"""

from collections.abc import Sequence
from functools import cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
import skfem
from skfem.assembly import Dofs
from skfem.refdom import RefHex, RefQuad

from ...algebra.faces import Face
from ...bases.basis import ExactBasis
from ...bases.symmetry import orientations
from ...errors import InputError
from ..evaluation import Evaluator
from ..interpolation import interpolation
from ..lines import Array
from ..meshes import Integers, Mesh, Small, orient
from .callers import is_called_by_dg, mesh_of_calling_basis

_NAMES = {"h1": "u", "curl": "u^t", "div": "u^n", "l2": "u"}


def _entities(refdom: Any) -> list[Sequence[Sequence[int]]]:
    """List the corners of the vertices, edges, facets and interior, in scikit-fem's order."""
    vertices = range(refdom.nnodes)
    return [[[v] for v in vertices], refdom.edges or [], refdom.facets, [vertices]]


def _face(refdom: Any, corners: Sequence[int]) -> Face:
    return tuple(round(2 * x - 1) for x in refdom.p[:, corners].mean(axis=1))


def as_mesh(mesh: Any, numbers: Integers) -> Mesh:
    """Take an array (corner, cell), in scikit-fem's order of the corners."""
    return Mesh(numbers[np.lexsort(mesh.refdom.p)].T, mesh.refdom.dim(), "tensor")


class _Cells(NamedTuple):
    """For each unknown of each cell of a mesh, our function and its sign: (unknown, cell)."""

    mesh: Any
    functions: Integers
    signs: Small


class _Points(NamedTuple):
    """All that the unknowns share at some points. Arrays end in (cell, point)."""

    mapping: Any
    given: tuple[Array, Integers]  # the points and the cells
    tables: list[Array]  # of values and derivatives: (component, function, cell or 1, point)
    maps: list[Array | None]  # for each of those, to the cells: (component, component, ...)


class SerendipElement(skfem.Element):  # type: ignore[misc]
    def __init__(self, basis: ExactBasis) -> None:
        """The basis is on the unit cell, with the components of a field."""
        self.basis = basis
        self.kind = basis.element.kind
        self._nodal = basis.element.variant_rules.nodal
        self._orientations = orientations(basis)
        self._evaluator = Evaluator([function.terms for function in basis], basis.frame)
        self._cells: _Cells | None = None
        self._points: _Points | None = None

        self._refdom = RefQuad if basis.space.n == 2 else RefHex
        levels = [
            [_face(self._refdom, corners) for corners in level] for level in _entities(self._refdom)
        ]
        on_face = {
            face: [i for i, function in enumerate(basis) if function.face == face]
            for level in levels
            for face in level
        }
        counts = [len(on_face[level[0]]) if level else 0 for level in levels]
        self.nodal_dofs, self.edge_dofs, self.facet_dofs, self.interior_dofs = counts
        # The same counts, out of the reach of condensed(), which sets some to zero in a copy.
        self._layout = SimpleNamespace(
            nodal_dofs=self.nodal_dofs,
            edge_dofs=self.edge_dofs,
            facet_dofs=self.facet_dofs,
            interior_dofs=self.interior_dofs,
            refdom=self._refdom,
            dim=basis.space.n,
        )
        self.dofnames = [_NAMES[self.kind]] * sum(counts)
        # It chooses the quadrature on each axis. One degree more is for the Jacobian.
        self.maxdeg = 1 + basis.degree
        self._own = [i for numbers in on_face.values() for i in numbers]  # in its order of entities
        self._starts = np.array([self._own.index(on_face[function.face][0]) for function in basis])
        places = [basis[i].node or (np.array(basis[i].face) + 1) / 2 for i in self._own]
        self.doflocs = np.array(places, float)

    @property
    def refdom(self) -> Any:
        mesh = mesh_of_calling_basis(self)
        if mesh is not None and mesh.refdom in (RefQuad, RefHex) and mesh.refdom != self._refdom:
            raise InputError(
                f"this element is for n = {self.basis.space.n}, but the mesh is a "
                f"{type(mesh).__name__}; give skfem_element n={mesh.refdom.dim()}"
            )
        return self._refdom

    def condensed(self) -> tuple[Any, Any]:
        inner, outer = super().condensed()
        first = len(self.doflocs) - self.interior_dofs
        inner.doflocs = self.doflocs[first:]
        outer.doflocs = self.doflocs[:first]
        return inner, outer

    @cached_property
    def interpolation(self) -> tuple[Array, Array]:
        """The points and the matrix, as for a basis."""
        return interpolation(self.basis.element, self._evaluator, None)

    def _slots_of_doflocs(self, mesh: Any, slots: Integers) -> Integers:
        """Give the slot of each unknown of each cell, so that it lies where scikit-fem puts it.

        That is at the `doflocs` of the last cell that it writes for the unknown, in this same loop.
        """
        numbers = Dofs(mesh, self._layout).element_dofs
        slot_of = np.empty(numbers.max() + 1, np.int64)
        for row, function in zip(numbers, self._own):
            slot_of[row] = slots[:, function]
        chosen: Integers = slot_of[numbers]
        return chosen

    def on_mesh(self, mesh: Any) -> _Cells:
        if self._cells is None or self._cells.mesh is not mesh:
            slots, signs = orient(self._orientations, as_mesh(mesh, mesh.t))
            functions = np.argsort(self._starts + slots, axis=1).T
            if self._nodal and slots.any():
                places = self._starts[self._own, None] + self._slots_of_doflocs(mesh, slots)
                functions = np.take_along_axis(functions, places, axis=0)
            self._cells = _Cells(mesh, functions, np.take_along_axis(signs.T, functions, axis=0))
        return self._cells

    def _tables(self, points: Array) -> list[Array]:
        flat = points.reshape(self.dim, -1).T
        if self.kind in ("h1", "l2"):
            table = self._evaluator.tabulate(flat, 1)[..., 0].transpose(0, 2, 1)
            tables = [table[:1], table[1:]]
        else:
            both = self._evaluator.tabulate(flat), self._evaluator.tabulate_exterior(flat)
            tables = [table[0].T for table in both]
        cells = points.shape[1] if points.ndim == 3 else 1
        return [table.reshape(*table.shape[:2], cells, points.shape[-1]) for table in tables]

    def _maps(self, mapping: Any, points: Array, tind: Any) -> list[Array | None]:
        """Give the Piola maps. Their determinant keeps its sign, since cells may be mirrored."""
        if self.kind in ("h1", "l2"):
            return [None, mapping.invDF(points, tind).swapaxes(0, 1)]
        density = 1 / mapping.detDF(points, tind)[None, None]
        flux = mapping.DF(points, tind) * density
        if self.kind == "div":
            return [flux, density]
        return [mapping.invDF(points, tind).swapaxes(0, 1), flux if self.dim == 3 else density]

    def _at(self, mapping: Any, points: Array, tind: Any) -> _Points:
        """Keep the last points, since scikit-fem asks for each unknown at the same ones."""
        given = points.copy(), np.arange(mapping.mesh.nelements) if tind is None else np.array(tind)
        last = self._points
        if not (last and last.mapping is mapping and all(map(np.array_equal, last.given, given))):
            last = _Points(mapping, given, self._tables(points), self._maps(mapping, points, tind))
        self._points = last
        return last

    def gbasis(self, mapping: Any, X: Array, i: int, tind: Any = None) -> tuple[Any]:
        on_mesh = self.on_mesh(mapping.mesh)
        at = self._at(mapping, X, tind)
        cells = at.given[1]
        functions = on_mesh.functions[i, cells]
        signs = on_mesh.signs[i, cells]
        if self._nodal and is_called_by_dg():  # no unknown is shared, so each stays at its node
            functions = np.full_like(functions, self._own[i])
        if X.ndim == 2 and (functions == functions[:1]).all() and (signs == signs[:1]).all():
            functions = functions[:1]
            signs = signs[:1]  # one row serves all the cells
        fields = []
        for table, piola in zip(at.tables, at.maps):
            field = table[:, functions, np.arange(table.shape[2])] * signs[:, None]
            field = np.broadcast_to(field, (len(field), len(cells), X.shape[-1]))
            field = field if piola is None else np.einsum("ijcp,jcp->icp", piola, field)
            fields.append(field[0] if len(field) == 1 else field)
        derivative = self.kind if self.kind in ("curl", "div") else "grad"
        return (skfem.DiscreteField(value=fields[0], **{derivative: fields[1]}),)
