"""What the checks are given: some functions, and all that is claimed of them."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ...algebra.faces import Face
from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...checks.duality import Functional
from ...checks.sequence import sequence_through
from ...remarks import Omissions, Origin
from ...spaces.limits import limit_forms
from ...spaces.space import Space
from .derivatives import Claim
from .functions import ExactFunctions, Functions
from .matching import NodeClaim


@dataclass(frozen=True)
class Notation:
    """How a file writes its formulas, so that a right one can be given in the same way."""

    names: tuple[str, ...]
    times: str = ""
    power: str = "^"  # empty if there is no such operator
    latex: bool = False
    point: str = ""  # after each whole number
    truncates: bool = False  # 1/4 is 0
    double: str = ""  # after each decimal


@dataclass(frozen=True)
class Provenance:
    """How a set of functions was read from a file, or sampled."""

    file: str
    language: str  # empty for samples
    notation: Notation
    functions: Origin
    lines: tuple[int, ...] = ()  # of each row
    scales: dict[int, Fraction] = field(default_factory=dict)  # row → the factor outside its list
    derivatives: tuple[Origin, ...] = ()
    nodes: str = ""  # where they came from
    temporaries: Collection[int] = ()  # their lines
    row_temporaries: Sequence[frozenset[int]] = ()  # the lines of those that each row needs
    omissions: Omissions = field(default_factory=Omissions)  # in the whole file
    space_found: bool = False  # and not named
    cell_found: bool = False
    order_is_certain: bool = True  # that of the coordinates
    rounded: bool = False  # it has long decimals, which were read exactly
    irrational: bool = False  # it has roots, which were read to 40 digits
    part: bool = False  # of a basis, by the file's word


@dataclass(frozen=True)
class Candidate:
    """Forms that are to be a basis of a space."""

    space: Space
    frame: Frame
    forms: list[Form]
    labels: Sequence[Face | None] = ()  # the face that each is said to belong to
    derivatives: Sequence[Claim] = ()
    nodes: NodeClaim | None = None
    functionals: Sequence[Functional] | None = None  # to which they are said to be dual
    completions: Callable[[], Sequence[Form]] | None = None  # to offer for missing rows
    variant: str | None = None  # that they are said to be
    provenance: Provenance | None = None
    sampled: Functions | None = None  # in place of the forms, if only values are known
    tolerance: float = 0  # of a coefficient, if the forms stand for ones with rounded numbers

    @property
    def functions(self) -> Functions:
        return ExactFunctions(self.forms) if self.sampled is None else self.sampled


@dataclass(frozen=True)
class Checks:
    """Which checks to run beside that of the span."""

    faces: bool = True
    complex: bool = False

    def limit(self, space: Space) -> None:
        for member in sequence_through(space) if self.complex else [space]:
            if member.r > 0:
                limit_forms([member])
