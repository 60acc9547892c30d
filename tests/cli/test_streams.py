"""Streams that are shared, closed or broken, and files that belong to someone else."""

import os
import shlex
import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from helpers import COMMAND, process

import serendip_cli as sd

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/fd and /dev/full")
EXPORT = "export quad4 --csv"


def shell(line):
    return subprocess.run(["sh", "-c", f"{shlex.join(COMMAND)} {line}"], capture_output=True)


@pytest.mark.parametrize(
    "target",
    ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "log >> log", "link >> log"],
)
def test_our_own_streams_are_written_and_not_replaced(run, target):
    Path("log").write_text("before\n")
    Path("link").symlink_to("/dev/stdout")
    assert shell(f"{EXPORT} -o {target}").returncode == 0
    assert Path("log").read_text() == "before\n" + run(EXPORT).out


@pytest.mark.parametrize("line", ["list quad4", EXPORT, "verify quad4", "--help", "--version"])
def test_a_closed_stdout_is_one_message(line):
    result = shell(f"{line} >&-")
    assert result.returncode == 2
    assert result.stderr == b"Error: cannot write the output: standard output is closed\n"


def test_a_file_needs_no_stream(run):
    assert shell(f"{EXPORT} -o a.csv <&- >&- 2>&-").returncode == 0
    assert Path("a.csv").read_text() == run(EXPORT).out


@pytest.mark.parametrize("stderr", ["2>&-", "2>/dev/full"])
@pytest.mark.parametrize(("line", "status"), [("list quad4", 0), ("list S 0 0", 2), ("--no", 2)])
def test_a_lost_message_changes_no_status(line, status, stderr):
    result = shell(f"{line} {stderr}")
    assert result.returncode == status and bool(result.stdout) == (not status)


def test_nor_does_a_stderr_whose_reader_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    assert process("list S 0 0", stderr=writer).returncode == 2
    os.close(writer)


@pytest.mark.skipif(
    sys.platform != "linux" or os.geteuid(), reason="only root can give a file away"
)
@pytest.mark.parametrize("allowed", [True, False])
def test_a_file_keeps_its_owner_and_mode(run, monkeypatch, allowed):
    def refuse(*_):
        raise PermissionError

    path = Path("a.csv")
    path.write_text("old")
    os.chown(path, 1234, 4321)
    path.chmod(0o664)
    if not allowed:
        monkeypatch.setattr(os, "chown", refuse)
    run(f"{EXPORT} -o a.csv")
    after = path.stat()
    assert (after.st_uid, after.st_gid, after.st_mode & 0o777) == (1234, 4321, 0o664)
    assert path.read_text() == run(EXPORT).out and os.listdir() == ["a.csv"]


def test_a_gauss_grid_is_streamed(run):
    tracemalloc.start()
    run("tabulate S 1 0 --gauss 100 -o a.npy")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    values, line = np.load("a.npy"), np.polynomial.legendre.leggauss(100)[0]
    assert peak < values.nbytes / 2
    assert np.array_equal(values[:, [987654]], sd.basis("S", 1, 0).tabulate(line[[98, 76, 54]]))
