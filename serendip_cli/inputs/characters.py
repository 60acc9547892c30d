"""One spelling for the numbers, signs and names that people type in many ways."""

import re
import unicodedata
from functools import lru_cache

# The names that are coordinates wherever they stand, such as in the header of a table.
AXES = {"x": 0, "y": 1, "z": 2, "w": 3, "xi": 0, "eta": 1, "zeta": 2}
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
NUMBER = r"(?:[0-9]+(?:\.(?!\.|[A-Za-z]{2,3}\.)[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
WORD_END = r"(?![A-Za-z])"
FONTS = r"math(?:bf|rm|it|sf|cal)|boldsymbol|bm|vec|operatorname|underline"
ACCENTS = r"(?:wide)?(?:hat|tilde)|bar|overline|check"


class _Spellings(dict[int, str]):
    """One character for one, so that columns are kept: 𝑥 is x and ₁ is 1, but ² stays."""

    def __missing__(self, code: int) -> str:
        plain = unicodedata.normalize("NFKC", chr(code))
        return plain if len(plain) == 1 and code not in SUPERSCRIPTS else chr(code)


_SPELLINGS = _Spellings(str.maketrans("−–—‐‑·×⋅∗∙∧÷⁄∕’≡≔", "-----******///'=="))  # type: ignore[arg-type]


def normalised(text: str) -> str:
    return text if text.isascii() else text.translate(_SPELLINGS)


def _spelled_out(letter: re.Match[str]) -> str:
    *_, case, _, name = unicodedata.name(letter[0]).lower().replace("lamda", "lambda").split()
    return name.title() if case == "capital" else name


@lru_cache(maxsize=1 << 12)
def plain_name(text: str) -> str:
    r"""Spell a name in one way: ξ_1, \xi_{1} and \[Xi]_1 are xi_1, and p->x is p.x."""
    if text.isalnum() and text.isascii():
        return text
    text = re.sub(
        r"[α-ρσ-ωΑ-ΡΣ-Ω]", _spelled_out, text.replace("∂", "partial").replace("∇", "nabla")
    )
    text = re.sub(r"\\\[(\w+)\]", lambda match: match[1].lower(), text)
    text = re.sub(rf"\\({ACCENTS}){WORD_END}", r"\1.", text)
    text = re.sub(r"(?:::)?<.*>|(?<=[A-Za-z\d]{2})\{[\w, {}]*\}$", "", text)
    text = re.sub(rf"\\(?:{FONTS}|text|rm){WORD_END}|[\\{{}} !]", "", text)
    return re.sub(r"->|::|%", ".", text).removesuffix("_") or "_"
