import click

from ..errors import InputError
from ..inputs.source import read_source
from ..writing.output import write_lines
from . import options


@click.command("diff")
@click.argument("a", type=click.Path(readable=False))
@click.argument("b", type=click.Path(readable=False))
@options.space_argument("[FAMILY R K]")
@click.option(
    "--accept",
    type=options.choice(["same", "scale", "span"]),
    default="same",
    show_default=True,
    help="The weakest match that gives exit status 0.",
)
@options.together(options.n, options.cell, options.proxy, options.names, options.rationalize)
@click.option("--json", "as_json", is_flag=True, help="Print the whole comparison as JSON.")
def command(
    a: str, b: str, name: tuple[str, ...], accept: str, as_json: bool, **typed: object
) -> None:
    """Compare two basis files as mathematics.

    Each pair of tables has the same forms (order and spelling aside), the same up to scale, the
    same span, or is different. The same forms in another order come with the permutation.
    FAMILY R K picks one table of several. --n, --cell and --proxy
    say how to read a table that does not say so itself. One file may be -, for stdin.

    \b
    Examples:
      serendip export S 2 1 -o s2.json
      serendip export --latex | serendip diff - s2.json S 2 1
      serendip export S 2 1 --variant dual -o dual.csv
      serendip diff s2.json dual.csv --accept span
    """
    if a == b == "-":
        raise InputError("only one of the two files can be stdin")
    sources = read_source(a), read_source(b)

    from ..audit.comparison import compare_files
    from ..audit.reading.options import ReadOptions
    from ..audit.reports import differences
    from ..audit.reports.remarks import sentence

    found = compare_files(sources, ReadOptions.parse(name, **typed))
    for source in sources:
        options.print_notes(source, sentence)
    if as_json:
        write_lines(differences.json_lines(found, accept))
    else:
        differences.print_differences(found, [source.name for source in sources], accept)
    if not all(difference.matches(accept) for difference in found):
        raise SystemExit(1)
