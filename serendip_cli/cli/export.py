import os

import click

from ..bases.basis import Element
from ..errors import InputError
from ..spaces.space import Space
from ..writing.csv import csv_lines
from ..writing.json import json_lines
from ..writing.latex import document_lines, fragment_lines
from ..writing.markdown import markdown_lines
from ..writing.output import write_lines
from . import options

_TABLES = {
    "latex": fragment_lines,
    "json": json_lines,
    "markdown": markdown_lines,
    "csv": csv_lines,
}


def _appendix(choice: options.Choice) -> list[Element]:
    """The paper's 15 tables in its order."""
    kinds = [("S", 0), ("S", 1), ("S-", 1), ("S", 2), ("S-", 2)]
    spaces = [Space(family, r, k, 3) for family, k in kinds for r in (1, 2, 3)]
    return [choice.of(space, mixed=True) for space in spaces]


def _export_code(
    element: Element,
    language: str,
    prefix: str,
    header: bool,
    fixed_form: bool,
    order: int,
    output: str | None,
) -> None:
    from ..writing.code import c, fortran, python
    from ..writing.code.program import Request

    if order > 2:
        raise InputError("source code has derivatives up to --derivatives 2")
    writers = {"c": c.source_lines, "fortran": fortran.source_lines, "python": python.source_lines}
    write = (
        c.header_lines if header else fortran.fixed_form_lines if fixed_form else writers[language]
    )
    flag = "header" if header else "fixed-form" if fixed_form else language
    write_lines(write(Request(element, prefix, (f"--{flag}",), hessians=order == 2)), output)


@click.command("export")
@options.space_argument("[FAMILY R K]")
@options.element
@options.format_flags(
    latex="LaTeX arrays, which need amsmath and amssymb.",
    json="JSON, one function a line.",
    markdown="Markdown tables.",
    csv="One CSV table.",
    c="C99 or C++ source for values and gradients.",
    fortran="A Fortran module for values and gradients.",
    python="A Python module for values and gradients.",
)
@click.option("--standalone", is_flag=True, help="With --latex, a whole document for pdflatex.")
@click.option(
    "--name", "prefix", metavar="NAME", help="Prefix of the names in source code.  [default: basis]"
)
@click.option("--header", is_flag=True, help="The header for --c. The same as -o FILE.h alone.")
@click.option("--fixed-form", is_flag=True, help="Fortran in fixed form, as for -o FILE.f.")
@click.option(
    "--derivatives",
    "order",
    type=click.IntRange(0),
    default=0,
    metavar="D",
    help="In code, 2 adds the Hessians.",
)
@options.output
def command(
    name: tuple[str, ...],
    choice: options.Choice,
    standalone: bool,
    prefix: str | None,
    header: bool,
    fixed_form: bool,
    order: int,
    output: str | None,
    **flags: bool,
) -> None:
    """Write bases as tables or as source code.

    R may be a range of orders, such as 1-3. With no space, the result is the 15 tables of the
    paper's appendix. With no format, the ending of the -o file chooses one.

    \b
    Examples:
      serendip export --latex > appendix.tex
      serendip export S- 1-3 curl --latex --standalone -o trimmed.tex
      serendip export S 2 1 --n 2 --json
      serendip export S- 3 1 --variant legendre --c --name elem -o elem.c
    """
    ending = os.path.splitext(output or "")[1].lower()
    implied = "latex" if standalone else "c" if header else "fortran" if fixed_form else None
    form = options.one_of(flags) or implied or options.chosen_format(flags, output)
    header |= ending == ".h" and not any(flags.values())
    fixed_form |= ending in (".f", ".for") and form == "fortran"
    if form is None:
        raise InputError(
            "choose a format: --latex, --json, --markdown, --csv, --c, --fortran or --python"
        )
    for flag, given, needs in (
        ("standalone", standalone, "latex"),
        ("header", header, "c"),
        ("fixed-form", fixed_form, "fortran"),
    ):
        if given and form != needs:
            raise InputError(f"--{flag} goes with --{needs}")
    if prefix is not None and form in _TABLES:
        raise InputError("--name goes with --c, --fortran or --python")
    if name:
        elements = choice.elements(name)
    elif form not in _TABLES:
        raise InputError(f"--{form} needs a space: name one with FAMILY R K, such as S 2 1")
    elif choice.n not in (None, 3):
        raise InputError("the appendix is for n = 3; for another n, name a space with FAMILY R K")
    else:
        elements = _appendix(choice)

    if form in _TABLES:
        write_lines((document_lines if standalone else _TABLES[form])(elements), output)
    else:
        _export_code(
            choice.single(name),
            form,
            "basis" if prefix is None else prefix,
            header,
            fixed_form,
            order,
            output,
        )
