"""The names that engineers give to elements, and what each is here."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError, quoted
from .space import FAMILIES, Space, foreign_family, named, parse_n

# Each stands for the nodal variant of its space.
ELEMENTS = {
    "quad4": Space("Q-", 1, 0, 2),
    "quad8": Space("S", 2, 0, 2),
    "quad9": Space("Q-", 2, 0, 2),
    "quad12": Space("S", 3, 0, 2),
    "quad16": Space("Q-", 3, 0, 2),
    "hex8": Space("Q-", 1, 0, 3),
    "hex20": Space("S", 2, 0, 3),
    "hex27": Space("Q-", 2, 0, 3),
    "hex32": Space("S", 3, 0, 3),
    "hex64": Space("Q-", 3, 0, 3),
}


VARIANT_NAMES = ("monomial", "legendre", "hierarchical", "dual", "nodal", "gll")
NODAL_VARIANTS = ("nodal", "gll")


class SpaceName(NamedTuple):
    """FAMILY R K as typed, with the dimension and the variant if anything has set them."""

    words: tuple[object, ...] = ()
    n: int | None = None
    variant: str | None = None
    is_element: bool = False  # it was typed as one word, such as hex20

    def space(self, n: int = 3, allowed: tuple[str, ...] = FAMILIES) -> Space:
        family, r, k = self.words
        return named(family, r, k, self.n or n, allowed)


def element_name(space: Space) -> str | None:
    return next((name for name, element in ELEMENTS.items() if element == space), None)


def _not_an_element(word: object) -> InputError:
    """Q8 is of degree 8 to some people and has 8 nodes to others, so it is no alias."""
    if error := foreign_family(word):
        return error
    typed = re.fullmatch(r"([a-z]\w*?)[-_ ]?(\d{1,3})r?", str(word).lower())
    meanings = []
    if typed:
        letters, number = typed.groups()
        cells = {"q": "quad", "c": "hex" if "3d" in letters else "quad", "h": "hex", "b": "hex"}
        shapes = [cells[letters[0]]] if letters[0] in cells else ["quad", "hex"]
        meanings = [f"{s}{number} ({number} nodes)" for s in shapes if s + number in ELEMENTS]
        if letters in ("q", "s"):
            family = "Q-" if letters == "q" else "S"
            meanings.append(f"{family} {number} 0 (degree {number})")
    if meanings:
        return InputError(f"{quoted(word)} is not a name here; say {', or '.join(meanings)}")
    return InputError(
        "name a space with three words, FAMILY R K, such as S 2 1; or an element with one: "
        + ", ".join(ELEMENTS)
    )


def parse_name(words: Sequence[object], n: object = None, variant: str | None = None) -> SpaceName:
    """Read FAMILY R K, or the name of an element."""
    dimension = None if n is None else parse_n(n)
    if len(words) == 3 and str(words[0]).lower() not in ELEMENTS:
        return SpaceName(tuple(words), dimension, variant)
    space = ELEMENTS.get(str(words[0]).lower()) if words else None
    if space is None:
        raise _not_an_element(words[0] if words else "")
    spelled = f"{words[0]} is the nodal variant of {space.family} {space.r} 0 with n = {space.n}"
    if len(words) > 1:
        raise InputError(f"{spelled}, and takes no R or K")
    if dimension not in (None, space.n):
        raise InputError(f"{spelled}, not n = {dimension}")
    if variant not in (None, *NODAL_VARIANTS):
        raise InputError(f"{spelled}; name that space for another variant")
    return SpaceName((space.family, space.r, 0), space.n, variant or "nodal", is_element=True)
