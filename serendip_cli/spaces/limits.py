"""Refuse a request that is too large, from formulas alone and before anything is built."""

from collections.abc import Iterable
from math import comb

from ..errors import InputError, quoted, whole_number
from .dimension import dimension
from .space import Space

MAX_FORMS = 250_000
MAX_CHECKED_TERMS = 10_000_000
MAX_DERIVATIVES = 100_000
MAX_TABULATED = 100_000_000

# The largest r and number of forms of a variant. The dual and nodal bases of S and S⁻ are
# solved for, and are far denser than the others; those of Q⁻ are products of 1D solutions.
_VARIANT_LIMITS = {"legendre": (100, MAX_FORMS), "dual": (30, 5_000), "nodal": (12, 350)}
_TENSOR_LIMITS = {**_VARIANT_LIMITS, "dual": (30, MAX_FORMS), "nodal": (30, MAX_FORMS)}


def limit_forms(spaces: Iterable[Space], variant: str = "monomial") -> None:
    total = 0
    for space in spaces:
        size = dimension(space)
        limits = _TENSOR_LIMITS if space.family == "Q-" else _VARIANT_LIMITS
        max_r, max_forms = limits.get(variant, (space.r, MAX_FORMS))
        whose = f" for the {variant} variant" if variant in limits else ""
        if space.r > max_r:
            raise InputError(f"r = {space.r} is past the limit of {max_r}{whose}")
        if size > max_forms:
            raise InputError(
                f"{space} with n = {space.n} has {size:,} forms, "
                f"past the limit of {max_forms:,}{whose}"
            )
        total += size
    if total > MAX_FORMS:
        raise InputError(f"these spaces have {total:,} forms, past the limit of {MAX_FORMS:,}")


def limit_check(space: Space, variant: str = "monomial", cell: str = "biunit") -> None:
    """A check holds every form expanded, so its memory goes with the number of monomials."""
    limit_forms([space], variant)
    r, k, n = space.r, space.k, space.n
    solved = variant in ("dual", "nodal")
    if variant == "monomial" and cell == "biunit":
        per_form = 2 ** (n - k)
    elif solved and space.family != "Q-":
        per_form = dimension(space) // (1 if cell == "unit" or variant == "nodal" else 4)
    else:
        mean_degree = r if solved else r // 2 if space.family == "Q-" else r // (n + 1)
        # On [-1, 1] an orthogonal polynomial has only every other power.
        powers = mean_degree + 1 if cell == "unit" or variant == "nodal" else mean_degree // 2 + 1
        per_form = powers**k * (powers + 1) ** (n - k)
    terms = dimension(space) * per_form
    if terms > MAX_CHECKED_TERMS:
        raise InputError(
            f"the {variant} basis of {space} with n = {n} on the {cell} cell expands to about "
            f"{terms:,} terms, past the limit of {MAX_CHECKED_TERMS:,} for a check"
        )


def most_terms(space: Space) -> int:
    """A bound on the terms of any expanded basis: no form has more than the space's monomials."""
    r, k, n = space.r, space.k, space.n
    monomials = dimension(space) * (1 if space.family == "Q-" else n + 1)
    return dimension(space) * min(monomials, comb(n, k) * (r + 2) ** n)


def derivative_order(order: object, n: int) -> int:
    number = whole_number("the order of the derivatives", order)
    if number < 0:
        raise InputError(f"the order of the derivatives cannot be negative: {quoted(number)}")
    if comb(number + n, n) > MAX_DERIVATIVES:
        raise InputError(f"this order has more derivatives than the limit of {MAX_DERIVATIVES:,}")
    return number


def limit_table(space: Space, points: int, order: int) -> None:
    """For the command, which holds the whole array while it writes it."""
    n = space.n
    numbers = comb(derivative_order(order, n) + n, n) * points * dimension(space) * comb(n, space.k)
    if numbers > MAX_TABULATED:
        raise InputError(
            f"the table is past the limit of {MAX_TABULATED:,} numbers; "
            "ask for fewer points or derivatives"
        )
