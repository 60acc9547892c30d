"""From values at Gauss points to values at nodes."""

import numpy as np

from ..errors import InputError, whole_number
from .evaluation import gauss_grid
from .lines import Array

_MAX_COUNT = 64
_MAX_ENTRIES = 100_000_000


def extrapolation(nodes: Array, cell: str, q: object) -> Array:
    """Evaluate at the nodes the Lagrange polynomials of the Gauss grid, last axis fastest."""
    count = whole_number("q", q)
    n = nodes.shape[1]
    if not 1 <= count <= _MAX_COUNT or len(nodes) * count**n > _MAX_ENTRIES:
        raise InputError(
            f"q must be from 1 to {_MAX_COUNT}, with at most {_MAX_ENTRIES:,} entries in all, "
            f"not {count}"
        )
    gauss = gauss_grid(count, 1, cell)[0][:, 0]
    matrix = np.ones((len(nodes), 1))
    for x in nodes.T:
        line = np.ones((len(x), count))
        for i, point in enumerate(gauss):
            for other in np.delete(gauss, i):
                line[:, i] *= (x - other) / (point - other)
        matrix = (matrix[:, :, None] * line[:, None, :]).reshape(len(x), -1)
    return matrix
