"""One basis function in one panel."""

from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap

from ...algebra.faces import CELLS, Face
from ...algebra.frame import Frame
from ...algebra.indices import replaced, without
from ...bases.basis import BasisFunction
from ..evaluation import Evaluator
from ..lines import Array
from .scene import HIGHLIGHT, INK, Scene, camera

# Clear of the nodes of every nodal basis, so that no function vanishes on all three.
SLICES = (-0.65, 0.0, 0.65)

SIGNED_LEVELS = np.linspace(-1, 1, 16)  # an odd number of bands, so that zero is inside one
LENGTH_LEVELS = np.linspace(0, 1, 11)
SIGNED = ListedColormap(colormaps["RdBu_r"](np.linspace(0.08, 0.92, len(SIGNED_LEVELS) - 1)))
LENGTH = ListedColormap(colormaps["YlOrBr"](np.linspace(0, 0.55, len(LENGTH_LEVELS) - 1)))


class Drawn(NamedTuple):
    peak: float  # the largest size that the panel shows, which its colours are relative to
    colours: Colormap | None


class _Patch(NamedTuple):
    """A square in the cell, and which components of the function are shown on it."""

    centre: tuple[float, ...]
    free: tuple[int, ...]
    columns: list[int]

    def grid(self, line: Array) -> Array:
        points = np.tile(np.array(self.centre, dtype=float), (len(line), len(line), 1))
        points[..., self.free] = np.stack(np.meshgrid(line, line), axis=-1)
        return points


def _patches(face: Face, frame: Frame) -> list[_Patch]:
    every = list(range(len(frame.columns)))
    if frame.n == 2:
        return [_Patch((0, 0), (0, 1), every)]
    if not any(face):
        return [_Patch((0, 0, z), (0, 1), every) for z in SLICES]
    # The function has a trace only on the facets that hold its face.
    return [
        _Patch(
            replaced((0, 0, 0), axis, side),
            without((0, 1, 2), axis),
            [c for c, sigma in enumerate(frame.columns) if axis not in sigma],
        )
        for axis, side in enumerate(face)
        if side
    ]


class _Sampler:
    def __init__(self, function: BasisFunction) -> None:
        self._frame = function.frame
        self._evaluator = Evaluator([function.terms], function.frame)
        self.degree = max(factor.degree for term in function.terms for factor in term.factors)

    def __call__(self, xi: Array) -> Array:
        lower, upper = CELLS[self._frame.cell]
        points = lower + (upper - lower) * (xi.reshape(-1, self._frame.n) + 1) / 2
        return self._evaluator.tabulate(points).reshape(*xi.shape[:-1], -1)


def _curve(axes: Axes, function: BasisFunction) -> Drawn:
    xi = np.linspace(-1, 1, 801)
    values = _Sampler(function)(xi[:, None])[:, 0]
    ends = CELLS[function.frame.cell]
    peak = float(np.abs(values).max())
    axes.plot(np.linspace(*ends, len(xi)), values, color="#2166ac", zorder=3)
    axes.axhline(0, color=INK, lw=0.6)
    if side := function.face[0]:
        axes.plot(
            max(ends) if side > 0 else min(ends),
            0,
            "o",
            color=HIGHLIGHT,
            mec="white",
            ms=9,
            zorder=4,
        )
    else:
        axes.plot(ends, (0, 0), color=HIGHLIGHT, lw=2.8)
    axes.set(xticks=ends, yticks=[0], ylim=(-1.15 * peak, 1.15 * peak))
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_box_aspect(0.8)
    box = axes.get_position(original=True)
    axes.set_position(box.shrunk(0.76, 0.9).anchored("N", box))
    return Drawn(peak, None)


def _scene(axes: Axes, face: Face) -> Scene:
    if len(face) == 2:
        scene = Scene(axes, np.eye(2))
        axes.set(xlim=(-1.3, 1.3), ylim=(-1.45, 1.15))
        scene.compass((-1.2, -1.2), 0.26)
        return scene
    corner = tuple(side or 1 for side in face)
    # The box is drawn tall around slices, so that none hides another.
    view = camera(corner) if any(face) else camera(corner, 20, 22) * (1, 1, 1.45)
    scene = Scene(axes, view if any(face) else 0.88 * view, corner)
    axes.set(xlim=(-1.9, 1.7), ylim=(-1.95, 1.65))
    scene.compass((-1.55, -1.6), 0.24)
    return scene


def _arrows(scene: Scene, sample: _Sampler, patch: _Patch, frame: Frame, peak: float) -> None:
    count = 9  # along each side
    if frame.n == 3:
        count = 7 if len(patch.columns) == 2 else 5
    # On the square the outer arrows stand on the edges, where the traces are to be seen.
    reach = 1 if frame.n == 2 else 1 - 1 / count
    points = patch.grid(np.linspace(-reach, reach, count))
    vectors = np.zeros(points.shape)
    vectors[..., patch.columns] = sample(points)[..., patch.columns] / peak
    vectors *= 1.8 / count
    visible = np.linalg.norm(vectors, axis=-1) > 0.025
    if visible.any():
        scene.axes.quiver(
            *scene.at(points[visible]),
            *scene.at(vectors[visible]),
            angles="xy",
            scale_units="xy",
            scale=1,
            pivot="middle",
            width=0.0045,
            headwidth=4,
            headlength=4,
            headaxislength=3.6,
            color="black",
            zorder=6,
        )


def draw(axes: Axes, function: BasisFunction) -> Drawn:
    """The function's components must be those of a vector field, if there are several."""
    frame = function.frame
    face = function.face
    if frame.n == 1:
        return _curve(axes, function)
    scene = _scene(axes, face)
    sample = _Sampler(function)
    patches = _patches(face, frame)
    line = np.linspace(-1, 1, min(41 + 8 * sample.degree, 241))
    fields = [sample(patch.grid(line))[..., patch.columns] for patch in patches]
    vector = len(patches[0].columns) > 1
    sizes = [np.linalg.norm(f, axis=-1) if vector else f[..., 0] for f in fields]
    peak = max(float(np.abs(size).max()) for size in sizes)
    levels, colours = (LENGTH_LEVELS, LENGTH) if vector else (SIGNED_LEVELS, SIGNED)
    for patch, size in zip(patches, sizes):
        x, y = scene.at(patch.grid(line))
        relative = size / peak
        axes.contourf(x, y, relative, levels, colors=colours(range(colours.N)), zorder=1)
        crossed = [level for level in levels if relative.min() < level < relative.max()]
        if vector:
            _arrows(scene, sample, patch, frame, peak)
        elif crossed:
            axes.contour(x, y, relative, crossed, colors=INK, linewidths=0.3, zorder=2)
        if frame.n == 3 and not any(face):
            rim = patch.grid(np.array([-1.0, 1.0])).reshape(4, 3)[[0, 1, 3, 2, 0]]
            axes.plot(*scene.at(rim), color=INK, lw=0.5, zorder=3)
    scene.wireframe(see_through=not any(face))
    scene.highlight(face)
    return Drawn(peak, colours)
