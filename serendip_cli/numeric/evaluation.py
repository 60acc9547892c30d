"""Values and derivatives of forms at points, as products of one-variable tables."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..algebra.faces import CELLS
from ..algebra.factors import ONE
from ..algebra.frame import Frame
from ..algebra.indices import Exponents, partial_derivatives, replaced
from ..algebra.products import Product, Term, components
from ..errors import InputError
from ..spaces.limits import derivative_order
from .lines import Array, FactorTable

# Points are taken in batches whose products are at most this many numbers, to stay in the cache.
_BATCH_NUMBERS = 2**18
_DENSE_NUMBERS = 2**16  # a matrix up to this size is faster than sums, however sparse
_FEW_PRODUCTS = 4_000  # up to this many, the time goes on calling NumPy and not on arithmetic

Indices = NDArray[np.intp]
Key = TypeVar("Key", bound=Hashable)


def as_points(points: ArrayLike, n: int) -> Array:
    """Rows of n finite numbers. One point may come without the outer list, as may all for n = 1."""
    try:
        given = np.asarray(points)
        if given.dtype.kind not in "fiuO":
            raise TypeError
        array = given.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"points must be real numbers, in rows of n = {n}") from None
    if array.ndim < 2 and (n == 1 or array.size in (0, n)):
        array = array.reshape(-1, n)
    if array.ndim != 2 or array.shape[1] != n:
        raise InputError(f"points must have the shape (count, {n}) for n = {n}, not {array.shape}")
    if not np.isfinite(array).all():
        row = np.flatnonzero(~np.isfinite(array).all(axis=1))[0]
        raise InputError(f"point {row} is not finite: {array[row].tolist()}")
    return array


@cache
def _gauss_rule(count: int) -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(count)


def gauss_grid(count: int, n: int, cell: str, part: slice = slice(None)) -> tuple[Array, Array]:
    """The tensor Gauss-Legendre rule: points, with the last axis fastest, and weights."""
    lower, upper = CELLS[cell]
    nodes, weights = _gauss_rule(count)
    half = (upper - lower) / 2
    numbers = np.arange(*part.indices(count**n))
    grid = numbers[:, None] // count ** np.arange(n)[::-1] % count
    return (half * nodes + (upper + lower) / 2)[grid], (half * weights)[grid].prod(axis=1)


def batches(count: int, size: int) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, count, size))


def _numbered(items: Iterable[Key]) -> tuple[list[Key], Indices]:
    """The distinct items, and the place of each given one among them."""
    places: dict[Key, int] = {}
    numbers = [places.setdefault(item, len(places)) for item in items]
    return list(places), np.array(numbers, dtype=np.intp)


def _adder(
    products: list[Product], counts: list[int]
) -> tuple[Callable[[Array], Array], list[Product]]:
    """How to sum runs of these lengths, and of which products it needs the values."""
    distinct, columns = _numbered(factors for _, factors in products)
    if len(counts) * len(distinct) > max(_DENSE_NUMBERS, 20 * len(products)):
        return partial(np.add.reduceat, indices=np.cumsum([0, *counts[:-1]])), products
    matrix = np.zeros((len(counts), len(distinct)))  # as for a dual basis: long sums of a few
    rows = np.repeat(range(len(counts)), counts)
    np.add.at(matrix, (rows, columns), [float(scalar) for scalar, _ in products])
    return partial(np.matmul, matrix), [(1, factors) for factors in distinct]


class _Plan(NamedTuple):
    """For one partial derivative: its products that are not zero, and where they go."""

    heads: Indices
    tails: Indices
    entries: Indices


class Evaluator:
    """Each entry (function, component) is a sum of products.

    A product is a head, its scalar and first factor, times a tail, its other factors. There are
    few distinct heads and tails, so an entry costs one multiplication, whatever n is.
    """

    def __init__(self, functions: Sequence[Iterable[Term]], frame: Frame) -> None:
        self._frame = frame
        self._shape = len(functions), len(frame.columns)
        columns = (column for terms in functions for column in components(terms, frame))
        entries = {place: column for place, column in enumerate(columns) if column}
        filled = np.array(list(entries), dtype=np.intp)
        products = [product for entry in entries.values() for product in entry]
        # From the products to the entries, if some entries are sums.
        self._add_up: Callable[[Array], Array] | None = None
        if len(products) > len(filled):
            self._add_up, products = _adder(products, [len(entry) for entry in entries.values()])
        factors, numbers = _numbered([ONE, *(f for _, factors in products for f in factors)])
        numbers = numbers[1:].reshape(-1, frame.n)
        self._table = FactorTable(factors)
        self._degrees = np.array([factor.degree for factor in factors])[numbers]
        lines = np.array([self._table.rows[factor] for factor in factors])[numbers].tolist()
        heads, head_of = _numbered((p[0], row[0]) for p, row in zip(products, lines))
        tails, tail_of = _numbered(tuple(row[1:]) for row in lines)
        self._scalars = np.array([float(scalar) for scalar, _ in heads])[:, None]
        self._heads = np.array([first for _, first in heads], dtype=np.intp)
        self._tails = np.array(tails, dtype=np.intp).reshape(len(tails), frame.n - 1).T.copy()
        self._whole = _Plan(head_of, tail_of, filled)
        self._plans: dict[Exponents, _Plan] = {}
        self._places: dict[int, Indices] = {}
        self._batch = min(max(_BATCH_NUMBERS // max(len(products), len(filled), 1), 16), 1000)

    def _plan(self, alpha: Exponents) -> _Plan:
        if alpha not in self._plans:
            alive = (self._degrees >= alpha).all(axis=1)
            keep = self._add_up is not None and alive.any()
            chosen = slice(None) if keep else np.flatnonzero(alive)
            self._plans[alpha] = _Plan(*(indices[chosen] for indices in self._whole))
        return self._plans[alpha]

    def _lines(self, points: Array, order: int) -> Array:
        """Evaluate the one-variable factors: (factor, derivative, axis, point)."""
        frame = self._frame
        xi = points.T if frame.cell == "biunit" else 2.0 * points.T - 1.0
        table = self._table.at(xi.ravel(), order, frame.stretch)
        return table.reshape(len(table), order + 1, frame.n, len(points))

    def _places_of_factors(self, order: int) -> Indices:
        """Say where each factor is among those lines: (axis, product, derivative)."""
        if order not in self._places:
            n = self._frame.n
            whole = self._whole
            rows = np.vstack([self._heads[whole.heads], self._tails[:, whole.tails]])[:, :, None]
            orders = np.array(partial_derivatives(n, order)).T[:, None]
            self._places[order] = (rows * (order + 1) + orders) * n + np.arange(n)[:, None, None]
        return self._places[order]

    def _fill_few(self, out: Array, points: Array, order: int) -> None:
        """Do as `_fill` does for all derivatives at once, with more arithmetic and fewer calls."""
        lines = self._lines(points, order).reshape(-1, len(points))
        factors = lines.take(self._places_of_factors(order), axis=0)
        factors = factors.reshape(*factors.shape[:2], -1)
        scalars = self._scalars.take(self._whole.heads, axis=0)
        products = factors[0] * scalars * np.multiply.reduce(factors[1:])
        entries = self._add_up(products) if self._add_up else products
        out.reshape(-1, out.shape[2])[:, self._whole.entries] = entries.T

    def _fill(
        self, out: Array, points: Array, derivatives: Sequence[Exponents], work: Array
    ) -> None:
        """Write the entries that are not zero into out[derivative, point, entry]."""
        frame = self._frame
        count = len(points)
        order = min(sum(derivatives[-1]), self._table.degree)
        table = self._lines(points, order)
        heads = [table[self._heads, d, 0] * self._scalars for d in range(order + 1)]
        for layer, alpha in zip(out, derivatives):
            plan = self._plan(alpha)
            if not len(plan.heads):
                continue
            products, spare = work[: 2 * len(plan.heads) * count].reshape(2, -1, count)
            heads[alpha[0]].take(plan.heads, axis=0, out=products, mode="clip")  # "raise" copies
            if frame.n > 1:
                tails = table[self._tails[0], alpha[1], 1]
                for axis in range(2, frame.n):
                    tails *= table[self._tails[axis - 1], alpha[axis], axis]
                products *= tails.take(plan.tails, axis=0, out=spare, mode="clip")
            entries = self._add_up(products) if self._add_up else products
            layer[:, plan.entries] = entries.T

    def tabulate(self, points: ArrayLike, order: int = 0) -> Array:
        """An array (derivative, point, function, component)."""
        n = self._frame.n
        at = as_points(points, n)
        order = derivative_order(order, n)
        derivatives = partial_derivatives(n, order)
        out = np.zeros((len(derivatives), len(at), self._shape[0] * self._shape[1]))
        if 0 < len(derivatives) * len(at) * len(self._whole.heads) <= _FEW_PRODUCTS:
            self._fill_few(out, at, order)
        else:
            # One allocation: new pages for each batch would cost more than the arithmetic.
            work = np.empty(2 * len(self._whole.heads) * min(self._batch, len(at)))
            for batch in batches(len(at), self._batch):
                self._fill(out[:, batch], at[batch], derivatives, work)
        return out.reshape(len(derivatives), len(at), *self._shape)

    def tabulate_exterior(self, points: ArrayLike, order: int = 0) -> Array:
        """The same for d of each function, with the components of Frame.derived."""
        frame = self._frame
        n = self._frame.n
        derived = frame.derived.columns
        at = as_points(points, n)
        order = derivative_order(order, n)
        wanted = partial_derivatives(n, order)
        needed = partial_derivatives(n, order + 1)
        place = {alpha: i for i, alpha in enumerate(needed)}
        rows_along = [
            [place[replaced(alpha, axis, alpha[axis] + 1)] for alpha in wanted] for axis in range(n)
        ]
        steps = list(frame.exterior_steps())
        out = np.zeros((len(wanted), len(at), self._shape[0], len(derived)))
        size = 16 * _BATCH_NUMBERS // (len(needed) * self._shape[0] * self._shape[1]) + 1
        for batch in batches(len(at), min(size, self._batch)):
            partials = self.tabulate(at[batch], order + 1)
            for source, axis, target, sign in steps:
                out[:, batch, :, target] += sign * partials[rows_along[axis], :, :, source]
        return out
