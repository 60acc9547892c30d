"""From tokens to logical lines: each holds one statement, or several equations side by side."""

from collections.abc import Iterable, Iterator
from itertools import chain

from ....inputs.source import Source
from ..formulas.lexer import CLOSERS, NEW_ITEM, NEW_LINE, SPACED, Token, outside, texts_of
from ..languages import Language
from ..names import is_prose
from .marks import OPERATORS, Line, drop_marks

_BLOCK_WORDS = {"if", "else", "switch", "match", "namespace", "class", "struct", "impl", "fn"}
_BLOCK_WORDS |= {"func", "for", "while", "do", "loop", "override", "unsafe", "try", "mod", "enum"}
_NEEDS_MORE = {*OPERATORS, "=", "+=", "-=", "<<", "&&", "=>"}
_LAST_COLUMN = 72  # of fixed form


def _physical_lines(source: Source, tokens: Iterable[Token]) -> Iterator[list[Token]]:
    """Drop the comments, and join the lines where a mark says that one goes on."""
    lines: list[list[Token]] = [[]]
    joining = False
    for token in tokens:
        if token.kind in ("comment", "label"):
            source.pass_over(f"{token.kind}s", token.start, token.stop)
        elif token.kind == "joins_next":
            joining = True
        elif token.kind == "joins_last":
            while len(lines) > 1 and not lines[-1]:
                lines.pop()
        elif token.kind != "newline":
            lines[-1].append(token._replace(space=SPACED) if joining else token)
            joining = False
        elif not joining:
            lines.append([])
    return filter(None, lines)


class _Cutter:
    """Cuts at the end of a line and at each terminator, but never inside a bracket."""

    def __init__(self, source: Source, language: Language) -> None:
        self._source = source
        self._language = language
        self._terminators = {";", "$", "row", language.terminator}
        self._opened: list[str] = []
        self.lines = [Line([])]

    def _end(self, firmly: bool = True) -> None:
        self.lines[-1].ended = firmly
        self.lines.append(Line([]))
        self._opened = []

    def add(self, line: list[Token]) -> None:
        if self._opened:
            line[0] = line[0]._replace(space=NEW_LINE)
        elif not self._language.code and is_prose(line):
            self._source.pass_over_prose(line[0].start)
            self._end()
            return
        for token in line:
            only_aligns = not self._language.code and token.kind in ("&", "row")
            if not only_aligns or self._opened[-1:] == ["begin"]:
                self._add(token)
            elif not self._opened:  # inside a bracket they only break a long formula
                self._add(token._replace(kind="gap" if token.kind == "&" else "row"))
        if not self._opened:
            self._end(firmly=False)

    def _add(self, token: Token) -> None:
        if token.kind in "{}" and self._is_block_brace(token):
            self._end()
            self.lines[-1].tokens.append(token)
            self._end()
        elif self._terminates(token):
            self._end(firmly=token.kind != "row")
        else:
            self.lines[-1].tokens.append(token)
            if token.kind in CLOSERS:
                self._opened.append(token.kind)
            elif token.kind in CLOSERS.values():
                del self._opened[-1:]

    def _terminates(self, token: Token) -> bool:
        """A statement with a bracket too few does not swallow those after it."""
        if token.kind == ";" and self._opened[-1:] == ["("]:
            return bool(outside(self.lines[-1].tokens, "="))
        return token.kind == "break" or (not self._opened and token.kind in self._terminators)

    def _is_block_brace(self, brace: Token) -> bool:
        """Whether it opens or closes a block, as against a list."""
        if self._language.blocks != "brace" or self._opened:
            return False
        before = self.lines[-1].tokens
        if brace.kind == "}" or not before or before[-1].text in (")", ":", "=>", "const"):
            return True
        is_value = before[-1].text in ("=", ",", "<<", "return")
        return not is_value and not _BLOCK_WORDS.isdisjoint(texts_of(before))


def _needs_more(line: Line, language: Language) -> bool:
    end = line.tokens[-1]
    if end.kind == ",":
        return language.blocks == "brace" and line.assigns and not outside(line.tokens, "=>")
    if end.kind in _NEEDS_MORE:
        return line.tokens[0].text not in ("from", "data")
    return end.text == "return" and language.wraps


def _goes_on(source: Source, above: list[Line], line: Line, language: Language) -> bool:
    """Whether a line is the rest of the one before."""
    last = above[-1]
    first = line.tokens[0]
    if last.ended or first.space == NEW_ITEM or first.kind == "}":
        return False
    if first.kind == "=" or _needs_more(last, language):
        return True
    if first.kind not in OPERATORS or not language.wraps or last.tokens[-1].kind == ",":
        return False
    return _is_rest_of_formula(source, above, line, language)


def _is_rest_of_formula(source: Source, above: list[Line], line: Line, language: Language) -> bool:
    """Decide for a line that starts with an operator. A sign may start another function."""
    last = above[-1]
    first, *rest = line.tokens
    if last.assigns or first.kind not in "+-":
        return not (language.code and line.assigns)
    if not rest or not rest[0].space:
        return False
    if source.column(first.start) > source.column(last.tokens[0].start) and not language.typeset:
        return True
    return first.kind == "+" and above[0].tokens[0].kind not in ("+", "-")


def _filled(lines: list[Line]) -> list[Line]:
    """Drop the empty lines. One that was ended firmly ends the line before it."""
    filled: list[Line] = []
    for line in lines:
        if line.tokens:
            filled.append(line)
        elif filled and line.ended:
            filled[-1].ended = True
    return filled


def _note_long_lines(source: Source, lines: list[Line]) -> None:
    for token in chain.from_iterable(line.tokens for line in lines):
        if source.column(token.stop - 1) > _LAST_COLUMN:
            source.assume(token.start, "past_column", _LAST_COLUMN)


def logical_lines(source: Source, tokens: Iterable[Token], language: Language) -> list[list[Token]]:
    cutter = _Cutter(source, language)
    for physical in _physical_lines(source, tokens):
        cutter.add(physical)
    if not language.code:
        drop_marks(source, cutter.lines, language)
    lines = _filled(cutter.lines)
    if language.fixed_form:
        _note_long_lines(source, lines)
    joined = lines[:1]
    for line in lines[1:]:
        if not _goes_on(source, joined, line, language):
            joined.append(line)
            continue
        if language.informal and line.tokens[0].kind in ("+", "-"):
            source.assume(line.tokens[0].start, "sign_goes_on")
        joined[-1].tokens += line.tokens
        joined[-1].ended = line.ended
    return [line.tokens for line in joined]
