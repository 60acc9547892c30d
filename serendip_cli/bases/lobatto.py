"""The nodal basis of Q⁻_rΛ⁰ on the Gauss-Lobatto-Legendre points.

The points are irrational, so the nearest doubles stand in for them. These are rationals, and the
functions that are nodal at them are an exact basis of the same space.
"""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache
from math import cos, pi, prod

from ..algebra.factors import Factor, with_roots
from ..algebra.products import Term
from ..spaces.space import Space
from .blocks import Slot
from .dofs import Dof


def _point(r: int, i: int) -> float:
    """Find a root of x P_r − P_{r−1}, by Newton's method from a Chebyshev point."""
    with localcontext() as context:
        context.prec = 40
        x = Decimal(-cos(pi * i / r))
        for _ in range(12):
            before = Decimal(1)
            last = x
            for a in range(1, r):
                before, last = last, ((2 * a + 1) * x * last - a * before) / (a + 1)
            x -= (x * last - before) / ((r + 1) * last)
    return float(x)


@cache
def points(r: int) -> tuple[float, ...]:
    """List the r + 1 points of [-1, 1], rising and exactly symmetric."""
    lower = [_point(r, i) for i in range((r + 1) // 2)]
    middle = [] if r % 2 else [0.0]
    return (*lower, *middle, *(-x for x in reversed(lower)))


def _places(r: int, slot: Slot) -> list[int]:
    ends = {-1: 0, 1: r}
    return [ends.get(side, a + 1) for side, a in zip(slot.face, slot.which.alpha)]


def node(space: Space, slot: Slot) -> Dof:
    point = tuple(Fraction(points(space.r)[i]) for i in _places(space.r, slot))
    return Dof(slot.block, slot.face, node=point)


def lagrange_factor(nodes: Sequence[float], node: float) -> Factor:
    others = tuple(x for x in nodes if x != node)
    return with_roots(
        others, weight=Fraction(1) / prod(Fraction(node) - Fraction(x) for x in others)
    )


def build(space: Space, places: Sequence[Slot]) -> list[tuple[Term, ...]]:
    lines = [lagrange_factor(points(space.r), x) for x in points(space.r)]
    return [(Term((), 1, tuple(lines[i] for i in _places(space.r, slot))),) for slot in places]
