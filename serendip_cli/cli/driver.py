import click

from ..algebra.frame import Frame
from ..errors import InputError
from ..spaces.names import parse_name
from ..spaces.space import implied_proxy
from ..writing.code.drivers import DRIVERS, driver_lines
from ..writing.output import write_lines
from . import options

_OTHER_NAMES = {"c++": "cpp", "octave": "matlab"}


@click.command("driver")
@click.argument("language", type=options.choice([*DRIVERS, *_OTHER_NAMES]), metavar="LANGUAGE")
@options.space_argument("[SPACE]")
@options.n
@click.option(
    "--derivatives",
    type=click.IntRange(0, 2),
    default=0,
    metavar="D",
    help="1 to print the gradients too; 2 for the Hessians as well.",
)
@click.option("--exterior", is_flag=True, help="Print the curl or div last.")
@options.output
def command(
    language: str,
    name: tuple[str, ...],
    n: int | None,
    derivatives: int,
    exterior: bool,
    output: str | None,
) -> None:
    """Print a main program for verify --run.

    LANGUAGE is c, cpp, fortran, matlab (for Octave too) or julia. Put a call of your own routine
    in the marked line. SPACE sets the sizes of the arrays; by default it is hex8, or with --n the
    linear element of that dimension.

    \b
    Examples:
      serendip driver fortran hex20 --derivatives 1 -o driver.f90
      serendip driver c S- 2 curl --n 2 --exterior
    """
    typed = parse_name(name or ("Q-", 1, 0), n)
    space = typed.space()
    words = " ".join(map(str, name or typed.words))
    if len(name) != 1:
        words += f" --n {space.n}"
    operator = ""
    if exterior:
        if not name or space.k == space.n:
            raise InputError("--exterior needs a space with a curl or a div, such as Q- 1 curl")
        operator = Frame(space.n, space.k, proxy=implied_proxy(typed.words[2])).operator
    language = _OTHER_NAMES.get(language, language)
    write_lines(driver_lines(language, space, words, derivatives, operator), output)
