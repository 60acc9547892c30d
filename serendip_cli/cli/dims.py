import click

from ..errors import InputError
from ..spaces.space import FAMILIES, parse_family, parse_n, parse_r
from ..writing import dimensions
from ..writing.output import write_lines
from . import options

_WRITERS = {
    "markdown": dimensions.markdown_lines,
    "latex": dimensions.latex_lines,
    "csv": dimensions.csv_lines,
    "json": dimensions.json_lines,
}
_BRIEF_WRITERS = {
    "markdown": dimensions.brief_markdown_lines,
    "latex": dimensions.brief_latex_lines,
    "csv": dimensions.brief_csv_lines,
    "json": dimensions.brief_json_lines,
}


@click.command("dims")
@click.argument("families", nargs=-1, metavar="[FAMILY]...")
@options.n
@click.option("--rmax", default=7, show_default=True, metavar="R", help="The highest order.")
@click.option("--full", is_flag=True, help="Add savings and counts per face, as the files have.")
@click.option("--brief", is_flag=True, help="In any format, only the table of the terminal.")
@options.format_flags(
    markdown="Markdown tables.",
    latex="LaTeX tables.",
    csv="One row for each space.",
    json="One record for each space.",
)
@options.output
def command(
    families: tuple[str, ...],
    n: int | None,
    rmax: int,
    full: bool,
    brief: bool,
    output: str | None,
    **flags: bool,
) -> None:
    """Compare the dimensions of the families.

    \b
    Examples:
      serendip dims
      serendip dims S S- --n 2 --rmax 10 --full
      serendip dims S- --markdown
      serendip dims --brief --latex
    """
    options.one_of({"full": full, "brief": brief})
    writers = _BRIEF_WRITERS if brief else _WRITERS
    chosen = list(dict.fromkeys(map(parse_family, families or FAMILIES)))
    request = dimensions.Request(chosen, parse_n(3 if n is None else n), parse_r(rmax))
    if form := options.chosen_format(flags, output):
        write_lines(writers[form](request), output)
    elif output is not None:
        raise InputError("choose a format for the file: --markdown, --latex, --csv or --json")
    elif full:
        dimensions.print_tables(request)
    else:
        dimensions.print_comparison(request)
