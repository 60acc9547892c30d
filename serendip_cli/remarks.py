"""What a report mentions beside its verdict. The sentences are with the reports."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Remark(NamedTuple):
    kind: str
    details: tuple[object, ...] = ()


def remark(kind: str, *details: object) -> Remark:
    return Remark(kind, details)


@dataclass(frozen=True)
class Omissions:
    """What the reading of a file passed over, and what it assumed, each with its lines."""

    passed: Mapping[str, frozenset[int]] = field(default_factory=dict)
    assumed: Mapping[Remark, frozenset[int]] = field(default_factory=dict)
    chosen_lines: frozenset[int] = frozenset()  # empty if the whole file was read


class Origin(NamedTuple):
    """Where in a file something was found."""

    name: str
    lines: Collection[int] = ()

    def __str__(self) -> str:
        return f"{self.name} ({numbered('line', self.lines)})" if self.lines else self.name


def numbered(noun: str, numbers: Iterable[int]) -> str:
    """Name some lines or rows, such as `lines 1-4, 9`. A long list is cut short, and says so."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    texts = ["-".join(map(str, dict.fromkeys(run))) for run in runs]
    if len(runs) > 9:
        return f"{noun}s {', '.join(texts[:8])} and {len(runs) - 8} more places"
    if len(runs) == 1 and runs[0][0] == runs[0][1]:
        return f"{noun} {texts[0]}"
    return f"{noun}s {', '.join(texts)}"
