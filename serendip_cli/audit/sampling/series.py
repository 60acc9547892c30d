"""Polynomials as arrays of coefficients on products of Legendre polynomials.

These are orthonormal for the mean over the cell, so a norm of coefficients is a root mean square.
The last n axes of an array are the degrees in the n variables.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import zip_longest
from math import prod

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre
from numpy.typing import NDArray

from ...algebra.faces import CELLS
from ...algebra.forms import Form
from ...algebra.frame import Frame

Floats = NDArray[np.float64]


def _norms(size: int) -> Floats:
    roots: Floats = np.sqrt(np.arange(1.0, 2 * size, 2))
    return roots


def line_values(x: Floats, size: int, cell: str, order: int = 0) -> Floats:
    """Tabulate the polynomials of one variable, or a derivative of them: (point, degree)."""
    lower, upper = CELLS[cell]
    table = legendre.legvander((2 * x - lower - upper) / (upper - lower), size - 1)
    if order:
        slopes = legendre.legder(np.eye(size), order, scl=2 / (upper - lower))
        table = table[:, : len(slopes)] @ slopes
    values: Floats = table * _norms(size)
    return values


def point_values(points: Floats, size: int, cell: str, orders: Sequence[int] = ()) -> Floats:
    """Tabulate all the products, or a partial derivative of them: (point, product)."""
    table = np.ones((len(points), 1))
    for x, order in zip_longest(points.T, orders, fillvalue=0):
        line = line_values(np.asarray(x), size, cell, order)
        table = (table[:, :, None] * line[:, None, :]).reshape(len(points), -1)
    return table


def on_each_axis(array: Floats, matrix: Floats, n: int) -> Floats:
    """Multiply each of the last n axes by a matrix (old, new), one at a time."""
    for _ in range(n):
        array = np.tensordot(array, matrix, (array.ndim - n, 0))
    return array


def grid(line: Floats, n: int) -> Floats:
    """List the points of a tensor grid, with the last axis fastest."""
    return np.stack(np.meshgrid(*[line] * n, indexing="ij"), axis=-1).reshape(-1, n)


def gauss_transform(count: int, cell: str) -> tuple[Floats, Floats]:
    """Give the Gauss points of an axis, and the matrix from values there to coefficients."""
    lower, upper = CELLS[cell]
    xi, weights = legendre.leggauss(count)
    x = lower + (xi + 1) * (upper - lower) / 2
    return x, line_values(x, count, cell) * weights[:, None] / 2


@cache
def powers(size: int, cell: str) -> Floats:
    """Give the coefficients of 1, x, x² and so on, a row for each."""
    matrix = np.zeros((size, size))
    for a, row in enumerate(matrix):
        row[: a + 1] = Polynomial.basis(a).convert(CELLS[cell], Legendre).coef
    return matrix / _norms(size)


def resized(array: Floats, size: int, n: int) -> Floats:
    """Cut or pad each of the last n axes."""
    array = array[(slice(None),) * (array.ndim - n) + (slice(size),) * n]
    padding = [(0, 0)] * (array.ndim - n) + [(0, size - array.shape[-1])] * n
    return np.pad(array, padding) if size > array.shape[-1] else array


def highest_power(forms: Iterable[Form]) -> int:
    return max((max(a) for form in forms for part in form.parts.values() for a in part), default=0)


def legendre_coefficients(forms: Sequence[Form], frame: Frame, size: int) -> Floats:
    """Convert exact forms to an array (function, component, degrees)."""
    array = np.zeros((len(forms), len(frame.columns), *[size] * frame.n))
    columns = {sigma: (j, sign) for j, (sigma, sign) in enumerate(frame.columns.items())}
    for components, form in zip(array, forms):
        for (sigma, alpha), coefficient in form.monomials():
            column, sign = columns[sigma]
            components[column][alpha] = sign * coefficient
    return on_each_axis(array, powers(size, frame.cell), frame.n)


def norms(array: Floats) -> Floats:
    """Give the root mean square of each function."""
    flat = array.reshape(len(array), prod(array.shape[1:]))
    result: Floats = np.sqrt(np.einsum("ij,ij->i", flat, flat))
    return result
