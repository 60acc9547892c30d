"""The questions that inference asks of some functions, to find out which element they are."""

from collections.abc import Sequence
from itertools import chain
from typing import Protocol

from ...algebra.faces import Face, Point
from ...algebra.forms import Form
from ...algebra.linear import Span, rank
from ...algebra.points import Points
from ...checks.faces import check_faces
from .nodal import implied_nodes, nodes_but_for_one_row, own_node


class Functions(Protocol):
    """Formulas answer exactly, and samples to within their tolerance."""

    tolerance: float

    def __len__(self) -> int: ...

    def changes_to_span(self, spanning: Sequence[Form]) -> int:
        """Count the rows to mend, add or drop, for a basis of the span of some forms."""

    def degrees(self, axes: Sequence[int]) -> list[int]:
        """Give each function's total degree in these variables."""

    def faces(self, cell: str) -> list[list[Face]]:
        """Give each function's minimal faces."""

    def count_nodal(self, nodes: Sequence[Point], scaled: bool = False) -> int:
        """Count the nodes that have their function here; if `scaled`, or a multiple of it."""

    def any_vanishes(self, points: Sequence[Point]) -> bool:
        """Whether some function is zero at all these points."""

    def implied_nodes(self, but_for_one_row: bool) -> list[Point] | None:
        """Find the nodes, if the functions are a nodal basis, or if allowed all but one are."""


class ExactFunctions:
    tolerance = 0.0

    def __init__(self, forms: Sequence[Form]) -> None:
        self._forms = forms

    def __len__(self) -> int:
        return len(self._forms)

    def changes_to_span(self, spanning: Sequence[Form]) -> int:
        span = Span(spanning)
        return max(span.rank, len(self)) - rank([form for form in self._forms if form in span])

    def degrees(self, axes: Sequence[int]) -> list[int]:
        powers = (chain(*form.parts.values()) for form in self._forms)
        return [max((sum(alpha[i] for i in axes) for alpha in own), default=0) for own in powers]

    def faces(self, cell: str) -> list[list[Face]]:
        return check_faces(self._forms, cell).faces

    def count_nodal(self, nodes: Sequence[Point], scaled: bool = False) -> int:
        points = Points(nodes)
        return len({own_node(form, points, scaled) for form in self._forms} - {None})

    def any_vanishes(self, points: Sequence[Point]) -> bool:
        at = Points(points)
        return any(next(at.values(form), None) is None for form in self._forms)

    def implied_nodes(self, but_for_one_row: bool) -> list[Point] | None:
        nodes = implied_nodes(self._forms)
        return nodes_but_for_one_row(self._forms) if but_for_one_row and not nodes else nodes
