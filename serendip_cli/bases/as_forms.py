"""Our bases and their degrees of freedom as expanded forms, which is how the checks take them."""

from random import Random

from .. import progress
from ..algebra.forms import Form
from ..algebra.functionals import Functional
from ..algebra.indices import Exponents
from ..errors import InputError
from ..spaces.limits import MAX_EXPANDED_TERMS
from ..spaces.space import Space
from ..spaces.spanning import spanning_set
from .basis import Element, ExactBasis
from .variants import MONOMIAL

_SAMPLE = 2_000


def expanded(basis: ExactBasis) -> list[Form]:
    """Expand a basis. A formula has refused what is far too large; a sample tells the rest."""
    if len(basis) <= 2 * _SAMPLE:
        return [function.to_form() for function in basis]
    sample = Random(0).sample(list(basis), _SAMPLE)
    terms = sum(len(function.to_form()) for function in sample) * len(basis) // _SAMPLE
    basis.element.variant_rules.admit_terms(
        basis.space, basis.element.cell, terms, MAX_EXPANDED_TERMS
    )
    exponents: dict[Exponents, Exponents] = {}
    functions = progress.counted(basis, "expanding", len(basis))
    return [function.to_form().sharing(exponents) for function in functions]


def completions(space: Space, cell: str) -> list[Form]:
    """Offer forms for missing rows, larger faces first: a smaller one's could stand in wrongly."""
    try:
        MONOMIAL.admit_check(space, cell)
        ours = ExactBasis(Element(space, cell=cell))
        pairs = list(zip(ours, expanded(ours)))
    except InputError:  # ours is too large to expand, and any forms of the space will do
        return spanning_set(space)
    return [form for _, form in sorted(pairs, key=lambda pair: -pair[0].face.count(0))]


def functionals(element: Element) -> list[Functional]:
    found = []
    for dof in element.dofs():
        weight = None if dof.node else Form.from_terms(dof.weight, element.frame)
        found.append(Functional(dof.face, weight, dof.node))
    return found
