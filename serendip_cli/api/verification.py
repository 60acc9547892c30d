"""Run the checks on a basis of ours, or on forms from anywhere."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from .. import progress
from ..algebra.faces import Face
from ..algebra.forms import Form
from ..algebra.frame import Frame
from ..algebra.indices import Exponents
from ..bases.basis import Element, ExactBasis
from ..bases.variants import MONOMIAL
from ..checks.duality import Functional, check_duality
from ..checks.faces import check_faces
from ..checks.report import Report
from ..checks.sequence import check_complex, sequence_through
from ..checks.span import check_span
from ..errors import InputError
from ..spaces.limits import MAX_EXPANDED_TERMS, limit_forms
from ..spaces.space import Space
from ..spaces.spanning import spanning_set

_SAMPLE = 2_000


@dataclass(frozen=True)
class Checks:
    """Which checks to run beside that of the span."""

    faces: bool = True
    complex: bool = False

    def limit(self, space: Space) -> None:
        for member in sequence_through(space) if self.complex else [space]:
            if member.r > 0:
                limit_forms([member])


def expanded(basis: ExactBasis) -> list[Form]:
    """A formula has refused what is far too large. A sample tells the rest more closely."""
    if len(basis) <= 2 * _SAMPLE:
        return [function.to_form() for function in basis]
    sample = Random(0).sample(list(basis), _SAMPLE)
    terms = sum(len(function.to_form()) for function in sample) * len(basis) // _SAMPLE
    basis.element.rules.admit_terms(basis.space, basis.element.cell, terms, MAX_EXPANDED_TERMS)
    exponents: dict[Exponents, Exponents] = {}
    functions = progress.counted(basis, "expanding", len(basis))
    return [function.to_form().sharing(exponents) for function in functions]


def check_forms(
    forms: Sequence[Form], labels: Sequence[Face | None], space: Space, frame: Frame, checks: Checks
) -> Report:
    def candidates() -> list[Form]:
        """Larger faces first: a form of a smaller face could stand in for theirs, but wrongly."""
        try:
            MONOMIAL.admit_check(space, frame.cell)
            ours = ExactBasis(Element(space, cell=frame.cell))
            pairs = list(zip(ours, expanded(ours)))
        except InputError:  # ours is too large to expand, and any forms of the space will do
            return spanning_set(space)
        return [form for _, form in sorted(pairs, key=lambda pair: -pair[0].face.count(0))]

    progress.stage("ranks")
    report = Report(space, frame, check_span(forms, spanning_set(space), candidates))
    if checks.faces:
        report = replace(report, faces=check_faces(forms, frame.cell, labels))
    if checks.complex:
        progress.stage("sequence")
        report = replace(report, complex=check_complex(forms, space, frame.cell))
    return report


def functionals(element: Element) -> list[Functional]:
    return [
        Functional(dof.face, Form.from_terms(dof.weight, element.frame), None)
        if dof.node is None
        else Functional(dof.face, None, dof.node)
        for dof in element.dofs()
    ]


def check_basis(basis: ExactBasis, checks: Checks) -> Report:
    element = basis.element
    element.rules.admit_check(element.space, element.cell)
    checks.limit(element.space)
    forms = expanded(basis)
    report = check_forms(forms, [f.face for f in basis], basis.space, basis.frame, checks)
    if element.rules.dual and checks.faces:
        progress.stage("degrees of freedom")
        report = replace(report, duality=check_duality(forms, functionals(element), element.cell))
    return replace(report, variant=element.variant)
