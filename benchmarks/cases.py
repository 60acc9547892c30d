"""What is compared with what."""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import serendip_cli as sd

from .measure import Cost, Row, once, python, serendip, side_by_side, timed

FIRST_RELEASE = "df39363"
WITHOUT_JOINS = "0d6c2e5"
SYMPY = "importing SymPy"
_RUN_PACKAGE = "runpy.run_module('serendip_cli', run_name='__main__')"


def _printed_by(module: str, *arguments: object, interpreter: str = sys.executable) -> Any:
    """Run a module of the benchmark in a process of its own, and read its JSON."""
    command = [interpreter, "-m", f"benchmarks.{module}", *map(str, arguments)]
    return json.loads(subprocess.check_output(command))


def _unpack(release: str, folder: str) -> None:
    archive = subprocess.check_output(["git", "archive", release, "serendip_cli"])
    subprocess.run(["tar", "x", "-C", folder], input=archive, check=True)
    once([sys.executable, "-m", "compileall", "-q", folder])


def start() -> Iterator[Row]:
    floor = python("import click, rich.console, rich.table")
    ours, base = side_by_side(21, serendip("list S 2 1"), floor)
    yield timed("`list S 2 1`", ours, "importing click and Rich", base, 2)


def verify() -> Iterator[Row]:
    lines = ("--all --rmax 5", "--all --rmax 10", "S- 12 1", "S- 30 1")
    base, five, ten, small, large = side_by_side(
        7, python("import sympy"), *(serendip(f"verify {line}") for line in lines)
    )
    yield timed("`verify --all --rmax 5`", five, SYMPY, base, 3)
    yield timed("`verify --all --rmax 10`, 9 times the forms", ten, "`--rmax 5`", five, 10)
    yield timed("`verify S- 30 1`, 12 times the forms", large, "`verify S- 12 1`", small, 20)
    yield Row("memory of `verify S- 30 1`", "1 GB", large.megabytes / 1000, 1)


def files() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        for form in ("json", "tex"):
            small = Path(folder, f"small.{form}")
            large = Path(folder, f"large.{form}")
            once([*serendip("export S- 12 1 -o"), str(small)])
            once([*serendip("export S- 28 1 -o"), str(large)])
            size = large.stat().st_size / small.stat().st_size
            commands = ([*serendip("verify --file"), str(path)] for path in (small, large))
            base, one, ten = side_by_side(7, serendip("verify S- 12 1"), *commands)
            yield timed(f"`verify --file` of S⁻_12Λ¹ as .{form}", one, "`verify S- 12 1`", base, 2)
            yield timed(f"a .{form} file {size:.0f} times as large", ten, "that file", one, 15)


def listing() -> Iterator[Row]:
    """The 20-node brick and its 60 derivatives, as Fortran that names no space."""
    import sympy

    axes = sympy.symbols("x y z")
    functions = [function.to_sympy()[0] for function in sd.basis("hex20")]
    lines = [f"n({i}) = {sympy.factor(f)}" for i, f in enumerate(functions, 1)]
    for a, axis in enumerate(axes, 1):
        lines += [f"dn({a},{i}) = {f.diff(axis).factor()}" for i, f in enumerate(functions, 1)]
    with TemporaryDirectory() as folder:
        path = Path(folder, "brick.f90")
        path.write_text("\n".join(lines))
        (report,) = sd.verify_file(path)
        assert report.nodal.ok and report.derivatives.count == 60
        ours, base = side_by_side(
            11, [*serendip("verify --file"), str(path)], python("import sympy")
        )
    yield timed("`verify --file` of `hex20` and its gradients in Fortran", ours, SYMPY, base, 2)


def running() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        once([*serendip("export hex20 --name shape -o"), f"{folder}/shape.c"])
        driver = subprocess.check_output(serendip("driver c hex20 --derivatives 1"), text=True)
        finished = '#include "shape.c"\n' + driver.replace("my_shape", "shape_evaluate")
        Path(folder, "main.c").write_text(finished)
        subprocess.run(["gcc", "-O2", "main.c", "-o", "driver"], cwd=folder, check=True)
        command = [*serendip("verify hex20 --derivatives 1 --run"), f"{folder}/driver"]
        ours, base = side_by_side(11, command, python("import sympy"))
    yield timed("`verify --run` of `hex20` and its gradients", ours, SYMPY, base, 2)
    small, middle, large = (_printed_by("sampling", r) for r in (5, 8, 12))
    cost = Cost(middle["ours"], middle["peak"])
    yield timed("`verify_function` of Q⁻_8Λ⁰", cost, "one SVD", Cost(middle["svd"], 0), 10)
    yield Row("its memory", "1 GB", cost.megabytes / 1000, 1)
    growth = (large["ours"] / small["ours"]) / (large["svd"] / small["svd"])
    yield Row("its growth from r = 5 to 12", "that of the SVD", growth, 1)


def joins() -> Iterator[Row]:
    """Checks of running code, beside the last release that did not look at joins."""
    with TemporaryDirectory() as folder:
        _unpack(WITHOUT_JOINS, folder)
        for name in ("hex20", "Q-_8"):
            rounds = [
                [_printed_by("joins", name, path) for path in (".", folder)] for _ in range(3)
            ]
            ours, theirs = (Cost(min(times), 0) for times in zip(*rounds))
            work = f"`verify_function` of `{name}`".replace("`Q-_8`", "Q⁻_8Λ⁰")
            yield timed(work, ours, "release 0.3.0, with no joins", theirs, 1.3)


def dual() -> Iterator[Row]:
    (ours,) = side_by_side(7, serendip("export S 3 1 --variant dual --json"))
    code = "import symfem; symfem.create_element('hexahedron', 'Scurl', 3).get_basis_functions()"
    with TemporaryDirectory() as empty:
        theirs = once(python(code), XDG_CACHE_HOME=empty, HOME=empty)
    yield timed("`export` of the dual basis of S_3Λ¹", ours, "Symfem", theirs, 1 / 30)


def matrices() -> Iterator[Row]:
    (ours,) = side_by_side(7, serendip("matrix mass hex20 --json"))
    yield timed("`matrix mass hex20`", ours, "Symfem", Cost(_printed_by("symfem_mass"), 0), 1 / 40)
    kinds = ("mass", "stiffness", "d")
    lines = [f"matrix {kind} S- 10 1 --variant hierarchical --json" for kind in kinds]
    commands = map(
        serendip, ["verify S- 10 1", *lines, "matrix d S- 25 1 --variant hierarchical --json"]
    )
    base, *costs, large = side_by_side(7, *commands)
    for kind, cost in zip(kinds, costs):
        yield timed(f"`matrix {kind}` of hierarchical S⁻_10Λ¹", cost, "`verify S- 10 1`", base, 3)
    yield timed("`matrix d` of S⁻_25Λ¹, 11 times the forms", large, "that `d`", costs[-1], 15)


def spectral() -> Iterator[Row]:
    requests = {
        "`matrix refine` of `gll`, r = 9, square": "refine Q- 9 0 --n 2 --corner 1,1",
        "`matrix embed` of `gll`, r = 8 into 9, square": "embed Q- 8 0 --n 2 --to 'Q- 9'",
        "`mass --lump diagonal` of `gll`, r = 16, cube": "mass Q- 16 0 --lump diagonal",
    }
    commands = [serendip(f"matrix {request} --variant gll --mtx") for request in requests.values()]
    base, *costs = side_by_side(7, serendip("verify --all --rmax 5"), *commands)
    for work, cost in zip(requests, costs):
        yield timed(work, cost, "`verify --all --rmax 5`", base, 5)


def _against(work: str, times: dict[str, float], peer: str, key: str, bound: float | None) -> Row:
    """Compare two of the times that a module printed."""
    return timed(work, Cost(times["ours"], 0), peer, Cost(times[key], 0), bound)


def tabulate() -> Iterator[Row]:
    for r in (3, 6):
        many, few, one = _printed_by("tabulation", r).values()
        work = f"`tabulate` of S_{r}Λ¹"
        yield _against(f"{work} at 10,000 points", many, "Basix", "basix", 1 / 8)
        yield _against("the same", many, "filling its array", "fill", None)
        yield Row("its memory", "its array", many["peak"] / many["size"], 1.5)
        yield Row(
            "the hierarchical variant", "`legendre`", many["hierarchical"] / many["ours"], 1.5
        )
        yield _against(f"{work} at 64 points", few, "Basix", "basix", 1)
        yield _against(f"{work} at one point", one, "Basix", "basix", 1)
    gll = _printed_by("tabulation", "gll")
    yield _against("`tabulate` of `gll`, r = 8, at 1,000 points", gll, "Basix", "basix", 1 / 8)


def generated() -> Iterator[Row]:
    times = _printed_by("compiled")
    yield _against("generated C of `hex20`", times.pop("brick"), "the textbook's C", "other", 1.2)
    for variant, measured in times.items():
        work = f"generated C of `{variant}` S_3Λ¹"
        yield _against(work, measured, "a loop that only stores", "stores", 1.15)
        yield _against("the same", measured, "Basix", "basix", None)


def code() -> Iterator[Row]:
    """Code export near the limit, beside the first release, which shared no parts of formulas."""
    with TemporaryDirectory() as folder:
        _unpack(FIRST_RELEASE, folder)
        main = python(f"import runpy, sys; sys.path.insert(0, {folder!r}); {_RUN_PACKAGE}")
        for request in ("S- 77 1 --c", "Q- 43 1 --fortran", "S- 77 1 --python"):
            line = f"export {request}"
            ours, first = side_by_side(1, serendip(line), main + line.split())
            yield timed(f"`{line}`", ours, "release 0.1.0", first, 2)


def meshes() -> Iterator[Row]:
    times = _printed_by("scikit")
    yield _against("`skfem.Basis` of `hex20`", times, "scikit-fem's own element", "theirs", 1)
    found = _printed_by("dofmaps", interpreter=".venv-fenics/bin/python")
    yield _against("`dofmap` of 60³ cells", found, "DOLFINx", "dolfinx", 2)
    yield _against("the same", found, "a tenth of the cells", "tenth", 13)
    yield Row("its memory", "its result", found["peak"] / found["size"], 4)


def enrichment() -> Iterator[Row]:
    found = _printed_by("enrichment")
    work = "`enriched`, r = 2 `curl`, 12³ swept cells"
    yield _against(work, found, "assembling one matrix", "assembly", 1)
    yield Row("26³ cells, which are 10 times as many", "12³", found["larger"] / found["ours"], 13)
    yield Row("their memory", "that for 12³", found["larger peak"] / found["peak"], 13)
    affine = {"ours": found["affine"], "plain": found["plain"]}
    yield _against("`enriched` on 60³ affine cells", affine, "`dofmap`", "plain", 3)
    work = "`examples/assembly.py`, S_6 elasticity on 4 bricks"
    yield _against(work, _printed_by("elasticity"), "scikit-fem's assembly", "theirs", None)


def growth() -> Iterator[Row]:
    """Time for each form at the limit of 250,000, over that at a tenth of it, under the cap."""
    for command in ("list", "export --json", "export --latex"):
        for family, orders in (("S-", (35, 77)), ("Q-", (20, 43))):
            lines = (serendip(f"{command} {family} {r} 1") for r in orders)
            costs = side_by_side(3, *lines, capped=True)
            small, large = (c.seconds / sd.dimension(family, r, 1) for c, r in zip(costs, orders))
            work = f"`{command} {family} {orders[1]} 1`, for each form"
            yield Row(work, f"r = {orders[0]}", large / small, 1.5, costs[1])


GROUPS = {
    case.__name__: case
    for case in (
        start,
        verify,
        files,
        listing,
        running,
        joins,
        dual,
        matrices,
        spectral,
        tabulate,
        generated,
        code,
        meshes,
        enrichment,
        growth,
    )
}
