"""Take out of a polynomial the factors that say where it vanishes on the cell.

Only the two ends and the middle of each axis are tried, so this is exact division, and not the
general factorisation that would need SymPy.
"""

from math import gcd
from typing import NamedTuple

from .indices import Exponents, replaced
from .products import Polynomial

# Linear factors q·x + p as (p, q), in the order in which they are printed.
_LINEAR = {"biunit": ((0, 1), (1, 1), (-1, 1)), "unit": ((0, 1), (-1, 1), (-1, 2))}


class Piece(NamedTuple):
    polynomial: Polynomial
    power: int


class Split(NamedTuple):
    """content · ∏ bubbles · ∏ others, where the bubbles are the factors x² − 1."""

    content: int
    bubbles: list[Piece]
    others: list[Piece]


def graded(alpha: Exponents) -> tuple[int, Exponents]:
    return sum(alpha), alpha


def _quotient(line: list[int], p: int, q: int) -> list[int] | None:
    """line / (q·x + p), if it divides. By Gauss's lemma the quotient is then integral."""
    quotient = []
    carry = 0
    for c in line[:0:-1]:
        carry, left = divmod(c - p * carry, q)
        if left:
            return None
        quotient.append(carry)
    return quotient[::-1] if line[0] == p * carry else None


def _divide_out(lines: dict[Exponents, list[int]], p: int, q: int) -> int:
    """Divide all the lines by q·x + p as often as they allow, and say how often."""
    count = 0
    while True:
        quotients = {}
        for rest, line in lines.items():
            quotient = _quotient(line, p, q)
            if quotient is None:
                return count
            quotients[rest] = quotient
        lines.update(quotients)
        count += 1


def split(polynomial: Polynomial, cell: str) -> Split:
    """Split a polynomial that is not zero."""
    leading = max(polynomial, key=graded)
    content = gcd(*polynomial.values()) * (1 if polynomial[leading] > 0 else -1)
    left = {alpha: c // content for alpha, c in polynomial.items()}
    origin = (0,) * len(leading)
    bubbles = []
    others = []
    for axis in range(len(origin)):
        lines: dict[Exponents, list[int]] = {}
        for alpha, c in left.items():
            line = lines.setdefault(replaced(alpha, axis, 0), [])
            line += [0] * (alpha[axis] + 1 - len(line))
            line[alpha[axis]] = c
        powers = {linear: _divide_out(lines, *linear) for linear in _LINEAR[cell]}
        if both := min(powers.get((1, 1), 0), powers[-1, 1]):
            bubbles.append(Piece({replaced(origin, axis, 2): 1, origin: -1}, both))
            powers[1, 1] -= both
            powers[-1, 1] -= both
        for (p, q), power in powers.items():
            if power:
                constant = {origin: p} if p else {}
                others.append(Piece({replaced(origin, axis, 1): q, **constant}, power))
        left = {
            replaced(rest, axis, a): c
            for rest, line in lines.items()
            for a, c in enumerate(line)
            if c
        }
    if len(left) > 1:
        others.append(Piece(left, 1))
    return Split(content, bubbles, others)


def textbook(polynomial: Polynomial, cell: str) -> tuple[int, list[Piece]]:
    """The content and the factors, with signs as in (1 − x)(1 − y²)(−x + y − 1)."""
    content, bubbles, others = split(polynomial, cell)
    pieces = []
    for piece, power in bubbles + others:
        short = len(piece) == 2 and min(piece.items())[1] < 0 and not any(min(piece))
        if short or (len(piece) > 2 and content < 0 and power == 1):
            piece = {alpha: -c for alpha, c in piece.items()}
            content = content * (-1) ** power
        pieces.append(Piece(piece, power))
    return content, pieces
