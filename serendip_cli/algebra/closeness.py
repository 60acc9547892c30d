"""Compare formulas whose numbers were rounded, coefficient by coefficient."""

from fractions import Fraction
from math import inf

from .forms import Form, Monomial
from .rounding import tidied

Coefficients = dict[Monomial, float]


def _quotient(top: int, bottom: int) -> float:
    return top / bottom if top.bit_length() - bottom.bit_length() < 1_000 else inf


def coefficients_of(form: Form) -> Coefficients:
    return {
        (sigma, alpha): _quotient(c, form.denominator)
        for sigma, part in form.parts.items()
        for alpha, c in part.items()
    }


def are_close(given: Coefficients, right: Coefficients, tolerance: float) -> bool:
    """The tolerance is relative for a coefficient above 1."""
    for key, c in right.items():
        if abs(given.get(key, 0) - c) > tolerance * max(abs(c), 1):
            return False
    return all(abs(given[key]) <= tolerance for key in given.keys() - right.keys())


def rough_ray(form: Form) -> tuple[Fraction, frozenset[object]]:
    """Give a scale and a direction to three digits, which rounding seldom changes."""
    terms = dict(form.monomials())
    largest = max(map(abs, terms.values()), default=0)
    kept = {key: c for key, c in terms.items() if 1_000 * abs(c) > largest}
    if not kept:
        return Fraction(0), frozenset()
    scale = kept[max(kept)]
    return scale, frozenset((key, f"{float(c / scale):.3g}") for key, c in kept.items())


def rough_ratio(first: Fraction, second: Fraction) -> Fraction:
    return tidied(first / second, Fraction(1, 1_000))
