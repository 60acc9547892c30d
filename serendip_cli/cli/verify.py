from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import cache
from typing import TYPE_CHECKING, Any

import click

from .. import progress
from ..api.basis import Basis
from ..api.public import verify, verify_file
from ..bases.basis import Element
from ..bases.variants import VARIANTS
from ..errors import InputError, require_extra
from ..spaces.limits import limit_forms
from ..spaces.space import FAMILIES, Space, parse_n, parse_r
from ..writing.output import write_lines
from . import options

if TYPE_CHECKING:
    from ..audit.checking.report import Audit
    from ..checks.proof import Report

RUN_SECONDS = 60
CALL_SECONDS = 600


def _all_elements(choice: options.Choice, rmax: int) -> list[Element]:
    variant = VARIANTS[choice.variant or "monomial"]
    spaces = [
        Space(family, r, k, n)
        for n in ((2, 3) if choice.n is None else (parse_n(choice.n),))
        for family in FAMILIES
        for k in range(n + 1)
        for r in range(1, parse_r(rmax) + 1)
    ]
    spaces = [space for space in spaces if not variant.lacks(space)]
    limit_forms(spaces)
    return [choice.of(space, mixed=True) for space in spaces]


def _check_ours(elements: list[Element], span_only: bool, sequence: bool) -> "list[Report]":
    for element in elements:  # before SymPy is imported, so that a refusal is at once
        element.variant_rules.admit_check(element.space, element.cell)

    reports: list[Report] = []
    for done, element in enumerate(elements):
        progress.case(element.space.in_ascii, done, len(elements))
        reports.append(verify(Basis(element), span_only=span_only, complex=sequence))
    return reports


_SOURCES = ("all", "file", "call", "run", "samples")
# The options that only some of those take.
_TAKEN_BY = {
    "rmax": ("all",),
    **dict.fromkeys(("lines", "vars", "array", "language", "rationalize"), ("file",)),
    **dict.fromkeys(("gradients", "hessians", "curl", "div", "batched"), ("call",)),
    "strict": ("file", "call", "run", "samples"),
    **dict.fromkeys(("derivatives", "exterior"), ("run", "samples")),
    **dict.fromkeys(("tol", "timeout"), ("call", "run", "samples")),
}


def _source(given: dict[str, Any]) -> str | None:
    """Find where the functions come from, and refuse the options that do not go with that."""
    source = options.one_of({name: given[name] not in (None, False) for name in _SOURCES})
    if given["rmax"] is not None and source != "all":
        raise InputError("--rmax goes with --all; for one family give R as a range, such as 1-5")
    for name, sources in _TAKEN_BY.items():
        if given[name] is not None and given[name] is not False and source not in sources:
            raise InputError(f"--{name} goes with --{' or --'.join(sources)}")
    return source


def _check_running(
    name: tuple[str, ...], chosen: dict[str, Any], span_only: bool, given: dict[str, Any]
) -> "Audit":
    require_extra("numeric", "a check of samples")
    from ..audit import running
    from ..audit.reading.options import ReadOptions, float_tolerance
    from ..audit.sampling.lines import Contents
    from ..audit.sampling.loading import Names
    from ..checks.proof import Checks
    from ..inputs.source import read_source

    read = running.with_exterior(ReadOptions.parse(name, **chosen), given["curl"], given["div"])
    asked = (read, float_tolerance(given["tol"]), Checks(faces=not span_only))
    contents = Contents(read.name, given["derivatives"] or 0, given["exterior"])
    seconds = given["timeout"]
    if given["samples"] is not None:
        return running.check_table(read_source(given["samples"]), contents, *asked)
    if given["run"] is not None:
        return running.check_program(given["run"], contents, seconds or RUN_SECONDS, *asked)
    kinds = {
        "gradients": "gradients",
        "hessians": "hessians",
        "curl": "exterior",
        "div": "exterior",
    }
    derivatives = {kind: given[flag] for flag, kind in kinds.items() if given[flag] is not None}
    names = Names(given["call"], derivatives, given["batched"])
    return running.check_call(names, seconds or CALL_SECONDS, *asked)


def _proofs(
    name: tuple[str, ...],
    choice: options.Choice,
    span_only: bool,
    sequence: bool,
    given: dict[str, Any],
) -> "list[Report]":
    if given["all"]:
        if name:
            raise InputError("--all takes no FAMILY R K")
        rmax = 5 if given["rmax"] is None else given["rmax"]
        return _check_ours(_all_elements(choice, rmax), span_only, sequence)
    if not name:
        raise InputError(
            "say what to verify: FAMILY R K (such as S 2 1), --all, --file, --call, --run "
            "or --samples"
        )
    return _check_ours(choice.elements(name), span_only, sequence)


def _audits(
    source: str,
    name: tuple[str, ...],
    choice: options.Choice,
    span_only: bool,
    sequence: bool,
    given: dict[str, Any],
) -> "Sequence[Audit]":
    chosen: dict[str, Any] = asdict(choice)
    if choice.node_order is not None:
        chosen["node_order"] = cache(choice.nodes)
    if source == "file":
        chosen |= {key: given[key] for key, sources in _TAKEN_BY.items() if "file" in sources}
        return verify_file(given["file"], *name, span_only=span_only, complex=sequence, **chosen)
    if sequence:
        raise InputError(f"--complex is exact, and does not go with --{source}")
    return [replace(_check_running(name, chosen, span_only, given), strict=given["strict"])]


def _print_proofs(reports: "Sequence[Report]", as_json: bool) -> None:
    from ..writing.reports import records, verdicts
    from ..writing.terminal import Terminal

    if as_json:
        write_lines(records.json_lines(list(map(records.case_record, reports))))
    else:
        verdicts.print_reports(reports, Terminal())


def _print_audits(reports: "Sequence[Audit]", as_json: bool) -> None:
    from ..audit.reports import records, verdicts
    from ..writing.terminal import Terminal

    if as_json:
        write_lines(records.json_lines(reports))
    else:
        verdicts.print_audits(reports, Terminal())


@click.command("verify")
@options.space_argument("[SPACE]")
@click.option("--all", is_flag=True, help="Every family and k, for n = 2 and 3 or for --n.")
@click.option("--rmax", type=int, metavar="R", help="The highest order for --all.  [default: 5]")
@click.option(
    "--file",
    metavar="F",
    type=click.Path(readable=False),
    help="Read the formulas in F; - is stdin.",
)
@click.option("--call", metavar="FILE.py:NAME", help="Call this Python function; or module:name.")
@click.option("--gradients", metavar="FILE.py:NAME", help="With --call: its gradients.")
@click.option("--hessians", metavar="FILE.py:NAME", help="With --call: its second derivatives.")
@click.option("--curl", metavar="FILE.py:NAME", help="With --call: its curl.")
@click.option("--div", metavar="FILE.py:NAME", help="With --call: its divergence.")
@click.option("--batched", is_flag=True, help="With --call: they take an array of points.")
@click.option("--run", metavar="COMMAND", help="Run this program; see 'serendip driver'.")
@click.option(
    "--samples",
    metavar="F",
    type=click.Path(readable=False),
    help="Read a table of points and values.",
)
@click.option(
    "--derivatives",
    type=click.IntRange(0, 2),
    metavar="D",
    help="1 if the gradients follow the values in each line; 2 if the Hessians follow those.",
)
@click.option("--exterior", is_flag=True, help="The curl or div comes last in each line.")
@click.option(
    "--tol", metavar="TOL", help="The error to allow in samples.  [default: by their noise]"
)
@click.option(
    "--timeout",
    type=click.FloatRange(0, 1e6, min_open=True),
    metavar="SECONDS",
    help=f"[default: {RUN_SECONDS} for each --run, {CALL_SECONDS} for all of --call]",
)
@options.element
@options.reading
@click.option("--span-only", is_flag=True, help="Ask only whether the forms are a basis.")
@click.option(
    "--complex", "sequence", is_flag=True, help="Also check d, exactness and the traces on facets."
)
@click.option("--strict", is_flag=True, help="Fail your functions if they pass with a doubt.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole report as JSON.")
def command(
    name: tuple[str, ...],
    choice: options.Choice,
    span_only: bool,
    sequence: bool,
    as_json: bool,
    **given: Any,
) -> None:
    """Check that a basis is right, ours or yours.

    The functions B must have #B = rank B = rank (A+B) = rank A, where A spans the space by its
    definition; and each must belong to one face. Nodes and derivatives are checked too, and a
    wrong function is given with what it should be. SPACE is FAMILY R K, where R may be a range, or
    an element such as hex20. For your own functions it may be left out, and is then found.

    Our bases, and formulas in a --file, are proved in exact arithmetic. Code with loops or calls
    is checked by its values, to within their noise: with --call, --run or --samples. Only --call
    and --run run anything.

    \b
    Examples:
      serendip verify S- 4 1 --complex
      serendip verify --all --rmax 5
      echo '[x*y, (1-x)*y, x*(1-y), (1-x)*(1-y)]' | serendip verify --file -
      echo 'def line(x): return [(1 - x)/2, (1 + x)/2]' > shapes.py
      serendip verify --call shapes.py:line
      serendip verify --n 1 --run "awk '{print 1 - \\$1, \\$1}'"
    """
    source = _source(given)
    reports: Sequence[Report]
    if source is None or source == "all":
        reports = _proofs(name, choice, span_only, sequence, given)
        _print_proofs(reports, as_json)
    else:
        reports = _audits(source, name, choice, span_only, sequence, given)
        _print_audits(reports, as_json)
    if not all(report.ok for report in reports):
        raise SystemExit(1)
