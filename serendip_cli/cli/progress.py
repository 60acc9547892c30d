"""Progress of a long run, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Tell = Callable[[str, int], None]

# In a log there is no line to redraw, so a new one is written at most this often.
LOG_SECONDS = 5.0


@contextmanager
def progress(total: int) -> Iterator[Tell]:
    """Yields a function to call with what is being done, and how many cases are finished."""
    if not sys.stderr.isatty():
        last = time.monotonic()

        def log(text: str, done: int) -> None:
            nonlocal last
            if time.monotonic() - last >= LOG_SECONDS:
                last = time.monotonic()
                print(f"[{done}/{total}] {text}", file=sys.stderr)

        yield log
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(24), MofNCompleteColumn(), TimeElapsedColumn(), "{task.description}")
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=total)
        yield lambda text, done: bar.update(task, description=text, completed=done)
