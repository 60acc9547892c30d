"""Enrichment, interpolation and wrapped elements in scikit-fem, on cells that are turned."""

import numpy as np
import pytest
import skfem
from mesh_helpers import distorted_box, in_skfem
from skfem.helpers import div, dot

import serendip_cli as sd


def mesh_of(shape, n, count=2):
    return in_skfem(*distorted_box(shape, n, count))


def linear(x):
    return np.array([1 + x[0] - 2 * x[1], 3 * x[0] + x[-1], x[1] - 2])[: len(x)]


def field_for(kind):
    return linear if kind in ("curl", "div") else lambda x: linear(x)[0]


def error_of(basis, u, function):
    return np.abs(basis.interpolate(u) - function(np.array(basis.global_coordinates()))).max()


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("kind", ["h1", "curl", "div", "l2"])
@pytest.mark.parametrize("variant", ["hierarchical", "monomial", "dual"])
def test_interpolation_keeps_a_linear_field(variant, kind, n):
    basis = skfem.Basis(mesh_of("box", n), sd.skfem_element("S-", 3, kind, n, variant=variant))
    assert error_of(basis, sd.interpolate(basis, field_for(kind)), field_for(kind)) < 1e-10


@pytest.mark.parametrize("variant", ["nodal", "gll", "hierarchical"])
def test_interpolation_of_a_vector_of_scalars(variant):
    element = skfem.ElementVector(sd.skfem_element("Q-", 3, "h1", 2, variant=variant))
    basis = skfem.Basis(mesh_of("rough", 2), element)
    assert error_of(basis, sd.interpolate(basis, linear), linear) < 1e-10
    u = sd.interpolate(basis, lambda x: [0, 1j * x[0]])
    assert error_of(basis, u.imag, lambda x: np.array([0 * x[0], x[0]])) < 1e-10


@pytest.mark.parametrize(
    ("element", "function", "cause"),
    [
        (sd.skfem_element("S-", 1, "curl", 2), lambda x: x[0], "2 components"),
        (sd.skfem_element("quad4"), lambda x: x, "a scalar"),
        (sd.skfem_element("quad4"), 1.0, "a function of x"),
        (skfem.ElementQuad1(), lambda x: 1, "of skfem_element"),
        (sd.skfem_element("quad4") * skfem.ElementQuad0(), lambda x: 1, "one field at a time"),
    ],
)
def test_interpolation_refuses(element, function, cause):
    with pytest.raises(sd.InputError, match=cause):
        sd.interpolate(skfem.Basis(mesh_of("box", 2), element), function)


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("kind", ["h1", "curl", "div", "l2"])
def test_the_unknowns_in_use_are_those_of_the_enriched_space(kind, n):
    vertices, cells = distorted_box("swept", n, 2)
    mesh = in_skfem(vertices, cells)
    element = sd.skfem_element("S-", 2, kind, enrich=mesh)
    basis = skfem.Basis(mesh, element, intorder=3)
    spare = element.unused(basis)
    assert basis.N - len(spare) == sd.enriched(2, kind, vertices, cells, corners="vtk")[1].size
    u = sd.interpolate(basis, field_for(kind))
    assert not u[spare].any() and error_of(basis, u, field_for(kind)) < 1e-9
    if kind == "l2":
        gradient = basis.interpolate(u).grad
        np.testing.assert_allclose(gradient.T - [1, -2, 0][:n], 0, atol=1e-8)


def mixed_poisson(mesh, r):
    flux, potential = (sd.skfem_element("S-", r, kind, enrich=mesh) for kind in ("div", "l2"))
    basis = skfem.Basis(mesh, flux * potential, intorder=2 * r + 4)

    def exact(x):
        return np.sin(np.pi * np.array(x)).prod(axis=0)

    form = skfem.BilinearForm(lambda u, p, v, q, _: dot(u, v) + div(u) * q + div(v) * p)
    load = skfem.LinearForm(lambda v, q, w: -len(w.x) * np.pi**2 * exact(w.x) * q)
    spare = np.concatenate([flux.unused(basis), potential.unused(basis)])
    u, p = basis.interpolate(
        skfem.solve(*skfem.condense(form.assemble(basis), load.assemble(basis), D=spare))
    )
    expected = exact(basis.global_coordinates())
    errors = p - expected, div(u) + mesh.dim() * np.pi**2 * expected
    return np.sqrt([np.sum(basis.dx * error**2) for error in errors])


@pytest.mark.parametrize("r", [1, 2])
def test_mixed_poisson_has_order_r_on_a_rough_mesh(r):
    coarse, fine = (mixed_poisson(mesh_of("rough", 2, count), r) for count in (8, 16))
    assert np.log2(coarse / fine).min() > r - 0.2


@pytest.mark.slow
def test_mixed_poisson_converges_on_rough_bricks():
    coarse, fine = (mixed_poisson(mesh_of("rough", 3, count), 1) for count in (3, 6))
    assert np.log2(coarse / fine).min() > 0.75


def test_enrichment_is_for_one_mesh_with_straight_edges():
    mesh = mesh_of("rough", 2)
    element = sd.skfem_element("S-", 1, "curl", enrich=mesh)
    assert skfem.Basis(mesh.with_boundaries({"left": lambda x: x[0] == 0}), element).N
    with pytest.raises(sd.InputError, match="another mesh"):
        skfem.Basis(mesh.refined(), element)
    with pytest.raises(sd.InputError, match="this very element"):
        element.unused(skfem.Basis(mesh, skfem.ElementQuad1()))
    with pytest.raises(sd.InputError, match="second order"):
        sd.skfem_element("S-", 1, "curl", enrich=skfem.MeshQuad2())
    with pytest.raises(sd.InputError, match="not a MeshTri"):
        sd.skfem_element("S-", 1, "curl", enrich=skfem.MeshTri())
    with pytest.raises(sd.InputError, match="variant of S-"):
        sd.skfem_element("Q-", 1, "curl", enrich=mesh)


@pytest.mark.parametrize("name", ["quad16", "hex64"])
@pytest.mark.parametrize("vector", [False, True])
def test_a_discontinuous_nodal_element_has_its_unknowns_at_its_doflocs(name, vector):
    element = sd.skfem_element(name)
    mesh = mesh_of("rough", element.dim)
    wrapped = skfem.ElementDG(element)
    if vector:
        wrapped = skfem.ElementVector(wrapped, 1)
    basis = skfem.Basis(mesh, wrapped, intorder=2)
    x = basis.doflocs
    assert error_of(basis, x[0] + 2 * x[1], lambda x: x[0] + 2 * x[1]) < 1e-12


@pytest.mark.parametrize("name", ["quad16", "hex64"])
def test_a_nodal_element_can_be_condensed(name):
    element = sd.skfem_element(name)
    mesh = mesh_of("rough", element.dim)
    total = 0
    for part in element.condensed():
        basis = skfem.Basis(mesh, part, intorder=2)
        total += basis.interpolate(basis.doflocs[0] + 2 * basis.doflocs[1])
    x = basis.global_coordinates()
    np.testing.assert_allclose(total, x[0] + 2 * x[1], atol=1e-12)


def test_the_boundary_of_one_field_of_a_mixed_element():
    """As the manual finds it, since scikit-fem mixes up the names of the unknowns in 3D."""
    mesh = mesh_of("box", 3)
    elements = sd.skfem_element("S-", 2, "curl"), sd.skfem_element("S-", 2, "div")
    basis = skfem.Basis(mesh, elements[0] * elements[1], intorder=1)
    for element, places in zip(elements, basis.split_indices()):
        alone = skfem.Basis(mesh, element, intorder=1).get_dofs().all()
        found = np.intersect1d(basis.get_dofs().all(), places)
        assert found.tolist() == sorted(places[alone])


def test_a_forgotten_n_is_named():
    with pytest.raises(ValueError, match="give skfem_element n=2"):
        skfem.Basis(skfem.MeshQuad(), sd.skfem_element("S", 2, "h1"))


@pytest.mark.parametrize("curved", [skfem.MeshQuad2, skfem.MeshHex2])
@pytest.mark.parametrize("kind", ["h1", "curl", "div", "l2"])
def test_a_curved_mesh(kind, curved):
    n = curved.elem.refdom.dim()
    mesh = curved.from_mesh(mesh_of("box", n))
    mesh.doflocs[0] += 0.2 * mesh.doflocs[1] ** 2
    basis = skfem.Basis(mesh, sd.skfem_element("Q-", 3, kind, n), intorder=3)
    assert error_of(basis, sd.interpolate(basis, field_for(kind)), field_for(kind)) < 1e-3
