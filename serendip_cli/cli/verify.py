from typing import TYPE_CHECKING

import click

from ..algebra.frame import proxy_or_form
from ..bases.basis import Element, ExactBasis
from ..errors import InputError
from ..spaces.limits import limit_check, limit_forms
from ..spaces.space import FAMILIES, Space, parse_n, parse_r
from ..writing.output import write_lines
from . import options
from .progress import progress

if TYPE_CHECKING:
    from ..checks.report import Report


def _all_elements(n: int | None, rmax: int, variant: str, cell: str, proxy: str) -> list[Element]:
    spaces = [
        Space(family, r, k, dimension)
        for dimension in ((2, 3) if n is None else (parse_n(n),))
        for family in FAMILIES
        for k in range(1 if variant == "nodal" else dimension + 1)
        for r in range(1, parse_r(rmax) + 1)
    ]
    limit_forms(spaces, variant)
    return [Element(s, variant, cell, proxy_or_form(proxy, s.n, s.k)) for s in spaces]


def _check_ours(elements: list[Element], faces: bool, sequence: bool) -> "list[Report]":
    for element in elements:  # before SymPy is imported, so that a refusal is at once
        limit_check(element.space, element.variant, element.cell)

    from ..api.verification import Checks, check_basis

    reports: list[Report] = []
    with progress(len(elements)) as tell:

        def announce(stage: str) -> None:
            space = elements[len(reports)].space
            tell(f"{space.family} {space.r} {space.k}, n = {space.n}: {stage}", len(reports))

        for element in elements:
            reports.append(check_basis(ExactBasis(element), Checks(faces, sequence, announce)))
    return reports


@click.command("verify")
@options.space_argument("[FAMILY R K]")
@click.option(
    "--all", "everything", is_flag=True, help="Every family and k, for n = 2 and 3 or for --n."
)
@click.option("--rmax", type=int, metavar="R", help="The highest order for --all.  [default: 5]")
@click.option(
    "--file", type=click.Path(readable=False), metavar="F", help="Check the forms in F; - is stdin."
)
@options.element
@options.rationalize
@click.option("--span-only", is_flag=True, help="Ask only whether the forms are a basis.")
@click.option(
    "--complex", "sequence", is_flag=True, help="Also check d, exactness and the traces on facets."
)
@click.option("--json", "as_json", is_flag=True, help="Print the whole report as JSON.")
def command(
    name: tuple[str, ...],
    everything: bool,
    rmax: int | None,
    file: str | None,
    n: int | None,
    variant: str | None,
    cell: str | None,
    proxy: str | None,
    rationalize: str | None,
    span_only: bool,
    sequence: bool,
    as_json: bool,
) -> None:
    """Prove that a basis is right, ours or yours.

    In exact arithmetic, the forms B must have #B = rank B = rank (A+B) = rank A, where A spans
    the space by its definition; and each form must belong to one face. A file may hold anything
    that export writes as a table, LaTeX arrays, or one form a line. R may be a range.

    \b
    Examples:
      serendip verify S- 4 1 --complex
      serendip verify --all --rmax 5
      serendip export S 2 1 --csv | serendip verify --file -
      echo '1-y, 0
      y, 0
      0, 1-x
      0, x' | serendip verify --file - Q- 1 curl --n 2 --cell unit
    """
    if rmax is not None and not everything:
        raise InputError("--rmax goes with --all; for one family give R as a range, such as 1-5")
    if rationalize is not None and file is None:
        raise InputError("--rationalize goes with --file")
    options.one_of({"all": everything, "file": file is not None})
    options.one_of({"variant": variant, "file": file is not None})
    if everything and name:
        raise InputError("--all takes no FAMILY R K")

    notes: list[str] = []
    if file is not None:
        from ..reading.source import read_source

        words, source = name and options.three(name), read_source(file)

        from ..api.files import Wanted, check_tables, chosen_tables
        from ..api.verification import Checks
        from ..reading.form_sets import Reading, parse_tolerance

        wanted, reading = Wanted(words, n), Reading(cell, proxy, parse_tolerance(rationalize))
        tables, started = chosen_tables(source, wanted), []
        with progress(len(tables)) as tell:

            def announce(stage: str) -> None:
                started.append(stage)
                tell(stage, started.count("ranks") - 1)

            checks = Checks(not span_only, sequence, announce)
            reports = check_tables(source, tables, wanted, reading, checks)
        subject, notes = f"a table of {source.name}", source.notes
        options.print_notes(source.name, notes)
    else:
        if everything:
            highest = 5 if rmax is None else rmax
            elements = _all_elements(
                n, highest, variant or "monomial", cell or "biunit", proxy or "form"
            )
        elif name:
            elements = options.elements(name, n, variant, cell, proxy)
        else:
            raise InputError("say what to verify: FAMILY R K (such as S 2 1), --all or --file")
        subject = f"the {elements[0].variant} basis"
        reports = _check_ours(elements, not span_only, sequence)

    from ..writing import verdicts

    if as_json:
        write_lines(verdicts.json_lines(reports, notes))
    else:
        verdicts.print_reports(reports, subject)
    if not all(report.ok for report in reports):
        raise SystemExit(1)
