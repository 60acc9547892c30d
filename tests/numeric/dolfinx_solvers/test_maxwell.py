import cavity
import numpy as np
import pytest
import ufl
from dolfinx import fem, mesh
from meshes import rotated_box
from mpi4py import MPI


@pytest.mark.parametrize("rotated", [False, True])
@pytest.mark.parametrize(
    ("cells", "unknowns", "first", "second"),
    [(4, 1080, 2.00109187, 3.00901816), (8, 7344, 2.00006643, 3.00058629)],
)
def test_eigenvalues_of_the_cavity(cells, unknowns, first, second, rotated):
    if rotated:
        box = rotated_box(3, cells, np.pi)
        box.topology.create_entity_permutations()
        assert len(set(box.topology.get_cell_permutation_info())) > 10
    else:
        corners = [np.zeros(3), np.full(3, np.pi)]
        box = mesh.create_box(MPI.COMM_SELF, corners, [cells] * 3, mesh.CellType.hexahedron)
    size, values = cavity.resonances(box, "S-", 2)
    assert size == unknowns
    assert values == pytest.approx([first] * 3 + [second] * 2, abs=1e-8)


def test_the_example_prints_what_the_manual_shows(capsys, pytestconfig):
    cavity.main()
    assert capsys.readouterr().out in (pytestconfig.rootpath / "docs/fenicsx.md").read_text()


def test_the_code_in_the_manual(pytestconfig):
    text = (pytestconfig.rootpath / "docs/fenicsx.md").read_text()
    names = {}
    for block in text.split("```python\n")[1:]:
        exec(block.split("```")[0], names)  # noqa: S102
    assert names["V"].dofmap.index_map.size_global == 1080

    u = fem.Function(names["W"])
    names["bc"].set(u.x.array)
    x = ufl.SpatialCoordinate(names["box"])
    square = (u - 1 - x[0] * x[1]) ** 2
    outside, inside = (fem.assemble_scalar(fem.form(square * d)) for d in (ufl.ds, ufl.dx))
    assert outside < 1e-24 and inside > 0.1
