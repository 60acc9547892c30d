"""Samples from Python functions."""

import inspect
from collections.abc import Callable, Mapping
from itertools import permutations
from math import comb, prod
from typing import Any, NamedTuple

import numpy as np

from ... import progress
from ...errors import InputError, quoted
from ...writing.words import counted
from .errors import CodeError, ShapeError
from .samplers import refuse_dimension, refuse_width
from .samples import Samples
from .series import Floats

Function = Callable[..., Any]
_POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
_NOUNS = {"gradients": "gradients", "hessians": "Hessians", "exterior": "curls or divs"}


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


def _spelled(point: Floats) -> str:
    return str(tuple(point.tolist()))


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


def _parts(result: Any, name: str, n: int) -> list[Floats]:
    """Give the array that was returned, or the two of a pair (values, gradients)."""
    if n > 1 and isinstance(result, (tuple, list)) and len(result) == 2:
        values, gradients = (_as_numbers(part, name) for part in result)
        if gradients.size == n * values.size:
            return [values, gradients]
    return [_as_numbers(result, name)]


class _Routine:
    def __init__(self, function: Function, n: int, batched: bool, may_pair: bool = False) -> None:
        self.name = getattr(function, "__name__", "the function")
        self._function = function
        self._batched = batched
        self._may_pair = may_pair
        count = len(parameter_names(function))
        if count not in (1, n):
            raise InputError(f"{self.name} takes {count} coordinates, but n = {n}")
        self._spread = count > 1 or (n == 1 and not batched and _takes_number(function))
        self._shapes: list[tuple[int, ...]] = []

    def _call(self, at: Floats) -> list[Floats]:
        """Call it at one point, or at all if it is batched. It may write to its copy of them."""
        n = at.shape[-1]
        arguments: Any = [at.copy()]
        if self._spread:
            arguments = at.T.copy() if self._batched else at.tolist()
        try:
            result = self._function(*arguments)
        except Exception as error:
            where = counted(len(at), "point") if self._batched else f"the point {_spelled(at)}"
            _noted(error, f"Serendip called {self.name} at {where}, with n = {n}.")
            raise CodeError(error) from None
        return _parts(result, self.name, n) if self._may_pair else [_as_numbers(result, self.name)]

    def _refuse_change(self, shapes: list[tuple[int, ...]], point: Floats) -> None:
        self._shapes = self._shapes or shapes
        if shapes != self._shapes:
            before, now = (" and ".join(map(str, found)) for found in (self._shapes, shapes))
            raise InputError(
                f"{self.name} returns the shape {before} at one point, "
                f"but {now} at {_spelled(point)}"
            )

    def _at_once(self, points: Floats) -> list[Floats]:
        parts = self._call(points)
        for part in parts:
            if part.shape[:1] != points.shape[:1]:
                raise InputError(
                    f"{self.name} is batched, so its result must have the point first; "
                    f"for {counted(len(points), 'point')} it has the shape {part.shape}"
                )
        self._refuse_change([part.shape[1:] for part in parts], points[0])
        return parts

    def _one_by_one(self, points: Floats) -> list[Floats]:
        results = []
        for point in progress.counted(points, "sampling", len(points)):
            results.append(self._call(point))
            self._refuse_change([part.shape for part in results[-1]], point)
        return list(map(np.array, zip(*results)))

    def __call__(self, points: Floats) -> list[Floats]:
        """Give its array, or the two of a pair, with the point first and no axis of length 1."""
        with np.errstate(all="ignore"):
            parts = self._at_once(points) if self._batched else self._one_by_one(points)
        return [
            part.reshape(len(points), *(size for size in part.shape[1:] if size > 1))
            for part in parts
        ]


def _in_shape(given: Floats, wanted: tuple[int, ...]) -> Floats | None:
    """Turn an array so that each point has this shape, and flatten that. It may be flat already."""
    wanted = tuple(size for size in wanted if size > 1)
    for order in permutations(range(1, given.ndim)):
        turned = given.transpose(0, *order)
        if turned.shape[1:] in (wanted, (prod(wanted),)):
            return turned.reshape(len(given), -1)
    return None


class Code(NamedTuple):
    """A user's functions, and how to call them."""

    values: Function
    derivatives: Mapping[str, Function]  # by the keys of Samples.derivatives
    batched: bool


class CallableSampler:
    table = None

    def __init__(self, code: Code, n: int) -> None:
        refuse_dimension(n)
        self._code = code
        self.n = n
        self._values = _Routine(code.values, n, code.batched, may_pair=True)
        self._derivatives = {
            kind: _Routine(function, n, code.batched) for kind, function in code.derivatives.items()
        }
        self.name = self._values.name
        self.components: int | None = None
        names = parameter_names(code.values)
        self.coordinates = tuple(names) if len(names) == n > 1 else ()
        self.takes_point = len(names) == 1

    def with_n(self, n: int) -> "CallableSampler | None":
        return CallableSampler(self._code, n) if self.takes_point else None

    def _arranged(self, values: Floats) -> Floats:
        """Put the function before the component. A table of any other shape is one of scalars."""
        shape = values.shape[1:]
        widths = {comb(self.n, k) for k in range(1, self.n)}
        if len(shape) == 2 and min(shape) in widths and max(shape) > min(shape):
            self.components = min(shape)
            return values if shape[0] > shape[1] else values.swapaxes(1, 2)
        return values.reshape(len(values), -1)

    def _shapes_of(self, kind: str, shape: tuple[int, ...]) -> list[tuple[int, ...]]:
        """List the shapes that these derivatives of values of this shape may have."""
        n = self.n
        if kind == "gradients":
            return [(*shape, n)]
        if kind == "hessians":
            return [(*shape, n, n), (*shape, comb(n + 1, 2))]
        return [(prod(shape) // n, components) for components in (comb(n, 2), 1)]

    def _fitted(self, kind: str, given: Floats, values: Floats, name: str) -> Floats:
        shapes = self._shapes_of(kind, values.shape[1:])
        for shape in shapes:
            if (found := _in_shape(given, shape)) is not None:
                return found
        wanted = dict.fromkeys(tuple(size for size in shape if size > 1) for shape in shapes)
        raise ShapeError(
            f"{name} returns the shape {given.shape[1:]}, but the {_NOUNS[kind]} of "
            f"these functions have the shape {' or '.join(map(str, wanted))} for n = {self.n}"
        )

    def _values_at(self, points: Floats) -> list[Floats]:
        """Give the values, and the gradients if they come with them."""
        values, *paired = self._values(points)
        values = self._arranged(values)
        if not values.size:
            raise InputError(f"{self.name} returns no numbers")
        refuse_width(values[0].size, self.n, self.components)
        return [values, *paired]

    def sample(self, points: Floats) -> Samples:
        if not self._code.batched:
            self._values_at(points[:1])  # so that too many functions are refused at once
        values, *paired = self._values_at(points)
        derivatives = {}
        if paired and "gradients" in self._derivatives:
            raise InputError(f"{self.name} returns gradients itself, so give no others")
        if paired:
            derivatives["gradients"] = self._fitted("gradients", paired[0], values, self.name)
        for kind, routine in self._derivatives.items():
            derivatives[kind] = self._fitted(kind, routine(points)[0], values, routine.name)
        return Samples(points, values.reshape(len(points), -1), derivatives)


def sampler_of(code: Code, n: int | None) -> CallableSampler:
    """Without `n`, tell it from the function's parameters. One that takes a point gets 3."""
    count = len(parameter_names(code.values))
    if n is None and (count > 1 or (not code.batched and _takes_number(code.values))):
        n = count
    return CallableSampler(code, n or 3)
