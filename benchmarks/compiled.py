"""Generated C beside the textbook's routine, a loop that only stores, and Basix. It prints JSON."""

import ctypes
import json
import subprocess
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from .measure import least_times, serendip
from .tabulation import second_kind

COUNT = 10_000
EXPORTS = {
    "brick": "hex20 --node-order vtk",
    "legendre": "S 3 1 --variant legendre",
    "hierarchical": "S 3 1 --variant hierarchical",
}


def library(folder: str) -> ctypes.CDLL:
    sources = [str(Path(__file__).with_name(name)) for name in ("loop.c", "textbook.c")]
    for name, space in EXPORTS.items():
        sources.append(f"{folder}/{name}.c")
        subprocess.run([*serendip(f"export {space} --name {name} -o"), sources[-1]], check=True)
    subprocess.run(
        ["gcc", "-O2", "-shared", "-fPIC", *sources, "-o", f"{folder}/all.so"], check=True
    )
    return ctypes.CDLL(f"{folder}/all.so")


def main(compiled: ctypes.CDLL) -> None:
    points = np.random.default_rng(0).random((COUNT, 3))

    def arrays(size: int) -> list[object]:
        return [np.ones(size).ctypes, np.ones(3 * size).ctypes]

    def loop(routine: object, outputs: list[object], stride: int) -> object:
        arguments = routine, points.ctypes, ctypes.c_long(COUNT), *outputs, ctypes.c_long(stride)
        return partial(compiled.at_points, *arguments)

    both = np.zeros((2, 80))
    for routine, row in zip((compiled.brick_evaluate, compiled.textbook), both):
        routine(points.ctypes, row.ctypes, row[20:].ctypes)
    np.testing.assert_allclose(*both, atol=1e-14)
    small = arrays(20)
    large = arrays(COUNT * 252)
    results = {
        "brick": least_times(
            31,
            10,
            ours=loop(compiled.brick_evaluate, small, 0),
            other=loop(compiled.textbook, small, 0),
        )
    }
    basix = least_times(5, 1, basix=partial(second_kind(3).tabulate, 1, points))
    for name in ("legendre", "hierarchical"):
        ours = loop(compiled[f"{name}_evaluate"], large, 252)
        stores = loop(compiled.fill_one, large, 252)
        results[name] = least_times(201, 1, ours=ours, stores=stores) | basix
    print(json.dumps(results))


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(library(scratch))
