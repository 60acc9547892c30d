"""Share out the columns of a table that is too wide for the screen or the page."""

from collections.abc import Sequence


def panels(widths: Sequence[float], lead: int, room: float, together: int = 1) -> list[list[int]]:
    """The columns in groups that fit, each after the first `lead`, and cut at a multiple of
    `together`."""
    groups: list[list[int]] = []
    for start in range(lead, len(widths), together):
        run = range(start, start + together)
        if not groups or sum(widths[j] for j in (*groups[-1], *run)) > room:
            groups.append(list(range(lead)))
        groups[-1] += run
    return groups
