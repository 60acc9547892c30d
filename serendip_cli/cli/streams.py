"""Standard streams that give the right status even if closed, full or without a reader."""

import io
import os
import signal
import sys
from typing import Any

from .. import progress


class _Output(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            with progress.writing(self.isatty(), ends_line=data[-1:] == b"\n"):
                return super().write(data)
        except BrokenPipeError:  # the reader has gone: end quietly, as other filters do
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
            signal.raise_signal(signal.SIGPIPE)
            raise


class _Messages(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError:  # the work and its status matter more than the news of them
            return len(data)


def _reopened(raw: io.FileIO, old: Any) -> io.TextIOWrapper:
    return io.TextIOWrapper(
        io.BufferedWriter(raw, 1 << 16),
        encoding=old.encoding if old else "utf-8",
        errors="backslashreplace",
        line_buffering=isinstance(raw, _Messages) or raw.isatty(),
    )


def prepare() -> None:
    if os.name != "posix":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        return
    # The next file that is opened would take the number of a closed stream. What takes it here is
    # open the wrong way round, so that to use it is still an error.
    for number, wrong_way in enumerate((os.O_WRONLY, os.O_RDONLY, os.O_RDONLY)):
        try:
            os.fstat(number)
        except OSError:
            os.open(os.devnull, wrong_way)
    sys.stdout = _reopened(_Output(1, "w", closefd=False), sys.stdout)
    sys.stderr = _reopened(_Messages(2, "w", closefd=False), sys.stderr)
