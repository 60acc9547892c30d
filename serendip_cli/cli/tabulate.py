import sys

import click

from ..errors import InputError, require_extra
from ..spaces.limits import limit_table
from ..writing.bases.tabulation import csv_lines, json_lines, write_npy
from ..writing.output import destination, write_lines
from . import options

MAX_GAUSS = 1000


@click.command("tabulate")
@options.space_argument()
@options.element
@click.option(
    "--points",
    "file",
    type=click.Path(readable=False),
    metavar="F",
    help="CSV or text with one point a line; - is stdin.",
)
@click.option(
    "--gauss",
    type=click.IntRange(1, MAX_GAUSS),
    metavar="Q",
    help="The Gauss grid with Q points on each axis.",
)
@click.option(
    "--derivatives",
    "order",
    default=0,
    metavar="D",
    help="Add every partial derivative up to order D.",
)
@click.option("--exterior", is_flag=True, help="Tabulate d of each function: grad, curl or div.")
@options.format_flags(
    csv="A row for each derivative, point and function (the default).",
    json="The array, with its points and labels.",
    npy="NumPy's array (derivative, point, function, component).",
)
@options.output
def command(
    name: tuple[str, ...],
    choice: options.Choice,
    file: str | None,
    gauss: int | None,
    order: int,
    exterior: bool,
    output: str | None,
    **flags: bool,
) -> None:
    """Evaluate a basis and its derivatives at points.

    Needs the 'numeric' extra. With no format, the ending of the -o file chooses one.

    \b
    Examples:
      echo '0.5, 0.25' | serendip tabulate S 2 0 --n 2 --points -
      serendip tabulate S- 3 curl --gauss 4 --derivatives 1 -o values.npy
      serendip tabulate S- 1 curl --gauss 1 --exterior --json
    """
    element = choice.single(name)
    space = element.space
    form = options.chosen_format(flags, output) or "csv"
    if not options.one_of({"points": file is not None, "gauss": gauss}):
        raise InputError("say where: --points F for a file of points, or --gauss Q for a grid")
    if form == "npy" and output in (None, "-") and sys.stdout.isatty():
        raise InputError("--npy is binary; name a file with -o")
    require_extra("numeric", "tabulate")

    from ..api.basis import Basis
    from ..inputs.points import read_points
    from ..inputs.source import read_source
    from ..numeric.tables import point_array, tabulation

    points = point_array([], space.n)
    if file is not None:
        source = read_source(file)
        points = point_array(read_points(source, space.n), space.n)
        options.print_notes(source)
    limit_table(space, gauss**space.n if gauss else len(points), order, exterior)
    basis = Basis(element)
    evaluate = basis.tabulate_exterior if exterior else basis.tabulate
    table = tabulation(element, evaluate, gauss or points, order, exterior)
    if form == "npy":
        with destination(output) as stream:
            write_npy(table, stream)
    else:
        write_lines((csv_lines if form == "csv" else json_lines)(table), output)
