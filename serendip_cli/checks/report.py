"""The verdict on one set of forms."""

from dataclasses import dataclass

from ..algebra.frame import Frame
from ..spaces.space import Space
from .duality import DualityReport
from .faces import FaceReport
from .sequence import ComplexReport
from .span import SpanReport


@dataclass(frozen=True)
class Report:
    """A check that was not asked for is None."""

    space: Space
    frame: Frame
    span: SpanReport
    faces: FaceReport | None = None
    complex: ComplexReport | None = None
    duality: DualityReport | None = None
    variant: str | None = None  # for a basis of our own
    lines: tuple[int, ...] = ()  # for a table in a file: the line of each row
    hint: str | None = None

    @property
    def is_basis(self) -> bool:
        return self.span.ok

    @property
    def is_computational(self) -> bool | None:
        """By the paper's definition. `ok` asks for a little more: see FaceReport.scattered."""
        return None if self.faces is None else self.is_basis and not self.faces.shared

    @property
    def ok(self) -> bool:
        checks = (self.span, self.faces, self.complex, self.duality)
        return all(check.ok for check in checks if check is not None)
