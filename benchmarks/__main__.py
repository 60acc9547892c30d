"""python -m benchmarks [GROUP...] prints a table for each group, and exits with 1 on a miss."""

import sys

from tabulate import tabulate

from .cases import GROUPS
from .measure import Row


def is_missed(row: Row) -> bool:
    return row.bound is not None and row.ratio > row.bound


def multiple(ratio: float) -> str:
    return f"{ratio:.2f}" if ratio >= 0.2 else f"1/{1 / ratio:.0f}"


def cells(row: Row) -> list[str]:
    bound = "" if row.bound is None else multiple(row.bound).removesuffix(".00")
    if is_missed(row):
        bound += ", missed"
    seconds = f"{row.cost.seconds:.2g}" if row.cost else ""
    return [row.work, row.peer, multiple(row.ratio), bound, seconds]


def main(names: list[str]) -> int:
    if set(names) - set(GROUPS):
        sys.exit(f"the groups are: {' '.join(GROUPS)}")
    failed = False
    for name in names or GROUPS:
        rows = list(GROUPS[name]())
        failed |= any(map(is_missed, rows))
        headers = ["work", "peer", "ratio", "bound", "seconds"]
        table = tabulate(map(cells, rows), headers, "github", disable_numparse=True)
        print(f"{name}\n\n{table}\n", flush=True)
    return failed


sys.exit(main(sys.argv[1:]))
