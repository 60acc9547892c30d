"""Which of the names that a listing leaves open are the coordinates, and in which order."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain, combinations, product
from typing import NamedTuple

from ...algebra.forms import Form
from ...algebra.indices import Alternator, Exponents, variables, wedge
from ...errors import quoted
from ...inputs.characters import AXES
from ...inputs.source import RefusalError
from ...spaces.space import MAX_N
from ..reading.formulas.polynomials import Expansion, differentials, powers
from ..reading.formulas.values import slots_of
from ..reading.listing import Listing
from ..reading.names import CONVENTIONS, Symbol


class Coordinates(NamedTuple):
    axes: dict[int, int]  # the slot of a name → its axis
    names: tuple[str, ...]  # by axis, as the file spells them
    plain: bool  # whether the file suggests an order at all
    certain: bool  # whether that order is beyond doubt

    @property
    def n(self) -> int:
        return len(self.names)

    def padded(self, n: int) -> "Coordinates":
        return self._replace(names=(*self.names, *variables(n)[self.n :]))

    def turned(self, places: Sequence[int]) -> "Coordinates":
        return self._replace(
            axes={slot: places[axis] for slot, axis in self.axes.items()},
            names=tuple(name for _, name in sorted(zip(places, self.names))),
        )

    def need_order(self, place: int, why: str) -> None:
        if not self.plain:
            raise RefusalError(
                place,
                f"the order of the coordinates matters for {why}, and is not plain from their "
                f"names; give it with --vars, such as --vars {','.join(self.names)}",
            )


def _axes_in(convention: list[list[str]], names: Sequence[str]) -> list[int] | None:
    """Give each name an axis. One that could stand for several, such as psi, chooses last."""
    options = {
        name: [i for i, spellings in enumerate(convention) if name in spellings] for name in names
    }
    axes: dict[str, int] = {}
    for name in sorted(names, key=lambda name: len(options[name])):
        if not (free := set(options[name]) - set(axes.values())):
            return None
        axes[name] = min(free)
    return [axes[name] for name in names]


def _by_convention(names: Sequence[str]) -> list[int] | None:
    found = list(filter(None, (_axes_in(convention, names) for convention in CONVENTIONS)))
    if len(set(names)) < len(names) or not found:
        return None
    return found[0] if set(names) <= set("xyzw") else min(found, key=max)


def _by_number(names: Sequence[str], n: int | None) -> list[int] | None:
    """Count from 1, unless there is a 0, or unless x[1] fits as the second coordinate."""
    matches = list(filter(None, (re.fullmatch(r"(.*?)[_\[]?(\d{1,9})\]?", name) for name in names)))
    if len(matches) < len(names) or len({match[1] for match in matches}) != 1:
        return None
    numbers = [int(match[2]) for match in matches]
    from_zero = 0 in numbers or (names[0].startswith("x[") and max(numbers) < (n or 0))
    return numbers if from_zero else [number - 1 for number in numbers]


def _shared(names: Sequence[str]) -> int:
    """Count the first letters that all of several names have in common."""
    return next((i for i, letters in enumerate(zip(*names)) if len(set(letters)) > 1), 0)


def axes_by_name(names: Sequence[str], n: int | None = None) -> list[int] | None:
    """Order names by numbers or by a convention, after what they all share: pt.x, xi[0], eta_p."""
    names = [name.lower() for name in names]
    if axes := _by_number(names, n):
        return axes
    head = _shared(names)
    tail = _shared([name[::-1] for name in names])
    for start, cut in product((0, *range(head, 0, -1)), range(tail + 1)):
        if axes := _by_convention([name[start : len(name) - cut] for name in names]):
            return axes
    return None


def _by_mixed_spellings(names: Sequence[str], n: int | None) -> list[int] | None:
    """A table may call its first coordinate x in one row, and X, xi or x_1 in another."""
    numbers = [name for name in names if re.fullmatch(r"[xX][_\[]?\d{1,9}\]?", name)]
    letters = {name.lower() for name in set(names) - set(numbers)}
    unclear = letters and any(re.fullmatch(r"[xX][2-9]|.\[.*", name) for name in numbers)
    if unclear or not letters <= AXES.keys():
        return None
    axes = AXES | dict(zip(map(str.lower, numbers), axes_by_name(numbers, n) or []))
    return [axes[name.lower()] for name in names]


def _stray(symbol: Symbol, others: Sequence[Symbol]) -> RefusalError:
    names = ", ".join(other.spelled for other in others)
    name = quoted(symbol.spelled)
    if call := re.fullmatch(r"(\w+)\(\d+\)", symbol.spelled):
        advice = f"is it an index, a product or a call of {call[1]}? See --vars and --lines"
    elif power := re.fullmatch(r"([a-z]+)([2-9])", symbol.name):
        advice = f"is it {power[1]}^{power[2]}? If it is a coordinate, name them all with --vars"
    else:
        advice = "if it is one too, name them all with --vars"
    return RefusalError(
        symbol.start, f"{name} has no value, and the coordinates are {names}; {advice}"
    )


class _Order(NamedTuple):
    axes: list[int]  # of each name
    plain: bool  # as in Coordinates
    certain: bool


class _OpenNames:
    """The names that the rows use and nothing sets, with the number of rows that use each."""

    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._table = listing.seen.symbols
        tally = Counter(chain.from_iterable(map(slots_of, listing.rows)))
        self.slots = sorted(tally)
        self.symbols = [self._table.found[slot] for slot in self.slots]
        self._counts = {self._table.found[slot]: tally[slot] for slot in self.slots}
        self._names = [symbol.name for symbol in self.symbols]

    def _refuse_unconventional(self) -> None:
        """Refuse the others, if two or three of the names follow a convention."""
        commonest = sorted(self.symbols, key=lambda symbol: -self._counts[symbol])[:8]
        for chosen in chain(combinations(commonest, 3), combinations(commonest, 2)):
            axes = axes_by_name([symbol.name for symbol in chosen]) or []
            others = [symbol for symbol in self.symbols if symbol not in chosen]
            if others and sorted(axes) == list(range(len(chosen))):
                raise _stray(others[0], [chosen[axes.index(axis)] for axis in sorted(axes)])

    def _refuse_stray(self) -> None:
        self._refuse_unconventional()
        letters = [symbol for symbol in self.symbols if symbol.name in ("x", "y", "z")]
        for symbol in self.symbols:
            if letters and re.fullmatch("[xyz][2-9]", symbol.name):
                raise _stray(symbol, letters)
        self.refuse_rare()
        if len(self.symbols) > 3:
            raise RefusalError(
                self.symbols[0].start,
                f"these names have no value: {', '.join(s.spelled for s in self.symbols[:8])}. "
                "Include the lines that set them (see --lines), or name the coordinates "
                "with --vars",
            )

    def refuse_rare(self) -> None:
        """Refuse a name that few rows have, if all the others stand in most."""
        rows = len(self._listing.rows)
        counts = self._counts.items()
        common = [symbol for symbol, count in counts if 4 * count >= 3 * rows]
        rare = [symbol for symbol, count in counts if 4 * count <= rows or count == 1 < rows - 1]
        if common and rare and len(common) + len(rare) == len(counts):
            raise _stray(rare[0], common)

    def _refuse_first_power(self) -> None:
        if len(self.slots) == 1 and self.slots[0] in self._table.first_powers:
            name = self.symbols[0].spelled
            place = self._table.first_powers[self.slots[0]]
            advice = f"say --vars '{name}^1,{name}^2', or --n 1"
            raise RefusalError(place, f"{name}^1 could be a power or a coordinate; {advice}")

    def as_given(self, given: Sequence[str], n: int | None) -> list[int]:
        """Order the names by --vars, which may also name one array that holds them all."""
        lower = [name.lower() for name in given]
        inside = all(
            name.lower().startswith((f"{lower[0]}[", f"{lower[0]}.")) for name in self._names
        )
        if len(given) == 1 and inside and (axes := axes_by_name(self._names, n)):
            return axes
        for symbol in self.symbols:
            if symbol.name.lower() not in lower:
                message = f"has no value, and is not among --vars {','.join(given)}"
                raise RefusalError(symbol.start, f"{quoted(symbol.spelled)} {message}")
        return [given.index(a) if a in given else lower.index(a.lower()) for a in self._names]

    def guessed(self, n: int | None) -> _Order:
        """Order the names by a convention, or else as the parameters of their routine."""
        names = self._names
        if n != 1:
            self._refuse_first_power()
        axes = axes_by_name(names, n) if names else []
        if axes is None and not self._listing.strict:
            axes = _by_mixed_spellings(names, n)
        if axes is None:
            return self._by_parameters()
        ranked = [name for _, name in sorted(zip(axes, names))]
        return _Order(axes, plain=True, certain=all(order == ranked for order in self._orders()))

    def _orders(self) -> list[list[str]]:
        """Find the lists of all these names, such as a routine's parameters."""
        lists = ([name for name in order if name in self._names] for order in self._table.orders)
        return [order for order in lists if len(order) == len(self._names)]

    def _by_parameters(self) -> _Order:
        orders = self._orders()
        names = self._names
        if not orders or len(names) > 3:
            self._refuse_stray()
        ranked = orders[-1] if orders else sorted(names)
        axes = [ranked.index(name) for name in names]
        return _Order(axes, plain=bool(orders) or len(names) < 2, certain=False)


def _spelled(
    symbols: list[Symbol], axes: list[int], given: Sequence[str], n: int | None
) -> list[str]:
    """Name each axis as the file does, or else as --vars or we do."""
    size = n or max(len(given), max(axes, default=0) + 1)
    spelled = list(variables(min(size, MAX_N)))
    if len(given) > 1:
        spelled[: len(given)] = given[:size]
    for symbol, axis in zip(symbols, axes):
        if axis >= len(spelled):
            advice = f"; set --n {max(axes) + 1}" if max(axes) < MAX_N else ""
            message = f"{quoted(symbol.spelled)} is not among the variables for n = {n or MAX_N}"
            raise RefusalError(symbol.start, message + advice)
    for symbol, axis in zip(symbols[::-1], axes[::-1]):
        spelled[axis] = symbol.spelled
    return spelled


def find_coordinates(listing: Listing, n: int | None, close_gaps: bool = True) -> Coordinates:
    """Find the coordinates of the rows. `n` is the dimension, if anything has stated it."""
    names = _OpenNames(listing)
    given = listing.seen.coordinates
    if given:
        axes, plain, certain = _Order(names.as_given(given, n), plain=True, certain=True)
    else:
        axes, plain, certain = names.guessed(n)
    if not given and n is None and close_gaps:
        names.refuse_rare()
        used = sorted(set(axes))  # x and z are the first and the second
        certain &= used == list(range(len(used)))
        axes = list(map(used.index, axes))
    spelled = tuple(_spelled(names.symbols, axes, given, n))
    coordinates = Coordinates(dict(zip(names.slots, axes)), spelled, plain, certain)
    if len(listing.turned) == len(spelled):
        return coordinates.turned(listing.turned)
    return coordinates


class Converter:
    """From polynomials in names to forms in the coordinates."""

    def __init__(self, coordinates: Coordinates) -> None:
        self._axes = coordinates.axes
        self._n = coordinates.n
        self._monomials: dict[int, tuple[Alternator, Exponents, int]] = {}

    def _monomial(self, packed: int) -> tuple[Alternator, Exponents, int]:
        alpha = [0] * self._n
        sign = 1
        sigma: Alternator = ()
        for slot, power in powers(packed):
            alpha[self._axes[slot]] += power
        for slot in differentials(packed):
            swap, sigma = wedge(sigma, (self._axes[slot],))
            sign *= swap
        self._monomials[packed] = sigma, tuple(alpha), sign
        return self._monomials[packed]

    def knows(self, polynomial: Expansion) -> bool:
        return polynomial.slots() <= self._axes.keys()

    def form(self, polynomial: Expansion) -> Form:
        parts: dict[Alternator, dict[Exponents, int]] = {}
        for packed, c in polynomial.terms.items():
            sigma, alpha, sign = self._monomials.get(packed) or self._monomial(packed)
            part = parts.setdefault(sigma, {})
            if sign != 1 or alpha in part:
                c = part.get(alpha, 0) + sign * c
            part[alpha] = c
        return Form(self._n, polynomial.k, parts, polynomial.denominator)
