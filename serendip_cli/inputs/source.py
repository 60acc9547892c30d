"""The one place where input is decoded, and where an offset becomes a line and a column."""

import codecs
import re
import sys
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from .. import progress
from ..errors import InputError, quoted
from ..remarks import Omissions, Remark

MAX_BYTES = 64 * 2**20

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]")
_FENCE = re.compile(r"^ *(?:```+|~~~)[ {]*([\w+]*)}? *$", re.MULTILINE)
_FILLED = re.compile(r"\S.*")
_SHOWN = 74  # characters of a line, above the caret


class RefusalError(Exception):
    """What cannot be read, and where. `Source.refusing` turns it into a message."""

    def __init__(self, offset: int, message: str) -> None:
        self.offset = offset
        self.message = message


RUN_INSTEAD = (
    "To check such code, run it: with --call FILE.py:NAME, or with --run and the main program "
    "that 'serendip driver' prints"
)


class MiscomputedError(RefusalError):
    """A refusal of code that would not compute its formulas, however else it might be read."""


class LimitError(RefusalError):
    """A refusal that ends the reading, even in a statement that nothing needs."""


class Fence(NamedTuple):
    """The inside of a Markdown fence, and the language that it names."""

    start: int
    stop: int
    language: str


class Cell(NamedTuple):
    text: str
    offset: int

    def stripped(self, start: int = 0, stop: int | None = None) -> "Cell":
        """A slice, without the white space around it."""
        text = self.text[start:stop]
        bare = text.lstrip()
        return Cell(bare.rstrip(), self.offset + start + len(text) - len(bare))


def blank(text: str) -> str:
    """White space of the same shape, so that offsets stay right."""
    return "\n".join(" " * len(line) for line in text.split("\n"))


def blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda match: blank(match[0]), text)


@dataclass
class Ledger:
    """The account that is kept while a file is read."""

    passed: dict[str, set[int]] = field(default_factory=dict)  # the lines of each kind
    assumed: dict[Remark, set[int]] = field(default_factory=dict)
    statements: list[tuple[int, int]] = field(default_factory=list)  # where each starts and stops
    used: set[int] = field(default_factory=set)  # where the formulas start that are needed


class Source:
    """A text, with the record of what was passed over in it and of what was assumed."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.whole = _INVISIBLE.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
        self.text = self.whole  # what is to be read
        self.chosen_lines: set[int] = set()  # empty if the whole file is read
        self.ledger = Ledger()
        self._prose_lines: set[int] = set()
        self._matched: dict[re.Pattern[str], bool] = {}
        self.fences: list[Fence] = []
        if "```" in text or "~~~" in text:
            marks = list(_FENCE.finditer(self.whole))
            pairs = zip(marks[::2], marks[1::2])
            self.fences = [Fence(a.end(), b.start(), a[1].lower()) for a, b in pairs]
            self.text = blanked(_FENCE, self.whole)
        self.code_fences = [f for f in self.fences if f.language not in ("math", "latex", "tex")]

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.whole))]

    @property
    def omissions(self) -> Omissions:
        """The ledger as it stands."""
        return Omissions(
            passed={what: frozenset(lines) for what, lines in self.ledger.passed.items()},
            assumed={remark: frozenset(lines) for remark, lines in self.ledger.assumed.items()},
            chosen_lines=frozenset(self.chosen_lines),
        )

    def line(self, offset: int) -> int:
        return bisect_right(self._starts, offset)

    def column(self, offset: int) -> int:
        return offset - self._starts[self.line(offset) - 1] + 1

    def lines(self) -> list[Cell]:
        return [Cell(m[0], m.start()) for m in re.finditer(r"[^\n]+", self.text) if m[0].strip()]

    def matches(self, pattern: re.Pattern[str]) -> bool:
        """Whether the pattern stands anywhere in the file, which is searched only once."""
        if pattern not in self._matched:
            self._matched[pattern] = bool(pattern.search(self.whole))
        return self._matched[pattern]

    def keep_lines(self, wanted: str) -> None:
        """Blank all but these lines, typed as 60-110, 60- or 1-9,60-110."""
        lines = self.text.split("\n")
        kept = self.chosen_lines
        for part in wanted.split(","):
            ends = re.fullmatch(r"\s*(\d{1,9})\s*(?:([-–:]|\.\.)\s*(\d{0,9}))?\s*", part)
            first = last = int(ends[1]) if ends else 0
            if ends and ends[2]:
                last = int(ends[3] or len(lines))
            if first > len(self.text.rstrip("\n").split("\n")):
                raise InputError(f"{self.name} ends before line {first}; check --lines")
            if not 0 < first <= last:
                raise InputError(f"--lines takes ranges such as 60-110, not {quoted(part)}")
            kept.update(range(first, min(last, len(lines)) + 1))
        self.text = "\n".join(t if i in kept else blank(t) for i, t in enumerate(lines, 1))

    def pass_over(self, what: str, start: int, stop: int = 0) -> None:
        """Record that some lines are not used. `what` is a plural, such as "comments"."""
        lines = range(self.line(start), self.line(max(stop - 1, start)) + 1)
        self.ledger.passed.setdefault(what, set()).update(lines)

    def pass_over_prose(self, start: int, stop: int = 0) -> None:
        """Mark some lines as holding sentences, in which a formula may only be mentioned."""
        self.pass_over("text", start, stop)
        self._prose_lines.update(range(self.line(start), self.line(max(stop - 1, start)) + 1))

    def pass_over_text(self, start: int, stop: int) -> None:
        for line in _FILLED.finditer(self.text, start, stop):
            self.pass_over_prose(line.start())

    def pass_over_unused(self) -> None:
        """Name every line of a statement that holds no used formula, unless it is named already."""
        used = sorted(self.ledger.used)
        named = set().union(*self.ledger.passed.values())
        for start, stop in self.ledger.statements:
            lines = set(range(self.line(start), self.line(stop - 1) + 1)) - named
            if lines and bisect_right(used, start - 1) == bisect_right(used, stop - 1):
                self.ledger.passed.setdefault("other statements", set()).update(lines)

    def is_in_text(self, offset: int) -> bool:
        """Whether the line of this offset has prose in it."""
        return self.line(offset) in self._prose_lines

    def assume(self, offset: int, kind: str, *details: object) -> None:
        self.ledger.assumed.setdefault(Remark(kind, details), set()).add(self.line(offset))

    def error(self, offset: int, message: str) -> InputError:
        """The message, and below it the line with a caret."""
        line = self.line(offset)
        column = self.column(offset)
        before = min(column - 1, _SHOWN - 20)
        shown = self.whole[offset - before : offset - before + _SHOWN].split("\n")[0]
        shown = "".join(c if c.isprintable() else " " for c in shown).rstrip()
        place = f"{self.name}, line {line}, column {column}"
        return InputError(f"{place}: {message}\n  {shown}\n  {' ' * before}^")

    @contextmanager
    def on_trial(self) -> Iterator[None]:
        """Try a reading, and keep no record of what it passes over or assumes."""
        ledger = self.ledger
        self.ledger = deepcopy(ledger)
        try:
            yield
        finally:
            self.ledger = ledger

    @contextmanager
    def refusing(self) -> Iterator[None]:
        try:
            yield
        except RefusalError as refusal:
            raise self.error(refusal.offset, refusal.message) from None


def _encoding(data: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    # UTF-16 without a mark: most characters are ASCII, so every other byte is zero.
    even = data[0:400:2]
    odd = data[1:400:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if 2 * high.count(0) > len(high) and 2 * low.count(0) < len(low):
            return encoding
    text = data.decode("utf-8", errors="replace")
    stray = text.count("\ufffd")
    if 2 * stray > len(text) - len(text.encode("ascii", "ignore")):
        # Right for ², ³, · and ×. Any other code page can differ only in comments and titles, or
        # in characters that the parser refuses.
        return "cp1252"
    return "utf-8"


def decode(name: str, data: bytes) -> Source:
    if len(data) > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_BYTES >> 20} MiB")
    text = data.decode(_encoding(data), errors="replace")
    if "\0" in text or data.startswith((b"PK\x03\x04", b"%PDF-")):
        raise InputError(f"{name} is not a text file; save it as CSV or plain text")
    return Source(name, text)


def read_source(path: str, lines: str | Sequence[int] | None = None) -> Source:
    """Read a file, or stdin for `-`. `lines` are as for --lines, or are the first and the last."""
    source = _read(path)
    if isinstance(lines, Sequence) and not isinstance(lines, str) and lines:
        lines = f"{lines[0]}-{lines[-1]}"
    if lines is not None:
        source.keep_lines(str(lines))
    return source


def _read(path: str) -> Source:
    if path == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        progress.stage("")  # someone may be typing
        data = sys.stdin.buffer.read(MAX_BYTES + 1)
        progress.stage("reading")
        return decode("stdin", data)
    name = path if path.isprintable() else ascii(path)
    try:
        with open(path, "rb") as stream:
            return decode(name, stream.read(MAX_BYTES + 1))
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
