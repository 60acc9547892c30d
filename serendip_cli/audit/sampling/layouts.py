"""Other orders of the numbers in a line of samples than C's."""

from dataclasses import replace
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .samples import Fit, Samples

ROLES = ("function", "component", "axis")


class Layout(NamedTuple):
    """The roles of the indices of one array, from the slowest to the fastest."""

    array: str  # "values", or a kind of derivative
    roles: tuple[int, ...]  # as places in ROLES
    components: int


def _places(layout: Layout, width: int, n: int) -> NDArray[np.intp]:
    """Find where each number of C's order stands in the line."""
    sizes = [0, layout.components, n][: len(layout.roles)]
    sizes[0] = width // prod(sizes[1:])
    given = np.arange(width).reshape([sizes[role] for role in layout.roles])
    return given.transpose(np.argsort(layout.roles)).ravel()


def in_c_order(fit: Fit, layout: Layout) -> Fit:
    """Put the numbers in the usual order. If the values move, their derivatives are dropped."""
    samples = fit.samples
    n = samples.points.shape[1]
    if layout.array != "values":
        given = samples.derivatives[layout.array]
        moved = {layout.array: given[:, _places(layout, given.shape[1], n)]}
        return replace(fit, samples=replace(samples, derivatives={**samples.derivatives, **moved}))
    places = _places(layout, samples.values.shape[1], n)
    return replace(
        fit,
        samples=Samples(samples.points, samples.values[:, places]),
        coefficients=fit.coefficients[places],
        sizes=fit.sizes[places],
        noise=fit.noise[places],
        settled=fit.settled[places],
    )
