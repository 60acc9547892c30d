"""The square or the cube [-1, 1]^n on a flat page, in parallel projection."""

from math import cos, radians, sin
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch
from numpy.typing import ArrayLike

from ...algebra.faces import Face, contains, faces, free_axes
from ...algebra.indices import replaced, variables
from ..lines import Array

HIGHLIGHT = "#00a050"
INK = "#303030"


def outline(face: Face) -> Array:
    """The corners of a vertex, an edge or a square, in order; a square's are closed."""
    walks: list[list[tuple[int, ...]]] = [
        [()],
        [(-1,), (1,)],
        [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)],
    ]
    free = free_axes(face)
    corners = np.tile(np.array(face, dtype=float), (len(walks[len(free)]), 1))
    corners[:, free] = walks[len(free)]
    return corners


def camera(corner: Face, azimuth: float = 32, elevation: float = 24) -> Array:
    """Looks at a vertex of the cube with z upward. It turns the cube and never mirrors it."""
    turn = radians(azimuth)
    lift = radians(elevation) * corner[2]
    x = corner[0] * cos(turn)
    y = corner[1] * sin(turn)
    return np.array([[-y, x, 0], [-x * sin(lift), -y * sin(lift), cos(lift)]])


class Scene:
    """One panel. `corner` is the vertex of a cube that is nearest to the eye."""

    def __init__(self, axes: Axes, view: Array, corner: Face = ()) -> None:
        self.axes = axes
        self._view = view
        self._corner = corner
        self.n = view.shape[1]
        axes.set_aspect("equal")
        axes.set_axis_off()

    def at(self, points: ArrayLike) -> Array:
        """The page's two coordinates, along the first axis of the result."""
        flat: Array = np.asarray(points, dtype=float) @ self._view.T
        return np.moveaxis(flat, -1, 0)

    def is_hidden(self, face: Face) -> bool:
        return self.n == 3 and any(face) and not any(a == b for a, b in zip(face, self._corner))

    def lines(self, places: list[Face], **style: Any) -> None:
        paths = [self.at(outline(face)).T for face in places]
        self.axes.add_collection(
            LineCollection(paths, capstyle="round", joinstyle="round", **style)
        )

    def wireframe(self, see_through: bool) -> None:
        edges = faces(self.n, 1)
        self.lines([e for e in edges if not self.is_hidden(e)], color=INK, lw=0.8, zorder=4)
        if see_through:
            hidden = [edge for edge in edges if self.is_hidden(edge)]
            self.lines(hidden, color="#808080", lw=0.6, linestyle=(0, (3, 4)), zorder=0)

    def highlight(self, face: Face) -> None:
        if all(face):
            self.axes.plot(*self.at([face]), "o", color=HIGHLIGHT, mec="white", ms=9, zorder=6)
        else:
            edges = [edge for edge in faces(self.n, 1) if contains(face, edge)]
            shown = [edge for edge in edges if not self.is_hidden(edge)]
            self.lines(shown, color=HIGHLIGHT, lw=2.8 if len(edges) < 12 else 1.1, zorder=5)

    def label(self, point: ArrayLike, text: str, **style: Any) -> None:
        x, y = self.at(point)
        self.axes.text(x, y, text, **{"ha": "center", "va": "center", "zorder": 7, **style})

    def compass(self, origin: tuple[float, float], length: float) -> None:
        """Small arrows that name the axes."""
        for axis, name in enumerate(variables(self.n)):
            step = self.at(replaced((0,) * self.n, axis, 1))
            way = step / np.linalg.norm(step)
            tip = origin + length * way
            arrow = FancyArrowPatch(
                origin, tuple(tip), arrowstyle="-|>", mutation_scale=5, shrinkA=0, shrinkB=0
            )
            arrow.set(color=INK, linewidth=0.6, clip_on=False)
            self.axes.add_patch(arrow)
            x, y = origin + 1.45 * length * way
            self.axes.text(x, y, f"${name}$", ha="center", va="center", size=8)
