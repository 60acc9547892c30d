"""What a failed check of a user's functions found, in words. Rows count from 1."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import zip_longest
from math import ceil, log10

from ...algebra.faces import face_name, point_name
from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...algebra.rounding import is_long, number_text
from ...algebra.spelling import monomial_list, one_line
from ...bases.formats import TITLES
from ...remarks import numbered
from ...writing.reports.findings import (
    abridged,
    complex_findings,
    duality_findings,
    face_findings,
    group,
    outside_findings,
    rank_findings,
    row_name,
)
from ...writing.words import counted, listed
from ..checking.derivatives import Claim, DerivativeReport
from ..checking.joins import JoinReport
from ..checking.nodes import NodalReport, WrongRow
from ..checking.report import Audit
from ..checking.witnesses import SampledReport
from .formulas import in_decimals, in_notation
from .remarks import sentence
from .samples import compared, stray_findings, trace_evidence


def formula(form: Form, report: Audit) -> str:
    """Spell a form in the user's own names and notation."""
    if form.k:
        return one_line(form, Frame(form.n, form.k, report.frame.cell))
    notation = report.provenance.notation
    rounded = report.tolerance and report.nodal and report.nodal.family != "equispaced"
    if form and (rounded or report.provenance.irrational):
        nodes = list(filter(None, report.nodal.nodes)) if report.nodal else []
        return in_decimals(form, nodes, notation)
    return in_notation(form, notation, report.frame.cell)


def derivative_name(claim: Claim, report: Audit) -> str:
    """Name a derivative, such as d/dxi or `d/dy, component 1,`."""
    frame = report.frame
    if claim.orders is None:
        name = frame.operator
        frame = frame.derived
    elif claim.axes:
        name = "d/" + " ".join(f"d{report.provenance.notation.names[axis]}" for axis in claim.axes)
    else:
        orders = zip(report.provenance.notation.names, claim.orders)
        name = "d/" + " ".join(f"d{x}" for x, order in orders for _ in range(order))
    if len(frame.names) == 1 or claim.stated.k:
        return name
    return f"{name}, component {claim.column + 1},"


def _should_be(right: Form, scale: Fraction | int, report: Audit) -> str:
    text = f"should be {formula(right, report)}"
    if scale != 1:
        text += f", which is {formula(right / scale, report)} before the factor {scale}"
    return text


def value_text(value: Fraction | None, report: Audit) -> str:
    """Spell a value at a node. One that is only known roughly is a decimal."""
    if value is None or not (is_long(value) or (report.tolerance and value.denominator > 1_000)):
        return str(value)
    error = min(abs(value), abs(value - 1)) if abs(value) > 0.5 else 1
    digits = min(max(2 + ceil(-log10(error)), 3), 17)
    return f"{float(value):.{digits}g}".removesuffix(".0")


def _as_formula(row: int, report: Audit) -> str:
    """Add the formula that a sampled row is, if it is plainly one."""
    form = report.sampled.formulas.get(row) if report.sampled else None
    if form is None:
        return ""
    return f";\n      it is {one_line(form, report.frame) if form.k else formula(form, report)}"


def order_name(names: Sequence[str]) -> str:
    """Name an order by all the formats that have it."""
    titles = TITLES | {"serendip": "Serendip"}
    first = f"{titles[names[0]]}'s order" if names[0] in titles else f"{names[0]} order"
    others = [titles.get(name, f"a {name} grid") for name in names[1:]]
    return f"{first}, which is also that of {listed(others)}" if others else first


def _wrong_row(row: int, wrong: WrongRow, report: Audit) -> str:
    twin = None if wrong.twin is None else row_name(wrong.twin, report.lines)
    if wrong.node is None:
        return f" repeats {twin}" if twin else " is one too many: every node has its function"
    text = f" is {value_text(wrong.value, report)} at its node {point_name(wrong.node)}"
    if wrong.value == 1 and wrong.elsewhere:
        node, value = wrong.elsewhere
        text += f" but {value_text(value, report)} at {point_name(node)}"
    elif wrong.value == 1:
        text += " but is outside the space"
    text += _as_formula(row, report)
    if wrong.right is not None:
        scale = report.provenance.scales.get(row, 1)
        text += f", and\n      {_should_be(wrong.right, scale, report)}"
    if twin:
        text += f". It repeats {twin}, which may be the wrong one instead"
    return text


def _nodal_findings(nodal: NodalReport, report: Audit) -> Iterator[str]:
    if nodal.permutation:
        found = f"but in {order_name(nodal.orders)}" if nodal.orders else "nor in any known order"
        wanted = order_name([nodal.wanted]) if nodal.wanted else "the given order"
        yield f"  The rows are not in {wanted}, {found}."
        yield "  To mend that, take N[p] for N, with this permutation, which counts from 0:"
        yield f"    p = {list(nodal.permutation)}"
    details = {row: _wrong_row(row, wrong, report) for row, wrong in nodal.wrong.items()}
    yield from group("not nodal", details, report)
    if nodal.missing:
        yield f"  {counted(len(nodal.missing), 'node')} without a function:"
        yield from abridged(
            [
                f"{point_name(node)}: {formula(form, report)}" if form else point_name(node)
                for node, form in nodal.missing.items()
            ]
        )
    if not nodal.sums_to_one:
        yield "  The functions do not sum to 1."


def _sampled_outside_findings(sampled: SampledReport, report: Audit) -> Iterator[str]:
    details = {}
    for row, witness in sampled.outside.items():
        details[row] = compared(witness, report, "the nearest function of the space is")
        details[row] += _as_formula(row, report)
        if terms := monomial_list(report.span.outside[row], report.frame):
            details[row] += f", with the stray terms {', '.join(terms)}"
    return group("outside the space", details, report)


def _basis_findings(report: Audit) -> Iterator[str]:
    if report.sampled:
        yield from _sampled_outside_findings(report.sampled, report)
    else:
        yield from outside_findings(report)
    yield from rank_findings(report)
    if report.faces:
        yield from face_findings(
            report.faces, report, lambda row: trace_evidence(row, report) + _as_formula(row, report)
        )


def _join_findings(joins: JoinReport, report: Audit) -> Iterator[str]:
    details = {}
    for row, (facet, multiple_of) in joins.unmatched.items():
        here = face_name(facet, report.frame.cell)
        there = face_name(tuple(-side for side in facet), report.frame.cell)
        if multiple_of is None:
            details[row] = f": no row has on {there} the trace that it has on {here}"
        else:
            other, ratio = multiple_of
            details[row] = (
                f": its trace on {here} is {value_text(ratio, report)} times that of "
                f"{row_name(other, report.lines)} on {there}"
            )
    return group("with no partner in a neighbouring cell", details, report)


def _wrong_entries(derivatives: DerivativeReport, report: Audit) -> Iterator[str]:
    mended = report.nodal.rights if report.nodal else {}
    for (claim, right), witness in zip_longest(derivatives.wrong, derivatives.witnesses):
        name = f"{derivative_name(claim, report)} of row {claim.row + 1}"
        if witness:
            source = "the right function gives" if claim.row in mended else "the values give"
            text = name + compared(witness, report, source)
            yield f"{text};\n      it {_should_be(right, 1, report)}" if right else text
        else:
            unset = " is never set, and" if claim.unset else ""
            yield f"line {claim.line}: {name}{unset} {_should_be(right, claim.scale, report)}"


def _common_faults(derivatives: DerivativeReport, frame: Frame) -> Iterator[str]:
    """Name what is wrong with all the derivatives of one kind."""
    nouns = {None: frame.operator, 1: "first derivative", 2: "second derivative"}
    factors = {nouns.get(order, "higher derivative"): x for order, x in derivatives.factors.items()}
    if derivatives.factor and derivatives.orders != {None}:
        factors = {"derivative": derivatives.factor}
    for noun, factor in factors.items():
        if factor == -1:
            yield f"  Every {noun} is negated: it is -1 times the right one."
        else:
            yield (
                f"  Every {noun} is {number_text(factor)} times the right one. That is a fault "
                "unless other lines make up for it, such as a change of cell or a factor in the "
                "Jacobian."
            )
    if shuffled := derivatives.shuffled:
        in_order = list(map(abs, shuffled)) == sorted(map(abs, shuffled))
        yield (
            f"  The {frame.operator} has its components "
            f"{'with other signs' if in_order else 'in another order'}: "
            f"they are the components {', '.join(map(str, shuffled))} of the right one."
        )


def _derivative_findings(derivatives: DerivativeReport, report: Audit) -> Iterator[str]:
    if derivatives.following:
        rows = numbered("row", (row + 1 for row in derivatives.following))
        yield f"  The derivatives of {rows} match the wrong functions, and must change with them."
    yield from _common_faults(derivatives, report.frame)
    if texts := list(_wrong_entries(derivatives, report)):
        yield f"  {counted(len(texts), 'wrong derivative')}:"
        yield from abridged(texts)


def _polynomial_findings(report: Audit) -> Iterator[str]:
    """Say what failed. Where right formulas are known, the ranks and faces add nothing."""
    if report.nodal:
        yield from _nodal_findings(report.nodal, report)
    mislabelled = report.faces and report.faces.mislabelled
    if mislabelled or not (report.nodal and report.nodal.is_mended):
        yield from _basis_findings(report)
    is_explained = (report.nodal and report.nodal.wrong) or (report.faces and not report.faces.ok)
    if report.joins and not is_explained:
        yield from _join_findings(report.joins, report)
    if report.complex:
        yield from complex_findings(report.complex, report.frame.cell)
    if report.duality:
        yield from duality_findings(report.duality, report)
    if report.derivatives:
        yield from _derivative_findings(report.derivatives, report)


def findings(report: Audit) -> Iterator[str]:
    # Nodes that are not the cell's put every row on every face.
    is_explained = any(hint.kind in ("other_cube", "on_gauss_nodes") for hint in report.advice)
    if sampled := report.sampled:
        for heading, details in stray_findings(sampled, report).items():
            yield from group(heading, details, report)
        taken_for_zero = sampled.not_finite.keys() & report.span.dependent.keys()
        is_explained |= bool(sampled.not_polynomial or taken_for_zero)  # they spoil the ranks
    if not is_explained and not report.checks_pass:
        yield from _polynomial_findings(report)
    if report.strict:
        yield from (f"  Doubt: {sentence(doubt)}" for doubt in report.doubts)
    if report.advice:
        yield "  " + " ".join(map(sentence, report.advice))
