"""Basis.tabulate beside Basix, for one order. It prints JSON, and runs in a process of its own."""

import json
import sys
import tracemalloc
from functools import partial

import basix
import numpy as np

import serendip_cli as sd

from .measure import medians


def second_kind(r: int) -> object:
    """Basix's element for S_rΛ¹ on the cube."""
    return basix.create_element(
        basix.ElementFamily.N2E,
        basix.CellType.hexahedron,
        r,
        basix.LagrangeVariant.legendre,
        basix.DPCVariant.legendre,
    )


def main(r: int) -> None:
    ours = sd.basis("S", r, 1, variant="legendre", cell="unit")
    nested = sd.basis("S", r, 1, variant="hierarchical", cell="unit")
    theirs = second_kind(r)
    results = {}
    for count, number in ((10_000, 1), (64, 50), (1, 200)):
        points = np.random.default_rng(0).random((count, 3))
        tracemalloc.start()
        shape = ours.tabulate(points, 1).shape
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        results[count] = {"peak": peak, "size": 8 * int(np.prod(shape))} | medians(
            9,
            number,
            ours=partial(ours.tabulate, points, 1),
            hierarchical=partial(nested.tabulate, points, 1),
            fill=partial(np.full, shape, 1.0),
            basix=partial(theirs.tabulate, 1, points),
        )
    print(json.dumps(results))


if __name__ == "__main__":
    main(int(sys.argv[1]))
