"""The element diagram: how many degrees of freedom each part of the cell carries."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...algebra.faces import Face, face_count, faces, kind_name
from ...bases.basis import Element
from ...spaces.dimension import dimension, per_face
from ...writing.words import counted
from .page import title
from .scene import Scene, camera

# By the dimension of the face, from Okabe and Ito's palette for colour-blind readers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")


MAX_NUMBERED = 125


def _numbers_nodes(element: Element) -> bool:
    return element.variant_rules.nodal and dimension(element.space) <= MAX_NUMBERED


def _marks(element: Element, m: int) -> list[tuple[Sequence[float], Face, int]]:
    """Place each node's number, or else the count at the centre of each face."""
    space = element.space
    if _numbers_nodes(element):
        dofs = enumerate(replace(element, cell="biunit").dofs())
        return [
            (list(map(float, d.node or ())), d.face, i) for i, d in dofs if d.face.count(0) == m
        ]
    count = per_face(space, m)
    return [(face, face, count) for face in faces(space.n, m) if count]


def _heading(element: Element) -> str:
    total = dimension(element.space)
    if not _numbers_nodes(element):
        return f"{title(element)}: {counted(total, 'degree')} of freedom"
    heading = f"{title(element)}: nodes 0 to {total - 1}"
    order = element.node_order
    return f"{heading}, in {order.name or 'given'} order" if order else heading


def diagram(element: Element, bare: bool = False) -> Figure:
    """If `bare`, with neither title nor legend."""
    space = element.space
    n = element.space.n
    head, foot = (0, 0) if bare else (0.5, 0.6)
    drawing = 1.1 if n == 1 else 3.7
    height = head + drawing + foot
    figure = Figure(figsize=(4.6, height))
    axes = figure.add_axes((0, foot / height, 1, drawing / height))
    if n == 3:
        # From here the centres of the 27 faces lie well apart.
        scene = Scene(axes, camera((1, 1, 1), 20, 19), (1, 1, 1))
        axes.set(xlim=(-1.9, 1.9), ylim=(-1.55, 1.55))
        scene.compass((-1.62, -1.25), 0.18)
    else:
        scene = Scene(axes, np.eye(2)[:, :n])
        axes.set(xlim=(-1.6, 1.6), ylim=(-1.3, 1.3) if n == 2 else (-0.38, 0.38))
        scene.compass((-1.4, -1.15 if n == 2 else -0.25), 0.16)
    scene.wireframe(see_through=True)

    handles = []
    size = 10 if not _numbers_nodes(element) or dimension(space) <= 32 else 6
    for m in range(n + 1):
        count = per_face(space, m)
        colour = _COLOURS[3 if m == n else m]
        for point, face, number in _marks(element, m):
            fill, ink = ("white", colour) if scene.is_hidden(face) else (colour, "white")
            shape = "circle,pad=0.25" if number < 1000 else "round,pad=0.25"
            badge = {"boxstyle": shape, "fc": fill, "ec": colour, "lw": 0.8}
            scene.label(point, str(number), color=ink, weight="bold", size=size, bbox=badge)
        where = "interior" if m == n else f"per {kind_name(n, m)} (×{face_count(n, m)})"
        handles.append(Line2D([], [], marker="o", ls="", color=colour, label=f"{count} {where}"))
    if bare:
        return figure
    figure.legend(handles=handles, loc="lower center", ncols=2, frameon=False, handletextpad=0.1)
    figure.text(0.5, 1 - 0.32 / height, _heading(element), ha="center", size=12)
    return figure
