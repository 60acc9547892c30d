"""The traces of formulas on a facet, for the check of joins."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from math import comb

from ...algebra.closeness import are_close, coefficients_of
from ...algebra.forms import Form
from ...algebra.indices import replaced
from ...algebra.products import Polynomial
from .joins import Symmetry


def _reversed(polynomial: Polynomial, axis: int, cell: str) -> Polynomial:
    """Put −x for a variable x on [-1, 1], or 1 − x on [0, 1]."""
    if cell == "biunit":
        return {alpha: -c if alpha[axis] % 2 else c for alpha, c in polynomial.items()}
    total: Polynomial = {}
    for alpha, c in polynomial.items():
        for power in range(alpha[axis] + 1):
            beta = replaced(alpha, axis, power)
            total[beta] = total.get(beta, 0) + (-1) ** power * comb(alpha[axis], power) * c
    return total


def _turned(form: Form, symmetry: Symmetry, cell: str) -> Form:
    sources = [symmetry.places.index(place) for place in range(form.n)]
    parts = {}
    for sigma, polynomial in form.parts.items():
        for axis in range(form.n):
            if symmetry.reversed[axis]:
                polynomial = _reversed(polynomial, axis, cell)
        sign, image = symmetry.of_alternator(sigma)
        parts[image] = {
            tuple([alpha[axis] for axis in sources]): sign * c for alpha, c in polynomial.items()
        }
    return Form(form.n, form.k, parts, form.denominator)


class ExactTraces:
    def __init__(self, forms: Mapping[int, Form], cell: str, rounding: float) -> None:
        """`forms` are by row. With `rounding`, coefficients may differ by that much."""
        self.rows: Sequence[int] = list(forms)
        self._forms = forms
        self._cell = cell
        self._rounding = rounding

    def turned(self, symmetry: Symmetry) -> "ExactTraces":
        forms = {row: _turned(form, symmetry, self._cell) for row, form in self._forms.items()}
        return ExactTraces(forms, self._cell, self._rounding)

    @cached_property
    def _by_key(self) -> dict[object, list[int]]:
        """The rows under a key that is equal for u and −u."""
        found: dict[object, list[int]] = {}
        for row, form in self._forms.items():
            scale, direction = form.ray()
            found.setdefault((abs(scale.numerator), scale.denominator, direction), []).append(row)
        return found

    def _is_close(self, row: int, trace: Form) -> bool:
        ours = coefficients_of(self._forms[row])
        return any(are_close(ours, coefficients_of(u), self._rounding) for u in (trace, -trace))

    def partners(self, other: "ExactTraces") -> dict[int, int]:
        found: dict[int, int] = {}
        for key, rows in self._by_key.items():
            found.update(zip(rows, other._by_key.get(key, ())))
        if self._rounding:
            free = sorted(set(other.rows) - set(found.values()))
            for row in sorted(set(self.rows) - set(found)):
                near = next((j for j in free if self._is_close(row, other._forms[j])), None)
                if near is not None:
                    found[row] = near
                    free.remove(near)
        return found

    def ratio(self, row: int, other: "ExactTraces", other_row: int) -> Fraction | None:
        scale, direction = self._forms[row].ray()
        other_scale, other_direction = other._forms[other_row].ray()
        return scale / other_scale if direction == other_direction else None
