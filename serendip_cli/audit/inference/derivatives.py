"""Find the tables of derivatives beside a listing's functions, and what each entry claims to be."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from math import prod
from typing import NamedTuple

from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...algebra.indices import Exponents, exponents, partial_derivatives, variables
from ...errors import quoted
from ...inputs.characters import AXES
from ...inputs.source import RefusalError
from ..checking.derivatives import Claim, Orders, columns_of
from ..checking.exact import TrueDerivatives
from ..reading.formulas.polynomials import ZERO
from ..reading.formulas.values import ArrayValue, Entry, Subscripts, slots_of, uses_of
from ..reading.listing import Group, Listing
from ..reading.names import names_derivative, names_hessian
from .arrangement import squeezed
from .coordinates import Converter, Coordinates, axes_by_name, find_coordinates
from .frames import forms_in
from .layouts import Indexing, from_zero, functions_in, layouts, slices_of, without_third_axis
from .series import derives_from, directions, mostly


class DerivativeTable(NamedTuple):
    group: Group
    claims: list[Claim]
    right: int  # of the claims that are not zero
    by_position: bool
    alike: int = 0  # right but for one factor, which may be 1
    spare: tuple[int, ...] = ()  # where it has entries for functions that the file lacks

    @property
    def kinds(self) -> set[Orders]:
        return {claim.orders for claim in self.claims}


def _overlap(first: Group, second: Group) -> bool:
    """Whether half of one is computed from the other, or copies it."""
    shared = (first.starts | first.uses) & second.starts | (second.uses & first.starts)
    least = min(len(first.starts), len(second.starts))
    return first is not second and bool(shared) and 2 * len(shared) >= least


def _named_axes(group: Group, names: dict[str, int], n: int) -> list[int]:
    """Read the axes of a derivative off the end of a name such as dN_deta, N1_x or Hrs."""
    ending = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    name = group.name.lower().removesuffix(".at")
    found = re.fullmatch(rf"(\w{{1,2}}?|.*?[_#,/]|d.*?(?=d))((?:[_,/]?d?(?:{ending}))+)", name)
    axes = [names[word] for word in re.findall(ending, found[2])] if found else []
    if max(axes, default=0) >= n or (len(axes) == 1 and re.match("d2|dd", name)):
        return []
    return axes


class DerivativeTableFinder:
    def __init__(
        self, listing: Listing, coordinates: Coordinates, frame: Frame, forms: list[Form]
    ) -> None:
        self._listing = listing
        self._coordinates = coordinates
        self._frame = frame
        self._source = listing.source
        self._converter = Converter(coordinates)
        self._symbols = listing.seen.symbols.found
        self._true = TrueDerivatives(forms, frame, listing.seen.rounding)
        positions = listing.positions or range(len(forms))
        self._rows = {position: row for row, position in enumerate(positions)}
        self._gradient: list[Orders] = list(exponents(frame.n, 1))

    def tables(self) -> list[DerivativeTable]:
        """Find every table that is meant for these functions, each once."""
        self._adopt_other_names()
        temporaries = uses_of(self._listing.entries)
        groups = [group for group in self._listing.others if not group.starts <= temporaries]
        kept = _without_copies([table for group in groups for table in self._tables(group)])
        for group in groups:
            if not any(t.group.starts == group.starts or _overlap(group, t.group) for t in kept):
                self._refuse_misshapen(group)
        kept = [self._accepted(table) for table in kept if not self._is_padding(table, kept)]
        return self._one_for_each_axis(sorted(kept, key=lambda table: table.group.start))

    def _accepted(self, table: DerivativeTable) -> DerivativeTable:
        """Refuse a table that could not be read whole, or whose axes are not plain."""
        if table.group.failure:
            raise table.group.failure
        if table.by_position:
            self._coordinates.need_order(table.group.start, "the derivatives")
        for start in table.spare:
            self._source.pass_over("derivatives that have no function", start)
        return table

    def _adopt_other_names(self) -> None:
        """The routine for the derivatives may have its own names for the coordinates."""
        groups = [group for group in self._listing.others if names_derivative(group.name)]
        entries = [e for group in groups for e in group.entries.values() if not e.polynomial.k]
        both = self._with_other_names(sorted(slots_of(entries)))
        if both is None or any(map(self._of_another, groups)):
            return
        converter = Converter(both)
        if self._resembles(converter.form(entry.polynomial) for entry in entries):
            others = sorted(slots_of(entries), key=both.axes.__getitem__)
            spelled = ", ".join(self._symbols[slot].spelled for slot in others)
            self._source.assume(entries[0].start, "other_names", spelled, ", ".join(both.names))
            self._coordinates = both
            self._converter = converter

    def _with_other_names(self, slots: list[int]) -> Coordinates | None:
        """Add these names to the coordinates, if they are a whole set of other ones."""
        coordinates = self._coordinates
        axes = axes_by_name([self._symbols[slot].name for slot in slots]) or []
        if coordinates.axes.keys() & slots or sorted(axes) != list(range(coordinates.n)):
            return None
        return coordinates._replace(axes=coordinates.axes | dict(zip(slots, axes)))

    def _axes(self, group: Group) -> list[int]:
        """Read off a group's name the axes by which it is differentiated."""
        coordinates = self._coordinates
        names = {self._symbols[slot].name.lower(): axis for slot, axis in coordinates.axes.items()}
        names |= {name.lower(): axis for axis, name in enumerate(coordinates.names)}
        if not any(map(str.isalpha, names)) or set(names) >= {"xi", "eta"}:
            names = {name: axis for name, axis in AXES.items() if axis < 3} | names
        return _named_axes(group, names, self._frame.n)

    def _named_orders(self, group: Group) -> list[Exponents]:
        """List what a name may mean. dsr is by s and r, or by r alone if no other array is."""
        axes = self._axes(group)
        meanings = [axes]
        if len(axes) > 1 and group.name.isalpha() and not group.name.lower().startswith("dd"):
            taken = list(map(self._axes, self._listing.others))
            meanings += [axes[at:] for at in range(1, len(axes)) if axes[at:] not in taken]
        return [tuple(map(meaning.count, range(self._frame.n))) for meaning in meanings if meaning]

    def _holds_differentials(self, group: Group) -> bool:
        """Whether it has those of scalar functions, as in dN = y dx + x dy."""
        return not self._frame.k and any(polynomial.k for polynomial in group.polynomials)

    def _kinds(self, group: Group) -> Iterator[tuple[int, list[Orders]]]:
        """List what a table could hold: how many columns a function has, and which derivatives."""
        frame = self._frame
        if self._holds_differentials(group):
            yield 1, [None]
            return
        if 0 < frame.k < frame.n:
            yield len(frame.derived.columns), [None]
        for orders in self._named_orders(group) or partial_derivatives(frame.n, 2)[1:]:
            yield len(frame.columns), [orders]
        yield len(frame.columns), self._gradient

    def _unset(self, group: Group, indices: Iterable[Subscripts]) -> dict[Subscripts, Entry]:
        """Take what a whole array of code leaves out for zero."""
        if group.zeroed is not None:
            return dict.fromkeys(indices, Entry(ZERO, group.zeroed))
        whole = self._listing.language.code and not self._source.chosen_lines
        return dict.fromkeys(indices, Entry(ZERO, group.start)) if whole and not group.loose else {}

    def _table(
        self, group: Group, entries: dict[Subscripts, Entry], layout: Indexing
    ) -> DerivativeTable:
        """Make the claims of one way to read the indices, and count those that are right."""
        unset = self._unset(group, (index for index in layout.places if index not in entries))
        nothing = Form(self._frame.n, 1 if self._holds_differentials(group) else 0, {})
        claims = []
        spare = []
        for index, entry in (entries | unset).items():
            position, column, orders = layout.places[index]
            if position in self._rows:
                place = self._rows[position], column, orders
                stated = self._converter.form(entry.polynomial) or nothing
                line = self._source.line(entry.start)
                claims.append(Claim(*place, stated, line, entry.scale, index in unset))
            elif index in entries:
                spare.append(entry.start)
        factors = self._true.ratios(claims)
        right = factors[Fraction(1)]
        alike = max(factors.values(), default=0)
        return DerivativeTable(group, claims, right, layout.by_position, alike, tuple(spare))

    def _best(self, group: Group, entries: dict[Subscripts, Entry]) -> DerivativeTable | None:
        """Try every kind of derivative and every order of the indices, and keep the best."""
        shape = tuple(max(values) + 1 for values in zip(*entries)) or (1,)
        entries = {index or (0,): entry for index, entry in entries.items()}
        functions = max(self._rows) + 1
        if prod(shape) > 40 * functions * len(self._frame.columns):
            return None
        tables = [
            self._table(group, entries, layout)
            for columns, kinds in self._kinds(group)
            for size in sorted({functions, functions_in(shape, functions, self._frame.n)})
            for layout in layouts(shape, size, columns, kinds)
        ]
        return max(tables, key=lambda t: (t.alike, t.right, -len(t.spare)), default=None)

    def _resembles(self, stated: Iterable[Form], kinds: Iterable[Orders] = ()) -> bool:
        """Whether half of these are some derivative of some function, but for a factor."""
        known = self._true.directions({*kinds, *self._gradient})
        return mostly(self._true.ray(form)[1] in known for form in stated if form)

    def _refuse_misshapen(self, group: Group) -> None:
        """Refuse a group of nothing but derivatives, and enough of them, in no order that fits."""
        plain = all(p.terms and self._converter.knows(p) for p in group.polynomials)
        could_be = plain and group.varies and not group.used and group.size >= len(self._rows) > 2
        if could_be and self._resembles(map(self._converter.form, group.polynomials)):
            raise RefusalError(
                group.entries[max(group.entries)].start,
                f"{group.shown} seems to hold derivatives, but its indices do not fit "
                f"{len(self._rows)} functions; is one wrong? Or leave it out with --lines",
            )

    def _titled(self, group: Group) -> DerivativeTable:
        """Read a table whose title says which derivative it holds, with a row for each function."""
        rows = [list(row.values()) for row in ArrayValue(group.entries).parts().values()]
        if len(rows) != len(self._rows):
            message = f"these are {len(rows)} derivatives of {len(self._rows)} functions"
            raise RefusalError(group.start, message)
        orders = _titled_orders(group, self._frame.n)
        frame = self._frame.derived if orders is None else self._frame
        table = replace(self._listing, rows=rows, header=group.header)
        coordinates = self._coordinates
        if not all(map(self._converter.knows, group.polynomials)):  # the functions lack a variable
            coordinates = find_coordinates(replace(table, rows=self._listing.rows + rows), frame.n)
        claims = [
            Claim(row, column, orders, stated, self._source.line(rows[row][0].start))
            for row, form in enumerate(forms_in(table, coordinates, frame))
            for column, stated in enumerate(columns_of(form, frame))
        ]
        return DerivativeTable(group, claims, len(claims), by_position=False)

    def _of_another(self, group: Group) -> bool:
        """Whether these are the derivatives of some other element in the file."""
        return any(
            derives_from(group, directions(other.polynomials))
            for other in self._listing.others
            if other.size > 2 and not names_derivative(other.name)
            if other.starts.isdisjoint(group.starts | group.uses)
        )

    def _is_meant(self, table: DerivativeTable, group: Group) -> bool:
        """Whether it is meant for these functions: by what it holds, or by its name and size."""
        named = names_derivative(group.name)
        rows = len(self._rows)
        claims = table.claims
        count = len([claim for claim in claims if not claim.unset])
        # Half of a table needs the name too: a square's functions are half of a cube's derivatives.
        needed = rows * (Fraction(1, 2) if named else Fraction(3, 4))
        enough = count >= needed + 1 if group.used else count >= needed
        if enough and self._resembles((c.stated for c in claims), (c.orders for c in claims)):
            return True
        return count in (rows, rows * self._frame.n) and self._is_named_gradient(group)

    def _is_named_gradient(self, group: Group) -> bool:
        first_order = names_derivative(group.name) and not names_hessian(group.name)
        return first_order and not (self._frame.k or group.used or self._of_another(group))

    def _readings(self, group: Group, entries: dict[Subscripts, Entry]) -> list[DerivativeTable]:
        """Read the entries as one table, perhaps with room for z, or else each slice as one."""
        found = [self._best(group, entries)]
        if (self._frame.n, self._frame.k) == (2, 0):
            planes = without_third_axis(entries, len(self._rows))
            found = [self._best(replace(group, entries=kept), kept) for kept in planes] + found
        if any(found):
            return [max(filter(None, found), key=lambda table: table.alike)]
        parts = slices_of(entries) if len(min(entries)) == 2 else []
        found = [self._best(replace(group, name="", entries=p, loose=True), p) for p in parts]
        return list(filter(None, found))

    def _could_hold_derivatives(self, group: Group) -> bool:
        unclaimed = group.varies and not (group.used and group.loose)
        known = mostly(map(self._converter.knows, group.polynomials))
        return known and (names_derivative(group.name) or unclaimed)

    def _tables(self, group: Group) -> list[DerivativeTable]:
        """Find the tables of derivatives in one group."""
        if group.derivative:
            return [self._titled(group)]
        if not self._could_hold_derivatives(group):
            return []
        entries = from_zero(squeezed(group))
        clean = {index: e for index, e in entries.items() if self._converter.knows(e.polynomial)}
        tables = [table for table in self._readings(group, clean) if self._is_meant(table, group)]
        if tables and len(clean) < len(entries):
            symbol = self._symbols[min(slots_of(entries.values()) - self._coordinates.axes.keys())]
            message = "has no value, and is no coordinate of the functions"
            raise RefusalError(symbol.start, f"{quoted(symbol.spelled)} {message}")
        return tables

    def _says_its_axes(self, table: DerivativeTable) -> bool:
        return bool(table.group.derivative or self._axes(table.group))

    def _is_padding(self, table: DerivativeTable, tables: list[DerivativeTable]) -> bool:
        """Whether it is only numbers beside a whole gradient, such as zeros for a plane's z."""
        named = self._says_its_axes(table) or names_hessian(table.group.name)
        if named or table.group.varies or table.right or None in table.kinds:
            return False
        return set().union(*(other.kinds for other in tables if other.right)) >= set(self._gradient)

    def _one_for_each_axis(self, tables: list[DerivativeTable]) -> list[DerivativeTable]:
        """Give n unnamed arrays an axis each, even if one is a copy of another by mistake."""
        kinds = [kind for table in tables for kind in table.kinds]
        one_each = len(kinds) == len(tables) == self._frame.n and set(kinds) < set(self._gradient)
        if not one_each or any(map(self._says_its_axes, tables)):
            return tables
        return [
            table._replace(claims=[claim._replace(orders=orders) for claim in table.claims])
            for table, orders in zip(tables, self._gradient)
        ]


def _titled_orders(group: Group, n: int) -> Orders:
    if group.derivative == "exterior":
        return None
    names = re.findall(r"[xyzw]\d?", group.derivative or "")
    known = variables(n)
    if "".join(names) != group.derivative or not set(names) <= set(known):
        message = f"this is a derivative by {quoted(group.derivative)}, but the variables are"
        raise RefusalError(group.start, f"{message} {', '.join(known)}")
    return tuple(map(names.count, known))


def _without_copies(tables: list[DerivativeTable]) -> list[DerivativeTable]:
    """A table that is computed from another, or copies it, is the same claim twice."""
    kept: list[DerivativeTable] = []
    for table in sorted(tables, key=lambda table: (-table.right, table.group.used)):
        if not any(_overlap(table.group, other.group) for other in kept):
            kept.append(table)
    return kept
