import click

from ..algebra.frame import Frame
from ..api.excerpts import excerpts_of
from ..bases.selection import Filter
from ..errors import InputError
from ..spaces.limits import limit_forms
from ..spaces.names import parse_name
from ..spaces.space import FAMILIES, SIMPLICIAL, implied_proxy
from . import options

# Taken only to say that export has them.
_FORMAT_FLAGS = [
    click.option(flag, is_flag=True, hidden=True)
    for flag in ("--latex", "--json", "--markdown", "--csv")
]


@click.command("list")
@options.space_argument()
@options.element
@options.filters
@options.derivatives
@click.option(
    "--blocks", "by_block", is_flag=True, help="Show the direct sum of blocks, with counts."
)
@click.option(
    "--spanning", is_flag=True, help="Show the spanning set of the definition. Also for P and P-."
)
@click.option("--dofs", is_flag=True, help="Show the degrees of freedom.")
@options.together(*_FORMAT_FLAGS)
def command(
    name: tuple[str, ...],
    choice: options.Choice,
    by_block: bool,
    spanning: bool,
    dofs: bool,
    wanted: Filter,
    order: int,
    exterior: bool,
    **formats: bool,
) -> None:
    """Show a basis as a table.

    FAMILY is Q-, S or S-; R is the order; K is the form degree, or h1, curl, div or l2.

    \b
    Examples:
      serendip list S 2 1 --n 3
      serendip list S- 3 div --face x=1
      serendip list S 2 0 --n 2 --variant nodal
      serendip list quad8 --derivatives 1
      serendip list S 4 1 --blocks
      serendip list P- 2 1 --spanning
    """
    if flag := options.one_of(formats):
        raise InputError(
            f"list writes for the terminal; for --{flag}, use: "
            f"serendip export {' '.join([*name, f'--{flag}'])}"
        )
    from ..writing.bases import listing

    view = options.one_of({"blocks": by_block, "spanning": spanning, "dofs": dofs})
    options.one_of({view or "": view, "derivatives" if order else "exterior": order or exterior})
    if spanning:
        if wanted or choice.variant or choice.node_order:
            raise InputError("a spanning set has no variants, blocks or faces to choose from")
        typed = parse_name(name, choice.n)
        space = typed.space(allowed=FAMILIES + SIMPLICIAL)
        limit_forms([space])
        frame = Frame(
            space.n, space.k, choice.cell or "biunit", implied_proxy(typed.words[2], choice.proxy)
        )
        listing.print_spanning(space, frame)
        return
    element = choice.single(name)
    if dofs:
        items = element.dofs()
        listing.print_dofs(element, items, wanted.apply(items, element.frame))
    elif by_block:
        places = element.slots()
        listing.print_blocks(element, places, wanted.apply(places, element.frame))
    else:
        (excerpt,) = excerpts_of([element], wanted, order, exterior)
        listing.print_basis(excerpt)
        if wanted.faces and not excerpt.chosen and element.space.k == 0:
            click.echo("--face leaves out the functions of a face's edges and vertices. For all")
            click.echo("the nodes on a face, with their loads, use: serendip nodes ELEMENT --face")
