"""The Python functions that `--call` names, and what goes wrong in them."""

import os
import re
import sys
import traceback
from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module, util
from typing import Any, NamedTuple

from ...errors import InputError, quoted
from .callables import Code


class Names(NamedTuple):
    """As `Code`, with FILE.py:NAME or package.module:NAME for each function."""

    values: str
    derivatives: Mapping[str, str]
    batched: bool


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


def _function(typed: str) -> Callable[..., Any]:
    """Import FILE.py:NAME or package.module:NAME, which runs that module."""
    place, _, name = typed.rpartition(":")
    if not place or not name:
        raise InputError(f"name a function as shapes.py:quad8 or module:name, not {quoted(typed)}")
    try:
        found = _module(place)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"importing {quoted(place)} {failure(error)}") from None
    for part in name.split("."):
        found = getattr(found, part, None)
    if not callable(found):
        raise InputError(f"{quoted(place)} has no function {quoted(name)}")
    return found  # type: ignore[no-any-return]


def failure(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    users = [f for f in frames if not re.search("serendip_cli|importlib", f.filename)]
    place = f" in {os.path.basename(users[-1].filename)}, line {users[-1].lineno}" if users else ""
    return f"raised {type(error).__name__}{place}: {' '.join(str(error).split())[:300]}"


def load_code(names: Names) -> Code:
    values = _function(names.values)
    derivatives = {kind: _function(typed) for kind, typed in names.derivatives.items()}
    return Code(values, derivatives, names.batched)
