"""Files for ParaView, as VTK itself reads them: values inside the cells, and positive volumes."""

import os

import numpy as np
import pytest
import skfem
import vtk
from assembly import Space
from mesh_helpers import distorted_box, in_skfem
from vtk.util.numpy_support import vtk_to_numpy

import serendip_cli as sd


def read(path):
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def inside(grid, name, n):
    """Give a point in each cell, the field there, and the Jacobian, all by VTK's own functions."""
    data = vtk_to_numpy(grid.GetPointData().GetArray(name))
    found = []
    for number in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(number)
        ids = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        places = np.array([0.21, 0.67, 0.38]) + np.vstack([np.zeros(3), 1e-6 * np.eye(3)[:n]])
        points = np.zeros((n + 1, 3))
        weights = np.zeros((n + 1, len(ids)))
        for place, point, row in zip(places, points, weights):
            cell.EvaluateLocation(vtk.reference(0), place, point, row)
        jacobian = np.linalg.det((points[1:] - points[0])[:, :n])
        found.append((points[0, :n], weights[0] @ data[ids], jacobian))
    return map(np.array, zip(*found))


def cubic(x, kind):
    """x is (axis, ...)."""
    field = np.array([x[0] * x[1] * x[-1] + x[1] ** 2, x[0] ** 3 - x[-1], 1 + x[1] * x[-1]])
    return field[: len(x)] if kind in ("curl", "div") else field[0]


def assert_holds(path, n, function):
    x, values, jacobians = inside(read(path), "E", n)
    expected = function(x.T).T
    if expected.ndim == 2:
        expected = np.pad(expected, [(0, 0), (0, 3 - n)])
    np.testing.assert_allclose(values, expected, atol=1e-9)
    assert (jacobians > 0).all()


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("shape", ["box", "swept"])
@pytest.mark.parametrize("kind", ["h1", "curl", "div", "l2"])
def test_a_dofmap_writes_its_field(tmp_path, kind, shape, n):
    vertices, cells = distorted_box(shape, n, 2)
    space = Space("S-", 4, kind, cells, enrich=vertices)

    def on_cells(x):
        return np.moveaxis(cubic(np.moveaxis(x, 2, 0), kind).reshape(-1, *x.shape[:2]), 0, 2)

    space.map.write_vtu(tmp_path / "e.vtu", vertices, {"E": space.interpolate(vertices, on_cells)})
    assert_holds(tmp_path / "e.vtu", n, lambda x: cubic(x, kind))


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("kind", ["h1", "curl", "div", "l2"])
def test_scikit_fem_writes_its_field(tmp_path, kind, n):
    mesh = in_skfem(*distorted_box("box", n, 2))
    basis = skfem.Basis(mesh, sd.skfem_element("S-", 4, kind, n), intorder=1)
    sd.write_vtu(tmp_path / "e.vtu", basis, {"E": sd.interpolate(basis, lambda x: cubic(x, kind))})
    assert_holds(tmp_path / "e.vtu", n, lambda x: cubic(x, kind))


@pytest.mark.parametrize("curved", [skfem.MeshQuad2, skfem.MeshHex2])
def test_a_curved_mesh_and_a_vector_of_scalars(tmp_path, curved):
    n = curved.elem.refdom.dim()
    mesh = curved.from_mesh(in_skfem(*distorted_box("box", n, 2)))
    mesh.doflocs[0] += 0.2 * mesh.doflocs[1] ** 2
    basis = skfem.Basis(mesh, skfem.ElementVector(sd.skfem_element("Q-", 2, "h1", n)), intorder=1)
    sd.write_vtu(tmp_path / "e.vtu", basis, {"E": sd.interpolate(basis, lambda x: x[::-1])})
    assert_holds(tmp_path / "e.vtu", n, lambda x: x[::-1])
    linear = skfem.Basis(mesh, sd.skfem_element("Q-", 1, "h1", n))
    sd.write_vtu(tmp_path / "e.vtu", linear, {})
    assert read(tmp_path / "e.vtu").GetNumberOfPoints() == 2**n * 3**n


@pytest.fixture
def plane():
    vertices, cells = distorted_box("box", 2, 2)
    basis = sd.basis("Q-", 1, "curl", 2, cell="unit", variant="hierarchical")
    return basis.dofmap(cells, corners="vtk"), vertices


def test_a_name_stays_text_and_the_order_may_be_set(tmp_path, plane):
    numbering, vertices = plane
    name = 'σ "a" <b/> &amp; c'
    numbering.write_vtu(tmp_path / "e.vtu", vertices, {name: np.ones(numbering.size)}, order=3)
    grid = read(tmp_path / "e.vtu")
    assert grid.GetPointData().GetArrayName(0) == name and grid.GetNumberOfPoints() == 4 * 16
    values = vtk_to_numpy(grid.GetPointData().GetArray(0))
    assert np.abs(values).max() == pytest.approx(2)  # a circulation of 1 on an edge of 1/2


@pytest.mark.parametrize(
    ("fields", "order", "cause"),
    [
        ({"E": np.ones(5)}, None, "each of the 12 unknowns"),
        ({"E": np.ones(12) * 1j}, None, "real numbers"),
        ({"a\0": np.ones(12)}, None, "printable"),
        ([np.ones(12)], None, "dictionary"),
        ({}, 0, "order must be"),
    ],
)
def test_a_refusal_leaves_the_old_file(tmp_path, plane, fields, order, cause):
    numbering, vertices = plane
    (tmp_path / "e.vtu").write_text("old")
    with pytest.raises(sd.InputError, match=cause):
        numbering.write_vtu(tmp_path / "e.vtu", vertices, fields, order=order)
    assert (tmp_path / "e.vtu").read_text() == "old"


def test_a_failure_halfway_leaves_the_old_file(tmp_path, plane, monkeypatch):
    def halfway(source, target):
        target.write(b"half")
        raise OSError(28, "No space left on device")

    numbering, vertices = plane
    (tmp_path / "e.vtu").write_text("old")
    monkeypatch.setattr("shutil.copyfileobj", halfway)
    with pytest.raises(sd.InputError, match="No space left"):
        numbering.write_vtu(tmp_path / "e.vtu", vertices, {})
    assert os.listdir(tmp_path) == ["e.vtu"] and (tmp_path / "e.vtu").read_text() == "old"
