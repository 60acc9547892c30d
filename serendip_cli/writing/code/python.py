"""A Python module that imports nothing."""

from collections.abc import Iterator

from ...bases.basis import Element
from .program import Notation, Program

_NOTATION = Notation("{}[{}]", 0, "e", "# {}")


def _routine(program: Program, name: str, gradients: bool) -> Iterator[str]:
    functions, components, n = program.shape
    row = f"[[0.0] * {n} for _ in range({components})]" if gradients else f"[0.0] * {components}"
    yield f'''

def {name}_{"gradients" if gradients else "values"}(point):
    """Nested lists [function][component]{"[axis]" * gradients}."""
    if len(point) != {n}:
        raise ValueError("the point must have length {n}")'''
    yield from (f"    {x}, d{x} = _{name}_factors(point[{i}])" for i, x in enumerate(program.axes))
    yield f"    out = [{row} for _ in range({functions})]"
    for step in program.body(gradients):
        if isinstance(step, str):
            yield f"    {step}"
        else:
            yield f"    out{''.join(f'[{i}]' for i in step.place)} {'+' * step.adds}= {step.value}"
    yield "    return out"


def source_lines(element: Element, name: str) -> Iterator[str]:
    program = Program(element, name, _NOTATION)
    size = len(program.factors)
    yield from ('"""', *program.description(), '"""', f"\n{name}_faces = [")
    yield from (f"    {function.face}," for function in program.basis)
    yield f''']


def _{name}_factors(t):
    """The one-variable factors at the coordinate t, and their derivatives."""
    s = {program.abscissa}
    f, df = [0.0] * {size}, [0.0] * {size}'''
    yield from (f"    {statement}" for statement in program.factor_statements())
    yield "    return f, df"
    yield from _routine(program, name, gradients=False)
    yield from _routine(program, name, gradients=True)
