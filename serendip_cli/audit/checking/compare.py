"""Compare two sets of forms as mathematics."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ...algebra.forms import Form
from ...algebra.linear import Span

# From the closest match to none.
VERDICTS = ("same", "scale", "span", "different")


@dataclass(frozen=True)
class Comparison:
    """Rows are positions in their set, from 0. Pairs hold the first set's, then the second's."""

    verdict: str
    scaled: list[tuple[int, int, Fraction]]  # second[j] = factor · first[i]
    unmatched: tuple[list[int], list[int]]  # rows with no multiple in the other set
    outside: tuple[list[int], list[int]]  # those of them that are not in its span either
    permutation: list[int] | None = None  # second[j] is first[permutation[j]], or a multiple

    def at_least(self, verdict: str) -> bool:
        return VERDICTS.index(self.verdict) <= VERDICTS.index(verdict)


class _Direction:
    """What the multiples of a form share. It is not kept, since it is larger than the form."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self.scale, direction = form.ray()
        self._hash = hash(direction)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Direction):
            return False
        mine = self._form
        theirs = other._form
        return mine.parts == theirs.parts or mine.ray()[1] == theirs.ray()[1]


def _match(
    first: Iterable[tuple[int, Hashable]], second: Iterable[tuple[int, Hashable]]
) -> tuple[list[tuple[int, int]], list[int], list[int]]:
    """Pair rows with equal keys, each row once. Returns the pairs and what is left of each."""
    waiting: dict[Hashable, list[int]] = {}
    for j, key in reversed(list(second)):
        waiting.setdefault(key, []).append(j)
    pairs = []
    left = []
    for i, key in first:
        if rows := waiting.get(key):
            pairs.append((i, rows.pop()))
        else:
            left.append(i)
    return pairs, left, sorted(j for rows in waiting.values() for j in rows)


def _outside(rows: list[int], forms: Sequence[Form], others: Sequence[Form]) -> list[int]:
    span = Span(others if rows else [])
    return [row for row in rows if forms[row] not in span]


def compare(first: Sequence[Form], second: Sequence[Form]) -> Comparison:
    a = list(map(_Direction, first))
    b = list(map(_Direction, second))
    equal, left, right = _match(
        enumerate((d.scale, d) for d in a), enumerate((d.scale, d) for d in b)
    )
    pairs, left, right = _match(((i, a[i]) for i in left), ((j, b[j]) for j in right))
    outside = _outside(left, first, second), _outside(right, second, first)
    if any(outside):
        verdict = "different"
    elif left or right:
        verdict = "span"
    elif pairs:
        verdict = "scale"
    else:
        verdict = "same"
    scaled = [(i, j, b[j].scale / a[i].scale) for i, j in pairs]
    order = [i for i, _ in sorted(equal + pairs, key=lambda pair: pair[1])]
    return Comparison(verdict, scaled, (left, right), outside, None if left or right else order)
