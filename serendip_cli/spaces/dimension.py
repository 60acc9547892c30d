"""Dimensions from closed formulas."""

from math import comb

from ..algebra.faces import face_count
from .space import Space


def _binomial(top: int, bottom: int) -> int:
    return comb(top, bottom) if 0 <= bottom <= top else 0


def per_face(space: Space, m: int) -> int:
    """The number of forms that belong to one face of dimension m."""
    r = space.r
    k = space.k
    j = m - k
    t = r - 2 * j
    if j < 0:
        return 0
    if space.family == "Q-":
        return int(comb(m, k) * r**k * (r - 1) ** j)
    if t < 0:
        return 0
    if space.family == "S":
        return comb(m, k) * comb(t + m, m)
    return comb(m, k) * _binomial(t - 1 + m, m) + comb(m + t, k) * _binomial(t + j - 1, j - 1)


def dimension(space: Space) -> int:
    r = space.r
    k = space.k
    n = space.n
    if space.family == "P":
        return comb(n, k) * comb(r + n, n)
    if space.family == "P-":
        return comb(r + n, r + k) * comb(r + k - 1, k)
    return sum(face_count(n, m) * per_face(space, m) for m in range(n + 1))
