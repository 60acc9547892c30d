"""Which groups belong together, and which look like the derivatives of others."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import filterfalse

from ..reading.formulas.polynomials import Expansion
from ..reading.formulas.values import ArrayValue, starts_of
from ..reading.listing import Group
from ..reading.names import names_derivative
from ..reading.programs.groups import VECTOR, gathered

MAX_CANDIDATES = 40  # groups that are tried as the functions


def directions(polynomials: Iterable[Expansion], order: int = 2) -> set[object]:
    """Give the rays of their derivatives up to this order, which scale and sign do not change."""
    found: set[object] = set()
    for _ in range(order):
        polynomials = [p.partial(slot) for p in polynomials for slot in p.slots()]
        found |= {polynomial.ray()[1] for polynomial in polynomials}
    return found


def mostly(flags: Iterable[bool]) -> bool:
    """Whether there are any, and at least half of them are true."""
    counts = Counter(flags)
    return counts[True] >= max(counts[False], 1)


def derives_from(group: Group, known: set[object]) -> bool:
    return group.varies and mostly(p.ray()[1] in known for p in group.polynomials if p.terms)


def _could_derive(group: Group, values: Group) -> bool:
    large_enough = group.size <= VECTOR or 4 * group.size >= 3 * values.size
    apart = group.starts.isdisjoint(values.uses | values.starts)
    return values.size > VECTOR and large_enough and apart


def not_derived(groups: list[Group], everything: list[Group]) -> list[Group]:
    """Drop those that are derivatives of another, by their names or by their entries."""
    tables = [group for group in everything if group.size > 1 and group.varies]
    values = [table for table in tables[:MAX_CANDIDATES] if not names_derivative(table.name)]
    known = cache(lambda table: directions(table.polynomials))

    def is_derived(group: Group) -> bool:
        sources = (table for table in values if _could_derive(group, table))
        return names_derivative(group.name) or any(derives_from(group, known(t)) for t in sources)

    return [group for group in groups if not is_derived(group)]


def in_order_of_lines(groups: Sequence[Group]) -> Group:
    """Join single functions under any names, such as c1 to c4 and m1 to m4."""
    if len(groups) == 1:
        return groups[0]
    rows: list[Group] = []
    for group in groups:
        parts = ArrayValue(group.entries).parts(group.name.count("#")).values()
        members = [replace(group, entries=p, start=min(starts_of(ArrayValue(p)))) for p in parts]
        rows += members or [group]
    rows.sort(key=lambda row: row.start)
    shown = [group.shown for group in groups]
    if len(shown) > 4:
        shown[4:] = ["..."]
    return gathered(groups[0].name, ", ".join(shown), {(i,): row for i, row in enumerate(rows)})


def with_components(groups: list[Group]) -> list[Group]:
    """Join Nx and Ny, or N1x and N1y, which hold the components of the same functions."""
    by_name = {group.name: group for group in groups}
    for first in [group for group in groups if group.name.endswith("x") and group.size > VECTOR]:
        named = filter(None, (by_name.get(first.name[:-1] + axis) for axis in "xyz"))
        parts = [part for part in named if part.size == first.size]
        if len(parts) > 1:
            groups = [*filterfalse(parts.__contains__, groups), _as_vectors(parts)]
    return groups


def _as_vectors(parts: list[Group]) -> Group:
    shown = " and ".join(part.shown for part in parts)
    whole = gathered(parts[0].name[:-1], shown, {(i,): part for i, part in enumerate(parts)})
    return replace(whole, loose=False)
