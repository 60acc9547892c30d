"""Node orders against VTK and Gmsh themselves, and a solve on a mesh that Gmsh makes."""

import gmsh
import maxwell
import meshio
import numpy as np
import pytest
from vtkmodules import vtkCommonDataModel as vtk

import serendip_cli as sd

TENSOR = [("Q-", r, n) for n in (1, 2, 3) for r in range(1, 6)]
SHAPES = {1: "Line", 2: "Quadrangle", 3: "Hexahedron"}


@pytest.fixture
def mesher():
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield gmsh.model.mesh
    gmsh.finalize()


def agrees(basis, nodes, values_at):
    n = basis.space.n
    np.testing.assert_allclose(np.array([f.node for f in basis], float), nodes[:, :n], atol=1e-12)
    for point in np.random.default_rng(0).random((3, n)):
        theirs = values_at([*point, 0, 0][:3])
        np.testing.assert_allclose(basis.tabulate(point).ravel(), theirs, atol=1e-8)


def agrees_with_vtk(basis, cell):
    def values_at(point):
        weights = [0.0] * len(basis)
        cell.InterpolateFunctions(point, weights)
        return weights

    agrees(basis, np.reshape(cell.GetParametricCoords()[: 3 * len(basis)], (-1, 3)), values_at)


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("quad4", "Quad"),
        ("quad8", "QuadraticQuad"),
        ("quad9", "BiQuadraticQuad"),
        ("hex8", "Hexahedron"),
        ("hex20", "QuadraticHexahedron"),
        ("hex27", "TriQuadraticHexahedron"),
    ],
)
def test_vtks_fixed_cells(name, cell):
    agrees_with_vtk(sd.basis(name, cell="unit", node_order="vtk"), getattr(vtk, f"vtk{cell}")())


@pytest.mark.parametrize(("family", "r", "n"), TENSOR)
def test_vtks_lagrange_cells(family, r, n):
    basis = sd.basis(family, r, 0, n, variant="nodal", cell="unit", node_order="vtk")
    cell = (vtk.vtkLagrangeCurve, vtk.vtkLagrangeQuadrilateral, vtk.vtkLagrangeHexahedron)[n - 1]()
    cell.GetPointIds().SetNumberOfIds(len(basis))
    cell.GetPoints().SetNumberOfPoints(len(basis))
    if n > 1:
        cell.SetOrder(*[r] * n)
    cell.Initialize()
    agrees_with_vtk(basis, cell)


@pytest.mark.parametrize(
    ("family", "r", "n"), TENSOR + [("S", r, n) for r in (2, 3) for n in (2, 3)]
)
def test_gmshs_elements(mesher, family, r, n):
    kind = mesher.getElementType(SHAPES[n], r, family == "S")
    nodes = np.reshape(mesher.getElementProperties(kind)[4], (-1, n))
    basis = sd.basis(family, r, 0, n, variant="nodal", node_order="gmsh")
    agrees(basis, nodes, lambda point: mesher.getBasisFunctions(kind, point, "Lagrange")[1])


@pytest.mark.parametrize(("r", "n"), [(10, 2), (9, 3)])
def test_the_nodes_of_gmshs_highest_orders(mesher, r, n):
    """Its own shape functions have lost half their digits by then."""
    theirs = mesher.getElementProperties(mesher.getElementType(SHAPES[n], r, False))[4]
    basis = sd.basis("Q-", r, 0, n, variant="nodal", node_order="gmsh")
    np.testing.assert_allclose([float(x) for f in basis for x in f.node], theirs, atol=1e-12)


@pytest.mark.parametrize("n", [2, 3])
def test_gmshs_incomplete_elements_are_another_space_from_order_four(mesher, n):
    count = mesher.getElementProperties(mesher.getElementType(SHAPES[n], 4, True))[3]
    assert count < sd.dimension("S", 4, 0, n)
    with pytest.raises(sd.InputError, match="another space"):
        sd.basis("S", 4, 0, n, variant="nodal", node_order="gmsh")


def test_the_example_solves_on_an_unstructured_mesh(mesher, tmp_path, capsys, pytestconfig):
    gmsh.open(str(pytestconfig.rootpath / "examples/cavity.geo"))
    mesher.generate(3)
    mesh, modes = str(tmp_path / "box.msh"), str(tmp_path / "modes.vtu")
    gmsh.write(mesh)
    for options, error in [("", 0.03), ("--order 3", 0.01), ("--family Q-", 0.01)]:
        maxwell.main([mesh, modes, "--near", "2.6", *options.split()])
        found = [float(word) for word in capsys.readouterr().out.splitlines()[-1].split()]
        assert found == pytest.approx([2, 2, 2, 3, 3], rel=error)
    written = meshio.read(modes)
    assert written.cell_data["mode 0"][0].shape == (len(written.cells[0]), 3)
