"""The words of a polynomial, as people type them and as algebra systems and TeX print them."""

import re
import unicodedata
from fractions import Fraction
from math import ceil, floor

SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")


class _Spellings(dict[int, str]):
    """One character for one, so that columns are kept: 𝑥 is x and ₁ is 1, but ² stays."""

    def __missing__(self, code: int) -> str:
        plain = unicodedata.normalize("NFKC", chr(code))
        return plain if len(plain) == 1 and code not in SUPERSCRIPTS else chr(code)


_SPELLINGS = _Spellings(str.maketrans("−–—‐‑·×⋅∗∙∧÷⁄∕ξηζ’", "-----******///xyz'"))  # type: ignore[arg-type]

_GREEK = {"xi": 0, "eta": 1, "zeta": 2}
_VARIABLE = r"(?:\\?(?:xi|eta|zeta)|[xX](?:\[ ?[0-9]+ ?\]|_\{[0-9]+\}|_?[0-9]+)|[xyzwXYZW])"
_D = r"(?:d|\\(?:mathrm|text|operatorname)\{d\} ?|\{\\rm d\})"
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
_SIZE = r"left|right|[bB]igg?[lr]?|q?quad|displaystyle|textstyle|allowbreak"
_TOKEN = re.compile(
    rf"(?P<space>(?:[\s~$]|\\(?:[ ,;:!()]|(?:{_SIZE})(?![A-Za-z]))){{1,99}})"
    rf"|(?P<number>{NUMBER})"
    rf"|(?P<variable>{_VARIABLE})"
    r"|(?P<power>\*\*|\.?\^)"
    r"|(?P<sign>[-+])"
    r"|(?P<open>[(\[]|\\?\{)"
    r"|(?P<close>[)\]]|\\?\})"
    r"|(?P<times>\.?\*|/\\(?= ?d[xyzw])|\\(?:cdot|times|wedge))"
    r"|(?P<over>\.?//?)"
    rf"|(?P<differential>{_D}{_VARIABLE})(?: ?\^(?= ?{_D}))?"
    r"|(?P<superscript>[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)"
    r"|(?P<frac>\\[dt]?frac)(?: ?(?P<digits>[0-9] ?[0-9]))?"
    r"|(?P<vulgar>[¼-¾⅐-⅞])"
    r"|(?P<unknown>.)",
    re.DOTALL,
)

Token = tuple[str, str, int]  # its kind, its text, and where it starts


def normalised(text: str) -> str:
    return text if text.isascii() else text.translate(_SPELLINGS)


def tokenize(text: str) -> list[Token]:
    return [
        (kind, match[kind], match.start())
        for match in _TOKEN.finditer(normalised(text))
        if (kind := match.lastgroup or "") != "space"
    ]


def kinds(text: str) -> set[str]:
    """The kinds of token at the start of a cell: enough to tell a formula from a heading."""
    return {kind for kind, _, _ in tokenize(text[:200])}


def could_be_formula(text: str) -> bool:
    found = kinds(text)
    return bool(found - {"sign"}) and "unknown" not in found


def axis_of(name: str, first_index: int = 1) -> int:
    """Of a variable or its differential: x[0] is the first, and so is x1 unless x0 is used."""
    if index := re.search(r"(\[? ?)([0-9]+)", name):
        return int(index[2][:9]) - (0 if index[1].startswith("[") else first_index)
    greek = re.search("xi|zeta|eta", name)
    return _GREEK[greek[0]] if greek else "xyzw".index(name[-1].lower())


def simplest(value: Fraction, tolerance: Fraction) -> Fraction:
    """The fraction of least denominator within the tolerance of a value that is not negative."""
    if abs(value - round(value)) <= tolerance:
        return Fraction(round(value))
    low, high, wholes = value - tolerance, value + tolerance, []
    while ceil(low) > high:  # the continued fraction that the two ends share
        wholes.append(floor(low))
        low, high = 1 / (high - wholes[-1]), 1 / (low - wholes[-1])
    result = Fraction(ceil(low))
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result
