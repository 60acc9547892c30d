"""The title of a table and the labels of its rows."""

from ...algebra.faces import face_name, point_name
from ...bases.basis import BasisFunction, Element
from .excerpts import Excerpt, Layer, differentiated_by


def qualifiers(element: Element) -> list[str]:
    """Name what differs from the defaults, but for the cell, which the domain shows."""
    words = []
    if element.variant != "monomial":
        words.append(f"{element.variant} variant")
    if element.node_order:
        words.append(f"{element.node_order.name or 'given'} order")
    if element.proxy != "form":
        words.append(f"{element.proxy} proxy")
    return words


def label_headings(number: str | None, nodal: bool) -> list[str]:
    """Head the columns of `row_labels`. `number` heads the first, if there is one."""
    headings = ["block", "face", "node"] if nodal else ["block", "face"]
    return [number, *headings] if number else headings


def plain_title(element: Element) -> str:
    return ", ".join([f"{element.space} on {element.frame.domain}", *qualifiers(element)])


def remarks(excerpt: Excerpt, layer: Layer) -> list[str]:
    """How a table differs from the whole basis, in the words that reading/titles.py looks for."""
    operator = excerpt.element.frame.operator
    words = []
    if layer.orders is None:
        words.append(f"exterior derivative ({operator})".removesuffix(" (d)"))
    elif not layer.is_value:
        words.append(f"derivative by {''.join(differentiated_by(layer.orders))}")
    if excerpt.is_part:
        words.append(f"part ({len(excerpt.chosen)} of {excerpt.total})")
    return words


def row_labels(excerpt: Excerpt, number: int, function: BasisFunction) -> list[str]:
    """Give its number if that is asked for, its block, its face, and its node if it has one."""
    labels = [function.block, face_name(function.face, function.frame.cell)]
    if function.node is not None:
        labels.append(point_name(function.node))
    return [str(number), *labels] if excerpt.labels else labels


def latex_family(family: str, subscript: str = "") -> str:
    return rf"\mathcal{{{family[0]}}}{subscript}" + ("^-" if family.endswith("-") else "")


def latex_name(element: Element) -> str:
    space = element.space
    domain = rf"\square_{space.n}" if element.cell == "biunit" else element.frame.domain
    order = f"_{space.r}" if space.r < 10 else f"_{{{space.r}}}"
    families = ["S", "S-"] if (space.family, space.k) == ("S", 0) else [space.family]
    names = [rf"{latex_family(family, order)}\Lambda^{space.k}({domain})" for family in families]
    return ",~~".join(names)
