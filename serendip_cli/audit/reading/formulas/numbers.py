"""The exact value of a number as it is typed, and the snapping of rounded decimals."""

import re
import unicodedata
from fractions import Fraction
from math import ceil, floor, isqrt

from ....errors import InputError, quoted
from ....inputs.characters import NUMBER
from ....inputs.source import LimitError, RefusalError
from .polynomials import MAX_DIGITS

ROOT_ROUNDING = 1e-30
_LONG_DECIMAL = 6  # digits after the point, from which a decimal was probably rounded


def exact_value(text: str, place: int) -> Fraction:
    r"""Read a number such as 1.5, 15d-1, 1.5_wp, ½ or \frac12."""
    typed = re.match(rf"-?{NUMBER}", text)
    if typed is None:
        digits = re.findall(
            "[0-9]" if "frac" in text else "[0-9]+", unicodedata.normalize("NFKC", text)
        )
        if not int(digits[1]):
            raise RefusalError(place, "division by zero")
        return Fraction(int(digits[0]), int(digits[1]))
    mantissa, _, exponent = typed[0].lower().replace("d", "e").partition("e")
    if len(exponent) > 6 or len(mantissa) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise LimitError(place, f"this number is past the limit of {MAX_DIGITS:,} digits")
    return Fraction(f"{mantissa}e{exponent or 0}")


def looks_rounded(text: str, value: Fraction) -> bool:
    return text[0] in ".0123456789" and 10 ** (_LONG_DECIMAL - 1) % value.denominator != 0


def rounding_of(text: str, value: Fraction) -> float:
    """Give half a unit of the last place, for its size, if a decimal has six digits or more.

    A short binary fraction, such as 0.015625, is exact.
    """
    typed = re.match(r"(\d*)\.(\d+)(?:[eEdD]([-+]?\d+))?", text)
    if not typed or 2**12 % value.denominator == 0:
        return 0
    decimals = typed[2].rstrip("0")
    digits = len((typed[1] + decimals).lstrip("0"))
    places = len(decimals) - int(typed[3] or 0)
    if digits < _LONG_DECIMAL and (typed[3] or places < _LONG_DECIMAL):
        return 0
    half_unit = Fraction(10) ** -(len(typed[2]) - int(typed[3] or 0)) / 2
    return max(float(half_unit / max(value, Fraction(1, 10))), ROOT_ROUNDING)


def square_root(value: Fraction) -> Fraction:
    """Give it exactly if it is rational, and else to 40 digits."""
    scale = 10**40
    return Fraction(
        isqrt(value.numerator * value.denominator * scale**2), value.denominator * scale
    )


def parse_tolerance(value: object) -> Fraction | None:
    if value is None:
        return None
    text = str(value).strip()
    if re.fullmatch(r"[0-9.]{1,99}(?:[eE][-+]?[0-9]{1,3})?|[0-9]{1,99}/[1-9][0-9]{0,99}", text):
        try:
            if 0 < Fraction(text) < 1:
                return Fraction(text)
        except ValueError:
            pass
    raise InputError(f"the tolerance must be between 0 and 1, such as 1e-12, not {quoted(text)}")


def simplest(value: Fraction, tolerance: Fraction) -> Fraction:
    """The fraction of least denominator within the tolerance of a value that is not negative."""
    if abs(value - round(value)) <= tolerance:
        return Fraction(round(value))
    low = value - tolerance
    high = value + tolerance
    wholes = []
    while ceil(low) > high:  # the continued fraction that the two ends share
        wholes.append(floor(low))
        low, high = 1 / (high - wholes[-1]), 1 / (low - wholes[-1])
    result = Fraction(ceil(low))
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result
