"""The names that people give to coordinates, and those that a file uses without setting them."""

import re
from collections.abc import Container
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from ...inputs.source import RefusalError
from .formulas.lexer import Token, kinds_of, texts_of

MAX_NAMES = 2_000

_XI = "xi ksi csi qsi xsi psi chi z1"
# Each is a convention: the names of the first axis, those of the second, and so on.
CONVENTIONS = [
    [axis.split() for axis in convention.split(",")]
    for convention in (
        "x,y,z,w",
        f"{_XI},eta et nu,zeta ze zt zet dzeta dze zta mu rho chi psi phi tau nu",
        "r,s,t",
        "u,v,w",
        "s,t,u",
        "a,b,c",
        "g,h,r",
        "alpha,beta,gamma",
    )
]
_OPERATORS = {"+", "*", "/", "^", "frac", "superscript", "begin"}
_LONGEST = 20  # factors in a name, and letters in a factor
_COORDINATES = {name for convention in CONVENTIONS[:5] for axis in convention for name in axis}
# What may be written side by side with no sign, as in xy or ξη. One product takes one kind.
_RUNS = (r"[xyzwXYZW](?:_?[0-9])?", r"(?:xi|eta|zeta)(?:_?[0-9])?", "[rst]", "[uvw]")
_DERIVATIVE = re.compile(
    r"^d2?_?(?:n|h|w|f|u|b|l|phi|psi|sh|sf|hat|bas|fun|val)|^d\w+_?d[a-z]|deriv|^der|grad|slope|(?<!h)(?<!h_)(?:curl|div)|hess",
    re.IGNORECASE,
)


def names_derivative(name: str) -> bool:
    return bool(_DERIVATIVE.search(name.rpartition(".at")[0] or name.rpartition(".")[2]))


def names_hessian(name: str) -> bool:
    return bool(re.search("^d[2d]|hess", name, re.IGNORECASE))


def is_coordinate(name: str) -> bool:
    return name.lower() in _COORDINATES


def differential_of(name: str) -> str | None:
    """Give x for dx."""
    return name[1:] if re.fullmatch(f"d(?:{'|'.join(_RUNS)})", name) else None


@lru_cache(maxsize=1 << 12)
def coordinate_factors(name: str) -> tuple[str, ...]:
    """Split xydz into x, y and dz. A name that is no such product has no factors."""
    for run in _RUNS:
        if re.fullmatch(f"(?:d?{run})+", name):
            return tuple(re.findall(f"d?{run}", name))
    return ()


def factors_among(name: str, known: Container[str]) -> tuple[str, ...]:
    """Split L_1M_2 into L_1 and M_2, if they are known. Coordinates may stand between."""
    found: list[str] = []
    while name and len(found) < _LONGEST:
        heads = (name[:size] for size in range(min(len(name), _LONGEST), 0, -1))
        head = next((h for h in heads if h in known or len(coordinate_factors(h)) == 1), None)
        if head is None:
            return ()
        found.append(head)
        name = name[len(head) :]
    return tuple(found) if not name and any(map(known.__contains__, found)) else ()


def is_word(token: Token) -> bool:
    """Whether it is a word of a sentence, as against a name in a formula."""
    text = token.text
    plain = token.kind == "name" and text.isalpha() and token.stop - token.start == len(text)
    return plain and len(text) > 1 and not is_coordinate(text) and not coordinate_factors(text)


def has_coordinate(tokens: list[Token]) -> bool:
    return any(map(coordinate_factors, texts_of(tokens, "name")))


def is_formula(tokens: list[Token]) -> bool:
    """Whether they name a coordinate, and have no word."""
    return has_coordinate(tokens) and not any(map(is_word, tokens))


def is_prose(tokens: list[Token]) -> bool:
    """Whether a line is a sentence or a heading, as against a formula with a mistake in it."""
    kinds = kinds_of(tokens)
    labelled = ":" in kinds[:-1] and is_formula(tokens[len(kinds) - kinds[::-1].index(":") :])
    if "=" in kinds or labelled:  # Node 1: xy
        return False
    words = [at for at, token in enumerate(tokens) if is_word(token)]
    if not words or has_coordinate(tokens[: words[0]]):
        return "words" in kinds and set(kinds) <= {"words", ":", ".", ","}
    return _has_phrase(tokens, words)


def _has_phrase(tokens: list[Token], words: list[int]) -> bool:
    """Whether two words follow each other, or a long one stands with no arithmetic."""
    if any(b == a + 1 for a, b in pairwise(words)):
        return True
    applied = any(token.kind in ("(", "[") and not token.space for token in tokens[1:])
    computes = applied or not _OPERATORS.isdisjoint(kinds_of(tokens))
    return not computes and any(len(tokens[at].text) > 2 for at in words)


@dataclass(eq=False)
class Symbol:
    name: str  # such as xi[1]
    spelled: str  # as the file has it, or the name that the file gives it later
    start: int


@dataclass
class Symbols:
    """The names that were read without a value, each in its slot."""

    found: list[Symbol] = field(default_factory=list)
    slots: dict[str, int] = field(default_factory=dict)
    orders: list[list[str]] = field(default_factory=list)  # lists of parameters, and unpackings
    first_powers: dict[int, int] = field(default_factory=dict)  # slot → the place of its ^1

    integer_uses: dict[int, str] = field(default_factory=dict)  # formula → a name of that type

    def slot(self, name: str, spelled: str, start: int) -> int:
        if name not in self.slots:
            if len(self.found) == MAX_NAMES:
                raise RefusalError(start, f"more than {MAX_NAMES:,} names are never set")
            self.slots[name] = len(self.found)
            self.found.append(Symbol(name, spelled, start))
        return self.slots[name]
