"""Raise the order only where it is needed: Poisson's equation with one sharp peak.

    pip install scipy meshio
    python examples/adaptive.py peak.vtu

The solution is known here, so each cell's true error stands in for an estimate of it.
"""

import sys

import numpy as np
from assembly import Cells, Space, gauss, matrix, vector
from scipy.sparse.linalg import spsolve

HIGHEST, SHARPNESS, CENTRE = 9, 300, np.array([0.4, 0.55])


def square(count):
    """The unit square in count × count cells."""
    vertices = np.indices((count + 1, count + 1)).reshape(2, -1).T / count
    numbers = np.arange(len(vertices)).reshape(count + 1, count + 1)
    corners = numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]
    return vertices, np.stack(corners, axis=-1).reshape(-1, 4)


def solve(at, cells, orders):
    """The map, the weights, and the square of the gradient's error in each cell."""
    offset = at.x - CENTRE
    distance = (offset**2).sum(axis=-1, keepdims=True)
    peak = np.exp(-SHARPNESS * distance)  # zero on the boundary, to rounding
    gradient, load = (
        -2 * SHARPNESS * offset * peak,
        4 * SHARPNESS * (1 - SHARPNESS * distance) * peak,
    )

    space = Space("S", HIGHEST, "h1", cells, orders=orders)
    slopes, free = space.derivatives(at), space.free
    stiffness = matrix(at, space, slopes, space, slopes)[free][:, free]
    weights = np.zeros(space.map.size)
    weights[free] = spsolve(stiffness, vector(at, space, space.values(at), load)[free])
    error = space.field(slopes, weights) - gradient
    return space.map, weights, (at.dx * (error**2).sum(axis=-1)).sum(axis=1)


def main(output=None):
    vertices, cells = square(12)
    at = Cells(vertices, cells, *gauss(HIGHEST + 2, 2))
    orders = np.ones(len(cells), int)
    print("highest    where needed        everywhere")
    print("order    unknowns  error    unknowns  error")
    for highest in range(1, HIGHEST + 1):
        numbering, weights, errors = solve(at, cells, orders)
        if highest % 2:
            full, _, full_errors = solve(at, cells, np.full(len(cells), highest))
            print(
                f"{highest:5} {numbering.size:9}  {errors.sum() ** 0.5:.1e} {full.size:9}  "
                f"{full_errors.sum() ** 0.5:.1e}"
            )
        # An edge takes the lower order of its two cells, so the neighbours are raised too.
        poor = cells[errors > 0.01 * errors.max()]
        orders += np.isin(cells, poor).any(axis=1)
    if output:
        numbering.write_vtu(output, vertices, {"u": weights})


if __name__ == "__main__":
    main(*sys.argv[1:2])
