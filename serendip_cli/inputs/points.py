"""Points from CSV or text, one a line."""

import re
from collections.abc import Iterator
from math import isfinite

from .. import progress
from ..algebra.indices import variables
from ..errors import quoted
from .characters import AXES, NUMBER, normalised, plain_name
from .delimited import Delimited
from .rows import Row, refuse_width, row_start, texts_in, trimmed
from .source import Cell, RefusalError, Source

_COORDINATE = re.compile(rf"([-+]?) ?({NUMBER})(?: ?/ ?({NUMBER}))?")
_TOTAL = re.compile(r"(?i)(?:grand |sub)?(?:totals?|sums?|mean|average):?")
_NOT_FINITE = re.compile(
    r"[-+]?(?:nan|inf|infinity|∞|n/?a|null|none)|#[A-Z/0]+[!?]?", re.IGNORECASE
)


def _coordinate(cell: Cell) -> float:
    match = _COORDINATE.fullmatch(normalised(cell.text))
    if match is None and not _NOT_FINITE.fullmatch(cell.text):
        raise RefusalError(cell.offset, f"{quoted(cell.text)} is not a number")
    if match:
        top = float(match[1] + match[2].lower().replace("d", "e"))
        bottom = float((match[3] or "1").lower().replace("d", "e"))
        if bottom and isfinite(bottom) and isfinite(top / bottom):
            return top / bottom
    raise RefusalError(cell.offset, f"{quoted(cell.text)} is not a finite number")


def axis_name(cell: Cell) -> str | None:
    bare = re.sub(r"\s+[(\[].*|[ _]coord.*|\$", "", cell.text[:99], flags=re.IGNORECASE)
    name = plain_name(normalised(bare)).lower()
    return name if name in AXES or re.fullmatch(r"x[_\[]?\d\]?", name) else None


def _is_number(text: str) -> bool:
    return bool(_COORDINATE.fullmatch(normalised(text)))


def _is_title(cells: Row, first_name: int) -> bool:
    """Whether a row is a title that mentions a variable, as "Gauss points, x" does."""
    text = " ".join(texts_in(cells))[:500]
    starts_with_word = re.search(r"[^\W\d]{2}", " ".join(texts_in(cells[:first_name]))[:500])
    has_words = re.search(r"[^\W\d]{3}|[^\W\d]{2} +[^\W\d]{2}", text)
    return bool(starts_with_word and has_words) and "=" not in text


def _header(cells: Row, n: int) -> list[int] | None:
    """Find the column of each variable, if the row names any. Other columns are passed over."""
    names = {j: name for j, cell in enumerate(cells) if (name := axis_name(cell))}
    texts = texts_in(cells)
    if not names or any(map(_is_number, texts)):
        return None
    if len(names) < n and _is_title(cells, min(names)):
        return None
    axes = _axes(names, n)
    if sorted(axes.values()) != list(range(n)):
        message = f"the header must name {', '.join(variables(n))} once each for n = {n}"
        raise RefusalError(cells[0].offset, message)
    return sorted(axes, key=axes.__getitem__)


def _axes(names: dict[int, str], n: int) -> dict[int, int]:
    first = 0 if "0" in "".join(names.values()) else 1
    # Beside x, y and z, a column w holds quadrature weights.
    names = {j: name for j, name in names.items() if n > 3 or name != "w"}
    return {j: AXES[x] if x in AXES else int(x.rstrip("]")[-1]) - first for j, x in names.items()}


def _is_heading(cells: Row, n: int) -> bool:
    filled = list(map(normalised, texts_in(cells)))
    if any(map(_NOT_FINITE.fullmatch, filled)) or _COORDINATE.match(filled[0]):
        return False
    words = [text for text in filled if re.search(r"[^\W\d]{2}", text)]
    return not any(map(_is_number, filled)) or len(words) > (1 if len(filled) == n else 0)


class _PointTable:
    def __init__(self, source: Source, n: int) -> None:
        self._source = source
        self._n = n
        self.header: Row = []
        self._columns = list(range(n))
        self.count = 0

    def point(self, cells: Row) -> list[float] | None:
        """Read a row, unless it is a header or a heading."""
        if not _COORDINATE.fullmatch(cells[0].text) and self._is_no_point(cells):
            return None
        if self.header:
            refuse_width(cells, max(self._columns) + 1, len(self.header))
        elif len(cells := trimmed(cells, self._n)) != self._n:
            message = f"a point needs {self._n} coordinates for n = {self._n}"
            raise RefusalError(row_start(cells), f"{message}, but this row has {len(cells)}")
        if self.header and (label := next(filter(_TOTAL.fullmatch, texts_in(cells)), None)):
            self._source.assume(row_start(cells), "total", quoted(label))
        self.count += 1
        return [_coordinate(cells[j]) for j in self._columns]

    def _is_no_point(self, cells: Row) -> bool:
        if columns := _header(cells, self._n):
            self.header = cells
            self._columns = columns
        elif not self.count and not self.header and _is_heading(cells, self._n):
            self._source.pass_over("headings", row_start(cells))
        else:
            return False
        return True


def read_points(source: Source, n: int) -> Iterator[list[float]]:
    """Give the points one at a time: a large file has more than fit in memory as lists."""
    table = _PointTable(source, n)
    with source.refusing():
        for point in filter(None, map(table.point, Delimited(source, spaces=True).rows())):
            yield point
            if table.count % 10_000 == 0:
                progress.stage(f"reading, {table.count:,} points")
    if source.omissions.passed and not table.count and not table.header:
        raise source.error(0, "there is text but no point in this file")
    if not table.count:
        source.assume(0, "no_points")
