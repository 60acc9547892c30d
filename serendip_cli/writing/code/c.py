"""C99 that is also C++."""

from collections.abc import Iterator
from math import prod

from ...bases.basis import Element
from .program import Notation, Program

_NOTATION = Notation("{}[{}]", 0, "e", "/* {} */")


def _routine(program: Program, name: str, gradients: bool) -> Iterator[str]:
    shape, size = program.shape[: 2 + gradients], len(program.factors)
    routine = f"{name}_{'gradients' if gradients else 'values'}"
    yield f"\nvoid {routine}(const double *point, double *out)"
    yield "{"
    yield from (f"    double {x}[{size}], d{x}[{size}];" for x in program.axes)
    yield from (f"    {name}_factors(point[{i}], {x}, d{x});" for i, x in enumerate(program.axes))
    yield f"    for (int i = 0; i < {prod(shape)}; i++) out[i] = 0.0;"
    for step in program.body(gradients):
        if isinstance(step, str):
            yield f"    {step}"
        else:
            index = sum(i * prod(shape[j + 1 :]) for j, i in enumerate(step.place))
            yield f"    out[{index}] {'+' * step.adds}= {step.value};"
    yield "}"


def source_lines(element: Element, name: str) -> Iterator[str]:
    program = Program(element, name, _NOTATION)
    functions, components, n = program.shape
    yield from ("/*", *(f" * {line}".rstrip() for line in program.description()), " */")
    yield f"""
#ifdef __cplusplus
extern "C" {{
#endif
/* out[function][component], of {functions} x {components} */
void {name}_values(const double *point, double *out);
/* out[function][component][axis], of {functions} x {components} x {n} */
void {name}_gradients(const double *point, double *out);
extern const int {name}_faces[{functions}][{n}];
#ifdef __cplusplus
}}
#endif

const int {name}_faces[{functions}][{n}] = {{"""
    yield from (f"    {{{face}}}," for face in program.faces())
    yield f"""}};

/* The one-variable factors at the coordinate t, and their derivatives. */
static void {name}_factors(double t, double *f, double *df)
{{
    const double s = {program.abscissa};"""
    yield from (f"    {statement};" for statement in program.factor_statements())
    yield "}"
    yield from _routine(program, name, gradients=False)
    yield from _routine(program, name, gradients=True)
