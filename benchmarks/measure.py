"""Time and peak memory of whole processes."""

import os
import resource
import shlex
import subprocess
import sys
import time
import timeit
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

MEMORY_CAP = 2 * 10**9


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Row(NamedTuple):
    """Our cost for some work, as a multiple of a peer's. It must not be above the bound."""

    work: str
    peer: str
    ratio: float
    bound: float | None = None
    cost: Cost | None = None


def timed(work: str, ours: Cost, peer: str, theirs: Cost, bound: float | None) -> Row:
    return Row(work, peer, ours.seconds / theirs.seconds, bound, ours)


def serendip(line: str) -> list[str]:
    return [str(Path(sys.executable).with_name("serendip")), *shlex.split(line)]


def python(code: str) -> list[str]:
    return [sys.executable, "-c", code]


def once(command: Sequence[str], capped: bool = False, **env: str) -> Cost:
    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))

    start = time.perf_counter()
    child = subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "COLUMNS": "80", **env},
        preexec_fn=cap if capped else None,
    )
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def side_by_side(rounds: int, *commands: Sequence[str], capped: bool = False) -> list[Cost]:
    """The commands take turns, so that a slow spell of the machine falls on them all."""
    runs = [[once(command, capped) for command in commands] for _ in range(rounds)]
    return [
        Cost(median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
        for costs in zip(*runs)
    ]


def least_times(rounds: int, number: int, **calls: Callable[[], object]) -> dict[str, float]:
    """Time calls in turn, and keep the best of each, since a busy machine only ever adds time.

    Each timing follows an untimed call. A virtual machine takes back memory that lies idle,
    and would charge its return to whichever call came after the slow one."""
    runs = [
        [timeit.timeit(call, setup=call, number=number) for call in calls.values()]
        for _ in range(rounds)
    ]
    return {name: min(times) / number for name, times in zip(calls, zip(*runs))}
