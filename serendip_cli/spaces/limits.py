"""Refuse a request that is too large, from formulas alone and before anything is built."""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from ..errors import InputError, quoted, whole_number
from .dimension import dimension
from .space import MAX_R, Space

MAX_FORMS = 250_000
MAX_CHECKED_TERMS = 10_000_000  # by a formula, before the basis is built
MAX_EXPANDED_TERMS = 16_000_000  # by a sample of it
MAX_DERIVATIVES = 100_000
MAX_SPELLED_ORDER = 10  # of derivatives that are written as formulas
MAX_TABULATED = 100_000_000


class Limit(NamedTuple):
    r: int = MAX_R
    forms: int = MAX_FORMS
    whose: str = ""  # for the message


def limit_size(space: Space, limit: Limit) -> None:
    if space.r > limit.r:
        raise InputError(f"r = {space.r} is past the limit of {limit.r}{limit.whose}")
    if (size := dimension(space)) > limit.forms:
        raise InputError(
            f"{space} with n = {space.n} has {size:,} forms, "
            f"past the limit of {limit.forms:,}{limit.whose}"
        )


def limit_forms(spaces: Sequence[Space]) -> None:
    for space in spaces:
        limit_size(space, Limit(space.r))
    if (total := sum(map(dimension, spaces))) > MAX_FORMS:
        raise InputError(f"these spaces have {total:,} forms, past the limit of {MAX_FORMS:,}")


def most_terms(space: Space) -> int:
    """A bound on the terms of any expanded basis: no form has more than the space's monomials."""
    r = space.r
    k = space.k
    n = space.n
    monomials = dimension(space) * (1 if space.family == "Q-" else n + 1)
    return dimension(space) * min(monomials, comb(n, k) * (r + 2) ** n)


def derivative_order(order: object, n: int) -> int:
    number = whole_number("the order of the derivatives", order)
    if number < 0:
        raise InputError(f"the order of the derivatives cannot be negative: {quoted(number)}")
    if comb(number + n, n) > MAX_DERIVATIVES:
        raise InputError(f"this order has more derivatives than the limit of {MAX_DERIVATIVES:,}")
    return number


def limit_table(space: Space, points: int, order: int, exterior: bool) -> None:
    """Refuse a table that is too large for the command, which may hold all of it at once."""
    n = space.n
    k = space.k
    rows = comb(derivative_order(order, n) + n, n) * points * comb(n, k + 1 if exterior else k)
    if exterior:  # which needs all partial derivatives of the next order, at one point at a time
        rows = max(rows, comb(order + 1 + n, n) * comb(n, k))
    numbers = rows * dimension(space)
    if numbers > MAX_TABULATED:
        raise InputError(
            f"the table is past the limit of {MAX_TABULATED:,} numbers; "
            "ask for fewer points or derivatives"
        )
