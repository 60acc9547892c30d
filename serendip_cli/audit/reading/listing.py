"""What one part of a file says, before anything is guessed about its meaning."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ...algebra.faces import Face
from ...inputs.source import Cell, RefusalError, Source
from ...remarks import Origin
from .formulas.evaluator import Seen
from .formulas.polynomials import Expansion
from .formulas.values import Entry, Subscripts, Value, uses_of
from .languages import Language
from .titles import Title


@dataclass(eq=False, frozen=True)
class Group:
    """Formulas that belong together: an array, a column, or N1, N2, N3 and so on."""

    name: str
    shown: str
    entries: dict[Subscripts, Entry]
    start: int
    failure: RefusalError | None = None  # raised if the group is needed
    mentions: frozenset[str] = frozenset()  # the open names in the formula that failed
    depends: frozenset[str] = frozenset()  # those, and the names in failed formulas that it needs
    used: bool = False  # by other formulas
    feeds_failure: bool = False
    loose: bool = False  # of single functions under names of their own
    zeroed: int | None = None  # where it is set to zero as a whole
    derivative: str | None = None  # as a title states it
    header: list[Cell] = field(default_factory=list)  # of such a table

    @cached_property
    def polynomials(self) -> list[Expansion]:
        return [entry.polynomial for entry in self.entries.values()]

    @property
    def size(self) -> int:
        return len(self.entries)

    @cached_property
    def varies(self) -> bool:
        return any(polynomial.varies for polynomial in self.polynomials)

    @cached_property
    def starts(self) -> set[int]:
        return {entry.start for entry in self.entries.values()}

    @cached_property
    def uses(self) -> frozenset[int]:
        return uses_of(self.entries.values())


def table_entries(rows: Iterable[Iterable[Entry]]) -> dict[Subscripts, Entry]:
    return {(i, j): entry for i, row in enumerate(rows) for j, entry in enumerate(row)}


class BareRow(NamedTuple):
    """A formula that is given no name."""

    value: Value | RefusalError
    start: int
    section: int
    aside: bool  # in the middle of a sentence


@dataclass(frozen=True)
class Listing:
    """A table, or a part of a program. Inference chooses a program's rows from its other groups.

    A row has an entry for each component, or one that is a whole form.
    """

    source: Source
    language: Language
    seen: Seen
    title: Title
    rows: list[list[Entry]] = field(default_factory=list)
    origin: Origin = field(default=Origin(""))
    others: list[Group] = field(default_factory=list)  # perhaps derivatives, or nodes
    bare_rows: list[BareRow] = field(default_factory=list)
    header: list[Cell] = field(default_factory=list)  # the names of the components, if given
    faces: list[Face | None] = field(default_factory=list)
    nodes: list[list[Entry]] = field(default_factory=list)
    node_columns: list[str] = field(default_factory=list)  # the coordinates that head them
    strict: bool = False  # x and xi are then two names, and not two spellings of one
    positions: list[int] = field(default_factory=list)  # of the rows, if their indices have gaps
    gap: RefusalError | None = None  # an index that the array skips
    picked: bool = False  # by the user's options, from all that the file holds
    turned: tuple[int, ...] = ()  # to try another order of the coordinates: the new place of each

    @property
    def entries(self) -> list[Entry]:
        return list(chain(*self.rows))

    @property
    def start(self) -> int:
        return self.rows[0][0].start

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def origin_of(self, group: Group) -> Origin:
        return Origin(group.shown, set(map(self.source.line, group.starts)))
