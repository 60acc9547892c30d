"""The process as a whole: bad input, limits, signals and what it imports."""

import json
import os
import signal
import subprocess
import sys

import pytest
from helpers import COMMAND, process

import serendip_cli as sd
from serendip_cli import errors
from serendip_cli.bases import as_forms
from serendip_cli.cli import progress

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("list S 0 1", "r must be at least 1"),
        ("list S -1 1", "r must be at least 1"),
        ("list S 2 4", "k must be between 0 and n = 3"),
        ("list S 2 grad", "h1, curl, div or l2"),
        ("list serendipty 2 1", "did you mean serendipity?"),
        ("list P 2 1", "--spanning"),
        ("list S 2", "three words"),
        ("list S 1-2 1", "not a range"),
        ("list S 2 1 --n 9", "limit of 8"),
        ("list S 201 1 --n 1", "limit of 200"),
        ("list Q- 100 1", "3,060,300 forms"),
        ("list S 31 1 --n 2 --variant dual", "limit of 30 for the dual variant"),
        ("list S 2 1 --variant nodal", "k = 0 only"),
        ("list S 2 1 --proxy div", "needs k = n - 1"),
        ("list S 2 curl --n 2 --proxy div", "given as curl"),
        ("list S 2 1 --block G", "unknown block"),
        ("list S 2 1 --face x=2", "not a face"),
        ("list S 2 1 --index 48", "0 to 47"),
        ("list S 2 1 --blocks --dofs", "together"),
        ("export --json --csv", "together"),
        ("export S 2 1", "choose a format"),
        ("export S 3-1 1 --json", "empty"),
        ("export S 1-70 1 --json", "these spaces have"),
        ("export --json -o missing/a.json", "cannot write"),
        ("export --json -o .", "cannot write"),
        ("export --json --standalone", "goes with --latex"),
        ("export --c", "needs a space"),
        ("verify", "say what to verify"),
        ("verify --all --rmax 60", "past the limit"),
        ("verify S 70 1 --variant legendre", "for a check"),
        ("verify S 2 1 --rmax 3", "goes with --all"),
        ("verify --file missing", "cannot read missing"),
        ("verify --file - --rationalize 2", "between 0 and 1"),
        ("dims --rmax 0", "at least 1"),
        ("dims -o table.txt", "choose a format"),
        ("diff - -", "only one"),
        ("list Q8", "quad8 (8 nodes), or Q- 8 0 (degree 8)"),
        ("list C3D20", "hex20"),
        ("list RT 1 2", "Q- R div"),
        ("list Nedelec", "Q- R curl for Nedelec's first kind, or S R curl"),
        ("list hex20 --n 2", "not n = 2"),
        ("list hex20 --variant dual", "another variant"),
        ("verify hex20 --lines 1-2", "goes with --file"),
        ("verify --file - --lines 2-1", "--lines"),
        ("verify --file - --vars x,x", "once"),
        ("lst", "No such command"),
    ],
)
def test_bad_input_gets_one_message(run, tmp_path, line, cause):
    run(line).refused(cause)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "space", [("Q-", 100, 1, 2), ("S", 40, 1, 3), ("S-", 40, 2, 3), ("S", 4, 3, 6)]
)
def test_the_limits_are_above_real_use(space):
    assert len(sd.basis(*space)) == sd.dimension(*space)


def test_a_sample_refuses_a_check_that_the_formula_admits(run, monkeypatch):
    line = "verify S 4 1 --variant legendre"
    terms = sum(len(f.to_form()) for f in sd.basis("S", 4, 1, variant="legendre"))
    monkeypatch.setattr(as_forms, "_SAMPLE", 50)
    monkeypatch.setattr(as_forms, "MAX_EXPANDED_TERMS", 2 * terms)
    assert run(line).status == 0
    monkeypatch.setattr(as_forms, "MAX_EXPANDED_TERMS", terms // 2)
    run(line).refused(f"past the limit of {terms // 2:,} for a check")


def test_verify_all_has_105_cases(run):
    result = run("verify --all --rmax 5 --json")
    cases = json.loads(result.out)["cases"]
    assert result.status == 0 and len(cases) == 105
    assert all(c["count"] == c["rank"] == c["union_rank"] == c["space_rank"] for c in cases)


def test_a_long_run_reports_progress_on_stderr(run, monkeypatch):
    monkeypatch.setattr(progress, "LOG_SECONDS", 0)
    result = run("verify S 1-2 1")
    assert "[1/2] S 2 1, n = 3: ranks" in result.err and "2 cases: 2 passed." in result.out


def test_version():
    assert process("--version").stdout.split() == [b"serendip", sd.__version__.encode()]


@pytest.mark.parametrize(
    ("line", "unwanted"),
    [
        ("list S 2 1", "sympy numpy tabulate"),
        ("dims", "sympy numpy"),
        ("export --latex", "sympy numpy rich"),
        ("export S 2 1 --variant legendre --c", "sympy numpy"),
        ("list S- 3 1 --variant hierarchical", "sympy numpy"),
        ("export S 3 1 --variant hierarchical --json", "sympy numpy"),
        ("matrix mass S 2 1 --variant legendre", "sympy numpy"),
        ("verify Q- 100 1", "sympy"),
        ("verify S 1 1 --variant dual", "numpy matplotlib basix"),
        ("--help", "sympy numpy matplotlib"),
    ],
)
def test_heavy_libraries_load_only_when_needed(line, unwanted):
    lines = process(line, {"PYTHONPROFILEIMPORTTIME": "1"}).stderr.decode().splitlines()
    loaded = {text.split("|")[-1].strip() for text in lines}
    assert "click" in loaded and not loaded & set(unwanted.split())


def test_a_missing_extra_names_the_install_command(run, monkeypatch):
    monkeypatch.setattr(errors, "find_spec", lambda module: None)
    run("tabulate S 1 0 --gauss 1").refused('pip install ".[numeric]"')
    run("plot S 1 0 -o a.png").refused('pip install ".[plot]"')
    with pytest.raises(ImportError, match=r"\.\[fenics\]"):
        sd.basix_element("S", 1, 0)


def started(line):
    child = subprocess.Popen(
        [*COMMAND, *line.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    assert child.stdout.readline()  # it now waits, since its output is far more than a pipe holds
    return child


@posix
@pytest.mark.parametrize("line", ["list S 20 1", "export S 20 1 --json"])
def test_a_closed_pipe_ends_quietly(line):
    with started(line) as child:
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", -signal.SIGPIPE)


@posix
def test_ctrl_c_ends_quietly():
    # A shell's background job ignores SIGINT, and its children would inherit that.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with started("export S 20 1 --json") as child:
        signal.signal(signal.SIGINT, previous)
        child.send_signal(signal.SIGINT)
        assert (child.communicate()[1], child.returncode) == (b"", 130)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("line", ["list S 2 1", "export --json"])
def test_a_full_disk_gets_one_message(line):
    with open("/dev/full", "wb") as full:
        result = process(line, stdout=full)
    assert result.returncode == 2
    assert result.stderr == b"Error: cannot write the output: No space left on device\n"


def test_a_crash_does_not_look_like_a_failed_check(run, monkeypatch):
    monkeypatch.setattr("serendip_cli.checks.proof.check_span", None)
    run("verify S 1 1").refused("a fault in Serendip")


@pytest.mark.parametrize("command", ["list", "export --json", "verify", "tabulate --gauss 1"])
def test_an_elements_name_stands_for_its_space(run, command):
    assert run(f"{command} hex20") == run(f"{command} S 2 0 --n 3 --variant nodal")
    assert sd.basis("QUAD12").element == sd.basis("S", 3, 0, 2, variant="nodal").element
