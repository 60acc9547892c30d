from itertools import permutations, product

import numpy as np

from serendip_cli.bases.formats import CORNERS


def symmetries(n):
    """All 2^n n! of the cube's, as matrices."""
    orders = (np.eye(n, dtype=int)[list(order)] for order in permutations(range(n)))
    return [matrix * signs for matrix in orders for signs in product((1, -1), repeat=n)]


def grid(shape, turns, seed=0, side=1.0):
    """Vertices in a random order, and cells in VTK's order, each under its symmetry."""
    n, lattice = len(shape), tuple(count + 1 for count in shape)
    corners = 2 * np.array(CORNERS[n]) - 1
    cells = [
        np.ravel_multi_index((origin + (corners @ turn + 1) // 2).T, lattice)
        for origin, turn in zip(np.ndindex(*shape), turns)
    ]
    vertices = np.indices(lattice).reshape(n, -1).T * side / max(shape)
    numbers = np.random.default_rng(seed).permutation(len(vertices))
    return vertices[np.argsort(numbers)], numbers[cells]


def turned_box(n, count, side=1.0):
    """Each cell is turned at random, and half of them are mirrored."""
    turns = np.random.default_rng(1).choice(symmetries(n), count**n)
    return grid((count,) * n, turns, side=side)


# Those that every family has. gll has its own tests.
GENERAL_VARIANTS = ["monomial", "legendre", "hierarchical", "dual", "nodal"]


def distorted_box(shape, n, count, turned=True):
    """The unit square or cube, "swept" into trapezoids or prisms over them, or "rough"."""
    turns = np.random.default_rng(1).choice(symmetries(n)[: None if turned else 1], count**n)
    vertices, cells = grid((count,) * n, turns)
    index = np.rint(vertices * count).astype(int)
    if shape == "swept":
        vertices[:, 1] += index[:, 1] % 2 * (-1.0) ** index[:, 0] * 0.375 / count
    elif shape == "rough":
        moves = np.random.default_rng(2).uniform(-0.25, 0.25, vertices.shape) / count
        vertices += moves * (index % count > 0)
    return vertices, cells


def in_skfem(vertices, cells):
    import skfem

    n = vertices.shape[1]
    kind = skfem.MeshQuad if n == 2 else skfem.MeshHex
    order = [CORNERS[n].index(tuple(corner)) for corner in kind.elem.refdom.p.T]
    return kind(vertices.T.copy(), cells[:, order].T.copy())
