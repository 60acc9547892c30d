"""A polynomial as a textbook would factor it, in the names and the notation of a user's file."""

from collections.abc import Sequence
from fractions import Fraction

from ...algebra.faces import Point
from ...algebra.forms import Form
from ...algebra.indices import Exponents, replaced
from ...algebra.products import Polynomial
from ...algebra.rounding import decimal_text
from ...algebra.spelling import joined, spell_number
from ...algebra.splitting import Piece, graded, textbook
from ..checking.provenance import Notation


def _power(base: str, exponent: int, notation: Notation) -> str:
    if exponent == 1 or not notation.power:
        return notation.times.join([base] * exponent)
    if notation.latex and exponent > 9:
        return f"{base}^{{{exponent}}}"
    return f"{base}{notation.power}{exponent}"


def _times(factors: list[str], notation: Notation) -> str:
    text = "".join(factors[:1])
    long_names = len(notation.names[0]) > 1 and not notation.latex
    for factor in factors[1:]:
        touches = text[-1].isalpha() and (factor[0].isalpha() or (factor[0] == "(" and long_names))
        text += (notation.times or (" " if touches else "")) + factor
    return text


def _multiple(c: int, factors: list[str], notation: Notation) -> str:
    if abs(c) != 1 or not factors:
        return _times([f"{c}{notation.point}", *factors], notation)
    return str(c).removesuffix("1") + _times(factors, notation)


def _powers(alpha: Exponents, notation: Notation) -> list[str]:
    return [_power(x, a, notation) for x, a in zip(notation.names, alpha) if a]


def _term(c: int, alpha: Exponents, notation: Notation) -> str:
    return _multiple(c, _powers(alpha, notation), notation)


def _factor(piece: Piece, notation: Notation) -> str:
    text = _sum(piece.polynomial, notation)
    return _power(f"({text})" if len(piece.polynomial) > 1 else text, piece.power, notation)


def _scaled(scalar: Fraction, factors: list[str], notation: Notation) -> str:
    top = scalar.numerator
    bottom = scalar.denominator
    if bottom == 1:
        return _multiple(top, factors, notation)
    if notation.latex:
        return spell_number(scalar, "latex") + _times(factors, notation)
    if notation.truncates and not factors:
        return f"{top}.0/{bottom}{notation.point}"
    return f"{_multiple(top, factors, notation)}/{bottom}{notation.point}"


def _decimal(number: Fraction, notation: Notation) -> str:
    text = decimal_text(number)
    return text + (notation.double if "." in text else notation.point)


def _zeros(form: Form, axis: int, nodes: Sequence[Point]) -> list[Fraction]:
    """Find the coordinates of nodes at which the leading terms in the other variables vanish."""
    top = max(form.parts[()])
    line = {a[axis]: c for a, c in form.parts[()].items() if replaced(a, axis, top[axis]) == top}
    values = sorted({node[axis] for node in nodes})
    return [z for z in values if not sum(c * z**a for a, c in line.items())]


def in_decimals(form: Form, nodes: Sequence[Point], notation: Notation) -> str:
    """Spell a multiple of a product of x − node if it is one, and else term by term."""
    terms = {alpha: c for (_, alpha), c in form.monomials()}
    one = Form.monomial((0,) * form.n)
    factors = []
    product = one * terms[max(terms)]
    for axis, name in enumerate(notation.names):
        for z in _zeros(form, axis, nodes):
            product = product.wedge(Form.monomial(replaced((0,) * form.n, axis, 1)) - one * z)
            factors.append(f"({joined([name, _decimal(-z, notation)])})" if z else name)
    if product == form:
        return _times([_decimal(terms[max(terms)], notation), *factors], notation)
    return joined(
        _times([_decimal(terms[alpha], notation), *_powers(alpha, notation)], notation)
        for alpha in sorted(terms, key=graded, reverse=True)
    )


def in_notation(form: Form, notation: Notation, cell: str) -> str:
    if not form:
        return f"0{notation.point}"
    content, pieces = textbook(form.parts[()], cell)
    scalar = Fraction(content, form.denominator)
    if abs(scalar) == 1 == len(pieces) and pieces[0].power == 1:
        return _sum({alpha: int(scalar) * c for alpha, c in pieces[0].polynomial.items()}, notation)
    return _scaled(scalar, [_factor(piece, notation) for piece in pieces], notation)


def _sum(polynomial: Polynomial, notation: Notation) -> str:
    """1 − x and 1 − x², but x + y − 1."""
    order = sorted(polynomial, key=graded, reverse=len(polynomial) > 2)
    return joined(_term(polynomial[alpha], alpha, notation) for alpha in order)
