"""What is claimed of a candidate beside its space: its nodes, or that it is the dual basis."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...algebra.faces import Point
from ...bases import lobatto
from ...bases.as_forms import functionals
from ...bases.basis import Element
from ...bases.orders import NodeOrder, node_order
from ...bases.variants import GLL, NODAL
from ...checks.proof import Checks
from ...errors import InputError
from ...spaces.dimension import dimension
from ...spaces.names import NODAL_VARIANTS
from ..checking.candidate import Candidate
from ..reading.options import ReadOptions
from .nodes import node_claim


def _order(given: Any, candidate: Candidate) -> NodeOrder | None:
    """Read an order as the user gave it. Its coordinates may be those of either family."""
    space = candidate.space
    cell = candidate.frame.cell
    if given is None:
        return None
    given = given(space.n) if callable(given) else given
    if space.family == "Q-":
        with suppress(InputError):
            return node_order(given, space, cell, lobatto.node)
    return node_order(given, space, cell)


def with_claims(
    candidate: Candidate,
    options: ReadOptions,
    checks: Checks,
    stated: list[Point] | None = None,
    hint: list[Point] | None = None,
) -> Candidate:
    """`stated` are the nodes of the rows in turn, and `hint` are likely nodes in any order."""
    space = candidate.space
    order = _order(options.node_order, candidate)
    if candidate.variant == "gll":
        GLL.admit(space)
    elif candidate.variant == "nodal" and space.k:
        NODAL.admit(space)
    if space.k == 0 and (checks.faces or candidate.variant in NODAL_VARIANTS):
        candidate = replace(candidate, nodes=node_claim(candidate, stated or [], hint or [], order))
    if candidate.variant == "dual" and len(candidate.functions) == dimension(space):
        element = Element(space, cell=candidate.frame.cell)
        candidate = replace(candidate, functionals=functionals(element))
    return candidate
