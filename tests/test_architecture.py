import ast

from helpers import ROOT

PACKAGE = ROOT / "serendip_cli"
LAYERS = [
    "errors",
    "progress",
    "algebra",
    "spaces",
    "bases",
    "checks",
    "reading",
    "writing",
    "numeric",
    "api",
    "cli",
]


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


def test_nothing_can_evaluate_a_users_text():
    names = {node.id for _, node in nodes("", ast.Name)}
    names |= {node.attr for _, node in nodes("", ast.Attribute)}
    assert "tokenize" in names
    assert not names & {"eval", "exec", "sympify", "parse_expr", "literal_eval"}
