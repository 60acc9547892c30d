import os

import click

from ..api.excerpts import excerpts_of
from ..bases.basis import Element
from ..bases.selection import NONE_PASSES, Filter
from ..errors import InputError
from ..spaces.space import Space
from ..writing.bases.csv import csv_lines
from ..writing.bases.json import json_lines
from ..writing.bases.markdown import markdown_lines
from ..writing.latex.bases import document_lines, fragment_lines, longtable_lines
from ..writing.output import write_lines
from . import options

_TABLES = {
    "latex": fragment_lines,
    "json": json_lines,
    "markdown": markdown_lines,
    "csv": csv_lines,
    "longtable": longtable_lines,
    "standalone": document_lines,
}
_SPECIAL = {"standalone": "latex", "longtable": "latex", "header": "c", "fixed-form": "fortran"}


def _appendix(choice: options.Choice) -> list[Element]:
    """The paper's 15 tables in its order."""
    kinds = [("S", 0), ("S", 1), ("S-", 1), ("S", 2), ("S-", 2)]
    spaces = [Space(family, r, k, 3) for family, k in kinds for r in (1, 2, 3)]
    return [choice.of(space, mixed=True) for space in spaces]


def _write_code(element: Element, flag: str, prefix: str, order: int, output: str | None) -> None:
    from ..writing.code import c, fortran, python
    from ..writing.code.program import Request

    if order > 2:
        raise InputError("source code has derivatives up to --derivatives 2")
    writers = {
        "c": c.source_lines,
        "header": c.header_lines,
        "fortran": fortran.source_lines,
        "fixed-form": fortran.fixed_form_lines,
        "python": python.source_lines,
    }
    write_lines(writers[flag](Request(element, prefix, (f"--{flag}",), order == 2)), output)


def _kind_of_file(flags: dict[str, bool], output: str | None) -> str:
    """A format, or the special kind of one that a flag or the file's ending asks for."""
    special = {kind: flags.pop(kind.replace("-", "_")) for kind in _SPECIAL}
    if special["standalone"]:  # which has longtables anyway
        special["longtable"] = False
    ending = os.path.splitext(output or "")[1].lower()
    if kind := options.one_of(special):
        if options.one_of(flags) not in (None, _SPECIAL[kind]):
            raise InputError(f"--{kind} goes with --{_SPECIAL[kind]}")
        return kind
    form = options.chosen_format(flags, output)
    if form is None:
        raise InputError(
            "choose a format: --latex, --json, --markdown, --csv, --c, --fortran or --python"
        )
    if form == "fortran" and ending in (".f", ".for"):
        return "fixed-form"
    return "header" if ending == ".h" and not any(flags.values()) else form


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
@click.option("--longtable", is_flag=True, help="LaTeX with captions, and a header on each page.")
@click.option("--standalone", is_flag=True, help="With --latex, a whole document for pdflatex.")
@click.option(
    "--name", "prefix", metavar="NAME", help="Prefix of the names in source code.  [default: basis]"
)
@click.option("--header", is_flag=True, help="The header for --c. The same as -o FILE.h alone.")
@click.option("--fixed-form", is_flag=True, help="Fortran in fixed form, as for -o FILE.f.")
@click.option(
    "--labels", is_flag=True, help="Add each function's number, and its face or node, to a table."
)
@options.derivatives
@options.filters
@options.output
def command(
    name: tuple[str, ...],
    choice: options.Choice,
    wanted: Filter,
    prefix: str | None,
    labels: bool,
    order: int,
    exterior: bool,
    output: str | None,
    **flags: bool,
) -> None:
    """Write bases as tables or as source code.

    R may be a range of orders, such as 1-3. With no space, the result is the 15 tables of the
    paper's appendix. With no format, the ending of the -o file chooses one. Source code always
    has first derivatives, and --derivatives 2 adds the Hessians.

    \b
    Examples:
      serendip export --latex > appendix.tex
      serendip export S- 1-3 curl --latex --standalone -o trimmed.tex
      serendip export hex20 --latex --labels --derivatives 1 --dim vertex
      serendip export S 2 1 --n 2 --json
      serendip export S- 3 1 --variant legendre --c --name elem -o elem.c
    """
    kind = _kind_of_file(flags, output)
    if kind not in _TABLES:
        if not name:
            raise InputError(f"--{kind} needs a space: name one with FAMILY R K, such as S 2 1")
        if wanted or labels:
            raise InputError("--labels and the filters are for tables; code has the whole basis")
        _write_code(choice.single(name), kind, "basis" if prefix is None else prefix, order, output)
        return
    if prefix is not None:
        raise InputError("--name goes with --c, --fortran or --python")
    if not name and choice.n not in (None, 3):
        raise InputError("the appendix is for n = 3; for another n, name a space with FAMILY R K")
    elements = choice.elements(name) if name else _appendix(choice)
    excerpts = [one for one in excerpts_of(elements, wanted, order, exterior, labels) if one.chosen]
    if not excerpts:
        raise InputError(NONE_PASSES)
    write_lines(_TABLES[kind](excerpts), output)
