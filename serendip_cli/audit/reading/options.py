"""What the user says of a file."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...algebra.frame import Frame
from ...errors import InputError, quoted, unknown
from ...inputs.characters import plain_name
from ...spaces.names import NODAL_VARIANTS, VARIANT_NAMES, SpaceName, parse_name
from ...spaces.space import MAX_N, Space, implied_proxy, parse_n
from .formulas.numbers import parse_tolerance
from .titles import Title


@dataclass(frozen=True)
class ReadOptions:
    """What is left open here is taken from the file, or inferred."""

    name: SpaceName = field(default_factory=SpaceName)
    cell: str | None = None
    proxy: str | None = None
    tolerance: Fraction | None = None  # within which a decimal stands for a fraction
    coordinates: tuple[str, ...] = ()
    array: str | None = None
    language: str | None = None
    node_order: Any = None  # as Element.with_nodes_in takes it, or a function of n that gives that

    @classmethod
    def parse(cls, words: Sequence[object] = (), **typed: Any) -> "ReadOptions":
        """Check the words that name a space, and the options of `verify_file`."""
        cell = typed.get("cell")
        proxy = typed.get("proxy")
        order = typed.get("node_order")
        coordinates = parse_coordinates(typed.get("vars"))
        name = _with_n_of(coordinates, _name(words, typed.get("n"), typed.get("variant")))
        if name.words and not str(name.words[2]).isdigit():
            proxy = implied_proxy(name.words[2], proxy)
        Frame(2, 1, cell or "biunit", proxy or "form")
        if order is not None:
            if name.variant not in (None, *NODAL_VARIANTS):
                raise InputError("a node order is for a nodal basis")
            name = name._replace(variant=name.variant or "nodal")
        tolerance = parse_tolerance(typed.get("rationalize"))
        array = typed.get("array")
        language = typed.get("language")
        return cls(name, cell, proxy, tolerance, coordinates, array, language, order)

    def space(self, title: Title) -> Space | None:
        """Give the space that is named, by the user or else by the file."""
        n = self.name.n or title.n or 3
        return self.name.space(n) if self.name.words else title.space(n)


def _name(words: Sequence[object], n: object, variant: str | None) -> SpaceName:
    if variant is not None and variant not in VARIANT_NAMES:
        raise unknown("variant", variant, VARIANT_NAMES)
    if variant not in (None, *NODAL_VARIANTS, "dual"):
        raise InputError(
            f"a file can be checked for --variant nodal, gll or dual, not {variant}; "
            f"diff compares it with an export"
        )
    if not words:
        return SpaceName((), None if n is None else parse_n(n), variant)
    name = parse_name(words, n, variant)
    name.space(MAX_N)  # to refuse a wrong word before the file is read
    return name


def _with_n_of(coordinates: tuple[str, ...], name: SpaceName) -> SpaceName:
    if len(coordinates) < 2:
        return name
    if name.n not in (None, len(coordinates)):
        raise InputError(f"--vars names {len(coordinates)} coordinates, but n = {name.n}")
    return name._replace(n=len(coordinates))


def parse_coordinates(typed: str | Iterable[object] | None) -> tuple[str, ...]:
    """Spell the names of --vars as the reader does, for which xi(1) and xi[1] are one."""
    if typed is None:
        return ()
    if isinstance(typed, str):
        typed = re.split(r"[,\s]+(?![^(\[]*[)\]])", typed.strip())
    names = []
    for part in map(str, typed):
        stem = part.removesuffix("()")
        suffix = ""
        if index := re.fullmatch(r"(.+?)[(\[][^\d]*(\d{1,9})[^\d]*[)\]]", part):
            stem = index[1]
            suffix = f"[{int(index[2])}]"
        if not re.fullmatch(r"[^\W\d][\w.]*(?:\^\d)?", plain_name(stem)):
            raise InputError(f"--vars takes names such as r,s,t or p[0],p[1], not {quoted(part)}")
        names.append(plain_name(stem) + suffix)
    if len(set(names)) < len(names) or not 0 < len(names) <= MAX_N:
        raise InputError(f"--vars must name each coordinate once, and at most {MAX_N}")
    return tuple(names)


def float_tolerance(typed: object) -> float | None:
    tolerance = parse_tolerance(typed)
    return None if tolerance is None else float(tolerance)
