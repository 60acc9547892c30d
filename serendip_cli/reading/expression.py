"""A recursive-descent parser from text to a form.

sum     = product {sign product}
product = signed {[times | over] signed}
signed  = {sign} atom [superscript | power signed]
atom    = number | variable | differential | open sum close | frac atom atom
"""

import re
import unicodedata
from fractions import Fraction

from ..algebra.factors import Rational
from ..algebra.forms import Form
from ..algebra.indices import replaced, variables
from ..errors import quoted
from .arithmetic import MAX_DIGITS, Arithmetic, RefusedError, Value, measured
from .source import Cell, Source
from .tokens import SUPERSCRIPTS, Token, axis_of, simplest, tokenize

MAX_NESTING = 100
_LONG_DECIMAL = 6  # digits after the point, from which a decimal was probably rounded

_STARTS_FACTOR = {"variable", "open", "differential", "frac", "digits", "vulgar"}
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}"}


class Parser:
    """For the cells of one table."""

    def __init__(
        self,
        source: Source,
        n: int,
        arithmetic: Arithmetic,
        first_index: int,
        snap: Fraction | None,
    ) -> None:
        self._source, self._n, self._math = source, n, arithmetic
        self._first_index, self._snap = first_index, snap
        self._known: dict[str, Value] = {}  # a basis repeats a few atoms and brackets many times
        self._zero = Form(n, 0, {})
        self.saw_long_decimal = False

    def parse(self, cell: Cell) -> Form:
        if cell.text == "0":
            return self._zero
        self._math.allow(len(cell.text))
        self._text = cell.text
        self._tokens = [*tokenize(cell.text), ("end", "", len(cell.text))]
        self._at = self._depth = 0
        try:
            self._check_tokens()
            value = self._sum()
            if self._tokens[self._at][0] != "end":
                raise self._unexpected()
            self._at = 0
            self._math.settle(value)
        except RefusedError as refusal:
            raise self._source.error(
                cell.offset + self._tokens[self._at][2], str(refusal)
            ) from None
        return value.form

    def _check_tokens(self) -> None:
        """Match the brackets, and refuse what is unknown or could be read in two ways."""
        self._closes: dict[int, int] = {}
        opened: list[int] = []
        self._has_letters = any(t[0] == "variable" and len(t[1]) == 1 for t in self._tokens)
        for place, (kind, text, start) in enumerate(self._tokens):
            self._at = place
            if kind == "open":
                opened.append(self._at)
                if len(opened) > MAX_NESTING:
                    raise RefusedError(f"brackets are nested past the limit of {MAX_NESTING}")
            elif kind == "close":
                if not opened or _CLOSERS[self._tokens[opened[-1]][1]] != text:
                    raise RefusedError(f"{quoted(text)} does not match an opening bracket")
                self._closes[opened.pop()] = self._at
            elif kind == "unknown":
                raise self._unknown(start)
            elif kind == "variable" and text[0] in "xX":
                self._check_index(text, start)
        if opened:
            self._at = opened[-1]
            raise RefusedError("this bracket is never closed")
        self._at = 0

    def _check_index(self, text: str, start: int) -> None:
        if len(text) == 1 and re.match(r".\([0-9]\)", self._text[start : start + 4]):
            raise RefusedError("x(1) could be an index or a product; write x1, x[0] or x*1")
        numbered = text[1:].isdigit() and text[1:] not in "01"
        if numbered and self._has_letters:
            raise RefusedError(f"{text} stands beside unnumbered variables; is it x^{text[1:]}?")

    def _unknown(self, start: int) -> RefusedError:
        word = re.match(r"\\?[^\W\d]\w*|.", self._text[start : start + 50], re.DOTALL)
        found = word[0] if word else ""
        if found in ("±", "∓", r"\pm", r"\mp"):
            return RefusedError(f"{quoted(found)} stands for several forms; write out each one")
        return RefusedError(f"{quoted(found)} is not part of a polynomial in {self._names()}")

    def _names(self) -> str:
        return ", ".join(variables(self._n))

    def _unexpected(self) -> RefusedError:
        kind, text, _ = self._tokens[self._at]
        if kind == "end":
            return RefusedError(
                "the formula ends too soon" if self._at else "an empty cell; write 0"
            )
        if kind == "number":
            return RefusedError(f"{quoted(text)} needs ^, * or a separator before it")
        return RefusedError(f"{quoted(text)} is not expected here")

    def _next(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _sum(self) -> Value:
        start = self._at
        summands: list[tuple[Rational, Value]] = [self._product()]
        while self._tokens[self._at][0] == "sign":
            summands.append(self._product())
        if len(summands) == 1 and summands[0][0] == 1:
            return summands[0][1]
        stop, self._at = self._at, start
        total = self._math.add(summands)
        self._at = stop
        return total

    def _product(self) -> tuple[int, Value]:
        sign, value = self._signed()
        while True:
            start, kind = self._at, self._tokens[self._at][0]
            if kind in ("times", "over"):
                self._at += 1
            elif kind not in _STARTS_FACTOR:
                return sign, value
            elif kind == "vulgar" and self._tokens[start - 1][0] == "number":
                raise RefusedError("this could be a mixed number or a product; write one fraction")
            other_sign, other = self._signed()
            stop, self._at = self._at, start
            value = self._math.multiply(value, self._inverse(other) if kind == "over" else other)
            sign, self._at = sign * other_sign, stop

    def _signed(self) -> tuple[int, Value]:
        sign = 1
        while self._tokens[self._at][0] == "sign":
            sign *= -1 if self._next()[1] == "-" else 1
        first = self._at
        base = self._atom()
        start, (kind, text, _) = self._at, self._tokens[self._at]
        if kind == "superscript":
            digits = text.translate(SUPERSCRIPTS)
            if not re.fullmatch(r"-?[0-9]{1,9}", digits):
                raise self._unexpected()
            exponent, stop = Fraction(digits), start + 1
        elif kind == "power":
            self._at += 1
            self._deeper()
            exponent_sign, value = self._signed()
            self._depth -= 1
            stop, self._at = self._at, start
            exponent = exponent_sign * self._constant(value, "an exponent must be a number")
        else:
            return sign, base
        key = self._text[self._tokens[first][2] : self._tokens[stop][2]]
        if key not in self._known:
            if exponent.denominator != 1 or (exponent < 0 and base.degree):
                raise RefusedError("an exponent must be a whole number that is not negative")
            base = self._inverse(base) if exponent < 0 else base
            self._known[key] = self._math.power(base, abs(int(exponent)))
        self._at = stop
        return sign, self._known[key]

    def _deeper(self) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise RefusedError(f"the formula is nested past the limit of {MAX_NESTING}")

    def _atom(self) -> Value:
        kind, text, start = self._tokens[self._at]
        if kind == "open":
            close = self._closes[self._at]
            key = self._text[start : self._tokens[close][2] + 1]
            if key not in self._known:
                self._at += 1
                self._deeper()
                value = self._sum()
                self._depth -= 1
                if self._at != close:
                    raise self._unexpected()
                if len(key) > 2000:
                    self._at += 1
                    return value
                self._known[key] = value
            self._at = close + 1
            return self._known[key]
        if kind == "frac":
            place, self._at = self._at, self._at + 1
            self._deeper()
            top, bottom = self._atom(), self._atom()
            self._depth -= 1
            stop, self._at = self._at, place
            value = self._math.multiply(top, self._inverse(bottom))
            self._at = stop
            return value
        key = kind + text
        if key not in self._known:
            self._known[key] = measured(self._leaf(kind, text))
        self._at += 1
        return self._known[key]

    def _leaf(self, kind: str, text: str) -> Form:
        origin = (0,) * self._n
        if kind in ("variable", "differential"):
            axis = axis_of(text, self._first_index)
            if not 0 <= axis < self._n:
                raise RefusedError(
                    f"{quoted(text)} is not among the variables {self._names()} (n = {self._n})"
                )
            if kind == "variable":
                return Form.monomial(replaced(origin, axis, 1))
            return Form.monomial(origin, (axis,))
        if kind == "number":
            return Form.monomial(origin, (), self._number(text))
        if kind in ("digits", "vulgar"):  # \frac12 and ½
            ends = (
                (text[0], text[-1])
                if kind == "digits"
                else unicodedata.normalize("NFKC", text).split("⁄")
            )
            top, bottom = map(int, ends)
            if not bottom:
                raise RefusedError("division by zero")
            return Form.monomial(origin, (), Fraction(top, bottom))
        raise self._unexpected()

    def _number(self, text: str) -> Fraction:
        mantissa, _, exponent = text.lower().replace("d", "e").partition("e")
        if len(exponent) > 6 or len(mantissa) + abs(int(exponent or 0)) > MAX_DIGITS:
            raise RefusedError(f"this number is past the limit of {MAX_DIGITS:,} digits")
        value = Fraction(f"{mantissa}e{exponent or 0}")
        self.saw_long_decimal |= 10 ** (_LONG_DECIMAL - 1) % value.denominator != 0
        return simplest(value, self._snap) if self._snap else value

    def _constant(self, value: Value, complaint: str) -> Fraction:
        if value.form.k or value.form.degree() > 0:
            raise RefusedError(complaint)
        return next((c for _, c in value.form.monomials()), Fraction(0))

    def _inverse(self, value: Value) -> Value:
        divisor = self._constant(value, "only a number can divide a polynomial")
        if not divisor:
            raise RefusedError("division by zero")
        return Value(Form.monomial((0,) * self._n, (), 1 / divisor), 0, value.bits)
