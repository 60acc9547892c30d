import cavity
import numpy as np
import pytest
from dolfinx import mesh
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
    assert capsys.readouterr().out in (pytestconfig.rootpath / "docs/solver.md").read_text()


def test_the_code_in_the_manual(pytestconfig):
    text = (pytestconfig.rootpath / "docs/solver.md").read_text()
    code = text.split("```python\n")[1].split("```")[0]
    names = {}
    exec(code, names)  # noqa: S102
    assert names["V"].dofmap.index_map.size_global == 1080
