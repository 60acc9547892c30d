"""Whatever a user's code does to its process, we give one message and leave nothing behind."""

import json
import os
import signal
import subprocess
import sys
import time
from math import inf, isnan
from pathlib import Path

import pytest
from helpers import COMMAND, process

from serendip_cli.audit.sampling.programs import split_command
from serendip_cli.audit.sampling.samplers import as_number

LINE = """
import ctypes, os, subprocess, sys, tempfile, threading, time
c = ctypes.CDLL(None)
{}
def line(x):
    {}
    return [(1 - x) / 2, (1 + x) / 2]
"""
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses the C library and /proc")


def call(folder, inside="pass", outside="", options=""):
    (folder / "a.py").write_text(LINE.format(outside, inside))
    return process(f"verify --call a.py:line {options}", cwd=folder, text=True, timeout=60)


@pytest.mark.parametrize(
    ("inside", "cause"),
    [
        ("c.exit(0)", "ended with the exit status 0"),
        ("os._exit(3)", "ended with the exit status 3"),
        ("ctypes.string_at(0)", "ended by a signal"),
        ("sys.exit()", "called exit()"),
        ("raise KeyboardInterrupt", "raised KeyboardInterrupt"),
        ("ctypes.PyDLL(None).sleep(100)", "did not end within 2 s"),
    ],
)
def test_code_that_ends_or_hangs_is_refused(tmp_path, inside, cause):
    result = call(tmp_path, inside, options="--timeout 2")
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr and "Traceback" not in result.stderr


def test_prints_go_to_standard_error_and_a_thread_does_not_hold_us(tmp_path):
    thread = "threading.Thread(target=time.sleep, args=[100]).start()"
    result = call(tmp_path, "c.puts(b'from C'); print('from Python')", thread, "--json")
    assert json.loads(result.stdout)["ok"]
    assert "from C" in result.stderr and "from Python" in result.stderr


def test_the_code_may_clean_up_after_itself(tmp_path):
    assert call(tmp_path, outside="kept = tempfile.TemporaryDirectory(dir='.')").returncode == 0
    assert os.listdir(tmp_path) == ["a.py"]


def is_alive(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and stat.read_text().split()[2] != "Z"


STARTS_OTHERS = """
others = [subprocess.Popen(["sleep", "60"], start_new_session=own) for own in (False, True)]
open("p", "w").write(" ".join(map(str, [os.getpid(), *(other.pid for other in others)])))
os.rename("p", "pids")
time.sleep(60)
"""


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, None])
@pytest.mark.parametrize("source", [["--call", "a.py:line"], ["--run", f"'{sys.executable}' a.py"]])
def test_no_process_or_file_is_left_behind(tmp_path, source, stop):
    (tmp_path / "a.py").write_text(LINE.format(STARTS_OTHERS, "pass"))
    (tmp_path / "scratch").mkdir()

    def heed_signals():
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    child = subprocess.Popen(
        [*COMMAND, "verify", *source, "--timeout", "30" if stop else "3"],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path / "scratch")},
        stderr=subprocess.PIPE,
        preexec_fn=heed_signals,
    )
    while not (tmp_path / "pids").exists() and child.poll() is None:
        time.sleep(0.05)
    if stop:
        child.send_signal(stop)
    assert b"Traceback" not in child.communicate()[1]
    assert child.returncode == (128 + stop if stop else 2)
    time.sleep(0.2)
    assert not any(map(is_alive, (tmp_path / "pids").read_text().split()))
    assert not os.listdir(tmp_path / "scratch")


def test_a_command_is_split_for_windows():
    command = r'"C:\Program Files\Octave\octave.exe" -q .\a#b.m "" \\host\share'
    words = [r"C:\Program Files\Octave\octave.exe", "-q", r".\a#b.m", "", r"\\host\share"]
    assert split_command(command, windows=True) == words
    assert split_command(r"a\ b 'c d'", windows=False) == ["a b", "c d"]


def test_numbers_as_windows_prints_them():
    assert all(
        isnan(as_number(word)) for word in ("-nan(ind)", "nan(snan)", "-1.#IND00", "1.#QNAN")
    )
    assert as_number("-1.#INF") == -inf


def test_a_device_without_a_number_is_not_taken_for_standard_output(run, monkeypatch):
    device = os.stat_result((0o20666, *[0] * 9))  # as Windows describes NUL and the console
    real = os.stat
    Path("NUL").symlink_to(os.devnull)
    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", lambda path, **k: device if path == "NUL" else real(path, **k))
        patch.setattr(os, "fstat", lambda number: device)
        result = run("export quad4 --json -o NUL")
    assert (result.status, result.out) == (0, "")
