"""Small pieces of English."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    plural = {"vertex": "vertices"}.get(noun, noun + "s")
    return f"{count:,} {noun if count == 1 else plural}"


def listed(words: Sequence[str]) -> str:
    """Join words as in a, b and c."""
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))
