"""Node orders, weights, lumping and extrapolation."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

import serendip_cli as sd

BOTTOM = ["0--", "+0-", "0+-", "-0-"]
TOP = ["0-+", "+0+", "0++", "-0+"]
VERTICAL = ["--0", "+-0", "++0", "-+0"]
CORNERS = ["---", "+--", "++-", "-+-", "--+", "+-+", "+++", "-++"]
LIBMESH = [*CORNERS, *BOTTOM, *VERTICAL, *TOP, "00-", "0-0", "+00", "0+0", "-00", "00+", "000"]
HEX27 = {
    "exodus": [*LIBMESH[:20], "000", "00-", "00+", "-00", "+00", "0-0", "0+0"],
    "abaqus": [*CORNERS, *BOTTOM, *TOP, *VERTICAL, "000", "00-", "00+", "0-0", "+00", "0+0", "-00"],
    "med": [y + x + z for x, y, z in [*CORNERS, *BOTTOM, *TOP, *VERTICAL]]
    + ["00-", "-00", "0+0", "+00", "0-0", "00+", "000"],
    **dict.fromkeys(("libmesh", "cgns", "kratos"), LIBMESH),
}


def signs(basis):
    return ["".join("-0+"[int(x) + 1] for x in node) for node in basis.nodes()]


@pytest.mark.parametrize("name", HEX27)
def test_each_order_is_that_of_its_source(name):
    for element, count in (("hex8", 8), ("hex20", 20), ("hex27", 27)):
        assert signs(sd.basis(element, node_order=name)) == HEX27[name][:count]
    assert sd.node_permutation("quad9", name, "vtk") == list(range(9))


def test_vtk8_swaps_the_last_two_vertical_edges():
    p = sd.node_permutation("Q-", 3, 0, "vtk8", "vtk")
    assert p == [*range(28), 30, 31, 28, 29, *range(32, 64)]


def test_a_permutation_turns_rows_of_one_order_into_the_other():
    source, target = (sd.basis("hex27", node_order=name).nodes() for name in ("exodus", "gmsh"))
    assert (source[sd.node_permutation("hex27", "exodus", "gmsh")] == target).all()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("nodes hex27 --node-order ansys", ["centres of faces", "vtk, gmsh, exodus"]),
        ("nodes hex64 --to exodus", ["up to r = 2", "vtk, gmsh, vtk8, tensor"]),
        ("nodes hex20 --to nowhere", ["exodus", "'nowhere' is none"]),
        ("nodes S 2 0 --variant legendre", ["has no nodes", "nodal and gll", "hex20"]),
        ("nodes S 2 1", ["has no nodes", "for k = 0", "hex20"]),
        ("nodes quad8 --face z=1", ["is not a face"]),
        ("matrix mass S 2 1 --lump rows", ["has no nodes"]),
        ("matrix stiffness quad8 --lump rows", ["goes with mass"]),
    ],
)
def test_what_is_not_possible_is_refused(run, command, words):
    run(command).refused(*words)


def test_a_file_may_have_the_name_of_a_newer_order(run):
    Path("med").write_text("1 1\n-1 1\n1 -1\n-1 -1\n")
    assert "given order" in run("list quad4 --node-order med").out


def test_the_loads_on_a_face(run):
    nodes = json.loads(run("nodes hex20 --node-order vtk --face y=1 --to exodus --json").out)
    weights = {node["index"]: node["weight"] for node in nodes["nodes"]}
    assert weights == dict.fromkeys((2, 3, 6, 7), "-1/3") | dict.fromkeys((10, 14, 18, 19), "4/3")
    assert [node["to"] for node in nodes["nodes"]] == [2, 3, 6, 7, 10, 18, 14, 15]
    assert "serendip nodes" in run("list hex20 --face y=1").out


def test_the_other_number_is_that_of_the_same_node(run):
    nodes = json.loads(run("nodes hex27 --node-order exodus --to gmsh --json").out)["nodes"]
    other = sd.basis("hex27", node_order="gmsh")
    assert all(list(map(str, other[own["to"]].node)) == own["node"] for own in nodes)


def test_weights_on_the_unit_cell_and_of_gauss_lobatto(run):
    assert run("nodes quad9 --cell unit --face x=0 --csv").out.endswith("x=0,2/3\n")
    basis = sd.basis("Q-", 4, 0, 1, variant="gll", node_order="tensor")
    assert basis.weights() == pytest.approx([1 / 10, 49 / 90, 32 / 45, 49 / 90, 1 / 10], rel=1e-15)


def test_lumping(run):
    basis = sd.basis("hex20")
    with pytest.warns(UserWarning, match="8 of the 20 lumped masses are not positive"):
        rows = basis.mass(lump="rows")
    assert rows == sympy.diag(*(basis.mass() * sympy.ones(20, 1)))
    assert rows[0, 0] == -1
    assert basis.mass(lump="diagonal") == sympy.diag(
        *[Fraction(7, 31)] * 8, *[Fraction(16, 31)] * 12
    )
    assert "not positive" in run("matrix mass hex20 --lump rows --csv").err
    assert not run("matrix mass hex27 --lump rows --csv").err
    with pytest.raises(sd.InputError, match="rows, diagonal"):
        basis.mass(lump="columns")


@pytest.mark.parametrize("cell", ["biunit", "unit"])
@pytest.mark.parametrize("q", [1, 2, 3])
def test_extrapolation_keeps_the_polynomials_that_the_points_fix(run, cell, q):
    def field(points):
        return ((points + np.array([2, 3, 5])) ** (q - 1)).prod(axis=1)

    table = json.loads(run(f"tabulate hex20 --cell {cell} --gauss {q} --json").out)
    basis = sd.basis("hex20", cell=cell)
    assert basis.extrapolation(q) @ field(np.array(table["points"])) == pytest.approx(
        field(basis.nodes())
    )
    with pytest.raises(sd.InputError, match="q must be from 1"):
        basis.extrapolation(0)


def test_an_order_that_we_lack_is_not_blamed_on_the_format(run):
    run("nodes hex64 --node-order cgns").refused("Serendip does not know the order cgns")


@pytest.mark.parametrize("cell", ["biunit", "unit"])
@pytest.mark.parametrize(("variant", "r"), [("nodal", 4), ("gll", 4), ("gll", 32)])
def test_a_permutation_from_the_nodes_of_either_family_on_either_cell(variant, r, cell):
    nodes = sd.basis("Q-", r, 0, 2, variant=variant, cell=cell, node_order="tensor").nodes()
    expected = sd.node_permutation("Q-", r, 0, "tensor", "vtk", n=2)
    assert sd.node_permutation("Q-", r, 0, nodes, "vtk", n=2) == expected
    nodes[7] += 7
    with pytest.raises(sd.InputError, match=r"row 8 of the node order, .* is no node of \S+$"):
        sd.node_permutation("Q-", r, 0, nodes, "vtk", n=2)
