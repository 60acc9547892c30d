"""A degree of freedom, as the checks apply it to a form."""

from typing import NamedTuple

from .faces import Face, Point
from .forms import Form


class Functional(NamedTuple):
    """u ↦ ∫_face u·weight, or with a point, u ↦ u(point)."""

    face: Face
    weight: Form | None = None
    point: Point | None = None
