"""The bases that a space has here. A `Variant` gives its construction, limits and properties."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import comb

from ..algebra import factors
from ..algebra.products import Term
from ..errors import InputError, unknown
from ..spaces.dimension import dimension
from ..spaces.limits import MAX_CHECKED_TERMS, Limit, limit_size
from ..spaces.space import Space
from . import blocks, construction, dofs, hierarchy, lobatto
from .blocks import Slot
from .dofs import DofRule

Build = Callable[[Space, Sequence[Slot]], list[tuple[Term, ...]]]

MAX_MATRIX_ORDER = 40


@dataclass(frozen=True)
class Variant:
    name: str
    # Its construction: the places of the basis in order, and the form in each.
    slots: Callable[[Space], list[Slot]]
    build: Build
    # Its limits. `terms` estimates the monomials of one expanded form, on a cell.
    limit: Limit
    tensor_limit: Limit
    terms: Callable[[Space, str], int]
    # The most forms for a matrix: one that couples them all, and d or an embedding that does not.
    matrix_limits: tuple[int, int]
    # Its properties. `chains` are the one-variable factors in which its functions are sparse.
    chains: tuple[factors.Chain, factors.Chain] = (factors.LEGENDRE, factors.JACOBI_BUBBLE)
    nests: bool = False
    orients: bool = True  # by signed permutations, for every space
    dof: DofRule = dofs.moment
    dual: bool = False  # to its degrees of freedom
    nodal: bool = False
    rounded: bool = False  # its nodes are doubles, and its numbers are shown as decimals

    def is_tensor_product(self, space: Space) -> bool:
        """Whether the basis is all the products of bases of the interval, for each component."""
        return space.family == "Q-" and (not self.nests or space.k == 0)

    def lacks(self, space: Space) -> str | None:
        """Say why a space has no such basis."""
        if self.nodal and space.k:
            return f"the {self.name} variant is for k = 0 only; for k > 0 use the dual variant"
        if self.rounded and space.family != "Q-":
            return (
                f"the {self.name} variant is for Q- only: its nodes are a whole tensor grid, which "
                f"has more points than {space.family} has functions; use the nodal variant"
            )
        return None

    def admit(self, space: Space) -> None:
        if reason := self.lacks(space):
            raise InputError(reason)
        limit = self.tensor_limit if space.family == "Q-" else self.limit
        if limit != Limit():
            limit = limit._replace(whose=f" for the {self.name} variant")
        limit_size(space, limit)

    def admit_check(self, space: Space, cell: str) -> None:
        """A check holds every form expanded, so its memory goes with the number of monomials."""
        self.admit(space)
        self.admit_terms(space, cell, dimension(space) * self.terms(space, cell), MAX_CHECKED_TERMS)

    def admit_terms(self, space: Space, cell: str, terms: int, limit: int) -> None:
        if terms > limit:
            raise InputError(
                f"the {self.name} basis of {space} with n = {space.n} on the {cell} cell expands "
                f"to about {terms:,} terms, past the limit of {limit:,} for a check"
            )

    def admit_matrix(self, space: Space, sparse: bool) -> None:
        whose = f" for this matrix of the {self.name} variant"
        coupled, uncoupled = self.matrix_limits
        limit_size(space, Limit(MAX_MATRIX_ORDER, uncoupled if sparse else coupled, whose))


def _constructed(legendre: bool) -> Build:
    return lambda space, places: [
        construction.form(space, s.which, s.face, legendre) for s in places
    ]


def _solved(rule: DofRule) -> Build:
    def build(space: Space, places: Sequence[Slot]) -> list[tuple[Term, ...]]:
        from .dual import dual_forms  # which imports SymPy

        return dual_forms(space, places, rule)

    return build


def _product_terms(space: Space, degree: int, dense: bool) -> int:
    """Estimate the terms of a product. On [-1, 1] most factors have only every other power."""
    powers = degree + 1 if dense else degree // 2 + 1
    return int(powers**space.k * (powers + 1) ** (space.n - space.k))


def _orthogonal_terms(space: Space, cell: str) -> int:
    mean_degree = space.r // (2 if space.family == "Q-" else space.n + 1)
    return _product_terms(space, mean_degree, dense=cell == "unit")


def _hierarchical_terms(space: Space, cell: str) -> int:
    """Its forms have several components."""
    return _orthogonal_terms(space, cell) * (comb(space.n, space.k) + 1) // 2


def _monomial_terms(space: Space, cell: str) -> int:
    return _orthogonal_terms(space, cell) if cell == "unit" else 1 << space.n - space.k


def _dual_terms(space: Space, cell: str) -> int:
    if space.family == "Q-":
        return _product_terms(space, space.r, dense=cell == "unit")
    return dimension(space) // (1 if cell == "unit" else 4)


def _nodal_terms(space: Space, cell: str) -> int:
    return _dual_terms(space, "unit")


def _lobatto_terms(space: Space, cell: str) -> int:
    """Each term weighs as several, for the length of its number."""
    return _nodal_terms(space, cell) * (1 + space.r * space.n // 8)


def _lobatto(space: Space, places: Sequence[Slot]) -> list[tuple[Term, ...]]:
    """Up to r = 2 the points are equispaced, and the formulas need no decimals."""
    return (lobatto.build if space.r > 2 else NODAL.build)(space, places)


# The dual and nodal bases of S and S⁻ are solved for, and are far denser than the others. Those of
# Q⁻ are products of solutions on the interval.
MONOMIAL = Variant(
    name="monomial",
    slots=blocks.slots,
    build=_constructed(legendre=False),
    limit=Limit(),
    tensor_limit=Limit(),
    terms=_monomial_terms,
    matrix_limits=(2_000, 50_000),
    chains=(factors.POWER, factors.POWER_BUBBLE),
)
LEGENDRE = Variant(
    name="legendre",
    slots=blocks.slots,
    build=_constructed(legendre=True),
    limit=Limit(100),
    tensor_limit=Limit(100),
    terms=_orthogonal_terms,
    matrix_limits=(3_000, 50_000),
)
HIERARCHICAL = Variant(
    name="hierarchical",
    slots=hierarchy.slots,
    build=hierarchy.build,
    limit=Limit(100),
    tensor_limit=Limit(100),
    terms=_hierarchical_terms,
    matrix_limits=(3_000, 50_000),
    nests=True,
)
DUAL = Variant(
    name="dual",
    slots=blocks.slots,
    build=_solved(dofs.moment),
    limit=Limit(30, 5_000),
    tensor_limit=Limit(30),
    terms=_dual_terms,
    matrix_limits=(1_000, 1_000),
    orients=False,
    dual=True,
)
NODAL = Variant(
    name="nodal",
    slots=blocks.slots,
    build=_solved(dofs.node),
    limit=Limit(12, 350),
    tensor_limit=Limit(30),
    terms=_nodal_terms,
    matrix_limits=(350, 350),
    orients=False,
    dof=dofs.node,
    dual=True,
    nodal=True,
)
GLL = replace(
    NODAL,
    name="gll",
    build=_lobatto,
    tensor_limit=Limit(32),
    terms=_lobatto_terms,
    dof=lobatto.node,
    rounded=True,
)

VARIANTS = {
    variant.name: variant for variant in (MONOMIAL, LEGENDRE, HIERARCHICAL, DUAL, NODAL, GLL)
}


def variant_named(name: object) -> Variant:
    if not isinstance(name, str) or name not in VARIANTS:
        raise unknown("variant", name, VARIANTS)
    return VARIANTS[name]
