"""The name of a space, and how people type it."""

import re
from dataclasses import dataclass

from ..errors import InputError, quoted, whole_number

FAMILIES = ("Q-", "S", "S-")
# The simplicial families have spanning sets here, as summands of S and S⁻, but no bases.
SIMPLICIAL = ("P", "P-")

MAX_R = 200
MAX_N = 8

_ALIASES = {
    "Q-": ("Q-", "Q", "tensor", "tensor product"),
    "S": ("S", "serendipity"),
    "S-": ("S-", "trimmed", "trimmed serendipity"),
    "P": ("P",),
    "P-": ("P-",),
}

# Other people's names. They are no aliases, since some count their orders from 0 and some from 1.
_FOREIGN = {
    "rt|rtcf|ncf|raviartthomas": "Q- R div for Raviart-Thomas, whose lowest order is R = 1",
    "bdm|bdmcf|aaf|brezzidouglasmarini": "S R div for Brezzi-Douglas-Marini, from R = 1",
    "n[eé]d[eé]lec|ned|nd": (
        "Q- R curl for Nedelec's first kind, or S R curl for the second; each from R = 1"
    ),
    "n1curl|n1e|rtce|nce": "Q- R curl for Nedelec's first kind, whose lowest order is R = 1",
    "n2curl|n2e|bdmce|aae": "S R curl for Nedelec's second kind, from R = 1",
    "lagrange|cg": "Q- R 0 --variant nodal for Lagrange elements of degree R",
    "dg|dq|dpc": "Q- R l2 for degree R - 1 in each variable, or S R l2 for total degree R",
}


@dataclass(frozen=True)
class Space:
    """family_r Λ^k on the n-cube. Use `named` for values that come from a user."""

    family: str
    r: int
    k: int
    n: int

    @property
    def in_ascii(self) -> str:
        return f"{self.family} {self.r} {self.k}, n = {self.n}"

    def __str__(self) -> str:
        return symbol(self.family, self.r, self.k)


def symbol(letter: str, index: object, k: int) -> str:
    """Such as S⁻_3Λ¹."""
    return f"{family_symbol(letter)}_{index}{form_degree(k)}"


def form_degree(k: int) -> str:
    return "Λ" + "⁰¹²³⁴⁵⁶⁷⁸⁹"[k]


def family_symbol(family: str) -> str:
    return family.replace("-", "⁻")


def _squeezed(text: str) -> str:
    text = re.sub(r"minus|[⁻−–—‑]", "-", text.lower())
    return re.sub(r"\\mathcal|\\cal|[\s^_{}$]|(?<=\w)-(?=\w)", "", text)


def foreign_family(text: object) -> InputError | None:
    for names, advice in _FOREIGN.items():
        if re.fullmatch(rf"(?:{names})\d*", _squeezed(str(text))):
            return InputError(f"{quoted(text)} is not a name here; say {advice}")
    return None


def parse_family(text: object, allowed: tuple[str, ...] = FAMILIES) -> str:
    known = {_squeezed(name): (family, name) for family in _ALIASES for name in _ALIASES[family]}
    typed = _squeezed(str(text))
    if typed in known:
        family = known[typed][0]
        if family not in allowed:
            raise InputError(f"{family} has no basis on the cube; list --spanning shows its span")
        return family
    if error := foreign_family(text):
        raise error

    from difflib import get_close_matches

    options = [key for key, (family, _) in known.items() if family in allowed]
    near = get_close_matches(typed[:40], options, n=1, cutoff=0.5)
    hint = f"did you mean {known[near[0]][1]}? " if near else ""
    raise InputError(f"unknown family {quoted(text)}; {hint}the families are {', '.join(allowed)}")


def _in_range(name: str, value: object, limit: int) -> int:
    number = whole_number(name, value)
    if number < 1:
        raise InputError(f"{name} must be at least 1, not {quoted(number)[1:-1]}")
    if number > limit:
        raise InputError(f"{name} = {quoted(number)[1:-1]} is past the limit of {limit}")
    return number


def parse_n(n: object) -> int:
    return _in_range("n", n, MAX_N)


def parse_r(r: object) -> int:
    return _in_range("r", r, MAX_R)


def parse_orders(text: str) -> range:
    """One order, or a range such as 1-3, 1..3 or 1:3 that includes both ends."""
    ends = re.fullmatch(r"(\d+)(?:-|–|\.\.|:)(\d+)", text.strip())
    first, last = map(parse_r, ends.groups() if ends else (text, text))
    if first > last:
        raise InputError(f"the range of orders {quoted(text)} is empty; put the lower one first")
    return range(first, last + 1)


def _sobolev_name(k: object) -> str:
    name = re.sub(r"[\s()^]", "", str(k).lower()).translate(str.maketrans("¹²", "12"))
    return {"hcurl": "curl", "hdiv": "div"}.get(name, name)


def parse_k(k: object, n: int) -> int:
    by_name = {"h1": 0, "curl": 1, "div": n - 1, "l2": n}
    if _sobolev_name(k) in by_name:
        return by_name[_sobolev_name(k)]
    try:
        degree = whole_number("k", k)
    except InputError:
        raise InputError(f"k must be 0 to {n}, or h1, curl, div or l2, not {quoted(k)}") from None
    if not 0 <= degree <= n:
        raise InputError(f"k must be between 0 and n = {n}, not {quoted(degree)[1:-1]}")
    return degree


def implied_proxy(k: object, proxy: str | None = None) -> str:
    """K given as curl or div implies that proxy, unless `form` is asked for."""
    name = _sobolev_name(k)
    if name not in ("curl", "div"):
        return proxy or "form"
    if proxy in ("curl", "div") and proxy != name:
        raise InputError(f"k is given as {name}, but the proxy as {proxy}")
    return proxy or name


def named(
    family: object, r: object, k: object, n: object = 3, allowed: tuple[str, ...] = FAMILIES
) -> Space:
    dimension = parse_n(n)
    return Space(parse_family(family, allowed), parse_r(r), parse_k(k, dimension), dimension)
