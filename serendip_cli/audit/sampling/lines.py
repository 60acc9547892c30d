"""What a line of numbers holds: the values, and then some of their derivatives."""

from math import comb
from typing import NamedTuple

import numpy as np

from ...spaces.dimension import dimension
from ...spaces.names import SpaceName
from ...writing.words import counted
from .errors import ShapeError
from .samples import Samples
from .series import Floats

_NOUNS = {"values": "values", "gradients": "gradients", "hessians": "Hessians"}
Widths = dict[str, int]  # how many numbers of each kind there are, in the order of the line


class Contents(NamedTuple):
    name: SpaceName
    derivatives: int = 0  # the highest order
    exterior: bool = False  # the space is then named


def _for_one_function(contents: Contents, n: int, packed: bool) -> Widths:
    """Without a curl or a div, each component may be counted as a function of its own."""
    k = contents.name._replace(n=n).space().k if contents.exterior else 0
    components = comb(n, k)
    widths = {"values": components}
    if contents.derivatives > 0:
        widths["gradients"] = components * n
    if contents.derivatives > 1:
        widths["hessians"] = components * (comb(n + 1, 2) if packed else n * n)
    if contents.exterior:
        widths["exterior"] = comb(n, k + 1)
    return widths


def _parted(points: Floats, lines: Floats, each: Widths) -> Samples:
    functions = lines.shape[1] // sum(each.values())
    stops = functions * np.cumsum(list(each.values()))
    parts = dict(zip(each, np.split(lines, stops[:-1], axis=1)))
    return Samples(points, parts.pop("values"), parts)


def _has_full_hessians(samples: Samples, contents: Contents) -> bool:
    """Decide for a count that fits both: by the named space, or else by their symmetry."""
    n = samples.points.shape[1]
    if contents.name.words:
        space = contents.name._replace(n=n).space()
        return bool(samples.values.shape[1] == dimension(space) * comb(n, space.k))
    hessians = samples.derivatives["hessians"].reshape(len(samples.points), -1, n, n)
    symmetric = np.isclose(hessians, hessians.swapaxes(2, 3), 1e-4).all(axis=(0, 2, 3))
    return bool(symmetric.mean() > 0.75)


def from_lines(name: str, points: Floats, lines: Floats, contents: Contents) -> Samples:
    n = points.shape[1]
    width = lines.shape[1]
    options = [_for_one_function(contents, n, packed) for packed in (False, True)]
    if options[0] == options[1]:
        options.pop()
    fitting = [_parted(points, lines, each) for each in options if width % sum(each.values()) == 0]
    if not fitting:
        *first, last = (_NOUNS.get(kind, "curl or div") for kind in options[0])
        units = " or, packed, of ".join(str(sum(each.values())) for each in options)
        raise ShapeError(
            f"{name} has {counted(width, 'number')} for a point, which cannot be "
            f"{', '.join(first)} and their {last} for n = {n}: "
            f"those come to a multiple of {units}"
        )
    if len(fitting) == 1 or _has_full_hessians(fitting[0], contents):
        return fitting[0]
    return fitting[1]
