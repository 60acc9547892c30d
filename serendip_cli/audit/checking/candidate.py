"""What the checks are given: some functions, and all that is claimed of them."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...algebra.faces import Face
from ...algebra.frame import Frame
from ...algebra.functionals import Functional
from ...checks.proof import Completions
from ...spaces.space import Space
from .derivatives import DerivativeTable
from .functions import Functions
from .nodes import NodeClaim
from .provenance import Provenance


@dataclass(frozen=True)
class Candidate:
    """Functions that are to be a basis of a space."""

    space: Space
    functions: Functions
    provenance: Provenance
    labels: Sequence[Face | None] = ()  # the face that each is said to belong to
    derivatives: DerivativeTable | None = None
    nodes: NodeClaim | None = None
    functionals: Sequence[Functional] | None = None  # to which they are said to be dual
    completions: Completions | None = None
    variant: str | None = None  # that they are said to be
    must_join: bool = True  # else the question is the paper's, and a note will do
    rounding: float = 0  # of a coefficient, if the formulas stand for ones with rounded numbers

    @property
    def frame(self) -> Frame:
        return self.functions.frame
