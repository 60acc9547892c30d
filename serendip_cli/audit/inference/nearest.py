"""Of which space is a set of functions most nearly a basis?"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...algebra.frame import Frame
from ...spaces.dimension import dimension
from ...spaces.limits import MAX_FORMS
from ...spaces.space import FAMILIES, MAX_R, Space
from ...spaces.spanning import spanning_set
from ..checking.functions import Functions


class Match(NamedTuple):
    space: Space
    frame: Frame
    changes: int  # rows to mend, add or drop

    @property
    def is_near(self) -> bool:
        return 2 * self.changes <= dimension(self.space)


def spaces_near(count: int, frame: Frame, like: Space | None) -> Iterator[Space]:
    """Give two spaces of each family, whose dimensions lie on either side of the count."""
    if like:
        yield Space(like.family, like.r, frame.k, frame.n)
        return
    for family in FAMILIES:
        spaces = (Space(family, r, frame.k, frame.n) for r in range(1, MAX_R + 1))
        above = next((space.r for space in spaces if dimension(space) >= count), MAX_R)
        if (family, frame.k) != ("S-", 0):  # which is S
            yield from (Space(family, r, frame.k, frame.n) for r in (above, above - 1) if r > 0)


def _explains_better(match: Match, than: Match) -> bool:
    """The n-forms have no faces to belong to, so they must do clearly better, or be exact."""
    if match.changes and match.space.k == match.space.n > than.space.k:
        return match.changes < than.changes - 1
    return match.changes < than.changes


def nearest(readings: Mapping[Frame, Functions], like: Space | None = None) -> Match | None:
    """Find the best space for rows that may be read in several frames.

    With `like`, its family and order are kept. Of equals, the first frame wins, then Q⁻, S and S⁻.
    """
    options = [
        Match(space, frame, abs(dimension(space) - len(forms)))  # at the least
        for frame, forms in readings.items()
        for space in spaces_near(len(forms), frame, like)
        if dimension(space) <= min(4 * len(forms) + 8, MAX_FORMS)
    ]
    best = None
    for space, frame, least in sorted(options, key=lambda option: option.changes):
        if best is None or least < best.changes:
            match = Match(space, frame, readings[frame].changes_to_span(spanning_set(space)))
            if best is None or _explains_better(match, than=best):
                best = match
    return best
