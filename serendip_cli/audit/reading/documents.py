"""The tables or the program in a file, whatever kind of file it is."""

import re
from dataclasses import replace
from functools import cached_property, partial

from ... import progress
from ...errors import InputError
from ...inputs.delimited import Delimited
from ...inputs.source import Cell, RefusalError, Source
from ...remarks import Origin
from ...spaces.dimension import dimension
from ...spaces.limits import MAX_FORMS, most_terms
from .formulas.calls import CallEvaluator
from .formulas.evaluator import FormulaEvaluator
from .formulas.lexer import texts_of, tokenize
from .formulas.polynomials import Arithmetic
from .formulas.values import Entry, entries_of
from .languages import LANGUAGES, TEXT, Language, language_of
from .listing import Group, Listing, table_entries
from .options import ReadOptions
from .programs.groups import groups_of
from .programs.interpreter import Interpreter
from .programs.markup import formulas_of
from .tables.grid import Table, tables_of
from .tables.json import is_json, json_tables
from .tables.latex import is_latex, latex_tables
from .tables.lists import is_table, plain_lines
from .tables.markdown import is_markdown, markdown_tables
from .titles import Title

MAX_LISTING_BYTES = 8 * 2**20


class Document:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source = source
        self._options = options
        self._stated = language_of(source, options.language) if options.language else None
        self._arithmetic = Arithmetic()

    @cached_property
    def language(self) -> Language:
        """To guess it takes many searches of the whole text, which JSON does without."""
        return self._stated or language_of(self.source, self._options.language)

    def evaluator(self, language: Language, title: Title) -> FormulaEvaluator:
        if (space := self._options.space(title)) and dimension(space) <= MAX_FORMS:
            self._arithmetic.grant(3 * most_terms(space))
        return CallEvaluator(self.source, language, self._arithmetic, self._options)

    def refuse_rows(self, count: int) -> None:
        if count > MAX_FORMS:
            raise InputError(f"{self.source.name} has more rows than the limit of {MAX_FORMS:,}")

    @property
    def is_plain_text(self) -> bool:
        """Whether nothing shows a language or a kind of table, so it may be a list of lines."""
        if is_json(self.source):
            return False
        unmarked = self.language.hinted or (self.language.guessed and self.language.typeset)
        return unmarked and not (is_latex(self.source) or is_markdown(self.source))

    def tables(self) -> tuple[str, list[Table]]:
        """Find the kind of table and the tables, from the content alone. They are not expanded."""
        source = self.source
        if is_json(source):
            return "JSON", json_tables(source)
        if self.language.code:
            return "", []
        if is_latex(source):
            return "LaTeX", latex_tables(source)
        if is_markdown(source):
            return "Markdown", markdown_tables(source)
        delimited = Delimited(source)
        if not is_table(delimited):
            return "", []
        delimited.report_comments()
        return "delimited text", tables_of(source, delimited.rows())

    def program(self) -> list[Listing]:
        """Follow the file as code or notes. Each title in it starts another listing."""
        source = self.source
        language = self.language
        if sum(len(line.text) + 1 for line in source.lines()) > MAX_LISTING_BYTES:
            limit = f"{MAX_LISTING_BYTES >> 20} MiB"
            raise InputError(f"{source.name} is past the limit of {limit} for code; see --lines")
        if not language.code:
            self.refuse_rows(plain_lines(source))
        text, titles = formulas_of(source, language)
        evaluator = self.evaluator(language, next(iter(titles.values()), Title()))
        run = Interpreter(evaluator, text, list(titles))
        return [
            Listing(
                source,
                language,
                evaluator.seen,
                title,
                others=groups_of(source, run.variables_of(section)),
                bare_rows=[row for row in run.rows if row.section == section],
                strict=not language.informal,
            )
            for section, title in enumerate([Title(), *titles.values()])
        ]

    def listing(self, table: Table, kind: str) -> Listing:
        """Expand the cells of a table."""
        language = replace(LANGUAGES["latex"] if kind == "LaTeX" else TEXT, label=kind)
        evaluator = self.evaluator(language, table.title)
        row = partial(_row, evaluator)
        rows = list(map(row, progress.counted(table.rows, "reading", len(table.rows))))
        others = [
            _group(evaluator, _name_in(heading), f"the column {heading}", [[c] for c in column])
            for heading, column in table.others.items()
        ]
        for derivative in table.derivatives:
            group = _group(evaluator, "derivative", "a table", derivative.rows)
            others.append(
                replace(group, derivative=derivative.title.derivative, header=derivative.header)
            )
        nodes = list(map(row, table.nodes))
        first = self.source.line(table.start)
        last = self.source.line(table.rows[-1][0].offset)
        return Listing(
            self.source,
            language,
            evaluator.seen,
            table.title,
            rows=rows,
            origin=Origin(table.kind, range(first, last + 1)),
            others=others,
            header=table.header,
            faces=table.faces,
            nodes=nodes,
            node_columns=table.node_columns,
        )


def _row(evaluator: FormulaEvaluator, cells: list[Cell]) -> list[Entry]:
    entries: list[Entry] = []
    for before, cell in zip([None, *cells], cells):
        if cell is before:  # in a run of zeros
            entries.append(entries[-1])
        else:
            entries += entries_of(evaluator.read_cell(cell))
    if not entries:
        raise RefusalError(cells[0].offset, "this list is empty")
    return entries


def _group(evaluator: FormulaEvaluator, name: str, shown: str, rows: list[list[Cell]]) -> Group:
    entries = table_entries(_row(evaluator, cells) for cells in rows)
    return Group(name, shown, entries, rows[0][0].offset)


def _name_in(heading: str) -> str:
    """Spell a heading such as ∂N/∂x as the name dNdx."""
    return "".join(
        re.sub("^(?:partial|nabla)", "d", n) for n in texts_of(tokenize(heading), "name")
    )
