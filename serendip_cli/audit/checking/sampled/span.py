"""Is a fit a basis of a space? By distances from the space, and by singular values."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ....algebra.forms import Form
from ....algebra.rounding import tidied
from ....checks import span as exact
from ....checks.proof import Completions
from ....checks.span import SpanReport
from ....spaces.space import Space
from ....spaces.spanning import spanning_set
from ...sampling.series import Floats, highest_power, legendre_coefficients, resized
from .polynomials import EXPLAINED, FittedPolynomials
from .subspaces import independent_rows, numerical_rank

_MAX_COMPLETED = 1_000  # the dimension of a space in which missing forms are still looked for


def _dependent(functions: FittedPolynomials) -> dict[int, dict[int, Fraction]]:
    """Give each function that is in the span of earlier ones its weights on those."""
    flat = functions.coefficients.reshape(len(functions), -1)
    kept = independent_rows(flat, functions.rank_threshold * len(functions) ** 0.5)
    found: dict[int, dict[int, Fraction]] = {}
    for row in sorted(set(range(len(flat))) - set(kept))[:EXPLAINED]:
        earlier = [other for other in kept if other < row]
        weights = np.linalg.lstsq(flat[earlier].T, flat[row], rcond=None)[0] if earlier else []
        tidy = (tidied(weight, max(functions.tolerance, 1e-6)) for weight in weights)
        found[row] = {other: weight for other, weight in zip(earlier, tidy) if weight}
    return found


def _completion(
    functions: FittedPolynomials, inside: Floats, offers: Sequence[Form], dimension: int
) -> list[Form]:
    """Pick from the offers what the functions that are inside the space lack."""
    size = max(functions.size, highest_power(offers) + 1)
    both = np.vstack(
        [resized(inside, size, functions.n), legendre_coefficients(offers, functions.frame, size)]
    )
    kept = independent_rows(both, functions.rank_threshold * len(both) ** 0.5)
    missing = dimension - len([row for row in kept if row < len(inside)])
    return [offers[row - len(inside)] for row in kept if row >= len(inside)][: max(missing, 0)]


def _stray_terms(functions: FittedPolynomials, rows: list[int], space: Space) -> dict[int, Form]:
    """Give the terms that put each row outside, or zero if its formula is not plain."""
    terms = dict.fromkeys(rows, Form(functions.n, functions.frame.k, {}))
    if plain := functions.formulas(rows):
        found = exact.check_span(list(plain.values()), spanning_set(space), list).outside
        terms |= {row: found[i] for i, row in enumerate(plain) if i in found}
    return terms


def check_span(
    functions: FittedPolynomials, space: Space, completions: Completions | None
) -> SpanReport:
    subspace = functions.subspace(space)
    inside = functions.inside(subspace)
    outside = np.flatnonzero(~inside).tolist()
    remainders = subspace.remainders(functions.coefficients[outside])
    rank = functions.rank(np.ones_like(inside))
    completion = []
    if completions and functions.rank(inside) < subspace.dimension <= _MAX_COMPLETED:
        kept = functions.coefficients[inside]
        completion = _completion(functions, kept, completions(), subspace.dimension)
    return SpanReport(
        count=len(functions),
        rank=rank,
        union_rank=subspace.dimension + numerical_rank(remainders, functions.tolerance**0.5),
        space_rank=subspace.dimension,
        outside=_stray_terms(functions, outside, space),
        dependent=_dependent(functions) if rank < len(functions) else {},
        completion=completion,
    )
