"""A basis as a value: what was asked for, and the functions that answer it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from math import prod
from typing import TYPE_CHECKING, Any, TypeVar, overload

from .. import progress
from ..algebra.faces import Face, Point, face_name, point_name
from ..algebra.factors import coefficients
from ..algebra.frame import Frame
from ..algebra.indices import variables
from ..algebra.products import Term, components
from ..algebra.spelling import Style, as_formula, shortened, spell
from ..errors import InputError
from ..spaces.space import Space
from .blocks import Slot
from .dofs import Dof, degrees_of_freedom
from .orders import NodeOrder, node_order
from .variants import Variant, variant_named

if TYPE_CHECKING:
    from ..algebra.forms import Form

Item = TypeVar("Item")


@dataclass(frozen=True)
class Element:
    """A space, a choice of basis for it, and the way to write it down."""

    space: Space
    variant: str = "monomial"
    cell: str = "biunit"
    proxy: str = "form"
    node_order: NodeOrder | None = None
    frame: Frame = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        self.variant_rules.admit(self.space)
        object.__setattr__(self, "frame", Frame(self.space.n, self.space.k, self.cell, self.proxy))

    @property
    def variant_rules(self) -> Variant:
        return variant_named(self.variant)

    @property
    def kind(self) -> str:
        """Name its Sobolev space, for n ≤ 3: h1, curl, div or l2."""
        k = self.space.k
        if k in (0, self.space.n):
            return "l2" if k else "h1"
        return self.frame.as_field.proxy

    def as_field(self) -> "Element":
        """Give it the components that a solver expects."""
        return replace(self, proxy=self.kind if self.kind in ("curl", "div") else "form")

    def slots(self) -> list[Slot]:
        return self.ordered(self.variant_rules.slots(self.space))

    def dofs(self) -> list[Dof]:
        """List the degrees of freedom, with weights and nodes in terms of the cell."""
        return self.ordered(degrees_of_freedom(self.space, self.variant_rules.dof, self.cell))

    def ordered(self, items: list[Item]) -> list[Item]:
        """Take items from the default order to this element's."""
        return [items[number] for number in self.node_order.numbers] if self.node_order else items

    def with_nodes_in(self, order: Any) -> "Element":
        """`order` is None, a name, or rows of coordinates."""
        if order is None:
            return self
        if not self.variant_rules.nodal:
            raise InputError(
                "a node order is for a nodal basis: add --variant nodal or gll, or name an element "
                "such as hex20"
            )
        return replace(
            self, node_order=node_order(order, self.space, self.cell, self.variant_rules.dof)
        )


@dataclass(frozen=True, slots=True, repr=False)
class BasisFunction:
    block: str
    face: Face
    terms: tuple[Term, ...]
    frame: Frame
    node: Point | None = None
    kind: str | None = None  # in the hierarchical variant: whitney, koszul or exact
    level: int | None = None  # and the first r at which its family holds it

    def _formula(self, style: Style) -> str:
        texts = partial(spell, self.terms, self.frame, style)
        return shortened(as_formula(texts, self.frame, style), style)

    def __repr__(self) -> str:
        place = (
            f"node {point_name(self.node)}" if self.node else face_name(self.face, self.frame.cell)
        )
        return f"<{self.block}, {place}: {self._formula('plain')}>"

    def _repr_latex_(self) -> str:
        return f"${self._formula('latex')}$"

    def to_form(self) -> "Form":
        """Expand the function. Returns a Form, which has d, koszul, wedge and trace."""
        from ..algebra.forms import Form

        return Form.from_terms(self.terms, self.frame)

    def to_sympy(self) -> tuple[Any, ...]:
        """Convert to SymPy. Returns an exact expression for each component, in x, y, z, …"""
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
        element = self.element
        progress.stage("building the basis")
        usual = element.variant_rules.slots(self.space)
        places = element.ordered(usual)
        forms = element.ordered(element.variant_rules.build(self.space, usual))
        nodes = (
            [d.node for d in element.dofs()] if element.variant_rules.nodal else [None] * len(forms)
        )
        return [
            BasisFunction(slot.block, slot.face, terms, self.frame, point, slot.kind, slot.level)
            for slot, terms, point in zip(places, forms, nodes)
        ]

    @property
    def degree(self) -> int:
        """The highest power of one variable."""
        terms = (term for function in self for term in function.terms)
        return max(factor.degree for term in terms for factor in term.factors)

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


class PartOfBasis(ExactBasis):
    """Some of the functions of an element."""

    def __init__(self, whole: ExactBasis, numbers: Sequence[int]) -> None:
        super().__init__(whole.element)
        self.whole = whole
        self.numbers = list(numbers)

    @cached_property
    def _functions(self) -> list[BasisFunction]:
        return [self.whole[number] for number in self.numbers]
