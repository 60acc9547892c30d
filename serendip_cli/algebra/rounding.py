"""Numbers that stand for simpler ones, to within a tolerance."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from math import ceil, floor, inf, isqrt, log10

_SHORT = 10**6  # a fraction with a longer denominator is shown as a decimal


def plain_fraction(x: float | Fraction, tolerance: float | Fraction) -> Fraction | None:
    """Find a fraction so simple that it is unlikely to lie this close by chance."""
    largest = max(isqrt(int(1 / (100 * tolerance))), 2)
    near = Fraction(x).limit_denominator(min(largest, 10_000))
    return near if abs(near - Fraction(x)) <= tolerance else None


def tidied(x: float | Fraction, tolerance: float | Fraction) -> Fraction:
    """Give a plain fraction, or else a decimal with no more digits than are known."""
    near = plain_fraction(x, tolerance)
    return round(Fraction(x), ceil(-log10(tolerance))) if near is None else near


def tidied_nodes(
    points: Sequence[Sequence[float | Fraction]], tolerance: float | Fraction
) -> list[tuple[Fraction, ...]]:
    """Give one value to the coordinates that agree to within the tolerance."""
    tidy: dict[float | Fraction, Fraction] = {}
    first = -inf
    for x in sorted(set(chain(*points))):
        if x - first > 2 * tolerance:
            first = float(x)
            value = tidied(x, tolerance)
        tidy[x] = value
    return [tuple(map(tidy.__getitem__, point)) for point in points]


def rounded_up(x: float) -> float:
    """Round up to one digit."""
    exponent = floor(log10(x))
    return float(f"{ceil(x / 10**exponent - 1e-9)}e{exponent}")


def is_long(number: int | Fraction) -> bool:
    return number.denominator > _SHORT


def decimal_text(number: float | Fraction) -> str:
    """Spell the nearest double, with no exponent."""
    return format(Decimal(repr(float(number))), "f").removesuffix(".0")


def number_text(number: int | Fraction) -> str:
    """Spell a fraction, or the nearest double if the fraction is long."""
    return decimal_text(number) if is_long(number) else str(number)
