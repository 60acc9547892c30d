"""The table of the `tabulate` command, a batch of points at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from .. import progress
from ..algebra.indices import partial_derivatives
from ..bases.basis import Element
from ..errors import InputError
from ..spaces.dimension import dimension
from ..writing.bases.tabulation import Batch, Tabulation
from ..writing.words import counted
from .evaluation import batches, gauss_grid
from .lines import Array

_BATCH_NUMBERS = 2**19


def _finite(values: Array) -> Array:
    if not np.isfinite(values).all():
        raise InputError("some values are too large for double precision; check the points")
    return values + 0.0  # -0.0 becomes 0.0


def point_array(points: Iterable[Sequence[float]], n: int) -> Array:
    return np.fromiter(chain.from_iterable(points), float).reshape(-1, n)


def tabulation(
    element: Element,
    evaluate: Callable[[Array, int], Array],
    where: int | Array,
    order: int,
    exterior: bool,
) -> Tabulation:
    """`where` is the points, or their number on each axis of a Gauss grid."""
    n = element.space.n
    frame = element.frame.derived if exterior else element.frame
    derivatives = partial_derivatives(n, order)
    entry = (dimension(element.space), len(frame.names))
    size = _BATCH_NUMBERS // (len(derivatives) * entry[0] * entry[1] + n) + 1
    count = where**n if isinstance(where, int) else len(where)

    def places() -> Iterator[Batch]:
        for part in batches(count, size):
            if isinstance(where, int):
                yield gauss_grid(where, n, element.cell, part)
            else:
                yield where[part], None

    shape = (len(derivatives), count, *entry)

    def computed() -> Iterator[Array]:
        for number, (points, _) in enumerate(places()):
            progress.stage(f"evaluating, {number * size:,} of {counted(count, 'point')}")
            with np.errstate(all="ignore"):
                values = evaluate(points, order)
            yield _finite(values)

    layers: list[Iterator[Array]]
    if isinstance(where, int) and not order:
        layers = [(values[0] for values in computed())]
    else:  # the file has one derivative after another, and a refusal must come before any of it
        whole = np.empty(shape)
        starts = range(0, count, size)
        for start, values in zip(starts, computed()):
            whole[:, start : start + size] = values
        layers = [iter(np.split(layer, starts[1:])) for layer in whole]
        progress.stage("writing")
    return Tabulation(element, exterior, isinstance(where, int), derivatives, shape, places, layers)
