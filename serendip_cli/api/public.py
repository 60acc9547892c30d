"""The names that `import serendip_cli` offers (docs/python.md)."""

import os
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..bases.basis import Element, ExactBasis
from ..errors import InputError, require_extra
from ..spaces.dimension import dimension as _dimension
from ..spaces.space import FAMILIES, SIMPLICIAL, implied_proxy, named

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ..checks.report import Report
    from ..numeric.evaluation import Evaluator
    from ..numeric.lines import Array


class Basis(ExactBasis):
    """A sequence of exact basis functions, which can also be evaluated."""

    @cached_property
    def _evaluator(self) -> "Evaluator":
        require_extra("numeric", "tabulate")
        from ..numeric.evaluation import Evaluator

        return Evaluator([function.terms for function in self], self.frame)

    def tabulate(self, points: "ArrayLike", derivatives: int = 0) -> "Array":
        """An array (derivative, point, function, component), derivatives in Basix's order."""
        return self._evaluator.tabulate(points, derivatives)

    def tabulate_exterior(self, points: "ArrayLike", derivatives: int = 0) -> "Array":
        """The same for the exterior derivative of each function: its grad, curl or div."""
        return self._evaluator.tabulate_exterior(points, derivatives)


def basis(
    family: str,
    r: int,
    k: int | str,
    n: int = 3,
    *,
    variant: str = "monomial",
    cell: str = "biunit",
    proxy: str | None = None,
) -> Basis:
    """The basis of family_r Λ^k on the n-cube. The proxy is `form` unless k is curl or div."""
    return Basis(Element(named(family, r, k, n), variant, cell, implied_proxy(k, proxy)))


def dimension(family: str, r: int, k: int | str, n: int = 3) -> int:
    """From a closed formula. The families P and P- are known too."""
    return _dimension(named(family, r, k, n, FAMILIES + SIMPLICIAL))


def verify(basis: Basis, *, span_only: bool = False, complex: bool = False) -> "Report":
    """Prove in exact arithmetic that this is a computational basis of its space."""
    from .verification import Checks, check_basis

    if not isinstance(basis, ExactBasis):
        raise InputError("verify takes the result of basis(); verify_forms takes other forms")
    return check_basis(basis, Checks(not span_only, complex))


def verify_file(
    path: str | os.PathLike[str],
    *space: str | int,
    n: int | None = None,
    cell: str | None = None,
    proxy: str | None = None,
    rationalize: float | str | None = None,
    span_only: bool = False,
    complex: bool = False,
) -> "list[Report]":
    """Check each table of a file against `space` (family, r, k), or else the one it names."""
    from ..reading.form_sets import Reading, parse_tolerance
    from ..reading.source import read_source
    from .files import Wanted, check_tables, chosen_tables
    from .verification import Checks

    if len(space) not in (0, 3):
        raise InputError("a space is named by three values: family, r and k")
    source, wanted = read_source(os.fspath(path)), Wanted(space, n)
    reading = Reading(cell, proxy, parse_tolerance(rationalize))
    checks = Checks(not span_only, complex)
    return check_tables(source, chosen_tables(source, wanted), wanted, reading, checks)


def verify_forms(
    forms: Iterable[Any],
    family: str,
    r: int,
    k: int | str,
    n: int = 3,
    *,
    cell: str | None = None,
    proxy: str | None = None,
    rationalize: float | str | None = None,
    span_only: bool = False,
    complex: bool = False,
) -> "Report":
    """Check forms from anywhere. Each is a line of text, or the sequence of its components.

    A component is anything that prints as a polynomial, such as a SymPy expression.
    """
    from ..reading.delimited import split_line
    from ..reading.form_sets import Reading, parse_tolerance
    from ..reading.source import Source
    from ..reading.tables import Row, Table
    from .files import Wanted, check_tables
    from .verification import Checks

    def line(form: Any) -> str:
        whole = isinstance(form, str) or not hasattr(form, "__len__")
        return " ".join(", ".join(map(str, [form] if whole else form)).split()) or "0"

    source = Source("forms", "\n".join(map(line, forms)))
    table = Table(rows=[Row(split_line(text)) for text in source.lines()])
    if not table.rows:
        raise InputError("there are no forms to check")
    reading = Reading(cell, proxy, parse_tolerance(rationalize))
    checks = Checks(not span_only, complex)
    return check_tables(source, [table], Wanted((family, r, k), n), reading, checks)[0]


def basix_element(
    family: str, r: int, k: int | str, n: int = 3, *, proxy: str | None = None
) -> Any:
    """A UFL element for dolfinx.fem.functionspace. For n = 2, k = 1 is curl unless div is asked."""
    element = Element(named(family, r, k, n), "legendre", "unit", implied_proxy(k, proxy))
    if element.space.n > 3:
        raise InputError(f"Basix has cells up to n = 3, not n = {element.space.n}")
    require_extra("fenics", "basix_element")
    from ..numeric.fenics import custom_element

    return custom_element(element)
