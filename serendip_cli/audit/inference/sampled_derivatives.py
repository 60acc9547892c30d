"""What each number among the sampled derivatives claims to be."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations_with_replacement, product

import numpy as np

from ...algebra.forms import Form
from ...algebra.indices import Exponents
from ..checking.derivatives import Claim
from ..checking.sampled.derivatives import SampledDerivatives
from ..checking.sampled.polynomials import FittedPolynomials
from ..sampling.errors import ShapeError
from ..sampling.series import Floats

Axes = tuple[int, ...]  # by which an entry is differentiated, in turn; none for the exterior d


def _orders(axes: Axes, n: int) -> Exponents:
    return tuple(map(axes.count, range(n)))


def _claims(functions: FittedPolynomials, entries: Sequence[Axes], first: int) -> list[Claim]:
    """Claim these entries for each component of each function. Places count from `first`."""
    n = functions.n
    rows, columns = functions.shape
    if entries == [()]:
        columns = len(functions.frame.derived.columns)
    nothing = Form(n, 0, {})
    orders = {axes: _orders(axes, n) if axes else None for axes in entries}
    places = enumerate(product(range(rows), range(columns), entries), first)
    return [
        Claim(row, column, orders[axes], nothing, place=place, axes=axes)
        for place, (row, column, axes) in places
    ]


def _packed_order(functions: FittedPolynomials, given: Floats) -> list[Axes]:
    """Give each column of packed Hessians the second derivative that most of its rows are."""
    pairs = list(combinations_with_replacement(range(functions.n), 2))
    table = SampledDerivatives(functions, [], given)
    matches: Counter[tuple[int, Axes]] = Counter()
    for pair in pairs:
        claims = _claims(functions, [pair] * len(pairs), 0)
        for claim, holds in zip(claims, table.hold(claims)):
            # A zero fits too many columns to count as much, and a factor is still a likeness.
            weight = 1 if table.states_zero(claim) else 3
            matches[claim.place % len(pairs), pair] += weight if holds else 0
            if not holds and weight > 1 and table.ratio(claim):
                matches[claim.place % len(pairs), pair] += 2
    chosen: dict[int, Axes] = {}
    for (column, axes), _ in matches.most_common():
        if column not in chosen and axes not in chosen.values():
            chosen[column] = axes
    return [chosen[column] for column in range(len(pairs))]


def sampled_derivatives(functions: FittedPolynomials, name: str) -> SampledDerivatives | None:
    given = functions.fit.samples.derivatives
    if not given:
        return None
    n = functions.n
    entries: dict[str, list[Axes]] = {
        "gradients": list(product(range(n))),
        "hessians": list(product(range(n), repeat=2)),
        "exterior": [()],
    }
    packed = []
    values = functions.fit.samples.values
    if "hessians" in given and given["hessians"].shape[1] < values.shape[1] * n * n:
        entries["hessians"] = _packed_order(functions, given["hessians"])
        packed = [_orders(axes, n) for axes in entries["hessians"]]
    claims: list[Claim] = []
    for kind, numbers in given.items():
        found = _claims(functions, entries[kind], len(claims))
        if len(found) != numbers.shape[1]:
            raise ShapeError(
                f"the {functions.frame.operator} of the {len(functions)} functions of {name} "
                f"has {len(found)} numbers for a point, but {numbers.shape[1]} were given"
            )
        claims += found
    return SampledDerivatives(functions, claims, np.hstack(list(given.values())), packed=packed)
