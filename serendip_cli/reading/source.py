"""The one place where input is decoded, and where an offset becomes a line and a column."""

import codecs
import re
import sys
from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

from ..errors import InputError

MAX_BYTES = 64 * 2**20

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]")
_FENCE = re.compile(r"^ *```[\w+]* *$", re.MULTILINE)  # around text that was pasted from Markdown


class Cell(NamedTuple):
    text: str
    offset: int

    def stripped(self, start: int = 0, stop: int | None = None) -> "Cell":
        """A slice, without the white space around it."""
        text = self.text[start:stop]
        bare = text.lstrip()
        return Cell(bare.rstrip(), self.offset + start + len(text) - len(bare))


class Source:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        text = _INVISIBLE.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
        self.text = _FENCE.sub("", text) if "```" in text else text
        self.notes: list[str] = []  # what was passed over, for the user to see

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line(self, offset: int) -> int:
        return bisect_right(self._starts, offset)

    def lines(self) -> list[Cell]:
        return [Cell(m[0], m.start()) for m in re.finditer(r"[^\n]+", self.text) if m[0].strip()]

    def error(self, offset: int, message: str) -> InputError:
        line = self.line(offset)
        column = offset - self._starts[line - 1] + 1
        return InputError(f"{self.name}, line {line}, column {column}: {message}")


def _encoding(data: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    # UTF-16 without a mark: most characters are ASCII, so every other byte is zero.
    even, odd = data[0:400:2], data[1:400:2]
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


def read_source(path: str) -> Source:
    """`-` is standard input."""
    if path == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        return decode("stdin", sys.stdin.buffer.read(MAX_BYTES + 1))
    name = path if path.isprintable() else ascii(path)
    try:
        with open(path, "rb") as stream:
            return decode(name, stream.read(MAX_BYTES + 1))
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
