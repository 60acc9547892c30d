import ast
from collections import defaultdict
from graphlib import TopologicalSorter

from helpers import ROOT

from serendip_cli.audit.reports.remarks import SENTENCES
from serendip_cli.bases.variants import VARIANTS
from serendip_cli.spaces.names import VARIANT_NAMES

PACKAGE = ROOT / "serendip_cli"
LAYERS = ["errors", "progress", "remarks", "algebra", "spaces", "bases", "checks", "reading"]
LAYERS += ["sampling", "inference", "writing", "numeric", "api", "cli"]


def nodes(layer, kind):
    for path in (PACKAGE / layer).rglob("*.py"):
        yield from (
            (path, n) for n in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(n, kind)
        )


def imported(layer):
    """The other layers, and the libraries, that a layer imports."""
    found = {alias.name for _, node in nodes(layer, ast.Import) for alias in node.names}
    for path, node in nodes(layer, ast.ImportFrom):
        if node.module and node.level in (0, len(path.relative_to(PACKAGE).parts)):
            found.add(node.module)
    return {name.split(".")[0] for name in found}


def test_imports_run_one_way():
    assert {"algebra", "spaces"} <= imported("bases")
    for place, layer in enumerate(LAYERS):
        assert not imported(layer) & set(LAYERS[place + 1 :]), layer


def test_the_checks_know_nothing_of_the_construction():
    assert "bases" not in imported("checks")


def test_the_reader_knows_no_element():
    assert not imported("reading") & {"bases", "checks"}
    assert tuple(VARIANTS) == VARIANT_NAMES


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
    assert kinds == set(SENTENCES)


def test_nothing_can_evaluate_a_users_text():
    names = {node.id for _, node in nodes("", ast.Name)}
    names |= {node.attr for _, node in nodes("", ast.Attribute)}
    assert "tokenize" in names
    assert not names & {"eval", "exec", "sympify", "parse_expr", "literal_eval"}
