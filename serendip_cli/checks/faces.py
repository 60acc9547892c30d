"""Does each form belong to one face? Decided from its traces alone."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..algebra.faces import Face, contains, end
from ..algebra.forms import Form
from ..algebra.indices import Exponents, replaced

# The terms of a form. A key has a bit for each differential, and then the powers of the variables.
Terms = dict[int, int]
_BITS = 16
_MASK = (1 << _BITS) - 1


@dataclass(frozen=True)
class FaceReport:
    """Rows are positions in the set, from 0."""

    faces: list[list[Face]]  # for each row, the minimal faces with a trace, smallest first
    mislabelled: dict[int, Face]  # row → a label that is not its face

    @property
    def shared(self) -> list[int]:
        """Rows that break the paper's second condition: two faces of the least dimension."""
        return [
            row
            for row, found in enumerate(self.faces)
            if len(found) > 1 and found[0].count(0) == found[1].count(0)
        ]

    @property
    def scattered(self) -> list[int]:
        """Rows with a trace on a face that does not contain their own. Includes `shared`."""
        return [row for row, found in enumerate(self.faces) if len(found) > 1]

    @property
    def ok(self) -> bool:
        return not self.scattered and not self.mislabelled


def _traces_at_both_ends(terms: Terms, axis: int, n: int, cell: str) -> tuple[Terms, Terms]:
    """Restrict to the upper and to the lower end of an axis, in one pass."""
    shift = n + _BITS * axis
    lower_end = end(cell, -1)
    upper: Terms = {}
    lower: Terms = {}
    for key, coefficient in terms.items():
        if coefficient and not key >> axis & 1:  # a differential of this variable has no trace
            power = key >> shift & _MASK
            key -= power << shift
            upper[key] = upper.get(key, 0) + coefficient
            lower[key] = lower.get(key, 0) + coefficient * lower_end**power
    return upper, lower


@lru_cache(maxsize=1 << 16)
def _packed(alpha: Exponents) -> int:
    return sum(power << _BITS * axis for axis, power in enumerate(alpha))


def minimal_faces(form: Form, cell: str) -> list[Face]:
    """The faces on which the form has a trace, while it has none on any part of them."""
    n = form.n
    terms: Terms = {}
    for sigma, part in form.parts.items():
        differentials = sum(1 << axis for axis in sigma)
        for alpha, coefficient in part.items():
            terms[_packed(alpha) << n | differentials] = coefficient
    traces = {(0,) * n: terms} if terms else {}
    # A face with a zero trace has only zero traces below it, so it is never subdivided.
    for axis in range(n):
        for face, trace in list(traces.items()):
            for side, lower in zip((1, -1), _traces_at_both_ends(trace, axis, n, cell)):
                if any(lower.values()):
                    traces[replaced(face, axis, side)] = lower
    return list(_smallest(tuple(traces)))


@lru_cache(maxsize=1 << 10)
def _smallest(faces: tuple[Face, ...]) -> list[Face]:
    """Most forms of a basis have their traces on the same faces as some other."""
    return smallest_faces(faces)


def smallest_faces(faces: Iterable[Face]) -> list[Face]:
    minimal: list[Face] = []
    for face in sorted(faces, key=lambda face: face.count(0)):
        if not any(contains(face, smaller) for smaller in minimal):
            minimal.append(face)
    return minimal


def with_labels(faces: list[list[Face]], labels: Sequence[Face | None]) -> FaceReport:
    mislabelled = {
        row: label
        for row, (label, found) in enumerate(zip(labels, faces))
        if label is not None and len(found) == 1 and label != found[0]
    }
    return FaceReport(faces, mislabelled)
