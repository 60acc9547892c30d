"""Values and derivatives of forms at points, as products of one-variable tables."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..algebra.faces import CELLS
from ..algebra.factors import ONE, Factor
from ..algebra.frame import Frame
from ..algebra.indices import Exponents, partial_derivatives, replaced, wedge
from ..algebra.products import Term, components
from ..errors import InputError
from ..spaces.limits import derivative_order
from .lines import Array, FactorTable

# Points are taken in batches whose products are about this many numbers, to stay in the cache.
_BATCH_NUMBERS = 2**15
_LEAST_BATCH = 32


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


def gauss_grid(count: int, n: int, cell: str) -> tuple[Array, Array]:
    """The tensor Gauss-Legendre rule: points, with the last axis fastest, and weights."""
    lower, upper = CELLS[cell]
    nodes, weights = np.polynomial.legendre.leggauss(count)
    half = (upper - lower) / 2
    grid = np.indices((count,) * n).reshape(n, count**n).T
    return (half * nodes + (upper + lower) / 2)[grid], (half * weights)[grid].prod(axis=1)


class Evaluator:
    """Each entry (function, component) is a sum over products, of which many are shared."""

    def __init__(self, functions: Sequence[Iterable[Term]], frame: Frame) -> None:
        self._frame = frame
        self._shape = len(functions), len(frame.columns)
        entries = [column for terms in functions for column in components(terms, frame)]
        self._filled = np.flatnonzero([bool(entry) for entry in entries])
        sums = [entry for entry in entries if entry]
        self._scalars: Array | None = None
        self._matrix: Array | None = None
        if all(len(entry) == 1 for entry in sums):
            products = [entry[0][1] for entry in sums]
            self._scalars = np.array([float(entry[0][0]) for entry in sums])[:, None]
        else:
            numbers: dict[tuple[Factor, ...], int] = {}
            places = [[numbers.setdefault(f, len(numbers)) for _, f in entry] for entry in sums]
            products = list(numbers)
            self._matrix = np.zeros((len(sums), len(products)))
            for row, columns, entry in zip(self._matrix, places, sums):
                np.add.at(row, columns, [float(scalar) for scalar, _ in entry])
        factors = {ONE: 0}
        rows = [[factors.setdefault(f, len(factors)) for f in product] for product in products]
        self._factors = np.array(rows, dtype=np.intp).reshape(-1, frame.n).T.copy()
        self._table = FactorTable(list(factors))
        self._batch = max(_LEAST_BATCH, _BATCH_NUMBERS // max(len(sums), len(products), 1))

    def _batches(self, count: int) -> Iterator[slice]:
        return (slice(start, start + self._batch) for start in range(0, count, self._batch))

    def _fill(self, out: Array, points: Array, derivatives: Sequence[Exponents]) -> None:
        """Write the entries that are not zero into out[derivative, point, entry]."""
        frame, factors = self._frame, self._factors
        order = min(sum(derivatives[-1]), self._table.degree)
        xi = points.T if frame.cell == "biunit" else 2 * points.T - 1
        table = self._table.at(xi.ravel(), order, frame.stretch)
        table = table.reshape(len(table), order + 1, frame.n, len(points))
        for layer, alpha in zip(out, derivatives):
            if max(alpha) > order:
                continue
            products = table[:, alpha[0], 0].take(factors[0], axis=0)
            for axis in range(1, frame.n):
                products *= table[:, alpha[axis], axis].take(factors[axis], axis=0)
            if self._matrix is None:
                products *= self._scalars
            else:
                products = self._matrix @ products
            layer[:, self._filled] = products.T

    def tabulate(self, points: ArrayLike, order: int = 0) -> Array:
        """An array (derivative, point, function, component)."""
        n = self._frame.n
        at, derivatives = as_points(points, n), partial_derivatives(n, derivative_order(order, n))
        out = np.zeros((len(derivatives), len(at), self._shape[0] * self._shape[1]))
        for batch in self._batches(len(at)):
            self._fill(out[:, batch], at[batch], derivatives)
        return out.reshape(len(derivatives), len(at), *self._shape)

    def tabulate_exterior(self, points: ArrayLike, order: int = 0) -> Array:
        """The same for d of each function, with the components of Frame.derived."""
        frame, n = self._frame, self._frame.n
        derived = frame.derived.columns
        at, order = as_points(points, n), derivative_order(order, n)
        wanted, needed = partial_derivatives(n, order), partial_derivatives(n, order + 1)
        place = {alpha: i for i, alpha in enumerate(needed)}
        # d(u dx_σ) = Σ_i ∂_i u dx_i ∧ dx_σ
        steps = [
            (
                [place[replaced(alpha, axis, alpha[axis] + 1)] for alpha in wanted],
                column,
                list(derived).index(tau),
                sign * swap * derived[tau],
            )
            for column, (sigma, sign) in enumerate(frame.columns.items())
            for axis in range(n)
            for swap, tau in [wedge((axis,), sigma)]
            if swap
        ]
        out = np.zeros((len(wanted), len(at), self._shape[0], len(derived)))
        for batch in self._batches(len(at)):
            partials = self.tabulate(at[batch], order + 1)
            for rows, source, target, sign in steps:
                out[:, batch, :, target] += sign * partials[rows, :, :, source]
        return out
