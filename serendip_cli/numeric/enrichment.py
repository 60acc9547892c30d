"""Which functions a distorted cell needs beside those of S⁻_r, to keep its order.

docs/distorted.md has the rule. All are taken from the hierarchical basis of a larger Q⁻.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import isfinite
from numbers import Real

import numpy as np

from ..algebra.indices import Alternator, wedge
from ..bases import hierarchy
from ..bases.basis import Element, ExactBasis
from ..bases.blocks import Slot
from ..errors import InputError, quoted
from ..spaces.space import Space
from .distortion import BentCells, bent_cells
from .evaluation import Evaluator, batches
from .geometry import corner_functions
from .interpolation import interpolation
from .lines import Array
from .meshes import Mask, Mesh

MAX_R = {2: 12, 3: 7}  # by n
_TRIALS = 2  # random forms
_BATCH_NUMBERS = 2**18


def container(space: Space) -> Space:
    """Give the Q⁻ that holds all that any cell can need for a space S⁻."""
    return Space("Q-", space.r + min(space.k, space.n - 1), space.k, space.n)


def _key(slot: Slot) -> object:
    """Tell a function in any list. A Koszul function and its derivative differ only in kind."""
    return slot.face, slot.which


class _Pullbacks:
    """Finds the exact functions that have a weight in the pullback of some form of P_{r−1}Λ^k.

    It tries a product of r − 1 affine functions and k constant 1-forms. Such products span the
    space, so a random one has every weight that any form has. Nothing here depends on who asks, so
    the spaces of k − 1 and of k make the very same decisions.
    """

    def __init__(self, r: int, k: int, n: int) -> None:
        basis = ExactBasis(Element(Space("Q-", r + k - 1, k, n), "hierarchical"))
        evaluator = Evaluator([function.terms for function in basis], basis.frame)
        points, self._matrix = interpolation(basis.element, evaluator, basis.space.r + 1)
        self._values, self._slopes = corner_functions(points)
        self._alternators = list(basis.frame.columns)
        slots = basis.element.slots()
        self._exact = [number for number, slot in enumerate(slots) if slot.kind == "exact"]
        self.keys = [_key(slots[number]) for number in self._exact]
        random = np.random.default_rng([r, k, n])
        self._affine = random.normal(size=(_TRIALS, r - 1, n + 1))
        self._constant = random.normal(size=(_TRIALS, k, n))

    def _pullback(self, corners: Array, trial: int) -> Array:
        """Evaluate one form on cells (axis, corner, cell). Give (cell, point and component)."""
        scalar = np.ones((corners.shape[2], self._values.shape[1]))
        for constant, *direction in self._affine[trial]:
            scalar *= constant + np.tensordot(direction, corners, 1).T @ self._values
        form: dict[Alternator, Array] = {(): scalar}
        for direction in self._constant[trial]:
            slopes = np.tensordot(direction, corners, 1).T @ self._slopes
            form = _wedged(form, slopes)
        components = [form[sigma] for sigma in self._alternators]
        return np.stack(components, axis=-1).reshape(len(scalar), -1)

    def needed(self, cells: BentCells) -> Mask:
        """Give an array (cell, key)."""
        found = np.zeros((len(cells.numbers), len(self.keys)), bool)
        for batch in batches(len(found), _BATCH_NUMBERS // self._matrix.shape[1] + 1):
            for trial in range(_TRIALS):
                weights = np.abs(self._pullback(cells.corners[:, :, batch], trial) @ self._matrix.T)
                least = cells.tolerances[batch] * weights.max(axis=1)
                found[batch] |= weights[:, self._exact] > least[:, None]
        return found


_pullbacks = lru_cache(maxsize=4)(_Pullbacks)


def _wedged(form: dict[Alternator, Array], one_form: Array) -> dict[Alternator, Array]:
    product: dict[Alternator, Array] = defaultdict(lambda: np.zeros(one_form.shape[1:]))
    for sigma, coefficient in form.items():
        for axis, slope in enumerate(one_form):
            sign, tau = wedge(sigma, (axis,))
            if sign:
                product[tau] += sign * coefficient * slope
    return product


def _refuse_request(space: Space, tolerance: object) -> None:
    if space.r > MAX_R[space.n]:
        limit = f"r = {MAX_R[space.n]} for n = {space.n}"
        raise InputError(f"enrichment goes up to {limit}, not r = {space.r}")
    if not (isinstance(tolerance, Real) and isfinite(tolerance) and 0 <= float(tolerance) < 1):
        raise InputError(f"tol must be a number from 0 to below 1, not {quoted(tolerance)}")


def wanted_by_shapes(space: Space, vertices: Array, mesh: Mesh, tolerance: float) -> Mask | None:
    """Give an array (cell, function of the container), or None if every cell is affine."""
    _refuse_request(space, tolerance)
    distorted = list(bent_cells(vertices, mesh, tolerance))
    if not distorted:
        return None
    slots = hierarchy.slots(container(space))
    usual = {(slot.kind, _key(slot)) for slot in hierarchy.slots(space)}
    wanted = np.tile([(slot.kind, _key(slot)) in usual for slot in slots], (mesh.size, 1))
    for kind, k in (("exact", space.k), ("koszul", space.k + 1)):
        if 0 < k <= space.n:
            _add(wanted, slots, kind, _pullbacks(space.r, k, space.n), distorted)
    return wanted


def _add(
    wanted: Mask,
    slots: Sequence[Slot],
    kind: str,
    pullbacks: _Pullbacks,
    distorted: Sequence[BentCells],
) -> None:
    numbers = {_key(slot): number for number, slot in enumerate(slots) if slot.kind == kind}
    columns = np.array([numbers[key] for key in pullbacks.keys], np.int64)
    for cells in distorted:
        wanted[np.ix_(cells.numbers, columns)] |= pullbacks.needed(cells)
