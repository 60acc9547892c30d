"""Bases as JSON, one function a line (docs/formats.md)."""

import json
from collections.abc import Iterable, Iterator, Sequence

from ..algebra.indices import variables
from ..algebra.spelling import spell
from ..bases.basis import Element, ExactBasis
from ..reading.tables.json import FORMAT, VERSION


def identity(element: Element) -> dict[str, str | int]:
    """The fields that name an element, in every format that has fields."""
    space = element.space
    choices = {"variant": element.variant, "cell": element.cell, "proxy": element.proxy}
    return {"family": space.family, "r": space.r, "k": space.k, "n": space.n, **choices}


def members(**fields: object) -> str:
    return json.dumps(fields)[1:-1]


def record_lines(key: str, records: Iterable[object], **head: object) -> Iterator[str]:
    """A document with the fields of `head`, and then a list of one record a line."""
    yield f'{{{members(**head)}, "{key}": ['
    yield ",\n".join(" " + json.dumps(record) for record in records)
    yield "]}"


def json_lines(elements: Sequence[Element]) -> Iterator[str]:
    yield f'{{{members(format=FORMAT, version=VERSION)}, "bases": ['
    for place, element in enumerate(elements, 1):
        basis, frame = ExactBasis(element), element.frame
        size = len(basis)
        yield f" {{{members(**identity(element))},"
        yield f"  {members(dimension=size, variables=variables(frame.n), components=frame.names)},"
        yield f"  {members(alternators=list(frame.columns))},"
        if element.node_order:
            yield f"  {members(node_order=element.node_order.name or 'given')},"
        yield '  "functions": ['
        for number, function in enumerate(basis, 1):
            record: dict[str, object] = {"block": function.block, "face": function.face}
            if function.node is not None:
                record["node"] = [str(x) for x in function.node]
            if function.kind is not None:
                record |= {"kind": function.kind, "level": function.level}
            record["coefficients"] = spell(function.terms, frame, "python")
            yield f"   {json.dumps(record)}" + "," * (number < size)
        yield "  ]}" + "," * (place < len(elements))
    yield "]}"
