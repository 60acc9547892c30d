"""The basis that users hold: exact functions, which can be evaluated and joined on a mesh."""

import warnings
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..algebra.faces import Face
from ..bases.basis import ExactBasis
from ..bases.symmetry import Orientation, orientations
from ..bases.weights import lumped_mass, lumping_warning, need_nodes, nodes_on
from ..errors import InputError, require_extra
from .matrices import MatrixRequest, as_corner, as_sympy, next_in_sequence

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ..numeric.dofmaps import DofMap
    from ..numeric.evaluation import Evaluator
    from ..numeric.lines import Array
    from ..numeric.meshes import Integers, Small


def _floats(numbers: Sequence[Any], purpose: str) -> "Array":
    require_extra("numeric", purpose)
    import numpy as np

    return np.array(numbers, dtype=float)


class Basis(ExactBasis):
    """A sequence of exact basis functions, as `basis` returns it.

    Methods that take or give arrays need the `numeric` extra, and raise MissingExtraError without.
    """

    def __repr__(self) -> str:
        from ..writing.bases.notebooks import basis_line

        return basis_line(self)

    def _repr_latex_(self) -> str:
        from ..writing.bases.notebooks import basis_latex

        return basis_latex(self)

    @cached_property
    def _evaluator(self) -> "Evaluator":
        require_extra("numeric", "tabulate")
        from ..numeric.evaluation import Evaluator

        return Evaluator([function.terms for function in self], self.frame)

    def tabulate(self, points: "ArrayLike", derivatives: int = 0) -> "Array":
        """Evaluate the functions and their partial derivatives.

        Args:
            points: An array (point, axis), on the basis's cell.
            derivatives: The highest order of the derivatives.
        Returns:
            An array (derivative, point, function, component), the derivatives in Basix's order.
        Raises:
            InputError: For points of another shape or not finite, or a negative order.
        """
        return self._evaluator.tabulate(points, derivatives)

    def tabulate_exterior(self, points: "ArrayLike", derivatives: int = 0) -> "Array":
        """Evaluate the exterior derivative of each function: its grad, curl or div.

        Args:
            points, derivatives: As for `tabulate`.
        Returns:
            An array as from `tabulate`, with the components of the derivative.
        Raises:
            InputError: As `tabulate` does, and for k = n.
        """
        return self._evaluator.tabulate_exterior(points, derivatives)

    @cached_property
    def _orientations(self) -> list[Orientation]:
        require_extra("numeric", "a mesh")
        return orientations(self)

    def orient(self, cells: "ArrayLike", *, corners: str) -> "tuple[Integers, Small]":
        """Find how each cell's functions lie in the frames that neighbouring cells agree on.

        Args:
            cells: A row of 2^n vertex numbers for each cell.
            corners: Their order: "vtk" or "tensor".
        Returns:
            Two arrays (cell, function): each one's place among those of its face, and its sign.
        Raises:
            InputError: For cells that are no mesh, or a basis that signs cannot orient.
        """
        tables = self._orientations
        from ..numeric import meshes

        return meshes.orient(tables, meshes.Mesh(cells, self.space.n, corners))

    def dofmap(
        self, cells: "ArrayLike", *, corners: str, orders: "ArrayLike | None" = None
    ) -> "DofMap":
        """Number the functions of a mesh.

        Args:
            cells, corners: As for `orient`.
            orders: An order for each cell, up to this basis's, for the hierarchical variant.
                For Q⁻ and S⁻ it may be (cell, axis), with the axes of each cell.
        Returns:
            A map with `dofs` and `signs` (cell, function), `size`, `boundary`, `on(facets)`
            and `write_vtu`.
        Raises:
            InputError: As `orient` does, and for orders that do not fit.
        """
        if orders is not None and not self.element.variant_rules.nests:
            raise InputError('orders need a basis that nests: variant="hierarchical"')
        tables = self._orientations
        from ..numeric import dofmaps, meshes
        from ..numeric.orders import wanted_by_orders

        mesh = meshes.Mesh(cells, self.space.n, corners)
        if orders is None:
            return dofmaps.dofmap(self, tables, mesh)
        wanted = wanted_by_orders(self, orders, mesh.size)
        return dofmaps.chosen(dofmaps.dofmap(self, tables, mesh), wanted, by="all cells")

    def interpolation(self, q: int | None = None) -> "tuple[Array, Array]":
        """Interpolate on the reference cell: weights = matrix @ u(points).ravel().

        A nodal basis takes the values at its nodes, and any other the moments of its space.

        Args:
            q: The number of Gauss points on each axis of a face, for moments; by default r + 2.
        Returns:
            The points (point, axis), and the matrix, for values of shape (point, component).
        Raises:
            InputError: For q below r + 1, or past the limit on size.
        """
        require_extra("numeric", "interpolation")
        from ..numeric.interpolation import interpolation

        return interpolation(self.element, self._evaluator, q)

    def nodes(self) -> "Array":
        """Give the nodes of a nodal basis.

        Returns:
            An array (node, axis).
        Raises:
            InputError: For a basis that has no nodes.
        """
        need_nodes(self.element)
        return _floats([function.node for function in self], "nodes")

    def weights(self) -> "Array":
        """Integrate each function of a nodal basis over the cell.

        Returns:
            An array (node), with the doubles that are nearest to the exact integrals.
        Raises:
            InputError: For a basis that has no nodes.
        """
        return _floats([node.weight for node in nodes_on(self)], "weights")

    def extrapolation(self, q: int) -> "Array":
        """Take values at Gauss points to the nodes, by the polynomial through them.

        Args:
            q: The number of Gauss points on each axis. The last axis runs fastest.
        Returns:
            An array (node, point).
        Raises:
            InputError: For a basis that has no nodes, or a q that is not from 1 to 64.
        """
        nodes = self.nodes()
        from ..numeric.extrapolation import extrapolation

        return extrapolation(nodes, self.frame.cell, q)

    def mass(self, lump: str | None = None) -> Any:
        """Integrate φ_i · φ_j over the cell.

        Args:
            lump: For a nodal basis, "rows" sums each row onto the diagonal, and warns if a sum is
                not positive. "diagonal" scales the diagonal so that the total is kept.
        Returns:
            A sparse SymPy matrix of rationals.
        Raises:
            InputError: Past the limit on the size of a matrix, or if it cannot be lumped so.
        """
        if lump is None:
            return self._matrix("mass", self)
        lumped = lumped_mass(self, lump)
        if warning := lumping_warning(lumped):
            warnings.warn(warning, stacklevel=2)
        return as_sympy(lumped)

    def stiffness(self) -> Any:
        """Integrate dφ_i · dφ_j over the cell.

        Returns:
            A sparse SymPy matrix of rationals.
        Raises:
            InputError: For k = n, or past the limit on the size of a matrix.
        """
        return self._matrix("stiffness", self)

    def derivative(self, to: "Basis | None" = None) -> Any:
        """Express d of each function in another basis.

        Args:
            to: A basis of (k + 1)-forms on the same cell; by default the next of the sequence.
        Returns:
            A sparse SymPy matrix, whose entry (i, j) is the weight of to[i] in dφ_j.
        Raises:
            InputError: For k = n, if `to` does not hold the derivatives, or past the limit.
        """
        return self._matrix("d", Basis(next_in_sequence(self.element)) if to is None else to)

    def embedding(self, to: "Basis") -> Any:
        """Express each function in another basis.

        Args:
            to: A basis of the same or a larger space, on the same cell.
        Returns:
            A sparse SymPy matrix, whose entry (i, j) is the weight of to[i] in φ_j.
        Raises:
            InputError: If `to` does not hold the functions, or past the limit on size.
        """
        return self._matrix("embed", to)

    def refinement(self, corner: Sequence[int]) -> Any:
        """Restrict each function to the half-size cell at a vertex.

        Args:
            corner: The vertex, with 1 or -1 for each axis.
        Returns:
            A sparse SymPy matrix, whose entry (i, j) is the weight of φ_i in the pullback of φ_j.
        Raises:
            InputError: If that is no vertex, or past the limit on size.
        """
        return self._matrix("refine", self, as_corner(corner, self.space.n))

    def _matrix(self, kind: str, target: "Basis", corner: Face = ()) -> Any:
        if not isinstance(target, ExactBasis):
            raise InputError("the target must be a basis, as basis() gives it")
        request = MatrixRequest(kind, self.element, target.element, corner)
        return as_sympy(request.matrix([self, target]))
