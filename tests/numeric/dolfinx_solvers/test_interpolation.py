import numpy as np
import pytest
import ufl
from dolfinx import fem, mesh
from meshes import interpolated, norm, rotated_box, sheared
from mpi4py import MPI

import serendip_cli as sd

KINDS = [(2, "h1"), (2, "curl"), (2, "div"), (2, "l2")]
KINDS += [(3, kind) for _, kind in KINDS]
STEPS = {"h1": (ufl.grad, "curl"), "curl": (ufl.curl, "div"), "div": (ufl.div, "l2")}


def polynomial(domain, degree, kind):
    """With every monomial up to this degree in each component."""
    x = ufl.SpatialCoordinate(domain)
    powers = [
        (0.3 + sum((0.2 + 0.1 * ((i + c) ** 2 % 5)) * x[i] for i in range(len(x)))) ** degree
        for c in range(len(x))
    ]
    powers = [p + fem.Constant(domain, 1.0 + c) for c, p in enumerate(powers)]
    return ufl.as_vector(powers) if kind in ("curl", "div") else powers[0]


def space(domain, family, r, kind, n):
    return fem.functionspace(domain, sd.basix_element(family, r, kind, n))


@pytest.mark.parametrize(("n", "kind"), KINDS)
@pytest.mark.parametrize(("family", "r"), [("Q-", 3), ("S", 3), ("S-", 1), ("S-", 4)])
def test_interpolation_reproduces_polynomials(family, r, n, kind):
    domain = rotated_box(n, 2, warp=sheared)
    target = space(domain, family, r, kind, n)
    inside, outside = (polynomial(domain, degree, kind) for degree in (r - 1, r + 1))
    assert norm(interpolated(inside, target) - inside, 2 * r + 2) < 1e-11
    assert norm(interpolated(outside, target) - outside, 2 * r + 2) > 1e-7


@pytest.mark.parametrize(("n", "kind"), [pair for pair in KINDS if pair[1] != "l2"])
@pytest.mark.parametrize(("family", "r"), [("Q-", 2), ("S", 4), ("S-", 2), ("S-", 4)])
def test_interpolation_commutes_with_d(family, r, n, kind):
    domain = rotated_box(n, 2, warp=sheared)
    d, following = STEPS[kind]
    following = "l2" if (n, kind) == (2, "curl") else following
    u = polynomial(domain, r + 2, kind)
    first = d(interpolated(u, space(domain, family, r, kind, n)))
    second = interpolated(d(u), space(domain, family, r - (family == "S"), following, n))
    assert norm(first - second, 2 * r + 2) < 1e-10
    assert norm(first - d(u), 2 * r + 2) > 1e-6


@pytest.mark.parametrize("kind", ["h1", "curl", "div", "l2"])
def test_a_mesh_in_single_precision(kind):
    box = mesh.create_unit_cube(MPI.COMM_SELF, 2, 2, 2, mesh.CellType.hexahedron, dtype=np.float32)
    target = fem.functionspace(box, sd.basix_element("S-", 3, kind, dtype=np.float32))
    u, size = fem.Function(target, dtype=np.float32), 3 if kind in ("curl", "div") else 1
    u.interpolate(lambda x: x[:size] ** 2)
    point = box.geometry.x[box.geometry.dofmaps[0][0]].mean(axis=0)
    assert u.eval(point, [0]) == pytest.approx(point[:size] ** 2, abs=1e-5)
