"""Straight-line arithmetic for the components of some forms: factored, and with shared parts.

It is in no language yet. A value is a sum of products of a number and some named values.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import TypeVar

from ...algebra.factors import POWER, Factor, Rational, coefficients, member, zeros
from ...algebra.frame import Frame
from ...algebra.indices import replaced, variables
from ...algebra.products import Polynomial, Product, expand
from ...algebra.splitting import graded, textbook

Summand = tuple[Rational, tuple[str, ...]]
Sum = list[Summand]
_Item = TypeVar("_Item")

# Up to this degree a polynomial is written in powers of x. Above it they would lose digits, and
# the recurrences of the orthogonal polynomials take over.
_PLAIN_DEGREE = 4
_SUM_LENGTH = 8  # a longer sum is made in parts, so that no compiler's limit is met
_NAME_LENGTH = 24
# By the degree and the coefficient of each term: 1 + x, 1 − x and 1 − x².
_ENDINGS: dict[object, str] = {
    ((0, 1), (1, 1)): "p",
    ((0, 1), (1, -1)): "m",
    ((0, 1), (2, -1)): "b",
}


def _times(*summands: Summand) -> Summand:
    scalar: Rational = 1
    names: tuple[str, ...] = ()
    for number, more in summands:
        names += more
        if number != 1:
            scalar *= number
    return scalar, names


def in_parts(value: list[_Item]) -> list[list[_Item]]:
    return [value[i : i + _SUM_LENGTH] for i in range(0, len(value), _SUM_LENGTH)]


class Formulas:
    """The named values of one routine, each defined before it is used."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self.axes = variables(frame.n)
        self.definitions: dict[str, Sum] = {}
        self._pieces: dict[frozenset[object], str] = {}
        self._short: dict[str, Polynomial] = {}  # those of the pieces with a name such as xp
        self._lines: dict[tuple[int, Factor], Summand] = {}
        self._differences: dict[tuple[int, float], str] = {}

    def _define(self, value: Sum, name: str = "") -> str:
        value = self._shortened(value)
        if not name or name in self.definitions or len(name) > _NAME_LENGTH:
            name = f"t{len(self.definitions) + 1}"
        self.definitions[name] = value
        return name

    def _shortened(self, value: Sum) -> Sum:
        while len(value) > _SUM_LENGTH:
            value = [(1, (self._define(part),)) for part in in_parts(value)]
        return value

    def _piece(self, polynomial: Polynomial) -> str:
        """1 + x is xp, 1 − x is xm and 1 − x² is xb."""
        order = sorted(polynomial, key=graded, reverse=len(polynomial) > 2)
        value: Sum = [
            (polynomial[alpha], tuple(x for x, a in zip(self.axes, alpha) for _ in range(a)))
            for alpha in order
        ]
        if len(value) == 1:
            return value[0][1][0]
        key = frozenset(polynomial.items())
        if key not in self._pieces:
            used = {name for _, names in value for name in names}
            ending = _ENDINGS.get(tuple((len(names), c) for c, names in value))
            name = min(used) + ending if ending and len(used) == 1 else ""
            self._pieces[key] = self._define(self._from_earlier(polynomial) or value, name)
            if name:
                self._short[self._pieces[key]] = polynomial
        return self._pieces[key]

    def _from_earlier(self, polynomial: Polynomial) -> Sum:
        """The product rule leaves brackets such as 2x + y + z − 1 = (x + y + z − 2) + (1 + x)."""
        if len(polynomial) < 4:
            return []
        for (name, short), sign, other_sign in product(self._short.items(), (1, -1), (1, -1)):
            rest = Counter(polynomial)
            rest.subtract({alpha: sign * c for alpha, c in short.items()})
            key = frozenset((alpha, other_sign * c) for alpha, c in rest.items() if c)
            if key in self._pieces:
                return [(other_sign, (self._pieces[key],)), (sign, (name,))]
        return []

    def _factored(self, polynomial: Polynomial, denominator: int) -> Summand:
        content, pieces = textbook(polynomial, self._frame.cell)
        names = tuple(self._piece(piece) for piece, power in pieces for _ in range(power))
        return Fraction(content, denominator), names

    def line(self, axis: int, factor: Factor) -> Summand:
        """A factor in one variable."""
        if (axis, factor) not in self._lines:
            self._lines[axis, factor] = self._new_line(axis, factor)
        return self._lines[axis, factor]

    def named(self, axis: int, factor: Factor, multiple: Rational) -> str:
        """Give one name to a multiple of a factor. It is empty for 1."""
        scalar, names = value = _times((multiple, ()), self.line(axis, factor))
        return "".join(names) if scalar == 1 and len(names) < 2 else self._define([value])

    def _new_line(self, axis: int, factor: Factor) -> Summand:
        chain = factor.chain
        a = factor.weights[-1][0]
        if chain.nodes:
            return self._of_zeros(axis, factor)
        if factor.degree <= _PLAIN_DEGREE:
            line, denominator = coefficients(factor, self._frame.cell)
            origin = (0,) * self._frame.n
            return self._factored(
                {replaced(origin, axis, b): c for b, c in enumerate(line) if c}, denominator
            )
        if factor != member(chain, a):
            value = [
                _times((weight, ()), self.line(axis, member(chain, b)))
                for b, weight in factor.weights
            ]
            return 1, (self._define(value[::-1]),)
        *_, before, last = (self.line(axis, member(chain, b)) for b in range(a))
        xi = self.line(axis, member(POWER, 1))
        value = [_times(xi, last), _times((-chain.recurrence(a - 1), ()), before)]
        name = f"{self.axes[axis]}_{chain.name}{a}{'b' if chain.bubble else ''}"
        return 1, (self._define([summand for summand in value if summand[0]], name),)

    def _of_zeros(self, axis: int, factor: Factor) -> Summand:
        """Multiply the differences ξ − z, which loses no digits at any degree."""
        xi = self.line(axis, member(POWER, 1))
        names = []
        for z in zeros(factor.chain):
            if (axis, z) not in self._differences:
                self._differences[axis, z] = self._define([xi, (-Fraction(z), ())] if z else [xi])
            names.append(self._differences[axis, z])
        return 1, (self._define([(factor.weights[0][1], tuple(names))]),)

    def component(self, products: Sequence[Product]) -> Sum:
        """A sum of products is factored if what is left of it then is short, and of low degree."""
        degree = max((sum(f.degree for f in factors) for _, factors in products), default=0)
        if len(products) > 1 and degree <= _PLAIN_DEGREE + 2 * self._frame.n:
            polynomial, denominator = expand(products, self._frame.cell)
            if not polynomial:
                return []
            pieces = [piece for piece, _ in textbook(polynomial, self._frame.cell)[1]]
            if all(len(p) <= len(products) and max(map(sum, p)) <= _PLAIN_DEGREE for p in pieces):
                return [self._factored(polynomial, denominator)]
        return self.plain(products)

    def plain(self, products: Sequence[Product]) -> Sum:
        return [
            _times((scalar, ()), *(self.line(axis, factor) for axis, factor in enumerate(factors)))
            for scalar, factors in products
        ]

    def shared(self, values: list[Sum]) -> list[Sum]:
        """The values, with a name for each pair of factors that several of their products have."""
        scalars = [scalar for value in values for scalar, _ in value]
        # A number is a factor like any other, but its sign stays with the product.
        products: list[list[str | Rational]] = [
            [*names] if abs(scalar) == 1 else [max(scalar, -scalar), *names]
            for value in values
            for scalar, names in value
        ]
        known: dict[tuple[str | Rational, ...], str] = {}
        while self._share_once(products, known):
            pass
        summands = iter(_as_summand(1 if s > 0 else -1, p) for s, p in zip(scalars, products))
        return [self._shortened([next(summands) for _ in value]) for value in values]

    def _share_once(
        self, products: list[list[str | Rational]], known: dict[tuple[str | Rational, ...], str]
    ) -> bool:
        """One pass of greedy elimination of common subexpressions, which are pairs of factors."""
        counts = Counter(
            pair for factors in products if len(factors) > 1 for pair in combinations(factors, 2)
        )
        choices = [
            max(combinations(factors, 2), key=counts.__getitem__, default=None)
            for factors in products
        ]
        chosen = Counter(choices)
        changed = False
        for factors, pair in zip(products, choices):
            if pair is not None and (chosen[pair] > 1 or pair in known):
                if pair not in known:
                    known[pair] = self._define([_as_summand(1, list(pair))], _pair_name(*pair))
                factors.remove(pair[1])
                factors[factors.index(pair[0])] = known[pair]
                changed = True
        return changed


def _as_summand(sign: int, factors: list[str | Rational]) -> Summand:
    numbers = [factor for factor in factors if not isinstance(factor, str)]
    return sign * (numbers[0] if numbers else 1), tuple(f for f in factors if isinstance(f, str))


def _pair_name(first: str | Rational, second: str | Rational) -> str:
    """xp_yp for xp·yp, and xp_8 for xp/8."""
    if isinstance(first, str):
        return f"{first}_{second}"
    return f"{second}_{first.denominator}" if first.numerator == 1 else ""
