"""Which functions of a hierarchical basis a cell wants, by its order or by one for each axis."""

import numpy as np
from numpy.typing import ArrayLike

from ..bases.basis import ExactBasis
from ..errors import InputError
from .meshes import Mask, whole_numbers


def wanted_by_orders(basis: ExactBasis, orders: ArrayLike, cells: int) -> Mask:
    """Give an array (cell, function). `orders` is (cell), or (cell, axis)."""
    space = basis.space
    given = whole_numbers(orders, "orders")
    if given.shape not in ((cells,), (cells, space.n)):
        raise InputError(
            f"orders must have one number for each of the {cells} cells, or {space.n} for its "
            f"axes, not the shape {given.shape}"
        )
    if (outside := (given < 1) | (given > space.r)).any():
        place = tuple(np.argwhere(outside)[0])
        raise InputError(
            f"cell {place[0]} has the order {given[place]}, "
            f"but this basis has the orders 1 to {space.r}"
        )
    if given.ndim == 1:
        levels = np.array([function.level for function in basis])
        wanted: Mask = levels <= given[:, None]
        return wanted
    if space.family == "S":
        raise InputError("an order for each axis is for Q- and S-; for h1, S- is the same as S")
    degrees = np.array([slot.which.alpha for slot in basis.element.slots()])
    wanted = np.ones((cells, len(basis)), bool)
    for axis in range(space.n):
        wanted &= degrees[:, axis] <= given[:, axis, None]
    return wanted
