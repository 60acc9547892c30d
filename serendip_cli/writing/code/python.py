"""A Python module that imports nothing."""

from collections.abc import Iterator
from itertools import groupby

from .bodies import Bodies, Entries
from .large import Position
from .program import Output, Program, Request, Routine, packed


def _table(name: str, rows: list[tuple[object, ...]]) -> Iterator[str]:
    yield f"\n{name} = ["
    yield from (f"    {', '.join(line)}," for line in packed(list(map(str, rows)), 76))
    yield "]"


def _nested(output: Output, entries: dict[Position, list[str]], index: Position) -> str:
    if len(index) == len(output.shape):
        parts = entries.get(index, ["0.0"])
        return parts[0] if len(parts) == 1 else f"sum([{', '.join(parts)}])"
    items = (_nested(output, entries, (*index, i)) for i in range(output.shape[len(index)]))
    return f"[{', '.join(items)}]"


def _rows(output: Output, entries: Entries) -> Iterator[str]:
    """One for each function, also if it is zero."""
    done = 0
    for i, row in groupby(entries.texts, lambda entry: entry[0][0]):
        yield from (_nested(output, {}, (zero,)) for zero in range(done, i))
        yield _nested(output, dict(row), (i,))
        done = i + 1
    yield from (_nested(output, {}, (zero,)) for zero in range(done, output.shape[0]))


def _statements(program: Program, bodies: Bodies, routine: Routine) -> Iterator[str]:
    name = program.name
    n = program.frame.n
    if routine.calls:
        call = f"{name}_{routine.calls}(point)"
        yield (
            f"return {call}[1]"
            if routine.calls == "evaluate"
            else f"return [rows[0] for rows in {call}]"
        )
        return
    yield f"if len(point) != {n}:"
    yield f'    raise ValueError("the point must have length {n}")'
    coordinates, definitions, entries, _ = bodies.of(routine.outputs)
    yield from (f"{x} = point[{axis}]" for axis, x in coordinates)
    yield from (f"{name} = {text}" for name, text in definitions)
    for output, filled in zip(routine.outputs, entries):
        yield f"{output.name} = ["
        for i, row in enumerate(_rows(output, filled)):
            yield f"    {row},  # {program.remarks[i]}"
        yield "]"
    yield f"return {', '.join(output.name for output in routine.outputs)}"


def _orient(program: Program) -> Iterator[str]:
    name = program.name
    corners = 2**program.frame.n
    yield "\n\n# Four corners of each function's face, and then sign * (slot + 1) for each turn."
    yield from (
        line.lstrip("\n") for line in _table(f"_{name}_turns", list(map(tuple, program.turns)))
    )
    yield f'''

def {name}_orient(vertices):
    """For a cell with these vertex numbers, in VTK's order: each function's place among
    those of its face, from 0, and its sign, in the frame that all cells agree on."""
    if len(vertices) != {corners}:
        raise ValueError("a cell has {corners} vertices")
    slots, signs = [], []
    for row in _{name}_turns:
        v = [vertices[corner] for corner in row[:4]]
        low = v.index(min(v))
        entry = row[4 + low + (4 if v[low ^ 2] < v[low ^ 1] else 0)]
        slots.append(abs(entry) - 1)
        signs.append(-1 if entry < 0 else 1)
    return slots, signs'''


def source_lines(request: Request) -> Iterator[str]:
    program = Program(request)
    name = request.name
    yield from ('"""', *program.description(), '"""\n')
    yield from (f"{name.upper()}_{key.upper()} = {size}" for key, size in program.sizes.items())
    yield from _table(f"{name}_faces", [function.face for function in program.basis])
    if request.element.variant_rules.nodal:
        yield from _table(f"{name}_nodes", [tuple(map(float, f.node or ())) for f in program.basis])
    bodies = Bodies(program)
    for routine in program.routines():
        shapes = (o.name + "".join(f"[{index}]" for index in o.indices) for o in routine.outputs)
        yield f"\n\ndef {name}_{routine.name}(point):"
        yield f'    """{routine.summary}\n\n    Nested lists: {", ".join(shapes)}.\n    """'
        yield from (f"    {statement}" for statement in _statements(program, bodies, routine))
    if program.turns:
        yield from _orient(program)
