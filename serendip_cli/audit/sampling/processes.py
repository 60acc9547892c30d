"""Run a program in bounded time and memory, and leave nothing of it behind."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from ...errors import InputError, quoted

_ENDLESS = "Does it stop at the end of its input?"
_KEPT_ERRORS = 4_000  # bytes


class Outcome(NamedTuple):
    output: str
    errors: str  # the start of its standard error
    fault: str  # empty if it ended well


class _Reader(threading.Thread):
    """Drains a pipe, so that the program never waits for us, and keeps the start."""

    def __init__(self, pipe: IO[bytes] | None, limit: int) -> None:
        super().__init__(daemon=True)
        self._pipe = pipe
        self._limit = limit
        self.data = bytearray()
        self.overflowed = False
        self.start()

    def run(self) -> None:
        assert self._pipe is not None
        with self._pipe:
            while chunk := os.read(self._pipe.fileno(), 1 << 16):
                self.data += chunk[: self._limit - len(self.data)]
                self.overflowed = len(self.data) == self._limit

    @property
    def text(self) -> str:
        self.join(1)
        return bytes(self.data).decode(errors="replace")


def _marked(mark: bytes) -> list[int]:
    """Find the processes that have this in their environment. Only Linux shows that."""
    found = []
    for environment in Path("/proc").glob("[0-9]*/environ"):
        with suppress(OSError):
            if mark in environment.read_bytes():
                found.append(int(environment.parent.name))
    return found


class Process(subprocess.Popen[bytes]):
    """A program that can be ended together with all that it has started."""

    def __init__(
        self, words: Sequence[str], stdin: IO[bytes] | int, stderr: int | None, **variables: str
    ) -> None:
        """`variables` are added to its environment. Its output goes to a pipe."""
        # Its children inherit the mark, even those that leave its group of processes.
        self._mark = f"SERENDIP_RUN_{os.urandom(8).hex()}"
        variables[self._mark] = "1"
        try:
            super().__init__(
                words,
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=stderr,
                env=os.environ | variables,
                start_new_session=True,
            )
        except OSError as error:
            local = os.path.isfile(words[0]) and not os.path.dirname(words[0])
            advice = f"; for the file in this folder, say ./{words[0]}" if local else ""
            raise InputError(f"cannot run {quoted(words[0])}: {error.strerror}{advice}") from None

    def end(self) -> None:
        with suppress(OSError):
            if os.name == "posix":
                os.killpg(self.pid, signal.SIGKILL)
            elif self.poll() is None:
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(self.pid)], capture_output=True)
        self.kill()
        self.wait()
        killed: set[int] = set()
        while strays := set(_marked(self._mark.encode())) - killed:  # they may be starting more
            for pid in strays:
                with suppress(OSError):
                    os.kill(pid, signal.SIGKILL)
            killed |= strays


def how_it_ended(status: int) -> str:
    if status >= 0:
        return f"ended with the exit status {status}."
    return f"was ended by a signal: {signal.strsignal(-status)}."


def _await(process: Process, output: _Reader, seconds: float) -> str:
    deadline = time.monotonic() + seconds
    while process.poll() is None and not output.overflowed:
        if time.monotonic() > deadline:
            return f"did not end within {seconds:g} s (see --timeout). {_ENDLESS}"
        time.sleep(0.002)
    return how_it_ended(process.returncode) if process.returncode else ""


def run_program(words: Sequence[str], text: str, seconds: float, limit: int) -> Outcome:
    """Give it `text` as its standard input, and take up to `limit` bytes of output.

    The text is in a file, so that the program may read when it likes. SERENDIP_POINTS names that
    file, for a program such as MATLAB, which has no standard input.
    """
    with tempfile.TemporaryDirectory(prefix="serendip-", ignore_cleanup_errors=True) as folder:
        points = Path(folder, "points.txt")
        points.write_text(text)
        with points.open("rb") as given:
            process = Process(words, given, subprocess.PIPE, SERENDIP_POINTS=str(points))
        try:
            output = _Reader(process.stdout, limit)
            errors = _Reader(process.stderr, _KEPT_ERRORS)
            fault = _await(process, output, seconds)
        finally:
            process.end()
    printed = output.text
    if output.overflowed:
        fault = f"prints far more than a line for each point. {_ENDLESS}"
    return Outcome(printed, errors.text, fault)
