"""Our own JSON, with the place in the file of each coefficient."""

import json
import re
from typing import Any

from ..errors import InputError, quoted
from .delimited import blanked
from .source import Cell, Source
from .tables import FIELDS, Row, Table, alternator_degree, checked_title, vector_component, whole
from .titles import Title

FORMAT = "serendip-basis"
VERSION = 1

_SIDES = {"0": 0, "1": 1, "-1": -1}
_COMMENT_LINE = re.compile(r"^[ \t]*(?:#|//|%).*", re.MULTILINE)


def is_json(source: Source) -> bool:
    first = re.search(r"^[ \t]*(?!#|//|%)\S", source.text, re.MULTILINE)
    return bool(
        first and re.compile(r"""\s*\{\s*(?:["'}]|//|$)""").match(source.text, first.start())
    )


def _load(source: Source) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) < len(pairs):
            raise InputError(f"{source.name}: a JSON object has the same key twice")
        return members

    def integer(text: str) -> int | str:
        return int(text) if len(text) < 19 else text

    try:
        # Decimals stay text, to be read exactly like any other coefficient.
        return json.loads(
            blanked(_COMMENT_LINE, source.text),
            object_pairs_hook=unique,
            parse_float=str,
            parse_int=integer,
            parse_constant=str,
        )
    except json.JSONDecodeError as error:
        raise source.error(error.pos, f"not valid JSON: {error.msg}") from None
    except RecursionError:
        raise source.error(0, "the JSON is nested too deeply") from None


class _Walk:
    """The decoder keeps no places, so the text is searched in step with the data."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._starts = (m.end() for m in re.finditer(r'"coefficients"\s*:\s*', source.text))
        self.offset = 0

    def items(self, holder: Any, key: str) -> list[Any]:
        if not isinstance(holder, dict) or not isinstance(holder.get(key), list):
            raise self._source.error(self.offset, f'a list "{key}" is missing after this place')
        return list(holder[key])

    def row(self, function: Any) -> Row:
        values = self.items(function, "coefficients")
        self.offset = next(self._starts, self.offset)
        cells = []
        for value in values or [""]:
            if type(value) not in (str, int):
                raise self._source.error(self.offset, "a coefficient must be text or a number")
            text = str(value)
            found = self._source.text.find(text, self.offset, self.offset + len(text) + 200)
            cells.append(Cell(text, max(found, self.offset)))
            self.offset = max(found + len(text), self.offset)
        face = function.get("face")
        if isinstance(face, list):
            face = [_SIDES.get(str(side).removesuffix(".0")) for side in face]
        if face is not None and (not isinstance(face, list) or None in face):
            raise self._source.error(cells[0].offset, '"face" must be a list of 0, 1 and -1')
        return Row(cells, None if face is None else tuple(face))


def json_tables(source: Source) -> list[Table]:
    document, walk = _load(source), _Walk(source)
    if document.get("format") != FORMAT:
        raise source.error(0, f'this JSON does not have "format": "{FORMAT}"')
    if whole(document.get("version")) != VERSION:
        version = quoted(document.get("version"))
        raise source.error(0, f"format version {version} is unknown; this release reads {VERSION}")
    tables = []
    for basis in walk.items(document, "bases"):
        start = walk.offset
        rows = [walk.row(function) for function in walk.items(basis, "functions")]
        given = {name: basis.get(name) for name in FIELDS}
        if not rows:
            raise source.error(start, "a basis after this place has no forms")
        names = map(str, walk.items(basis, "components")) if "components" in basis else ()
        header = [Cell(t, start) for t in names if alternator_degree(t) or vector_component(t)]
        tables.append(Table(checked_title(source, start, Title(**given)), header, rows))
    return tables
