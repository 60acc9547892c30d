"""What makes some functions a computational basis of a space, and the report on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from .. import progress
from ..algebra.faces import Face
from ..algebra.forms import Form
from ..algebra.frame import Frame
from ..algebra.functionals import Functional
from ..spaces.limits import limit_forms
from ..spaces.space import Space
from ..spaces.spanning import spanning_set
from .duality import DualityReport, check_duality
from .faces import FaceReport, minimal_faces, with_labels
from .sequence import ComplexReport, check_complex, sequence_through
from .span import SpanReport, check_span

Completions = Callable[[], Sequence[Form]]  # forms to offer for missing rows, the best first


@dataclass(frozen=True)
class Checks:
    """Which checks to run beside that of the span."""

    faces: bool = True
    complex: bool = False

    def limit(self, space: Space) -> None:
        for member in sequence_through(space) if self.complex else [space]:
            if member.r > 0:
                limit_forms([member])


@dataclass(frozen=True)
class Report:
    """The outcome of each check. One that was not asked for is None."""

    space: Space
    frame: Frame
    span: SpanReport
    faces: FaceReport | None = None
    complex: ComplexReport | None = None
    duality: DualityReport | None = None
    variant: str | None = None  # for a basis of our own
    lines: tuple[int, ...] = ()  # for a table in a file: the line of each row

    @property
    def is_basis(self) -> bool:
        return self.span.ok

    @property
    def is_computational(self) -> bool | None:
        """Whether it is so by the paper's definition. `ok` asks for a little more."""
        if self.faces is None:
            return None
        return self.is_basis and not self.faces.shared

    @property
    def ok(self) -> bool:
        checks = (self.span, self.faces, self.complex, self.duality)
        return all(check.ok for check in checks if check is not None)


class Arithmetic(Protocol):
    """Some functions on a cell, with the means to compute what the checks ask of them."""

    frame: Frame

    def span_in(self, space: Space, completions: Completions | None) -> SpanReport: ...

    def faces(self) -> list[list[Face]]:
        """Give each function's minimal faces."""

    def sequence_through(self, space: Space) -> ComplexReport: ...

    def duality(self, functionals: Sequence[Functional]) -> DualityReport: ...


class ExactForms:
    """The arithmetic of formulas, which is exact."""

    def __init__(self, forms: Sequence[Form], frame: Frame) -> None:
        self.forms = forms
        self.frame = frame

    def span_in(self, space: Space, completions: Completions | None) -> SpanReport:
        return check_span(self.forms, spanning_set(space), completions)

    def faces(self) -> list[list[Face]]:
        forms = progress.counted(self.forms, "traces", len(self.forms))
        return [minimal_faces(form, self.frame.cell) for form in forms]

    def sequence_through(self, space: Space) -> ComplexReport:
        return check_complex(self.forms, space, self.frame.cell)

    def duality(self, functionals: Sequence[Functional]) -> DualityReport:
        return check_duality(self.forms, functionals, self.frame.cell)


def prove(
    functions: Arithmetic,
    space: Space,
    checks: Checks,
    labels: Sequence[Face | None] = (),
    functionals: Sequence[Functional] | None = None,
    completions: Completions | None = None,
) -> Report:
    """`labels` are the faces that the functions are said to belong to, and `functionals` the
    degrees of freedom that they are said to be dual to."""
    progress.stage("ranks")
    span = functions.span_in(space, completions)
    faces = with_labels(functions.faces(), labels) if checks.faces else None
    sequence = None
    if checks.complex:
        progress.stage("sequence")
        sequence = functions.sequence_through(space)
    duality = None
    if functionals is not None:
        progress.stage("degrees of freedom")
        duality = functions.duality(functionals)
    return Report(space, functions.frame, span, faces, sequence, duality)
