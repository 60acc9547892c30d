"""Sums, products and powers of forms, refused before they outgrow the stated limits."""

from math import comb, lcm, prod
from typing import NamedTuple

from ..algebra.factors import Rational
from ..algebra.forms import Form

MAX_DEGREE = 500
MAX_TERMS = 50_000
MAX_DIGITS = 3_000
_MAX_BITS = MAX_DIGITS * 10 // 3

# Multiplications of terms that a file may need: a start, more for each character, and a ceiling.
FREE_WORK = 500_000
WORK_PER_CHARACTER = 40
MAX_WORK = 30_000_000


class RefusedError(Exception):
    """The parser adds the place to the message."""


class Value(NamedTuple):
    """A form, with upper bounds on its degree and on the bits of its numbers."""

    form: Form
    degree: int
    bits: int


def measured(form: Form) -> Value:
    largest = max([form.denominator, *(max(map(abs, p.values())) for p in form.parts.values())])
    return Value(form, max(form.degree(), 0), (largest - 1).bit_length())


def _limit(degree: int = 0, terms: int = 0, bits: int = 0) -> None:
    if degree > MAX_DEGREE:
        raise RefusedError(f"the degree is past the limit of {MAX_DEGREE}")
    if terms > MAX_TERMS:
        raise RefusedError(f"this expands past the limit of {MAX_TERMS:,} terms")
    if bits > _MAX_BITS:
        raise RefusedError(f"a number here is past the limit of {MAX_DIGITS:,} digits")


class Arithmetic:
    """One for each file: it keeps the count of the work done."""

    def __init__(self) -> None:
        self._allowed = FREE_WORK
        self._done = self._done_before = 0

    def allow(self, characters: int) -> None:
        """Work is earned as text is read, and little of it can be saved for one costly row."""
        earned = min(self._allowed, self._done + FREE_WORK) + WORK_PER_CHARACTER * characters
        self._allowed = min(earned, MAX_WORK)
        self._done_before = self._done

    def settle(self, result: Value) -> None:
        """A cell costs at least its terms: the checks pay for them even if the parser knew them."""
        self._charge(max(len(result.form) - (self._done - self._done_before), 0), 0)

    def _charge(self, multiplications: int, bits: int) -> None:
        self._done += multiplications * (1 + bits // 1000) ** 2
        if self._done > self._allowed:
            raise RefusedError("expanding this is past the limit on work for a file of its size")

    def add(self, summands: list[tuple[Rational, Value]]) -> Value:
        forms = [(weight, value.form) for weight, value in summands]
        degrees = {form.k for _, form in forms if form.parts} or {forms[0][1].k}
        if len(degrees) > 1:
            raise RefusedError("these terms do not all have the same number of differentials")
        denominator = 1
        for _, form in forms:
            denominator = lcm(denominator, form.denominator)
            _limit(bits=denominator.bit_length())
        self._charge(sum(len(form) for _, form in forms), denominator.bit_length())
        total = measured(Form.combination(forms[0][1].n, degrees.pop(), forms))
        _limit(terms=len(total.form), bits=total.bits)
        return total

    def multiply(self, left: Value, right: Value) -> Value:
        sizes = len(left.form), len(right.form)
        degree = left.degree + right.degree
        bits = left.bits + right.bits + max(min(sizes) - 1, 0).bit_length()
        _limit(degree, bits=bits)
        self._charge(sizes[0] * sizes[1], bits)
        product = left.form.wedge(right.form)
        if sizes[0] * sizes[1] > MAX_TERMS:
            _limit(terms=len(product))
        return Value(product, degree, bits)

    def power(self, base: Value, exponent: int) -> Value:
        form = base.form
        if form.k:
            raise RefusedError("a differential has no powers")
        if exponent > MAX_DEGREE:
            raise RefusedError(f"the exponent is past the limit of {MAX_DEGREE}")
        _limit(base.degree * exponent, bits=base.bits * exponent)
        part = form.parts.get((), {})
        if len(part) == 1:
            ((alpha, c),) = part.items()
            raised = {tuple(a * exponent for a in alpha): c**exponent}
            return measured(Form(form.n, 0, {(): raised}, form.denominator**exponent))
        if part:
            degrees = [max(column) for column in zip(*part)]
            used = sum(map(bool, degrees))
            by_terms = comb(len(part) + exponent - 1, exponent)
            by_degree = comb(base.degree * exponent + used, used)
            _limit(terms=min(by_terms, by_degree, prod(d * exponent + 1 for d in degrees)))
        result = measured(Form.monomial((0,) * form.n))
        for _ in range(exponent):
            result = self.multiply(result, base)
        return result
