"""The arithmetic of a routine that is too large to search for shared parts.

Each factor in one variable, and each derivative of one, gets a name. An entry is then a sum of
products of a number and n names, and costs no arithmetic with fractions to write.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from math import prod
from operator import getitem
from typing import Any

from ... import progress
from ...algebra.factors import Factor, derivative
from ...algebra.indices import Exponents, replaced
from ...algebra.products import components
from ...algebra.spelling import joined
from .formulas import Formulas, in_parts
from .program import Output, Program

Position = tuple[int, ...]
Texts = list[tuple[Position, list[str]]]

_MAX_HELD_PRODUCTS = 1_000_000
_Source = tuple[int, Exponents, int]  # a column, the orders of its derivative, and a sign


class _Names(dict[int, str | None]):
    """By the number of a factor, its derivative of one order as "name*". None is zero."""

    def __init__(self, owner: "LargeRoutines", axis: int, order: int) -> None:
        self._owner = owner
        self._axis = axis
        self._order = order

    def __missing__(self, number: int) -> str | None:
        self[number] = self._owner.name(self._axis, number, self._order)
        return self[number]


def _in_parts(summands: list[str]) -> list[str]:
    return list(map(joined, in_parts(summands)))


class LargeRoutines:
    def __init__(self, program: Program) -> None:
        self._program = program
        self.formulas = Formulas(program.frame)
        numbers: dict[Factor, int] = {}
        self._functions = [
            [
                [
                    (program.coefficient(c), [numbers.setdefault(f, len(numbers)) for f in factors])
                    for c, factors in column
                ]
                for column in components(function.terms, program.frame)
            ]
            for function in program.basis
        ]
        self._factors = list(numbers)
        self._names = [[_Names(self, axis, d) for d in range(3)] for axis in range(program.frame.n)]
        self._texts: dict[str, Texts] = {}

    def name(self, axis: int, number: int, order: int) -> str | None:
        factor = self._factors[number]
        scale = self._program.frame.stretch**order
        if order > factor.degree:
            return None
        multiples = []
        for _ in range(order):
            multiple, factor = derivative(factor)
            multiples.append(multiple)
        name = self.formulas.named(axis, factor, prod(multiples, start=scale))
        return name and f"{name}*"

    def _sources(self, output: Output) -> dict[Position, list[_Source]]:
        """Say of which derivatives each entry of one function is the sum."""
        frame = self._program.frame
        n = self._program.frame.n
        if output.holds != "exterior":
            directions = list(product(range(n), repeat=output.indices.count("axes")))
            return {
                (c, *axes): [(c, tuple(map(axes.count, range(n))), 1)]
                for c, axes in product(range(len(frame.columns)), directions)
            }
        derived = frame.derived.columns
        sources: dict[Position, list[_Source]] = {(c,): [] for c in range(len(derived))}
        for column, axis, target, sign in frame.exterior_steps():
            sources[target,].append((column, replaced((0,) * n, axis, 1), sign))
        return sources

    def _entries(self, output: Output) -> Iterator[tuple[Position, list[str]]]:
        plans = [
            (
                place,
                [(c, list(map(getitem, self._names, orders)), sign) for c, orders, sign in sources],
            )
            for place, sources in self._sources(output).items()
        ]
        one = self._program.number(1)
        functions = progress.counted(self._functions, output.holds, len(self._functions))
        for i, columns in enumerate(functions):
            for place, sources in plans:
                summands = []
                for c, names, sign in sources:
                    for coefficient, numbers in columns[c]:
                        factors: list[Any] = list(map(getitem, names, numbers))
                        if None not in factors:
                            text = (coefficient + "".join(factors)).removesuffix("*")
                            text += one if text in ("", "-") else ""
                            summands.append(text if sign > 0 else f"-{text}".removeprefix("--"))
                if summands:
                    yield (i, *place), summands if len(summands) == 1 else _in_parts(summands)

    def texts(self, output: Output) -> Iterable[tuple[Position, list[str]]]:
        """Give the entries that are not zero. They are needed again, so keep them if they fit."""
        if self._program.products([output]) > _MAX_HELD_PRODUCTS:
            return self._entries(output)
        if output.holds not in self._texts:
            self._texts[output.holds] = list(self._entries(output))
        return self._texts[output.holds]
