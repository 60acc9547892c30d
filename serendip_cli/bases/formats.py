"""The orders in which mesh formats number the nodes of an element, each with its source.

An order lists points of the lattice whose coordinates run from 0 to r.
"""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from ..spaces.space import Space

Lattice = tuple[int, ...]

# Around the bottom, and then around the top.
CORNERS: dict[int, list[Lattice]] = {
    1: [(0,), (1,)],
    2: [(0, 0), (1, 0), (1, 1), (0, 1)],
    3: [(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]],
}
# An edge runs from its first corner to its second. A face lists its corners in turn.
_LOOP = "01 12 23 30"
_RINGS = {"B": _LOOP, "T": "45 56 67 74", "V": "04 15 26 37"}
_VTK_EDGES = {1: "01", 2: "01 12 32 03", 3: "01 12 32 03 45 56 76 47 04 15 26 37"}
_VTK8_EDGES = _VTK_EDGES | {3: "01 12 32 03 45 56 76 47 04 15 37 26"}
_VTK_FACES = "0374 1265 0154 3267 0123 4567"
_GMSH_EDGES = {1: "01", 2: _LOOP, 3: "01 03 04 12 15 23 26 37 45 47 56 67"}
_GMSH_FACES = "0321 0154 0473 1265 2376 4567"
_CENTRES = {"x-": (0, 1, 1), "y-": (1, 0, 1), "z-": (1, 1, 0), "c": (1, 1, 1)}
_CENTRES |= {"x+": (2, 1, 1), "y+": (1, 2, 1), "z+": (1, 1, 2)}


class Quadratic(NamedTuple):
    """A format with elements up to r = 2. All of them number a quadrilateral as VTK does."""

    rings: str  # of mid-edge nodes: bottom, vertical and top
    centres: str = ""  # of the faces and the cell; empty if it has no hex27
    mirrored: bool = False  # its corners go round the other way, so x and y change places


QUADRATIC = {
    # libMesh's Exodus reader (exodusII_io_helper.C), and Sandia's Nalu (exodus_hex27_node_map)
    "exodus": Quadratic("BVT", "c z- z+ x- x+ y- y+"),
    # libMesh, src/geom/cell_hex27.C: side_nodes_map and edge_nodes_map
    "libmesh": Quadratic("BVT", "z- y- x+ y+ x- z+ c"),
    # CGNS, src/tools/cgnscheck.c: hexa_20 and hexa_27
    "cgns": Quadratic("BVT", "z- y- x+ y+ x- z+ c"),
    # Kratos, geometries/hexahedra_3d_27.h: ShapeFunctionValue
    "kratos": Quadratic("BVT", "z- y- x+ y+ x- z+ c"),
    # Gmsh's writer, MHexahedron.h: getVertexINP
    "abaqus": Quadratic("BTV", "c z- z+ y- x+ y+ x-"),
    # Ansys's pymapdl-reader, vtk_support.c: add_hex
    "ansys": Quadratic("BTV"),
    # Gmsh's writer of .bdf files, and meshio's reader of them
    "nastran": Quadratic("BVT"),
    # MEDCoupling, InterpKernelGaussCoords.cxx: HEXA27A_REF
    "med": Quadratic("BTV", "z- y- x+ y+ x- z+ c", mirrored=True),
}
# "vtk8" is for the Lagrange cells of VTK's XML files before 2.1, and legacy files before 5.1.
TITLES = {
    "vtk": "VTK",
    "gmsh": "Gmsh",
    "exodus": "Exodus",
    "libmesh": "libMesh",
    "cgns": "CGNS",
    "abaqus": "Abaqus",
    "ansys": "ANSYS",
    "med": "MED",
    "kratos": "Kratos",
    "nastran": "Nastran",
    "vtk8": "VTK 8",
}


def _grid(n: int, r: int) -> list[Lattice]:
    """List the lattice with x fastest."""
    return [point[::-1] for point in product(range(r + 1), repeat=n)]


def _shell(
    n: int, r: int, edges: str, faces: str, inside: Callable[[int, int], list[Lattice]]
) -> Iterator[Lattice]:
    """List the corners, edges, faces and interior. `inside` orders a smaller lattice."""
    corners = CORNERS[n]

    def within(origin: int, ends: list[int], steps: Lattice) -> Lattice:
        point = [r * x for x in corners[origin]]
        for step, end in zip(steps, ends):
            for axis in range(n):
                point[axis] += (step + 1) * (corners[end][axis] - corners[origin][axis])
        return tuple(point)

    yield from (tuple(r * x for x in corner) for corner in corners)
    for a, b in (map(int, edge) for edge in edges.split()):
        yield from (within(a, [b], (step,)) for step in range(r - 1))
    for a, b, _, d in (map(int, face) for face in faces.split() if n == 3):
        yield from (within(a, [b, d], steps) for steps in inside(2, r - 2))
    if n > 1:
        yield from (tuple(x + 1 for x in point) for point in inside(n, r - 2))


def _gmsh(n: int, r: int) -> list[Lattice]:
    """The inside of a face or of the cell is numbered as an element of order r − 2."""
    return list(_shell(n, r, _GMSH_EDGES[n], _GMSH_FACES, _gmsh)) if r > 0 else _grid(n, r)


def _quadratic(layout: Quadratic, r: int) -> list[Lattice]:
    edges = " ".join(map(_RINGS.__getitem__, layout.rings))
    points = list(_shell(3, r, edges, "", lambda n, r: []))
    if r == 2:
        points += map(_CENTRES.__getitem__, layout.centres.split())
    return [(y, x, z) for x, y, z in points] if layout.mirrored else points


def lattice(name: str, n: int, r: int) -> list[Lattice]:
    """List the nodes of a format's Lagrange element. A serendipity one has some of them."""
    if name == "gmsh":
        return _gmsh(n, r)
    if name in QUADRATIC and n == 3:
        return _quadratic(QUADRATIC[name], r)
    edges = _VTK8_EDGES if name == "vtk8" else _VTK_EDGES
    return list(_shell(n, r, edges[n], _VTK_FACES, _grid))


def lacks(name: str, space: Space) -> str | None:
    """Say what we know of a format, if that does not include this element."""
    r = space.r
    if space.n > 3:
        return "cells up to n = 3"
    if name in QUADRATIC:
        if space.n == 1 or r > 2:
            return "quadrilaterals and hexahedra up to r = 2"
        if (space.family, r) == ("Q-", 2) and not QUADRATIC[name].centres:
            return "elements with no nodes at the centres of faces"
        return None
    serendipity = space.family != "Q-" and space.n > 1 and r > 1
    if serendipity and name == "vtk" and r > 2:
        return "serendipity elements up to r = 2"
    if serendipity and name == "vtk8":
        return "Lagrange cells; the others are in the order vtk"
    if serendipity and name == "gmsh" and r > 3:
        return "serendipity elements up to r = 3: the higher incomplete ones are another space"
    highest = 9 if space.n == 3 else 10
    if name == "gmsh" and r > highest:
        return f"these elements up to r = {highest}"
    return None
