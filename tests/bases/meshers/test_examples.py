"""The examples, from a mesh that Gmsh makes to a file for ParaView."""

from pathlib import Path

import dirichlet
import gmsh
import maxwell
import meshio
import numpy as np
import pytest
import skfem
import skfem_maxwell

import serendip_cli as sd

EXAMPLES = Path(maxwell.__file__).parent


@pytest.fixture
def block(mesher, tmp_path):
    gmsh.open(str(EXAMPLES / "block.geo"))
    mesher.generate(3)
    gmsh.write(str(tmp_path / "block.msh"))
    return str(tmp_path / "block.msh")


def test_the_cavity_is_solved_on_an_unstructured_mesh(mesher, tmp_path, capsys):
    gmsh.open(str(EXAMPLES / "cavity.geo"))
    mesher.generate(3)
    mesh, modes = str(tmp_path / "box.msh"), str(tmp_path / "modes.vtu")
    gmsh.write(mesh)
    for options, error in [("", 0.03), ("--order 3", 0.01), ("--family Q-", 0.01)]:
        maxwell.main([mesh, modes, "--near", "2.6", *options.split()])
        found = [float(word) for word in capsys.readouterr().out.splitlines()[-1].split()]
        assert found == pytest.approx([2, 2, 2, 3, 3], rel=error)
    written = meshio.read(modes)
    assert written.point_data["mode 0"].shape == (27 * len(written.cells[0]), 3)


def test_dirichlet_data_on_a_tagged_surface(block, tmp_path, capsys):
    for order, bound in [(1, 2e-2), (2, 5e-4), (3, 1e-4), (4, 5e-6), (5, 2e-7)]:
        dirichlet.main([block, str(tmp_path / "u.vtu"), "--order", str(order)])
        assert float(capsys.readouterr().out.split()[-1]) < bound
    written = meshio.read(tmp_path / "u.vtu")
    exact = dirichlet.exact(written.points)[:, 0]
    np.testing.assert_allclose(written.point_data["u"], exact, atol=1e-3)


def test_maxwell_in_scikit_fem(block, tmp_path, capsys):
    skfem_maxwell.main([block, str(tmp_path / "e.vtu"), "--plot", str(tmp_path / "errors.png")])
    table = capsys.readouterr().out.strip()
    assert table in (EXAMPLES.parent / "docs/scikit-fem.md").read_text("utf-8")
    written = meshio.read(tmp_path / "e.vtu")
    exact = skfem_maxwell.exact(written.points.T).T
    np.testing.assert_allclose(written.point_data["E"], exact, atol=0.02)
    assert (tmp_path / "errors.png").stat().st_size


@pytest.mark.parametrize("example", [dirichlet, skfem_maxwell])
def test_tetrahedra_are_refused(mesher, tmp_path, capsys, example):
    assert len(Path(example.__file__).read_text("utf-8").splitlines()) < 80
    gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
    gmsh.model.occ.synchronize()
    mesher.generate(3)
    gmsh.write(str(tmp_path / "tets.msh"))
    with pytest.raises(SystemExit, match="2"):
        example.main([str(tmp_path / "tets.msh"), str(tmp_path / "out.vtu")])
    assert "hexahedra" in capsys.readouterr().err and not (tmp_path / "out.vtu").exists()


def test_a_mesh_of_second_order_is_refused_for_its_true_reason(mesher, tmp_path, capsys):
    gmsh.open(str(EXAMPLES / "block.geo"))
    mesher.generate(3)
    mesher.setOrder(2)
    path = str(tmp_path / "second.msh")
    gmsh.write(path)
    assert not skfem.Mesh.load(path).boundaries
    with pytest.raises(SystemExit, match="2"):
        skfem_maxwell.main([path, str(tmp_path / "out.vtu")])
    assert "second order" in capsys.readouterr().err


def test_the_rounding_in_a_gmsh_file_leaves_cubes_affine(block):
    mesh = meshio.read(block)
    basis, _ = sd.enriched(3, "curl", mesh.points, mesh.cells_dict["hexahedron"], corners="vtk")
    assert str(basis.space) == "S⁻_3Λ¹"
