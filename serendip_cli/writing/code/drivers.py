"""Main programs for `verify --run`, each with one line for the user to finish."""

import re
from collections.abc import Iterator
from math import comb
from string import Template

from ...spaces.dimension import dimension
from ...spaces.space import Space

_ABOUT = Template("""\
A driver for: $command
It reads $n coordinates a line, and prints $shape.
Call your routine in the marked line, and make it known as any caller would.""")

_C = """\
#include <stdio.h>

int main(void)
{
    double x[$n], values[$functions][$components] = {{0}};
1   double gradients[$functions][$components][$n] = {{{0}}};
2   double hessians[$functions][$components][$n][$n] = {{{{0}}}};
d   double $d[$functions][$derived] = {{0}};
    for (;;) {
        for (int i = 0; i < $n; i++)
            if (scanf("%lf", &x[i]) != 1) return 0;

        my_shape(x, $c_arrays); /* CALL YOUR ROUTINE HERE */

        for (int f = 0; f < $functions; f++)
            for (int c = 0; c < $components; c++) printf(" %.17g", values[f][c]);
1       for (int f = 0; f < $functions; f++)
1           for (int c = 0; c < $components; c++)
1               for (int i = 0; i < $n; i++) printf(" %.17g", gradients[f][c][i]);
2       for (int f = 0; f < $functions; f++)
2           for (int c = 0; c < $components; c++)
2               for (int i = 0; i < $n; i++)
2                   for (int j = 0; j < $n; j++) printf(" %.17g", hessians[f][c][i][j]);
d       for (int f = 0; f < $functions; f++)
d           for (int c = 0; c < $derived; c++) printf(" %.17g", $d[f][c]);
        printf("\\n");
    }
}"""

_CPP = """\
#include <array>
#include <iostream>
#include <vector>

int main()
{
    std::array<double, $n> x;
    std::vector<double> values($size);
1   std::vector<double> gradients($size * $n);
2   std::vector<double> hessians($size * $n * $n);
d   std::vector<double> $d($functions * $derived);
    std::cout.precision(17);
    while (true) {
        for (double &coordinate : x)
            if (!(std::cin >> coordinate)) return 0;

        my_shape(x.data(), $cpp_arrays); // CALL YOUR ROUTINE HERE

        for (double value : values) std::cout << ' ' << value;
1       for (double value : gradients) std::cout << ' ' << value;
2       for (double value : hessians) std::cout << ' ' << value;
d       for (double value : $d) std::cout << ' ' << value;
        std::cout << '\\n';
    }
}"""

_FORTRAN = """\
program driver
  implicit none
  double precision :: x($n), values($columns)
1 double precision :: gradients($n, $columns)
2 double precision :: hessians($n, $n, $columns)
d double precision :: $d($derived_columns)
  integer :: status
  do
    read (*, *, iostat=status) x
    if (status /= 0) exit

    call my_shape(x, $arrays) ! CALL YOUR ROUTINE HERE

    write (*, '(*(es26.17e3))') $arrays
  end do
end program driver"""

_MATLAB = """\
file = 0; % standard input, which only Octave can read
if ~isempty(getenv('SERENDIP_POINTS')), file = fopen(getenv('SERENDIP_POINTS')); end
points = reshape(fscanf(file, '%f'), $n, []);
for x = points

    $results = my_shape(x); % CALL YOUR ROUTINE HERE

    fprintf(' %.17g', values.'); % values(function, component)
1   fprintf(' %.17g', permute(gradients, ndims(gradients):-1:1)); % ($indices, axis)
2   fprintf(' %.17g', permute(hessians, ndims(hessians):-1:1)); % ($indices, axis, axis)
d   fprintf(' %.17g', $d.'); % ($derived_indices)
    fprintf('\\n');
end"""

_JULIA = """\
in_c_order(a) = vec(permutedims(a, ndims(a):-1:1))

for line in eachline(stdin)
    x = parse.(Float64, split(line))

    $arrays = my_shape(x) # CALL YOUR ROUTINE HERE

    join(stdout, in_c_order(collect(values)), " ") # values[function, component]
1   print(" ")
1   join(stdout, in_c_order(collect(gradients)), " ") # [$indices, axis]
2   print(" ")
2   join(stdout, in_c_order(collect(hessians)), " ") # [$indices, axis, axis]
d   print(" ")
d   join(stdout, in_c_order(collect($d)), " ") # [$derived_indices]
    println()
end"""

# In a text, a line that starts with one of these marks is only for that array.
_MARK = re.compile(r"^([12d]) ")

# For each language: its text, the mark of a comment, and the command that runs it.
DRIVERS = {
    "c": (_C, "//", "./driver"),
    "cpp": (_CPP, "//", "./driver"),
    "fortran": (_FORTRAN, "!", "./driver"),
    "matlab": (_MATLAB, "%", '"octave -q driver.m"'),
    "julia": (_JULIA, "#", '"julia driver.jl"'),
}


def _indices(components: int) -> str:
    return "function" if components == 1 else "function, component"


def _fields(space: Space, arrays: list[str], exterior: str) -> dict[str, object]:
    functions = dimension(space)
    components = comb(space.n, space.k)
    derived = comb(space.n, space.k + 1)
    ranks = {"values": 2, "gradients": 3, "hessians": 4, exterior: 2}
    indices = _indices(components)
    shapes = {
        "values": indices,
        "gradients": f"{indices}, axis",
        "hessians": f"{indices}, axis, axis",
        exterior: _indices(derived),
    }
    return {
        "n": space.n,
        "functions": functions,
        "components": components,
        "size": functions * components,
        "columns": f"{components}, {functions}".removeprefix("1, "),
        "indices": indices,
        "d": exterior,
        "derived": derived,
        "derived_columns": f"{derived}, {functions}".removeprefix("1, "),
        "derived_indices": _indices(derived),
        "arrays": ", ".join(arrays),
        "results": f"[{', '.join(arrays)}]" if len(arrays) > 1 else "values",
        "c_arrays": ", ".join(f"&{name}{'[0]' * ranks[name]}" for name in arrays),
        "cpp_arrays": ", ".join(f"{name}.data()" for name in arrays),
        "shape": ",\nand then ".join(f"the {name} by ({shapes[name]})" for name in arrays),
    }


def driver_lines(
    language: str, space: Space, words: str, derivatives: int, exterior: str
) -> Iterator[str]:
    """Fill in a driver. `words` name the space, and `exterior` the array for d, if there is one."""
    text, comment, program = DRIVERS[language]
    command = f"serendip verify {words} --run {program}"
    marked = dict([("1", "gradients"), ("2", "hessians")][:derivatives])
    if derivatives:
        command += f" --derivatives {derivatives}"
    if exterior:
        marked["d"] = exterior
        command += " --exterior"
    fields = _fields(space, ["values", *marked.values()], exterior)
    for line in _ABOUT.substitute(fields, command=command).split("\n"):
        yield f"{comment} {line}"
    for line in Template(text).substitute(fields).split("\n"):
        mark = _MARK.match(line)
        if mark is None or mark[1] in marked:
            yield _MARK.sub("  ", line)
