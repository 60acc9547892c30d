"""On which reference cell some functions are meant to be: by their nodes, or by their faces."""

from collections import Counter
from collections.abc import Mapping

from ...spaces.dimension import per_face
from ...spaces.space import Space
from ..checking.functions import Functions
from .grids import cell_of, standard_nodes
from .nodes import MAX_UNASKED, implied_nodes
from .own_nodes import own_nodes


def misplaced_rows(functions: Functions, space: Space) -> int:
    """Count the rows that belong to no one face, or to one that has too many."""
    counts = Counter(faces[0] for faces in functions.faces() if len(faces) == 1)
    placed = (min(count, per_face(space, face.count(0))) for face, count in counts.items())
    return len(functions) - sum(placed)


def _most_nodal(functions: Functions, space: Space, scaled: bool) -> int:
    nodes = standard_nodes(space, functions.frame.cell)
    return max(functions.count_nodal(points, scaled) for points in nodes)


def is_nodal_on(functions: Functions, cell: str) -> bool:
    """Whether they are nodal at nodes of their own, which fill this cell."""
    nodes = own_nodes(functions)
    return bool(nodes) and cell_of(nodes) == cell


def is_nodal_on_its_cell(functions: Functions, space: Space) -> bool:
    """Whether most of the functions are nodal at the usual nodes, or all at their own."""
    if space.k or len(functions) > MAX_UNASKED:
        return False
    if 4 * _most_nodal(functions, space, scaled=False) >= 3 * len(functions):
        return True
    return is_nodal_on(functions, functions.frame.cell)


def _nodal_cell(on_cell: Mapping[str, Functions], space: Space) -> str | None:
    """Find the cell on which the functions are nodal, or mostly so, or multiples of nodal ones."""
    count = len(on_cell["unit"])
    if space.k or count > MAX_UNASKED:
        return None
    for scaled in (False, True):
        nodal = {cell: _most_nodal(functions, space, scaled) for cell, functions in on_cell.items()}
        best = max(nodal, key=nodal.__getitem__)
        if 2 * nodal[best] >= count and nodal[best] > min(nodal.values()):
            return best
    for cell in ("unit", "biunit"):
        if nodes := implied_nodes(on_cell[cell], but_for_one_row=True):
            return cell_of(nodes)
    return None


def likely_cell(on_cell: Mapping[str, Functions], space: Space) -> str:
    """Without nodes, choose [0, 1]^n only on more evidence than a slip in one row can give."""
    if cell := _nodal_cell(on_cell, space):
        return cell
    count = len(on_cell["biunit"])
    margin = max(count // 8, 1) if count > 2 else 0
    misplaced = misplaced_rows(on_cell["biunit"], space)
    if misplaced > margin and misplaced - misplaced_rows(on_cell["unit"], space) > margin:
        return "unit"
    return "biunit"
