"""The left side of an assignment: a name with its indices, or several names."""

import re
from dataclasses import dataclass, field

from ....inputs.source import Source
from ..formulas.lexer import CLOSERS, Token, closing, kinds_of, outside, split, texts_of
from ..languages import Language
from ..names import coordinate_factors, is_word

_MEMBERS = {"x": 0, "y": 1, "z": 2}


@dataclass
class Target:
    name: str
    spelled: str
    start: int
    index: list[Token] = field(default_factory=list)  # with commas between its parts
    member: int | None = None  # as in dN[0].y, counted from 0


def stem(name: str) -> str:
    """Give N# for N1 and N_2."""
    return re.sub(r"_?\d+", "#", name)


def _derivative_name(tokens: list[Token]) -> str | None:
    """Spell ∂N/∂x, dN/dx or ∂_x N as the name dNdx."""
    names = texts_of(tokens, "name")
    words = [re.sub(r"^(?:partial_?|nabla)", "d", name) for name in names]
    divided = outside(tokens, "/", "frac") and all(name[0] == "d" for name in names[:2])
    if not names or (words == names and not divided) or tokens[0].kind in ("[", "number"):
        return None
    if names[0].startswith("partial_"):
        words = ["d", *words[1:2], words[0]]
    return re.sub(r"(?<=\d)d", "_d", "".join(words))


def _decorated(target: Target, tokens: list[Token]) -> Target | None:
    """Add what follows a name: indices, parameters, a member, a superscript or a prime."""
    while tokens:
        first = tokens[0]
        stop = closing(tokens, 0)
        if first.kind in ("(", "[", "{") and stop < len(tokens):
            target.index += [*tokens[1:stop], first._replace(kind=",")]
        elif first.kind == "'":
            target.name = f"d{target.name}"
        elif first.kind in (".", "^") and tokens[1:]:
            stop = closing(tokens, 1)
            _add_suffix(
                target, first.kind, "".join(texts_of(tokens[1 : stop + 1], "name", "number"))
            )
        else:
            return None
        tokens = tokens[stop + 1 :]
    return target


def _add_suffix(target: Target, sign: str, word: str) -> None:
    if sign == "." and word in _MEMBERS:
        target.member = _MEMBERS[word]
    elif sign == "." or word.isdigit():
        target.name += sign + word


class TargetParser:
    def __init__(self, source: Source, language: Language) -> None:
        self._source = source
        self._code = language.code

    def one(self, tokens: list[Token]) -> Target | None:
        """Read a name with its indices, after any words that declare it."""
        tokens = [token for token in tokens if token.kind not in ("gap", "words")]
        tokens = split(tokens, ":", "::")[0]  # without its type
        if name := _derivative_name(tokens):
            return Target(name, spelled(self._source, tokens), tokens[0].start)
        places = [at for at in outside(tokens, "name") if not at or tokens[at - 1].kind not in ".^"]
        if not places or not self._declares(tokens[: places[-1]]):
            return None
        word, *rest = tokens[places[-1] :]
        target = _decorated(Target(word.text, spelled(self._source, [word]), word.start), rest)
        if target and places[-1] and self._code:
            target.index = []  # its sizes
        return target

    def _declares(self, words: list[Token]) -> bool:
        if not self._code or not words:
            return all(map(is_word, words))
        return words[0].kind == "name" and not outside(words, "+", "-", "/")

    def several(self, tokens: list[Token]) -> list[Target | None]:
        """Read the names of a, b or of auto [a, b]."""
        at = min(outside(tokens, "(", "["), default=len(tokens))
        declares = set(texts_of(tokens[:at])) <= {"let", "auto", "const", "mut", "&"}
        if declares and closing(tokens, at) == len(tokens) - 1:
            tokens = tokens[at + 1 : -1]
        parts = split(tokens, ",")
        return [self.one(part) for part in parts if part]

    def in_vector(self, tokens: list[Token]) -> list[Target]:
        """Read a row or column such as [N_1, N_2, N_3] in notes. Anything else has no names."""
        items = [] if self._code else _vector_items(tokens)
        targets = list(filter(None, map(self.one, items)))
        alike = len(targets) == len(items) > 1 and len({stem(t.name) for t in targets}) == 1
        return targets if alike and not coordinate_factors(targets[0].name) else []


def _vector_items(tokens: list[Token]) -> list[list[Token]]:
    inner = whole = [token for token in tokens if token.kind != "gap"]
    while inner and inner[0].kind in CLOSERS and closing(inner, 0) == len(inner) - 1:
        inner = inner[1:-1]
    if inner is whole:
        return []
    if set(kinds_of(inner)) == {"name"}:  # with spaces between them
        return [[token] for token in inner]
    return list(filter(None, split(inner, ",", ";", "&", "row")))


def spelled(source: Source, tokens: list[Token]) -> str:
    return source.whole[tokens[0].start : tokens[-1].stop]
