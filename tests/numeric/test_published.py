"""Maxwell eigenvalues of the cube [0, π]³ for r = 2, against a published table.

Crum, Cheng, Ham, Mitchell, Kirby, Levine and Gillette, "Bringing Trimmed Serendipity Methods to
Computational Practice in Firedrake".
"""

import numpy as np
import pytest
from assembly import Cells, Space, gauss, matrix
from mesh_helpers import turned_box
from scipy.sparse.linalg import eigsh


@pytest.mark.parametrize(
    ("family", "cells_on_an_axis", "unknowns", "published"),
    [
        ("S-", 4, 1080, [2.001092, 3.009018, 5.032027, 6.072012]),
        ("S-", 8, 7344, [2.000066, 3.000586, 5.002097, 6.004976]),
        ("Q-", 4, 1944, [2.001024, 3.001536, 5.030601, 6.031114]),
    ],
)
def test_every_digit_comes_out(family, cells_on_an_axis, unknowns, published):
    vertices, cells = turned_box(3, cells_on_an_axis, side=np.pi)
    space = Space(family, 2, "curl", cells)
    at = Cells(vertices, cells, *gauss(3, 3))
    stiffness, mass = (
        matrix(at, space, table, space, table)[space.free][:, space.free]
        for table in (space.derivatives(at), space.values(at))
    )
    start = np.random.default_rng(0).random(len(space.free))
    found = eigsh(stiffness, 17, mass, sigma=4.1, v0=start, ncv=80, return_eigenvectors=False)
    assert space.map.size == unknowns
    # The mesh parts the six eigenvalues near 6 in two groups, and the table has the lower.
    assert [found[found > exact].min().round(6) for exact in (2, 3, 5, 6)] == published
