"""Does each form belong to one face? Decided from its traces alone."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..algebra.faces import Face, contains, end
from ..algebra.forms import Form
from ..algebra.indices import replaced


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


def minimal_faces(form: Form, cell: str) -> list[Face]:
    """The faces on which the form has a trace, while it has none on any part of them."""
    traces = {(0,) * form.n: form} if form.parts else {}
    # A face with a zero trace has only zero traces below it, so it is never subdivided.
    for axis in range(form.n):
        for face, trace in list(traces.items()):
            for side in (1, -1):
                lower = trace.restrict(axis, end(cell, side))
                if lower.parts:
                    traces[replaced(face, axis, side)] = lower
    return smallest_faces(traces)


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
