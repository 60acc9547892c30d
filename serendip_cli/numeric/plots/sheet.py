"""A sheet of basis functions, with their names, a colour scale and a legend."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from math import ceil, sqrt

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, Normalize
from matplotlib.figure import Figure

from ...algebra.faces import CELLS, face_name
from ...algebra.frame import Frame
from ...bases.basis import BasisFunction, Element
from ...bases.hierarchy import KINDS
from . import panels
from .page import title

# In inches.
_PANEL = 2.0
_LONE_PANEL = 3.2
_NAME = 0.42
_HEAD = 0.4
_SCALE = 0.55
_LINE = 0.16


def _block(block: str) -> str:
    stem, _, subscript = block.partition("_")
    letter = stem[0]
    mark = stem[1:]
    marks = {"": letter, "tensor": rf"{letter}^\otimes"}
    marks |= {kind: rf"{letter}^\mathrm{{{kind}}}" for kind in KINDS}
    marked = marks.get(mark, rf"\{mark}{{{letter}}}")
    return f"${marked}_{{{subscript}}}$" if subscript else f"${marked}$"


def _name(number: int, function: BasisFunction, peak: float) -> str:
    place = face_name(function.face, function.frame.cell)
    if any(function.face):
        place = "$" + place.replace("-", "{-}").replace(" ", r"\ ") + "$"
    return f"{place}\nno. {number}, {_block(function.block)}, max {peak:.3g}"


def _legend(frame: Frame, functions: Sequence[BasisFunction]) -> str:
    sentences = ["Green marks the face that a function belongs to."]
    if frame.n == 2 and frame.k == 1:
        sentences.append(f"Arrows show the field in H({frame.proxy}).")
    if frame.n == 3 and any(any(function.face) for function in functions):
        trace = ("the trace", "the tangential trace", "the normal component, along its axis")
        sentences.append(f"Facets show {trace[frame.k]}; it is zero on blank and hidden ones.")
    if frame.n == 3 and not all(any(function.face) for function in functions):
        lower, upper = CELLS[frame.cell]
        heights = ", ".join(f"{lower + (upper - lower) * (z + 1) / 2:g}" for z in panels.SLICES)
        sentences.append(f"Interior functions are cut at z = {heights.replace('-', '−')}.")
    return " ".join(sentences)


def _columns(count: int) -> int:
    """A sheet a little wider than tall, with a full last row if that can be had."""
    least = count if count < 4 else ceil(sqrt(count))
    return min(range(least, min(count, ceil(1.5 * least)) + 1), key=lambda c: -count % c)


def sheet(element: Element, chosen: dict[int, BasisFunction], bare: bool = False) -> Figure:
    """If `bare`, with neither title nor footer."""
    frame = element.frame.as_field
    columns = _columns(len(chosen))
    size = _LONE_PANEL if len(chosen) == 1 else _PANEL
    width = columns * size + 0.3
    legend = textwrap.wrap(_legend(frame, list(chosen.values())), int(16 * width))
    foot = _LINE * (len(legend) + 1) + (_SCALE if frame.n > 1 else 0)
    head, foot = (0.05, 0.05) if bare else (_HEAD, foot)
    height = head + ceil(len(chosen) / columns) * (size + _NAME) + foot
    figure = Figure(figsize=(width, height))

    def box(left: float, bottom: float, across: float, up: float) -> Axes:
        return figure.add_axes((left / width, bottom / height, across / width, up / height))

    def write(x: float, y: float, text: str, points: int) -> None:
        figure.text(x / width, y / height, text, ha="center", va="bottom", size=points)

    scales: list[Colormap] = []
    for place, (number, function) in enumerate(chosen.items()):
        row, column = divmod(place, columns)
        left = 0.15 + column * size
        bottom = height - head - (row + 1) * (size + _NAME)
        peak, colours = panels.draw(box(left, bottom, size, size), replace(function, frame=frame))
        write(left + size / 2, bottom + size, _name(number, function, peak), 9)
        if colours is not None and colours not in scales:
            scales.append(colours)
    if bare:
        return figure
    variant = element.variant.replace("legendre", "Legendre")
    heading = f"{title(element)}, {variant} basis"
    write(width / 2, height - 0.32, heading, 12 if width > 4 else 10)
    for place, colours in enumerate(scales):
        signed = colours is panels.SIGNED
        bar = box(width / 2 + (place - len(scales) / 2) * 2 + 0.2, foot - 0.2, 1.6, 0.09)
        scale = ScalarMappable(Normalize(-1 if signed else 0, 1), colours)
        figure.colorbar(scale, bar, orientation="horizontal", ticks=range(-signed, 2))
        bar.tick_params(labelsize=8, length=2, pad=1)
        bar.set_xlabel(f"{'value' if signed else 'length'} / max", size=8, labelpad=1)
    write(width / 2, _LINE / 2, "\n".join(legend), 8)
    return figure
