"""What can be read from the title of a table."""

import re
import unicodedata
from dataclasses import dataclass

from ..spaces.space import Space


@dataclass(frozen=True)
class Title:
    """What a file says of a table. None is what it leaves open."""

    family: str | None = None
    r: int | None = None
    k: int | None = None
    n: int | None = None
    cell: str | None = None
    proxy: str | None = None

    def space(self, n: int) -> Space | None:
        if self.family is None or self.r is None or self.k is None:
            return None
        return Space(self.family, self.r, self.k, self.n or n)


_DECORATION = re.compile(r"\\(?:cal|(?!Lambda|square|Box)[A-Za-z]+|[,!;])|[{}$`*^_]")
_NAME = re.compile(r"(?<![A-Za-z])([SQ]) ?(-?) ?([0-9]{1,9})(-?) ?(?:\\?Lambda|Λ|L) ?([0-9])")
_DIMENSION = re.compile(r"(?:\\square|\\Box|□|1\]|\bn ?=|\(R) ?([0-9])|\b([23])D\b")


def parse_title(text: str) -> Title | None:
    """Find a space such as \\mathcal{S}_2^-\\Lambda^1(\\square_3) or S⁻_2Λ¹ in a line."""
    if "L" not in text and "Λ" not in text:
        return None
    plain = _DECORATION.sub("", unicodedata.normalize("NFKC", text).replace("−", "-"))
    name = _NAME.search(plain)
    if name is None:
        return None
    family = name[1] + "-" * bool(name[1] == "Q" or name[2] or name[4])
    stated = _DIMENSION.search(plain)
    shape = re.search(r"\b(?:(square|quadrilateral)|cube|hexahedron)\b", plain)
    n = int(stated[1] or stated[2]) if stated else (2 if shape[1] else 3) if shape else None
    unit = re.search(r"\[0, ?1\]|\bunit (?:cell|square|cube)", plain)
    proxy = re.search(r"\b(curl|div) proxy", plain)
    return Title(
        family, int(name[3]), int(name[5]), n, "unit" if unit else None, proxy[1] if proxy else None
    )
