"""What a long computation is doing. The library tells; the command line listens and shows it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")


class Status:
    case = ""  # such as "[2/15] S 2 1, n = 3"
    stage = ""
    hidden = False  # while output waits for a pager, or has left the terminal in mid-line
    changed: Callable[[], None] | None = None
    clear: Callable[[], None] | None = None  # makes room on the terminal


status = Status()


def _tell() -> None:
    if status.changed:
        status.changed()


def case(name: str, done: int, total: int) -> None:
    status.case = f"[{done}/{total}] {name}"
    status.stage = ""


def stage(text: str) -> None:
    status.stage = text
    _tell()


def counted(items: Iterable[Item], what: str, total: int) -> Iterator[Item]:
    """The items, while the stage says how many have been taken."""
    step = total // 100 + 1
    for done, item in enumerate(items):
        if done % step == 0:
            stage(f"{what}, {done:,} of {total:,}")
        yield item


@contextmanager
def writing(to_terminal: bool, ends_line: bool) -> Iterator[None]:
    status.hidden = True
    if to_terminal and status.clear:
        status.clear()
    yield
    status.hidden = to_terminal and not ends_line
