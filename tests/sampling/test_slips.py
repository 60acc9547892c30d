"""Running code with a slip fails, and right code passes: in any precision, named or not.

For more cases: python tests/sampling/test_slips.py FIRST_SEED COUNT
"""

import sys
from collections import Counter
from dataclasses import replace
from itertools import product
from random import Random

import numpy as np
import pytest
from slips import evaluator, random_basis, with_slip

import serendip_cli as sd
from serendip_cli.algebra.faces import CELLS
from serendip_cli.algebra.spelling import spell_form
from serendip_cli.audit.checking.derivatives import columns_of
from serendip_cli.audit.reading.options import ReadOptions
from serendip_cli.audit.running import check_table
from serendip_cli.audit.sampling.lines import Contents
from serendip_cli.checks.proof import Checks
from serendip_cli.inputs.source import Source

IN_FORMULAS = ["none", "none", "sign", "exponent", "factor", "mix"]
IN_NUMBERS = ["kink", "small power", "exterior", "hessians"]
SIX_DIGITS = np.vectorize(lambda x: float(f"{x:g}"))
# How the numbers are rounded, and the size of a small slip as a share of its function's.
PRECISIONS = {
    "double": (np.asarray, 1e-6),
    "single": (np.float32, 3e-3),
    "six digits": (SIX_DIGITS, 1e-2),
}


class Trial:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.basis = basis = random_basis(random)
        self.space = space = basis.space
        self.frame = basis.frame
        self.slip = random.choice(IN_FORMULAS + IN_NUMBERS)
        if self.slip == "exterior" and space.k in (0, space.n):
            self.slip = "hessians"
        self.precision = random.choice(list(PRECISIONS))
        self.rounded, self.small = PRECISIONS[self.precision]
        self.row = random.randrange(len(basis))
        self.forms = [function.to_form() for function in basis]
        self.forms[self.row] = with_slip(self.forms[self.row], self.slip, random)
        if self.slip == "mix":
            self.forms[self.row] += random.choice(self.forms)
        self.in_table = self.slip == "small power" or (self.slip == "none" and seed % 2)
        self.name = ()
        self.options = {"n": space.n}
        # Discontinuous functions with the span of continuous ones have to be named.
        like_continuous = space.k == space.n and (space.family == "Q-" or space.n == 1)
        if random.random() < 0.5 or like_continuous:
            self.name = (space.family, space.r, space.k)
            self.options |= {"cell": self.frame.cell, "proxy": self.frame.proxy}

    def __str__(self):
        road = "table" if self.in_table else "call"
        return f"{self.basis}, {self.slip}, {self.precision}, {road}, {self.name or 'unnamed'}"

    def _exact(self, forms, frame, *shape):
        parts = [part for form in forms for part in columns_of(form, frame)]
        return evaluator(parts, (len(self.forms), *shape, len(frame.columns)))

    def _spoilt(self, function, term):
        """Add a small multiple of a term to one entry of the row."""
        lower, upper = CELLS[self.frame.cell]
        probes = np.random.default_rng(0).uniform(lower, upper, (200, self.space.n))
        entries = function(probes)[:, self.row]
        size = np.abs(entries).max() or 1
        entry = np.unravel_index(self.random.randrange(entries[0].size), entries[0].shape)

        def spoilt(points):
            values = function(points)
            xi = (2 * points[:, 0] - lower - upper) / (upper - lower)
            values[(slice(None), self.row, *entry)] += size * term(xi)
            return values

        return spoilt

    def _values(self):
        values = self._exact(self.forms, self.frame)
        if self.slip == "kink":
            return self._spoilt(values, lambda xi: self.small * abs(xi))
        if self.slip == "small power":
            power = np.polynomial.Chebyshev.basis(self.space.r + self.random.randint(2, 4))
            return self._spoilt(values, lambda xi: self.small * power(xi))
        return values

    def _derivatives(self):
        """Give a curl or a div to fields, and Hessians to scalars; and both to their slips."""
        n = self.space.n
        found = {}
        if 0 < self.space.k < n and self.slip != "hessians":
            exterior = self._exact([form.d() for form in self.forms], self.frame.derived)
            found[self.frame.proxy] = exterior
        else:
            pairs = [tuple(map(pair.count, range(n))) for pair in product(range(n), repeat=2)]
            forms = [form.partial(orders) for form in self.forms for orders in pairs]
            by_pair = self._exact(forms, self.frame, n, n)
            found["hessians"] = lambda points: np.moveaxis(by_pair(points), -1, 2)
        if self.slip in ("exterior", "hessians"):
            share = 1e-4 if self.precision == "double" else 1
            return {kind: self._spoilt(f, lambda xi: share * xi) for kind, f in found.items()}
        return found if self.slip == "none" else {}

    def _check_table(self):
        lower, upper = CELLS[self.frame.cell]
        count = 2 * (self.space.r + 2) ** self.space.n + self.random.randint(10, 60)
        points = np.random.default_rng(count).uniform(lower, upper, (count, self.space.n))
        values = self.rounded(self._values()(points)).reshape(count, -1)
        text = "\n".join(",".join(map(repr, row)) for row in np.hstack([points, values]).tolist())
        options = ReadOptions.parse(self.name, **self.options)
        return check_table(Source("table", text), Contents(options.name), options, None, Checks())

    def _check_calls(self):
        def rounding(function):
            return lambda points: self.rounded(function(points))

        derivatives = {kind: rounding(f) for kind, f in self._derivatives().items()}
        values = rounding(self._values())
        return sd.verify_function(values, *self.name, batched=True, **derivatives, **self.options)

    def is_right(self):
        """A slip in a formula may leave a right basis. Exact arithmetic says whether it did."""
        if self.slip == "none" or self.slip in IN_NUMBERS:
            return self.slip == "none"
        frame = replace(self.frame, cell="biunit")
        rows = [spell_form(form, frame, "python") for form in self.forms]
        try:
            report = sd.verify_forms(rows, *self.name, **self.options)
        except sd.InputError:
            return False
        return report.ok and (report.joins is None or report.joins.ok)

    def outcome(self):
        right = self.is_right()
        try:
            report = self._check_table() if self.in_table else self._check_calls()
        except sd.InputError:
            return "REFUSED RIGHT CODE" if right else "refused wrong code"
        if report.ok == right:
            return "passed" if right else "failed"
        return "FALSE PASS" if report.ok else "FALSE FAILURE"


@pytest.mark.parametrize("first", range(0, 80, 20))
def test_no_verdict_is_wrong(first):
    outcomes = {seed: Trial(seed).outcome() for seed in range(first, first + 20)}
    assert not {seed: outcome for seed, outcome in outcomes.items() if outcome.isupper()}
    assert {"passed", "failed"} <= set(outcomes.values())


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    tally = Counter()
    for seed in range(first, first + count):
        outcome = Trial(seed).outcome()
        tally[outcome] += 1
        if outcome.isupper():
            print(seed, outcome, Trial(seed), flush=True)
    print(dict(tally))
