"""Sums, products and powers of values, by the rules of a language. Arrays go entry by entry."""

from collections.abc import Callable
from fractions import Fraction

from ....inputs.source import MiscomputedError, RefusalError, Source
from ..languages import Language
from . import polynomials
from .polynomials import Arithmetic, Expansion
from .trees import Power
from .values import ArrayValue, Entry, Subscripts, Value, is_zero, starts_of, uses_of, varies

Step = tuple[str, int]  # the operator before a factor, which may be empty, and its place


class Operations:
    def __init__(self, source: Source, language: Language, arithmetic: Arithmetic) -> None:
        self._source = source
        self._language = language
        self._arithmetic = arithmetic

    def add(self, start: int, signs: list[int], values: list[Value]) -> Value:
        def total(entries: list[Entry]) -> Entry:
            result = self._arithmetic.add(start, list(zip(signs, (e.polynomial for e in entries))))
            return Entry(result, start, all(entry.integer for entry in entries))

        def scaled(entries: list[Entry]) -> Entry:
            return total(entries)._replace(scale=signs[0] * entries[0].scale)

        scalars = [value for value in values if isinstance(value, Entry)]
        if len(scalars) == len(values):
            return total(scalars)
        lists = [value for value in values if isinstance(value, ArrayValue) and value.plain]
        if len(lists) == len(values) and -1 not in signs:
            return _concatenated(lists)
        return each(start, values, scaled if len(values) == 1 else total)

    def multiply(self, start: int, steps: list[Step], values: list[Value]) -> Value:
        scalars = [value for value in values if isinstance(value, Entry)]
        if len(scalars) == len(values):
            return self._product(start, steps, scalars)
        arrays = {i: value for i, value in enumerate(values) if isinstance(value, ArrayValue)}
        first, *others = arrays
        for operator, place in (steps[i] for i in others):
            if operator != ".*" and not self._language.entrywise:
                raise RefusalError(place, "a product of matrices is not read; see --lines")
        if _repeats(arrays[first], steps, scalars):
            raise RefusalError(start, "in Python, a whole number times a list repeats the list")

        def product(entries: list[Entry]) -> Entry:
            result = self._product(start, steps, entries)
            entry = entries[first]
            factor = result.polynomial.ratio_to(entry.polynomial)
            return result if others or not factor else result._replace(scale=entry.scale * factor)

        return each(start, values, product)

    def _product(self, start: int, steps: list[Step], entries: list[Entry]) -> Entry:
        factors: list[tuple[int, Expansion]] = []
        integer = True
        for (operator, place), entry in zip(steps, entries):
            integer &= entry.integer
            if operator not in ("/", "//"):
                factors.append((place, entry.polynomial))
                continue
            factors.append((place, _inverse(place, entry.polynomial)))
            if operator == "//" and self._language.floors:
                raise RefusalError(place, "// is a division that rounds down in Python; write /")
            if integer:
                self._refuse_truncation(place, self._arithmetic.product(factors))
        return Entry(self._arithmetic.product(factors), start, integer)

    def _refuse_truncation(self, place: int, of_integers: Expansion) -> None:
        language = self._language
        quotient = of_integers.constant or Fraction(0)
        if not language.truncates or quotient.denominator == 1:
            return
        if language.hinted and not language.c_rules:  # N(1) = 1/2*x could as well be notes
            self._source.assume(place, "fraction", str(quotient), language.name)
            return
        message = (
            f"this is an integer division: {quotient} is {int(quotient)} in {language.name}; "
            f"write {quotient.numerator}.0/{quotient.denominator}"
        )
        if language.guessed:
            message += f". If this is not {language.name}, say what it is with --language"
        raise MiscomputedError(place, message)

    def power(self, node: Power, entry: Entry, exponent: Fraction) -> Entry:
        base = entry.polynomial
        place = node.place
        if exponent.denominator != 1 or (exponent < 0 and base.constant is None):
            raise RefusalError(place, "an exponent must be a whole number that is not negative")
        integer = entry.integer and bool(self._language.power)  # C's pow() gives a double
        if exponent < 0:
            base = _inverse(place, base)
            if integer:
                self._refuse_truncation(place, base)
        result = self._arithmetic.power(place, base, abs(int(exponent)))
        return Entry(result, node.start, integer and self._language.truncates)


def each(place: int, values: list[Value], combine: Callable[[list[Entry]], Entry]) -> ArrayValue:
    """Combine arrays of one shape entry by entry. A scalar goes with every entry."""
    first, *others = (value for value in values if isinstance(value, ArrayValue))
    if any(array.squeezed().entries.keys() != first.squeezed().entries.keys() for array in others):
        raise RefusalError(place, "these lists differ in shape")
    count = len(first.entries)
    columns = [v.in_order() if isinstance(v, ArrayValue) else [v] * count for v in values]
    # The formula does not stand in a table of numbers that it uses, such as the nodes.
    is_table = not varies(first) and max(starts_of(first), default=0) < place
    results = {}
    for index, entries in zip(sorted(first.entries), zip(*columns)):
        result = combine(list(entries))
        start = first.entries[index].start
        if is_table and result.polynomial.varies:
            start = place
        results[index] = result._replace(start=start, uses=uses_of(entries))
    return ArrayValue(results)


def _repeats(array: ArrayValue, steps: list[Step], scalars: list[Entry]) -> bool:
    """Whether Python would repeat the list, and not scale it."""
    by_integer = any(scalar.integer for scalar in scalars) and "/" not in dict(steps)
    return array.plain and by_integer and not is_zero(array)


def _concatenated(lists: list[ArrayValue]) -> ArrayValue:
    entries: dict[Subscripts, Entry] = {}
    for array in lists:
        shift = len({index[0] for index in entries})
        entries |= {(index[0] + shift, *index[1:]): e for index, e in array.entries.items()}
    return ArrayValue(entries, plain=True)


def _inverse(place: int, divisor: Expansion) -> Expansion:
    if divisor.constant is None:
        raise RefusalError(place, "only a number can divide a polynomial")
    if not divisor.constant:
        raise RefusalError(place, "division by zero")
    return polynomials.number(1 / divisor.constant)
