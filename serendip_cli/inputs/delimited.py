"""CSV and its relatives: one separator for the whole file, and quoted cells that may hold anything.

The csv module cannot serve here: an error needs the place at which its cell starts, and files
that people type have comments and brackets.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, islice

from .characters import normalised
from .rows import Row
from .source import Cell, Source

_EDGE = r"[,;\t|&]"
_MASKED = re.compile(
    rf'(?P<quoted>(?:^|(?<={_EDGE})) *(?:"(?:[^"]|"")*"|“[^”\n]*”)(?= *(?:{_EDGE}|$)))'
    rf"|(?P<kept>\\[,;&%]|#(?:N/A|[A-Z/0]{{3,}}[!?]|#{{3,}}(?={_EDGE}))|^#(?={_EDGE}))"
    r"|(?P<rule>\\(?:hline|toprule|midrule|bottomrule)|\\\\(?:\[[^\]\n]*\])?[ \t]*$)"
    r"|(?P<comment>^[ \t]*(?:[#%!]|//|sep=.$).*|(?<=\s)(?:[#%]|//\s+[A-Za-z]{2}).*|(?<=[\d)])#.*)",
    re.MULTILINE,
)
_BRACKET = re.compile(r"\([^()\n]*\)|\[[^\[\]\n]*\]|\{[^{}\n]*\}")
_DEPTHS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)
_LABEL = re.compile(r"\s*(\\?[^\W\d][\w{}\[\]]{0,30}(?:\([\w, ]{0,20}\))?) *:?=")
_COORDINATE = re.compile(r"(?i)\\?(?:[xyzwξηζ]|xi|z?eta)(?:[_\[{]*\d+[\]}]?)?")
_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)")


def cut(line: Cell, mask: str, separator: str) -> Row:
    """Split the line where its mask, a text of the same length, has the separator."""
    cells = []
    start = 0
    for piece in mask.split(separator):
        cells.append(line.stripped(start, start + len(piece)))
        start += len(piece) + len(separator)
    return cells


def unquoted(cell: Cell) -> Cell:
    wrapped = len(cell.text) > 1 and cell.text[0] + cell.text[-1] in ('""', "''", "``", "“”", "‘’")
    if wrapped:
        return cell.stripped(1, -1)
    return cell.stripped(1) if cell.text.startswith("'") else cell  # a spreadsheet's mark for text


def _without_brackets(mask: str) -> str:
    for _ in range(4):
        mask, count = _BRACKET.subn(lambda match: "_" * len(match[0]), mask)
        if not count:
            break
    return mask


def _with_decimal_point(cell: Cell, separator: str) -> Cell:
    """A comma between digits is a decimal mark, but 1,250 is left to be refused as unclear."""
    if "," not in cell.text or (separator != ";" and _THOUSANDS.search(cell.text)):
        return cell
    if re.fullmatch(r"[(\[][-+\d,/ ]*[)\]]", cell.text):  # a point
        return cell
    return cell._replace(text=re.sub(r"(?<=\d),(?=\d)", ".", cell.text))


def _between_cells(mask: str) -> str:
    """Drop the signs around a line, and a tab that only pads a comma."""
    return re.sub(r",\s*\t|\t\s*,", ",", mask.strip(" \t;"))


class Delimited:
    def __init__(self, source: Source, loose: bool = False, spaces: bool = False) -> None:
        """In a `loose` file each line may have a label, brackets and a separator of its own.

        With `spaces`, white space separates too, as in a file of numbers.
        """
        self._source = source
        self._loose = loose or spaces
        self._spaces = spaces
        self._comments: list[int] = []
        self.has_quotes = False
        self.labels: dict[int, str] = {}  # of the lines read so far, by their offsets
        # The text with its quoted cells and comments masked, and the first lines of that.
        self.mask = _MASKED.sub(self._masked, source.text)
        self.sample = [_without_brackets(mask) for _, mask in islice(self._lines(), 200)]
        self.separator = self._separator()
        counts = Counter(mask.count(self.separator) for mask in self.sample)
        self._usual = max(counts, key=counts.__getitem__, default=0)
        # A comma beside a letter is no decimal mark.
        self._has_words = any(re.search(r"[^\W\d],|,[^\W\d]", mask) for mask in self.sample[:12])

    def _masked(self, match: re.Match[str]) -> str:
        self.has_quotes |= match.lastgroup == "quoted"
        if match.lastgroup == "comment":
            self._comments.append(match.start())
        return ("_" if match.lastgroup in ("quoted", "kept") else "\0") * len(match[0])

    def _lines(self) -> Iterator[tuple[Cell, str]]:
        for match in re.finditer(r"[^\n]+", self.mask):
            mask = match[0].rstrip("\0")
            text = self._source.text[match.start() : match.start() + len(mask)]
            if "\0" in mask:
                text = "".join(" " if m == "\0" else c for m, c in zip(mask, text))
                mask = mask.replace("\0", " ")
            if text.strip("-=_ \t,;|:"):
                start, stop = self._content(mask, match.start()) if self._loose else (0, len(mask))
                yield Cell(text[start:stop], match.start() + start), mask[start:stop]

    def _content(self, mask: str, offset: int) -> tuple[int, int]:
        """Find what a line holds after its label, and inside brackets that hold all of that."""
        start = 0
        label = "=" in mask and _LABEL.match(mask)
        if label and not _COORDINATE.fullmatch(normalised(label[1])):
            start = label.end()
            self.labels[offset] = label[1]
        body = mask[start:].rstrip(" \t,;")
        first = len(body) - len(body.lstrip())
        if not body.endswith((")", "]", "}")):
            return start, len(mask)
        depths = list(accumulate(_DEPTHS.get(letter, 0) for letter in body[first:]))
        if depths[-1] or min(depths[:-1], default=0) < 1:
            return start, len(mask)
        return start + first + 1, start + len(body) - 1

    def _separator(self) -> str:
        """Find the one that most lines have. A comma comes last, as it may be a decimal mark."""
        if stated := re.match(r"\s*sep=(.)$", self._source.text, re.MULTILINE):
            return stated[1]
        counts: Counter[str] = Counter()
        for mask in self.sample:
            inner = _between_cells(mask)
            counts.update(separator for separator in "|&;\t," if separator in inner)
            if "," not in inner and mask.rstrip(" ").endswith((";;", "\t")):
                counts.update({mask.rstrip(" ")[-1]} - set(inner))
        most = max(counts.values(), default=0)
        return next((s for s in "|&;\t" if 4 * counts[s] >= 3 * most > 0), ",")

    def report_comments(self) -> None:
        for start in self._comments:
            self._source.pass_over("comments", start)

    def _separator_in(self, mask: str) -> str:
        """Choose one line's separator. A space stands for any white space."""
        usual = 0 < mask.count(self.separator) == self._usual
        if not self._loose or (usual and (self.separator != "," or self._has_words)):
            return self.separator
        inner = _between_cells(mask)
        if found := next((sign for sign in "|&;\t" if sign in inner), None):
            return found
        lone_commas = not re.search(r",\s|\s,|,\S*,", inner)
        if self._spaces and lone_commas and len(inner.split()) > 1:
            return " "
        return self.separator if "," not in inner else ","

    def rows(self) -> Iterator[Row]:
        for line, mask in self._lines():
            if re.search(r"[(\[{][^)\]}]*[,;\t|&]", mask) and not self._spaces:
                mask = _without_brackets(mask)
            separator = self._separator_in(mask)
            if separator == " ":
                cells = [
                    line.stripped(*word.span()) for word in re.finditer(r"\S+", mask.rstrip(" ;"))
                ]
            else:
                cells = cut(line, mask if separator in ";\t" else mask.rstrip(" \t;"), separator)
            yield [_with_decimal_point(unquoted(cell), separator) for cell in cells]
