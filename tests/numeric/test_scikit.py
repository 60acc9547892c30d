"""Our elements in scikit-fem, on cells that are turned, mirrored and distorted."""

from importlib.metadata import version
from itertools import product

import numpy as np
import pytest
import scipy.linalg
import skfem
from mesh_helpers import in_skfem, turned_box
from skfem.helpers import curl, ddot, div, dot, grad, inner

import serendip_cli as sd

FAMILIES = ["Q-", "S", "S-"]


def mesh_of(n, count=2, side=1.0, distortion=0.0):
    vertices, cells = turned_box(n, count, side)
    vertices += distortion * np.random.default_rng(2).uniform(-1, 1, vertices.shape)
    return in_skfem(vertices, cells)


@pytest.mark.parametrize(("family", "n"), list(product(FAMILIES, (2, 3))))
@pytest.mark.parametrize("kind", ["h1", "curl", "div"])
def test_the_right_part_of_a_field_is_continuous(family, n, kind):
    mesh, element = mesh_of(n, distortion=0.05), sd.skfem_element(family, 3, kind, n=n)
    sides = [skfem.InteriorFacetBasis(mesh, element, side=side, intorder=4) for side in (0, 1)]
    weights = np.random.default_rng(0).normal(size=sides[0].N)
    jump = np.subtract(*(np.array(side.interpolate(weights)) for side in sides))
    if kind != "h1":
        normal = dot(jump, sides[0].normals)
        parts = [normal, jump - normal * np.array(sides[0].normals)]
        jump, free = parts if kind == "div" else parts[::-1]
        assert np.abs(free).max() > 0.1
    assert np.abs(jump).max() < 1e-7


@pytest.mark.parametrize(("family", "n"), list(product(FAMILIES, (2, 3))))
def test_the_divergence_theorem(family, n):
    mesh, element = mesh_of(n, distortion=0.05), sd.skfem_element(family, 2, "div", n=n)
    inside = skfem.LinearForm(lambda v, _: div(v)).assemble(skfem.Basis(mesh, element))
    through = skfem.LinearForm(lambda v, w: dot(v, w.n)).assemble(skfem.FacetBasis(mesh, element))
    assert inside == pytest.approx(through, abs=1e-8)
    assert np.abs(inside).max() > 0.1


@pytest.mark.parametrize(("n", "expected"), [(2, [1, 1, 2]), (3, [2, 2, 2, 3, 3])])
def test_the_resonances_of_a_cavity(n, expected):
    basis = skfem.Basis(mesh_of(n, side=np.pi), sd.skfem_element("S-", 3, "curl", n=n))
    stiffness = skfem.BilinearForm(lambda u, v, _: inner(curl(u), curl(v))).assemble(basis)
    mass = skfem.BilinearForm(lambda u, v, _: dot(u, v)).assemble(basis)
    free = basis.complement_dofs(basis.get_dofs())
    values = scipy.linalg.eigvalsh(*(a[free][:, free].toarray() for a in (stiffness, mass)))
    assert values[values > 1e-6][: len(expected)] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize(("family", "r", "variant"), [("Q-", 4, "gll"), ("S", 3, "nodal")])
def test_doflocs_are_the_nodes(n, family, r, variant):
    element = skfem.ElementVector(sd.skfem_element(family, r, "h1", n=n, variant=variant))
    basis = skfem.Basis(mesh_of(n), element, intorder=2)
    weights = basis.doflocs[0] ** 3 + basis.doflocs[0] * basis.doflocs[1]
    x, field = basis.global_coordinates(), basis.interpolate(weights)
    assert np.array(field[1]) == pytest.approx(x[0] ** 3 + x[0] * x[1])
    assert field.grad[1, 0] == pytest.approx(3 * x[0] ** 2 + x[1])


def test_hex20_is_its_own_serendipity_element():
    mesh, form = (
        mesh_of(3, distortion=0.05),
        skfem.BilinearForm(lambda u, v, _: ddot(grad(u), grad(v))),
    )
    ours, theirs = (
        form.assemble(skfem.Basis(mesh, skfem.ElementVector(element), intorder=4))
        for element in (sd.skfem_element("hex20"), skfem.ElementHexS2())
    )
    assert abs(ours - theirs).max() < 1e-12


@pytest.mark.parametrize("family", FAMILIES)
def test_mixed_poisson_is_exact_for_a_quadratic(family):
    mesh = mesh_of(2, 3)
    flux = sd.skfem_element(family, 3, "div", n=2)
    basis = skfem.Basis(mesh, flux * sd.skfem_element(family, 3 - (family == "S"), "l2", n=2))
    form = skfem.BilinearForm(lambda s, u, t, v, _: dot(s, t) + u * div(t) + div(s) * v)
    load = skfem.LinearForm(lambda t, v, w: 2 * v).assemble(basis)
    load += skfem.LinearForm(lambda t, v, w: w.x[0] ** 2 * dot(t, w.n)).assemble(basis.boundary())
    _, u = basis.interpolate(skfem.solve(form.assemble(basis), load))
    assert np.array(u) == pytest.approx(basis.global_coordinates()[0] ** 2)


def test_one_element_serves_several_meshes_and_points():
    element = sd.skfem_element("S-", 2, "curl", n=2)
    for mesh in (mesh_of(2), skfem.MeshQuad().refined(2)):
        basis = skfem.Basis(mesh, element)
        weights = basis.project(lambda x: np.array([x[1], 2 * x[0]]))
        part = skfem.Basis(mesh, element, elements=np.array([1, 3]))
        assert part.interpolate(weights).curl == pytest.approx(1)


def test_probes_of_a_scalar():
    basis = skfem.Basis(skfem.MeshQuad().refined(2), sd.skfem_element("S", 3, "h1", n=2))
    weights = basis.project(lambda x: x[0] ** 3 * x[1])
    assert basis.probes(np.array([[0.3], [0.6]])) @ weights == pytest.approx([0.3**3 * 0.6])


@pytest.mark.skipif(
    int(version("scikit-fem").split(".")[0]) < 12, reason="it cannot probe its own fields either"
)
def test_probes_of_a_field():
    basis = skfem.Basis(skfem.MeshQuad().refined(2), sd.skfem_element("S-", 2, "curl", n=2))
    weights = basis.project(lambda x: np.array([x[1], 2 * x[0]]))
    assert basis.probes(np.array([[0.3], [0.6]])) @ weights == pytest.approx([0.6, 0.6])


def test_what_cannot_work_is_refused():
    with pytest.raises(sd.InputError, match="turning a face"):
        sd.skfem_element("S", 6, "h1", variant="nodal")
    with pytest.raises(sd.InputError, match="MeshQuad"):
        sd.skfem_element("S", 2, "h1", n=4)
    with pytest.raises(ValueError, match="Incompatible Mesh"):
        skfem.Basis(skfem.MeshTet(), sd.skfem_element("hex20"))
