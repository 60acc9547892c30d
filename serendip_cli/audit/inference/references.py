"""Our own bases as the checks take them: as candidates, or as what a candidate should be."""

from random import Random

from ... import progress
from ...algebra.forms import Form
from ...algebra.indices import Exponents
from ...bases.basis import Element, ExactBasis
from ...bases.variants import MONOMIAL
from ...checks.duality import Functional
from ...errors import InputError
from ...spaces.limits import MAX_EXPANDED_TERMS
from ...spaces.space import Space
from ...spaces.spanning import spanning_set
from ..checking.candidate import Candidate, Checks

_SAMPLE = 2_000


def expanded(basis: ExactBasis) -> list[Form]:
    """Expand a basis. A formula has refused what is far too large; a sample tells the rest."""
    if len(basis) <= 2 * _SAMPLE:
        return [function.to_form() for function in basis]
    sample = Random(0).sample(list(basis), _SAMPLE)
    terms = sum(len(function.to_form()) for function in sample) * len(basis) // _SAMPLE
    basis.element.rules.admit_terms(basis.space, basis.element.cell, terms, MAX_EXPANDED_TERMS)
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
    return [
        Functional(
            dof.face, None if dof.node else Form.from_terms(dof.weight, element.frame), dof.node
        )
        for dof in element.dofs()
    ]


def own_candidate(basis: ExactBasis, checks: Checks) -> Candidate:
    element, space = basis.element, basis.space
    element.rules.admit_check(space, element.cell)
    checks.limit(space)
    forms, labels = expanded(basis), [function.face for function in basis]
    duals = functionals(element) if element.rules.dual and checks.faces else None
    return Candidate(space, basis.frame, forms, labels, functionals=duals)
