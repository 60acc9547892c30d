"""Exact and sampled arithmetic give one verdict, blame the same rows, and give the same hints.

For more cases: python tests/sampling/test_agreement.py FIRST_SEED COUNT
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from slips import planted


def findings(report):
    derivatives = report.derivatives
    joins = report.joins is None or report.joins.ok  # for formulas, that may be only a note
    return {
        "verdicts": (report.ok and joins, report.is_basis, report.is_computational),
        "joins": report.joins and (report.joins.wrong, report.joins.any_mesh),
        "outside": sorted(report.span.outside),
        "dependent": sorted(report.span.dependent),
        "scattered": report.faces.scattered,
        "not nodal": report.nodal and {row: w.node and 1 for row, w in report.nodal.wrong.items()},
        "not dual": report.duality and report.duality.not_dual,
        "derivatives": sorted(claim[:3] for claim, _ in derivatives.wrong),
        "following": derivatives.following,
        "factor": derivatives.factor,
        "hints": joins and report.advice,
    }


def differences(seed, folder):
    case = planted(seed)
    exact = findings(case.exact(folder))
    sampled = findings(case.sampled())
    differing = {key: (exact[key], sampled[key]) for key in exact if exact[key] != sampled[key]}
    return exact, differing


@pytest.mark.parametrize("first", range(0, 60, 15))
def test_the_two_arithmetics_agree(first, tmp_path):
    results = {seed: differences(seed, tmp_path) for seed in range(first, first + 15)}
    assert not {seed: differing for seed, (_, differing) in results.items() if differing}
    assert {exact["verdicts"][0] for exact, _ in results.values()} == {True, False}


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    with TemporaryDirectory() as scratch:
        for seed in range(first, first + count):
            if differing := differences(seed, Path(scratch))[1]:
                case = planted(seed)
                print(seed, case.basis, case.slip, str(differing)[:400], flush=True)
