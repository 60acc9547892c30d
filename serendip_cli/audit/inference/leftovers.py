"""Account for the formulas that are neither the functions nor their derivatives or nodes."""

from ...inputs.source import RefusalError
from ..reading.formulas.values import Entry, slots_of, uses_of
from ..reading.listing import Group, Listing
from ..reading.names import is_coordinate, names_derivative, names_hessian
from ..reading.programs.variables import OWN_ROUTINE, RESULT
from .coordinates import Coordinates


def _failure_matters(group: Group, listing: Listing, coordinates: set[str]) -> bool:
    """Whether a formula that could not be read may be part of what is to be checked."""
    if not group.mentions & coordinates:
        return False
    if not listing.language.typeset:
        return not group.used
    return names_derivative(group.name) and "#" in group.name and len(group.name) < 12


class _Leftovers:
    def __init__(self, listing: Listing, coordinates: Coordinates, entries: list[Entry]) -> None:
        self._listing = listing
        self._n = coordinates.n
        self._symbols = listing.seen.symbols.found
        self.checked = {entry.start for entry in entries}
        self.needed = self.checked | uses_of(entries)
        self._names = {self._symbols[slot].name for slot in coordinates.axes}
        self._names |= {name.partition("[")[0] for name in self._names}

    def _is_coordinate(self, name: str) -> bool:
        return name in self._names or is_coordinate(name)

    def _could_be_checked(self, group: Group) -> bool:
        """Whether it has formulas in the coordinates that do not just use what was checked."""
        if group.failure:
            varies = OWN_ROUTINE in group.depends or any(map(self._is_coordinate, group.depends))
            return varies and not group.used
        if group.uses & self.checked or (group.used and group.loose):
            return False
        names = self._names_in(group)
        if not names:  # second derivatives may well be constants
            return names_hessian(group.name) and group.size > 1 and not group.starts & self.needed
        return all(map(self._is_coordinate, names))

    def _names_in(self, group: Group) -> set[str]:
        unused = (entry for entry in group.entries.values() if entry.start not in self.needed)
        return {self._symbols[slot].name for slot in slots_of(unused)}

    def _refuse_if_the_element(self, group: Group) -> None:
        """Refuse if the rows look like a helper's, and this group like the element made of them."""
        if group.failure:
            several = not group.loose or group.name == RESULT or "#" in group.name
            wider = self._n == 1 or any(map(is_coordinate, group.depends - self._names))
            if several and wider:
                raise group.failure
        elif group.size > len(self._listing.rows) and len(self._names_in(group)) > self._n:
            raise RefusalError(
                group.start,
                f"{group.shown} has more formulas and coordinates than {self._listing.origin}, "
                "but is not nearly a basis. Say which holds the functions with --array",
            )

    def account_for(self, group: Group) -> None:
        listing = self._listing
        source = self._listing.source
        is_part = group.starts <= self.needed and group.starts & self.checked
        if group.failure and (is_part or _failure_matters(group, listing, self._names)):
            raise group.failure
        unused = (group.starts or {group.start}) - self.needed
        for start in unused:
            source.pass_over("unused assignments" if group.name else "other columns", start)
        if self._could_be_checked(group):
            self._note(group, unused)

    def _note(self, group: Group, starts: set[int]) -> None:
        listing = self._listing
        if listing.language.code and not listing.picked:
            self._refuse_if_the_element(group)
        if not (group.failure and listing.language.typeset):  # a paper has many other equations
            for start in starts:
                listing.source.assume(start, "unchecked", group.shown)


def account_for(listing: Listing, coordinates: Coordinates, taken: list[Group]) -> set[int]:
    """Pass over what the functions and the taken groups do not need. Give the temporaries."""
    entries = listing.entries + [entry for group in taken for entry in group.entries.values()]
    leftovers = _Leftovers(listing, coordinates, entries)
    source = listing.source
    for group in listing.others:
        leftovers.account_for(group)
    integers = listing.seen.symbols.integer_uses
    for start in sorted(integers.keys() & leftovers.needed):
        message = f"{integers[start]} is declared an integer, so it cannot be a coordinate"
        raise RefusalError(start, message)
    source.ledger.used |= leftovers.needed
    return set(map(source.line, leftovers.needed)) - set(map(source.line, leftovers.checked))
