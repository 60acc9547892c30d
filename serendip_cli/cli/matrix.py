import re
from dataclasses import replace

import click

from ..algebra.faces import Face, parse_face
from ..api.matrices import KINDS, MatrixRequest, as_corner, next_in_sequence
from ..bases.basis import Element
from ..bases.variants import VARIANTS
from ..bases.weights import LUMPINGS, lumping_warning
from ..errors import InputError
from ..spaces.dimension import dimension
from ..spaces.names import parse_name
from ..writing import matrices
from ..writing.output import write_lines
from . import options

_WRITERS = {
    "latex": matrices.latex_lines,
    "json": matrices.json_lines,
    "csv": matrices.csv_lines,
    "mtx": matrices.mtx_lines,
}


def _target(kind: str, source: Element, to: str | None, variant: str | None) -> Element:
    if kind == "embed" and to is None and variant is None:
        raise InputError(
            'say where to embed: --to "FAMILY R", such as --to "S- 4", or --to-variant'
        )
    default = next_in_sequence(source) if kind == "d" else source
    space = default.space
    if to is not None:
        words: list[object] = [*to.split()]
        if len(words) == 2:
            words.append(space.k)
        name = parse_name(words, space.n, variant)
        space = name.space()
        variant = name.variant
    target = Element(space, variant or default.variant, source.cell)
    order = source.node_order if target.variant_rules.nodal else None
    if order and space == source.space:
        return replace(target, node_order=order)
    return target.with_nodes_in(order.name if order and order.name else None)


def _corner(typed: str | None, element: Element) -> Face:
    n = element.space.n
    if typed is None:
        raise InputError(
            f"say which half-size cell: --corner {','.join(['1'] * n)}, or another vertex"
        )
    if "=" in typed:
        return as_corner(parse_face(typed, n, element.cell), n)
    sides = re.split(r"[\s,]+", typed.strip(" ()"))
    return as_corner([{"1": 1, "+1": 1, "-1": -1}.get(side, side) for side in sides], n)


@click.command("matrix")
@click.argument("kind", type=options.choice(KINDS), metavar="KIND")
@options.space_argument("SPACE")
@options.element
@click.option("--to", metavar='"FAMILY R"', help="For d and embed: the space of the target.")
@click.option(
    "--to-variant",
    type=options.choice(VARIANTS),
    metavar="NAME",
    help="Its variant.  [default: the same]",
)
@click.option("--corner", metavar="VERTEX", help="For refine: such as 1,-1,1 or x=1,y=-1,z=1.")
@click.option(
    "--lump",
    type=options.choice(LUMPINGS),
    help="For mass: sum each row, or scale the diagonal to keep the total.",
)
@options.format_flags(
    latex="LaTeX arrays.",
    json="The entries that are not zero, as exact fractions.",
    csv="Every row, as exact fractions.",
    mtx="Matrix Market, in double precision.",
)
@options.output
def command(
    kind: str,
    name: tuple[str, ...],
    choice: options.Choice,
    to: str | None,
    to_variant: str | None,
    corner: str | None,
    lump: str | None,
    output: str | None,
    **flags: bool,
) -> None:
    """Give an exact matrix of a basis.

    \b
    KIND       entry (i, j)
    mass       the integral of function i times function j
    stiffness  the same for their grad, curl or div
    d          the weight of the target's function i in d of function j
    embed      the weight of the target's function i in function j
    refine     the weight of function i in function j on a half-size cell

    SPACE is FAMILY R K, or an element such as hex20. The target of d is by default the next space
    of the sequence. With no format, the ending of the -o file chooses one.

    \b
    Examples:
      serendip matrix mass quad8
      serendip matrix mass hex20 --lump diagonal
      serendip matrix d S- 3 0 --variant hierarchical -o gradient.mtx
      serendip matrix embed S 2 1 --to "S- 4" --json
      serendip matrix refine quad4 --corner 1,-1
    """
    source = target = choice.single(name)
    if kind in ("d", "embed"):
        target = _target(kind, source, to, to_variant)
    elif to is not None or to_variant is not None:
        raise InputError("--to and --to-variant go with d and embed")
    if corner is not None and kind != "refine":
        raise InputError("--corner goes with refine")
    if lump is not None and kind != "mass":
        raise InputError("--lump goes with mass")
    vertex = _corner(corner, source) if kind == "refine" else ()
    request = MatrixRequest(kind, source, target, vertex, lump)
    form = options.chosen_format(flags, output)
    if form is None and output is not None:
        raise InputError("choose a format for the file: --latex, --json, --csv or --mtx")
    matrices.limit_format(form, dimension(target.space), dimension(source.space))

    labelled = matrices.Labelled(kind, source, target, vertex, request.matrix(), lump)
    if lump and (warning := lumping_warning(labelled.matrix)):
        click.echo(f"Warning: {warning}.", err=True)
    if form:
        write_lines(_WRITERS[form](labelled), output)
    else:
        matrices.print_matrix(labelled)
