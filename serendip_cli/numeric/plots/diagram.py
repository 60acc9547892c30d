"""The element diagram: how many degrees of freedom each part of the cell carries."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...algebra.faces import face_count, faces, kind_name
from ...bases.basis import Element
from ...spaces.dimension import dimension, per_face
from .page import title
from .scene import Scene, camera

# By the dimension of the face, from Okabe and Ito's palette for colour-blind readers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")


def diagram(element: Element) -> Figure:
    space, n = element.space, element.space.n
    height = 2.2 if n == 1 else 4.8
    figure = Figure(figsize=(4.6, height))
    axes = figure.add_axes((0, 0.6 / height, 1, 1 - 1.1 / height))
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
    for m in range(n + 1):
        count, colour = per_face(space, m), _COLOURS[3 if m == n else m]
        for face in faces(n, m) if count else ():
            fill, ink = ("white", colour) if scene.is_hidden(face) else (colour, "white")
            shape = "circle,pad=0.25" if count < 1000 else "round,pad=0.25"
            badge = {"boxstyle": shape, "fc": fill, "ec": colour, "lw": 0.8}
            scene.label(face, str(count), color=ink, weight="bold", size=10, bbox=badge)
        where = "interior" if m == n else f"per {kind_name(n, m)} (×{face_count(n, m)})"
        handles.append(Line2D([], [], marker="o", ls="", color=colour, label=f"{count} {where}"))
    figure.legend(handles=handles, loc="lower center", ncols=2, frameon=False, handletextpad=0.1)
    total = dimension(space)
    heading = f"{title(element)}: {total} degree{'s' * (total > 1)} of freedom"
    figure.text(0.5, 1 - 0.32 / height, heading, ha="center", size=12)
    return figure
