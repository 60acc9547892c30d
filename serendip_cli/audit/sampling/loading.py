"""The Python function that `--call` names, and what goes wrong in it."""

import gc
import os
import re
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from importlib import import_module, util
from typing import Any

from ...errors import InputError, quoted


class _Timeout(BaseException):
    """Not an Exception, so that the user's code does not catch it."""


@cache
def _module(place: str) -> Any:
    if not place.endswith(".py"):
        sys.path.insert(0, os.getcwd())
        return import_module(place)
    if not os.path.isfile(place):
        raise InputError(f"there is no file {quoted(place)}")
    folder, name = os.path.split(os.path.abspath(place))
    sys.path.insert(0, folder)
    name = name.removesuffix(".py")
    spec = util.spec_from_file_location(f"_{name}" if name in sys.modules else name, place)
    assert spec and spec.loader
    module = sys.modules[spec.name] = util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def load_function(typed: str) -> Callable[..., Any]:
    """Import FILE.py:NAME or package.module:NAME, which runs that module."""
    place, _, name = typed.rpartition(":")
    if not place or not name:
        raise InputError(f"name a function as shapes.py:quad8 or module:name, not {quoted(typed)}")
    try:
        found = _module(place)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"importing {quoted(place)} {_failure(error)}") from None
    for part in name.split("."):
        found = getattr(found, part, None)
    if not callable(found):
        raise InputError(f"{quoted(place)} has no function {quoted(name)}")
    return found  # type: ignore[no-any-return]


def _failure(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    users = [f for f in frames if not re.search("serendip_cli|importlib", f.filename)]
    place = f" in {os.path.basename(users[-1].filename)}, line {users[-1].lineno}" if users else ""
    return f"raised {type(error).__name__}{place}: {' '.join(str(error).split())[:300]}"


@contextmanager
def _limited(seconds: float) -> Iterator[None]:
    def stop(*_: object) -> None:
        raise _Timeout

    if not hasattr(signal, "setitimer"):
        yield
        return
    handler = signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


@contextmanager
def running_users_code(seconds: float) -> Iterator[None]:
    """Turn whatever stops the code into one message. What it prints goes to standard error."""
    gc.enable()
    try:
        with _limited(seconds), redirect_stdout(sys.stderr):
            yield
    except _Timeout:
        raise InputError(f"the check did not end within {seconds:g} s; see --timeout") from None
    except SystemExit as stop:
        if stop.code == 128 + signal.SIGTERM:  # which is ours
            raise
        raise InputError("the code called exit(); is a test for __main__ missing?") from None
    except Exception as error:
        if notes := [note for note in getattr(error, "__notes__", ()) if "Serendip" in note]:
            raise InputError(f"the code {_failure(error)}. {notes[-1]}") from None
        raise
    finally:
        _module.cache_clear()
