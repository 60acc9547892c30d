"""The tables of a file as forms: which space, which columns, and then each row."""

import re
from dataclasses import dataclass
from fractions import Fraction
from math import comb

from ..algebra.faces import Face
from ..algebra.forms import Form
from ..algebra.frame import Frame, proxy_fits
from ..algebra.indices import Alternator, variables
from ..errors import InputError, quoted
from ..spaces.dimension import dimension
from ..spaces.limits import MAX_FORMS
from ..spaces.space import MAX_N, Space
from .arithmetic import Arithmetic
from .delimited import delimited_rows, trimmed
from .expression import Parser
from .json_reader import is_json, json_tables
from .latex_reader import is_latex, latex_tables
from .markdown_reader import is_markdown, markdown_tables
from .source import Cell, Source
from .tables import Row, Table, alternator_degree, assemble, vector_component
from .tokens import axis_of, normalised, tokenize

Columns = list[tuple[Alternator, int]]


@dataclass(frozen=True)
class Reading:
    """How to read a table that does not say so itself."""

    cell: str | None = None
    proxy: str | None = None
    tolerance: Fraction | None = None


@dataclass(frozen=True)
class FormSet:
    frame: Frame
    forms: list[Form]
    lines: tuple[int, ...]
    labels: list[Face | None]
    has_long_decimals: bool


def parse_tolerance(value: object) -> Fraction | None:
    if value is None:
        return None
    text = str(value).strip()
    if re.fullmatch(r"[0-9.]{1,99}(?:[eE][-+]?[0-9]{1,3})?|[0-9]{1,99}/[1-9][0-9]{0,99}", text):
        try:
            if 0 < Fraction(text) < 1:
                return Fraction(text)
        except ValueError:
            pass
    raise InputError(f"the tolerance must be between 0 and 1, such as 1e-12, not {quoted(text)}")


def find_tables(source: Source) -> list[Table]:
    """The format is told from the content, so a name's ending and stdin make no difference."""
    if is_json(source):
        tables = json_tables(source)
    elif is_latex(source):
        tables = latex_tables(source)
    elif is_markdown(source):
        tables = markdown_tables(source)
    else:
        tables = assemble(source, delimited_rows(source))
    if not tables:
        start = len(source.text) - len(source.text.lstrip()) if source.notes else 0
        raise source.error(start, "no forms were found from here to the end of the file")
    if sum(len(table.rows) for table in tables) > MAX_FORMS:
        raise InputError(f"{source.name} has more rows than the limit of {MAX_FORMS:,}")
    for table in tables:
        _take_lone_header(table)
    return tables


def _take_lone_header(table: Table) -> None:
    """A first row dxdy heads the column if the rows below are bare coefficients."""
    first, *rest = (trimmed(row.cells, 1) for row in table.rows[:3])
    lone = not table.header and rest and len(first) == 1 and alternator_degree(first[0].text)
    if lone and all(len(c) == 1 and not _differentials(c[0].text) for c in rest):
        table.header = first
        del table.rows[0]


def _differentials(text: str) -> bool:
    return "d" in normalised(text) and any(token[0] == "differential" for token in tokenize(text))


def _first_index(table: Table) -> int:
    """Numbered variables count from 0 in a table that has an x0."""
    pattern = re.compile(r"[xX]_?\{?[0₀](?![0-9.])")
    return 0 if any(pattern.search(cell.text) for row in table.rows for cell in row.cells) else 1


def guess_n(table: Table) -> int:
    """For a table with no title: the variables that it uses, or else its number of columns."""
    first_index = _first_index(table)
    texts = {cell.text for row in (Row(table.header), *table.rows) for cell in row.cells}
    names = {t[1] for text in texts for t in tokenize(text) if t[0] in ("variable", "differential")}
    used = max([1, *(axis_of(name, first_index) + 1 for name in names)])
    width = len(trimmed(table.rows[0].cells, 1))
    fits = (n for n in range(used, MAX_N + 1) if any(comb(n, k) == width for k in range(n + 1)))
    return next(fits, min(used, MAX_N))


def stated_k(source: Source, table: Table, n: int) -> int | None:
    """The form degree, if the title, the header or the differentials of a sum show it."""
    if table.title.k is not None:
        return table.title.k
    if table.header:
        return alternator_degree(table.header[0].text) or None
    cells = trimmed(table.rows[0].cells, 1)
    if len(cells) == 1 and _differentials(cells[0].text):
        return Parser(source, n, Arithmetic(), _first_index(table), None).parse(cells[0]).k
    return None


def _frame(source: Source, table: Table, n: int, k: int, reading: Reading) -> Frame:
    proxy = table.title.proxy or reading.proxy
    if table.header and not vector_component(table.header[0].text):
        proxy = "form"
    elif table.header and proxy in (None, "form"):
        fitting = [name for name in ("curl", "div") if proxy_fits(name, n, k)]
        if len(fitting) != 1:
            advice = "say --proxy curl or --proxy div" if fitting else f"{k}-forms are not"
            raise source.error(table.header[0].offset, f"these are vector components; {advice}")
        proxy = fitting[0]
    try:
        if k > n:
            raise InputError(f"there are no {k}-forms for n = {n}; set --n")
        return Frame(n, k, table.title.cell or reading.cell or "biunit", proxy or "form")
    except InputError as error:
        raise source.error(table.rows[0].cells[0].offset, str(error)) from None


def _columns(source: Source, header: list[Cell], frame: Frame, parser: Parser) -> Columns:
    """A header may give the components in any order, and dzdx for −dxdz."""
    standard = list(frame.columns.items())
    columns: Columns = []
    for cell in header:
        if name := vector_component(cell.text):
            columns += standard[axis_of(name) :][:1] if frame.proxy != "form" else []
        else:
            columns += [(sigma, int(c)) for (sigma, _), c in parser.parse(cell).monomials()]
    wanted = sorted(frame.columns)
    if header and (len(columns) != len(header) or sorted(s for s, _ in columns) != wanted):
        raise source.error(
            header[0].offset,
            f"the header does not fit k = {frame.k} and n = {frame.n}, "
            f"whose columns are {', '.join(frame.headers)}; check K and --n",
        )
    return columns or standard


def _form(source: Source, row: Row, frame: Frame, columns: Columns, parser: Parser) -> Form:
    n, k = frame.n, frame.k
    cells = trimmed(row.cells, len(columns))
    if len(alone := trimmed(cells, 1)) == 1 and (len(cells) == 1 or _differentials(alone[0].text)):
        form = parser.parse(alone[0])
        if form.k == k or (not form and len(columns) > 1):
            return Form(n, k, form.parts, form.denominator)
        if form.k:
            raise source.error(alone[0].offset, f"this is a {form.k}-form, but k = {k}")
    parts = [parser.parse(cell) for cell in cells]
    if len(cells) != len(columns):
        raise source.error(
            cells[0].offset,
            f"{len(columns)} components ({', '.join(frame.headers)}) are expected for k = {k} "
            f"and n = {n}, but this row has {len(cells)}",
        )
    summands = []
    for cell, part, (sigma, sign) in zip(cells, parts, columns):
        if part.k:
            raise source.error(cell.offset, "a component cannot hold a differential")
        if part.parts:
            summands.append((sign, Form(n, k, {sigma: part.parts[()]}, part.denominator)))
    return Form.combination(n, k, summands)


def drop_variable_header(source: Source, table: Table, space: Space) -> None:
    """A first row x, y, z is a form, unless it is the one row too many for the space."""
    first = [cell.text.lower() for cell in table.rows[0].cells if cell.text]
    if first == list(variables(space.n)) and len(table.rows) == dimension(space) + 1:
        line = source.line(table.rows.pop(0).cells[0].offset)
        source.notes.append(f"line {line} was read as a heading")


def read_forms(
    source: Source, table: Table, n: int, k: int, reading: Reading, arithmetic: Arithmetic
) -> FormSet:
    frame = _frame(source, table, n, k, reading)
    parser = Parser(source, n, arithmetic, _first_index(table), reading.tolerance)
    columns = _columns(source, table.header, frame, parser)
    for row in table.rows:
        if row.label is not None and len(row.label) != n:
            raise source.error(row.cells[0].offset, f'"face" must have n = {n} entries')
    return FormSet(
        frame,
        [_form(source, row, frame, columns, parser) for row in table.rows],
        tuple(source.line(row.cells[0].offset) for row in table.rows),
        [row.label for row in table.rows],
        parser.saw_long_decimal,
    )
