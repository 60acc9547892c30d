"""Follow the statements of a listing from top to bottom, and keep what each name is set to."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, takewhile

from ....errors import quoted
from ....inputs.source import RUN_INSTEAD, LimitError, RefusalError
from ..formulas import polynomials
from ..formulas.evaluator import FormulaEvaluator
from ..formulas.lexer import Token, kinds_of, outside, split, texts_of, tokenize
from ..formulas.values import (
    OTHERWISE_INDEX,
    ArrayValue,
    Entry,
    Subscripts,
    Value,
    entries_of,
    is_zero,
    rays_of,
    varies,
)
from ..listing import BareRow
from ..names import coordinate_factors, is_coordinate, is_word
from .blocks import Blocks, is_fallback, refuse_loop
from .declarations import Declarations
from .headers import Header
from .lines import logical_lines
from .places import Places
from .statements import Statement, StatementParser
from .targets import Target
from .variables import OWN_ROUTINE, RESULT, Binding, Variable, Variables

_MAKES_SYMBOLS = {"symbols", "symbol", "sym", "var", "spatialcoordinate"}
_UPDATES = ("+=", "-=", "*=", "/=")


_MAX_DEPTH = 20  # of definitions that follow their use


class Interpreter:
    def __init__(self, evaluator: FormulaEvaluator, text: str, sections: Sequence[int]) -> None:
        """Read the whole text. Each of the `sections`, at these offsets, starts afresh."""
        self._evaluator = evaluator
        self._sections = sections
        self._source, self._language = source, language = evaluator.source, evaluator.language
        self._variables = Variables(evaluator)
        self._places = Places(evaluator, self._variables)
        self._parser = StatementParser(source, language)
        self._blocks = Blocks(source, language)
        self._declarations = Declarations(source, language)
        self._later: dict[str, Statement] = {}  # in notes: definitions that follow their use
        self._done: set[int] = set()
        self.rows: list[BareRow] = []
        lines = logical_lines(source, tokenize(text, language), language)
        source.ledger.statements = [(line[0].start, line[-1].stop) for line in lines]
        if language.code:
            self._run_code(lines)
        else:
            self._run_notes(lines)

    def variables_of(self, section: int) -> list[Variable]:
        everything = self._variables.all.values()
        return [
            v for v in everything if v.bindings and (self._language.code or v.routine == section)
        ]

    def _run_code(self, lines: list[list[Token]]) -> None:
        blocks = self._blocks
        self._evaluator.splits_names = not any(
            t.kind == "=" or t.text == "return" for t in chain(*lines)
        )
        for line, following in zip(lines, [*lines[1:], []]):
            tokens = blocks.enter(line, kinds_of(following) == ["{"])
            if self._variables.routine != blocks.routine:
                self._enter_routine()
            if tokens:
                self._run_line(tokens)
            elif line[0].start + 1 != blocks.routine:
                self._source.pass_over("blocks", line[0].start)

    def _enter_routine(self) -> None:
        routine = self._variables.routine = self._blocks.routine
        header = self._blocks.headers.get(routine, Header({}, [], []))
        self._declarations = Declarations(self._source, self._language, routine > 0)
        self._declarations.note_header(header)
        self._variables.hidden = set(header.parameters)
        self._evaluator.symbols.orders.append(list(header.parameters))

    def _run_line(self, tokens: list[Token]) -> None:
        self._declarations.note(tokens, self._blocks.scope)
        for statement in self._parser.statements(tokens):
            if statement.targets:
                self._blocks.refuse_unreached(statement.start)
            self._run_in_cases(statement)
        self._blocks.statement_ended(tokens)

    def _run_in_cases(self, statement: Statement) -> None:
        """After a switch that sets v, `return v/4` holds in each of its cases."""
        variables = self._variables
        variables.branch = self._blocks.branch
        tokens = statement.tokens if statement.operator in _UPDATES else statement.right_side
        cases = variables.cases(texts_of(tokens, "name"))
        self._evaluator.arithmetic.charge(statement.start, 5 * len(cases) * len(tokens))
        for branch in cases or [variables.branch]:
            variables.branch = branch
            variables.of_case = None
            self._run(statement)

    def _run_notes(self, lines: list[list[Token]]) -> None:
        statements: list[Statement] = []
        for line in lines:
            if not self._source.is_in_text(line[0].start) and ":" not in kinds_of(line[:8]):
                refuse_loop(line, self._source, self._language)
            statements += self._parser.statements(line)
        for statement in reversed(statements):
            if statement.kind == "assign" and not statement.targets[0].index:
                self._later[statement.targets[0].name] = statement
        for statement in statements:
            self._variables.routine = bisect_right(self._sections, statement.start)
            self._run_in_notes(statement, depth=0)

    def _run_in_notes(self, statement: Statement, depth: int) -> None:
        """`N = a b, where a = …` sets a first."""
        if id(statement) in self._done:
            return
        self._done.add(id(statement))
        for name in texts_of(statement.right_side, "name"):
            is_open = name not in self._variables and not is_coordinate(name)
            if is_open and name in self._later and depth < _MAX_DEPTH:
                self._run_in_notes(self._later[name], depth + 1)
        if statement.targets:
            self._declarations.note(statement.tokens, self._blocks.scope)
            self._note_leading_words(statement)
        self._source.ledger.statements.append((statement.start, statement.tokens[-1].stop))
        self._run(statement)

    def _note_leading_words(self, statement: Statement) -> None:
        for token in takewhile(
            lambda token: token.start < statement.targets[0].start, statement.tokens
        ):
            if is_word(token):
                self._source.pass_over("labels", token.start)

    def _run(self, statement: Statement) -> None:
        if self._variables.all:
            self._evaluator.variables = self._variables
        match statement.kind:
            case "assign":
                self._assignment(statement)
            case "unpack":
                self._unpack(statement)
            case "formula":
                self._bare(statement)
            case "return":
                self._return(statement)
            case "resize":
                self._resize(statement)
            case "unread":
                self._unread(statement)

    def _unread(self, statement: Statement) -> None:
        """Pass over a statement, but only if it can have nothing to do with the formulas."""
        for name in texts_of(statement.tokens, "name"):
            known = name in self._variables or name in self._evaluator.symbols.slots
            if (known or coordinate_factors(name)) and not self._language.typeset:
                raise RefusalError(
                    statement.start,
                    f"this statement is not understood, and it uses {quoted(name)}; "
                    f"if it does not matter, leave it out with --lines. {RUN_INSTEAD}",
                )
        self._source.pass_over_prose(statement.start, statement.tokens[-1].stop)

    def _value(self, statement: Statement) -> Value | RefusalError:
        """Evaluate the right side. A refusal is kept, and raised only if the value is needed."""
        if not statement.formulas:
            return RefusalError(statement.tokens[-1].stop, "the formula ends too soon")
        try:
            first, *others = map(self._evaluator.read, statement.formulas)
        except LimitError:
            raise
        except RefusalError as refusal:
            return refusal
        for other, (token, *_) in zip(others, statement.formulas[1:]):
            if rays_of(other) != rays_of(first):
                return RefusalError(token.start, "this is not equal to the formula before the =")
        return first

    def _bare(self, statement: Statement) -> None:
        aside = self._source.is_in_text(statement.start)
        self._variables.marking = not aside
        value = self._value(statement)
        self._variables.marking = True
        is_last = self._blocks.routine and self._language.returns_last
        if self._blocks.branch or (is_last and not isinstance(value, RefusalError)):
            self._assign(Target(RESULT, RESULT, statement.start), value, statement)
        else:
            section = 0 if self._language.code else self._variables.routine
            self.rows.append(BareRow(value, statement.start, section, aside))

    def _return(self, statement: Statement) -> None:
        parts = _returned(statement.formulas[0])
        start = statement.formulas[0][0].start
        if all(len(part) == 1 and self._stands_for_itself(part[0].text) for part in parts):
            self._source.pass_over("other statements", start)
            return
        value = self._value(statement)
        branch = self._blocks.branch
        is_status = isinstance(value, Entry) and not varies(value)
        if is_status and (not branch or is_fallback(branch)):
            self._source.pass_over("other statements", start)
            return
        for i, result in enumerate(_results(value, several=len(parts) > 1), 1):
            name = RESULT if i == 1 else f"result {i}"
            self._assign(Target(name, name, start), result, statement)

    def _stands_for_itself(self, name: str) -> bool:
        """Whether to return it adds nothing: it is an array, or is set in several cases."""
        variable = self._variables.find(name)
        if variable is None:
            return not (is_coordinate(name) or name[0].isdigit() or name in self._variables.hidden)
        branches = {binding.branch for _, binding in variable.all_bindings()}
        return any(variable.bindings) or bool(branches - {(), self._variables.branch})

    def _unpack(self, statement: Statement) -> None:
        targets = statement.targets
        value = None if self._gives_symbols(statement.right_side) else self._value(statement)
        if value is None or (isinstance(value, Entry) and value.polynomial.lone_slot is not None):
            self._evaluator.symbols.orders.append([target.name for target in targets])
            for target in targets:
                self._variables.forget(target.name)
            return
        items = self._unpacked(value, len(targets))
        if len(items) != len(targets):
            failure = RefusalError(targets[0].start, f"{len(targets)} values are needed here")
            items = [failure] * len(targets)
        for target, item in zip(targets, items):
            self._assign(target, item, statement)

    def _gives_symbols(self, tokens: list[Token]) -> bool:
        """Whether a right side is a point as it was passed in, or makes symbols."""
        names = texts_of(tokens, "name")
        computes = {"(", "+", "-", "/"} & set(kinds_of(tokens))
        is_point = len(names) == 1 and names[0] not in self._variables and not computes
        return is_point or _makes_symbols(tokens)

    def _unpacked(self, value: Value | RefusalError, count: int) -> Sequence[Value | RefusalError]:
        if isinstance(value, RefusalError):
            return [value] * count
        if isinstance(value, ArrayValue):
            return _items(value)
        return moved_point(self._evaluator, value, count)

    def _assignment(self, statement: Statement) -> None:
        first = statement.targets[0]
        if _makes_symbols(statement.right_side):
            self._source.pass_over("declarations", first.start)
            return
        if statement.operator in _UPDATES and statement.formulas:
            statement = replace(statement, formulas=[_spelled_out(statement)])
        value = self._value(statement)
        if is_coordinate(first.name) and self._only_mentions(statement, value):
            self._source.pass_over_prose(first.start)
            return
        for target in statement.targets:
            self._assign(target, value, statement)

    def _only_mentions(self, statement: Statement, value: Value | RefusalError) -> bool:
        """Whether an equation is part of the prose, as in "at ξ = 1"."""
        if self._language.typeset and (isinstance(value, RefusalError) or not varies(value)):
            return True
        return not self._language.code and self._source.is_in_text(statement.start)

    def _names_coordinate(self, target: Target, value: Value | RefusalError) -> bool:
        """Whether an assignment only sets a coordinate that --vars names, or keeps one as it is."""
        if any(
            re.match(rf"{re.escape(target.name)}(?:$|[\[.])", c)
            for c in self._evaluator.coordinates
        ):
            self._source.pass_over("values of the coordinates", target.start)
            return True
        if not isinstance(value, Entry) or target.index or value.polynomial.lone_slot is None:
            return False
        symbol = self._evaluator.symbols.found[value.polynomial.lone_slot]
        if not symbol.spelled.isalnum() and target.name.isalpha() and self._language.code:
            symbol.spelled = target.spelled  # xi = p[0]
        return symbol.name == target.name  # x = np.asarray(x)

    def _assign(self, target: Target, value: Value | RefusalError, statement: Statement) -> None:
        variables = self._variables
        if self._names_coordinate(target, value):
            return
        after_cases = variables.branch != self._blocks.branch
        if isinstance(value, Entry) and variables.of_case and after_cases:
            value = _at_its_case(value, variables.of_case)
        try:
            placed = self._places.of(target, value, statement.operator)
        except LimitError:
            raise
        except RefusalError as refusal:
            value = refusal
            placed = {(OTHERWISE_INDEX + target.start,): refusal}
        for index, item in placed.items():
            variables.write(target, index, self._binding(target, index, item, statement))
        variables.local(target).plain = isinstance(value, ArrayValue) and value.plain

    def _binding(
        self, target: Target, index: Subscripts, item: Entry | RefusalError, statement: Statement
    ) -> Binding:
        binding = Binding(item, self._variables.branch, target.start)
        if isinstance(item, Entry):
            is_copy = item.start < statement.start  # or a multiple; it keeps its formula's place
            if is_copy:
                item = item._replace(uses=item.uses | {target.start})
            dead = self._blocks.dead_branch(self._is_zero)
            binding.value = dead or self._declarations.stored(target, index, item)
            self._note_integers(item)
            if isinstance(binding.value, RefusalError):
                binding.mentions = binding.depends = frozenset(self._names_in(item))
            return binding
        binding.mentions = frozenset(self._mentions(statement.right_side))
        names = texts_of(statement.right_side, "name")
        needed = filter(None, map(self._variables.find, names))
        binding.depends = binding.mentions.union(
            *(b.depends for v in needed for _, b in v.all_bindings())
        )
        if any(header.name in names for header in self._blocks.headers.values()):
            binding.depends |= {OWN_ROUTINE}
        if is_coordinate(target.name):
            advice = f"If {target.spelled} is a coordinate, name them all with --vars"
            binding.value = RefusalError(item.offset, f"{item.message}. {advice}")
        return binding

    def _is_zero(self, name: str) -> bool:
        variable = self._variables.find(name)
        bindings = variable.all_bindings() if variable else []
        return len(bindings) == 1 and not bindings[0][1].branch and is_zero(bindings[0][1].value)

    def _note_integers(self, entry: Entry) -> None:
        integers = self._declarations.integers
        if not integers:
            return
        names = integers & {name.partition("[")[0] for name in self._names_in(entry)}
        if names:
            self._evaluator.symbols.integer_uses[entry.start] = min(names)

    def _resize(self, statement: Statement) -> None:
        """Pass over a change of an array's size, unless it drops or adds to its formulas."""
        variable = self._variables.find(statement.targets[0].name)
        branch = self._variables.branch
        bindings = variable.all_bindings() if variable else []
        filled = [
            i
            for i, b in bindings
            if i and b.branch[: len(branch)] == branch and not is_zero(b.value)
        ]
        if filled and texts_of(statement.tokens, "number") != [str(len(filled))]:
            raise RefusalError(statement.start, "this resizes the array after its formulas are set")
        self._source.pass_over("other statements", statement.start, statement.tokens[-1].stop)

    def _names_in(self, entry: Entry) -> set[str]:
        return {self._evaluator.symbols.found[slot].name for slot in entry.polynomial.slots()}

    def _mentions(self, tokens: list[Token]) -> set[str]:
        """Find the open names that a failed formula has, itself or through a temporary."""
        names = set()
        for name in texts_of(tokens, "name"):
            if (variable := self._variables.find(name)) is None:
                names |= {name, *coordinate_factors(name)}
                continue
            variable.feeds_failure = True
            for index, binding in variable.all_bindings():
                binding.read = True
                if not index and isinstance(binding.value, Entry):
                    names |= self._names_in(binding.value)
        computes = {"+", "-", "*"} & set(kinds_of(tokens))  # as against making room for an array
        known = names & self._evaluator.symbols.slots.keys() or any(map(is_coordinate, names))
        return names if computes or known else set()


def moved_point(evaluator: FormulaEvaluator, entry: Entry, count: int) -> list[Entry]:
    """Give the coordinates of a point that is moved to another cell, as in x, y = 2*p - 1."""
    polynomial = entry.polynomial
    start = entry.start
    arithmetic = evaluator.arithmetic
    if polynomial.degree != 1 or polynomial.k or len(slots := polynomial.slots()) != 1:
        return []
    slope = polynomial.partial(min(slots))._replace(degree=0, support=0)
    shift = polynomials.number(Fraction(polynomial.terms.get(0, 0), polynomial.denominator))
    point = evaluator.symbols.found[min(slots)]
    first = evaluator.language.first_index
    found = []
    for i in range(first, first + count):
        slot = evaluator.symbols.slot(f"{point.name}[{i}]", f"{point.spelled}[{i}]", start)
        scaled = arithmetic.multiply(start, slope, polynomials.variable(slot))
        found.append(Entry(arithmetic.add(start, [(1, scaled), (1, shift)]), start))
    return found


def _makes_symbols(tokens: list[Token]) -> bool:
    function = "".join(texts_of(tokens[:1])).lower().rpartition(".")[2]
    return function in _MAKES_SYMBOLS and "number" not in kinds_of(tokens)


def _spelled_out(statement: Statement) -> list[Token]:
    """Write a op= b as a op (b)."""
    tokens = statement.tokens
    at = kinds_of(tokens).index(statement.operator)
    mark = tokens[at]
    end = tokens[-1]._replace(kind=")", text=")")
    operator = mark._replace(kind=mark.kind[0], text=mark.kind[0], stop=mark.start + 1)
    opening = mark._replace(kind="(", text="(", start=mark.start + 1)
    return [*tokens[:at], operator, opening, *statement.formulas[0], end]


def _at_its_case(value: Entry, formula: Entry) -> Entry:
    """Place a multiple of one case's formula at that formula, since a fault would lie there."""
    if (factor := value.polynomial.ratio_to(formula.polynomial)) is None:
        return value
    uses = value.uses - {formula.start}
    return value._replace(start=formula.start, scale=formula.scale * factor, uses=uses)


def _returned(tokens: list[Token]) -> list[list[Token]]:
    wrapped = tokens[0].kind == "(" and tokens[-1].kind == ")" and not outside(tokens, ",")
    return split(tokens[1:-1] if wrapped else tokens, ",")


def _results(value: Value | RefusalError, several: bool) -> Sequence[Value | RefusalError]:
    """Part `return values, derivatives`, whose items differ in size."""
    if several and isinstance(value, ArrayValue):
        items = _items(value)
        if len({len(entries_of(item)) for item in items}) > 1:
            return items
    return [value]


def _items(array: ArrayValue) -> list[Value]:
    """Part an array by the first index that varies."""
    if len(array.parts()) == 1:
        array = array.squeezed()
    return [part.get(()) or ArrayValue(part) for part in array.parts().values()]
