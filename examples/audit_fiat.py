"""Audit another library's basis: FIAT's trimmed serendipity H(curl) element on the hexahedron.

    pip install firedrake-fiat
    python examples/audit_fiat.py [HIGHEST_DEGREE]

The table says what the installed version does; nothing about it is assumed here.
"""

import sys
from importlib.metadata import version
from typing import TYPE_CHECKING

import FIAT
from FIAT.reference_element import UFCHexahedron

import serendip_cli as sd

if TYPE_CHECKING:
    from serendip_cli.checks.report import Report


def audit(degree: int) -> "Report":
    element = FIAT.TrimmedSerendipityCurl(UFCHexahedron(), degree)
    # A row of three SymPy expressions for each function, on [0, 1]^3, with floats in them.
    rows = element.basis[(0, 0, 0)].tolist()
    return sd.verify_forms(
        rows, "S-", degree, "curl", cell="unit", rationalize=1e-12, span_only=True
    )


def main(highest: int) -> None:
    print(f"FIAT {version('firedrake-fiat')}, TrimmedSerendipityCurl on the hexahedron")
    print("degree  forms  dimension  outside  dependent  missing  basis")
    for degree in range(1, highest + 1):
        report = audit(degree)
        span = report.span
        print(
            f"{degree:6} {span.count:6} {span.space_rank:10} {len(span.outside):8} "
            f"{len(span.dependent):10} {len(span.completion):8}  {'yes' if report.ok else 'NO'}"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 7)
