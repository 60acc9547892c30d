import os
import subprocess
import sys
from fractions import Fraction
from math import perm, prod
from pathlib import Path

from hypothesis import settings

from serendip_cli.algebra.frame import Frame
from serendip_cli.reading.arithmetic import Arithmetic
from serendip_cli.reading.expression import Parser
from serendip_cli.reading.source import Cell, Source

ROOT = Path(__file__).parent.parent
FAMILIES = ("Q-", "S", "S-")
COMMAND = [sys.executable, "-m", "serendip_cli"]

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def form(text, n=3):
    return Parser(Source("text", text), n, Arithmetic(), 1, None).parse(Cell(text, 0))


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
