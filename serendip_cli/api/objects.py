"""Forms that come as Python objects are printed, and read as a table like any other."""

import re
from collections.abc import Iterable
from typing import Any

from ..algebra.forms import Form
from ..algebra.frame import Frame
from ..algebra.spelling import one_line
from ..errors import InputError
from ..reading.source import Cell, Source
from ..reading.tables.grid import Table
from ..reading.titles import Title


def _plain(thing: Any) -> Any:
    """Our own functions, Symfem's, and SymPy's matrices and polynomials, as what they stand for."""
    for method in ("to_form", "as_sympy", "tolist", "as_expr"):
        if hasattr(thing, method):
            thing = getattr(thing, method)()
    return thing


def _components(thing: Any, cells: set[str]) -> list[str]:
    thing = _plain(thing)
    if isinstance(thing, Form):
        cells.add(thing.cell)
        return [one_line(thing, Frame(thing.n, thing.k, thing.cell))]
    if isinstance(thing, str):
        return [thing if "," in thing else re.sub(r"(?<!\\)[;&|\t]", ",", thing.strip(" \t;"))]
    if isinstance(thing, Iterable):
        return [text for part in thing for text in _components(part, cells)]
    return [str(thing)]


def as_table(forms: Any) -> tuple[Source, Table]:
    forms = forms.splitlines() if isinstance(forms, str) else _plain(forms)
    if not isinstance(forms, Iterable) or isinstance(forms, dict):
        raise InputError(
            f"the forms must come in a list or the like, not as a {type(forms).__name__}"
        )
    cells: set[str] = set()
    lines = [" ".join(", ".join(_components(form, cells)).split()) or "0" for form in forms]
    if not lines:
        raise InputError("there are no forms to check")
    source = Source("forms", "\n".join(lines))
    rows: list[list[Cell]] = [[line] for line in source.lines()]
    return source, Table(
        Title(cell="unit" if "unit" in cells else None), rows=rows, kind="the list"
    )
