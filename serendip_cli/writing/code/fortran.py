"""A Fortran module, in free or fixed form. Its arrays lie in memory as those of the C do."""

import re
from collections.abc import Iterator
from math import prod

from ...algebra.spelling import joined
from .bodies import Bodies
from .program import Program, Request, Routine, packed

# Where a statement may be broken, best first: before a sign, after a comma, before a factor.
_BREAKS = [re.compile(p) for p in (r".*(?= [-+] )", r".*,", r".*(?=[*/])", r".*(?= )", r".*\(")]


def _table(name: str, rows: list[list[str]]) -> Iterator[str]:
    first = 1
    for line in packed([",".join(row) for row in rows], 44):
        yield f"  data {name}(:, {first}:{first + len(line) - 1}) /{', '.join(line)}/"
        first += len(line)


def _statements(program: Program, bodies: Bodies, routine: Routine) -> Iterator[str]:
    sizes = program.sizes
    if routine.calls == "evaluate":
        yield f"double precision :: values({sizes['components']}, {sizes['functions']})"
    if routine.calls:
        yield f"call {program.name}_{routine.calls}({routine.call_arguments})"
        return
    coordinates, definitions, entries, _ = bodies.of(routine.outputs)
    names = [name for _, name in coordinates] + [name for name, _ in definitions]
    yield from (f"double precision :: {', '.join(line)}" for line in packed(names, 44))
    yield from (f"{x} = point({axis + 1})" for axis, x in coordinates)
    if not coordinates:
        yield from ("intrinsic :: size", "if (size(point) < 0) return")
    yield from (f"{name} = {text}" for name, text in definitions)
    for output, filled in zip(routine.outputs, entries):
        if filled.number < prod(output.shape):
            yield f"{output.name} = 0d0"
        last = None
        for index, (text, *more) in filled.texts:
            remark = f" ! {program.remarks[index[0]]}" if index[0] != last else ""
            entry = f"{output.name}({','.join(str(i + 1) for i in reversed(index))})"
            yield f"{entry} = {text}{remark}"
            yield from (f"{entry} = {joined([entry, part])}" for part in more)
            last = index[0]


def _routine(program: Program, bodies: Bodies, routine: Routine) -> Iterator[str]:
    name = f"{program.name}_{routine.name}"
    yield from ("", f"  ! {routine.summary}")
    yield from (f"  ! {o.name}({', '.join(reversed(o.indices))})" for o in routine.outputs)
    yield f"  pure subroutine {name}(point, {', '.join(o.name for o in routine.outputs)})"
    yield f"    double precision, intent(in) :: point({program.frame.n})"
    for output in routine.outputs:
        yield (
            f"    double precision, intent(out) :: "
            f"{output.name}({', '.join(map(str, reversed(output.shape)))})"
        )
    yield from (f"    {statement}" for statement in _statements(program, bodies, routine))
    yield f"  end subroutine {name}"


def _orient(program: Program) -> list[str]:
    name = program.name
    count = program.sizes["functions"]
    return f"""
  ! For a cell with these vertex numbers, in VTK's order: each
  ! function's place among those of its face, from 0, and its sign,
  ! in the frame that all cells agree on.
  pure subroutine {name}_orient(vertices, slots, signs)
    intrinsic :: abs, ieor, minloc, selected_int_kind, sign
    integer(selected_int_kind(18)), intent(in) :: vertices({2**program.frame.n})
    integer, intent(out) :: slots({count}), signs({count})
    integer(selected_int_kind(18)) :: v(0:3)
    integer :: i, turn
    do i = 1, {count}
      v = vertices({name}_turns(1:4, i) + 1)
      turn = minloc(v, 1) - 1
      if (v(ieor(turn, 2)) < v(ieor(turn, 1))) turn = turn + 4
      signs(i) = sign(1, {name}_turns(5 + turn, i))
      slots(i) = abs({name}_turns(5 + turn, i)) - 1
    end do
  end subroutine {name}_orient""".split("\n")


def _module(request: Request) -> Iterator[str]:
    """A statement a line, however long."""
    program = Program(request, exponent="d")
    name = request.name
    functions = program.sizes["functions"]
    n = program.sizes["axes"]
    yield from (f"! {line}".rstrip() for line in program.description())
    yield from (f"module {name}", "  implicit none")
    yield from (
        f"  integer, parameter :: {name}_{key} = {size}" for key, size in program.sizes.items()
    )
    yield from ("", f"  integer, protected :: {name}_faces({n}, {functions})")
    yield from _table(f"{name}_faces", [[f"{side:2}" for side in f.face] for f in program.basis])
    if request.element.variant_rules.nodal:
        yield f"  double precision, protected :: {name}_nodes({n}, {functions})"
        nodes = [[program.number(x, quotient=False) for x in f.node or ()] for f in program.basis]
        yield from _table(f"{name}_nodes", nodes)
    if program.turns:
        yield "  ! Four corners of each function's face, and then"
        yield "  ! sign * (slot + 1) for each turn."
        yield f"  integer, private :: {name}_turns(12, {functions})"
        yield from _table(f"{name}_turns", [list(map(str, row)) for row in program.turns])
    yield from ("", "contains")
    bodies = Bodies(program)
    for routine in program.routines():
        yield from _routine(program, bodies, routine)
    yield from _orient(program) if program.turns else ()
    yield from ("", f"end module {name}")


def _broken(statement: str, width: int) -> Iterator[str]:
    while len(statement) > width:
        ends = (pattern.match(statement[:width]) for pattern in _BREAKS)
        end = next((match.end() for match in ends if match and match.end() > width // 4), width)
        yield statement[:end]
        statement = statement[end:]
    yield statement


def source_lines(request: Request) -> Iterator[str]:
    for line in _module(request):
        if len(line) <= 96 and line == line.rstrip():
            yield line
            continue
        statement, mark, remark = line.partition("!")
        first, *rest = _broken(statement.rstrip() if statement.strip() else statement, 96)
        comment = f" {mark}{remark}" if statement.strip() else mark + remark
        yield " &\n      ".join([first, *map(str.lstrip, rest)]) + comment.rstrip()


def fixed_form_lines(request: Request) -> Iterator[str]:
    """Statements stand in columns 7 to 72, and a remark that would pass those gets its own line."""
    for line in _module(request):
        statement, mark, remark = line.partition("!")
        statement = statement.rstrip().removeprefix("  ")
        if mark and (not statement or len(statement) + len(remark) > 64):
            yield f"C{remark}"
        elif mark:
            statement += f" !{remark}"
        if statement or not mark:
            first, *rest = _broken(statement, 66)
            yield "\n     &".join([f"      {first}".rstrip(), *rest])
