"""What a failed check found, in words. Rows count from 1."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import zip_longest
from math import ceil, log10

from ...algebra.faces import Face, face_name, point_name
from ...algebra.forms import Form
from ...algebra.frame import Frame
from ...algebra.indices import variables
from ...algebra.rounding import is_long, number_text
from ...algebra.spelling import joined, monomial_list, one_line
from ...bases.formats import TITLES
from ...checks.duality import DualityReport
from ...checks.faces import FaceReport
from ...checks.sequence import ComplexReport
from ...remarks import Origin
from ...writing.words import counted
from ..checking.candidate import Notation
from ..checking.derivatives import Claim, DerivativeReport
from ..checking.matching import NodalReport, WrongRow
from ..checking.report import Report
from .formulas import in_decimals, in_notation
from .remarks import sentence
from .samples import compared, stray_findings, trace_evidence

_DETAILED = 20  # rows explained under one heading; the others are only named


def abridged(lines: Sequence[str], rows: Sequence[int] = ()) -> Iterator[str]:
    yield from (f"    {line}" for line in lines[:_DETAILED])
    if len(lines) > _DETAILED:
        named = ": rows " + ", ".join(str(row + 1) for row in rows[_DETAILED:]) if rows else ""
        yield f"    and {len(lines) - _DETAILED:,} more (see --json){named}"


def row_name(row: int, lines: Sequence[int]) -> str:
    return str(Origin(f"row {row + 1}", lines[row : row + 1]))


def _notation(report: Report) -> Notation:
    return report.provenance.notation if report.provenance else Notation(variables(report.space.n))


def formula(form: Form, report: Report) -> str:
    """Spell a form in the file's own names and notation."""
    if form.k:
        return one_line(form, Frame(form.n, form.k, report.frame.cell))
    rounded = report.tolerance and report.nodal and report.nodal.family != "equispaced"
    if form and (rounded or (report.provenance and report.provenance.irrational)):
        nodes = list(filter(None, report.nodal.nodes)) if report.nodal else []
        return in_decimals(form, nodes, _notation(report))
    return in_notation(form, _notation(report), report.frame.cell)


def derivative_name(claim: Claim, report: Report) -> str:
    """Name a derivative, such as d/dxi or `d/dy, component 1,`."""
    frame, names = report.frame, _notation(report).names
    if claim.orders is None:
        name, frame = frame.operator, frame.derived
    else:
        name = "d/" + " ".join(
            f"d{x}" for x, order in zip(names, claim.orders) for _ in range(order)
        )
    whole = len(frame.names) == 1 or claim.stated.k
    return name if whole else f"{name}, component {claim.column + 1},"


def _should_be(right: Form, scale: Fraction | int, report: Report) -> str:
    text = f"should be {formula(right, report)}"
    if scale != 1:
        text += f", which is {formula(right / scale, report)} before the factor {scale}"
    return text


def value_text(value: Fraction | None, report: Report) -> str:
    """Spell a value at a node. One that is only known roughly is a decimal."""
    if value is None or not (is_long(value) or (report.tolerance and value.denominator > 1_000)):
        return str(value)
    error = min(abs(value), abs(value - 1)) if abs(value) > 0.5 else 1
    return f"{float(value):.{min(max(2 + ceil(-log10(error)), 3), 17)}g}".removesuffix(".0")


def _as_formula(row: int, report: Report) -> str:
    """Add the formula that a sampled row is, if it is plainly one."""
    form = report.sampled.formulas.get(row) if report.sampled else None
    if form is None:
        return ""
    return f";\n      it is {one_line(form, report.frame) if form.k else formula(form, report)}"


def _wrong_row(row: int, wrong: WrongRow, report: Report) -> str:
    twin = wrong.twin is not None and row_name(wrong.twin, report.lines)
    if wrong.node is None:
        return f" repeats {twin}" if twin else " is one too many: every node has its function"
    text = f" is {value_text(wrong.value, report)} at its node {point_name(wrong.node)}"
    if wrong.value == 1 and wrong.elsewhere:
        text += f" but {value_text(wrong.elsewhere[1], report)} at {point_name(wrong.elsewhere[0])}"
    elif wrong.value == 1:
        text += " but is outside the space"
    text += _as_formula(row, report)
    if wrong.right is not None and report.provenance:
        scale = report.provenance.scales.get(row, 1)
        text += f", and\n      {_should_be(wrong.right, scale, report)}"
    if twin:
        text += f". It repeats {twin}, which may be the wrong one instead"
    return text


def _wrong_entries(derivatives: DerivativeReport, report: Report) -> Iterator[str]:
    witnesses = report.sampled.derivatives if report.sampled else []
    for (claim, right), witness in zip_longest(derivatives.wrong, witnesses):
        name = f"{derivative_name(claim, report)} of row {claim.row + 1}"
        if witness:
            text = name + compared(witness, report, "the values give")
            yield f"{text};\n      it {_should_be(right, 1, report)}" if right else text
        else:
            unset = " is never set, and" if claim.unset else ""
            yield f"line {claim.line}: {name}{unset} {_should_be(right, claim.scale, report)}"


def _derivative_findings(derivatives: DerivativeReport, report: Report) -> Iterator[str]:
    if derivatives.factor:
        yield (
            f"  Every derivative is {derivatives.factor} times the right one. That is a fault "
            "unless other lines make up for it, such as a change of cell or a factor in the "
            "Jacobian."
        )
    if texts := list(_wrong_entries(derivatives, report)):
        yield f"  {counted(len(texts), 'wrong derivative')}:"
        yield from abridged(texts)


def _duality_findings(duality: DualityReport, report: Report) -> Iterator[str]:
    if not duality.unisolvent:
        yield f"  Not unisolvent: {duality.count} degrees of freedom have rank {duality.rank}."
    rows = dict.fromkeys(duality.not_dual, "")
    yield from _group("not dual to the degrees of freedom", rows, report)


def findings(report: Report) -> Iterator[str]:
    sampled = report.sampled
    is_explained = False  # by rows that have no fit, and so spoil the ranks
    if sampled:
        for heading, details in stray_findings(sampled, report).items():
            yield from _group(heading, details, report)
        taken_for_zero = sampled.not_finite.keys() & report.span.dependent.keys()
        is_explained = bool(sampled.not_polynomial or taken_for_zero)
    if not is_explained:
        yield from _polynomial_findings(report)
    if report.advice:
        yield "  " + " ".join(map(sentence, report.advice))


def _polynomial_findings(report: Report) -> Iterator[str]:
    """Say what failed. Where right formulas are known, the ranks and faces add nothing."""
    if report.nodal:
        yield from _nodal_findings(report.nodal, report)
    mislabelled = report.faces and report.faces.mislabelled
    if mislabelled or not (report.nodal and report.nodal.is_mended):
        yield from _span_findings(report)
        yield from _face_findings(report.faces, report) if report.faces else ()
    if report.complex:
        yield from _complex_findings(report.complex, report.frame.cell)
    if report.duality:
        yield from _duality_findings(report.duality, report)
    if report.derivatives:
        yield from _derivative_findings(report.derivatives, report)


def _span_findings(report: Report) -> Iterator[str]:
    frame, span = report.frame, report.span
    terms = {row: ": " + ", ".join(monomial_list(own, frame)) for row, own in span.outside.items()}
    heading = "outside the space, because of these terms"
    if report.sampled:
        heading = "outside the space"
        for row, witness in report.sampled.outside.items():
            cause = f", with the stray terms{terms[row][1:]}" if span.outside[row] else ""
            nearest = compared(witness, report, "the nearest function of the space is")
            terms[row] = nearest + _as_formula(row, report) + cause
    yield from _group(heading, terms, report)
    weights = {row: " = " + _combination(own) for row, own in span.dependent.items()}
    yield from _group("dependent on earlier ones", weights, report)
    if span.completion:
        yield f"  {counted(len(span.completion), 'form')} missing from the span. These complete it:"
        yield from abridged([one_line(form, frame) for form in span.completion])


def _face_findings(faces: FaceReport, report: Report) -> Iterator[str]:
    def places(own: Iterable[Face]) -> str:
        return " and ".join(f"[{face_name(face, report.frame.cell)}]" for face in own)

    found = {
        row: f": {places(faces.faces[row])}{trace_evidence(row, report)}{_as_formula(row, report)}"
        for row in faces.scattered
    }
    shared = {row: found.pop(row) for row in faces.shared}
    yield from _group("on more than one face", shared, report)
    heading = (
        "on more than one face, of different dimensions. The paper's definition allows this, "
        "but such a form does not join up with its neighbours"
    )
    yield from _group(heading, found, report)
    labels = {
        row: f": labelled {places([label])}, but lives on {places(faces.faces[row])}"
        for row, label in faces.mislabelled.items()
    }
    yield from _group("with a wrong label", labels, report)


def _combination(weights: dict[int, Fraction]) -> str:
    units = {Fraction(1): "", Fraction(-1): "-"}
    return joined(
        f"{units.get(w, f'{number_text(w)} * ')}row {row + 1}" for row, w in sorted(weights.items())
    )


def order_name(names: Sequence[str]) -> str:
    """Name an order by all the formats that have it."""
    titles = TITLES | {"serendip": "Serendip"}
    first = f"{titles[names[0]]}'s order" if names[0] in titles else f"{names[0]} order"
    others = [titles.get(name, f"a {name} grid") for name in names[1:]]
    if len(others) > 1:
        others[-2:] = [" and ".join(others[-2:])]
    return f"{first}, which is also that of {', '.join(others)}" if others else first


def _order_findings(nodal: NodalReport) -> Iterator[str]:
    found = f"but in {order_name(nodal.orders)}" if nodal.orders else "nor in any known order"
    wanted = order_name([nodal.wanted]) if nodal.wanted else "the given order"
    yield f"  The rows are not in {wanted}, {found}."
    yield "  To mend that, take N[p] for N, with this permutation, which counts from 0:"
    yield f"    p = {list(nodal.permutation)}"


def _nodal_findings(nodal: NodalReport, report: Report) -> Iterator[str]:
    if nodal.permutation:
        yield from _order_findings(nodal)
    details = {row: _wrong_row(row, wrong, report) for row, wrong in nodal.wrong.items()}
    yield from _group("not nodal", details, report)
    if nodal.missing:
        yield f"  {counted(len(nodal.missing), 'node')} without a function:"
        yield from abridged(
            [
                point_name(node) + (f": {formula(form, report)}" if form else "")
                for node, form in nodal.missing.items()
            ]
        )
    if not nodal.sums_to_one:
        yield "  The functions do not sum to 1."


def _group(heading: str, details: dict[int, str], report: Report) -> Iterator[str]:
    if details:
        yield f"  {counted(len(details), 'row')} {heading}:"
        texts = [f"{row_name(row, report.lines)}{text}" for row, text in details.items()]
        yield from abridged(texts, list(details))


def _complex_findings(report: ComplexReport, cell: str) -> Iterator[str]:
    for link in report.links:
        if not link.maps_into_next:
            yield f"  d does not map {link.space} into the next space."
        if not link.exact:
            arriving = "" if link.holds_image else " and is not contained in it"
            yield (
                f"  Not exact at {link.space}: the kernel of d has dimension {link.kernel}; "
                f"the image before it has {link.image}{arriving}."
            )
    for facet, spans in report.facets.items():
        if not spans:
            yield f"  The traces on {face_name(facet, cell)} do not span the space of that facet."
