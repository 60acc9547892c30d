"""The names that `import serendip_cli` offers (docs/python.md)."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..bases.basis import Element, ExactBasis
from ..bases.orders import order_of_any_nodes, permutation
from ..bases.variants import GLL, NODAL
from ..errors import InputError, require_extra
from ..spaces.dimension import dimension as _dimension
from ..spaces.names import parse_name
from ..spaces.space import FAMILIES, SIMPLICIAL, implied_proxy
from .basis import Basis

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, DTypeLike

    from ..numeric.dofmaps import DofMap
    from . import audits, reports

_UNSET: Any = ...  # r and k, which the name of an element does without
_AFFINE = 1e-9  # the default tolerance of enrichment


def _words(*words: object) -> list[object]:
    return [word for word in words if word is not _UNSET]


def basis(
    family: str,
    r: int = _UNSET,
    k: int | str = _UNSET,
    n: int | None = None,
    *,
    variant: str | None = None,
    cell: str = "biunit",
    proxy: str | None = None,
    node_order: str | Iterable[Any] | None = None,
) -> Basis:
    """Build the basis of family_r Λ^k on the n-cube, or of an element such as "hex20".

    Args:
        family: "Q-", "S" or "S-"; or an element's name, which takes no r and k.
        r: The order, from 1.
        k: The form degree: 0 to n, or "h1", "curl", "div" or "l2".
        n: The dimension of the cube; by default 3.
        variant: "monomial" (the default), "legendre", "hierarchical", "dual", "nodal" or "gll".
        cell: "biunit" for [-1, 1]^n, or "unit" for [0, 1]^n.
        proxy: The components: "form", "curl" or "div". By default "form", unless k names one.
        node_order: For a nodal basis, a name such as "vtk", or the nodes as rows of coordinates.
    Returns:
        A sequence of exact functions.
    Raises:
        InputError: For a name or an option that is unknown, does not fit, or is past a limit.
    """
    name = parse_name(_words(family, r, k), n, variant)
    element = Element(name.space(), name.variant or "monomial", cell, implied_proxy(k, proxy))
    return Basis(element.with_nodes_in(node_order))


def dimension(family: str, r: int = _UNSET, k: int | str = _UNSET, n: int | None = None) -> int:
    """Count the functions of a space, by a closed formula.

    Args:
        family, r, k, n: The space, as for `basis`. The families "P" and "P-" are known too.
    Returns:
        The dimension.
    Raises:
        InputError: For a space that is unknown or past a limit.
    """
    return _dimension(parse_name(_words(family, r, k), n).space(allowed=FAMILIES + SIMPLICIAL))


def verify(basis: Basis, *, span_only: bool = False, complex: bool = False) -> "reports.Report":
    """Prove in exact arithmetic that one of our bases is a computational basis of its space.

    Args:
        basis: As `basis` returns it.
        span_only: Ask only whether it is a basis, and not where its functions live.
        complex: Also check d, the exactness of the sequence, and the traces on facets.
    Returns:
        A report, whose `ok` is the verdict. Print it for the explanation.
    Raises:
        InputError: If it is no basis of ours, or expands past the limit on terms.
    """
    from ..checks.proof import Checks
    from .reports import prove_basis

    if not isinstance(basis, ExactBasis):
        raise InputError("verify takes the result of basis(); verify_forms takes other forms")
    return prove_basis(basis, Checks(faces=not span_only, complex=complex))


def verify_file(
    path: str | os.PathLike[str],
    *space: str | int,
    n: int | None = None,
    cell: str | None = None,
    proxy: str | None = None,
    variant: str | None = None,
    node_order: str | Iterable[Any] | Callable[[int], Any] | None = None,
    lines: str | tuple[int, int] | None = None,
    vars: str | Sequence[str] | None = None,
    array: str | None = None,
    language: str | None = None,
    rationalize: float | str | None = None,
    span_only: bool = False,
    complex: bool = False,
    strict: bool = False,
) -> "list[audits.Report]":
    """Check each set of functions in a file, be it code, notes or tables. Nothing is run.

    Args:
        path: The file; "-" is standard input.
        space: Family, r and k, or the name of an element. Without it, the space is the one that
            the file names, or else the one of which the functions are most nearly a basis.
        n, cell, proxy: As for `basis`. With no space named they are found too.
        variant: "nodal", "gll" or "dual", if the functions must be so.
        node_order: The order that the nodes must be in, as for `basis`.
        lines: The lines to read, as "60-110" or as the first and the last.
        vars: The names of the coordinates, in order.
        array: The variable that holds the functions.
        language: Such as "c" or "fortran", if neither the ending nor the content shows it.
        rationalize: Take each decimal for the simplest fraction within this tolerance.
        span_only, complex: As for `verify`.
        strict: Fail a set that passes with a doubt, such as a likely wrong factor.
    Returns:
        A report for each set of functions.
    Raises:
        InputError: For a file that cannot be read without guessing; it names the line and cause.
    """
    from ..inputs.source import read_source

    source = read_source(os.fspath(path), lines)

    from ..audit.files import check_source
    from ..audit.reading.options import ReadOptions
    from ..checks.proof import Checks
    from .audits import public

    options = ReadOptions.parse(
        space,
        n=n,
        cell=cell,
        proxy=proxy,
        variant=variant,
        node_order=node_order,
        vars=vars,
        array=array,
        language=language,
        rationalize=rationalize,
    )
    checks = Checks(faces=not span_only, complex=complex)
    return [public(audit, strict) for audit in check_source(source, options, checks)]


def verify_forms(
    forms: Iterable[Any],
    family: str = _UNSET,
    r: int = _UNSET,
    k: int | str = _UNSET,
    n: int | None = None,
    *,
    cell: str | None = None,
    proxy: str | None = None,
    variant: str | None = None,
    node_order: str | Iterable[Any] | None = None,
    vars: str | Sequence[object] | None = None,
    rationalize: float | str | None = None,
    span_only: bool = False,
    complex: bool = False,
    strict: bool = False,
) -> "audits.Report":
    """Check forms that are Python objects, in exact arithmetic.

    Args:
        forms: Each a line of text, a function, or its components. A component is a SymPy
            expression, or anything else that prints as a polynomial.
        family, r, k, n, cell, proxy, variant, node_order, vars, rationalize: As for `verify_file`.
        span_only, complex, strict: As for `verify_file`.
    Returns:
        A report.
    Raises:
        InputError: For a form that is no polynomial, or if no space is named and none is near.
    """
    from ..audit.files import check_objects
    from ..audit.reading.options import ReadOptions
    from ..checks.proof import Checks
    from .audits import public

    options = ReadOptions.parse(
        _words(family, r, k),
        n=n,
        cell=cell,
        proxy=proxy,
        variant=variant,
        node_order=node_order,
        vars=vars,
        rationalize=rationalize,
    )
    checks = Checks(faces=not span_only, complex=complex)
    return public(check_objects(forms, options, checks), strict)


def verify_function(
    f: Callable[..., Any],
    *space: str | int,
    gradients: Callable[..., Any] | None = None,
    hessians: Callable[..., Any] | None = None,
    curl: Callable[..., Any] | None = None,
    div: Callable[..., Any] | None = None,
    batched: bool = False,
    n: int | None = None,
    cell: str | None = None,
    proxy: str | None = None,
    variant: str | None = None,
    node_order: str | Iterable[Any] | None = None,
    span_only: bool = False,
    tol: float | None = None,
    strict: bool = False,
) -> "audits.Report":
    """Check shape functions by calling them. The verdict holds to within `report.tolerance`.

    Args:
        f: Takes the coordinates, or one point, and returns an array (function) or
            (function, component). A row or a column, and (component, function), will do too.
            It may return the pair (values, gradients).
        space: Family, r and k, or the name of an element. Without it, the space is found.
        gradients: Called as `f` is. Returns (function, axis) or (axis, function); for vector
            fields, (function, component, axis).
        hessians: Likewise, with (axis, axis) last; or packed, in n(n + 1)/2 columns in any order.
        curl, div: Likewise: (function), or (function, component) for a curl in 3D. Either
            settles the kind of field.
        batched: All take an array (point, axis), and their results have the point first.
        n: The dimension. By default the element's, or the number of f's parameters, or 3.
        cell, proxy, variant, node_order, span_only, strict: As for `verify_file`.
        tol: The error to allow, as a share of each function's largest value. By default it
            follows the noise that is measured in the values.
    Returns:
        A report, for `assert report.ok, report`.
    Raises:
        InputError: For results of a wrong shape or of too few digits, or past the limits.
        MissingExtraError: Without the `numeric` extra.
        Exception: Whatever the functions raise, with a note of the point.
    """
    require_extra("numeric", "verify_function")
    from ..audit.reading.options import ReadOptions, float_tolerance
    from ..audit.running import check_function, with_exterior
    from ..audit.sampling.callables import Code
    from ..checks.proof import Checks
    from .audits import public

    options = ReadOptions.parse(
        space, n=n, cell=cell, proxy=proxy, variant=variant, node_order=node_order
    )
    options = with_exterior(options, curl, div)
    given = {
        "gradients": gradients,
        "hessians": hessians,
        "exterior": div if curl is None else curl,
    }
    code = Code(f, {kind: one for kind, one in given.items() if one is not None}, batched)
    checks = Checks(faces=not span_only)
    return public(check_function(code, options, float_tolerance(tol), checks), strict)


def node_permutation(*words: Any, n: int | None = None) -> list[int]:
    """Convert connectivity between two orders of the nodes: `cells[:, p]` is in the second.

    Args:
        words: An element such as "hex20", or a family, r and 0; and then the two orders, each
            as `node_order` of `basis`. Nodes may be equispaced or Gauss-Lobatto, on either cell.
        n: The dimension of the cube, for a family; by default 3.
    Returns:
        The list p. Node i of the second order is node p[i] of the first.
    Raises:
        InputError: For an order that is unknown, or that lacks the element.
    """
    if len(words) < 3:
        raise InputError('name an element and two orders, such as "hex20", "exodus", "vtk"')
    space = parse_name(words[:-2], n).space()
    variant = GLL if space.family == "Q-" and space.k == 0 else NODAL  # which goes further
    variant.admit(space)
    source, target = (order_of_any_nodes(order, space).numbers for order in words[-2:])
    return permutation(source, target)


def basix_element(
    family: str,
    r: int = _UNSET,
    k: int | str = _UNSET,
    n: int | None = None,
    *,
    proxy: str | None = None,
    dtype: "DTypeLike | None" = None,
) -> Any:
    """Make an element for FEniCSx.

    Args:
        family, r, k, n: The space, as for `basis`, with n ≤ 3.
        proxy: For n = 2 and k = 1, "curl" (the default) or "div".
        dtype: The real type of the mesh's coordinates: float64 (the default) or float32.
    Returns:
        A UFL element for dolfinx.fem.functionspace.
    Raises:
        InputError: For a space that is unknown, or n > 3.
        MissingExtraError: Without the `fenics` extra.
    """
    name = parse_name(_words(family, r, k), n)
    element = Element(name.space(), name.variant or "legendre", "unit", implied_proxy(k, proxy))
    if element.space.n > 3:
        raise InputError(f"Basix has cells up to n = 3, not n = {element.space.n}")
    require_extra("fenics", "basix_element")
    from ..numeric.fenics import custom_element

    return custom_element(element, dtype)


def enriched(
    r: int,
    k: int | str,
    vertices: "ArrayLike",
    cells: "ArrayLike",
    *,
    corners: str,
    tol: float = _AFFINE,
) -> "tuple[Basis, DofMap]":
    """Add to S⁻_r what the cells of a mesh need, so that a field and its d both have order r.

    Args:
        r: The order, up to 12 for n = 2 and 7 for n = 3.
        k: "h1", "curl", "div" or "l2", or the form degree.
        vertices: An array (vertex, axis), for n = 2 or 3.
        cells, corners: As for `Basis.dofmap`.
        tol: A function counts if its weight is above this share of the largest. A larger one takes
            nearly affine cells as affine.
    Returns:
        A hierarchical basis of the functions that some cell uses, and its map as from `dofmap`.
    Raises:
        InputError: For a tangled or flat cell, arrays that are no mesh, or past the limit on r.
        MissingExtraError: Without the `numeric` extra.
    """
    require_extra("numeric", "enriched")
    from . import enrichment

    return enrichment.enriched(r, k, vertices, cells, corners, tol)


def skfem_element(
    family: str,
    r: int = _UNSET,
    k: int | str = _UNSET,
    n: int | None = None,
    *,
    variant: str | None = None,
    proxy: str | None = None,
    enrich: Any = None,
    tol: float = _AFFINE,
) -> Any:
    """Make an element for scikit-fem.

    Args:
        family, r, k: The space, as for `basis`.
        n: 2 for MeshQuad, or 3 (the default) for MeshHex.
        variant: As for `basis`, but by default "hierarchical".
        proxy: For n = 2 and k = 1, "curl" (the default) or "div".
        enrich: A mesh, which sets n. S⁻ then gets what its cells need, as from `enriched`.
        tol: With `enrich`, as for `enriched`.
    Returns:
        An element for skfem.Basis, FacetBasis and InteriorFacetBasis. If it is enriched,
        `unused(basis)` gives the unknowns that no cell needs.
    Raises:
        InputError: For a space that is unknown, another n, a basis that cannot be oriented, or a
            mesh that `enriched` refuses.
        MissingExtraError: Without the `skfem` extra.
    """
    if enrich is not None:
        require_extra("skfem", "skfem_element")
        from ..numeric.scikit.enriched import dimension_of

        if n not in (None, dimension_of(enrich)):
            raise InputError(f"the mesh has n = {dimension_of(enrich)}, not n = {n}")
        n = dimension_of(enrich)
    name = parse_name(_words(family, r, k), n, variant)
    element = Element(name.space(), name.variant or "hierarchical", "unit", implied_proxy(k, proxy))
    if element.space.n not in (2, 3):
        raise InputError(f"this is for MeshQuad (n = 2) and MeshHex (n = 3), not n = {name.n}")
    require_extra("skfem", "skfem_element")
    from ..numeric.scikit.elements import SerendipElement
    from ..numeric.scikit.enriched import EnrichedElement

    if enrich is None:
        return SerendipElement(ExactBasis(element.as_field()))
    if (element.space.family, element.variant) != ("S-", "hierarchical"):
        raise InputError("enrich is for the hierarchical variant of S-, which for h1 is S too")
    return EnrichedElement(element.as_field(), enrich, tol)


def interpolate(basis: Any, function: Callable[[Any], Any]) -> Any:
    """Find the unknowns of a field in scikit-fem, as for its values on the boundary.

    Args:
        basis: A skfem.Basis of an element from `skfem_element`, or of an ElementVector of one.
        function: Takes x as (axis, ...), and gives a scalar or (component, ...). It is called on
            all the cells. A component may be a constant.
    Returns:
        An array with all the unknowns, for skfem.condense(A, f, x=u, D=D).
    Raises:
        InputError: For another element, or a result of another shape.
        MissingExtraError: Without the `skfem` extra.
    """
    require_extra("skfem", "interpolate")
    from ..numeric.scikit import fields

    return fields.interpolate(basis, function)


def write_vtu(
    path: str | os.PathLike[str],
    basis: Any,
    fields: "Mapping[str, ArrayLike]",
    order: int | None = None,
) -> None:
    """Write fields of scikit-fem for ParaView, as Lagrange cells that each have their own points.

    Args:
        path: The file, which is written whole or not at all.
        basis: A skfem.Basis on quadrilaterals or hexahedra, which may be curved.
        fields: For each name, the unknowns.
        order: That of the cells in the file; by default one that holds the element and the mesh.
    Returns:
        Nothing.
    Raises:
        InputError: For a mixed element, arrays that do not fit, or a file that cannot be written.
        MissingExtraError: Without the `skfem` and `vtu` extras.
    """
    require_extra("skfem", "write_vtu")
    require_extra("vtu", "write_vtu")
    from ..numeric.scikit.fields import write_fields

    write_fields(path, basis, fields, order)
