"""From the tree of a formula to its value. Names are looked up, and nothing is ever run."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import chain, islice
from typing import NamedTuple, Protocol, TypeGuard

from ....inputs.source import RUN_INSTEAD, Cell, LimitError, RefusalError, Source
from ..languages import Language
from ..names import Symbols, coordinate_factors, differential_of, factors_among, is_coordinate
from ..options import ReadOptions
from . import polynomials
from .lexer import Token, outside, tokenize
from .numbers import ROOT_ROUNDING, exact_value, looks_rounded, rounding_of, simplest, square_root
from .operations import Operations, each
from .parser import parse
from .polynomials import DIFFERENTIALS, ZERO, Arithmetic
from .trees import (
    Addition,
    Apply,
    Bracket,
    Identifier,
    Items,
    Multiplication,
    Node,
    Number,
    Option,
    Power,
    Range,
    Transposed,
    name_of,
)
from .values import OTHERWISE_INDEX, ArrayValue, Entry, Value, entries_of, matrix, nested

MAX_TOKENS = 3_000_000
_MAX_INDICES = 8
_LONGEST_KNOWN = 2_000  # characters, of a bracket whose value is kept


class Definitions(Protocol):
    """The names that have been set."""

    def __contains__(self, name: object) -> bool: ...

    def is_array(self, name: str) -> bool: ...

    def parameters(self, name: str) -> list[str]: ...

    def read(self, name: Identifier, index: list[int | None]) -> Value:
        """Give some entries of a variable. None in the index takes every value."""


class Seen(NamedTuple):
    """What the formulas of a listing showed as they were evaluated."""

    symbols: Symbols  # the names that nothing sets
    coordinates: tuple[str, ...]  # as the user named them
    rounding: float  # the largest relative error of a decimal or a root
    long_decimal: bool
    root: bool


class FormulaEvaluator(ABC):
    """Evaluates the formulas of one listing or table. calls.py adds what name(…) means."""

    def __init__(
        self, source: Source, language: Language, arithmetic: Arithmetic, options: ReadOptions
    ) -> None:
        self.source = source
        self.language = language
        self.arithmetic = arithmetic
        self.coordinates = options.coordinates
        self._snap = options.tolerance
        self.operations = Operations(source, language, arithmetic)
        self.symbols = Symbols()
        self.variables: Definitions | None = None
        self.splits_names = not language.code
        self.saw_long_decimal = False
        self.saw_root = False
        self.rounding = 0.0  # the largest relative error of its decimals and roots
        self.uses: set[int] = set()  # where the temporaries read so far are set
        self._text = Cell(source.text, 0)  # what the tokens were cut from
        self._known: dict[str, Entry] = {}  # a basis repeats a few atoms and brackets many times
        self._rules: dict[type, Callable[..., Value]] = {
            Number: self._number,
            Identifier: self._name,
            Apply: self.applied,
            Addition: self._sum,
            Multiplication: self._product,
            Power: self.power,
            Bracket: self._bracket,
            Items: self._items,
            Transposed: self.transposed,
        }

    @abstractmethod
    def applied(self, node: Apply) -> Value: ...

    @property
    def seen(self) -> Seen:
        return Seen(
            self.symbols, self.coordinates, self.rounding, self.saw_long_decimal, self.saw_root
        )

    def read(self, tokens: list[Token]) -> Value:
        """Evaluate a whole formula, which earns work by its length."""
        tree, separated = parse(tokens, self.language)
        if self.language.informal:
            for place in separated:
                self.source.assume(place, "spaces_in_list")
        self.arithmetic.allow(sum([t.stop - t.start + 1 for t in tokens]))
        value = self.item(tree)
        self.arithmetic.settle(tree.start, sum(len(e.polynomial.terms) for e in entries_of(value)))
        return value

    def read_cell(self, cell: Cell) -> Value:
        if cell.text == "0":
            return Entry(ZERO, cell.offset)
        tokens = _without_label(self._tokens(cell))
        if not tokens:
            raise RefusalError(cell.offset, "an empty cell; write 0")
        self._text = cell
        value = self.read(tokens)
        if isinstance(value, ArrayValue):
            return value
        return value._replace(polynomial=self.arithmetic.shared(value.polynomial))

    def _tokens(self, cell: Cell) -> list[Token]:
        tokens = []
        found = tokenize(cell.text, self.language, cell.offset, self._known)
        for token in islice(found, MAX_TOKENS):
            if token.kind == "comment":
                self.source.pass_over("comments", token.start)
            elif token.kind not in ("gap", "newline", "label"):
                tokens.append(token)
        if len(tokens) == MAX_TOKENS:
            raise LimitError(cell.offset, f"this is past the limit of {MAX_TOKENS:,} words")
        return tokens

    def typed(self, start: int, stop: int) -> str:
        return self._text.text[start - self._text.offset : stop - self._text.offset]

    def item(self, node: Node) -> Value:
        """Evaluate, and note which temporaries are needed. A mere copy keeps its place."""
        outer = self.uses
        self.uses = set()
        try:
            value = self.value(node)
            if isinstance(value, Entry) and self.uses:
                value = value._replace(uses=frozenset(self.uses - {value.start}))
            return value
        finally:
            self.uses |= outer

    def value(self, node: Node) -> Value:
        if isinstance(node, Option | Range):
            raise RefusalError(node.start, "this is not part of a polynomial")
        if len(factors := self._spread(node)) > 1:
            return self._product(Multiplication(node.start, [("", f.start, f) for f in factors]))
        return self._rules[type(node)](node)

    def scalar(self, node: Node) -> Entry:
        value = self.value(node)
        if isinstance(value, ArrayValue):
            raise RefusalError(node.start, "a list cannot stand here")
        return value

    def is_set(self, name: str) -> bool:
        return self.variables is not None and name in self.variables

    def _split(self, name: str) -> tuple[str, ...]:
        if len(name) == 1 or self.is_set(name) or name in self.coordinates or is_coordinate(name):
            return (name,)
        factors = coordinate_factors(name) or factors_among(name, self.variables or ())
        return self._unless_a_name(factors) or factors_among(name, self.coordinates) or (name,)

    def _unless_a_name(self, factors: tuple[str, ...]) -> tuple[str, ...]:
        """Split a name such as xy into its factors. xx is one name, unless x is set."""
        doubled = len(factors) == 2 and factors[0] == factors[1] and not self.is_set(factors[0])
        if doubled and not re.search(rf"\b{factors[0]}\b", self.source.text):
            return ()
        return factors

    def _spread(self, node: Node) -> list[Node]:
        """Part the factors that stand side by side in xy^2 or x(1 - y), where notes allow it."""
        if not self.splits_names:
            return [node]
        if isinstance(node, Identifier) and len(parts := self._split(node.text)) > 1:
            return [Identifier(node.start, part, node.start) for part in parts]
        if isinstance(node, Power):
            return self._spread_power(node)
        if isinstance(node, Apply) and self._multiplies(node):
            return [*self._spread(node.name), Bracket(node.name.stop, node.arguments[0], node.stop)]
        return [node]

    def _spread_power(self, node: Power) -> list[Node]:
        exponent = node.exponent
        named = isinstance(exponent, Identifier | Power)
        if named and re.match("d[xyzw]", self.typed(exponent.start, exponent.start + 2)):
            return [*self._spread(node.base), *self._spread(exponent)]  # dx^dy
        *others, last = self._spread(node.base)
        return [*others, Power(last.start, last, exponent, node.place)] if others else [node]

    def _multiplies(self, node: Apply) -> bool:
        name = node.name.text
        if name == "sqrt" and not self.is_set(name):
            return False
        if len(node.arguments) != 1 or isinstance(node.arguments[0], Range | Option | Items):
            return False
        if self.variables is not None and name in self.variables:
            return not self.variables.is_array(name) and not self.variables.parameters(name)
        if isinstance(node.arguments[0], Number) and node.arguments[0].text.isdigit():
            return False
        return bool(self._split(name)[1:] or name in self.coordinates or coordinate_factors(name))

    def _number(self, node: Number) -> Entry:
        text = node.text
        if text not in self._known:
            if self.language.c_rules and re.fullmatch(r"0+[1-9][0-9]+", text):
                raise RefusalError(node.start, "a leading 0 makes this number octal in C")
            value = exact_value(text, node.start)
            self.saw_long_decimal |= looks_rounded(text, value)
            rounding = rounding_of(text, value)
            if self._snap and re.search("[.eE]", text):
                value = simplest(value, self._snap)
                rounding = max(rounding, float(self._snap)) if value.denominator > 10_000 else 0
            self.rounding = max(self.rounding, rounding)
            self._known[text] = Entry(polynomials.number(value), 0, text.isdigit())
        known = self._known[text]
        return Entry(known.polynomial, node.start, known.integer)

    def symbol(self, name: str, start: int, stop: int) -> Entry:
        spelled = self.typed(start, stop) or name
        return Entry(polynomials.variable(self.symbols.slot(name, spelled, start)), start)

    def _name(self, node: Identifier) -> Value:
        name = node.text
        if self.variables is not None and name in self.variables:
            return self.variables.read(node, [])
        if name.endswith(".T") and self.is_set(name[:-2]):
            owner = Identifier(node.start, name[:-2], node.stop)
            return self.transposed(Transposed(node.start, owner))
        if name in ("sum", "prod") and not self.language.code:
            message = f"a {name} is a loop; write out its terms, or see --lines. {RUN_INSTEAD}"
            raise RefusalError(node.start, message)
        return self.differential(name, node.start) or self.symbol(name, node.start, node.stop)

    def differential(self, name: str, start: int, index: str = "") -> Entry | None:
        """Read a name such as dx as a differential, where notes allow it."""
        if not self.splits_names or name in self.coordinates or not (of := differential_of(name)):
            return None
        slot = self.symbols.slot(of + index, of + index, start)
        return Entry(polynomials.differential(slot), start) if slot < DIFFERENTIALS else None

    def _bracket(self, node: Bracket) -> Value:
        if node.stop - node.start >= _LONGEST_KNOWN:
            return self.value(node.inside)
        key = self.typed(node.start, node.stop)
        if self.variables is None and key in self._known:
            return self._known[key]._replace(start=node.start)
        value = self.value(node.inside)
        if key and isinstance(value, Entry):
            self._known[key] = value
        return value

    def _items(self, node: Items) -> Value:
        language = self.language
        if language.fills_lists and node.matrix:
            return self.value(node.rows[0][0])
        rows = [list(map(self.item, row)) for row in node.rows]
        values = list(chain(*rows))
        self.arithmetic.charge(node.start, 5 * sum(len(entries_of(value)) for value in values))
        has_lists = any(isinstance(value, ArrayValue) for value in values)
        if node.matrix and not (language.informal and has_lists):
            return matrix(rows, language.first_index)
        array = nested(values, language.first_index)
        if max(map(len, array.entries), default=0) > _MAX_INDICES:
            raise RefusalError(node.start, f"lists are nested past the limit of {_MAX_INDICES}")
        return ArrayValue(array.entries, plain=language.lists == "python")

    def transposed(self, node: Transposed) -> Value:
        value = self.value(node.inside)
        if isinstance(value, Entry) or (value.is_flat and self.language.lists == "python"):
            return value
        return value.transposed(self.language.first_index)

    def _sum(self, node: Addition) -> Value:
        values = [self.value(term) for _, term in node.terms]
        return self.operations.add(node.start, [sign for sign, _ in node.terms], values)

    def _product(self, node: Multiplication) -> Value:
        language = self.language
        steps = []
        values = []
        needs_sign = not (self.splits_names or language.tight_products or language.spaces_multiply)
        for operator, place, factor in node.factors:
            if needs_sign and not operator:
                self.source.assume(place, "missing_times", language.name)
            for part in self._spread(factor):
                steps.append((operator, place))
                values.append(self._rules[type(part)](part))
                operator = ""
        return self.operations.multiply(node.start, steps, values)

    def power(self, node: Power) -> Value:
        base = node.base
        exponent = node.exponent
        plain = isinstance(base, Identifier) and isinstance(exponent, Number)
        if not plain or self.variables is not None or self.language.code:
            return self._raised(node)
        key = f"{name_of(base)}^{name_of(exponent)}"
        if key not in self._known:
            (self._known[key],) = entries_of(self._raised(node))
        return Entry(self._known[key].polynomial, node.start)

    def _raised(self, node: Power) -> Value:
        exponent = self.scalar(node.exponent).polynomial.constant
        if exponent is None:
            raise RefusalError(node.place, "an exponent must be a number")
        if (name := f"{name_of(node.base)}^{exponent}") in self.coordinates:
            return self.symbol(name, node.start, node.start)
        if self.language.power != "^" and self.typed(node.place, node.place + 1) == "^":
            self._caret(node.place)
        if exponent.denominator == 2:
            root = self.root(node.base, node.place)
            return self.operations.power(node, root, 2 * exponent)
        base = self.value(node.base)
        if isinstance(base, ArrayValue):
            return each(node.place, [base], lambda e: self.operations.power(node, e[0], exponent))
        if exponent == 1 and (slot := base.polynomial.lone_slot) is not None:
            self.symbols.first_powers.setdefault(slot, node.place)
        return self.operations.power(node, base, exponent)

    def root(self, node: Node, place: int) -> Entry:
        value = self.scalar(node).polynomial.constant
        if value is None or value < 0:
            message = "a root is part of a polynomial only if it is that of a positive number"
            raise RefusalError(place, f"{message}. {RUN_INSTEAD}")
        root = square_root(value)
        if root**2 != value:
            self.saw_root = True
            self.rounding = max(self.rounding, ROOT_ROUNDING)
        return Entry(polynomials.number(root), node.start)

    def _caret(self, place: int) -> None:
        language = self.language
        if language.hinted or language.declares == "fortran":  # where it is no other operator
            self.source.assume(place, "caret", language.name)
            return
        raise RefusalError(
            place,
            f"^ is no power in {language.name}, but a bitwise operator; write "
            f"{language.power or 'a product'}. If this is not {language.name}, see --language",
        )

    def index(self, arguments: list[Node]) -> list[int | None]:
        """Evaluate subscripts. A slice is None, and a name with no value is left out."""
        if len(arguments) == 1 and self._is_tuple(only := arguments[0]):  # a[(0, 1)]
            arguments = only.rows[0]
        index: list[int | None] = []
        for argument in arguments:
            while isinstance(argument, Bracket):  # Mathematica's x[[1]]
                argument = argument.inside
            if isinstance(argument, Range):
                index.append(None)
            elif not isinstance(argument, Identifier) or self.is_set(argument.text):
                index.append(self.whole_number(argument))
        return index

    def _is_tuple(self, node: Node) -> TypeGuard[Items]:
        rounded = self.typed(node.start, node.start + 1) == "("
        return isinstance(node, Items) and not node.matrix and rounded

    def whole_number(self, node: Node) -> int:
        value = self.scalar(node).polynomial.constant
        if value is None or value.denominator != 1 or not 0 <= value < OTHERWISE_INDEX:
            message = "an index must be a whole number, from 0 up; see --lines"
            raise RefusalError(node.start, message)
        return int(value)

    def ends(self, part: Range) -> tuple[int, int | None]:
        """Give the first index of a slice, and the one after its last if it has an end."""
        first = self.language.first_index
        start = self.whole_number(part.first) if part.first else first
        return start, self.whole_number(part.last) + first if part.last else None


def _without_label(tokens: list[Token]) -> list[Token]:
    """Drop the left side of a cell such as N_1 = xy."""
    if len(tokens) > 2 and tokens[0].kind == "name" and not coordinate_factors(tokens[0].text):
        for equals in outside(tokens[:12], "="):
            return tokens[equals + 1 :]
    return tokens
