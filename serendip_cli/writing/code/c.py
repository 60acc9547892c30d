"""C99 that is also C++, and a header for it."""

import re
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import chain
from math import prod
from operator import itemgetter, mul

from .bodies import Bodies, Entries
from .program import Output, Program, Request, Routine, packed

_FEW_DEFINITIONS = 32  # stand together at the top, where they read best
_ORIENT = "void {}_orient(const int64_t *vertices, int *slots, int *signs)"


def _signature(program: Program, routine: Routine) -> str:
    outputs = ", ".join(f"double *{output.name}" for output in routine.outputs)
    return f"void {program.name}_{routine.name}(const double *point, {outputs})"


def _sizes(program: Program, *indices: str) -> str:
    return "".join(f"[{program.name.upper()}_{index.upper()}]" for index in indices)


def _declarations(program: Program) -> Iterator[str]:
    name = program.name
    table = _sizes(program, "functions", "axes")
    yield from ("/*", *(f" * {line}".rstrip() for line in program.description()), " */\n")
    if program.turns:
        yield "#include <stdint.h>\n"
    yield from (
        f"#define {name.upper()}_{key.upper()} {size}" for key, size in program.sizes.items()
    )
    yield '\n#ifdef __cplusplus\nextern "C" {\n#endif'
    for routine in program.routines():
        shapes = (o.name + "".join(f"[{index}]" for index in o.indices) for o in routine.outputs)
        yield f"/* {routine.summary}\n   {', '.join(shapes)} */"
        yield f"{_signature(program, routine)};"
    if program.turns:
        yield "/* For a cell with these vertex numbers, in VTK's order: each function's place among"
        yield "   those of its face, from 0, and its sign, in the frame that all cells agree on. */"
        yield f"{_ORIENT.format(name)};"
    yield f"extern const int {name}_faces{table};"
    if program.request.element.variant_rules.nodal:
        yield f"extern const double {name}_nodes{table};"
    yield "#ifdef __cplusplus\n}\n#endif"


def _table(head: str, rows: list[list[str]]) -> Iterator[str]:
    yield f"\n{head} = {{"
    for line in packed([f"{{{', '.join(row)}}}" for row in rows], 76):
        yield f"    {', '.join(line)},"
    yield "};"


def _zeros(output: Output, start: int, stop: int) -> str:
    if stop - start == 1:
        return f"{output.name}[{start}] = 0.0;"
    return f"memset(&{output.name}[{start}], 0, {stop - start} * sizeof(double));"


def _stores(program: Program, output: Output, entries: Entries) -> Iterator[tuple[int, str]]:
    """Each entry once and in order, which is faster than to clear the array first.

    A statement comes with the number of the function that it is for.
    """
    strides = [prod(output.shape[axis + 1 :]) for axis in range(len(output.shape))]
    done = 0
    last = None
    name = output.name
    remarks = program.remarks
    for index, texts in entries.texts:
        place = sum(map(mul, index, strides))
        function = index[0]
        if place > done:
            yield function, _zeros(output, done, place)
        remark = f" /* {remarks[function]} */" if function != last else ""
        yield function, f"{name}[{place}] = {texts[0]};{remark}"
        for part in texts[1:]:
            yield function, f"{name}[{place}] += {part};"
        done = place + 1
        last = function
    if done < prod(output.shape):
        yield output.shape[0], _zeros(output, done, prod(output.shape))


def _defined_late(statements: Iterable[str], waiting: dict[str, str]) -> Iterator[str]:
    """Put each definition just before its first use.

    The compiler keeps this order, and would store on the stack what is computed early.
    """

    def needed_by(text: str) -> Iterator[str]:
        for name in re.findall(r"\b[a-z]\w*", text):
            if (value := waiting.pop(name, None)) is not None:
                yield from needed_by(value)
                yield f"const double {name} = {value};"

    for statement in statements:
        yield from needed_by(statement.partition("/*")[0])
        yield statement


def _statements(program: Program, bodies: Bodies, routine: Routine) -> Iterator[str]:
    if routine.calls == "evaluate":
        yield f"double values[{program.sizes['functions'] * program.sizes['components']}];"
    if routine.calls:
        yield f"{program.name}_{routine.calls}({routine.call_arguments});"
        return
    coordinates, definitions, entries, large = bodies.of(routine.outputs)
    yield from [f"const double {x} = point[{axis}];" for axis, x in coordinates] or ["(void)point;"]
    stores = [_stores(program, output, filled) for output, filled in zip(routine.outputs, entries)]
    statements = map(itemgetter(1), chain(*stores) if large else merge(*stores, key=itemgetter(0)))
    if len(definitions) > _FEW_DEFINITIONS and not large:
        yield from _defined_late(statements, dict(definitions))
    else:
        yield from (f"const double {name} = {text};" for name, text in definitions)
        yield from statements


def _orient(program: Program) -> Iterator[str]:
    name = program.name
    yield "\n/* Four corners of each function's face, and then sign * (slot + 1) for each turn. */"
    head = f"static const int {name}_turns{_sizes(program, 'functions')}[12]"
    yield from (
        line.lstrip("\n") for line in _table(head, [list(map(str, row)) for row in program.turns])
    )
    yield f"""
{_ORIENT.format(name)}
{{
    for (int i = 0; i < {name.upper()}_FUNCTIONS; i++) {{
        const int *row = {name}_turns[i];
        int low = 0;
        for (int j = 1; j < 4; j++)
            if (vertices[row[j]] < vertices[row[low]]) low = j;
        const int swap = vertices[row[low ^ 2]] < vertices[row[low ^ 1]];
        const int entry = row[4 + low + 4 * swap];
        signs[i] = entry < 0 ? -1 : 1;
        slots[i] = signs[i] * entry - 1;
    }}
}}"""


def header_lines(request: Request) -> Iterator[str]:
    guard = f"{request.name.upper()}_SERENDIP_H"
    yield f"#ifndef {guard}\n#define {guard}\n"
    yield from _declarations(Program(request))
    yield "\n#endif"


def source_lines(request: Request) -> Iterator[str]:
    program = Program(request)
    name = request.name
    table = _sizes(program, "functions", "axes")
    yield from _declarations(program)
    yield "\n#include <string.h>"
    yield from _table(
        f"const int {name}_faces{table}", [[f"{s:2}" for s in f.face] for f in program.basis]
    )
    if request.element.variant_rules.nodal:
        nodes = [[program.number(x) for x in function.node or ()] for function in program.basis]
        yield from _table(f"const double {name}_nodes{table}", nodes)
    bodies = Bodies(program)
    for routine in program.routines():
        yield f"\n{_signature(program, routine)}\n{{"
        yield from (f"    {statement}" for statement in _statements(program, bodies, routine))
        yield "}"
    if program.turns:
        yield from _orient(program)
