"""The orders in which other programs number the nodes of an element.

Each is given on the lattice of (r + 1)^n points, whose coordinates run from 0 to r.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product

from ..algebra.faces import CELLS, Point
from ..spaces.space import Space

Lattice = tuple[int, ...]

# Around the bottom, and then around the top.
CORNERS: dict[int, list[Lattice]] = {
    1: [(0,), (1,)],
    2: [(0, 0), (1, 0), (1, 1), (0, 1)],
    3: [(x, y, z) for z in (0, 1) for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]],
}
# An edge runs from its first corner to its second. A face lists its corners in turn.
_VTK_EDGES = {1: "01", 2: "01 12 32 03", 3: "01 12 32 03 45 56 76 47 04 15 26 37"}
_VTK_FACES = "0374 1265 0154 3267 0123 4567"
_GMSH_EDGES = {1: "01", 2: "01 12 23 30", 3: "01 03 04 12 15 23 26 37 45 47 56 67"}
_GMSH_FACES = "0321 0154 0473 1265 2376 4567"


def _grid(n: int, r: int) -> list[Lattice]:
    """With x fastest."""
    return [point[::-1] for point in product(range(r + 1), repeat=n)]


def _shell(
    n: int, r: int, edges: str, faces: str, inside: Callable[[int, int], list[Lattice]]
) -> Iterator[Lattice]:
    """The corners, the edges, the faces and the interior, where `inside` orders a smaller
    lattice."""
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


def _vtk(n: int, r: int) -> list[Lattice]:
    return list(_shell(n, r, _VTK_EDGES[n], _VTK_FACES, _grid))


def _gmsh(n: int, r: int) -> list[Lattice]:
    """The inside of a face or of the cell is numbered as an element of order r − 2."""
    return list(_shell(n, r, _GMSH_EDGES[n], _GMSH_FACES, _gmsh)) if r > 0 else _grid(n, r)


def lacks(program: str, space: Space) -> str | None:
    """Why a program has no such element."""
    r, n = space.r, space.n
    serendipity = space.family != "Q-" and n > 1
    if n > 3:
        return "has cells up to n = 3"
    if program == "vtk" and serendipity and r > 2:
        return "has serendipity elements up to r = 2"
    if program == "gmsh" and serendipity and r > 3:
        return (
            "has serendipity elements up to r = 3: its incomplete ones of higher order are "
            "another space"
        )
    if program == "gmsh" and r > (highest := 9 if n == 3 else 10):
        return f"has these elements up to r = {highest}"
    return None


def known_orders(space: Space, nodes: list[Point], cell: str) -> dict[str, list[Point]]:
    """Our nodes in the order of each program that has the element, and with x fastest."""
    lower, upper = CELLS[cell]
    orders, ours = {}, set(nodes)
    for program, lattice in (("vtk", _vtk), ("gmsh", _gmsh)):
        if not lacks(program, space):
            points = (
                tuple(lower + Fraction((upper - lower) * i, space.r) for i in point)
                for point in lattice(space.n, space.r)
            )
            orders[program] = [point for point in points if point in ours]
    return orders | {"tensor": sorted(nodes, key=lambda node: node[::-1])}
