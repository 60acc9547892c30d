import ast
import shlex
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter

from helpers import ROOT

from serendip_cli.audit.reports.remarks import SENTENCES
from serendip_cli.bases.variants import VARIANTS
from serendip_cli.spaces.names import VARIANT_NAMES
from serendip_cli.writing import notes

PACKAGE = ROOT / "serendip_cli"
LAYERS = ["errors", "progress", "remarks", "algebra", "spaces", "bases", "checks", "inputs"]
LAYERS += ["writing", "numeric", "audit", "api", "cli"]
AUDIT_LAYERS = ["reading", "sampling", "checking", "inference", "reports"]


def nodes(layer, kind):
    for path in (PACKAGE / layer).rglob("*.py"):
        yield from (
            (path, n) for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, kind)
        )


def imported(folder):
    """The modules of the package that a folder imports, as paths from the package."""
    found = set()
    for path, node in nodes(folder, ast.ImportFrom):
        if node.level:
            target = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            found |= {(target / alias.name).relative_to(PACKAGE).parts for alias in node.names}
    return found


def layers_imported(folder):
    return {parts[0] for parts in imported(folder)}


def test_imports_run_one_way():
    assert {"algebra", "spaces"} <= layers_imported("bases")
    for place, layer in enumerate(LAYERS):
        assert not layers_imported(layer) & set(LAYERS[place + 1 :]), layer


def test_imports_run_one_way_inside_the_audit():
    for place, layer in enumerate(AUDIT_LAYERS):
        inner = {parts[1] for parts in imported(f"audit/{layer}") if parts[0] == "audit"}
        assert layer in inner and inner <= set(AUDIT_LAYERS[: place + 1]), layer


def test_the_checks_know_nothing_of_the_construction():
    assert "bases" not in layers_imported("checks") | layers_imported("audit/checking")


def test_the_reader_knows_no_element():
    assert not layers_imported("audit/reading") & {"bases", "checks"}
    assert tuple(VARIANTS) == VARIANT_NAMES


def modules_loaded_by(*lines):
    script = f"""
import shlex, sys
from serendip_cli.cli.main import serendip
for line in {lines!r}:
    serendip(shlex.split(line), standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""
    points = "0,0\n1,1\n"
    done = subprocess.run(
        [sys.executable, "-c", script], input=points, capture_output=True, text=True, check=True
    )
    return done.stderr.split()


def test_the_papers_system_loads_nothing_of_the_audit():
    loaded = modules_loaded_by(
        "list S 2 1",
        "export --latex",
        "export quad8 --json",
        "export quad8 --c",
        "dims",
        "nodes hex20",
        "matrix d quad8",
        "verify S 2 1 --variant dual --complex",
        "verify quad8 --json",
        "tabulate quad4 --points -",
    )
    assert "serendip_cli.checks.proof" in loaded
    assert not [name for name in loaded if name.startswith("serendip_cli.audit")]


def test_no_modules_import_each_other():
    graph = defaultdict(set)
    for path, node in nodes("", ast.ImportFrom):
        if node.level:
            target = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for module in (target, *(target / alias.name for alias in node.names)):
                graph[path].add(module.with_suffix(".py"))
    assert len(list(TopologicalSorter(graph).static_order())) > 100


def test_every_kind_of_remark_has_its_sentence_and_no_sentence_is_idle():
    kinds = set()
    for _, call in nodes("", ast.Call):
        if ast.unparse(call.func).rpartition(".")[2] in ("assume", "remark"):
            kinds.update(
                [a.value for a in call.args if isinstance(a, ast.Constant) and a.value][:1]
            )
    assert kinds == {*SENTENCES, *notes.SENTENCES}


def test_nothing_can_evaluate_a_users_text():
    names = {node.id for _, node in nodes("", ast.Name)}
    names |= {node.attr for _, node in nodes("", ast.Attribute)}
    assert "tokenize" in names
    assert not names & {"eval", "exec", "sympify", "parse_expr", "literal_eval"}


def test_a_pass_of_running_code_loads_no_sympy(need):
    need("awk")
    command = "awk '{printf \"%.17g %.17g\\n\", (1 - $1)/2, (1 + $1)/2}'"
    loaded = modules_loaded_by(f"verify --n 1 --run {shlex.quote(command)}")
    assert "numpy" in loaded and "sympy" not in loaded
