"""Our own JSON, with the place in the file of each value."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from ....errors import quoted
from ....inputs.rows import Row
from ....inputs.source import Cell, RefusalError, Source, blanked
from ....writing.bases.json import FORMAT, VERSION
from ..titles import Title, checked, whole
from .grid import Table
from .headings import role

_SIDES = {"0": 0, "1": 1, "-1": -1}
_COMMENT_LINE = re.compile(r"^[ \t]*(?:#|//|%).*", re.MULTILINE)
_BETWEEN = re.compile(r"[\s,:]*")
# Numbers stay text, to be read exactly like any other coefficient.
_DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)


def is_json(source: Source) -> bool:
    first = re.search(r"^[ \t]*(?!#|//|%)\S", source.text, re.MULTILINE)
    return bool(
        first and re.compile(r"""\s*\{\s*(?:["'}]|//|$)""").match(source.text, first.start())
    )


class _Node(NamedTuple):
    """A value and its place. The decoder keeps no places, so it is run again on each part."""

    text: str
    start: int
    value: Any

    def _parts(self) -> Iterator["_Node"]:
        at = self.start + 1
        while True:
            between = _BETWEEN.match(self.text, at)
            start = between.end() if between else at
            if self.text[start] in "]}":
                return
            value, at = _DECODER.raw_decode(self.text, start)
            yield _Node(self.text, start, value)

    def members(self, what: str) -> dict[str, "_Node"]:
        if not isinstance(self.value, dict):
            raise RefusalError(self.start, f"{what} must be a JSON object")
        parts = list(self._parts())
        members = {}
        for key, value in zip(parts[::2], parts[1::2]):
            if key.value in members:
                raise RefusalError(key.start, f"this object has the key {quoted(key.value)} twice")
            members[key.value] = value
        return members

    def items(self, what: str) -> list["_Node"]:
        if not isinstance(self.value, list) or not self.value:
            raise RefusalError(self.start, f'"{what}" must be a list that is not empty')
        return list(self._parts())

    def cell(self, what: str) -> Cell:
        if not isinstance(self.value, str):
            raise RefusalError(self.start, f"{what} must be text or a number")
        return Cell(self.value, self.start + self.text.count('"', self.start, self.start + 1))

    def cells(self, key: str, what: str) -> Row:
        return [item.cell(what) for item in self.items(key)]


def _needed(holder: _Node, members: dict[str, _Node], key: str) -> _Node:
    if key not in members:
        raise RefusalError(holder.start, f'a list "{key}" is missing from this object')
    return members[key]


def _face(node: _Node | None) -> tuple[int, ...] | None:
    if node is None or node.value is None:
        return None
    sides = (
        [str(side).removesuffix(".0") for side in node.value]
        if isinstance(node.value, list)
        else [""]
    )
    if not set(sides) <= _SIDES.keys():
        raise RefusalError(node.start, '"face" must be a list of 0, 1 and -1')
    return tuple(_SIDES[side] for side in sides)


def _title(basis: _Node, members: dict[str, _Node]) -> Title:
    names = ("family", "r", "k", "n", "cell", "proxy", "variant")
    given = {
        name: node for name, node in members.items() if name in names and node.value is not None
    }
    texts: dict[str, Any] = {name: node.cell(f'"{name}"').text for name, node in given.items()}
    title = Title(**texts, part="part" in members and bool(members["part"].value))
    return checked(title, basis.start, {name: node.start for name, node in given.items()})


def _add_function(table: Table, function: _Node, derivatives: dict[str, list[Row]]) -> None:
    members = function.members("a function")
    table.rows.append(
        _needed(function, members, "coefficients").cells("coefficients", "a coefficient")
    )
    table.faces.append(_face(members.get("face")))
    if "node" in members or table.nodes:
        table.nodes.append(_needed(function, members, "node").cells("node", "a coordinate"))
    if "derivatives" in members:
        for name, node in members["derivatives"].members('"derivatives"').items():
            derivatives.setdefault(name, []).append(node.cells(name, "a coefficient"))


def _table(basis: _Node) -> Table:
    members = basis.members("a basis")
    table = Table(_title(basis, members), kind="the basis")
    if "components" in members:
        header = members["components"].cells("components", "a component")
        table.header = [cell for cell in header if role(cell.text) == "component"]
    derivatives: dict[str, list[Row]] = {}
    for function in _needed(basis, members, "functions").items("functions"):
        _add_function(table, function, derivatives)
    if table.nodes and len(table.nodes) < len(table.rows):
        raise RefusalError(table.start, 'this function has no "node", though later ones do')
    for name, rows in derivatives.items():
        title = replace(table.title, derivative=re.sub("[d/]", "", name))
        table.derivatives.append(Table(title, rows=rows))
    return table


def json_tables(source: Source) -> list[Table]:
    for comment in _COMMENT_LINE.finditer(source.text):
        source.pass_over("comments", comment.start())
    text = blanked(_COMMENT_LINE, source.text)
    try:
        document = _Node(text, len(text) - len(text.lstrip()), _DECODER.decode(text))
    except json.JSONDecodeError as error:
        raise RefusalError(error.pos, f"not valid JSON: {error.msg}") from None
    except RecursionError:
        raise RefusalError(0, "the JSON is nested too deeply") from None
    members = document.members("the file")
    stated = members.get("format", document)
    version = members.get("version", document._replace(value=None))
    if stated.value != FORMAT:
        raise RefusalError(stated.start, f'this JSON does not have "format": "{FORMAT}"')
    if whole(version.value) != VERSION:
        message = f"format version {quoted(version.value)} is unknown; this release reads {VERSION}"
        raise RefusalError(version.start, message)
    return [_table(basis) for basis in _needed(document, members, "bases").items("bases")]
