"""Exact linear algebra on sets of forms, by SymPy's sparse elimination over QQ.

SymPy is imported when it is first needed, since a check of samples that passes needs none of this.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import Any

from .factors import Rational
from .forms import Form, Monomial
from .indices import Alternator, Exponents

Rows = dict[int, dict[int, Any]]

_PRIME = 2**30 - 35


@lru_cache(maxsize=1 << 16)
def to_qq(number: Rational) -> Any:
    from sympy import QQ

    return QQ(number.numerator, number.denominator)


def from_qq(number: Any) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def sparse_matrix(rows: Rows, shape: tuple[int, int]) -> Any:
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    return DomainMatrix({i: row for i, row in rows.items() if row}, shape, QQ)


def integer_matrix(rows: Rows, shape: tuple[int, int]) -> Any:
    from sympy import ZZ
    from sympy.polys.matrices import DomainMatrix

    return DomainMatrix(rows, shape, ZZ)


def _integer_rows(matrix: Any) -> tuple[Any, dict[int, int]]:
    rows = {}
    scales = {}
    for i, row in matrix.to_sdm().items():
        scale = scales[i] = lcm(*[int(c.denominator) for c in row.values()])
        rows[i] = {j: c.numerator * (scale // c.denominator) for j, c in row.items()}
    return integer_matrix(rows, matrix.shape), scales


def times_transpose(left: Any, right: Any) -> Any:
    """left · rightᵀ, summed in integers: a rational sum would take a gcd at every step."""
    from sympy import QQ

    a, down = _integer_rows(left)
    b, across = _integer_rows(right)
    rows = {
        i: {j: QQ(c, down[i] * across[j]) for j, c in row.items()}
        for i, row in (a * b.transpose()).to_sdm().items()
    }
    return sparse_matrix(rows, (left.shape[0], right.shape[0]))


def reduced(matrix: Any) -> tuple[Rows, tuple[int, ...]]:
    """The rows of the reduced echelon form, and their pivots."""
    # Left to choose, SymPy may clear denominators or go dense, which loses the sparsity.
    echelon, pivots = matrix.rref(method="GJ")
    return echelon.to_sdm(), pivots


def _coefficient_matrix(forms: Sequence[Form]) -> tuple[Any, list[Monomial]]:
    """A row of numerators for each form. Columns go by falling degree, which limits fill-in."""
    seen: dict[Alternator, set[Exponents]] = {}
    for form in forms:
        for sigma, part in form.parts.items():
            seen.setdefault(sigma, set()).update(part)
    order = sorted(((sum(a), a, s) for s, alphas in seen.items() for a in alphas), reverse=True)
    index: dict[Alternator, dict[Exponents, int]] = {sigma: {} for sigma in seen}
    for j, (_, alpha, sigma) in enumerate(order):
        index[sigma][alpha] = j
    rows: Rows = {}
    for i, form in enumerate(forms):
        row = rows[i] = {}
        for sigma, part in form.parts.items():
            row.update(zip(map(index[sigma].__getitem__, part), map(to_qq, part.values())))
    return sparse_matrix(rows, (len(forms), len(order))), [(s, a) for _, a, s in order]


def _is_dense_and_long(forms: Sequence[Form], columns: int) -> bool:
    """Whether exact elimination would drown in digits, as it does with long decimals."""
    long = any(form.denominator.bit_length() > 32 for form in forms)
    return long and 4 * sum(map(len, forms)) >= len(forms) * columns


def _independent_modulo_prime(matrix: Any) -> bool:
    """Rows of integers that are independent modulo a prime are independent.

    A row is packed into one integer, with room in each place for the sum of all its updates.
    """
    width = 96
    mask = (1 << 96) - 1
    size = matrix.shape[1] * width // 8

    def packed(numbers: Iterable[int]) -> int:
        return int.from_bytes(b"".join(c.to_bytes(12, "little") for c in numbers), "little")

    pivots: list[tuple[int, int]] = []  # a shift, and a row that has −1 there
    for given in matrix.to_list():
        row = packed(int(c.numerator) % _PRIME for c in given)
        for shift, pivot in pivots:
            row += (row >> shift & mask) % _PRIME * pivot
        data = row.to_bytes(size, "little")
        numbers = [int.from_bytes(data[i : i + 12], "little") % _PRIME for i in range(0, size, 12)]
        lead = next((j for j, c in enumerate(numbers) if c), None)
        if lead is None:
            return False
        scale = pow(-numbers[lead], -1, _PRIME)
        pivots.append((lead * width, packed(c * scale % _PRIME for c in numbers)))
    return True


def rank(forms: Sequence[Form]) -> int:
    matrix, columns = _coefficient_matrix(forms)
    if _is_dense_and_long(forms, len(columns)) and _independent_modulo_prime(matrix):
        return len(forms)
    return len(reduced(matrix)[1])


def dependencies(forms: Sequence[Form]) -> dict[int, dict[int, Fraction]]:
    """Give each form that is in the span of earlier ones its weights on the independent ones."""
    rows, pivots = reduced(_coefficient_matrix(forms)[0].transpose())
    found: dict[int, dict[int, Fraction]] = {
        j: {} for j in sorted(set(range(len(forms))) - set(pivots))
    }
    for i, pivot in enumerate(pivots):
        for j, weight in rows[i].items():
            if j != pivot:
                found[j][pivot] = from_qq(weight) * forms[pivot].denominator / forms[j].denominator
    return found


class Span:
    """The span of some forms, reduced once so that many others can be tested against it."""

    def __init__(self, forms: Sequence[Form]) -> None:
        matrix, columns = _coefficient_matrix(forms)
        rows, pivots = reduced(matrix)
        self.rank = len(pivots)
        # Most pivots are monomials that lie in the span alone; only the others need a form.
        self._whole: dict[Alternator, set[Exponents]] = {}
        self._led_by: dict[Monomial, Form] = {}
        for i, pivot in enumerate(pivots):
            sigma, alpha = columns[pivot]
            if len(rows[i]) == 1:
                self._whole.setdefault(sigma, set()).add(alpha)
            else:
                monomials = {columns[j]: from_qq(c) for j, c in rows[i].items()}
                self._led_by[sigma, alpha] = Form.from_monomials(len(alpha), len(sigma), monomials)

    def basis(self) -> list[Form]:
        """The reduced one, which has far fewer terms than most."""
        whole = self._whole.items()
        monomials = [Form.monomial(alpha, sigma) for sigma, alphas in whole for alpha in alphas]
        return [*monomials, *self._led_by.values()]

    def remainder(self, form: Form) -> Form:
        """What is left of a form modulo the span. It is linear, and zero just for members."""
        parts = {}
        summands: list[tuple[Rational, Form]] = []
        for sigma, part in form.parts.items():
            if rest := part.keys() - self._whole.get(sigma, ()):
                parts[sigma] = {alpha: part[alpha] for alpha in rest}
                summands += [
                    (-part[alpha], self._led_by[sigma, alpha])
                    for alpha in rest
                    if (sigma, alpha) in self._led_by
                ]
        left = Form(form.n, form.k, parts, cell=form.cell)
        if summands:
            left = Form.combination(form.n, form.k, [(1, left), *summands])
        left.denominator *= form.denominator
        return left

    def __contains__(self, form: Form) -> bool:
        return not self.remainder(form)
