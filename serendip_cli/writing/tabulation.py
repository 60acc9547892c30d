"""Values at points, as CSV or JSON (docs/formats.md). Each float reads back exactly."""

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..algebra.indices import Exponents, variables
from ..bases.basis import Element
from .csv import csv_line
from .excerpts import derivative_label
from .json import identity, members

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray


class Tabulation(NamedTuple):
    element: Element
    exterior: bool
    points: list[list[float]]
    weights: list[float] | None  # of a Gauss grid
    derivatives: tuple[Exponents, ...]
    values: "NDArray[float64]"  # (derivative, point, function, component)

    @property
    def components(self) -> tuple[str, ...]:
        frame = self.element.frame
        return (frame.derived if self.exterior else frame).names


def csv_lines(table: Tabulation) -> Iterator[str]:
    """One row for each derivative, point and function, in the order of the array."""
    names = variables(table.element.space.n)
    places = [csv_line([i, *point]) for i, point in enumerate(table.points)]
    if table.weights is not None:
        places = [f"{place},{weight}" for place, weight in zip(places, table.weights)]
    lead = ["derivative", "point", *names, *["weight"] * (table.weights is not None), "function"]
    yield csv_line(lead + ["value" if name == "1" else name for name in table.components])
    for alpha, layer in zip(table.derivatives, table.values):
        for place, rows in zip(places, layer):
            start = f"{derivative_label(alpha)},{place}"
            for i, row in enumerate(rows.tolist()):
                yield f"{start},{i},{','.join(map(repr, row))}"


def json_lines(table: Tabulation) -> Iterator[str]:
    head = members(format="serendip-values", version=1, **identity(table.element))
    yield f"{{{head}, {members(exterior=table.exterior)},"
    yield f" {members(shape=table.values.shape, components=table.components)},"
    yield f' "derivatives": {json.dumps(table.derivatives)},'
    yield f' "points": {json.dumps(table.points)},'
    if table.weights is not None:
        yield f' "weights": {json.dumps(table.weights)},'
    yield ' "values": ['
    for d, layer in enumerate(table.values, 1):
        yield "  ["
        for p, rows in enumerate(layer, 1):
            yield f"   {json.dumps(rows.tolist())}" + "," * (p < len(layer))
        yield "  ]" + "," * (d < len(table.values))
    yield "]}"
