"""The marks around the lines of notes: equation numbers, list numbers and bullets."""

import re
from dataclasses import dataclass
from itertools import pairwise

from ....inputs.source import Source
from ..formulas.lexer import NEW_ITEM, Token, outside, texts_of, trim
from ..languages import Language

OPERATORS = {"+", "-", "*", "/", "^"}
_LIST_NUMBER = re.compile(
    r"(?:\d{1,4}[.):]|[a-qA-Q][.)]|[(\[](?:\d{1,4}|[a-q]|[ivx]{2,4})[)\]])(?=\s)(?! {0,8}[*/^])"
)
_BARE_NUMBER = re.compile(r"(\d{1,4})(?:\s*,\s*|\s+(?![-+*/^] ))(?=\S)")
_EQUATION_NUMBER = re.compile(r"[(\[](?:[A-Z]\.?)?[1-9]\d{0,3}(?:\.\d+)*[a-q]?[)\]]")
_WIDE_SPACE = re.compile(r"[\w)] {2,}[-+]?[\w(]")
_PUNCTUATION = ("gap", ",", ".")


@dataclass
class Line:
    tokens: list[Token]
    ended: bool = False  # by a semicolon or the like, so that the next line cannot go on from it

    @property
    def start(self) -> int:
        return self.tokens[0].start

    @property
    def assigns(self) -> bool:
        signs = outside(self.tokens, "=", "+=", "-=", "*=", "/=", "<<", "=>")
        return bool(signs) or "return" in texts_of(self.tokens)

    @property
    def bullet(self) -> str:
        first, *rest = self.tokens
        return first.text if first.text in [*"-*+•◦"] and rest and rest[0].space else ""


def _drop_equation_number(source: Source, line: Line) -> None:
    tokens = line.tokens
    at = max((at for at, token in enumerate(tokens) if token.kind in ("(", "[")), default=0)
    apart = at and tokens[at].space and tokens[at - 1].kind not in (*OPERATORS, "=")
    if apart and _EQUATION_NUMBER.fullmatch(source.text, tokens[at].start, tokens[-1].stop):
        source.pass_over("equation numbers", tokens[at].start)
        line.tokens = trim(tokens[:at], *_PUNCTUATION)


def _drop_up_to(source: Source, line: Line, stop: int, what: str) -> None:
    source.pass_over(what, line.start)
    line.tokens = trim([token for token in line.tokens if token.start >= stop], *_PUNCTUATION)
    line.tokens[:1] = [token._replace(space=NEW_ITEM) for token in line.tokens[:1]]


def _counts_up(marks: list[re.Match[str] | None], lines: list[Line]) -> bool:
    numbers = [int(mark[1]) for mark in marks if mark]
    if len(numbers) != len(lines) or min((len(line.tokens) for line in lines), default=0) < 2:
        return False
    in_small_steps = all(0 < b - a <= 2 for a, b in pairwise(numbers))
    return len(numbers) > 1 and numbers[0] <= 1 and in_small_steps


def _drop_list_numbers(source: Source, lines: list[Line]) -> None:
    """1. and (1) number a line unless an operator follows; a bare 1 does if all lines count up."""
    marks = [_LIST_NUMBER.match(source.text, line.start) for line in lines]
    if len(marks) - marks.count(None) < 2:
        marks = [_BARE_NUMBER.match(source.text, line.start) for line in lines]
        if not _counts_up(marks, lines):
            return
    for line, mark in zip(lines, marks):
        if mark:
            _drop_up_to(source, line, mark.end(), "list numbers")


def _is_bullet_list(lines: list[Line]) -> bool:
    marks = [line.bullet for line in lines if not line.assigns]
    has_equations = any(line.assigns and not line.bullet for line in lines)
    return len(marks) > 1 and len(set(marks)) == 1 and not has_equations


def _drop_bullets(source: Source, lines: list[Line], language: Language) -> None:
    """A dash is a bullet before an equation or a $, or if every line starts with one."""
    listed = not language.typeset and _is_bullet_list(lines)
    for line in lines:
        if not line.bullet:
            continue
        before_dollar = source.text[line.tokens[1].start] == "$"
        if listed or line.assigns or line.bullet in "•◦" or before_dollar:
            _drop_up_to(source, line, line.start + 1, "bullets")


def _note_wide_spaces(source: Source, lines: list[Line]) -> None:
    """If every formula has one, this may be a table that was pasted without its separators."""
    spans = [(line.start, line.tokens[-1].stop) for line in lines if not outside(line.tokens, "[")]
    if len(spans) > 1 and all(_WIDE_SPACE.search(source.text, *span) for span in spans):
        for start, _ in spans:
            source.assume(start, "wide_spaces")


def drop_marks(source: Source, lines: list[Line], language: Language) -> None:
    def filled() -> list[Line]:
        return [line for line in lines if line.tokens]

    for line in lines:
        line.tokens = trim(line.tokens, *_PUNCTUATION)
        _drop_equation_number(source, line)
    _drop_list_numbers(source, filled())
    _drop_bullets(source, filled(), language)
    if language.informal and not any(line.assigns for line in lines):
        _note_wide_spaces(source, filled())
