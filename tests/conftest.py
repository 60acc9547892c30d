import gc
import io
import os
import shutil
import sys
from typing import NamedTuple

import pytest


class Result(NamedTuple):
    status: int
    out: str
    err: str

    def refused(self, *words):
        """Exit status 2, no output, and one message that has all these words."""
        assert (self.status, self.out) == (2, "")
        assert self.err.startswith("Error: ")
        _, *place = self.err.splitlines()  # a refusal of a file shows the line, and a caret
        assert not place or (len(place) == 2 and place[1].strip() == "^")
        for word in words:
            assert word in self.err


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run a command line in this process, in an empty folder and at 80 columns."""
    from serendip_cli.cli.main import serendip

    # Or a slow machine would put progress before the message that a test expects.
    monkeypatch.setattr("serendip_cli.cli.progress.LOG_SECONDS", 10**6)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def invoke(line, *more, stdin=""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        with pytest.raises(SystemExit) as stop:
            serendip([*line.split(), *map(str, more)], prog_name="serendip")
        return Result(stop.value.code, *capsys.readouterr())

    return invoke


@pytest.fixture
def need():
    """Skip a test that lacks a system tool, except where CI forbids that."""

    def find(*tools):
        for tool in tools:
            if not shutil.which(tool):
                stop = pytest.fail if os.environ.get("SERENDIP_NO_SKIP") else pytest.skip
                stop(f"{tool} is not installed")

    return find


def pytest_collection_finish():
    """The collector would scan SymPy and every test again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)
