import os
import subprocess
import sys
from fractions import Fraction
from math import perm, prod
from pathlib import Path

from hypothesis import settings

from serendip_cli.algebra.frame import Frame
from serendip_cli.audit.inference.candidates import ListingSubject
from serendip_cli.audit.inference.coordinates import Converter, find_coordinates
from serendip_cli.audit.inference.sets import chosen_sets
from serendip_cli.audit.reading.formulas.calls import CallEvaluator
from serendip_cli.audit.reading.formulas.polynomials import Arithmetic
from serendip_cli.audit.reading.languages import TEXT
from serendip_cli.audit.reading.listing import Listing
from serendip_cli.audit.reading.options import ReadOptions
from serendip_cli.audit.reading.titles import Title
from serendip_cli.checks.proof import Checks
from serendip_cli.inputs.source import Cell, Source, decode

ROOT = Path(__file__).parent.parent
FAMILIES = ("Q-", "S", "S-")
COMMAND = [sys.executable, "-m", "serendip_cli"]

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def form(text, n=3):
    source = Source("text", text)
    evaluator = CallEvaluator(source, TEXT, Arithmetic(), ReadOptions())
    with source.refusing():
        entry = evaluator.read_cell(Cell(text, 0))
        if not hasattr(entry, "polynomial"):
            raise source.error(0, "this is a list")
        coordinates = find_coordinates(Listing(source, TEXT, evaluator.seen, Title(), [[entry]]), n)
        return Converter(coordinates).form(entry.polynomial)


def read(data, name="file", space=(), **typed):
    """Each set of functions in a file as a candidate, unchecked."""
    source = decode(name, data.encode() if isinstance(data, str) else data)
    options = ReadOptions.parse(space, **typed)
    with source.refusing():
        return [
            ListingSubject(one.read(), options, Checks()).first_reading()
            for one in chosen_sets(source, options)
        ]


def claims_of(candidate):
    return [claim[:4] for claim in candidate.derivatives.claims] if candidate.derivatives else []


def forms_of(basis):
    return [function.to_form() for function in basis]


def exact_values(one, frame: Frame, point, derivative=None):
    """A partial derivative of each component, from the expanded form, in rationals."""
    orders = derivative or (0,) * frame.n
    return [
        Fraction(sign, one.denominator)
        * sum(
            c
            * prod(
                perm(a, d) * Fraction(x) ** max(a - d, 0) for x, a, d in zip(point, alpha, orders)
            )
            for alpha, c in one.parts.get(sigma, {}).items()
        )
        for sigma, sign in frame.columns.items()
    ]


def process(line, env=(), **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    environment = {**os.environ, "COLUMNS": "80", **dict(env)}
    return subprocess.run([*COMMAND, *line.split()], env=environment, **options)
