"""Choose some of a basis by block, face dimension, face or number."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from itertools import chain
from typing import Any

from ..algebra.faces import kind_name, parse_face
from ..algebra.frame import Frame
from ..errors import InputError, quoted, unknown
from ..spaces.space import parse_orders
from .basis import BasisFunction
from .blocks import MARKS, Slot
from .dofs import Dof
from .hierarchy import KINDS

Items = Sequence[BasisFunction | Dof | Slot]

NONE_PASSES = "no function passes these filters; list --blocks shows what there is"
_TYPED_MARKS = {mark: name for name, mark in MARKS.items()} | {
    "~": "tilde",
    "otimes": "tensor",
    "^": "hat",
}


def _squeezed(block: str) -> str:
    text = unicodedata.normalize("NFKD", block).lower().replace("^⊗", "⊗")
    for mark, name in _TYPED_MARKS.items():
        text = text.replace(mark, name)
    return re.sub(r"[\s_{}]", "", text)


def _blocks(typed: str, present: list[str]) -> set[str]:
    """A whole name such as Etilde_2, one without its subscript, or just the letter or the kind."""
    found = set()
    for block in present:
        stem = block.partition("_")[0]
        letter = re.sub("|".join([*MARKS, *KINDS]), "", stem)
        kinds = [name for kind in KINDS if kind in stem for name in (kind, block[len(letter) :])]
        if _squeezed(typed) in map(_squeezed, (block, stem, letter, *kinds)):
            found.add(block)
    if not found:
        raise unknown("block", typed, present if len(present) < 30 else [*present[:29], "..."])
    return found


def _face_dimension(typed: str, n: int) -> int:
    names = {kind_name(n + 1, m): m for m in range(n + 1)} | {"interior": n}
    known = {str(m): m for m in range(n + 1)} | names
    if typed.lower() not in known:
        raise unknown("face dimension", typed, known)
    return known[typed.lower()]


def _numbers(typed: str, count: int) -> set[int]:
    numbers: set[int] = set()
    for part in typed.split(","):
        ends = re.fullmatch(r"\s*(\d{1,9})(?:-(\d{1,9}))?\s*", part)
        first, last = (int(ends[1]), int(ends[2] or ends[1])) if ends else (1, 0)
        if not first <= last < count:
            raise InputError(
                f"{quoted(part)} is not a function's number, or a range such as 0-3; "
                f"the numbers run from 0 to {count - 1}"
            )
        numbers.update(range(first, last + 1))
    return numbers


def _parts(typed: Sequence[str]) -> list[str]:
    return [part for text in typed for part in text.split(",")]


@dataclass(frozen=True)
class Filter:
    """As the user typed it. An item must match one value of every field that has any."""

    blocks: tuple[str, ...] = ()
    dimensions: tuple[str, ...] = ()
    faces: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()
    levels: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return any(astuple(self))

    def _wanted(self, frame: Frame, among: Sequence[Items]) -> dict[str, set[Any]]:
        present = list(dict.fromkeys(item.block for item in chain(*among)))
        count = max(map(len, among))
        return {
            "block": set(chain(*(_blocks(typed, present) for typed in _parts(self.blocks)))),
            "dimension": {_face_dimension(typed, frame.n) for typed in self.dimensions},
            "face": {parse_face(typed, frame.n, frame.cell) for typed in self.faces},
            "number": set(chain(*(_numbers(typed, count) for typed in self.numbers))),
            "kind": set(self.kinds),
            "level": set(chain(*map(parse_orders, _parts(self.levels)))),
        }

    def apply(self, items: Items, frame: Frame, among: Sequence[Items] = ()) -> list[int]:
        """Choose items. A block or a number is refused only if no basis `among` these has it."""
        wanted = {
            key: allowed
            for key, allowed in self._wanted(frame, among or [items]).items()
            if allowed
        }
        if (self.levels or self.kinds) and not getattr(items[0], "kind", None):
            raise InputError("--kind and --level are for the functions of --variant hierarchical")

        def passes(number: int) -> bool:
            item = items[number]
            fields = {
                "block": item.block,
                "dimension": item.face.count(0),
                "face": item.face,
                "number": number,
                "kind": getattr(item, "kind", None),
                "level": getattr(item, "level", None),
            }
            return all(fields[key] in allowed for key, allowed in wanted.items())

        return list(filter(passes, range(len(items))))
