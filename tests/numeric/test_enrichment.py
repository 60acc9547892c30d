"""S⁻ with what distorted cells need, and an order for each axis."""

import re
from itertools import pairwise, product

import distorted
import numpy as np
import pytest
from assembly import Cells, Space, gauss, matrix, vector
from helpers import ROOT
from mesh_helpers import distorted_box, grid, symmetries
from scipy.sparse import bmat
from scipy.sparse.linalg import eigsh, spsolve

import serendip_cli as sd

KINDS = {2: ["h1", "curl", "l2"], 3: ["h1", "curl", "div", "l2"]}
PAGE = (ROOT / "docs/distorted.md").read_text("utf-8")


def sizes(r, vertices, cells, **options):
    kinds = KINDS[vertices.shape[1]]
    return [sd.enriched(r, k, vertices, cells, corners="vtk", **options)[1].size for k in kinds]


def enriched(r, kind, vertices, cells):
    return Space("S-", r, kind, cells, enrich=vertices)


@pytest.mark.parametrize(
    ("shape", "r", "expected"),
    [
        ("box", 1, [343, 882, 756, 216]),
        ("box", 2, [1225, 3276, 2916, 864]),
        ("swept", 1, [343, 1134, 1224, 432]),
        ("swept", 2, [1477, 4500, 4752, 1728]),
        ("rough", 1, [343, 3042, 7020, 4320]),
        ("rough", 2, [2197, 13644, 23112, 11664]),
    ],
)
def test_the_counts(shape, r, expected):
    assert sizes(r, *distorted_box(shape, 3, 6)) == expected
    assert ", ".join(map(str, expected)) in PAGE


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize(("offset", "thin"), [(0, 1), (1e8, 1), (5, 1e-7)])
def test_parallelepipeds_give_the_usual_space(n, offset, thin):
    vertices, cells = distorted_box("box", n, 3)
    random = np.random.default_rng(0)
    vertices = (vertices * [thin, 1, 1][:n]) @ random.normal(size=(n, n)) + offset
    if thin == 1:
        vertices += 3e-12 * random.uniform(-1, 1, vertices.shape)  # as Gmsh's points are off
    for kind in KINDS[n]:
        basis, found = sd.enriched(3, kind, vertices, cells, corners="vtk")
        usual = sd.basis("S-", 3, kind, n, variant="hierarchical")
        assert list(basis) == list(usual)
        assert np.array_equal(found.dofs, usual.dofmap(cells, corners="vtk").dofs)


def test_a_larger_tolerance_takes_nearly_affine_cells_as_affine():
    vertices, cells = distorted_box("box", 3, 2)
    usual = sizes(2, vertices, cells)
    vertices += 1e-6 * np.random.default_rng(0).normal(size=vertices.shape)
    assert sizes(2, vertices, cells, tol=1e-4) == usual != sizes(2, vertices, cells)


def test_neither_place_nor_thinness_changes_the_choice():
    vertices, cells = distorted_box("swept", 3, 2)
    expected = sizes(3, vertices, cells)
    assert sizes(3, vertices + 1e6, cells) == sizes(3, vertices * [1, 1e-6, 1], cells) == expected


def polynomials(x, degree, components):
    """Every monomial field up to a degree, as (point and component, field)."""
    powers = [a for a in product(range(degree + 1), repeat=x.shape[1]) if sum(a) <= degree]
    return np.kron(np.prod(x[:, None] ** np.array(powers), axis=2), np.eye(components))


def holds(space, at, cell, degree):
    values = space.values(at)[cell].transpose(0, 2, 1)
    table = values.reshape(-1, values.shape[2])
    table = table[:, table.any(axis=0)]
    x = at.x[cell] - at.x[cell].mean(axis=0)
    wanted = polynomials(x / np.abs(x).max(), degree, values.shape[1])
    basis = np.linalg.qr(table)[0]
    return np.abs(wanted - basis @ (basis.T @ wanted)).max() < 1e-7


@pytest.mark.parametrize(("n", "r"), [(2, 1), (2, 4), (3, 1), (3, 2), (3, 3)])
@pytest.mark.parametrize("shape", ["swept", "rough"])
@pytest.mark.parametrize("kind", ["h1", "curl", "div", "l2"])
def test_every_cell_holds_the_polynomials(kind, shape, n, r):
    vertices, cells = distorted_box(shape, n, 2)
    at = Cells(vertices, cells, *gauss(r + 4, n))
    space = enriched(r, kind, vertices, cells)
    degree = r if kind == "h1" else r - 1
    assert all(holds(space, at, cell, degree) for cell in range(len(cells)))
    used = space.map.dofs >= 0
    assert used.any(axis=0).all() and np.array_equal(used, space.map.signs != 0)
    assert np.array_equal(np.unique(space.map.dofs[used]), np.arange(space.map.size))


def one_bent_corner(n):
    """Only the cell at the origin is distorted."""
    vertices, cells = distorted_box("box", n, 2)
    vertices[np.abs(vertices).sum(axis=1).argmin()] = [-0.1, 0.07, -0.13][:n]
    return vertices, cells


def assert_exact(spaces, vertices, cells):
    """d takes each space into the next, and what d takes to zero is d of something."""
    at = Cells(vertices, cells, *gauss(6, vertices.shape[1]))
    kernel = 1
    for space, following in pairwise(spaces):
        derived = space.derivatives(at)
        values = following.values(at)
        mass = matrix(at, following, values, following, values).toarray()
        mixed = matrix(at, following, values, space, derived).toarray()
        stiffness = matrix(at, space, derived, space, derived).toarray()
        d = np.linalg.solve(mass, mixed)
        np.testing.assert_allclose(mixed.T @ d, stiffness, atol=1e-8 * stiffness.max())
        rank = np.linalg.matrix_rank(d, 1e-6)
        assert space.map.size - rank == kernel
        kernel = rank
    assert kernel == spaces[-1].map.size


@pytest.mark.parametrize(("n", "r"), [(2, 3), (3, 1), (3, 2)])
@pytest.mark.parametrize("mesh", [one_bent_corner, lambda n: distorted_box("swept", n, 2)])
def test_the_sequence_is_exact(mesh, n, r):
    vertices, cells = mesh(n)
    assert_exact([enriched(r, kind, vertices, cells) for kind in KINDS[n]], vertices, cells)


def assert_conforming(space, vertices, cells):
    """Integration by parts leaves only the outer boundary, where these fields have no trace."""
    n = vertices.shape[1]
    at = Cells(vertices, cells, *gauss(8, n))
    weights = np.zeros(space.map.size)
    weights[space.free] = np.random.default_rng(0).normal(size=len(space.free))
    u = space.field(space.values(at), weights)
    du = space.field(space.derivatives(at), weights)
    direction = np.array([2, 3, 1.5])[:n]
    phase = (at.x @ direction)[..., None]
    adjoint = u * direction
    if space.kind == "div":
        adjoint = adjoint.sum(axis=2, keepdims=True)
    elif space.kind == "curl":
        adjoint = np.cross(direction, u) if n == 3 else (u @ [-3, 2])[..., None]
    total = np.einsum("cp,cpi->i", at.dx, du * np.sin(phase) + adjoint * np.cos(phase))
    assert np.abs(total).max() < 1e-7 and np.abs(u).max() > 0.1


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("kind", ["h1", "curl", "div"])
def test_fields_conform_where_an_enriched_cell_meets_a_plain_one(kind, n):
    vertices, cells = one_bent_corner(n)
    space = enriched(3, kind, vertices, cells)
    assert len(set((space.map.dofs >= 0).sum(axis=1))) > 1
    assert_conforming(space, vertices, cells)
    space.map.signs[0] *= -1
    with pytest.raises(AssertionError):
        assert_conforming(space, vertices, cells)


@pytest.mark.parametrize("kind", ["h1", "curl", "div", "l2"])
def test_interpolation_keeps_a_polynomial(kind):
    vertices, cells = one_bent_corner(3)
    space = enriched(2, kind, vertices, cells)

    def linear(x):
        return (x @ [[1, 2, 0], [0, -1, 3], [2, 1, 1]] + 1)[
            ..., : 3 if kind in ("curl", "div") else 1
        ]

    at = Cells(vertices, cells, *gauss(3, 3))
    found = space.field(space.values(at), space.interpolate(vertices, linear))
    np.testing.assert_allclose(found, linear(at.x), atol=1e-9)


def order_in_l2(family, r, kind):
    """One more than the degree of the polynomials that a rough cell holds."""
    vertices, cells = grid((1, 1, 1), symmetries(3)[:1])
    vertices += np.random.default_rng(3).uniform(-0.2, 0.2, vertices.shape)
    space = Space(family, r, kind, cells, enrich=vertices if family == "enriched" else None)
    at = Cells(vertices, cells, *gauss(r + 4, 3))
    return next(degree for degree in range(r + 3) if not holds(space, at, 0, degree))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("family", "label", "highest"), [("S-", "S⁻", 7), ("Q-", "Q⁻", 4), ("enriched", "enriched", 4)]
)
def test_the_table_of_orders(family, label, highest):
    row = re.search(rf"(?m)^\| {label} \|(.*)\|$", PAGE)[1].replace("−", "-")
    formulas = {"r + 1": 1, "r": 0, "r - 1": -1}
    for kind, entry in zip(["h1", "curl", "div"], map(str.strip, row.split("|")), strict=True):
        found = [order_in_l2(family, r, kind) for r in range(1, highest + 1)]
        if entry in formulas:
            assert found == [r + formulas[entry] for r in range(1, highest + 1)]
        else:
            assert ", ".join(map(str, found)) == entry


@pytest.mark.slow
@pytest.mark.parametrize(
    ("r", "kind", "n", "coarse", "fine"),
    [
        (3, "div", 2, 16, 32),
        (2, "h1", 3, 8, 12),
        (4, "h1", 3, 4, 6),
        (2, "curl", 3, 4, 6),
        (1, "div", 3, 8, 12),
    ],
)
def test_the_table_of_rates(r, kind, n, coarse, fine):
    entries = []
    for family in ("S-", "Q-", "enriched"):
        before = distorted.best_approximation(family, r, kind, n, coarse)[1]
        size, error = distorted.best_approximation(family, r, kind, n, fine)
        rate = np.log(before / error) / np.log(fine / coarse)
        entries.append(f"{size}, {error:.1e}, **{rate:.1f}**")
    assert f"| {coarse}, {fine} | {' | '.join(entries)} |" in PAGE
    assert rate == pytest.approx(r, abs=0.1)


@pytest.mark.slow
def test_the_example_draws_its_plot(tmp_path):
    distorted.main(tmp_path / "plot.png")
    assert (tmp_path / "plot.png").stat().st_size
    assert len((ROOT / "examples/distorted.py").read_text("utf-8").splitlines()) < 80


@pytest.mark.parametrize(
    ("count", "usual", "better"),
    [
        (8, 1.0587, 0.9973),
        (16, 1.0531, 0.9993),
        pytest.param(32, 1.0517, 0.9998, marks=pytest.mark.slow),
    ],
)
def test_maxwells_lowest_eigenvalue(count, usual, better):
    vertices, cells = distorted_box("swept", 2, count)
    vertices *= np.pi
    at = Cells(vertices, cells, *gauss(5, 2))
    for enrich, expected in ((None, usual), (vertices, better)):
        space = Space("S-", 1, "curl", cells, enrich=enrich)
        stiffness, mass = (
            matrix(at, space, table, space, table)[space.free][:, space.free]
            for table in (space.derivatives(at), space.values(at))
        )
        values = eigsh(stiffness, 2, mass, sigma=0.9, v0=np.cos(np.arange(len(space.free))))[0]
        assert values.min() == pytest.approx(expected, abs=1e-4) and str(expected) in PAGE


def mixed_poisson(r, vertices, cells, enrich):
    """The errors of the flux, its divergence and the potential, for p = Π sin πx."""
    n = vertices.shape[1]
    at = Cells(vertices, cells, *gauss(r + 3, n))
    flux, potential = (Space("S-", r, kind, cells, enrich=enrich) for kind in ("div", "l2"))
    sines = np.sin(np.pi * at.x)
    p = sines.prod(axis=2, keepdims=True)
    u = np.pi * p / np.tan(np.pi * at.x)
    v, div, q = flux.values(at), flux.derivatives(at), potential.values(at)
    b = matrix(at, potential, q, flux, div)
    system = bmat([[matrix(at, flux, v, flux, v), b.T], [b, None]], "csc")
    load = np.concatenate([np.zeros(flux.map.size), vector(at, potential, q, -n * np.pi**2 * p)])
    uh, ph = np.split(spsolve(system, load), [flux.map.size])
    errors = (
        flux.field(v, uh) - u,
        flux.field(div, uh) + n * np.pi**2 * p,
        potential.field(q, ph) - p,
    )
    return np.sqrt([np.sum(at.dx[..., None] * error**2) for error in errors])


@pytest.mark.parametrize(
    ("n", "r", "count"),
    [(2, 1, 8), (2, 2, 8), (2, 3, 8), pytest.param(3, 1, 4, marks=pytest.mark.slow)],
)
def test_mixed_poisson_has_order_r_on_a_rough_mesh(n, r, count):
    meshes = [distorted_box("rough", n, size) for size in (count, 2 * count)]
    coarse, fine = (mixed_poisson(r, vertices, cells, vertices) for vertices, cells in meshes)
    assert np.log2(coarse / fine).min() > r - 0.25
    if n == 2 and r > 1:
        coarse, fine = (mixed_poisson(r, *mesh, None) for mesh in meshes)
        assert np.log2(coarse / fine).min() < r - 0.5


SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1.0]])
CUBE = distorted.CORNERS * 1.0


@pytest.mark.parametrize(
    ("vertices", "cells", "cause"),
    [
        (SQUARE, [[0, 1, 3, 2]], "cell 0 is tangled.*corners='vtk'"),
        ([[0, 0], [1, 0], [0.3, 0.3], [0, 1]], [range(4)], "cell 0 is tangled"),
        (np.vstack([CUBE[:7], [0, 1, -0.2]]), [range(8)], "cell 0 is tangled"),
        (SQUARE * [1, 0], [range(4)], "cell 0 is flat"),
        (CUBE @ [[1, 0, 0.3], [0, 1, 0.7], [0.1, 0.2, 0.17]] + 50, [range(8)], "is flat"),
        (SQUARE * [1, np.nan], [range(4)], "vertex 0 is not finite"),
        (SQUARE[:3], [range(4)], "has the vertex 3"),
        (SQUARE.T, [range(4)], r"shape \(count, 2\)"),
        (CUBE[:4], [range(4)], r"give vertices\[:, :2\]"),
        (CUBE[[0, 1, 3, 4]], [range(4)], "tetrahedra"),
        (SQUARE.astype(str), [range(4)], "real numbers"),
        (np.eye(27, 3), [range(27)], "second order"),
        (np.eye(9, 2), [range(9)], "second order"),
        (np.eye(8, 2), [range(8)], "second order"),
        (CUBE * [1, 1, 0] + np.arange(8)[:, None] * [0.1, 0, 0], [range(8)], "second order"),
    ],
)
def test_a_bad_mesh_gets_its_cause(vertices, cells, cause):
    with pytest.raises(sd.InputError, match=cause):
        sd.enriched(2, "curl", vertices, [list(cell) for cell in cells], corners="vtk")


def test_limits_and_what_an_enriched_basis_cannot_do():
    vertices, cells = one_bent_corner(3)
    with pytest.raises(sd.InputError, match="up to r = 7"):
        sd.enriched(8, "h1", vertices, cells, corners="vtk")
    with pytest.raises(sd.InputError, match="tol must be"):
        sd.enriched(1, "h1", vertices, cells, corners="vtk", tol=float("nan"))
    basis = sd.enriched(1, "curl", vertices, cells, corners="vtk")[0]
    assert isinstance(basis, sd.Basis) and f"of {len(basis)} of the 54 functions" in repr(basis)
    with pytest.raises(sd.InputError, match="for one mesh"):
        basis.dofmap(cells, corners="vtk")
    with pytest.raises(sd.InputError, match="no exact matrices"):
        basis.mass()


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("family", ["Q-", "S-"])
def test_an_order_for_each_axis_keeps_the_sequence_exact(family, n):
    vertices, cells = distorted_box("box", n, 2)
    orders = np.random.default_rng(0).integers(1, 4, (len(cells), n))
    spaces = [Space(family, 3, kind, cells, orders=orders) for kind in KINDS[n]]
    assert_exact(spaces, vertices, cells)
    for space in spaces[:-1]:
        assert_conforming(space, vertices, cells)


def test_the_axes_are_the_cells_own():
    _, cells = distorted_box("box", 3, 2, turned=False)
    basis = sd.basis("Q-", 4, "h1", variant="hierarchical")
    numbering = basis.dofmap(cells, corners="vtk", orders=[[4, 2, 1]] * 8)
    assert numbering.size == 9 * 5 * 3
    kept = [function for function, dof in zip(basis, numbering.dofs[0]) if dof >= 0]
    degrees = [[factor.degree for factor in function.terms[0].factors] for function in kept]
    assert np.max(degrees, axis=0).tolist() == [4, 2, 1]
    with pytest.raises(sd.InputError, match="cell 0 has the order 5"):
        basis.dofmap(cells, corners="vtk", orders=[[4, 5, 1]] * 8)
    with pytest.raises(sd.InputError, match="is for Q- and S-"):
        Space("S", 2, "curl", cells, orders=[[2, 2, 1]] * 8)
