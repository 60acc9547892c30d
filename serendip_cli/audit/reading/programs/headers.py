"""The header of a routine, in any language."""

from itertools import pairwise
from typing import NamedTuple

from ..formulas.lexer import Token, closing, kinds_of, outside, split, texts_of
from ..languages import Language

_KEYWORDS = {"def", "function", "subroutine", "fn", "func", "proc", "cpdef"}


class Header(NamedTuple):
    parameters: dict[str, list[Token]]  # each with the words that declare it
    result: list[Token]  # the words around them, which give the type of the result
    body: list[Token]  # what follows the header in its line
    name: str = ""


def _keyword(tokens: list[Token], language: Language) -> int | None:
    """Find the word that starts a routine. An array may be called func, so a name must follow."""
    for at, (token, after) in enumerate(pairwise(tokens[:9])):
        word = token.text.lower()
        if word in _KEYWORDS and (after.kind == "name" or word == language.unnamed_routine):
            return at if at == 0 or word == "proc" or not outside(tokens, "=") else None
    return None


def _parameters(tokens: list[Token]) -> dict[str, list[Token]]:
    parts = split(tokens, ",")
    names = (texts_of(split(part, ":", "::", "=", "[")[0], "name") for part in parts)
    return {words[-1]: part for words, part in zip(names, parts) if words}


def routine_header(tokens: list[Token], language: Language, before_brace: bool) -> Header | None:
    opening = outside(tokens, "(")
    if (keyword := _keyword(tokens, language)) is not None:
        opening = [at for at in opening if at > keyword]
    elif not (before_brace and opening) or outside(tokens, "="):
        return None
    start = min(opening, default=len(tokens))
    stop = closing(tokens, start)
    body = []
    rest = tokens[stop + 1 :]
    if language.unnamed_routine == "proc":
        body = rest
    elif language.blocks == "dedent" and (colons := outside(rest, ":")):
        body = rest[colons[0] + 1 :]
    name = "".join(texts_of(tokens[start - 1 : start]))
    result = rest if "->" in kinds_of(rest) or "::" in kinds_of(rest) else tokens[:start]
    return Header(_parameters(tokens[start + 1 : stop]), result, body, name)
