import os
from functools import partial

import click

from ..bases.basis import ExactBasis
from ..bases.selection import NONE_PASSES, Filter
from ..errors import InputError, require_extra
from ..writing.output import destination
from . import options

MAX_PANELS = 150


@click.command("plot")
@options.space_argument()
@options.element
@options.filters
@click.option(
    "--dofs",
    is_flag=True,
    help="Draw the element: the count on each face, or for a nodal one its nodes' numbers.",
)
@click.option(
    "--bare", is_flag=True, help="Leave out the title and the footer, for a figure with a caption."
)
@click.option(
    "--dpi",
    type=click.IntRange(30, 600),
    default=200,
    show_default=True,
    metavar="DPI",
    help="Resolution of a PNG.",
)
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(readable=False),
    metavar="FILE",
    help="A .png, .svg or .pdf file.",
)
def command(
    name: tuple[str, ...],
    choice: options.Choice,
    dofs: bool,
    bare: bool,
    dpi: int,
    output: str,
    wanted: Filter,
) -> None:
    """Draw basis functions, or the element diagram.

    On the square: contours for scalars, and arrows for vector fields. On the cube: the traces on
    its facets, or slices for an interior function. Choose functions with the filters of list.
    Needs the 'plot' extra.

    \b
    Examples:
      serendip plot S 2 0 --n 2 --variant nodal -o nodal.png
      serendip plot S- 2 curl --face x=1,z=1 -o edge.pdf
      serendip plot S 3 1 --index 40 -o one.svg
      serendip plot S- 4 1 --dofs -o element.pdf
    """
    element = choice.single(name)
    space = element.space
    form = os.path.splitext(output)[1][1:].lower()
    if space.n > 3:
        why = "its trace on a 3-face" if space.k <= 3 else "the nearest space"
        raise InputError(
            f"pictures go up to n = 3. Draw {why} with 'serendip plot {space.family} {space.r} "
            f"{min(space.k, 3)} --n 3', or count the forms on each face with "
            f"'serendip dims --n {space.n}'"
        )
    if form not in ("png", "svg", "pdf"):
        raise InputError("the name of the picture must end in .png, .svg or .pdf")
    if dofs and wanted:
        raise InputError("--dofs draws the whole element, and takes no filters")
    require_extra("plot", "plot")

    if dofs:
        from ..numeric.plots.diagram import diagram

        draw = partial(diagram, element, bare)
    else:
        chosen = wanted.apply(element.slots(), element.frame)
        if not chosen:
            raise InputError(NONE_PASSES)
        if len(chosen) > MAX_PANELS:
            raise InputError(
                f"{len(chosen):,} functions are past the limit of {MAX_PANELS} for a sheet; "
                "choose some with --block, --dim, --face or --index"
            )
        from ..numeric.plots.sheet import sheet

        basis = ExactBasis(element)
        draw = partial(sheet, element, {i: basis[i] for i in chosen}, bare)
    from ..numeric.plots.page import save

    with destination(output) as stream:
        save(draw, stream, form, dpi)
