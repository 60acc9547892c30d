"""S⁻ with what the cells of one mesh need. scikit-fem gives all faces the same unknowns, so the
element has every function that some cell needs, and can say which unknowns are spare.
"""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import skfem
from skfem.assembly import Dofs
from skfem.refdom import RefHex, RefQuad

from ...algebra.indices import Exponents
from ...bases.basis import Element, ExactBasis, PartOfBasis
from ...bases.blocks import Slot
from ...errors import InputError
from .. import dofmaps
from ..enrichment import container, wanted_by_shapes
from ..evaluation import Evaluator
from ..geometry import as_vertices
from ..interpolation import interpolation
from ..lines import Array
from ..meshes import Integers, Mask
from .elements import SerendipElement, as_mesh

_STEP = 2**-10


def dimension_of(mesh: Any) -> int:
    """Refuse a mesh that cannot be enriched for."""
    if not isinstance(mesh, skfem.Mesh) or mesh.refdom not in (RefQuad, RefHex):
        raise InputError(f"enrich takes a MeshQuad or a MeshHex, not a {type(mesh).__name__}")
    if len(mesh.elem.doflocs) > mesh.refdom.nnodes:
        raise InputError(
            f"a {type(mesh).__name__} is a mesh of second order, and enrichment is for cells with "
            "straight edges"
        )
    return int(mesh.refdom.dim())


def _likeness(slot: Slot) -> tuple[object, Exponents]:
    """Give what a function shares with all those that a symmetry of the cell can make of it."""
    if not any(slot.face):  # no other cell sees it
        return (slot.kind, slot.which.sigma), slot.which.alpha
    return slot.kind, tuple(sorted(slot.which.alpha))


def _on_every_face(whole: ExactBasis, wanted: Mask) -> list[int]:
    used = np.flatnonzero(wanted.any(axis=0))
    likenesses = list(map(_likeness, whole.element.slots()))
    needed = {likenesses[number] for number in used}
    return [number for number, likeness in enumerate(likenesses) if likeness in needed]


class EnrichedElement(SerendipElement):
    """Its l2 functions are divided by det J, as the divergences of its div functions are."""

    basis: PartOfBasis

    def __init__(self, element: Element, mesh: Any, tolerance: float) -> None:
        shapes = as_mesh(mesh, mesh.dofs.element_dofs)
        vertices = as_vertices(mesh.p.T, shapes)
        wanted = wanted_by_shapes(element.space, vertices, shapes, tolerance)
        if wanted is None:
            whole = ExactBasis(element)
            wanted = np.ones((shapes.size, len(whole)), bool)
        else:
            whole = ExactBasis(replace(element, space=container(element.space)))
        part = PartOfBasis(whole, _on_every_face(whole, wanted))
        self._wanted = wanted[:, part.numbers]
        self._mesh = mesh
        super().__init__(part)

    def on_mesh(self, mesh: Any) -> Any:
        own = self._mesh
        if mesh is not own:
            if not (np.array_equal(mesh.t, own.t) and np.array_equal(mesh.p, own.p)):
                raise InputError("this element was enriched for another mesh; make one for this")
            self._mesh = mesh  # the same cells, perhaps with other tags
        return super().on_mesh(mesh)

    @cached_property
    def interpolation(self) -> tuple[Array, Array]:
        whole = self.basis.whole
        evaluator = Evaluator([function.terms for function in whole], whole.frame)
        points, matrix = interpolation(whole.element, evaluator, None)
        return points, matrix[self.basis.numbers]

    def _spare(self, mesh: Any) -> Integers:
        functions = self.on_mesh(mesh).functions
        whole = dofmaps.dofmap(self.basis, self._orientations, as_mesh(mesh, mesh.t))
        left_out = dofmaps.chosen(whole, self._wanted, by="any cell").dofs < 0
        numbers = Dofs(mesh, self._layout).element_dofs
        is_spare = np.take_along_axis(left_out.T, functions, axis=0)
        return np.unique(numbers[is_spare]).astype(np.int64)

    def _spare_in(self, element: Any, mesh: Any) -> list[Integers]:
        """List the spare unknowns for each place that this element has in another."""
        if element is self:
            return [self._spare(mesh)]
        if not isinstance(element, (skfem.ElementVector, skfem.ElementComposite)):
            return []
        parts = getattr(element, "elems", None) or [element.elem] * element.dim
        one_point = np.full((self.dim, 1), 0.5), np.ones(1)
        places = skfem.Basis(mesh, element, quadrature=one_point).split_indices()
        return [
            numbers[spare].astype(np.int64)
            for part, numbers in zip(parts, places)
            for spare in self._spare_in(part, mesh)
        ]

    def unused(self, basis: Any) -> Integers:
        """Find the unknowns that no cell needs. To leave them in the system is only slower.

        Args:
            basis: A skfem.Basis of this element, or of a vector or mixed element that has it.
        Returns:
            Their numbers, in rising order.
        Raises:
            InputError: For a basis of another element, or on another mesh.
        """
        found = self._spare_in(getattr(basis, "elem", None), getattr(basis, "mesh", None))
        if not found:
            raise InputError("unused takes a skfem.Basis of this very element")
        return np.sort(np.concatenate(found))

    def gbasis(self, mapping: Any, X: Array, i: int, tind: Any = None) -> tuple[Any]:
        (field,) = super().gbasis(mapping, X, i, tind)
        if self.kind != "l2":
            return (field,)
        determinant = mapping.detDF(X, tind)
        value = np.asarray(field) / determinant
        # The determinant is at most quadratic in each variable, so these differences are exact.
        steps = _STEP * np.eye(self.dim).reshape(self.dim, self.dim, *[1] * (X.ndim - 1))
        changes = [mapping.detDF(X + step, tind) - mapping.detDF(X - step, tind) for step in steps]
        slopes = np.einsum("jicp,jcp->icp", mapping.invDF(X, tind), changes) / (2 * _STEP)
        return (skfem.DiscreteField(value=value, grad=(field.grad - value * slopes) / determinant),)
