"""What each column of a table holds: by its heading, and where that does not tell, by its cells."""

import re
from collections.abc import Collection

from ....inputs.rows import Row
from ....inputs.source import Cell
from ..formulas.lexer import texts_of, tokenize
from ..names import coordinate_factors, is_prose
from ..titles import Title
from .headings import FIELDS, alternator_axes, cleaned, role, vector_axis

_NUMBER = re.compile(
    r"\$?[-+−]? ?(?:[\d.]+(?:[eE][-+]?\d+)?(?:/\d+)?|\\[dt]?frac[{}\d]+|[¼-¾⅐-⅞])\$?"
)
_POINT = re.compile(r"\$?(?:\\left)?[(\[](?:[-+−\d./,;{} ]|\\[dt]?frac|\\,)+(?:\\right)?[)\]]\$?")
_ROW_LABEL = re.compile(r"\$?[(\[]?(?:[A-Za-z\\]+_?\{?)??(\d{1,6})[}.):\]]*\$?")


def counts_up(column: Row) -> bool:
    """Whether it holds labels such as 1, 2, 3 or N1, N2, N3, and no formulas."""
    labels = [_ROW_LABEL.fullmatch(cell.text) for cell in column]
    if len(column) < 2 or not all(labels) or any(coordinate_factors(cell.text) for cell in column):
        return False
    numbers = [int(label[1]) for label in labels if label]
    return numbers == sorted(set(numbers))


def _has_formulas(column: Row) -> bool:
    def is_formula(cell: Cell) -> bool:
        tokens = list(tokenize(cell.text[:200]))
        return (
            "=" not in cell.text
            and not is_prose(tokens)
            and bool(texts_of(tokens, "name", "number"))
        )

    sample = column[:50]
    return 2 * len(list(filter(is_formula, sample))) > len(sample) and not counts_up(sample)


def _confirmed_role(heading: str, column: Row) -> str:
    """Check a heading against its cells: r may name the order, a coordinate or anything else."""
    kind = role(heading)
    texts = {cell.text for cell in column}
    if heading in ("r", "k", "n") and (len(texts) > 1 or not column[0].text[:1].isdigit()):
        kind = "coordinate" if heading == "r" else "other"
    if kind == "coordinate" and not all(map(_NUMBER.fullmatch, texts)):
        return "other"
    return kind


def _column_role(heading: str, column: Row, headings: Collection[str]) -> str:
    exported = "family" in headings
    if exported and heading.lower() in FIELDS:
        return "field"
    kind = _confirmed_role(heading, column)
    texts = {cell.text for cell in column} - {""}
    if kind in ("label", "other") and _holds_points(texts, column, exported and heading == "node"):
        return "node"
    if kind == "other" or (kind == "scalar" and len(headings) > 1 and counts_up(column)):
        return "formulas" if _has_formulas(column) else "label"
    return kind


def _holds_points(texts: set[str], column: Row, ours: bool) -> bool:
    return bool(texts) and all(map(_POINT.fullmatch, texts)) and (ours or not counts_up(column))


class Columns:
    def __init__(self, header: Row, body: list[Row]) -> None:
        self.headings = {j: cleaned(cell) for j, cell in enumerate(header) if cell.text}
        texts = [cell.text for cell in self.headings.values()]
        self.roles = {
            j: _column_role(cell.text, [row[j] for row in body], texts)
            for j, cell in self.headings.items()
        }

    def of(self, *roles: str) -> list[int]:
        return [j for j, found in self.roles.items() if found in roles]

    def of_functions(self, title: Title) -> list[int]:
        """A table of several form degrees has the columns of them all; pick the title's."""
        by_degree: dict[int | None, list[int]] = {}  # None is for a vector's components
        for j in self.of("component", "scalar"):
            text = self.headings[j].text
            degree = len(alternator_axes(text)) if vector_axis(text) is None else None
            by_degree.setdefault(degree, []).append(j)
        if len(by_degree) > 1 and not self.of("field"):
            by_degree.pop(0, None)  # beside components, "function" only numbers or names the rows
        return by_degree.get(_degree(title)) or next(iter(by_degree.values()), self.of("formulas"))

    def of_nodes(self, row: Row) -> list[int]:
        return [j for j in self.of("node") if row[j].text][:1] or self.of("coordinate")


def _degree(title: Title) -> int | None:
    if title.derivative == "exterior" and title.k is not None and title.n is not None:
        return None if (title.proxy, title.n) == ("curl", 3) else title.k + 1
    return None if title.proxy in ("curl", "div") else title.k
