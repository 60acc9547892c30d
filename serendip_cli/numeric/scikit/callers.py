"""Two things that an element needs to know, and that scikit-fem does not tell it.

Both are read from the frames of its callers.
"""

import sys
from types import FrameType
from typing import Any

import skfem


def is_called_by_dg() -> bool:
    """Whether an ElementDG is among the elements that wrap the one that asks."""
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_code.co_name == "gbasis":
        if isinstance(frame.f_locals.get("self"), skfem.ElementDG):
            return True
        frame = frame.f_back
    return False


def mesh_of_calling_basis(element: Any) -> Any:
    """Give the mesh, if a Basis that is being made of the element asks for its property."""
    frame = sys._getframe(2)
    if frame.f_code.co_name != "__init__" or frame.f_locals.get("elem") is not element:
        return None
    mesh = frame.f_locals.get("mesh")
    return mesh if isinstance(mesh, skfem.Mesh) else None
