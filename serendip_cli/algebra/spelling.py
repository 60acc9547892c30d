"""Coefficients as text, by the rule of the paper's appendix.

The scalar comes first; then the (x^2 - 1) factors in variable order; then each variable's other
factors in variable order. A lone factor has no brackets.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Literal, NamedTuple, Protocol

from .factors import Factor, Rational, coefficients, zeros
from .frame import Frame
from .indices import Alternator, Exponents, replaced, variables
from .products import Polynomial, Product, Term, components, expand
from .rounding import decimal_text, is_long
from .splitting import Piece, graded, split

Style = Literal["plain", "latex", "python"]


class Expanded(Protocol):
    """What is spelled of a Form."""

    parts: dict[Alternator, Polynomial]
    denominator: int


class _Text(NamedTuple):
    """A factor as it stands in a product, and as it stands alone with either sign."""

    factor: str
    alone: str
    negated: str


def _power(base: str, exponent: int, style: Style) -> str:
    if exponent == 1:
        return base
    if style == "python":
        return f"{base}**{exponent}"
    return f"{base}^{{{exponent}}}" if style == "latex" and exponent > 9 else f"{base}^{exponent}"


def _scaled(scalar: Rational, factors: Sequence[str], style: Style) -> str:
    sign = "-" if scalar.numerator < 0 else ""
    top = abs(scalar.numerator)
    bottom = scalar.denominator
    if style == "latex" and bottom != 1:
        return rf"{sign}\frac{{{top}}}{{{bottom}}}" + "".join(factors)
    if top != 1 or not factors:
        factors = [str(top), *factors]
    text = sign + ("*" if style == "python" else "").join(factors)
    return text if bottom == 1 else f"{text}/{bottom}"


def spell_number(number: Rational, style: Style) -> str:
    return _scaled(number, [], style)


def spell_rounded(number: Rational, style: Style) -> str:
    """Spell a fraction, or a decimal in place of a long one."""
    return decimal_text(number) if is_long(number) else spell_number(number, style)


def joined(summands: Iterable[str]) -> str:
    return " + ".join(summands).replace("+ -", "- ") or "0"


@cache
def _monomial(alpha: Exponents, style: Style) -> tuple[str, ...]:
    names = variables(len(alpha))
    if style == "latex" and len(alpha) > 4:
        names = tuple(f"x_{name[1:]}" for name in names)
    return tuple(_power(name, a, style) for name, a in zip(names, alpha) if a)


def _expanded(polynomial: Polynomial, scale: Rational, style: Style) -> str:
    order = sorted(polynomial, key=graded, reverse=True)
    return joined(_scaled(scale * polynomial[a], _monomial(a, style), style) for a in order)


def _text(piece: Piece, style: Style) -> _Text:
    bare = _expanded(piece.polynomial, 1, style)
    if len(piece.polynomial) > 1 and piece.power == 1:
        return _Text(f"({bare})", bare, _expanded(piece.polynomial, -1, style))
    factor = _power(f"({bare})" if len(piece.polynomial) > 1 else bare, piece.power, style)
    return _Text(factor, factor, "-" + factor)


def _split(
    polynomial: Polynomial, denominator: int, cell: str, style: Style
) -> tuple[Rational, list[_Text], list[_Text]]:
    content, bubbles, others = split(polynomial, cell)
    scalar = content if denominator == 1 else Fraction(content, denominator)
    return scalar, [_text(p, style) for p in bubbles], [_text(p, style) for p in others]


@cache
def _split_factor(
    factor: Factor, axis: int, n: int, cell: str, style: Style
) -> tuple[Rational, list[_Text], list[_Text]]:
    line, denominator = coefficients(factor, cell)
    polynomial = {replaced((0,) * n, axis, a): c for a, c in enumerate(line) if c}
    return _split(polynomial, denominator, cell, style)


def _product(scalar: Rational, texts: list[_Text], style: Style, alone: bool) -> str:
    if alone and len(texts) == 1 and scalar in (1, -1):
        return texts[0].alone if scalar == 1 else texts[0].negated
    return _scaled(scalar, [text.factor for text in texts], style)


def _factored(polynomial: Polynomial, divisor: int, cell: str, style: Style, alone: bool) -> str:
    if not polynomial:
        return "0"
    scalar, bubbles, others = _split(polynomial, divisor, cell, style)
    return _product(scalar, bubbles + others, style, alone)


@cache
def _linear_factors(factor: Factor, name: str, cell: str) -> list[str]:
    """Spell x − z for each zero, in the cell's own variable."""
    roots = [z if cell == "biunit" else (z + 1) / 2 for z in zeros(factor.chain)]
    return [f"({joined([name, decimal_text(-z)])})" if z else name for z in roots]


def _in_decimals(one: Product, cell: str, style: Style) -> str:
    """Spell a product of factors with nodes, whose fractions would have hundreds of digits."""
    scalar, factors = one
    n = len(factors)
    texts = []
    for axis, factor in enumerate(factors):
        scalar *= factor.weights[0][1] * (1 if cell == "biunit" else 2**factor.degree)
        texts += _linear_factors(factor, *_monomial(replaced((0,) * n, axis, 1), style), cell)
    return ("*" if style == "python" else "").join([decimal_text(Fraction(scalar)), *texts])


def _component(products: Sequence[Product], cell: str, style: Style, alone: bool) -> str:
    if not products:
        return "0"
    if len(products) > 1:
        return _factored(*expand(products, cell), cell, style, alone)
    scalar, factors = products[0]
    if factors[0].chain.nodes:
        return _in_decimals(products[0], cell, style)
    bubbles = []
    others = []
    for axis, factor in enumerate(factors):
        content, first, rest = _split_factor(factor, axis, len(factors), cell, style)
        scalar *= content
        bubbles += first
        others += rest
    return _product(scalar, bubbles + others, style, alone)


def spell(terms: Iterable[Term], frame: Frame, style: Style, alone: bool = True) -> list[str]:
    """One coefficient for each column. Unless `alone`, each can be followed by another factor."""
    return [_component(column, frame.cell, style, alone) for column in components(terms, frame)]


def spell_form(form: Expanded, frame: Frame, style: Style, alone: bool = True) -> list[str]:
    return [
        _factored(form.parts.get(sigma, {}), sign * form.denominator, frame.cell, style, alone)
        for sigma, sign in frame.columns.items()
    ]


def summands(texts: Sequence[str], names: Sequence[str], space: str = " ") -> list[str]:
    """Coefficients that were spelled with `alone` off, each before its alternator."""
    units = {"1": "", "-1": "-"}
    return [units.get(text, text + space) + name for text, name in zip(texts, names) if text != "0"]


def subscripted(text: str) -> str:
    """x_1 for x1."""
    return re.sub(r"x(\d)", r"x_\1", text)


def as_formula(texts: Callable[[bool], Sequence[str]], frame: Frame, style: Style) -> str:
    """A scalar, a sum over alternators, or a vector in brackets: as the reader takes them.

    Given `alone`, `texts` spells the components.
    """
    if frame.proxy == "form" and frame.k:
        if style == "latex":
            return joined(summands(texts(False), list(map(subscripted, frame.names)), r"\,"))
        return joined(summands(texts(False), frame.names))
    spelled = texts(True)
    return spelled[0] if len(spelled) == 1 else f"({', '.join(spelled)})"


def one_line(form: Expanded, frame: Frame, style: Style = "plain") -> str:
    return as_formula(partial(spell_form, form, frame, style), frame, style)


def shortened(formula: str, style: Style, length: int = 300) -> str:
    """Cut a long formula short. It is cut before a sign, so that no command of LaTeX is."""
    cut = re.compile(r" [-+] ").search(formula, length)
    dots = r"\dots" if style == "latex" else "..."
    return f"{formula[: cut.end()]}{dots}" if cut else formula


def monomial_list(form: Expanded, frame: Frame) -> list[str]:
    """The form's terms one by one, each with its column."""
    terms = []
    for (sigma, sign), name in zip(frame.columns.items(), frame.names):
        part = form.parts.get(sigma, {})
        where = f" {name}".removesuffix(" 1") if frame.proxy == "form" else f" in {name}"
        for alpha in sorted(part, key=graded, reverse=True):
            scalar = Fraction(sign * part[alpha], form.denominator)
            terms.append(_scaled(scalar, _monomial(alpha, "plain"), "plain") + where)
    return terms
