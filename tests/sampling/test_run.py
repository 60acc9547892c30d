"""verify --run and --samples, and the drivers."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import serendip_cli as sd

PROGRAM = """
import sys
points = [tuple(map(float, line.split())) for line in sys.stdin]
def quad4(r, s): return [(1 + a*r)*(1 + b*s)/4 for a in (-1, 1) for b in (-1, 1)]
"""


@pytest.fixture
def program(run, tmp_path):
    def verify(body, options="quad4"):
        (tmp_path / "p.py").write_text(PROGRAM + body)
        return run(f"verify {options} --run", f"'{sys.executable}' -S p.py")

    return verify


@pytest.mark.parametrize(
    "line",
    [
        "' '.join(map(repr, v))",
        "', '.join(f'{x:.6f}' for x in v)",
        "';\\t'.join(f'{x:.15E}'.replace('E', 'D') for x in v) + '\\r\\n'",
        "' '.join(f'{x * 1e100:.15e}'.replace('e+', '+') for x in v)",
        "' '.join(map(repr, v[:3])) + '\\n' + repr(v[3])",
    ],
)
def test_numbers_as_programs_print_them(program, line):
    options = "Q- 1 0 --n 2" if "1e100" in line else "quad4"
    line = line.replace("1e100", "1e-120").replace("'e+', '+'", "'e-', '-'")
    assert program(f"for p in points:\n v = quad4(*p)\n print({line})", options).status == 0


@pytest.mark.parametrize(
    ("body", "causes"),
    [
        ("sys.exit('no licence')", ["exit status 1", "standard error starts: no licence"]),
        ("import os; os.abort()", ["ended by a signal"]),
        ("print('Welcome')", ["prints 'Welcome' in line 1"]),
        ("pass", ["prints no line"]),
        ("print(*quad4(*points[0]))", ["prints 1 line for"]),
        ("for i, p in enumerate(points): print(*quad4(*p)[i == 5 :])", ["unequal", "line 6"]),
        ("while True: print('1.0 ' * 1000)", ["far more than a line"]),
        ("while True: print('x' * 1000, file=sys.stderr)", ["within 1 s", "starts: xxx"]),
        ("for p in points: print(*(f'{x:.3f}' for x in quad4(*p)))", ["too few digits"]),
    ],
)
def test_a_program_that_misbehaves_gets_one_message(program, body, causes):
    program(body, "quad4 --timeout 1").refused(*causes)


def test_a_command_is_split_but_no_shell_runs_it(run, tmp_path):
    run("verify --run", "absent-program").refused("cannot run 'absent-program'")
    run("verify --run", "echo 'open").refused("cannot be split")
    run("verify --run", "echo $(touch made) > made").refused("no number")
    assert not (tmp_path / "made").exists()


def test_another_n_is_suggested(program):
    body = "for p in points: print(*quad4(*p))"
    program(body, "").refused("exit status 1", "These rows pass with --n 2")
    result = program(body.replace("*p", "*p[:2]"), "Q- 1 0")
    assert result.status == 1 and "These rows pass with --n 2" in result.out


def test_a_program_that_answers_line_by_line_does_not_deadlock(run, need):
    need("awk")
    script = '{ for (i = 0; i < 50; i++) printf "%.17g ", i * $1 * $2 * $3; print "" }'
    assert run("verify S 4 0 --run", f"awk '{script}'").status == 1


def table(basis, count, derivatives=False, spelled="{:.17g}", lower=-1):
    points = np.random.default_rng(0).uniform(lower, 1, (count, basis.space.n))
    values, *gradients = basis.tabulate(points, 1)
    parts = [points, values, *([np.stack(gradients, -1)] if derivatives else [])]
    rows = np.hstack([part.reshape(count, -1) for part in parts])
    return "\n".join(",".join(map(spelled.format, row)) for row in rows)


QUAD8 = table(sd.basis("quad8"), 40)


@pytest.mark.parametrize(
    "text",
    [
        QUAD8,
        "Samples of quad8, 2024\n\nx,y,N1,N2,N3,N4,N5,N6,N7,N8\n" + QUAD8.replace("\n", "\n,,,\n"),
        QUAD8.replace(",", ";").replace(".", ","),
        "# x y values\n" + QUAD8.replace(",", "   "),
        QUAD8.replace(",", "\t").encode("utf-16"),
        table(sd.basis("quad8"), 40, spelled="{:.6g}"),
    ],
    ids=["clean", "title", "semicolons", "spaces", "utf-16", "six digits"],
)
def test_a_table_as_people_save_it(run, text):
    result = run("verify --samples - --n 2", stdin=text)
    assert result.status == 0 and "It holds quad8" in result.out


def test_samples_of_a_field_with_gradients_on_the_unit_cell(run):
    basis = sd.basis("S-", 2, "div", variant="legendre", cell="unit")
    text = table(basis, 120, derivatives=True, lower=0)
    (case,) = json.loads(run("verify --samples - --derivatives 1 --json", stdin=text).out)["cases"]
    assert case["ok"] and (case["family"], case["proxy"], case["cell"]) == ("S-", "div", "unit")


def test_one_wrong_sample_or_column_fails(run):
    rows = np.loadtxt(QUAD8.splitlines(), delimiter=",")
    for place in (np.s_[7, 4], np.s_[:, 4]):
        wrong = rows.copy()
        wrong[place] *= 1.01
        result = run(
            "verify quad8 --samples -", stdin="\n".join(" ".join(map(str, r)) for r in wrong)
        )
        assert result.status == 1 and "row 3 is" in result.out


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (table(sd.basis("quad8"), 12), "quad8", "at least 19 are needed"),
        (table(sd.basis("quad8"), 16), "--n 2", "at least 19 are needed"),
        (table(sd.basis("quad8"), 40, spelled="{:.3f}"), "quad8", "6 significant digits"),
        (QUAD8, "S 2 0", "These rows pass with --n 2"),
        (QUAD8 + "\n1,2", "quad8", "line 41, column 1: this row has 2 numbers"),
        (QUAD8 + "\n0,0,1,2,3,4,5,6,7,oops", "quad8", "'oops' is not a number"),
        ("x,y\n", "quad8", "no row of numbers"),
        (QUAD8, "quad8 --derivatives 1", "a multiple of 3"),
    ],
    ids=range(8),
)
def test_a_table_is_refused_with_its_cause(run, text, options, cause):
    run(f"verify --samples - {options}", stdin=text).refused(cause)


@pytest.mark.parametrize("header", ["y,x,a,b,c,d,e,f,g,h", "a,b,c,d,e,f,g,h,xi,eta"])
def test_a_header_with_the_coordinates_elsewhere_is_refused(run, header):
    run("verify quad8 --samples -", stdin=f"{header}\n{QUAD8}").refused("must come first")


def test_another_n_is_suggested_though_a_gradient_is_wrong_too(run):
    rows = np.loadtxt(table(sd.basis("quad4"), 60, derivatives=True).splitlines(), delimiter=",")
    rows[:, -1] *= -1
    text = "\n".join(" ".join(map(str, row)) for row in rows)
    run("verify --samples - --derivatives 1", stdin=text).refused("come nearer with --n 2")


def test_a_point_that_is_not_finite_is_refused(run):
    text = "nan," + QUAD8.split(",", 1)[1]
    run("verify quad8 --samples -", stdin=text).refused("coordinate", "not finite")


def test_a_refusal_of_a_loop_or_a_call_says_how_to_run_the_code(run):
    for text in (
        "def shape(x):\n  for i in range(4):\n    N[i] = x",
        "N = [f(x), 1 - x]",
        "call shape(x, n)\nn(1) = 1.d0*x",
    ):
        run("verify --file -", stdin=text).refused("--call FILE.py:NAME", "serendip driver")


CALL = re.compile(r"(?m)^.*CALL YOUR ROUTINE HERE.*$")
COMPILED = {
    "c": ("gcc", "c", "elem_evaluate(x, &values[0][0], &gradients[0][0][0]);"),
    "cpp": ("g++", "cpp", "elem_evaluate(x.data(), values.data(), gradients.data());"),
    "fortran": ("gfortran", "f90", "call elem_evaluate(x, values, gradients)"),
}


@pytest.mark.slow
@pytest.mark.parametrize("space", ["hex20", "S- 2 curl --n 2"])
@pytest.mark.parametrize("language", COMPILED)
def test_a_compiled_driver_end_to_end(run, need, language, space):
    compiler, ending, call = COMPILED[language]
    need(compiler)
    routine = run(f"export {space} --name elem --{'fortran' if ending == 'f90' else 'c'}").out
    driver = CALL.sub(call, run(f"driver {language} {space} --derivatives 1").out, count=1)
    Path(f"d.{ending}").write_text(
        routine + driver.replace("program driver\n", "program driver\nuse elem\n", 1)
    )
    subprocess.run([compiler, "-Wall", "-Werror", f"d.{ending}", "-o", "driver"], check=True)
    result = run(re.search("for: serendip (.*)", driver)[1])
    assert result.status == 0 and "all right" in result.out and len(driver.splitlines()) < 28


SCRIPTS = {
    "octave": "values = [1-x(2) 0; 1+x(2) 0; 0 1-x(1); 0 1+x(1)]; gradients = zeros(4, 2, 2);"
    " gradients(1:2, 1, 2) = [-1 1]; gradients(3:4, 2, 1) = [-1 1];",
    "julia": "values = [1-x[2] 0; 1+x[2] 0; 0 1-x[1]; 0 1+x[1]]; gradients = zeros(4, 2, 2);"
    " gradients[1:2, 1, 2] = [-1, 1]; gradients[3:4, 2, 1] = [-1, 1]",
}


@pytest.mark.slow
@pytest.mark.slow
@pytest.mark.parametrize("language", SCRIPTS)
def test_a_script_driver_end_to_end(run, need, language):
    if language == "julia" and not shutil.which("julia"):
        pytest.skip("Debian has no Julia; .ci/run installs it where micromamba is at hand")
    need(language)
    driver = run(f"driver {language} Q- 1 curl --n 2 --derivatives 1").out
    options, command = re.search('for: serendip (.*) --run "(.*)"', driver).groups()
    for body, status in [(SCRIPTS[language], 0), (SCRIPTS[language].replace("1+x", "2+x"), 1)]:
        Path(command.split()[-1]).write_text(CALL.sub(body, driver))
        assert run(f"{options} --derivatives 1 --run", command).status == status
    assert os.path.exists(command.split()[-1])
