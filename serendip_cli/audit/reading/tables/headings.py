"""What the heading of a column says that the column holds."""

import re
from functools import lru_cache

from ....inputs.characters import AXES, plain_name
from ....inputs.source import Cell
from ..formulas.lexer import texts_of, tokenize
from ..names import coordinate_factors, differential_of, is_coordinate, names_derivative

FIELDS = ("family", "r", "k", "n", "variant", "cell", "proxy", "derivative", "part")
_LABELS = {"block", "face", "node", "#", "index", "id", "no", "no.", "name", "label", "i", "j"}
_LABELS |= {"kind", "level", "dof", "number", "vertex", "coordinates", "position"}
_SCALAR = re.compile(
    r"(?:shape |basis )?(?:functions?|form|value|polynomial|formula|expression)s?\b.*"
    r"|(?:N|H|h|phi|psi|varphi|Phi)(?:_?[ijka])?"
)
_VECTOR = re.compile(r"\$?[uvfFEBHA]_?\{?([xyzw]|x?[1-8])\}?\$?", re.IGNORECASE)
_FILLER = re.compile(r"\b(?:coefficients?|coeff|components?|of)\b|[()$`*]", re.IGNORECASE)


def cleaned(cell: Cell) -> Cell:
    text = _FILLER.sub(" ", cell.text).strip()
    shouts = (text.isupper() or text.istitle()) and not re.match(r"[NH]$|N[_\si]", text)
    return cell._replace(text=text.lower() if shouts else text)


def _axis(differential: str, first: int) -> int | None:
    name = (differential_of(differential) or "").lower()
    number = re.fullmatch(r"xi?_?(\d)", name)
    return int(number[1]) - first if number else AXES.get(name)


@lru_cache(maxsize=256)
def alternator_axes(text: str, first: int = 1) -> tuple[int, ...]:
    """Find the axes of the differentials in a heading such as dy∧dz. Any other text has none."""
    words = [token.text for token in tokenize(text[:200]) if token.kind not in ("*", "^", "gap")]
    axes = [_axis(factor, first) for word in words for factor in coordinate_factors(word) or [""]]
    known = tuple(axis for axis in axes if axis is not None)
    return known if len(known) == len(axes) else ()


def vector_axis(text: str) -> int | None:
    """Find the axis of a heading such as u_x or E_y. Numbers count only as we write them."""
    match = _VECTOR.fullmatch(text)
    if match is None or (match[1].isdigit() and not text.strip("$").startswith("u_")):
        return None
    return int(match[1][-1]) - 1 if match[1][-1].isdigit() else AXES[match[1].lower()]


def coordinate_in(text: str) -> str:
    r"""Give xi for the heading \xi_i of a column of nodes, and no text for other headings."""
    name = re.sub(r"_[ijka]$", "", plain_name(text[:21]))
    plain = re.fullmatch(r"[\w\\{}]{1,20}", text)
    return name if plain and (is_coordinate(name) or len(coordinate_factors(name)) == 1) else ""


def _heads_functions(text: str, names: list[str]) -> bool:
    applied = names and _SCALAR.fullmatch(names[0]) and all(map(is_coordinate, names[1:]))
    return bool(applied or _SCALAR.fullmatch(text))


@lru_cache(maxsize=256)
def role(text: str) -> str:
    """Say what a column holds, by its heading. "data" is a formula, and so no heading."""
    names = texts_of(tokenize(text[:200]), "name")
    if alternator_axes(text) or vector_axis(text) is not None:
        return "component"
    if text in FIELDS:
        return "field"
    if names_derivative("".join(names)) or re.match("partial|nabla", "".join(names)):
        return "derivative"
    if _heads_functions(text, names):
        return "scalar"
    if text in _LABELS or (names[:1] == ["node"] and len(names) < 5):
        return "label"
    if coordinate_in(text):
        return "coordinate"
    return "data" if all(map(coordinate_factors, names)) else "other"
