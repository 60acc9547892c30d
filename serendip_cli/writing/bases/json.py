"""Bases as JSON, one function a line (docs/formats.md)."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise

from ...algebra.indices import variables
from ...algebra.rounding import number_text
from ...bases.basis import BasisFunction, Element
from .excerpts import Excerpt

FORMAT = "serendip-basis"
VERSION = 1


def identity(element: Element) -> dict[str, str | int]:
    """The fields that name an element, in every format that has fields."""
    space = element.space
    choices = {"variant": element.variant, "cell": element.cell, "proxy": element.proxy}
    return {"family": space.family, "r": space.r, "k": space.k, "n": space.n, **choices}


def members(**fields: object) -> str:
    return json.dumps(fields)[1:-1]


def separated(texts: Iterable[str]) -> Iterator[str]:
    """Put a comma after each but the last."""
    for text, following in pairwise(chain(texts, [""])):
        yield text + "," if following else text


def record_lines(key: str, records: Iterable[object], **head: object) -> Iterator[str]:
    """A document with the fields of `head`, and then a list of one record a line."""
    yield f'{{{members(**head)}, "{key}": ['
    yield ",\n".join(" " + json.dumps(record) for record in records)
    yield "]}"


def _record(excerpt: Excerpt, number: int, function: BasisFunction) -> dict[str, object]:
    record: dict[str, object] = {"index": number} if excerpt.labels or excerpt.is_part else {}
    record |= {"block": function.block, "face": function.face}
    if function.node is not None:
        record["node"] = list(map(number_text, function.node))
    if function.kind is not None:
        record |= {"kind": function.kind, "level": function.level}
    values, *derivatives = excerpt.layers
    record["coefficients"] = values.spell(function, "python")
    if derivatives:
        record["derivatives"] = {d.label: d.spell(function, "python") for d in derivatives}
    return record


def json_lines(excerpts: Sequence[Excerpt]) -> Iterator[str]:
    yield f'{{{members(format=FORMAT, version=VERSION)}, "bases": ['
    for place, excerpt in enumerate(excerpts, 1):
        element = excerpt.element
        frame = excerpt.element.frame
        size = excerpt.total
        yield f" {{{members(**identity(element))},"
        yield f"  {members(dimension=size, variables=variables(frame.n), components=frame.names)},"
        yield f"  {members(alternators=list(frame.columns))},"
        if element.node_order:
            yield f"  {members(node_order=element.node_order.name or 'given')},"
        if excerpt.layers[-1].orders is None:
            yield f"  {members(exterior_components=frame.derived.names)},"
        if excerpt.is_part:
            yield f"  {members(part=True)},"
        yield '  "functions": ['
        records = (_record(excerpt, *numbered) for numbered in excerpt.functions())
        yield from separated(f"   {json.dumps(record)}" for record in records)
        yield "  ]}," if place < len(excerpts) else "  ]}"
    yield "]}"
