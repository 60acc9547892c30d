"""Samples from any program that reads points and prints numbers."""

import os
import shlex
from contextlib import suppress
from itertools import cycle

import numpy as np

from ... import progress
from ...errors import InputError, quoted
from ...writing.words import counted
from .errors import ShapeError
from .lines import Contents, from_lines
from .processes import run_program
from .samplers import as_number, refuse_dimension, refuse_width
from .samples import Samples
from .series import Floats

_FIRST_LIMIT = 4 * 2**20  # bytes of output for one point
_BYTES_A_NUMBER = 100
_BATCH_NUMBERS = 1_000_000  # from one run


def _words(line: str) -> list[str]:
    return line.replace(",", " ").replace(";", " ").split()


def split_command(command: str, windows: bool) -> list[str]:
    """Split as a shell would. On Windows a backslash is part of a path, and escapes nothing."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split = True
    lexer.commenters = ""
    if windows:
        lexer.escape = ""
    return list(lexer)


class ProgramSampler:
    """Starts the program once with one point, to count its numbers, since lines may be wrapped."""

    table = components = None

    def __init__(self, command: str, n: int, contents: Contents, seconds: float) -> None:
        refuse_dimension(n)
        try:
            self._words = split_command(command, windows=os.name == "nt")
        except ValueError as error:
            raise InputError(f"the command of --run cannot be split: {error}") from None
        if not self._words:
            raise InputError("--run needs a command, such as ./driver")
        self._command = command
        self._contents = contents
        self._seconds = seconds
        self.name = quoted(command)
        self.n = n
        self._widths: list[int] = []  # of the lines for one point
        self._errors = ""

    def with_n(self, n: int) -> "ProgramSampler":
        return ProgramSampler(self._command, n, self._contents, self._seconds)

    def _message(self, fault: str) -> str:
        errors = "".join(c if c.isprintable() else " " for c in self._errors)
        if start := " ".join(errors.split())[:300]:
            return f"{self.name} {fault} Its standard error starts: {start}"
        return f"{self.name} {fault}"

    def _lines(self, points: Floats, limit: int) -> list[list[float]]:
        progress.stage(f"running, {counted(len(points), 'point')}")
        text = "".join(" ".join(map(repr, point)) + "\n" for point in points.tolist())
        output, self._errors, fault = run_program(self._words, text, self._seconds, limit)
        if fault:
            ended = fault.startswith(("ended", "was"))
            raise (ShapeError if ended else InputError)(self._message(fault))
        lines = (self._numbers(line, i) for i, line in enumerate(output.splitlines(), 1))
        return list(filter(None, lines))

    def _numbers(self, line: str, place: int) -> list[float]:
        with suppress(ValueError):
            return list(map(float, _words(line)))
        numbers = list(map(as_number, _words(line)))
        if None in numbers:
            word = quoted(_words(line)[numbers.index(None)])
            fault = (
                f"prints {word} in line {place}, which is no number. Send text to standard error."
            )
            raise InputError(self._message(fault))
        return [number for number in numbers if number is not None]

    def _refuse_shape(self, lines: list[list[float]], count: int) -> None:
        for place, (line, width) in enumerate(zip(lines, cycle(self._widths)), 1):
            if len(line) != width:
                numbers = counted(len(line), "number")
                fault = f"prints lines of unequal length: {numbers} in line {place}"
                raise ShapeError(self._message(f"{fault}, where {width} are due."))
        if len(lines) != count * len(self._widths):
            fault = (
                f"prints {counted(len(lines), 'line')} for {counted(count, 'point')} of "
                f"n = {self.n} coordinates"
            )
            raise ShapeError(
                self._message(f"{fault}, where {count * len(self._widths):,} are due.")
            )

    def _count_numbers(self, point: Floats) -> None:
        lines = self._lines(point, _FIRST_LIMIT)
        if not lines:
            fault = f"prints no line for a point of n = {self.n} coordinates."
            raise ShapeError(self._message(fault))
        first = from_lines(self.name, point, np.concatenate(lines)[None], self._contents)
        refuse_width(first.values.size, self.n, None)
        self._widths = list(map(len, lines))

    def sample(self, points: Floats) -> Samples:
        if not self._widths:
            self._count_numbers(points[:1])
        step = max(_BATCH_NUMBERS // sum(self._widths), 1)
        parts = [self._batch(points[at : at + step]) for at in range(0, len(points), step)]
        return from_lines(self.name, points, np.vstack(parts), self._contents)

    def _batch(self, points: Floats) -> Floats:
        lines = self._lines(
            points, _BYTES_A_NUMBER * len(points) * sum(self._widths) + _FIRST_LIMIT
        )
        self._refuse_shape(lines, len(points))
        return np.concatenate(lines).reshape(len(points), -1)
