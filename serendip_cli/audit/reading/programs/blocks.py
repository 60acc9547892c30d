"""Which routine and which branch a statement stands in. Loops are refused here."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....errors import quoted
from ....inputs.source import RUN_INSTEAD, RefusalError, Source
from ..formulas.lexer import Token, closing, kinds_of, outside, split, texts_of
from ..languages import Language
from .headers import Header, routine_header

_LOOPS = {"for", "while", "do", "forall", "foreach", "parfor", "repeat", "loop", "goto", "go"}
_ENDS = {"end", "endif", "endselect", "endswitch", "endfunction", "endsubroutine", "fi"}
_SWITCHES = {"switch", "select", "selectcase", "match"}
_BREAK = re.compile(r"\bbreak *;")


class Label(NamedTuple):
    """The branch in which `selector` has this value. A case that has no number has its text."""

    selector: str
    value: int | str


Branch = tuple[Label, ...]
OTHERWISE = "otherwise"


def is_fallback(branch: Branch) -> bool:
    return bool(branch) and branch[-1].value == OTHERWISE


class Scope(NamedTuple):
    """Where the open blocks start, and the branch that they make."""

    starts: tuple[int, ...]
    branch: Branch

    def lies_in(self, outer: "Scope") -> bool:
        """Whether it is deeper than another, and under no further condition."""
        around = self.starts[: len(outer.starts)]
        return around == outer.starts != self.starts and self.branch == outer.branch


@dataclass
class _Block:
    kind: str  # "routine", "switch", "if" or "plain"
    start: int
    selector: str = ""
    labels: Branch = ()
    braced: bool = False
    returned: int | None = None  # of a routine: where it returns under no condition


@dataclass
class Blocks:
    source: Source
    language: Language
    routine: int = 0  # the offset of its header, plus 1
    headers: dict[int, Header] = field(default_factory=dict)
    _open: list[_Block] = field(default_factory=list)
    _last_selector: str = ""
    _runs_on: bool = False  # the last statement was an assignment, and no break or return

    @property
    def branch(self) -> Branch:
        return tuple(label for block in self._open for label in block.labels)

    @property
    def scope(self) -> Scope:
        return Scope(tuple(block.start for block in self._open), self.branch)

    def _close(self) -> None:
        if self._open:
            block = self._open.pop()
            self._last_selector = block.selector
            if block.kind == "routine":
                self.routine = 0

    def _push(self, kind: str, first: Token, selector: str = "", labels: Branch = ()) -> None:
        if len(self._open) > 100:
            raise RefusalError(first.start, "blocks are nested past the limit of 100")
        self._open.append(_Block(kind, first.start, selector, labels))

    def _is_in(self, kind: str) -> bool:
        return bool(self._open) and self._open[-1].kind == kind

    def _is_in_case(self) -> bool:
        return self._is_in("switch") and bool(self._open[-1].labels)

    def statement_ended(self, tokens: Sequence[Token]) -> None:
        returns = tokens[0].text == "return"
        self._runs_on = not returns and "=" in kinds_of(tokens)
        if returns and self._is_in("routine"):
            self._open[-1].returned = tokens[0].start
        self._close_guards()

    def _close_guards(self) -> None:
        """A condition with no block of its own holds for one statement."""
        guards = ("guard", "if") if self.language.blocks == "brace" else ("guard",)
        while any(map(self._is_in, guards)) and not self._open[-1].braced:
            self._close()

    def refuse_unreached(self, start: int) -> None:
        for block in self._open:
            if block.returned is not None:
                raise RefusalError(
                    start,
                    "this is never reached, since the routine returns in line "
                    f"{self.source.line(block.returned)}. If it is meant to be read, leave that "
                    f"line out with --lines. {RUN_INSTEAD}",
                )

    def dead_branch(self, is_zero: Callable[[str], bool]) -> RefusalError | None:
        """Find a condition such as `if (0)`, under which nothing runs."""
        for block in self._open:
            if block.kind not in ("if", "guard") or not block.labels:
                continue
            name = block.selector.strip(".() ")
            condition = name.lower()
            constant = re.fullmatch(
                r"(?:[\W\d]|true|false|not)+|(?:0|false) (?:&&|and) .*", condition
            )
            runs = (condition in ("1", "true")) != is_fallback(block.labels)
            if (constant and not runs) or (block.labels[0].value == "holds" and is_zero(name)):
                message = (
                    "this condition does not depend on anything, so its formulas may never run"
                )
                return RefusalError(
                    block.start, f"{message}; remove it, or see --lines. {RUN_INSTEAD}"
                )
        return None

    def enter(self, tokens: list[Token], before_brace: bool) -> list[Token]:
        """Take the control words off the start of a line, and give what is left of it."""
        if self.language.blocks == "dedent":
            column = self.source.column
            while self._open and column(self._open[-1].start) >= column(tokens[0].start):
                self._close()
        while tokens:
            if kinds_of(tokens) in (["{"], ["}"]):
                self._brace(tokens[0])
                return []
            refuse_loop(tokens, self.source, self.language)
            rest = None if kinds_of(tokens[1:2]) == ["="] else self._control(tokens, before_brace)
            if rest is None:
                rest = self._header(tokens, before_brace)
            if rest is None:
                break
            tokens = rest
        return tokens

    def _control(self, tokens: list[Token], before_brace: bool) -> list[Token] | None:
        """Open or close a block, and give the rest of the line; or None if it controls nothing."""
        first = tokens[0]
        word = first.text.lower()
        if word in _ENDS:
            self._close()
        elif word in _SWITCHES or (before_brace and "match" in texts_of(tokens, "name")):
            self._push("switch", first, " ".join(texts_of(tokens[1:])))
        elif word in ("case", "default", "otherwise") or outside(tokens[:4], "=>"):
            return self._case(tokens)
        elif word in ("if", "else", "elseif", "elif"):
            return self._if(tokens) if word == "if" else self._else(tokens)
        elif word in self.language.block_words:
            self._push("plain", first)
        else:
            return self._guard(tokens)
        return []

    def _guard(self, tokens: list[Token]) -> list[Token] | None:
        """Enter Julia's i == 1 && return a."""
        ands = outside(tokens, "&&")
        if not ands or outside(tokens[: ands[-1]], "="):
            return None
        self._push("guard", tokens[0], *self._condition(tokens[: ands[-1]]))
        return tokens[ands[-1] + 1 :]

    def _brace(self, token: Token) -> None:
        if token.kind == "}":
            while self._open and not self._open[-1].braced:
                self._close()
            self._close()
            self._close_guards()
            return
        if not self._open or self._open[-1].braced or self._is_in_case():
            self._push("plain", token)
        self._open[-1].braced = True

    def _condition(self, tokens: list[Token]) -> tuple[str, Branch]:
        """i == 2 names a case. Any other condition is just one that may not hold."""
        tests = split([token for token in tokens if token.kind not in "()"], "&&")
        if all(map(_names_case, tests)):
            labels = tuple(Label(name.text, int(number.text[:9])) for name, _, number in tests)
            return labels[0].selector, labels
        text = " ".join(texts_of(tokens))
        if tokens:
            self.source.pass_over("conditions", tokens[0].start)
        return text, (Label(text, "holds"),)

    def _if(self, tokens: list[Token]) -> list[Token]:
        language = self.language
        kind = "if"
        marks = [at for at, token in enumerate(tokens) if token.text == "then"]
        if not marks and not language.bracketed_conditions:
            marks = outside(tokens, ":" if language.blocks == "dedent" else ",")
        stop = body = len(tokens)
        if marks:
            stop = marks[0]
            body = marks[0] + 1
        elif language.bracketed_conditions and kinds_of(tokens[1:2]) == ["("]:
            stop = body = closing(tokens, 1) + 1
            kind = "if" if language.blocks == "brace" else "guard"
        self._push(kind, tokens[0], *self._condition(tokens[1:stop]))
        return tokens[body:]

    def _else(self, tokens: list[Token]) -> list[Token]:
        if self.language.blocks == "end" and self._is_in("if"):
            self._close()
        first, *rest = tokens
        if first.text.lower() != "else":
            return self._if(tokens)
        if texts_of(rest[:1]) == ["if"]:
            return self._if([first, *rest[1:]])
        self._push("if", first, self._last_selector, (Label(self._last_selector, OTHERWISE),))
        return _after(rest, ":")

    def _refuse_lost_break(self, case: Token) -> None:
        """Refuse only where other cases have a break, since some relatives of C need none."""
        runs_on = self._runs_on
        self._runs_on = False
        if self._is_in_case() and runs_on and self.language.c_rules and self.source.matches(_BREAK):
            message = "the case before this one has no break, so it runs on into this one"
            raise RefusalError(case.start, f"{message}. {RUN_INSTEAD}")

    def _case(self, tokens: list[Token]) -> list[Token]:
        self._refuse_lost_break(tokens[0])
        if self.language.blocks == "dedent" or not self._is_in("switch"):
            self._push("switch", tokens[0], "case")
        stop = body = closing(tokens, 1) + 1 if tokens[0].text == "case" else 1
        if self.language.blocks != "end" and (marks := outside(tokens, ":", "=>")):
            stop = marks[0]
            body = marks[0] + 1
        self._open[-1].labels = (Label(self._open[-1].selector, _case_value(tokens[:stop])),)
        return _after(tokens[body:], ",")

    def _header(self, tokens: list[Token], before_brace: bool) -> list[Token] | None:
        """Enter a routine. Its parameters are open names in it, whatever they are outside."""
        header = routine_header(tokens, self.language, before_brace)
        if header is None:
            return None
        while any(block.kind == "routine" for block in self._open):
            self._close()
        self._push("routine", tokens[0])
        self.routine = tokens[0].start + 1
        self.headers[self.routine] = header
        self.source.pass_over("headers", tokens[0].start, tokens[-1].stop)
        return header.body


def _after(tokens: list[Token], kind: str) -> list[Token]:
    return tokens[1:] if kinds_of(tokens[:1]) == [kind] else tokens


def _names_case(test: list[Token]) -> bool:
    compares = kinds_of(test) in (["name", "==", "number"], ["name", "=", "number"])
    return compares and test[2].text.isdigit()


def _case_value(tokens: list[Token]) -> int | str:
    text = " ".join(t.text for t in tokens if t.kind not in "()" and t.text != "case")
    if text.isdigit():
        return int(text[:9])
    return OTHERWISE if text in ("default", "_") else text


def refuse_loop(tokens: list[Token], source: Source, language: Language) -> None:
    """Look for a loop at the start of a line, after a label, and inside a list."""
    second = kinds_of(tokens[1:2])
    places = [token for token in tokens if token.text == "for" and language.code]
    if second == [":"]:
        places[:0] = tokens[2:3]
    if second != ["="]:
        places[:0] = tokens[:1]
    for token in places:
        if token.text.lower() in _LOOPS and tokens[0].text != "impl":
            line = source.line(token.start)
            example = f", such as --lines 1-{line - 1} if they stand before it" if line > 4 else ""
            raise RefusalError(
                token.start,
                f"{quoted(token.text)} starts a loop, and only straight-line code is read. "
                f"Choose the lines that hold the formulas with --lines{example}. {RUN_INSTEAD}",
            )
