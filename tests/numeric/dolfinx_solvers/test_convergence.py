import basix.ufl
import numpy as np
import pytest
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import LinearProblem
from meshes import QUICK, interpolated, norm, rotated_box, sheared

import serendip_cli as sd

CASES = [(f, r, n) for n in (2, 3) for f in ("Q-", "S", "S-") for r in (1, 2, 3, 4)]


def exact(domain):
    x = ufl.SpatialCoordinate(domain)
    return ufl.exp(sum(c * x[i] for i, c in enumerate((0.9, 0.7, -0.8)[: len(x)])))


def solve(a, load, bcs=()):
    options = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"}
    options |= {"mat_mumps_icntl_14": 200, "ksp_error_if_not_converged": True}
    return LinearProblem(
        a, load, bcs=list(bcs), petsc_options=options, petsc_options_prefix="s", jit_options=QUICK
    ).solve()


def poisson_errors(domain, family, r, n):
    space = fem.functionspace(domain, sd.basix_element(family, r, "h1", n))
    domain.topology.create_connectivity(n - 1, n)
    walls = fem.locate_dofs_topological(space, n - 1, mesh.exterior_facet_indices(domain.topology))
    u, v, truth = ufl.TrialFunction(space), ufl.TestFunction(space), exact(domain)
    dx = ufl.dx(degree=2 * r + 2)
    found = solve(
        ufl.inner(ufl.grad(u), ufl.grad(v)) * dx,
        -ufl.div(ufl.grad(truth)) * v * dx,
        [fem.dirichletbc(interpolated(truth, space), walls)],
    )
    return norm(found - truth, 2 * r + 4), norm(ufl.grad(found - truth), 2 * r + 4)


def mixed_errors(domain, family, r, n):
    # div S_r is S_{r-1}, which is S⁻_r; so r = 1 needs no order 0.
    pressure = sd.basix_element("Q-" if family == "Q-" else "S-", r, "l2", n)
    pair = basix.ufl.mixed_element([sd.basix_element(family, r, "div", n), pressure])
    space, truth = fem.functionspace(domain, pair), exact(domain)
    (sigma, u), (tau, v) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
    dx, ds = ufl.dx(degree=2 * r + 2), ufl.ds(degree=2 * r + 2)
    found = solve(
        (ufl.inner(sigma, tau) + u * ufl.div(tau) + ufl.div(sigma) * v) * dx,
        ufl.div(ufl.grad(truth)) * v * dx + truth * ufl.dot(tau, ufl.FacetNormal(domain)) * ds,
    )
    flux, value = ufl.split(found)
    return norm(flux - ufl.grad(truth), 2 * r + 4), norm(value - truth, 2 * r + 4)


def rates(errors, family, r, n, warp=lambda cells: sheared, coarsest=3):
    coarse, fine = (
        np.array(errors(rotated_box(n, cells, warp=warp(cells)), family, r, n))
        for cells in (coarsest, 2 * coarsest)
    )
    return np.log2(coarse / fine)


@pytest.mark.parametrize(("family", "r", "n"), CASES)
def test_poisson(family, r, n):
    excess = rates(poisson_errors, family, r, n, coarsest=12 if n == 2 else 3) - [r + 1, r]
    # On the coarse 3D meshes, serendipity elements converge somewhat faster than in the limit.
    assert (excess > -0.1).all() and (excess < (0.2 if n == 2 else 0.5)).all()


@pytest.mark.parametrize(("family", "r", "n"), CASES)
def test_mixed_poisson(family, r, n):
    found = rates(mixed_errors, family, r, n, coarsest=3 if n == 2 else 2)
    assert found == pytest.approx([r + (family == "S"), r], abs=0.2)


def test_serendipity_loses_order_on_trapezoids_and_the_tensor_family_does_not():
    def trapezoids(cells):
        def warp(points):
            i, j = np.rint(points * cells).T
            return points + np.outer((j % 2) * (-1) ** i, [0, 0.4 / cells])

        return warp

    found = {f: rates(poisson_errors, f, 2, 2, trapezoids, coarsest=32)[1] for f in ("Q-", "S")}
    assert found["Q-"] == pytest.approx(2, abs=0.05)
    assert found["S"] < 1.5
