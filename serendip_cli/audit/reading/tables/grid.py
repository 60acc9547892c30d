"""Rows of cells sorted into tables, and their columns by what they hold. No formula is expanded."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from ....errors import quoted
from ....inputs.characters import normalised
from ....inputs.rows import Row, refuse_width, row_start, texts_in, trimmed
from ....inputs.source import Cell, RefusalError, Source
from ....spaces.names import VARIANT_NAMES
from ..formulas.lexer import tokenize
from ..names import is_prose
from ..titles import Title, checked, parse_title, whole
from .columns import Columns, counts_up
from .headings import alternator_axes, cleaned, coordinate_in, role, vector_axis

_VARIANT = re.compile("|".join(VARIANT_NAMES))
_WIDE = 10  # cells in a row


@dataclass
class Table:
    title: Title
    header: Row = field(default_factory=list)  # the names of the components, if given
    rows: list[Row] = field(default_factory=list)
    faces: list[tuple[int, ...] | None] = field(default_factory=list)
    nodes: list[Row] = field(default_factory=list)
    node_columns: list[str] = field(default_factory=list)
    others: dict[str, Row] = field(default_factory=dict)  # columns that may hold derivatives
    derivatives: list["Table"] = field(default_factory=list)  # as export writes them
    kind: str = "the table"

    @property
    def start(self) -> int:
        return self.rows[0][0].offset


@dataclass
class _Section:
    title: Title
    header: Row = field(default_factory=list)
    body: list[Row] = field(default_factory=list)


def is_header(cells: Row) -> bool:
    """Whether a row has a heading that we know, and no formula."""
    texts = [cell.text for cell in cells if cell.text]
    if any(text[0] in "0123456789+-" or "=" in text for text in texts):
        return False
    if len(texts) == 1:
        return _is_lone_heading(texts[0])
    roles = {role(cleaned(Cell(text, 0)).text) for text in texts}
    known = roles & {"component", "scalar", "derivative", "label"}
    return bool(known or "family" in map(str.lower, texts)) and "data" not in roles


def _is_lone_heading(text: str) -> bool:
    """Decide for the one cell of a row. A lone dx may be a form."""
    if re.match(r"\(?[xyzw]|\\frac", text):  # as most rows start
        return False
    return (role(cleaned(Cell(text, 0)).text) == "scalar" and len(text) > 3) or vector_axis(
        text
    ) == 0


def _sharing_zeros(cells: Row) -> Row:
    """Make a run of zeros one cell. They are most of a wide table, and would fill the memory."""
    if len(cells) <= _WIDE:
        return cells
    shared = cells[:1]
    for cell in cells[1:]:
        shared.append(shared[-1] if cell.text == shared[-1].text == "0" else cell)
    return shared


def _title_in(cells: Row, header: Row) -> Title | None:
    texts = texts_in(cells)
    if header and len(texts) >= max(len(texts_in(header)), 2):  # a row of the table
        return None
    title = parse_title(",".join(texts))
    return title and checked(title, row_start(cells))


def _sections(source: Source, rows: Iterable[Row], title: Title) -> list[_Section]:
    """Start a section at each title or new header. Words above its first row are a heading."""
    sections = [_Section(title)]
    for cells in filter(texts_in, rows):
        last = sections[-1]
        if found := _title_in(cells, last.header):
            sections.append(_Section(found))
        elif is_header(cells):
            if last.body and texts_in(cells) != texts_in(last.header):
                sections.append(_Section(Title()))
            elif last.header and not last.body:
                source.pass_over("headings", row_start(last.header))
            sections[-1].header = cells
        elif (
            last.body
            or last.header
            or not is_prose(list(tokenize(",".join(texts_in(cells))[:500])))
        ):
            last.body.append(_sharing_zeros(cells))
        else:
            source.pass_over("headings", row_start(cells))
    for section in sections:
        if section.header and not section.body:
            source.pass_over("headings", row_start(section.header))
    return [section for section in sections if section.body]


def _heads_coefficients(first: Row, rest: list[Row]) -> bool:
    """Whether a first row such as dxdy heads one column of bare coefficients."""
    bare = (len(row) == 1 and not re.search(r"d\}?\s*\\?[xyzwe]", row[0].text) for row in rest)
    return bool(rest and len(first) == 1 and alternator_axes(cleaned(first[0]).text)) and all(bare)


def _without_header(source: Source, section: _Section) -> Table:
    table = Table(section.title, rows=list(map(trimmed, section.body)))
    for end in (0, -1):
        if min(map(len, table.rows)) > 1 and counts_up([row[end] for row in table.rows]):
            for row in table.rows:
                source.pass_over("row labels", row.pop(end).offset)
    if _heads_coefficients(table.rows[0], table.rows[1:3]):
        table.header = list(map(cleaned, table.rows.pop(0)))
    return table


def _refuse_blank_field(cells: dict[str, Cell]) -> None:
    blank = [name for name in ("family", "r", "k") if name in cells and not cells[name].text]
    if blank and cells.keys() >= {"family", "r", "k"} and len(blank) < 3:
        raise RefusalError(cells[blank[0]].offset, f"the cell under {quoted(blank[0])} is empty")


def _by_title(section: _Section, columns: Columns) -> dict[Title, list[Row]]:
    """Sort the rows by the fields that name their space."""
    fields = {section.header[j].text.lower(): j for j in columns.of("field")}
    titles: dict[tuple[str, ...], Title] = {}
    bodies: dict[Title, list[Row]] = {}
    variant = ""
    key: tuple[str, ...] = ()
    for row in section.body:
        cells = {name: row[j] for name, j in fields.items()}
        if "variant" in cells:  # a cell that names none we know is no reason to start a table
            known = _VARIANT.search(normalised(cells["variant"].text).lower())
            cells["variant"] = Cell(variant := known[0] if known else variant, 0)
        if not key or any(row[j].text for j in fields.values()):  # or else, as the row above
            key = tuple(cell.text for cell in cells.values())
        if key not in titles:
            _refuse_blank_field(cells)
            titles[key] = _title(section.title, cells)
        bodies.setdefault(titles[key], []).append(row)
    return bodies


def _table(title: Title, body: list[Row], header: Row, columns: Columns) -> Table:
    def cells(chosen: list[int]) -> list[Row]:
        return [[row[j] for j in chosen] for row in body if chosen]

    functions = columns.of_functions(title)
    nodes = columns.of_nodes(body[0])
    return Table(
        title,
        [columns.headings[j] for j in functions if columns.roles[j] == "component"],
        cells(functions),
        nodes=cells(nodes),
        node_columns=[coordinate_in(columns.headings[j].text) for j in nodes],
        others={header[j].text: [row[j] for row in body] for j in columns.of("derivative")},
    )


def _with_header(source: Source, section: _Section) -> Iterator[Table]:
    """Make a table for each space that the fields name."""
    header = section.header
    width = max(j for j, cell in enumerate(header) if cell.text) + 1
    for cells in section.body:
        refuse_width(cells, width, width)
    columns = Columns(header, section.body)
    idle = set(columns.roles) - set(columns.of("field"))
    for title, body in _by_title(section, columns).items():
        if functions := columns.of_functions(title):
            idle -= {*functions, *columns.of_nodes(body[0]), *columns.of("derivative")}
            yield _table(title, body, header, columns)
    if idle:
        names = ", ".join(" ".join(header[j].text.split())[:20] for j in sorted(idle)[:6])
        noun = "columns" if len(idle) > 1 else "column"
        source.pass_over(f"the {noun} {names}", header[0].offset, section.body[-1][-1].offset + 1)


def _title(above: Title, cells: dict[str, Cell]) -> Title:
    given = {
        name: str(whole(normalised(cell.text).lower())) for name, cell in cells.items() if cell.text
    }
    derivative = re.sub(r"^value$|[d/]", "", given.pop("derivative", ""))
    title = replace(
        above, derivative=derivative or above.derivative, part=bool(given.pop("part", above.part))
    )
    places = {name: cell.offset for name, cell in cells.items()}
    return checked(replace(title, **given), 0, places)  # type: ignore[arg-type]


def _only_names_rows(section: _Section) -> bool:
    """Whether one heading, such as "function values", stands above rows of several components."""
    widths = {len(texts_in(row)) for row in section.body}
    return len(texts_in(section.header)) == 1 and min(widths) > 1


def tables_of(source: Source, rows: Iterable[Row], title: Title | None = None) -> list[Table]:
    tables: list[Table] = []
    for section in _sections(source, rows, title or Title()):
        if _only_names_rows(section):
            source.pass_over("headings", row_start(section.header))
            section.header = []
        if section.header:
            tables += _with_header(source, section)
        else:
            tables.append(_without_header(source, section))
    return tables


def _made_whole(tables: Iterable[Table]) -> list[Table]:
    whole_ones: list[Table] = []
    for table in tables:
        if whole_ones and table.title.continues(whole_ones[-1].title):
            whole_ones[-1].rows += table.rows
            whole_ones[-1].nodes += table.nodes
        else:
            whole_ones.append(table)
    return whole_ones


def bases_among(tables: Iterable[Table]) -> list[Table]:
    """Join a table that is continued, and put derivatives beside their functions."""
    bases: list[Table] = []
    for table in _made_whole(tables):
        title = replace(table.title, derivative=None)
        if table.title == title:
            bases.append(table)
        elif owner := next((basis for basis in reversed(bases) if basis.title == title), None):
            owner.derivatives.append(table)
        else:
            message = "this table holds derivatives, and its functions are not in the file"
            raise RefusalError(table.start, message)
    return bases
