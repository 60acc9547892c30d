"""The arithmetic of one routine as text, which is the same in every language."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from ... import progress
from ...algebra.products import Product, components, exterior, partial
from ...algebra.spelling import joined
from .formulas import Formulas, Sum
from .large import LargeRoutines, Position
from .program import Output, Program

_MAX_SHARED_PRODUCTS = 10_000  # the search for shared parts costs ten times the rest


class Entries(NamedTuple):
    """The entries of an output that are not zero, in order. Each is the sum of its texts."""

    number: int
    texts: Iterable[tuple[Position, list[str]]]


class Body(NamedTuple):
    coordinates: list[tuple[int, str]]  # those that are used
    definitions: list[tuple[str, str]]
    entries: list[Entries]  # for each output
    large: bool = False  # then it is not worth ordering for the compiler


class Bodies:
    """Makes the bodies of a program's routines."""

    def __init__(self, program: Program) -> None:
        self._program = program

    @cached_property
    def _large(self) -> LargeRoutines:
        return LargeRoutines(self._program)

    def of(self, outputs: Sequence[Output]) -> Body:
        program = self._program
        if program.products(outputs) <= _MAX_SHARED_PRODUCTS:
            return _shared_body(program, outputs)
        return _large_body(program, self._large, outputs)


def _products(program: Program, output: Output) -> Iterator[tuple[Position, list[Product]]]:
    """Give the products of each entry that has any, in order."""
    basis = program.basis
    frame = program.frame
    directions = list(product(range(frame.n), repeat=output.indices.count("axes")))
    orders = [tuple(map(axes.count, range(frame.n))) for axes in directions]
    for i, function in enumerate(progress.counted(basis, output.holds, len(basis))):
        if output.holds == "exterior":
            layers = [components(exterior(function.terms), frame.derived)]
        else:
            layers = [components(partial(function.terms, order, frame), frame) for order in orders]
        for c, column in enumerate(zip(*layers)):
            for axes, products in zip(directions, column):
                if products:
                    yield (i, c, *axes), products


def _shared_body(program: Program, outputs: Sequence[Output]) -> Body:
    formulas = Formulas(program.frame)
    sums = []
    for output in outputs:
        by_index = {index: formulas.component(one) for index, one in _products(program, output)}
        sums.append({index: value for index, value in by_index.items() if value})
    values = formulas.shared([value for array in sums for value in array.values()])
    uses = _uses([*values, *formulas.definitions.values()])
    definitions = []
    inlined: dict[str, str] = {}
    for name, value in formulas.definitions.items():
        text = _text(program, value, inlined)
        # A short bracket that is used once reads best where it is used.
        if re.fullmatch(r"t\d+", name) and uses[name] == 1 and len(value) > 1 and len(text) < 45:
            inlined[name] = f"({text})"
        else:
            definitions.append((name, text))
    texts = (_text(program, value, inlined) for value in values)
    entries = [Entries(len(array), [(index, [next(texts)]) for index in array]) for array in sums]
    return _without_unused(Body(list(enumerate(formulas.axes)), definitions, entries), uses)


def _large_body(program: Program, routines: LargeRoutines, outputs: Sequence[Output]) -> Body:
    """Write a large routine in two passes. The first finds the names that its entries use."""
    formulas = routines.formulas
    uses = Counter[str]()
    entries = []
    for output in outputs:
        count = 0
        first_pass = iter(routines.texts(output))
        while some := list(islice(first_pass, 1000)):
            count += len(some)
            words = "*".join([text for _, texts in some for text in texts])
            uses.update(set(words.replace(" ", "*").replace("-", "*").split("*")))
        entries.append(Entries(count, routines.texts(output)))
    uses += _uses(formulas.definitions.values())
    definitions = [(name, _text(program, v, {})) for name, v in formulas.definitions.items()]
    return _without_unused(Body(list(enumerate(formulas.axes)), definitions, entries, True), uses)


def _uses(values: Iterable[Sum]) -> Counter[str]:
    return Counter(name for value in values for _, names in value for name in names)


def _text(program: Program, value: Sum, inlined: dict[str, str]) -> str:
    texts = []
    for scalar, names in value:
        product = "*".join(map(inlined.get, names, names))
        texts.append(program.coefficient(scalar) + product if names else program.number(scalar))
    return joined(texts)


def _without_unused(whole: Body, uses: Counter[str]) -> Body:
    """Drop the definitions that nothing uses, since compilers warn of them."""
    needed = []
    for name, text in reversed(whole.definitions):
        if uses[name]:
            needed.append((name, text))
        else:
            uses.subtract(re.findall(r"\b[a-z]\w*", text))
    coordinates = [(axis, name) for axis, name in whole.coordinates if uses[name]]
    return whole._replace(coordinates=coordinates, definitions=needed[::-1])
