"""Node orders against VTK and Gmsh themselves."""

import re
from itertools import product

import gmsh
import meshio
import numpy as np
import pytest
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import serendip_cli as sd

TENSOR = [("Q-", r, n) for n in (1, 2, 3) for r in range(1, 6)]
SHAPES = {1: "Line", 2: "Quadrangle", 3: "Hexahedron"}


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


def curved_mesh(mesher, r, incomplete):
    """A quarter of a tube. Gives its points, its cells in Gmsh's order, and its volume."""
    shapes = gmsh.model.occ
    side = shapes.addRectangle(1, 0, 0, 1, 1)
    shapes.revolve([(2, side)], 0, 0, 0, 0, 1, 0, np.pi / 2, numElements=[3], recombine=True)
    shapes.synchronize()
    mesher.setTransfiniteAutomatic([(2, side)])
    mesher.setRecombine(2, side)
    gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
    mesher.generate(3)
    mesher.setOrder(r)
    tags, coordinates, _ = mesher.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    (kind,), (elements,), (nodes,) = mesher.getElements(3)
    at, weights = mesher.getIntegrationPoints(kind, "CompositeGauss12")
    volume = np.sum(mesher.getJacobians(kind, at)[1].reshape(len(elements), -1) * weights)
    return points, nodes.reshape(len(elements), -1).astype(int), volume


def volume_in_vtk(path):
    """Integrate the Jacobian of VTK's own map of each cell that it reads."""
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid, (x, w) = reader.GetOutput(), np.polynomial.legendre.leggauss(5)
    volume, step = 0, 1e-5
    for number in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(number)

        def place(point, cell=cell):
            found = [0.0] * 3
            cell.EvaluateLocation(reference(0), point, found, [0.0] * cell.GetNumberOfPoints())
            return np.array(found)

        for point, weights in zip(product((x + 1) / 2, repeat=3), product(w / 2, repeat=3)):
            jacobian = [(place(point + h) - place(point - h)) / 2 / step for h in step * np.eye(3)]
            volume += np.linalg.det(jacobian) * np.prod(weights)
    return volume


@pytest.mark.parametrize(
    ("name", "r", "kind", "order"),
    [
        ("hex20", 2, "hexahedron20", "vtk"),
        ("hex27", 2, "hexahedron27", "vtk"),
        ("hex64", 3, "VTK_LAGRANGE_HEXAHEDRON", "vtk8"),  # meshio writes XML of version 0.1
    ],
)
def test_a_curved_mesh_keeps_its_volume(mesher, tmp_path, name, r, kind, order):
    points, cells, volume = curved_mesh(mesher, r, name == "hex20")
    assert volume == pytest.approx(3 * np.pi / 4, rel=1e-3)

    def written_in(order):
        converted = cells[:, sd.node_permutation(name, "gmsh", order)]
        meshio.write(tmp_path / "tube.vtu", meshio.Mesh(points, [(kind, converted)]))
        return volume_in_vtk(tmp_path / "tube.vtu")

    assert written_in(order) == pytest.approx(volume, rel=1e-8)
    assert written_in("vtk" if order == "vtk8" else "gmsh") != pytest.approx(volume, rel=1e-2)


@pytest.mark.parametrize("name", ["hex20", "hex27"])
def test_the_order_that_gmsh_writes_for_abaqus(mesher, tmp_path, name):
    _, cells, _ = curved_mesh(mesher, 2, name == "hex20")
    gmsh.write(str(tmp_path / "tube.inp"))
    block = (tmp_path / "tube.inp").read_text().split(f"type=C3D{len(cells[0])}")[1]
    numbers = re.findall(r"\d+", block.split("\n", 1)[1].split("*")[0])
    written = np.array(numbers, int).reshape(len(cells), -1)[:, 1:]
    assert (written == cells[:, sd.node_permutation(name, "gmsh", "abaqus")]).all()


def test_the_order_that_gmsh_writes_for_nastran(mesher, tmp_path):
    _, cells, _ = curved_mesh(mesher, 2, True)
    gmsh.write(str(tmp_path / "tube.bdf"))
    cards = re.findall(r"(?m)^CHEXA.*\n(?:\+.*\n)*", (tmp_path / "tube.bdf").read_text())
    written = [re.findall(r"\d+", re.sub(r"\+\S*", " ", card))[2:] for card in cards]
    ours = cells[:, sd.node_permutation("hex20", "gmsh", "nastran")]
    assert (np.array(written, int) == ours).all()


@pytest.mark.parametrize(
    ("name", "r", "ending", "order"),
    [
        ("hex20", 2, "msh", "vtk"),
        ("hex27", 2, "msh", "vtk"),
        ("hex20", 2, "bdf", "vtk"),
        ("hex64", 3, "msh", "gmsh"),
        ("quad16", 3, "msh", "gmsh"),
    ],
)
def test_the_order_in_which_meshio_gives_gmshs_cells(mesher, tmp_path, name, r, ending, order):
    points, _, _ = curved_mesh(mesher, r, name == "hex20")
    nodes = mesher.getElements(sd.basis(name).space.n)[2][0]
    cells = nodes.reshape(-1, sd.dimension(name)).astype(int)
    path = tmp_path / f"tube.{ending}"
    gmsh.write(str(path))
    if ending == "bdf":
        path.write_text("BEGIN BULK\n" + path.read_text())
    read = meshio.read(path, "gmsh" if ending == "msh" else "nastran")
    theirs = np.vstack([block.data for block in read.cells if len(block.data.T) == len(cells.T)])
    ours = cells[:, sd.node_permutation(name, "gmsh", order)]
    np.testing.assert_allclose(read.points[theirs], points[ours], atol=1e-4)


def test_meshio_leaves_exodus_and_kratos_as_they_are(tmp_path):
    import netCDF4

    points = sd.basis("hex20").nodes()
    meshio.write(tmp_path / "a.e", meshio.Mesh(points, [("hexahedron20", [list(range(20))])]))
    with netCDF4.Dataset(tmp_path / "a.e") as file:
        assert file["connect1"][:].tolist() == [list(range(1, 21))]
    nodes = "".join(f"{i} {x} {y} {z}\n" for i, (x, y, z) in enumerate(points, 1))
    cell = " ".join(map(str, range(1, 21)))
    (tmp_path / "a.mdpa").write_text(
        f"Begin Nodes\n{nodes}End Nodes\nBegin Elements Hexahedra3D20\n1 0 {cell}\nEnd Elements\n"
    )
    for name in ("a.e", "a.mdpa"):
        assert meshio.read(tmp_path / name).cells[0].data.tolist() == [list(range(20))]
