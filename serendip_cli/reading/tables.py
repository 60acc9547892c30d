"""Rows of cells sorted into titles, headers and data. No formula is parsed yet."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

from ..algebra.faces import Face
from ..algebra.frame import Frame
from ..errors import InputError
from ..spaces.space import named, parse_n
from .delimited import is_prose
from .source import Cell, Source
from .titles import Title, parse_title
from .tokens import could_be_formula, kinds, normalised, tokenize

FIELDS = ("family", "r", "k", "n", "cell", "proxy")
_LABELS = {*FIELDS, "variant", "block", "face", "node", "#", "index", "id", "no", "name", "label"}
_SCALAR = {"function", "form", "value", "polynomial"}
_VECTOR = re.compile(r"\$?[uvfFEBHA]_?\{?([xyzw]|x?[1-8])\}?\$?", re.IGNORECASE)
_FILLER = re.compile(r"\b(?:coefficients?|coeff|components?|of)\b|[()]", re.IGNORECASE)


class Row(NamedTuple):
    cells: list[Cell]
    label: Face | None = None


@dataclass
class Table:
    title: Title = field(default_factory=Title)
    header: list[Cell] = field(default_factory=list)  # the names of the components, if given
    rows: list[Row] = field(default_factory=list)


def alternator_degree(text: str) -> int:
    """The number of differentials in a heading such as dy∧dz, and 0 for any other text."""
    if kinds(text) - {"times"} != {"differential"}:
        return 0
    return sum(kind == "differential" for kind, _, _ in tokenize(text))


def vector_component(text: str) -> str | None:
    """The variable in a heading such as u_x or E_y. Numbers count only as we write them."""
    match = _VECTOR.fullmatch(text)
    if match is None or (match[1].isdigit() and not text.strip("$").startswith("u_")):
        return None
    return "x" + match[1] if match[1].isdigit() else match[1].lower()


def _heading(cell: Cell) -> Cell:
    text = _FILLER.sub(" ", cell.text).strip()
    return cell._replace(text=text.lower() if text.isupper() or text.istitle() else text)


def _is_component(text: str) -> bool:
    return bool(text in _SCALAR or vector_component(text) or alternator_degree(text))


class _Layout(NamedTuple):
    """What a header row says: where the components are, and the fields that name the space."""

    width: int
    components: dict[int, Cell]
    fields: dict[str, int]
    named: bool


def _layout(cells: list[Cell]) -> _Layout | None:
    if any(cell.text[:1] in "0123456789+-(" for cell in cells if cell.text):
        return None
    headings = {j: _heading(cell) for j, cell in enumerate(cells) if cell.text}
    components = {j: h for j, h in headings.items() if _is_component(h.text)}
    others = {j: h for j, h in headings.items() if j not in components and h.text not in _LABELS}
    if len(others) == len(headings) or (
        len(headings) == 1 and could_be_formula(cells[min(headings)].text)
    ):
        return None
    if components and any(could_be_formula(h.text) for h in others.values()):
        return None
    if not components and not all(re.fullmatch(r"[\w .]+", h.text) for h in others.values()):
        return None
    fields = {h.text: j for j, h in headings.items() if h.text in FIELDS}
    width = max(headings) + 1
    return (
        _Layout(width, components or others, fields, bool(components))
        if components or others
        else None
    )


def whole(value: Any) -> Any:
    """A spreadsheet or a data frame may save 2 as 2.0 or 2E+00."""
    if isinstance(value, str) and re.fullmatch(r"\d{1,9}(\.0*)?([eE]\+?0+)?", value):
        return int(float(value))
    return value


def checked_title(source: Source, offset: int, title: Title) -> Title:
    """With values that a file may have spelled in any way, or got wrong."""
    title = replace(title, r=whole(title.r), k=whole(title.k), n=whole(title.n))
    try:
        n = None if title.n is None else parse_n(title.n)
        Frame(2, 1, title.cell or "biunit", title.proxy or "form")
        if None in (title.family, title.r, title.k):
            return Title(n=n, cell=title.cell, proxy=title.proxy)
        space = named(title.family, title.r, title.k, n or (3 if not str(title.k).isdigit() else 8))
    except InputError as error:
        raise source.error(offset, str(error)) from None
    return replace(title, family=space.family, r=space.r, k=space.k, n=n)


@lru_cache(maxsize=256)
def _field(text: str) -> str:
    return str(whole(normalised(text).lower()))


def _columns(layout: _Layout, title: Title) -> dict[int, Cell]:
    """A table of several form degrees has the columns of them all; these are the title's."""

    def kind(text: str) -> int | None:
        return None if vector_component(text) else alternator_degree(text)

    by_kind: dict[int | None, dict[int, Cell]] = {}
    for j, heading in layout.components.items():
        by_kind.setdefault(kind(heading.text), {})[j] = heading
    if len(by_kind) > 1 and not layout.fields:
        by_kind.pop(0, None)  # beside components, "function" only numbers or names the rows
    wanted = None if title.proxy in ("curl", "div") else title.k
    return by_kind.get(wanted) or next(iter(by_kind.values()))


def assemble(source: Source, rows: Iterable[list[Cell]], title: Title | None = None) -> list[Table]:
    """A title, or a change in the fields that name the space, starts a new table."""
    tables = [Table(title or Title())]
    layout: _Layout | None = None
    by_fields: dict[tuple[str, ...], tuple[Table, dict[int, Cell]]] = {}
    for cells in rows:
        filled = [cell for cell in cells if cell.text]
        if not filled:
            continue
        in_body = layout is not None and len(filled) >= max(layout.width, 2)
        if not in_body and (found := parse_title(",".join(cell.text for cell in filled))):
            tables.append(Table(checked_title(source, filled[0].offset, found)))
            layout, by_fields = None, {}
        elif (header := _layout(cells)) and (header.named or not tables[-1].rows):
            same = layout is not None and _texts(layout) == _texts(header)
            if tables[-1].rows and not same:
                tables.append(Table())
            layout, by_fields = header, by_fields if same else {}
        elif layout is None and not tables[-1].rows and is_prose(cells):
            source.notes.append(f"line {source.line(filled[0].offset)} was read as a heading")
        elif layout is None:
            tables[-1].rows.append(Row(cells))
        else:
            if len(cells) < layout.width or any(cell.text for cell in cells[layout.width :]):
                message = f"the header has {layout.width} cells, but this row has {len(cells)}"
                raise source.error(filled[0].offset, message)
            key = tuple(_field(cells[j].text) for j in layout.fields.values())
            if key not in by_fields:
                if any(key):
                    given = {name: text for name, text in zip(layout.fields, key) if text}
                    stated = checked_title(source, filled[0].offset, Title(**given))  # type: ignore[arg-type]
                    tables.append(Table(stated))
                columns = _columns(layout, tables[-1].title) if layout.named else layout.components
                tables[-1].header = [
                    h for h in columns.values() if layout.named and h.text not in _SCALAR
                ]
                by_fields[key] = tables[-1], columns
            table, columns = by_fields[key]
            table.rows.append(Row([cells[j] for j in columns]))
    return [table for table in tables if table.rows]


def _texts(layout: _Layout) -> dict[int, str]:
    return {j: heading.text for j, heading in layout.components.items()}
