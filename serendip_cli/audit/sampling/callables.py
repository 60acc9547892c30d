"""Samples from Python functions."""

import inspect
from collections.abc import Callable, Sequence
from itertools import permutations
from math import comb, prod
from typing import Any

import numpy as np

from ... import progress
from ...errors import InputError, quoted
from .errors import CodeError, ShapeError
from .samplers import refuse_dimension
from .samples import Samples
from .series import Floats

Function = Callable[..., Any]
_POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def parameter_names(function: Function) -> list[str]:
    """Name the arguments that it needs. A compiled function is taken to need one."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return ["point"]
    names = [p.name for p in parameters if p.kind in _POSITIONAL and p.default is p.empty]
    return names or ["point"]


def _takes_number(function: Function) -> bool:
    """Find out whether a function of one argument takes a coordinate, as against a point."""
    try:
        function(0.3)
    except Exception:
        return False
    return True


def _noted(error: BaseException, note: str) -> None:
    error.__notes__ = [*getattr(error, "__notes__", ()), note]


def _as_numbers(result: Any, name: str) -> Floats:
    """Copy a result, since many routines return the same buffer every time."""
    try:
        given = np.asarray(result)
        if result is None or given.dtype.kind not in "fiuO":
            raise TypeError
        return given.astype(float)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must return an array of real numbers, not {quoted(result)}"
        ) from None


class _Routine:
    def __init__(self, function: Function, n: int, batched: bool) -> None:
        self.name = getattr(function, "__name__", "the function")
        self._function = function
        self._batched = batched
        count = len(parameter_names(function))
        if count not in (1, n):
            raise InputError(f"{self.name} takes {count} coordinates, but n = {n}")
        self._spread = count > 1 or (n == 1 and not batched and _takes_number(function))
        self._shape: tuple[int, ...] | None = None

    def _call(self, at: Floats) -> Floats:
        """Call it at one point, or at all if it is batched. It may write to its copy of them."""
        arguments: Any = [at.copy()]
        if self._spread:
            arguments = at.T.copy() if self._batched else at.tolist()
        try:
            result = self._function(*arguments)
        except Exception as error:
            where = f"{len(at):,} points" if self._batched else f"the point {tuple(at.tolist())}"
            _noted(error, f"Serendip called {self.name} at {where}, with n = {at.shape[-1]}.")
            raise CodeError(error) from None
        return _as_numbers(result, self.name)

    def _each(self, points: Floats) -> Sequence[Floats] | Floats:
        if not self._batched:
            return list(map(self._call, progress.counted(points, "sampling", len(points))))
        results = self._call(points)
        if results.shape[:1] != points.shape[:1]:
            raise InputError(
                f"{self.name} is batched, so its result must have the point first; "
                f"for {len(points)} points it has the shape {results.shape}"
            )
        return results

    def __call__(self, points: Floats) -> Floats:
        """Give an array with the point first."""
        with np.errstate(all="ignore"):
            results = self._each(points)
        self._shape = self._shape or results[0].shape
        for point, result in zip(points, results):
            if result.shape != self._shape:
                raise InputError(
                    f"{self.name} returns the shape {self._shape} at one point, "
                    f"but {result.shape} at {tuple(point.tolist())}"
                )
        return np.asarray(results)


def _squeezed(results: Floats) -> Floats:
    return results.reshape(len(results), *(size for size in results.shape[1:] if size > 1))


class CallableSampler:
    table = None

    def __init__(
        self, function: Function, gradients: Function | None, n: int, batched: bool
    ) -> None:
        refuse_dimension(n)
        self._given = (function, gradients, batched)
        self.n = n
        self._values = _Routine(function, n, batched)
        self._gradients = _Routine(gradients, n, batched) if gradients else None
        self.name = self._values.name
        self.components: int | None = None

    def with_n(self, n: int) -> "CallableSampler | None":
        function, gradients, batched = self._given
        takes_point = len(parameter_names(function)) == 1
        return CallableSampler(function, gradients, n, batched) if takes_point else None

    def _arranged(self, values: Floats) -> Floats:
        """Put the function before the component. A table of any other shape is one of scalars."""
        shape = values.shape[1:]
        widths = {comb(self.n, k) for k in range(1, self.n)}
        if len(shape) == 2 and min(shape) in widths and max(shape) > min(shape):
            self.components = min(shape)
            return values if shape[0] > shape[1] else values.swapaxes(1, 2)
        return values.reshape(len(values), -1)

    def sample(self, points: Floats) -> Samples:
        values = self._arranged(_squeezed(self._values(points)))
        if not values.size:
            raise InputError(f"{self.name} returns no numbers")
        flat = values.reshape(len(points), -1)
        if self._gradients is None:
            return Samples(points, flat)
        given = _squeezed(self._gradients(points))
        wanted = tuple(size for size in (*values.shape[1:], self.n) if size > 1)
        for order in permutations(range(1, given.ndim)):
            if (turned := given.transpose(0, *order)).shape[1:] in (wanted, (prod(wanted),)):
                return Samples(points, flat, {"gradients": turned.reshape(len(points), -1)})
        raise ShapeError(
            f"{self._gradients.name} returns the shape {given.shape[1:]}, but the gradients of "
            f"these functions have the shape {wanted} for n = {self.n}"
        )


def dimension_of(function: Function, batched: bool) -> int | None:
    """Tell n from a function's parameters, unless it takes a whole point."""
    count = len(parameter_names(function))
    return count if count > 1 or (not batched and _takes_number(function)) else None
