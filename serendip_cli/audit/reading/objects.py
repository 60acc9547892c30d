"""Forms that come as Python objects: ours, SymPy's and Symfem's, or lines of text.

Sums, products and powers are expanded as they are. Only what is left, such as the name of a
variable, is read as text, so that a message has a line to point at.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import accumulate, chain
from typing import Any

from ...algebra.forms import Form
from ...algebra.indices import variables
from ...errors import InputError
from ...inputs.source import Cell, RefusalError, Source
from ...remarks import Origin
from .documents import Document
from .formulas.evaluator import FormulaEvaluator
from .formulas.polynomials import MAX_WORK, ZERO, Expansion, number
from .formulas.values import Entry, entries_of
from .languages import TEXT
from .listing import Listing
from .options import ReadOptions
from .titles import Title

_BETWEEN = ", "


def _plain(thing: Any) -> Any:
    """Give what our own functions, Symfem's, and SymPy's matrices and polynomials stand for."""
    for method in ("to_form", "as_sympy", "tolist", "as_expr"):
        if hasattr(thing, method):
            thing = getattr(thing, method)()
    return thing


def _components(thing: Any) -> list[Any]:
    thing = _plain(thing)
    if isinstance(thing, str):
        return [thing if "," in thing else re.sub(r"(?<!\\)[;&|\t]", ",", thing.strip(" \t;"))]
    if isinstance(thing, Iterable):
        return [component for part in thing for component in _components(part)]
    return [thing]


def _operands(thing: Any) -> Sequence[Any] | None:
    """Give those of a sum, a product or a whole power of SymPy's. A fraction has none."""
    if getattr(thing, "is_Pow", False) and thing.exp.is_Integer and thing.exp > 0:
        return [thing.base]
    known = any(getattr(thing, kind, False) for kind in ("is_Add", "is_Mul", "is_Rational"))
    return thing.args if known else None


def _texts(thing: Any) -> list[str]:
    """List the parts of a component that are read as text."""
    if isinstance(thing, Form):
        return [prefix + name for prefix in ("", "d") for name in variables(thing.n)]
    if (operands := _operands(thing)) is None:
        return [" ".join(str(thing).split()) or "0"]
    return [text for operand in operands for text in _texts(operand)]


class _Row:
    def __init__(self, evaluator: FormulaEvaluator, line: Cell, texts: Collection[str]) -> None:
        self._arithmetic = evaluator.arithmetic
        self._start = line.offset
        offsets = accumulate((len(text) + len(_BETWEEN) for text in texts), initial=line.offset)
        self._values = {t: evaluator.read_cell(Cell(t, at)) for t, at in zip(texts, offsets)}

    def entries(self, thing: Any) -> list[Entry]:
        if not isinstance(thing, Form) and _operands(thing) is None:
            return entries_of(self._values[_texts(thing)[0]])
        self._arithmetic.grant(MAX_WORK)
        polynomial = self._form(thing) if isinstance(thing, Form) else self._expression(thing)
        return [Entry(polynomial, self._start)]

    def _expression(self, thing: Any) -> Expansion:
        if (operands := _operands(thing)) is None:
            return self.entries(thing)[0].polynomial
        if thing.is_Rational:
            return number(Fraction(thing.p, thing.q))
        parts = list(map(self._expression, operands))
        if thing.is_Pow:
            return self._arithmetic.power(self._start, parts[0], int(thing.exp))
        if thing.is_Add:
            return self._arithmetic.add(self._start, [(1, part) for part in parts])
        return self._arithmetic.product([(self._start, part) for part in parts])

    def _form(self, form: Form) -> Expansion:
        names = list(map(self._expression, _texts(form)))
        terms = [(1, ZERO)]
        for (sigma, alpha), c in form.monomials():
            factors = [self._arithmetic.power(self._start, x, a) for x, a in zip(names, alpha) if a]
            factors += [number(c), *(names[form.n + axis] for axis in sigma)]
            terms.append((1, self._arithmetic.product([(self._start, f) for f in factors])))
        return self._arithmetic.add(self._start, terms)


def objects_listing(forms: Any, options: ReadOptions) -> Listing:
    forms = forms.splitlines() if isinstance(forms, str) else _plain(forms)
    if not isinstance(forms, Iterable) or isinstance(forms, dict):
        kind = type(forms).__name__
        raise InputError(f"the forms must come in a list or the like, not as a {kind}")
    rows = [_components(form) or ["0"] for form in forms]
    if not rows:
        raise InputError("there are no forms to check")
    return _listing(rows, options)


def _listing(rows: list[list[Any]], options: ReadOptions) -> Listing:
    texts = [dict.fromkeys(chain(*map(_texts, row))) or {"0": None} for row in rows]
    source = Source("forms", "\n".join(map(_BETWEEN.join, texts)))
    title = Title(
        cell=next((f.cell for f in chain(*rows) if getattr(f, "cell", "") == "unit"), None)
    )
    evaluator = Document(source, options).evaluator(replace(TEXT, label="Python objects"), title)
    with source.refusing():
        readers = map(partial(_Row, evaluator), source.lines(), texts)
        entries = [list(chain(*map(reader.entries, row))) for reader, row in zip(readers, rows)]
        if [] in entries:
            raise RefusalError(source.lines()[entries.index([])].offset, "this list is empty")
    origin = Origin("the list", range(1, len(rows) + 1))
    return Listing(source, evaluator.language, evaluator.seen, title, entries, origin)
