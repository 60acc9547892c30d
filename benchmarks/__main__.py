"""python -m benchmarks [GROUP...] prints one table. It exits with 1 if a target is missed."""

import sys

from tabulate import tabulate

from .cases import GROUPS


def misses(ratio: float, bound: str) -> bool:
    sign, _, number = bound.partition(" ")
    return bool(bound) and (ratio > float(number) if sign == "<=" else ratio < float(number))


def main(names: list[str]) -> int:
    if set(names) - set(GROUPS):
        sys.exit(f"the groups are: {' '.join(GROUPS)}")
    table, failed = [], False
    for name in names or GROUPS:
        print(f"measuring: {name}", file=sys.stderr)
        for row in GROUPS[name]():
            failed |= misses(row.ratio, row.target)
            bounds = [bound + " !" * misses(row.ratio, bound) for bound in (row.target, row.aim)]
            cost = (
                [f"{row.cost.seconds:.2g}", f"{row.cost.megabytes:.0f}".lstrip("0")]
                if row.cost
                else []
            )
            table.append([row.name.replace("  ", "- "), f"{row.ratio:.2f}", *bounds, *cost])
    headers = ["ratio of", "is", "target", "aim", "s", "MB"]
    align = ["left", "right", "left", "left", "right", "right"]
    print(tabulate(table, headers, disable_numparse=True, colalign=align))
    print("! marks a bound that was missed.")
    return failed


sys.exit(main(sys.argv[1:]))
