"""The words for what the reading of a file passed over, and for what it assumed."""

from collections.abc import Callable

from ..remarks import Omissions, Origin, Remark, numbered

SENTENCES = {
    "total": "the row {} was taken as a point",
    "no_points": "there are no points, so the table is empty",
}
Wording = Callable[[Remark], str]


def sentence(remark: Remark) -> str:
    """Word a remark on a file of points."""
    return SENTENCES[remark.kind].format(*remark.details)


def passed_over(omissions: Omissions) -> list[str]:
    parts = [str(Origin(what, lines)) for what, lines in omissions.passed.items()]
    if omissions.chosen_lines:
        parts.insert(0, f"all but {numbered('line', omissions.chosen_lines)}")
    return parts


def assumptions(omissions: Omissions, wording: Wording) -> list[str]:
    return [
        f"{numbered('line', lines)}: {wording(remark)}"
        for remark, lines in omissions.assumed.items()
    ]


def file_notes(omissions: Omissions, wording: Wording = sentence) -> list[str]:
    notes = assumptions(omissions, wording)
    if parts := passed_over(omissions):
        notes.insert(0, f"passed over {', '.join(parts)}")
    return notes
