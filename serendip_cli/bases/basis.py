"""A basis as a value: what was asked for, and the functions that answer it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import prod
from typing import TYPE_CHECKING, Any, overload

from ..algebra.faces import Face, Point
from ..algebra.factors import coefficients
from ..algebra.frame import Frame
from ..algebra.indices import variables
from ..algebra.products import Term, components
from ..errors import InputError, unknown
from ..spaces.limits import limit_forms
from ..spaces.space import Space
from .blocks import slots
from .construction import form
from .dofs import Dof, moment, node

if TYPE_CHECKING:
    from ..algebra.forms import Form

VARIANTS = ("monomial", "legendre", "dual", "nodal")


@dataclass(frozen=True)
class Element:
    """A space, a choice of basis for it, and the way to write it down."""

    space: Space
    variant: str = "monomial"
    cell: str = "biunit"
    proxy: str = "form"
    frame: Frame = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.variant not in VARIANTS:
            raise unknown("variant", self.variant, VARIANTS)
        if self.variant == "nodal" and self.space.k:
            raise InputError("the nodal variant is for k = 0 only; for k > 0 use the dual variant")
        object.__setattr__(self, "frame", Frame(self.space.n, self.space.k, self.cell, self.proxy))
        limit_forms([self.space], self.variant)

    def dofs(self) -> list[Dof]:
        """In the order of the basis, and with weights and nodes in terms of the cell."""
        if self.variant == "nodal":
            nodes = [node(self.space, slot) for slot in slots(self.space)]
            if self.cell == "unit":
                return [d._replace(node=tuple((x + 1) / 2 for x in d.node or ())) for d in nodes]
            return nodes
        moments = [moment(self.space, slot) for slot in slots(self.space)]
        if self.cell == "biunit":
            return moments
        # Printing pulls w back as a k-form, but it stands for the (m − k)-form q.
        scaled = []
        for dof in moments:
            m, k = dof.face.count(0), self.space.k
            weight = tuple(t._replace(scalar=t.scalar * 2**m / 4**k) for t in dof.weight)
            scaled.append(dof._replace(weight=weight))
        return scaled


@dataclass(frozen=True, slots=True)
class BasisFunction:
    block: str
    face: Face
    terms: tuple[Term, ...] = field(repr=False)
    frame: Frame = field(repr=False)
    node: Point | None = None

    def to_form(self) -> "Form":
        from ..algebra.forms import Form

        return Form.from_terms(self.terms, self.frame)

    def to_sympy(self) -> tuple[Any, ...]:
        """One exact SymPy expression for each component, in plain symbols x, y, z, …"""
        from sympy import Add, Rational, Symbol

        symbols = [Symbol(name) for name in variables(self.frame.n)]

        def polynomial(x: Any, line: tuple[int, ...], denominator: int) -> Any:
            return Add(*(Rational(c, denominator) * x**a for a, c in enumerate(line) if c))

        def product(scalar: Any, factors: Any) -> Any:
            lines = (coefficients(factor, self.frame.cell) for factor in factors)
            body = prod(polynomial(x, *line) for x, line in zip(symbols, lines))
            return Rational(scalar.numerator, scalar.denominator) * body

        return tuple(
            Add(*(product(*item) for item in column))
            for column in components(self.terms, self.frame)
        )


class ExactBasis(Sequence[BasisFunction]):
    """The functions of an element, built when they are first needed."""

    def __init__(self, element: Element) -> None:
        self.element = element
        self.space = element.space
        self.frame = element.frame

    @cached_property
    def _functions(self) -> list[BasisFunction]:
        space, variant = self.space, self.element.variant
        places = slots(space)
        if variant in ("dual", "nodal"):
            from .dual import dual_forms

            forms = dual_forms(space, places, node if variant == "nodal" else moment)
        else:
            forms = [form(space, s.which, s.face, variant == "legendre") for s in places]
        nodes = [d.node for d in self.element.dofs()] if variant == "nodal" else [None] * len(forms)
        return [
            BasisFunction(slot.block, slot.face, terms, self.frame, point)
            for slot, terms, point in zip(places, forms, nodes)
        ]

    def __len__(self) -> int:
        return len(self._functions)

    def __iter__(self) -> Iterator[BasisFunction]:
        return iter(self._functions)

    @overload
    def __getitem__(self, index: int) -> BasisFunction: ...
    @overload
    def __getitem__(self, index: slice) -> list[BasisFunction]: ...
    def __getitem__(self, index: int | slice) -> BasisFunction | list[BasisFunction]:
        return self._functions[index]

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.element})"
