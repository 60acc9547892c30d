"""Polynomial differential forms with d, κ, wedge and trace (section 2 of the paper).

The components have Python's integers as coefficients, and share one denominator. That is several
times as fast as rationals, spans ignore the denominator, and the type of a coefficient does not
depend on which ground types SymPy finds installed.
"""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from math import comb, gcd, lcm
from numbers import Rational as AnyRational
from operator import add

from ..errors import InputError
from .faces import Face, end, free_axes
from .factors import Rational
from .frame import Frame
from .indices import Alternator, Exponents, replaced, wedge, without
from .products import Polynomial, Term, components, expand
from .spelling import one_line, shortened

Monomial = tuple[Alternator, Exponents]


@lru_cache(maxsize=1 << 14)
def _flattened(alpha: Exponents, axis: int) -> Exponents:
    """Cached, since traces spend most of their time on these."""
    return replaced(alpha, axis, 0)


class Form:
    """Σ_σ parts[σ] dx_σ / denominator, on a cell. A value: no method changes it.

    The cell says where the faces lie, and passes to every form that is made from this one. A form
    with no cell, such as a monomial, goes with those of either, and alone is taken on [-1, 1]^n.
    """

    __slots__ = ("cell", "denominator", "k", "n", "parts")

    def __init__(
        self,
        n: int,
        k: int,
        parts: Mapping[Alternator, Polynomial],
        denominator: int = 1,
        cell: str | None = None,
    ) -> None:
        self.n = n
        self.k = k
        self.denominator = denominator
        self.cell = cell
        self.parts: dict[Alternator, Polynomial] = {}
        for sigma, part in parts.items():
            if not all(part.values()):
                part = {alpha: c for alpha, c in part.items() if c}
            if part:
                self.parts[sigma] = part

    def __reduce__(self) -> tuple[type["Form"], tuple[object, ...]]:
        return Form, (self.n, self.k, self.parts, self.denominator, self.cell)

    @classmethod
    def monomial(cls, alpha: Exponents, sigma: Alternator = (), scalar: Rational = 1) -> "Form":
        return cls(len(alpha), len(sigma), {sigma: {alpha: scalar.numerator}}, scalar.denominator)

    @classmethod
    def from_monomials(
        cls, n: int, k: int, monomials: Mapping[Monomial, Rational], cell: str | None = None
    ) -> "Form":
        denominator = lcm(*(c.denominator for c in monomials.values()))
        parts: dict[Alternator, Polynomial] = {}
        for (sigma, alpha), c in monomials.items():
            parts.setdefault(sigma, {})[alpha] = c.numerator * (denominator // c.denominator)
        return cls(n, k, parts, denominator, cell)

    @classmethod
    def from_terms(cls, terms: Iterable[Term], frame: Frame) -> "Form":
        """The form that the frame's components, as they are printed, stand for."""
        expanded = [
            (sigma, sign, *expand(products, frame.cell))
            for (sigma, sign), products in zip(frame.columns.items(), components(terms, frame))
            if products
        ]
        denominator = lcm(*[item[3] for item in expanded])
        parts = {}
        for sigma, sign, part, divisor in expanded:
            multiple = sign * denominator // divisor
            parts[sigma] = part if multiple == 1 else {a: multiple * c for a, c in part.items()}
        return cls(frame.n, frame.k, parts, denominator, frame.cell)

    @classmethod
    def combination(cls, n: int, k: int, summands: Iterable[tuple[Rational, "Form"]]) -> "Form":
        """Σ weight · form."""
        summands = list(summands)
        denominator = lcm(*[weight.denominator * form.denominator for weight, form in summands])
        parts: dict[Alternator, Polynomial] = {}
        for weight, form in summands:
            if form.parts and (form.n, form.k) != (n, k):
                raise InputError("only forms of one degree in the same variables can be added")
            multiple = weight.numerator * denominator // (weight.denominator * form.denominator)
            for sigma, part in form.parts.items():
                total = parts.setdefault(sigma, {})
                for alpha, c in part.items():
                    total[alpha] = total.get(alpha, 0) + multiple * c
        return cls(n, k, parts, denominator, _cell_of(form for _, form in summands))

    def sharing(self, exponents: dict[Exponents, Exponents]) -> "Form":
        """The same form with the exponents of a common pool, which saves most of its memory."""
        parts = {
            sigma: dict(zip(map(exponents.setdefault, part, part), part.values()))
            for sigma, part in self.parts.items()
        }
        return Form(self.n, self.k, parts, self.denominator, self.cell)

    def monomials(self) -> Iterator[tuple[Monomial, Fraction]]:
        for sigma, part in self.parts.items():
            for alpha, c in part.items():
                yield (sigma, alpha), Fraction(c, self.denominator)

    def __len__(self) -> int:
        """The number of form monomials; the zero form is false."""
        return sum(map(len, self.parts.values()))

    def __add__(self, other: "Form") -> "Form":
        return Form.combination(self.n, self.k, [(1, self), (1, other)])

    def __sub__(self, other: "Form") -> "Form":
        return Form.combination(self.n, self.k, [(1, self), (-1, other)])

    def __neg__(self) -> "Form":
        return self * -1

    def __mul__(self, scalar: Rational) -> "Form":
        if not isinstance(scalar, AnyRational):
            return NotImplemented
        weight = Fraction(int(scalar.numerator), int(scalar.denominator))
        return Form.combination(self.n, self.k, [(weight, self)])

    __rmul__ = __mul__
    __array_ufunc__ = None  # so that NumPy's integers multiply a form as Python's do

    def __truediv__(self, scalar: Rational) -> "Form":
        if not isinstance(scalar, AnyRational):
            return NotImplemented
        return self * Fraction(int(scalar.denominator), int(scalar.numerator))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Form) and self.n == other.n and self.ray() == other.ray()

    def __hash__(self) -> int:
        return hash(self.ray())

    def __repr__(self) -> str:
        frame = Frame(self.n, self.k, self.cell or "biunit")
        return f"<{self.k}-form on {frame.domain}: {shortened(one_line(self, frame), 'plain')}>"

    def _repr_latex_(self) -> str:
        frame = Frame(self.n, self.k, self.cell or "biunit")
        return f"${shortened(one_line(self, frame, 'latex'), 'latex')}$"

    def ray(self) -> tuple[Fraction, frozenset[tuple[Monomial, int]]]:
        """The form as a scale and a direction that all of its multiples share."""
        entries = {(s, a): c for s, part in self.parts.items() for a, c in part.items()}
        if not entries:
            return Fraction(0), frozenset()
        content = gcd(*entries.values()) * (1 if entries[max(entries)] > 0 else -1)
        direction = frozenset((key, c // content) for key, c in entries.items())
        return Fraction(content, self.denominator), direction

    def degree(self) -> int:
        """Return the largest |α|, or −1 for the zero form."""
        return max((max(map(sum, part)) for part in self.parts.values()), default=-1)

    def linear_degree(self) -> int:
        """Return the least linear degree of a monomial, or 0 for the zero form."""
        return min(
            (linear_degree(alpha, sigma) for sigma, part in self.parts.items() for alpha in part),
            default=0,
        )

    def wedge(self, other: "Form") -> "Form":
        """Return the wedge product with `other`, a form in the same variables."""
        parts: dict[Alternator, Polynomial] = {}
        for sigma, left in self.parts.items():
            for tau, right in other.parts.items():
                sign, both = wedge(sigma, tau)
                if sign:
                    total = parts.setdefault(both, {})
                    for alpha, a in left.items():
                        for beta, b in right.items():
                            gamma = tuple(map(add, alpha, beta))
                            total[gamma] = total.get(gamma, 0) + sign * a * b
        denominator = self.denominator * other.denominator
        return Form(self.n, self.k + other.k, parts, denominator, _cell_of([self, other]))

    def partial(self, orders: Exponents) -> "Form":
        """Each component differentiated orders[i] times by variable i."""
        parts = self.parts
        for axis, order in enumerate(orders):
            for _ in range(order):
                parts = {
                    sigma: {
                        replaced(a, axis, a[axis] - 1): a[axis] * c
                        for a, c in part.items()
                        if a[axis]
                    }
                    for sigma, part in parts.items()
                }
        return Form(self.n, self.k, parts, self.denominator, self.cell)

    def d(self) -> "Form":
        """Return the exterior derivative, a (k + 1)-form."""
        parts: dict[Alternator, Polynomial] = {}
        for sigma, part in self.parts.items():
            for i in range(self.n):
                sign, tau = wedge((i,), sigma)
                if sign:
                    total = parts.setdefault(tau, {})
                    for alpha, c in part.items():
                        if alpha[i]:
                            beta = replaced(alpha, i, alpha[i] - 1)
                            total[beta] = total.get(beta, 0) + sign * alpha[i] * c
        return Form(self.n, self.k + 1, parts, self.denominator, self.cell)

    def koszul(self) -> "Form":
        """Return κ of the form: its contraction with the position vector, a (k − 1)-form."""
        parts: dict[Alternator, Polynomial] = {}
        for sigma, part in self.parts.items():
            for p, i in enumerate(sigma):
                total = parts.setdefault(without(sigma, p), {})
                for alpha, c in part.items():
                    beta = replaced(alpha, i, alpha[i] + 1)
                    total[beta] = total.get(beta, 0) + (-c if p % 2 else c)
        return Form(self.n, self.k - 1, parts, self.denominator, self.cell)

    def restrict(self, axis: int, value: int) -> "Form":
        """The trace on the hyperplane x_axis = value, still written in all n variables."""
        parts: dict[Alternator, Polynomial] = {}
        for sigma, part in self.parts.items():
            if axis not in sigma:
                total = parts[sigma] = {}
                for alpha, c in part.items():
                    if power := alpha[axis]:
                        alpha = _flattened(alpha, axis)
                        c = c * value**power
                    total[alpha] = total.get(alpha, 0) + c
        return Form(self.n, self.k, parts, self.denominator, self.cell)

    def trace(self, face: Face, cell: str | None = None) -> "Form":
        """Return the trace on a `face` of the `cell`, as a form in the face's free variables.

        The face has 0 for a free variable, and 1 or −1 for one at its upper or lower end. By
        default the cell is the form's own.
        """
        cell = cell or self.cell or "biunit"
        form = self
        for axis, side in enumerate(face):
            if side:
                form = form.restrict(axis, end(cell, side))
        free = free_axes(face)
        parts = {
            tuple(map(free.index, sigma)): {tuple(a[i] for i in free): c for a, c in part.items()}
            for sigma, part in form.parts.items()
        }
        return Form(len(free), self.k, parts, self.denominator, cell)

    def on_unit_cell(self) -> "Form":
        """The pullback of a form on [-1, 1]^n under x ↦ 2x − 1."""
        parts = {}
        for sigma, part in self.parts.items():
            part = {alpha: c << self.k for alpha, c in part.items()}
            for axis in range(self.n):
                part = _shifted(part, axis)
            parts[sigma] = part
        return Form(self.n, self.k, parts, self.denominator, "unit")


def _cell_of(forms: Iterable[Form]) -> str | None:
    cells = {form.cell for form in forms if form.cell}
    if len(cells) > 1:
        raise InputError("forms on the unit and on the biunit cell cannot be combined")
    return cells.pop() if cells else None


def _shifted(part: Polynomial, axis: int) -> Polynomial:
    """Put 2x − 1 for the variable x of this axis."""
    total: Polynomial = {}
    for alpha, c in part.items():
        a = alpha[axis]
        for b in range(a + 1):
            beta = replaced(alpha, axis, b)
            weight = comb(a, b) << b
            total[beta] = total.get(beta, 0) + (-c if (a - b) % 2 else c) * weight
    return total


def linear_degree(alpha: Exponents, sigma: Alternator) -> int:
    """How many variables outside the alternator have the exponent 1."""
    return alpha.count(1) - sum(alpha[i] == 1 for i in sigma)
