"""What a long computation is doing. The library tells; the command line listens and shows it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")


class Status:
    case = ""  # such as "[2/15] S 2 1, n = 3"
    stage = ""
    hidden = False  # while results are being written to the terminal
    changed: Callable[[], None] | None = None


status = Status()


def _tell() -> None:
    if status.changed:
        status.changed()


def case(name: str, done: int, total: int) -> None:
    status.case, status.stage = f"[{done}/{total}] {name}", ""


def stage(text: str) -> None:
    status.stage = text
    _tell()


def counted(items: Iterable[Item], what: str, total: int) -> Iterator[Item]:
    """The items, while the stage says how many have been taken."""
    step = total // 100 + 50
    for done, item in enumerate(items):
        if done % step == 0:
            stage(f"{what}, {done:,} of {total:,}")
        yield item


@contextmanager
def hidden(hide: bool) -> Iterator[None]:
    before, status.hidden = status.hidden, hide or status.hidden
    _tell()
    try:
        yield
    finally:
        status.hidden = before
