"""The verdict on one set of forms."""

from dataclasses import dataclass

from ...algebra.frame import Frame
from ...checks.duality import DualityReport
from ...checks.faces import FaceReport
from ...checks.sequence import ComplexReport
from ...checks.span import SpanReport
from ...remarks import Remark
from ...spaces.space import Space
from .candidate import Provenance
from .derivatives import DerivativeReport
from .matching import NodalReport
from .witnesses import SampledReport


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
    nodal: NodalReport | None = None
    derivatives: DerivativeReport | None = None
    provenance: Provenance | None = None
    tolerance: float | None = None  # None if all was checked exactly
    sampled: SampledReport | None = None
    near_nodal: NodalReport | None = None  # a check of nodes that failed, but does not count
    remarks: tuple[Remark, ...] = ()  # what else does not count toward the verdict
    advice: tuple[Remark, ...] = ()  # on a failure

    @property
    def is_basis(self) -> bool:
        return self.span.ok

    @property
    def is_computational(self) -> bool | None:
        """Whether it is so by the paper's definition. `ok` asks for a little more."""
        return None if self.faces is None else self.is_basis and not self.faces.shared

    @property
    def ok(self) -> bool:
        checks = (self.span, self.faces, self.complex, self.duality, self.nodal, self.derivatives)
        return all(check.ok for check in (*checks, self.sampled) if check is not None)
