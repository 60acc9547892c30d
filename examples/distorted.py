"""Error against unknowns on distorted cells, for S⁻, Q⁻ and the enriched space.

    pip install scipy matplotlib
    python examples/distorted.py distorted.png

The cells are prisms over trapezoids, and keep their shape as the mesh is refined. The error is that
of the derivative, for the best approximation of a wave in the norm of the space.
"""

import sys

import numpy as np
from assembly import Cells, Space, gauss, matrix, vector
from matplotlib.figure import Figure
from scipy.sparse.linalg import splu

CORNERS = np.array([(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]])


def swept(n, count):
    """The unit square or cube. Every other layer of vertices is moved up and down in turn."""
    lattice = (count + 1,) * n
    index = np.indices(lattice).reshape(n, -1).T
    vertices = index / count
    vertices[:, 1] += index[:, 1] % 2 * (-1.0) ** index[:, 0] * 0.375 / count
    origins = index[(index < count).all(axis=1)]
    return vertices, np.ravel_multi_index((origins[:, None] + CORNERS[: 2**n, :n]).T, lattice).T


def wave(x, kind):
    """sin(2x + 3y + 1.5z), times a vector for a field; and its grad, curl or div."""
    n = x.shape[-1]
    direction = np.array([2, 3, 1.5])[:n]
    amplitude = np.array([1, -0.3, 0.7])[: 1 if kind == "h1" else n]
    if kind == "curl":
        derived = np.cross(direction, amplitude)
    else:
        derived = direction if kind == "h1" else direction @ amplitude
    phase = (x @ direction)[..., None]
    return amplitude * np.sin(phase), derived * np.cos(phase)


def best_approximation(family, r, kind, n, count):
    """The unknowns and the error. The family "enriched" is S⁻ with what the cells need."""
    vertices, cells = swept(n, count)
    space = Space(family, r, kind, cells, enrich=vertices if family == "enriched" else None)
    at = Cells(vertices, cells, *gauss(r + 3, n))
    tables = space.values(at), space.derivatives(at)
    exact = wave(at.x, kind)
    gram = sum(matrix(at, space, table, space, table) for table in tables)
    load = sum(vector(at, space, table, field) for table, field in zip(tables, exact))
    weights = splu(gram.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0).solve(load)
    error = space.field(tables[1], weights) - exact[1]
    return space.map.size, np.sqrt(np.sum(at.dx[..., None] * error**2))


def main(output="distorted.png"):
    axes = Figure(figsize=(5.5, 3.4), layout="constrained").subplots()
    for family, label in (("S-", "S⁻"), ("Q-", "Q⁻"), ("enriched", "S⁻, enriched")):
        points = [best_approximation(family, 2, "curl", 3, count) for count in (2, 4, 6, 8)]
        print(f"{family:9}", "  ".join(f"{size:6} {error:.1e}" for size, error in points))
        axes.loglog(*zip(*points), "o-", label=label)
    axes.set(xlabel="unknowns", ylabel="error of the curl in L²")
    axes.set_title("Edge elements of order 2 on prisms over trapezoids")
    axes.legend()
    axes.figure.savefig(output, dpi=120)


if __name__ == "__main__":
    main(*sys.argv[1:2])
