"""Which entries of a variable an assignment sets."""

from ....inputs.source import RefusalError
from ..formulas.evaluator import FormulaEvaluator
from ..formulas.parser import parse_arguments
from ..formulas.polynomials import ZERO
from ..formulas.trees import Identifier, Node, Range, bounded_slices
from ..formulas.values import ArrayValue, Entry, Subscripts, Value, is_zero, nested, rays_of
from .targets import Target
from .variables import Variables

Placed = dict[Subscripts, Entry | RefusalError]


class Places:
    def __init__(self, evaluator: FormulaEvaluator, variables: Variables) -> None:
        self._evaluator = evaluator
        self._language = evaluator.language
        self._variables = variables

    def of(self, target: Target, value: Value | RefusalError, operator: str) -> Placed:
        """Find the index of each entry that an assignment sets."""
        arguments = parse_arguments(target.index, self._language)
        index = self._index(target, arguments, operator)
        slices = bounded_slices(arguments)
        if slices:
            return self._into_slices(target, index, self._stretched(target, value, slices[0]))
        fixed = tuple(i for i in index if i is not None)
        if not fixed:
            self._before_whole(target, value)
        if not isinstance(value, ArrayValue):
            return {fixed: value}
        if index:
            return self._into_slices(target, index, (value, self._language.first_index))
        if self._only_makes_room(value):
            return {(): Entry(ZERO, target.start)}
        return dict(value.entries)

    def _index(self, target: Target, arguments: list[Node], operator: str) -> list[int | None]:
        """Evaluate the subscripts. Names with no value are parameters, as in N(x, y) = …"""
        first = self._language.first_index
        variable = self._variables.local(target)
        index = self._evaluator.index(arguments)
        names = [argument.text for argument in arguments if isinstance(argument, Identifier)]
        variable.parameters = [name for name in names if name not in self._variables]
        self._evaluator.symbols.orders.append(variable.parameters)
        if operator == "append":
            return [first + len({subscripts[0] for subscripts in variable.bindings if subscripts})]
        return index if target.member is None else [*index, first + target.member]

    def _only_makes_room(self, value: ArrayValue) -> bool:
        """A list of zeros does, unless it could be one vector field that is zero."""
        if self._variables.branch or not is_zero(value):
            return False
        return len(value.entries) not in (2, 3) or self._language.blocks == "brace"

    def _before_whole(self, target: Target, value: Value | RefusalError) -> None:
        """Clear a variable that is set as a whole. Notes may state one formula twice."""
        if not self._language.code and not isinstance(value, RefusalError):
            old = [binding for _, binding in self._variables.local(target).all_bindings()]
            rays = [b.value.polynomial.ray() for b in old if isinstance(b.value, Entry)]
            same = bool(old) and rays == rays_of(value)
            for binding in old:
                binding.read |= same
        self._variables.clear(target)

    def _stretched(
        self, target: Target, value: Value | RefusalError, part: Range
    ) -> tuple[ArrayValue, int]:
        """Give what goes into a slice such as N[0:4], and where it starts."""
        if isinstance(value, RefusalError):
            raise value
        start, stop = self._evaluator.ends(part)
        if isinstance(value, ArrayValue):
            return value, start
        count = 1 if stop is None else max(stop - start, 0)
        self._evaluator.arithmetic.charge(target.start, 5 * count)
        return nested([value] * count, self._language.first_index), start

    def _into_slices(
        self, target: Target, index: list[int | None], stretch: tuple[ArrayValue, int]
    ) -> Placed:
        """Spread an array over the colons of an index, as in N(1, :) = [...]."""
        array, start = stretch
        colons = index.count(None)
        if not array.entries:
            raise RefusalError(target.start, "entries that are deleted are not read; see --lines")
        deeper = len(next(iter(array.entries))) > colons
        if deeper and (colons or self._language.lists == "spaces"):
            array = array.squeezed()
        first = self._language.first_index
        placed = Placed()
        for subscripts, entry in array.entries.items():
            head, *tail = subscripts or [first]
            placed[_filled(index, [head + start - first, *tail], first)] = entry
        return placed


def _filled(index: list[int | None], rest: list[int], first: int) -> Subscripts:
    if index[-1:] == [None]:  # any colons too many run over points
        rest = [first] * (index.count(None) - len(rest)) + rest
    filled = [rest.pop(0) if i is None and rest else i for i in index]
    return (*(i for i in filled if i is not None), *rest)
