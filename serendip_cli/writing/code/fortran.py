"""A free-form Fortran module. Its arrays lie in memory as those of the C do."""

from collections.abc import Iterator

from ...algebra.spelling import joined
from ...bases.basis import Element
from .program import Notation, Program

_NOTATION = Notation("{}({})", 1, "d", "! {}")


def _routine(program: Program, name: str, gradients: bool) -> Iterator[str]:
    shape, size = program.shape[: 2 + gradients], len(program.factors)
    routine = f"{name}_{'gradients' if gradients else 'values'}"
    yield f"""
  ! out({"axis, " * gradients}component, function)
  pure subroutine {routine}(point, out)
    double precision, intent(in) :: point({len(program.axes)})
    double precision, intent(out) :: out({", ".join(map(str, reversed(shape)))})"""
    yield from (f"    double precision :: {x}({size}), d{x}({size})" for x in program.axes)
    for i, x in enumerate(program.axes, 1):
        yield f"    call {name}_factors(point({i}), {x}, d{x})"
    yield f"    out = {program.zero}"
    for step in program.body(gradients):
        if isinstance(step, str):
            yield f"    {step}"
        else:
            target = f"out({','.join(str(i + 1) for i in reversed(step.place))})"
            yield f"    {target} = {joined([target] * step.adds + [step.value])}"
    yield f"  end subroutine {routine}"


def source_lines(element: Element, name: str) -> Iterator[str]:
    program = Program(element, name, _NOTATION)
    (functions, _, n), size = program.shape, len(program.factors)
    yield from (f"! {line}".rstrip() for line in program.description())
    yield f"""module {name}
  implicit none
  private :: {name}_factors

  integer, protected :: {name}_faces({n}, {functions})"""
    for i, face in enumerate(program.faces(), 1):
        yield f"  data {name}_faces(:, {i}) /{face}/"
    yield f"""
contains

  ! The one-variable factors at the coordinate t, and their derivatives.
  pure subroutine {name}_factors(t, f, df)
    double precision, intent(in) :: t
    double precision, intent(out) :: f({size}), df({size})
    double precision :: s
    s = {program.abscissa}"""
    yield from (f"    {statement}" for statement in program.factor_statements())
    yield f"  end subroutine {name}_factors"
    yield from _routine(program, name, gradients=False)
    yield from _routine(program, name, gradients=True)
    yield f"\nend module {name}"
