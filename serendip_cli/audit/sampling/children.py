"""Samples from Python functions that run in a child process, where they may crash or hang."""

import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress

from ... import progress
from ...errors import InputError
from ...writing.words import counted
from .errors import ShapeError
from .loading import Names
from .processes import Process, how_it_ended
from .samples import Samples
from .series import Floats
from .worker import Reply, Request

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {Reply.__module__} import serve; serve()"
_GRACE = 0.5  # seconds in which a child may end by itself, and so remove its own files


def _started() -> Process:
    """What the code prints is unbuffered, so that a crash loses none of it."""
    words = [sys.executable, "-u", "-c", _START, *sys.path]
    return Process(words, subprocess.PIPE, stderr=None, GFORTRAN_UNBUFFERED_PRECONNECTED="y")


class _Exchange(threading.Thread):
    """Sends a request and waits for the answer, which may never come."""

    def __init__(self, process: Process, request: Request) -> None:
        super().__init__(daemon=True)
        self._process = process
        self._request = request
        self.answer: Reply | InputError | None = None
        self.answered = threading.Event()
        self.start()

    def run(self) -> None:
        process = self._process
        assert process.stdin and process.stdout
        with suppress(OSError, ValueError, EOFError, pickle.UnpicklingError):  # if it has ended
            pickle.dump(self._request, process.stdin)
            process.stdin.flush()
            self.answer = pickle.load(process.stdout)
            self.answered.set()


class Child:
    """One process for all the calls. After a crash, the next request starts another."""

    def __init__(self, names: Names, seconds: float) -> None:
        self._names = names
        self._seconds = seconds
        self._deadline = time.monotonic() + seconds
        self._process: Process | None = None

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *_: object) -> None:
        if process := self._process:
            try:
                with suppress(OSError, subprocess.TimeoutExpired):
                    assert process.stdin
                    process.stdin.close()
                    process.wait(_GRACE)
            finally:
                process.end()

    def _refuse_if_late(self) -> None:
        if time.monotonic() > self._deadline:
            raise InputError(f"the check did not end within {self._seconds:g} s; see --timeout")

    def _answer(self, process: Process, request: Request) -> Reply | InputError:
        exchange = _Exchange(process, request)
        while exchange.answer is None:
            self._refuse_if_late()
            if process.poll() is not None:
                fault = how_it_ended(process.returncode)
                raise ShapeError(f"the process of {self._names.values} {fault} It gave no result.")
            exchange.answered.wait(0.01)
        return exchange.answer

    def ask(self, n: int | None, points: Floats | None) -> Reply:
        self._refuse_if_late()
        process = self._process or _started()
        self._process = None
        try:
            answer = self._answer(process, Request(self._names, n, points))
        except BaseException:
            process.end()
            raise
        self._process = process
        if isinstance(answer, InputError):
            raise answer
        return answer


class ChildSampler:
    table = None

    def __init__(self, child: Child, n: int | None) -> None:
        self._child = child
        about = child.ask(n, None)
        self.name = about.name
        self.n = about.n
        self.coordinates = about.coordinates
        self.components: int | None = None
        self._takes_point = about.takes_point

    def with_n(self, n: int) -> "ChildSampler | None":
        return ChildSampler(self._child, n) if self._takes_point else None

    def sample(self, points: Floats) -> Samples:
        progress.stage(f"sampling, {counted(len(points), 'point')}")
        reply = self._child.ask(self.n, points)
        assert reply.samples is not None
        self.components = reply.components
        return reply.samples
