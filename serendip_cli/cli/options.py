"""Arguments and options that several commands share."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import wraps
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..algebra.faces import CELLS
from ..algebra.frame import PROXIES, proxy_or_form
from ..bases.basis import Element
from ..bases.hierarchy import KINDS
from ..bases.orders import NAMES, is_numbering
from ..bases.selection import Filter
from ..bases.variants import VARIANTS
from ..errors import InputError, quoted
from ..spaces.limits import MAX_FORMS, MAX_SPELLED_ORDER, limit_forms
from ..spaces.names import ELEMENTS, parse_name
from ..spaces.space import FAMILIES, Space, implied_proxy, named, parse_orders
from ..writing import notes

if TYPE_CHECKING:
    from ..inputs.source import Source

Function = TypeVar("Function", bound=Callable[..., Any])


def together(*decorators: Callable[[Any], Any]) -> Callable[[Function], Function]:
    def apply(function: Function) -> Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def _complete(context: click.Context, parameter: click.Parameter, typed: str) -> list[str]:
    place = len(context.params.get(parameter.name or "") or ())
    words = {0: (*FAMILIES, *ELEMENTS), 2: ("h1", "curl", "div", "l2")}.get(place, ())
    return [word for word in words if word.lower().startswith(typed.lower())]


def space_argument(metavar: str = "FAMILY R K") -> Callable[[Function], Function]:
    return click.argument("name", nargs=-1, metavar=metavar, shell_complete=_complete)


def choice(values: Iterable[str]) -> Any:
    return click.Choice(list(values), case_sensitive=False)


n = click.option("--n", type=int, metavar="N", help="Dimension of the cube.  [default: 3]")
variant = click.option(
    "--variant",
    type=choice(VARIANTS),
    metavar="NAME",
    help=f"Which basis of the space: {', '.join(VARIANTS)}.  [default: monomial]",
)
cell = click.option("--cell", type=choice(CELLS), help="[-1,1]^n or [0,1]^n.  [default: biunit]")
proxy = click.option(
    "--proxy",
    type=choice(PROXIES),
    help="Components of the form, or of its vector field.  [default: form, or K if curl or div]",
)
node_order = click.option(
    "--node-order",
    metavar="ORDER",
    help=f"For a nodal basis: {', '.join(NAMES)}, or a file that lists the nodes.",
)


@dataclass(frozen=True)
class Choice:
    """The options that choose a basis, as typed."""

    n: int | None
    variant: str | None
    cell: str | None
    proxy: str | None
    node_order: str | None

    def elements(self, words: Sequence[str]) -> list[Element]:
        """One for each order, where R may be a range."""
        name = parse_name(words, self.n, self.variant)
        family, orders, k = name.words
        spaces = [named(family, r, k, name.n or 3) for r in parse_orders(str(orders))]
        limit_forms(spaces)
        choice = replace(self, variant=name.variant, proxy=implied_proxy(k, self.proxy))
        return [choice.of(space) for space in spaces]

    def single(self, words: Sequence[str]) -> Element:
        first, *others = self.elements(words)
        if others:
            raise InputError("this takes one order R, not a range")
        return first

    def of(self, space: Space, mixed: bool = False) -> Element:
        """Make a space's element. Among `mixed` form degrees, a proxy applies where it fits."""
        proxy = self.proxy or "form"
        proxy = proxy_or_form(proxy, space.n, space.k) if mixed else proxy
        element = Element(space, self.variant or "monomial", self.cell or "biunit", proxy)
        return element.with_nodes_in(self.nodes(space.n))

    def nodes(self, n: int) -> Any:
        """The node order: as typed, or the points of the file that it names."""
        typed = self.node_order
        if typed is None or typed.lower() in ("vtk", "gmsh", "tensor") or is_numbering(typed):
            return typed
        if typed.lower() in NAMES and not os.path.isfile(typed):  # a script may have such a file
            return typed
        if typed != "-" and not os.path.exists(typed):
            raise InputError(
                f"a node order is {', '.join(NAMES)} or a file, and {quoted(typed)} is none"
            )
        from ..inputs.points import read_points
        from ..inputs.source import read_source

        source = read_source(typed)
        points = list(islice(read_points(source, n), MAX_FORMS + 1))
        if len(points) > MAX_FORMS:
            raise InputError(f"{source.name} has more nodes than the limit of {MAX_FORMS:,}")
        print_notes(source)
        return points


def _gathering(command: Callable[..., None], argument: str, kind: Any) -> Callable[..., None]:
    @wraps(command)
    def gathered(**given: Any) -> None:
        typed = {field.name: given.pop(field.name) for field in fields(kind)}
        command(**{argument: kind(**typed)}, **given)

    return gathered


def element(command: Callable[..., None]) -> Any:
    """Give a command the options that choose a basis, as its one argument `choice`."""
    return together(n, variant, cell, proxy, node_order)(_gathering(command, "choice", Choice))


output = click.option(
    "-o",
    "--output",
    type=click.Path(readable=False),
    metavar="FILE",
    help="Write to this file, which is replaced whole or not at all.",
)
rationalize = click.option(
    "--rationalize", metavar="TOL", help="Snap each decimal to the simplest fraction within TOL."
)
names = together(
    click.option("--vars", metavar="R,S,T", help="The coordinates of a file, in order."),
    click.option("--array", metavar="NAME", help="The variable that holds the functions."),
    click.option(
        "--language",
        metavar="NAME",
        help="c, rust, fortran, matlab, python, julia, maple, maxima, mathematica, latex or text. "
        " [default: by the file's ending, or its content]",
    ),
)
reading = together(
    click.option("--lines", metavar="A-B", help="Read only these lines of the file."),
    names,
    rationalize,
)
_filter_options = together(
    click.option(
        "--block",
        "blocks",
        multiple=True,
        metavar="NAME",
        help="Only this block, such as E_1, Etilde_2, or F for every F block.",
    ),
    click.option(
        "--dim",
        "--face-dim",
        "dimensions",
        multiple=True,
        metavar="M",
        help="Only faces of dimension M: a number, vertex, edge, face or interior.",
    ),
    click.option(
        "--face",
        "faces",
        multiple=True,
        metavar="FACE",
        help="Only this face, such as y=1,z=-1 or interior.",
    ),
    click.option(
        "--index",
        "numbers",
        multiple=True,
        metavar="I",
        help="Only these functions, counted from 0, such as 5 or 0-3,12.",
    ),
    click.option(
        "--kind",
        "kinds",
        multiple=True,
        type=choice(KINDS),
        help="Only this kind of hierarchical function.",
    ),
    click.option(
        "--level",
        "levels",
        multiple=True,
        metavar="R",
        help="Only hierarchical functions that enter at this order, such as 3 or 1-2.",
    ),
)


def filters(command: Callable[..., None]) -> Any:
    """Give a command the options that choose some functions, as its one argument `wanted`."""
    return _filter_options(_gathering(command, "wanted", Filter))


derivatives = together(
    click.option(
        "--derivatives",
        "order",
        type=click.IntRange(0, MAX_SPELLED_ORDER),
        default=0,
        metavar="D",
        help="Add every partial derivative up to order D.",
    ),
    click.option("--exterior", is_flag=True, help="Add d of each function: grad, curl or div."),
)


def format_flags(**helps: str) -> Callable[[Function], Function]:
    return together(
        *(click.option(f"--{flag}", is_flag=True, help=text) for flag, text in helps.items())
    )


def one_of(flags: Mapping[str, object]) -> str | None:
    given = [name for name, value in flags.items() if value]
    if len(given) > 1:
        raise InputError(f"--{given[0]} and --{given[1]} cannot be used together; choose one")
    return given[0] if given else None


_SUFFIXES = {
    "tex": "latex",
    "md": "markdown",
    "f90": "fortran",
    "f": "fortran",
    "for": "fortran",
    "h": "c",
    "py": "python",
}


def chosen_format(flags: Mapping[str, bool], path: str | None) -> str | None:
    """The flag that was given, or else the format that the file's ending stands for."""
    suffix = os.path.splitext(path or "")[1][1:].lower()
    by_name = _SUFFIXES.get(suffix, suffix)
    return one_of(flags) or (by_name if by_name in flags else None)


def print_notes(source: "Source", wording: notes.Wording = notes.sentence) -> None:
    for note in notes.file_notes(source.omissions, wording):
        click.echo(f"Note: {source.name}: {note}", err=True)
