"""Polynomials in the names that a file leaves open, refused before they outgrow the limits.

Which names are coordinates is known only when all is read. So each name takes a slot as it is
met, and a monomial is one integer: a bit for each differential, and then ten for each exponent.
Monomials then multiply by adding.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain
from math import comb, gcd, lcm, prod
from typing import NamedTuple

from ....algebra.indices import wedge
from ....inputs.source import LimitError, RefusalError
from ....spaces.space import MAX_N

MAX_DEGREE = 500
MAX_TERMS = 50_000
MAX_DIGITS = 3_000
_MAX_BITS = MAX_DIGITS * 10 // 3

# Multiplications of terms that a file may need: a start, more for each character, and a ceiling.
FREE_WORK = 500_000
WORK_PER_CHARACTER = 40
MAX_WORK = 60_000_000
_LARGE_WORK = 2_000_000

DIFFERENTIALS = 32  # the slots that can have one
_WIDTH = 10  # the bits of one exponent
_EXPONENT = (1 << _WIDTH) - 1


class Expansion(NamedTuple):
    terms: dict[int, int]
    denominator: int = 1
    k: int = 0  # differentials in each term
    # Upper bounds on the degree, on the bits of its numbers, and on the set of slots that it uses.
    degree: int = 0
    bits: int = 0
    support: int = 0

    @property
    def constant(self) -> Fraction | None:
        if any(self.terms):
            return None
        return Fraction(self.terms.get(0, 0), self.denominator)

    @property
    def varies(self) -> bool:
        return any(self.terms)

    @property
    def lone_slot(self) -> int | None:
        """The slot of the name that this is, if it is nothing more."""
        is_name = self.degree == 1 and not self.k and [*self.terms.values()] == [self.denominator]
        return min(self.slots()) if is_name else None

    def ratio_to(self, other: "Expansion") -> Fraction | None:
        """Find the number that it is times another polynomial, which is not zero."""
        scale, direction = self.ray()
        other_scale, other_direction = other.ray()
        return scale / other_scale if other_scale and direction == other_direction else None

    def slots(self) -> set[int]:
        used = 0
        for monomial in self.terms:
            used |= monomial
        return {slot for slot, _ in powers(used)} | set(differentials(used))

    def ray(self) -> tuple[Fraction, frozenset[tuple[int, int]]]:
        """A scale, and a direction that all of its multiples share."""
        if not self.terms:
            return Fraction(0), frozenset()
        content = gcd(*self.terms.values()) * (1 if self.terms[max(self.terms)] > 0 else -1)
        direction = frozenset((monomial, c // content) for monomial, c in self.terms.items())
        return Fraction(content, self.denominator), direction

    def partial(self, slot: int) -> "Expansion":
        shift = DIFFERENTIALS + _WIDTH * slot
        terms = {}
        for monomial, c in self.terms.items():
            if power := (monomial >> shift) & _EXPONENT:
                terms[monomial - (1 << shift)] = power * c
        return self._replace(terms=terms)


ZERO = Expansion({})


def number(value: Fraction | int) -> Expansion:
    bits = (max(abs(value.numerator), value.denominator) - 1).bit_length()
    return Expansion({0: value.numerator} if value else {}, value.denominator, bits=bits)


def variable(slot: int) -> Expansion:
    monomial = 1 << (DIFFERENTIALS + _WIDTH * slot)
    return Expansion({monomial: 1}, degree=1, support=1 << slot)


def differential(slot: int) -> Expansion:
    return Expansion({1 << slot: 1}, k=1, support=1 << slot)


def powers(monomial: int) -> Iterator[tuple[int, int]]:
    """Each slot that has a power, with that power."""
    rest = monomial >> DIFFERENTIALS
    slot = 0
    while rest:
        if power := rest & _EXPONENT:
            yield slot, power
        rest >>= _WIDTH
        slot += 1


def differentials(monomial: int) -> list[int]:
    mask = monomial & ((1 << DIFFERENTIALS) - 1)
    return [slot for slot in range(mask.bit_length()) if mask >> slot & 1]


def _wedge_sign(left: int, right: int) -> int:
    return wedge(tuple(differentials(left)), tuple(differentials(right)))[0]


def _collected_product(left: Expansion, right: Expansion) -> dict[int, int]:
    total: dict[int, int] = {}
    wedges = left.k and right.k
    for a, c in left.terms.items():
        for b, d in right.terms.items():
            signed = _wedge_sign(a, b) * c if wedges else c
            total[a + b] = total.get(a + b, 0) + signed * d
    return {monomial: c for monomial, c in total.items() if c}


def _form_degree(place: int, parts: Sequence[Expansion]) -> int:
    degrees = {part.k for part in parts if part.terms} or {parts[0].k}
    if len(degrees) > 1:
        raise RefusalError(place, "these terms do not all have the same number of differentials")
    return degrees.pop()


def _most_terms(base: Expansion, exponent: int) -> int:
    """Bound the terms of a power: by those of its base, by its degree, and by each name's."""
    highest: dict[int, int] = {}
    for slot, power in chain.from_iterable(map(powers, base.terms)):
        highest[slot] = max(highest.get(slot, 0), power)
    return min(
        comb(len(base.terms) + exponent - 1, exponent),
        comb(base.degree * exponent + len(highest), len(highest)),
        prod(power * exponent + 1 for power in highest.values()),
    )


def _limit(place: int, degree: int = 0, terms: int = 0, bits: int = 0) -> None:
    if degree > MAX_DEGREE:
        raise LimitError(place, f"the degree is past the limit of {MAX_DEGREE}")
    if terms > MAX_TERMS:
        raise LimitError(place, f"this expands past the limit of {MAX_TERMS:,} terms")
    if bits > _MAX_BITS:
        raise LimitError(place, f"a number here is past the limit of {MAX_DIGITS:,} digits")


def _joint_support(place: int, parts: Sequence[Expansion]) -> int:
    support = 0
    for part in parts:
        support |= part.support
    if support.bit_count() > 2 * MAX_N:  # a Jacobian, say, which is not worth expanding
        raise RefusalError(place, "this uses too many names that are never set; see --lines")
    return support


class Arithmetic:
    """Expands polynomials, and counts the work done on one file. A `place` is what to blame."""

    def __init__(self) -> None:
        self._allowed = FREE_WORK
        self._granted = 0
        self._done = 0
        self._done_before = 0  # the current formula
        self._monomials: dict[int, int] = {}

    def allow(self, characters: int) -> None:
        """Work is earned as text is read, and little of it can be saved for one costly row."""
        saved = min(self._allowed, self._done + FREE_WORK)
        self._allowed = saved + WORK_PER_CHARACTER * characters
        self._done_before = self._done

    def grant(self, work: int) -> None:
        """Allow what a basis of the named space may need, however tersely it is written."""
        self._granted += work

    def settle(self, place: int, terms: int) -> None:
        """A result costs at least its terms: the checks pay for them even if they were known."""
        self.charge(place, max(terms - (self._done - self._done_before), 0))

    def shared(self, polynomial: Expansion) -> Expansion:
        """Take the monomials from a common pool, which saves memory in a large file."""
        if self._done < _LARGE_WORK:
            return polynomial
        terms = polynomial.terms
        pooled = map(self._monomials.setdefault, terms, terms)
        return polynomial._replace(terms=dict(zip(pooled, terms.values())))

    def charge(self, place: int, multiplications: int, bits: int = 0) -> None:
        self._done += multiplications * (1 + bits // 1000) ** 2
        if self._done > min(self._allowed + self._granted, MAX_WORK):
            raise LimitError(
                place, "expanding this is past the limit on work for a file of its size"
            )

    def add(self, place: int, summands: Sequence[tuple[int, Expansion]]) -> Expansion:
        parts = [part for _, part in summands]
        k = _form_degree(place, parts)
        denominator = 1
        for part in parts:
            denominator = lcm(denominator, part.denominator)
            _limit(place, bits=denominator.bit_length())
        support = _joint_support(place, parts)
        self.charge(place, sum(len(part.terms) for part in parts), denominator.bit_length())
        total: dict[int, int] = {}
        for sign, part in summands:
            multiple = sign * denominator // part.denominator
            for monomial, c in part.terms.items():
                total[monomial] = total.get(monomial, 0) + multiple * c
        total = {monomial: c for monomial, c in total.items() if c}
        bits = (max([denominator, *map(abs, total.values())]) - 1).bit_length()
        _limit(place, terms=len(total), bits=bits)
        degree = max(part.degree for part in parts) if any(total) else 0
        return Expansion(total, denominator, k, degree, bits, support)

    def multiply(self, place: int, left: Expansion, right: Expansion) -> Expansion:
        sizes = len(left.terms), len(right.terms)
        degree = left.degree + right.degree
        bits = left.bits + right.bits + max(min(sizes) - 1, 0).bit_length()
        _limit(place, degree, bits=bits)
        support = _joint_support(place, (left, right))
        self.charge(place, sizes[0] * sizes[1], bits)
        if (left.k and right.k) or (left.support & right.support and min(sizes) > 1):
            total = _collected_product(left, right)
        else:  # no two products are alike
            _limit(place, terms=sizes[0] * sizes[1])
            total = {a + b: c * d for a, c in left.terms.items() for b, d in right.terms.items()}
        _limit(place, terms=len(total))
        denominator = left.denominator * right.denominator
        return Expansion(total, denominator, left.k + right.k, degree, bits, support)

    def product(self, factors: Sequence[tuple[int, Expansion]]) -> Expansion:
        """Multiply factors in the same variables first, so that most work is the result's size."""
        groups: dict[int, tuple[int, Expansion]] = {}
        for place, factor in factors:
            key = -1 if factor.k else factor.support  # differentials keep their order
            if key in groups:
                factor = self.multiply(place, groups[key][1], factor)
            groups[key] = place, factor
        (_, result), *rest = groups.values()
        for place, factor in rest:
            result = self.multiply(place, result, factor)
        return result

    def power(self, place: int, base: Expansion, exponent: int) -> Expansion:
        if base.k:
            raise RefusalError(place, "a differential has no powers")
        if exponent > MAX_DEGREE:
            raise LimitError(place, f"the exponent is past the limit of {MAX_DEGREE}")
        degree = base.degree * exponent
        size = len(base.terms)
        bits = (base.bits + max(size - 1, 0).bit_length()) * exponent
        _limit(place, degree, bits=bits)
        if size in (1, 2):  # by the binomial theorem
            (a, c), (b, d) = [*base.terms.items(), (0, 0)][:2]
            steps = range(exponent + 1 if d else 1)
            self.charge(place, len(steps), bits)
            terms = {
                a * (exponent - i) + b * i: comb(exponent, i) * c ** (exponent - i) * d**i
                for i in steps
            }
            return Expansion(terms, base.denominator**exponent, 0, degree, bits, base.support)
        if size:
            _limit(place, terms=_most_terms(base, exponent))
        result = number(1)
        for _ in range(exponent):
            result = self.multiply(place, result, base)
        return result
