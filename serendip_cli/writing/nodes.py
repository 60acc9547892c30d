"""The nodes of an element in each of their formats (docs/nodes.md)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..algebra.faces import Face, face_name
from ..algebra.indices import variables
from ..algebra.spelling import Style, spell_number, spell_rounded, subscripted
from ..bases.basis import Element
from ..bases.weights import Node
from .bases.csv import csv_line
from .bases.json import identity, record_lines
from .bases.titles import latex_name, plain_title, qualifiers
from .latex.pages import PACKAGES, number_table_lines, title_lines
from .words import counted


class NodeTable(NamedTuple):
    element: Element
    face: Face
    nodes: Sequence[Node]
    to: Sequence[int]  # the number of each node of the element in another order, if one is named

    def numbers(self, node: Node, style: Style) -> list[str]:
        """Spell the coordinates, and then the weight."""
        spell = spell_rounded if self.element.variant_rules.rounded else spell_number
        return [spell(x, style) for x in (*node.point, node.weight)]

    def header(self) -> list[str]:
        names = variables(self.element.space.n)
        header = ["index", *names, "face", "weight"]
        return [*header, "to"] if self.to else header

    def rows(self, style: Style) -> Iterator[list[str]]:
        for node in self.nodes:
            *point, weight = self.numbers(node, style)
            other = [str(self.to[node.number])] if self.to else []
            yield [
                str(node.number),
                *point,
                face_name(node.face, self.element.cell),
                weight,
                *other,
            ]

    @property
    def place(self) -> str:
        return face_name(self.face, self.element.cell) if any(self.face) else "the cell"


def _shortened(cell: str) -> str:
    return f"{float(cell):.10f}" if "." in cell else cell


def print_nodes(table: NodeTable) -> None:
    from .terminal import Column, Section, Terminal

    terminal = Terminal()
    terminal.line(f"{plain_title(table.element)}: {counted(len(table.nodes), 'node')}", "bold")
    terminal.line(f"A weight is the integral of the node's function over {table.place}.")
    columns = [Column(name, right=name != "face") for name in ["#", *table.header()[1:]]]
    terminal.table(columns, [Section("", [list(map(_shortened, r)) for r in table.rows("plain")])])
    if table.element.variant_rules.rounded and table.element.space.r > 2:
        terminal.line("--json, --csv and --latex give all the digits.")


def json_lines(table: NodeTable) -> Iterator[str]:
    def record(node: Node) -> dict[str, object]:
        *point, weight = table.numbers(node, "plain")
        fields = {"index": node.number, "node": point, "face": node.face, "weight": weight}
        return fields | ({"to": table.to[node.number]} if table.to else {})

    head = {"format": "serendip-nodes", "version": 1, **identity(table.element)}
    return record_lines("nodes", map(record, table.nodes), **head)


def csv_lines(table: NodeTable) -> Iterator[str]:
    return map(csv_line, [table.header(), *table.rows("plain")])


def latex_lines(table: NodeTable) -> Iterator[str]:
    element = table.element
    notes = [*qualifiers(table.element), f"weights over {table.place}"]
    title = title_lines(rf"\text{{Nodes of }}{latex_name(element)}", notes)
    names = variables(element.space.n)
    header = [
        subscripted(name) if name in names else rf"\text{{{name}}}" for name in table.header()
    ]
    rows = [
        [cell.replace("interior", r"\text{interior}") for cell in r] for r in table.rows("latex")
    ]
    yield PACKAGES
    yield from number_table_lines(title, [header], rows, lead=1)
