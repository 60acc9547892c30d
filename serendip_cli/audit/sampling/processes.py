"""Run a program once, in bounded time and memory, and leave nothing of it behind."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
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
            while chunk := self._pipe.read(1 << 16):
                self.data += chunk[: self._limit - len(self.data)]
                self.overflowed = len(self.data) == self._limit

    @property
    def text(self) -> str:
        self.join(1)
        return bytes(self.data).decode(errors="replace")


def _kill(process: "subprocess.Popen[bytes]") -> None:
    """End it, and all that it has started."""
    with suppress(OSError):
        if os.name == "posix":
            os.killpg(process.pid, signal.SIGKILL)
        process.kill()
    process.wait()


def _await(process: "subprocess.Popen[bytes]", output: _Reader, seconds: float) -> str:
    deadline = time.monotonic() + seconds
    while process.poll() is None and not output.overflowed:
        if time.monotonic() > deadline:
            return f"did not end within {seconds:g} s (see --timeout). {_ENDLESS}"
        time.sleep(0.002)
    if (status := process.returncode) is None or status == 0:
        return ""
    if status > 0:
        return f"ended with the exit status {status}."
    return f"was ended by a signal: {signal.strsignal(-status)}."


def run_program(words: Sequence[str], text: str, seconds: float, limit: int) -> Outcome:
    """Give it `text` as its standard input, and take up to `limit` bytes of output."""
    with tempfile.TemporaryFile() as given:  # a file and no pipe, so that it may read when it likes
        given.write(text.encode())
        given.seek(0)
        pipe = subprocess.PIPE
        try:
            process = subprocess.Popen(
                words, 0, stdin=given, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except OSError as error:
            local = os.path.isfile(words[0]) and not os.path.dirname(words[0])
            advice = f"; for the file in this folder, say ./{words[0]}" if local else ""
            raise InputError(f"cannot run {quoted(words[0])}: {error.strerror}{advice}") from None
        try:
            output = _Reader(process.stdout, limit)
            errors = _Reader(process.stderr, _KEPT_ERRORS)
            fault = _await(process, output, seconds)
        finally:
            _kill(process)
    printed = output.text
    if output.overflowed:
        fault = f"prints far more than a line for each point. {_ENDLESS}"
    return Outcome(printed, errors.text, fault)
