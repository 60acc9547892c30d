"""What name(…) stands for: entries of an array, a coordinate, or notation such as pow and zeros.

Anything else is a call of another routine, and is refused.
"""

import re
from contextlib import suppress
from math import prod

from ....errors import quoted
from ....inputs.source import RUN_INSTEAD, RefusalError
from ..names import is_coordinate
from . import polynomials
from .evaluator import Definitions, FormulaEvaluator
from .parser import REAL_TYPES
from .trees import (
    Addition,
    Apply,
    Identifier,
    Items,
    Multiplication,
    Node,
    Number,
    Option,
    Power,
    Range,
    Transposed,
    bounded_slices,
    name_of,
)
from .values import ArrayValue, Entry, Value, entries_of, stored_anew

_CONSTRUCTOR = re.compile(
    r"(?:as_?|make_?|s|m|immutable|dense|row_?|column_?|real|static|tiny|v(?=stack))*"
    r"(?:array|vec|vector|matrix|mat|tensor|tuple|list|point|gradient|stack|sa|new)(?:\d[\dxdf]*|value|function)?"
)
# Functions that leave their first argument as it is, for our purposes.
_SAME = {"expand", "simplify", "factor", "poly", "sym", "s", "integer", "copy", "tolist", "unapply"}
_SAME |= {"scalarfunction", "collect", "from", "static_cast", "cast", "evalf", *REAL_TYPES}
# Those that join their arguments end to end, which for single functions makes a list.
_JOINS = {"np.c", "np.r", "hstack", "concatenate", "torch.cat"}
_JOINS |= {"hcat", "vcat", "horzcat", "vertcat"}
_FLATTENS = {"flatten", "ravel", "squeeze"}
_FILLS = dict.fromkeys(("zero", "zeros", "zeros_like", "zeromatrix", "zerovector"), 0)
_FILLS |= dict.fromkeys(("one", "ones", "ones_like"), 1)
_POWERS = {"pow", "power", "powi", "powf"}
_ROOTS = {"sqrt", "sqrtf", "sqrtl", "dsqrt"}
_MATHEMATICS = {"sqrt", "sin", "cos", "tan", "exp", "log", "abs", "atan", "acos", "min", "max"}


def _if_flat(value: Value) -> ArrayValue | None:
    return ArrayValue(value.entries) if isinstance(value, ArrayValue) and value.is_flat else None


def _is_indexed(node: Apply, arguments: list[Node]) -> bool:
    """Whether this is a coordinate such as s(1), though a constructor has that name too."""
    numbered = bool(arguments) and all(isinstance(a, Number | Range) for a in arguments)
    short = node.name.text in ("s", "t", "point", "vec") and len(arguments) == 1
    return numbered and (short or node.square)


def _has_coordinate(arguments: list[Node]) -> bool:
    return any(map(is_coordinate, map(name_of, arguments)))


class CallEvaluator(FormulaEvaluator):
    def applied(self, node: Apply) -> Value:
        name = node.name.text
        arguments = node.arguments
        if self.variables is not None and name in self.variables and node.start == node.name.start:
            return self._of_variable(self.variables, node)
        owner = name.rpartition(".")[0]
        word = name.rpartition(".")[2].lower()
        if self.is_set(owner):  # a.f(b) is f(a, b)
            arguments = [Identifier(node.start, owner, node.start), *arguments]
        arguments = [argument for argument in arguments if not isinstance(argument, Option)]
        return (
            self._computed(node, word, arguments)
            or self._rearranged(node, word, arguments)
            or self._constructed(node, word, arguments)
            or self._coordinate(node)
        )

    def _of_variable(self, variables: Definitions, node: Apply) -> Value:
        """Read one entry, a row, or a stretch such as a(1:4, 2); or N(x, y) as it was defined."""
        name = node.name
        arguments = node.arguments
        parameters = variables.parameters(name.text)
        if parameters and list(map(name_of, arguments)) == parameters:
            return variables.read(name, [])
        if not variables.is_array(name.text) and (parameters or _has_coordinate(arguments)):
            raise self._call(node)
        value = variables.read(name, self.index(arguments))
        slices = (argument for argument in arguments if isinstance(argument, Range))
        for axis, part in enumerate(slices):
            if isinstance(value, ArrayValue):
                value = self._sliced(value, axis, part)
        return value

    def _sliced(self, array: ArrayValue, axis: int, part: Range) -> ArrayValue:
        if part.first or part.last:
            array = array.stretch(axis, *self.ends(part), self.language.first_index)
        if not array.entries:
            raise RefusalError(part.start, "this slice holds nothing")
        return array

    def _computed(self, node: Apply, word: str, arguments: list[Node]) -> Value | None:
        """Evaluate zeros, ones, pow, sqrt and Rational."""
        start = node.start
        owner = node.name.text.rpartition(".")[0]
        if word in _FILLS:
            return Entry(polynomials.number(_FILLS[word]), start)
        if word in _ROOTS and len(arguments) == 1:
            return self.root(arguments[0], node.name.start)
        if word in _POWERS and len(arguments) == 1 and owner:
            arguments = [Identifier(start, owner, start), *arguments]
        if word in _POWERS and len(arguments) == 2:
            return self.power(Power(start, arguments[0], arguments[1], node.name.start))
        if word == "rational" and len(arguments) == 2:
            parts: list[Value] = [self.scalar(a)._replace(integer=False) for a in arguments]
            return self.operations.multiply(start, [("*", start), ("/", start)], parts)
        return None

    def _rearranged(self, node: Apply, word: str, arguments: list[Node]) -> Value | None:
        """Evaluate a transposition, a change of shape, or a joining of lists."""
        if word == "transpose" and len(arguments) == 1:
            return self.transposed(Transposed(node.start, arguments[0]))
        if word == "reshape" and len(arguments) > 1:
            return self._reshaped(arguments)
        if word in _FLATTENS and len(arguments) == 1:
            value = self.value(arguments[0])
            return _if_flat(value.squeezed()) if isinstance(value, ArrayValue) else None
        if {word, node.name.text} & _JOINS and arguments:
            return _if_flat(self._as_list(node.start, arguments))
        return None

    def _as_list(self, start: int, arguments: list[Node]) -> Value:
        """Evaluate the arguments of f([a, b]) or of f(a, b)."""
        return self.value(arguments[0] if len(arguments) == 1 else Items(start, [arguments]))

    def _constructed(self, node: Apply, word: str, arguments: list[Node]) -> Value | None:
        """Evaluate a cast or a constructor. The result is no integer, and no list of Python's."""
        if _is_indexed(node, arguments) or not (word in _SAME or _CONSTRUCTOR.fullmatch(word)):
            return None
        if word in _SAME and not node.square:
            arguments = arguments[:1]
        sizes = [isinstance(argument, Number) for argument in arguments[:-1]]
        if sizes and all(sizes) and isinstance(arguments[-1], Items):  # Matrix(4, 1, [...])
            arguments = arguments[-1:]
        return stored_anew(self._as_list(node.start, arguments))

    def _reshaped(self, arguments: list[Node]) -> Value:
        value, *shape = map(self.value, arguments)
        sizes = [int(e.polynomial.constant or 0) for part in shape for e in entries_of(part)]
        count = len(entries_of(value))
        first = self.language.first_index
        if -1 in sizes and all(sizes):  # NumPy's "whatever fits"
            sizes[sizes.index(-1)] = count // abs(prod(sizes))
        rows, columns = [*sizes, 1, 1][:2]
        fits = len(sizes) <= 2 and rows > 0 and rows * columns == count
        if isinstance(value, Entry) or not fits:
            raise RefusalError(arguments[0].start, "this reshape is not read; see --lines")
        return value.reshaped(rows, columns, first, by_rows=self.language.lists == "python")

    def _coordinate(self, node: Apply) -> Entry:
        """Read xi(1), p[0], x[:, 0], pt.x() or p[i].x. Anything else is a call."""
        name = node.name.text
        arguments = node.arguments
        if node.start != node.name.start and isinstance(owner := arguments[0], Apply):
            if len(arguments) == 1 and not self.is_set(owner.name.text):
                return self.symbol(f"{owner.name.text}.{name}", node.start, node.stop)
        elif not arguments and "." in name:
            return self.symbol(name, node.start, node.stop)
        if name.lower() in _MATHEMATICS or (axis := self._axis(arguments)) is None:
            raise self._call(node)
        differential = node.square and self.differential(name, node.start, f"[{axis}]")
        return differential or self.symbol(f"{name}[{axis}]", node.start, node.stop)

    def _axis(self, arguments: list[Node]) -> int | None:
        """Find the one number by which these arguments pick a coordinate of a point."""
        kinds = Addition | Multiplication | Apply | Items | Option
        if any(isinstance(a, kinds) for a in arguments) or _has_coordinate(arguments):
            return None
        with suppress(RefusalError):
            index = [i for i in self.index(arguments) if i is not None]
            if index and index[1:] in ([], [self.language.first_index]):
                return None if bounded_slices(arguments) else index[0]
        return None

    def _call(self, node: Apply) -> RefusalError:
        name = quoted(self.typed(node.name.start, node.name.stop))
        if node.name.text.lower().rpartition(".")[2] in _MATHEMATICS:
            message = f"{name} is not part of a polynomial with rational coefficients"
            return RefusalError(node.name.start, f"{message}. {RUN_INSTEAD}")
        return RefusalError(
            node.name.start,
            f"{name} is a call of another routine, or an array that is never set, and not part of "
            "a polynomial. Only straight-line code is read; choose its lines with --lines. "
            + RUN_INSTEAD,
        )
