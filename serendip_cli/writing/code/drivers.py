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
?   double gradients[$functions][$components][$n] = {{{0}}};
    for (;;) {
        for (int i = 0; i < $n; i++)
            if (scanf("%lf", &x[i]) != 1) return 0;

        my_shape(x, &values[0][0]$c_gradients); /* CALL YOUR ROUTINE HERE */

        for (int f = 0; f < $functions; f++)
            for (int c = 0; c < $components; c++) printf(" %.17g", values[f][c]);
?       for (int f = 0; f < $functions; f++)
?           for (int c = 0; c < $components; c++)
?               for (int i = 0; i < $n; i++) printf(" %.17g", gradients[f][c][i]);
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
?   std::vector<double> gradients($size * $n);
    std::cout.precision(17);
    while (true) {
        for (double &coordinate : x)
            if (!(std::cin >> coordinate)) return 0;

        my_shape(x.data(), values.data()$cpp_gradients); // CALL YOUR ROUTINE HERE

        for (double value : values) std::cout << ' ' << value;
?       for (double value : gradients) std::cout << ' ' << value;
        std::cout << '\\n';
    }
}"""

_FORTRAN = """\
program driver
  implicit none
  double precision :: x($n), values($columns)
? double precision :: gradients($n, $columns)
  integer :: status
  do
    read (*, *, iostat=status) x
    if (status /= 0) exit

    call my_shape(x, values$gradients) ! CALL YOUR ROUTINE HERE

    write (*, '(*(es26.17e3))') values$gradients
  end do
end program driver"""

_MATLAB = """\
points = reshape(sscanf(fileread('/dev/stdin'), '%f'), $n, []);
for x = points

    $results = my_shape(x); % CALL YOUR ROUTINE HERE

    fprintf(' %.17g', values.'); % values(function, component)
?   fprintf(' %.17g', permute(gradients, ndims(gradients):-1:1)); % ($indices, axis)
    fprintf('\\n');
end"""

_JULIA = """\
in_c_order(a) = vec(permutedims(a, ndims(a):-1:1))

for line in eachline(stdin)
    x = parse.(Float64, split(line))

    values$gradients = my_shape(x) # CALL YOUR ROUTINE HERE

    join(stdout, in_c_order(collect(values)), " ") # values[function, component]
?   print(" ")
?   join(stdout, in_c_order(collect(gradients)), " ") # [$indices, axis]
    println()
end"""

# For each language: its text, the mark of a comment, and the command that runs it.
DRIVERS = {
    "c": (_C, "//", "./driver"),
    "cpp": (_CPP, "//", "./driver"),
    "fortran": (_FORTRAN, "!", "./driver"),
    "matlab": (_MATLAB, "%", '"octave -q driver.m"'),
    "julia": (_JULIA, "#", '"julia driver.jl"'),
}


def driver_lines(language: str, space: Space, words: str, derivatives: bool) -> Iterator[str]:
    """Fill in a driver. `words` name the space. A line that starts with ? is for the gradients."""
    text, comment, program = DRIVERS[language]
    functions = dimension(space)
    components = comb(space.n, space.k)
    fields = {
        "n": space.n,
        "functions": functions,
        "components": components,
        "size": functions * components,
    }
    scalar = components == 1
    names = {"columns": f"{components}, {functions}".removeprefix("1, "), "results": "values"}
    names["indices"] = "function" if scalar else "function, component"
    names["shape"] = f"the values by ({names['indices']})"
    names |= dict.fromkeys(("gradients", "c_gradients", "cpp_gradients"), "")
    names["command"] = f"serendip verify {words} --run {program}"
    if derivatives:
        names |= {"gradients": ", gradients", "results": "[values, gradients]"}
        names |= {"c_gradients": ", &gradients[0][0][0]", "cpp_gradients": ", gradients.data()"}
        names["command"] += " --derivatives 1"
        names["shape"] += f",\nand then the gradients by ({names['indices']}, axis)"
    yield from (f"{comment} {line}" for line in _ABOUT.substitute(fields, **names).split("\n"))
    for line in Template(text).substitute(fields, **names).split("\n"):
        if derivatives or not line.startswith("?"):
            yield re.sub(r"^\?", " ", line)
