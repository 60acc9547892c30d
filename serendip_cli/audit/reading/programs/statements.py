"""What one logical line says: assignments, a result, a bare formula, or nothing for us."""

import re
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, pairwise
from typing import Literal

from ....errors import quoted
from ....inputs.source import RUN_INSTEAD, RefusalError, Source
from ..formulas.lexer import Token, closing, kinds_of, outside, split, texts_of, trim
from ..formulas.parser import ENDS_FACTOR, STARTS_FACTOR
from ..languages import Language
from ..names import coordinate_factors, is_prose, is_word
from .targets import Target, TargetParser, spelled, stem

_ASSIGNS = ("=", "+=", "-=", "*=", "/=", "<<")
_DECLARES = {
    "import",
    "from",
    "using",
    "use",
    "implicit",
    "include",
    "module",
    "contains",
    "public",
    "private",
    "protected",
    "namespace",
    "template",
    "typedef",
    "class",
    "struct",
    "impl",
    "global",
    "nonlocal",
    "local",
    "intent",
    "dimension",
    "integer",
    "real",
    "double",
    "logical",
    "character",
    "common",
    "save",
    "external",
    "program",
    "syms",
    "clear",
    "clc",
    "close",
    "format",
    "restart",
    "export",
    "package",
    "extern",
    "cdef",
}
# Routines that change no value.
_HARMLESS = re.compile(
    r"f?print\w*|pprint|disp(?:lay)?|show|write|cout|cerr|raise|throw|panic|abort|exit|stop|warning"
    r"|unreachable|unimplemented|reserve|allocate|with|latex|void"
    r"|\w*(?:assert|error|unused|verify)\w*",
    re.IGNORECASE,
)
_CLEARS = {"setzero", "zero", "clear", "fill", "memset"}
_APPENDS = {"append", "push", "push_back", "emplace_back"}
_OTHER_WORDS = {"#", "return", "break", "pass", "continue", "using", "typedef", "template"}


@dataclass
class Statement:
    kind: Literal["assign", "unpack", "return", "formula", "resize", "unread"]
    tokens: list[Token]
    formulas: list[list[Token]] = field(default_factory=list)  # several, if said to be equal
    targets: list[Target] = field(default_factory=list)
    operator: str = "="

    @property
    def start(self) -> int:
        return self.tokens[0].start

    @property
    def right_side(self) -> list[Token]:
        return list(chain(*self.formulas))


def _with_equals(tokens: list[Token], at: int) -> list[Token]:
    return [*tokens[:at], tokens[at]._replace(kind="="), *tokens[at + 1 :]]


def _call_arguments(tokens: list[Token]) -> list[Token] | None:
    is_call = kinds_of(tokens[1:2]) == ["("] and closing(tokens, 1) == len(tokens) - 1
    return tokens[2:-1] if is_call else None


def _method_call(tokens: list[Token], call: list[Token]) -> Statement | None:
    """Read N.append(a) or push!(N, a); N.setZero() or fill!(N, 0); and N.set(i, j, a)."""
    owner, _, method = tokens[0].text.rpartition(".")
    arguments = split(call, ",")
    target = Target(owner, owner, tokens[0].start)
    if owner and method.lower() == "set" and len(arguments) > 1 and arguments[-1]:
        target.index = call[: -len(arguments[-1])]
        return Statement("assign", tokens, arguments[-1:], [target])
    if not owner and len(arguments) > 1 and len(arguments[0]) == 1:
        target.name = target.spelled = arguments.pop(0)[0].text
    if not target.name:
        return None
    method = method.lower()
    if method in ("resize", "setsize", "set_size"):
        return Statement("resize", tokens, [], [target])
    if method in _APPENDS and len(arguments) == 1 and arguments[0]:
        return Statement("assign", tokens, arguments, [target], "append")
    if method in _CLEARS and re.fullmatch(r"[0.]*f?", "".join(texts_of(arguments[0]))):
        zero = tokens[0]._replace(kind="number", text="0.0")
        return Statement("assign", tokens, [[zero]], [target])
    return None


class StatementParser:
    def __init__(self, source: Source, language: Language) -> None:
        self._source = source
        self._language = language
        self._targets = TargetParser(source, language)

    def statements(self, tokens: list[Token]) -> list[Statement]:
        tokens = self._normalised(tokens)
        if set(kinds_of(tokens)) == {"string"}:  # a docstring in plain quotes
            return self._passed_over("comments", tokens)
        if tokens[0].text.lower() == "return" and tokens[1:]:
            return [Statement("return", tokens, [tokens[1:]])]
        named = len(tokens) > 1 and tokens[1].kind in _ASSIGNS[:-1]
        if self._language.code and not named and (found := self._in_code(tokens)) is not None:
            return found
        if outside(tokens, *_ASSIGNS):
            return self._assignments(tokens)
        return self._without_assignment(tokens)

    def _normalised(self, tokens: list[Token]) -> list[Token]:
        if tokens[-1].kind == ",":
            tokens = tokens[:-1] or tokens
        if self._language.assigns == ":" and (colons := outside(tokens, ":")):
            return _with_equals(tokens, colons[0])
        return tokens if self._language.code else self._without_label(tokens)

    def _without_label(self, tokens: list[Token]) -> list[Token]:
        """In notes, `Corner 1:` may stand before a formula; and `N1:` is as good as `N1 =`."""
        at = min(outside(tokens, ":"), default=len(tokens))
        before = tokens[:at]
        after = tokens[at + 1 :]
        if not after or outside(before, "="):
            return tokens
        if kinds_of(before) == ["name"] and not outside(after, "=") and not is_word(before[0]):
            return _with_equals(tokens, at)
        self._source.pass_over("labels", tokens[0].start)
        return after

    def _passed_over(self, what: str, tokens: list[Token]) -> list[Statement]:
        self._source.pass_over(what, tokens[0].start, tokens[-1].stop)
        return []

    def _without_assignment(self, tokens: list[Token]) -> list[Statement]:
        if tokens[0].kind == "{" and outside(tokens[1:-1], ":"):
            return list(map(self._dictionary_item, filter(None, split(tokens[1:-1], ","))))
        if self._language.code and kinds_of(tokens) == ["name"]:
            return [Statement("return", tokens, [tokens])]
        if is_prose(tokens) or not (formula := self._formula(tokens, bare=True)):
            return [Statement("unread", tokens)]
        return [Statement("formula", tokens, [formula])]

    def _dictionary_item(self, item: list[Token]) -> Statement:
        """Read one of FIAT's {(0, 0): values, (1, 0): derivatives by x, …}."""
        key, *value = split(item, ":")
        orders = set(texts_of(key, "number"))
        if not orders or len(value) != 1 or not value[0]:
            return Statement("unread", item)
        name = ("" if orders == {"0"} else "derivative") + spelled(self._source, key)
        return Statement("assign", item, value, [Target(name, name, item[0].start)])

    def _in_code(self, tokens: list[Token]) -> list[Statement] | None:
        """Read the few calls and definitions that are understood, and pass over declarations."""
        word = tokens[0].text.lower()
        call = _call_arguments(tokens)
        if word == "call":
            raise RefusalError(
                tokens[0].start,
                f"this is a call of {quoted(spelled(self._source, tokens[1:2] or tokens))}, and "
                "only straight-line code is read. Choose the lines that hold the formulas "
                f"with --lines. {RUN_INSTEAD}",
            )
        if word == "#" and closing(tokens, 3) == len(tokens) - 1:  # define
            target = Target(tokens[2].text, tokens[2].text, tokens[2].start)
            return [Statement("assign", tokens, [tokens[3:]], [target])]
        if word == "parameter" and call:
            return self._assignments(call)
        if word == "data" and outside(tokens, "/"):
            parts = split(tokens[1:], "/")
            return list(map(partial(self._data, tokens), parts[::2], parts[1::2]))

        if call is not None and (statement := _method_call(tokens, call)):
            return [statement]
        return self._other_statement(tokens)

    def _other_statement(self, tokens: list[Token]) -> list[Statement] | None:
        word = tokens[0].text.lower()
        if word in _OTHER_WORDS:
            return self._passed_over("other statements", tokens)
        if outside(tokens, "="):
            return None
        if "assert" in word and self._language.c_rules and texts_of(tokens, *_ASSIGNS[:-1]):
            raise RefusalError(tokens[0].start, "an assignment inside an assertion may not run")
        harmless = _HARMLESS.fullmatch(word.rpartition(".")[2]) or outside(tokens, "||")
        if harmless or texts_of(tokens[:3]) == ["(", "void", ")"]:
            return self._passed_over("other statements", tokens)
        if self._is_typed(tokens) and (braces := outside(tokens, "{")):  # std::array N{a, b}
            at = braces[0]
            return self._assignments(_with_equals([*tokens[: at + 1], *tokens[at:]], at))
        return self._passed_over("declarations", tokens) if self._only_declares(tokens) else None

    def _is_typed(self, tokens: list[Token]) -> bool:
        shape = "".join(kinds_of(tokens[:4]))
        return self._language.blocks == "brace" and bool(re.match(r"name[&*]*name", shape))

    def _only_declares(self, tokens: list[Token]) -> bool:
        if outside(tokens, *_ASSIGNS):
            return False
        if tokens[0].text.lower() in _DECLARES or outside(tokens, "::"):
            return True
        return self._is_typed(tokens) and not outside(tokens, "+", "-", "/")

    def _data(self, tokens: list[Token], names: list[Token], values: list[Token]) -> Statement:
        """Read one part of Fortran's data a, b /1.0, 2.0/."""
        targets = self._targets.several(names)
        if None in targets or not values or outside(values, "*"):
            return Statement("unread", tokens)
        kind: Literal["assign", "unpack"] = "unpack" if len(targets) > 1 else "assign"
        return Statement(kind, tokens, [values], list(filter(None, targets)))

    def _formula(self, tokens: list[Token], bare: bool = False) -> list[Token]:
        """Drop a remark from a formula in notes. A gap between two bare ones becomes a comma."""
        if self._language.code:
            return tokens
        if remarks := outside(tokens, "words"):
            before = tokens[: remarks[0]]
            after = tokens[remarks[0] + 1 :]
            self._source.pass_over_prose(tokens[remarks[0]].start)
            tokens = before if trim(before, "gap") else after
        kept = _gaps_as_commas(tokens) if bare else tokens
        kept = [token for token in kept if token.kind != "gap"]
        while kept and kept[-1].kind in (",", "."):
            kept.pop()
        return kept

    def _declared_parts(self, tokens: list[Token]) -> list[list[Token]]:
        """Cut `double a = 1, b = 2` into `double a = 1` and `double b = 2`."""
        if self._language.declares == "fortran" and (colons := outside(tokens, "::")):
            return [[tokens[0], *part] for part in split(tokens[colons[0] + 1 :], ",")]
        if self._language.blocks != "brace" or tokens[0].text == "let" or outside(tokens, "<<"):
            return [tokens]
        first, *others = split(tokens, ",")
        lead = tokens[:1] if kinds_of(tokens[1:2]) == ["name"] else []
        return [first, *(lead + part for part in others)]

    def _assignments(self, tokens: list[Token]) -> list[Statement]:
        statements = []
        for part in self._declared_parts(tokens):
            if outside(part, *_ASSIGNS):
                statements += self._equations(part)
            elif len(part) > 2:
                statements.append(Statement("unread", part))
        return statements

    def _equations(self, tokens: list[Token]) -> list[Statement]:
        """a = 1, b = 2 are two statements, and a = b = 1 is one."""
        marks = outside(tokens, *_ASSIGNS)
        start = 0
        statements = [self._begun(tokens[: marks[0]], tokens[marks[0]].kind)]
        for mark, following in pairwise(marks):
            side = tokens[mark + 1 : following]
            statement = statements[-1]
            cut = self._next_equation(side, statement)
            self._add_middle(statement, side[:cut], chained=cut == len(side))
            if cut < len(side):
                statement.tokens = tokens[start : mark + 1 + cut]
                start = mark + 1 + cut
                statements.append(self._begun(side[cut:], tokens[following].kind))
        statements[-1].formulas += filter(None, [self._formula(tokens[marks[-1] + 1 :])])
        statements[-1].tokens = tokens[start:]
        return statements

    def _add_middle(self, statement: Statement, side: list[Token], chained: bool) -> None:
        """Add what stands between two signs of equality: another name, or a formula."""
        target = chained and self._targets.one(side)
        if target and (self._language.code or not coordinate_factors(target.name)):
            statement.targets.append(target)
        elif names := self._targets.in_vector(side):
            self._source.pass_over("labels", names[0].start)  # N = [N_1, N_2] = [a, b]
        elif formula := self._formula(side):
            statement.formulas.append(formula)

    def _next_equation(self, side: list[Token], statement: Statement) -> int:
        """Find where the left side of another equation starts, between two signs of equality."""
        for at in reversed(outside(side, ",", "gap", "words")):
            if self._formula(side[:at]) and self._targets.one(side[at + 1 :]):
                return at + 1
        stems = {stem(target.name) for target in statement.targets}
        for at in reversed(outside(side, "name")):
            alike = at and side[at].space and stem(side[at].text) in stems
            if alike and self._targets.one(side[at:]):
                return at
        return len(side)

    def _begun(self, left: list[Token], operator: str) -> Statement:
        targets = self._targets.in_vector(left) or self._targets.several(left)
        statement = Statement("assign", left, [], list(filter(None, targets)), operator)
        if not targets or None in targets:
            statement.kind = "unread"
        elif len(targets) > 1 or outside(left, ","):
            statement.kind = "unpack"
        return statement


def _gaps_as_commas(tokens: list[Token]) -> list[Token]:
    kept: list[Token] = []
    for token, following in zip(tokens, [*kinds_of(tokens[1:]), ""]):
        if token.kind != "gap":
            kept.append(token)
        elif kept and kept[-1].kind in ENDS_FACTOR and following in (*STARTS_FACTOR, "number"):
            kept.append(token._replace(kind=","))
    return kept
