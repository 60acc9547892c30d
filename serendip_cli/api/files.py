"""Match the tables of a file with the space that was named, and check them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..algebra.frame import Frame
from ..checks.report import Report
from ..errors import InputError
from ..reading.arithmetic import Arithmetic
from ..reading.form_sets import (
    FormSet,
    Reading,
    drop_variable_header,
    find_tables,
    read_forms,
)
from ..reading.source import Source
from ..reading.tables import Table
from ..spaces.space import Space, implied_proxy, named, parse_n
from .verification import Checks, check_forms

_HINT = (
    "Some decimals in this table are long, and were read exactly. If they are rounded "
    "fractions, try --rationalize 1e-12, or a tolerance that suits their digits."
)


@dataclass(frozen=True)
class Wanted:
    """What the user said of a file, as typed: perhaps FAMILY R K, and perhaps n."""

    name: Sequence[object] = ()
    n: object = None

    def dimension(self, table: Table) -> int:
        return parse_n(self.n) if self.n is not None else table.title.n or 3

    def space(self, table: Table) -> Space | None:
        if not self.name:
            return table.title.space(self.dimension(table))
        family, r, k = self.name
        return named(family, r, k, self.dimension(table))

    def reading(self, given: Reading) -> Reading:
        return (
            replace(given, proxy=implied_proxy(self.name[2], given.proxy)) if self.name else given
        )


def canonical(space: Space | None) -> Space | None:
    """S_rΛ⁰ and S⁻_rΛ⁰ are one space, with one table in the appendix."""
    return replace(space, family="S") if space and (space.family, space.k) == ("S-", 0) else space


def chosen_tables(source: Source, wanted: Wanted) -> list[Table]:
    """A named space picks among several titled tables. A lone one is taken whatever its title."""
    tables = find_tables(source)
    if len(tables) == 1 or not wanted.name:
        return tables

    def fits(table: Table) -> bool:
        n = wanted.dimension(table)
        own = table.title.space(n)
        return own is None or (own.n == n and canonical(own) == canonical(wanted.space(table)))

    if chosen := list(filter(fits, tables)):
        return chosen
    raise InputError(
        f"none of the {len(tables)} tables in {source.name} is of {wanted.space(tables[0])}"
    )


def _refuse_conflict(source: Source, table: Table, read: Frame, given: Reading) -> None:
    asked = replace(read, cell=given.cell or read.cell, proxy=given.proxy or read.proxy)
    if asked.cell != read.cell:
        what = f"is on the {read.cell} cell, not the {asked.cell} one"
    elif list(asked.columns.items()) != list(read.columns.items()):
        what = f"has the components of --proxy {read.proxy}, not {asked.proxy}"
    else:
        return
    raise source.error(table.rows[0].cells[0].offset, f"the file says that this table {what}")


def check_tables(
    source: Source, tables: Sequence[Table], wanted: Wanted, given: Reading, checks: Checks
) -> list[Report]:
    arithmetic = Arithmetic()
    cases: list[tuple[Space, FormSet]] = []
    for table in tables:  # all are read first, so that bad input is reported at once
        space = wanted.space(table)
        if space is None:
            raise source.error(
                table.rows[0].cells[0].offset,
                "this table does not name its space; add FAMILY R K, such as S 2 1",
            )
        if space.k > space.n:
            raise InputError(f"{source.name} has a table of {space}; set --n to {space.k} or more")
        checks.limit(space)
        drop_variable_header(source, table, space)
        read = read_forms(source, table, space.n, space.k, wanted.reading(given), arithmetic)
        _refuse_conflict(source, table, read.frame, given)
        cases.append((space, read))
    reports = []
    for space, read in cases:
        report = check_forms(read.forms, read.labels, space, read.frame, checks)
        hint = _HINT if read.has_long_decimals and not report.ok and not given.tolerance else None
        reports.append(replace(report, lines=read.lines, hint=hint))
    return reports
