"""Show on standard error what a command is doing, once it has run for a few seconds."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..progress import status

TERMINAL_SECONDS = 2.0
# In a log there is no line to redraw, so a new one is written at most this often.
LOG_SECONDS = 5.0


class _Display:
    def __init__(self) -> None:
        self._redraws = sys.stderr.isatty()
        self._start = time.monotonic()
        self._due = self._start + (TERMINAL_SECONDS if self._redraws else LOG_SECONDS)
        self._drawn = 0  # the width of the line that is on the screen
        self._lock = threading.Lock()
        self.finished = threading.Event()

    def _write(self, text: str) -> None:
        print(text, end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        with self._lock:
            if self._drawn:
                self._write(f"\r{' ' * self._drawn}\r")
            self._drawn = 0
            self._due = time.monotonic() + TERMINAL_SECONDS

    def update(self) -> None:
        with self._lock:
            now = time.monotonic()
            doing = ": ".join(filter(None, (status.case, status.stage)))
            if doing and now >= self._due and not (status.hidden or self.finished.is_set()):
                self._show(f"{doing} ({now - self._start:.0f} s)")
                self._due = now + (0.2 if self._redraws else LOG_SECONDS)

    def _show(self, line: str) -> None:
        if self._redraws:
            line = line[: shutil.get_terminal_size().columns - 1]
            self._write("\r" + line.ljust(self._drawn))
            self._drawn = len(line)
        else:
            self._write(line + "\n")

    def tick(self) -> None:
        """One stage may take minutes, and its clock should run meanwhile."""
        while not self.finished.wait(0.5):
            self.update()


@contextmanager
def shown() -> Iterator[None]:
    display = _Display()
    status.case = ""
    status.stage = "working"
    status.changed = display.update
    status.clear = display.clear
    threading.Thread(target=display.tick, daemon=True).start()
    try:
        yield
    finally:
        status.changed = status.clear = None
        display.finished.set()
        display.clear()
