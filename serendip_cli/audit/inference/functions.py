"""Which of the things that a listing sets are its functions. In doubt, the user is asked."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ...errors import InputError, quoted
from ...inputs.characters import plain_name
from ...inputs.source import RefusalError
from ..reading.formulas.values import (
    ArrayValue,
    Entry,
    Value,
    entries_of,
    nested,
    slots_of,
    starts_of,
)
from ..reading.listing import BareRow, Group, Listing
from ..reading.names import is_coordinate, names_derivative
from ..reading.options import ReadOptions
from ..reading.programs.groups import VECTOR
from .arrangement import arranged
from .series import MAX_CANDIDATES, in_order_of_lines, not_derived, with_components
from .spaces import NO_FIT, misfit

_FITS = Fraction(1, 2)
_FITS_WELL = Fraction(1, 4)  # as misfit() measures


class FunctionChooser:
    def __init__(self, program: Listing, options: ReadOptions) -> None:
        self._program = program
        self._options = options
        self._groups = list(program.others)
        self._named_space = options.space(program.title)
        self._scores: dict[Group, Fraction] = {}
        self._refusals: dict[Group, RefusalError] = {}

    def choose(self) -> Listing | None:
        """Give the listing with its functions as its rows, if it has any."""
        if self._options.array is not None:
            chosen = self._best_of(self._named(self._options.array), [])
            return self._with_rows_passed_over(chosen)
        varying = [
            g for g in self._groups if g.failure or (g.varies and not self._is_coordinate(g))
        ]
        results = self._results(varying)
        if rows := self._unnamed_functions(results):
            return self._from_rows(rows, results)
        chosen = self._best_of(self._options_in(results), self._fallbacks(varying))
        # One stray assignment is not the element, if something larger could not be read.
        if not chosen or (chosen.size == 1 and any(group.mentions for group in varying)):
            chosen = self._when_none_fits(varying)
        _refuse_stray_rows(self._program)
        return self._with_rows_passed_over(chosen)

    def _is_coordinate(self, group: Group) -> bool:
        """Whether it only names the entries of a point, as xi = p(1) does."""
        symbols = self._program.seen.symbols.found
        of_point = all(
            re.search(r"[\[.]", symbols[i].name) for i in slots_of(group.entries.values())
        )
        linear = all(p.degree == 1 for p in group.polynomials)
        return is_coordinate(group.name) and group.size == 1 and linear and of_point

    def _with_rows_passed_over(self, chosen: Group | None) -> Listing | None:
        for row in self._program.bare_rows:
            self._program.source.pass_over_prose(row.start)
        return self._listing(chosen) if chosen else None

    def _listing(self, group: Group) -> Listing:
        if group.failure:
            raise group.failure
        others = [g for g in self._groups if not g.entries or not g.starts <= group.starts]
        listing = replace(self._program, origin=self._program.origin_of(group), others=others)
        listing = replace(listing, picked=bool(self._options.array or self._named_space))
        return arranged(listing, group, self._options)

    def _score(self, group: Group) -> Fraction:
        """Measure the share of a group's rows that must change to make it a basis."""
        if group not in self._scores:
            if len(self._scores) == MAX_CANDIDATES:
                message = "too many things here could be the functions; see --array and --lines"
                raise RefusalError(group.start, message)
            try:
                self._scores[group] = misfit(self._listing(group), self._options)
            except RefusalError as refusal:
                self._scores[group] = NO_FIT
                self._refusals[group] = refusal
        return self._scores[group]

    def _fits_well(self, group: Group) -> bool:
        return self._score(group) <= _FITS_WELL

    def _ambiguous(self, groups: Sequence[Group]) -> RefusalError:
        names = " and ".join(str(self._program.origin_of(group)) for group in groups[:4])
        return RefusalError(
            groups[1].start,
            f"more than one thing could be the functions: {names}. "
            "Choose with --array or --lines, or name the element",
        )

    def _named(self, typed: str) -> list[Group]:
        """Find the groups that --array names. Several names are joined into one set."""
        names = [plain_name(part.strip()) for part in typed.split(",")]
        chosen = [group for name in names for group in _called(name, self._program)]
        if len(names) == 1:
            return not_derived(chosen, self._groups) or chosen
        # A # in a name says that its first index runs over functions.
        series = [g if g.loose else replace(g, name=f"{g.name}#") for g in chosen]
        return [in_order_of_lines(series)]

    def _results(self, varying: list[Group]) -> list[Group]:
        """Find what nothing else uses, and is no derivative."""
        free = with_components([g for g in varying if not g.used and not names_derivative(g.name)])
        failures_count = not self._program.language.typeset
        kept = not_derived(free, self._groups)
        return [group for group in kept if group.entries or (group.mentions and failures_count)]

    def _fallbacks(self, varying: list[Group]) -> list[Group]:
        """The functions may be used in turn, say for the position of a point."""
        used = [g for g in varying if g.used and g.size > VECTOR and not g.feeds_failure]
        return not_derived(used, self._groups)

    def _options_in(self, results: list[Group]) -> list[Group]:
        """Offer each array as the functions, and the single formulas as one more set."""
        arrays = [group for group in results if not group.loose]
        singles = [group for group in results if group.loose]
        if len(singles) < 2:
            return arrays + singles

        # A series such as N1, N2, N3 may be an element by itself.
        together = in_order_of_lines(singles)
        series = [group for group in singles if "#" in group.name and group.size > 1]
        elements = [group for group in series if self._fits_well(group)]
        if len(elements) > 1:
            return arrays + elements
        stands_alone = elements and (len(series) == 1 or self._named_space)
        if stands_alone and self._score(elements[0]) < self._score(together):
            return arrays + elements

        # A formula in fewer coordinates than the rest may be only a helper.
        most_names = _most_names(together)
        without_helpers = [
            group
            for group in singles
            if group in series or group.failure or _most_names(group) == most_names
        ]
        if len(without_helpers) == len(singles):
            return [*arrays, together]
        return [*arrays, min((together, in_order_of_lines(without_helpers)), key=self._score)]

    def _best_of(self, options: list[Group], fallbacks: list[Group]) -> Group | None:
        """Pick the option that is most nearly a basis, or a fallback if that is clearly better."""
        if len(options) == 1 and (not fallbacks or _is_near_miss(options[0])):
            return options[0]

        fitting = [group for group in options if self._score(group) <= _FITS]
        for group in options:
            if group in self._refusals and _is_near_miss(group) and not group.loose:
                raise self._refusals[group]
        fitting = [g for g in fitting if self._fits_well(g) and g.size > VECTOR] or fitting
        fitting = [group for group in fitting if not _is_gathered(group, fitting)]
        if len(fitting) > 1:
            raise self._ambiguous(fitting)

        if fitting:
            # A matrix such as [N1 0 N2 0; 0 N1 0 N2] only copies the array N.
            (best,) = fitting
            filled = {entry.start for entry in best.entries.values() if entry.polynomial.terms}
            for group in fallbacks:
                if filled <= group.starts and self._score(group) < self._score(best):
                    return group
            if self._fits_well(best):
                return best
        for group in reversed(fallbacks):
            if self._fits_well(group):
                return group
        return max(fitting or options, key=lambda group: group.size, default=None)

    def _when_none_fits(self, varying: list[Group]) -> Group | None:
        """Give the group whose refusal is the likely cause, or else the only thing that is set."""
        failed = [g for g in varying if g.failure and (g.mentions or not g.used)]
        if failed:
            return min(failed, key=lambda group: not group.mentions)
        table = next((group for group in varying if not group.used), None)
        if table and not self._named_space:
            raise RefusalError(
                table.start,
                f"{table.shown} seems to hold derivatives, and no values were found. Include "
                "them (see --lines), or say with --array that these are the functions",
            )
        return table or _only_constant(self._groups)

    def _unnamed_functions(self, results: list[Group]) -> list[BareRow]:
        """Find the formulas with no name, if they outnumber those that have one."""
        rows = [row for row in self._program.bare_rows if not row.aside]
        if not rows and not results:
            return self._program.bare_rows
        count = sum(_size(row.value) for row in rows)
        outnumber = all(g.loose for g in results) and count > sum(g.size for g in results)
        return rows if outnumber else []

    def _from_rows(self, rows: list[BareRow], named: list[Group]) -> Listing:
        """Make the listing of formulas that have no names, with any named ones among them."""
        for row in self._program.bare_rows:
            if row.aside and not rows[0].aside:
                self._program.source.pass_over_prose(row.start)
        values = _values_in_order(rows, named)
        if not all(map(entries_of, values)):
            raise RefusalError(rows[0].start, "this list is empty")
        values = self._without_tables(values, rows[0].start)
        group = Group("", "the formulas", nested(values, 0).entries, rows[0].start)
        lines = list(map(entries_of, values))
        if len(set(map(len, lines))) == 1:
            return replace(self._listing(group), strict=False)
        origin = self._program.origin_of(group)
        return replace(self._program, origin=origin, rows=lines, others=self._groups, strict=False)

    def _without_tables(self, values: list[Value], start: int) -> list[Value]:
        """Set aside the lists of lists that stand beside one plain list, as its derivatives do."""
        tables = [v for v in values if isinstance(v, ArrayValue) and len(min(v.entries)) > 1]
        if not tables or len(values) == 1:
            return values
        aside = [Group("", "a list", table.entries, table.in_order()[0].start) for table in tables]
        if len(values) != len(tables) + 1:
            raise self._ambiguous(
                [Group("", "the formulas", nested(values, 0).entries, start), *aside]
            )
        self._groups += aside
        return [value for value in values if value not in tables]


def _called(name: str, program: Listing) -> list[Group]:
    """Find the groups that --array means: by their whole name, or else by its last part."""

    def bare(name: str) -> str:
        return re.sub(r"^.*\.(?!at$)|\.at$|_?#", "", name).lower()

    names = {group: group.name.replace("#", "") for group in program.others}
    found = [group for group, spelled in names.items() if spelled == name]
    if not found:
        found = [group for group in names if bare(group.name) == bare(name)]
    if found:
        return found
    known = list(dict.fromkeys(spelled for group, spelled in names.items() if group.size > 1))
    choices = f"; there are {', '.join(known[:12])}" if known else ""
    raise InputError(f"{program.source.name} sets no array {quoted(name)}{choices}")


def _most_names(group: Group) -> int:
    """Count the variables of the formula that has the most."""
    return max((polynomial.support.bit_count() for polynomial in group.polynomials), default=0)


def _is_near_miss(group: Group) -> bool:
    """Whether it is a set of functions with a slip in it, as against a Jacobian or the like."""
    clean = [p for p in group.polynomials if 0 < p.support.bit_count() <= 4]
    return group.size > 2 and 4 * len(clean) >= 3 * group.size


def _is_gathered(series: Group, groups: list[Group]) -> bool:
    """Whether [n1, n2, n3, n3] gathers n1 to n4. The array is handed on, so its slip counts."""
    arrays = (group for group in groups if not group.loose and group.size == series.size)
    return series.loose and any(array.starts <= series.starts for array in arrays)


def _only_constant(groups: list[Group]) -> Group | None:
    """Give the one thing that is set, where nothing varies."""
    for group in groups:
        if is_coordinate(group.name) and not group.varies:
            advice = "name the coordinates with --vars"
            message = f"{group.shown} is set to a number, so no formula varies; {advice}"
            raise RefusalError(group.start, message)
    return groups[0] if len(groups) == 1 and not groups[0].used else None


def _size(value: Value | RefusalError) -> int:
    return len(value.entries) if isinstance(value, ArrayValue) else 1


def _values_in_order(rows: list[BareRow], named: list[Group]) -> list[Value]:
    """Merge formulas with and without names by their places, or raise the first refusal."""
    items: list[tuple[int, Value]] = []
    for row in rows:
        if isinstance(row.value, RefusalError):
            raise row.value
        items.append((row.start, row.value))
    if named:
        whole = in_order_of_lines(named)
        if whole.failure:
            raise whole.failure
        parts = ArrayValue(whole.entries).parts(1 if len(named) > 1 else whole.name.count("#"))
        items += [(min(starts_of(part)), part) for part in map(ArrayValue, parts.values())]
    return [_simplest(value) for _, value in sorted(items, key=lambda item: item[0])]


def _simplest(value: Value) -> Value:
    """Drop the indices that take one value, and unwrap an array of one entry."""
    if isinstance(value, Entry):
        return value
    array = value.squeezed()
    return array.entries.get((), array)


def _refuse_stray_rows(program: Listing) -> None:
    for value, start, _, aside in program.bare_rows:
        if aside:
            continue
        if not isinstance(value, RefusalError):
            raise RefusalError(
                start,
                "this formula stands alone among assignments. Does it belong to the line "
                "before? Join the two, or leave it out with --lines",
            )
        if not program.language.typeset:
            raise value
