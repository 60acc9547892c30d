"""What a failed check of a basis found, in words."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from ...algebra.faces import Face, face_name
from ...algebra.rounding import number_text
from ...algebra.spelling import joined, monomial_list, one_line
from ...checks.duality import DualityReport
from ...checks.faces import FaceReport
from ...checks.proof import Report
from ...checks.sequence import ComplexReport
from ...remarks import Origin
from ..words import counted

_DETAILED = 20  # rows explained under one heading; the others are only named


def abridged(lines: Sequence[str], rows: Sequence[int] = ()) -> Iterator[str]:
    yield from (f"    {line}" for line in lines[:_DETAILED])
    if len(lines) > _DETAILED:
        named = ": rows " + ", ".join(str(row + 1) for row in rows[_DETAILED:]) if rows else ""
        yield f"    and {len(lines) - _DETAILED:,} more (see --json){named}"


def row_name(row: int, lines: Sequence[int]) -> str:
    return str(Origin(f"row {row + 1}", lines[row : row + 1]))


def group(heading: str, details: dict[int, str], report: Report) -> Iterator[str]:
    if details:
        yield f"  {counted(len(details), 'row')} {heading}:"
        texts = [f"{row_name(row, report.lines)}{text}" for row, text in details.items()]
        yield from abridged(texts, list(details))


def _combination(weights: dict[int, Fraction]) -> str:
    units = {Fraction(1): "", Fraction(-1): "-"}
    return joined(
        f"{units.get(w, f'{number_text(w)} * ')}row {row + 1}" for row, w in sorted(weights.items())
    )


def complex_findings(report: ComplexReport, cell: str) -> Iterator[str]:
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


def duality_findings(duality: DualityReport, report: Report) -> Iterator[str]:
    if not duality.unisolvent:
        yield f"  Not unisolvent: {duality.count} degrees of freedom have rank {duality.rank}."
    rows = dict.fromkeys(duality.not_dual, "")
    yield from group("not dual to the degrees of freedom", rows, report)


def outside_findings(report: Report) -> Iterator[str]:
    terms = {
        row: ": " + ", ".join(monomial_list(form, report.frame))
        for row, form in report.span.outside.items()
    }
    return group("outside the space, because of these terms", terms, report)


def rank_findings(report: Report) -> Iterator[str]:
    span = report.span
    combinations = {row: " = " + _combination(weights) for row, weights in span.dependent.items()}
    yield from group("dependent on earlier ones", combinations, report)
    if span.completion:
        yield f"  {counted(len(span.completion), 'form')} missing from the span. These complete it:"
        yield from abridged([one_line(form, report.frame) for form in span.completion])


def face_findings(
    faces: FaceReport, report: Report, evidence: Callable[[int], str] = lambda row: ""
) -> Iterator[str]:
    """`evidence` gives what else is to be said of a row that is on several faces."""

    def places(found: Iterable[Face]) -> str:
        return " and ".join(f"[{face_name(face, report.frame.cell)}]" for face in found)

    scattered = {row: f": {places(faces.faces[row])}{evidence(row)}" for row in faces.scattered}
    shared = {row: scattered.pop(row) for row in faces.shared}
    yield from group("on more than one face", shared, report)
    heading = (
        "on more than one face, of different dimensions. The paper's definition allows this, "
        "but such a form does not join up with its neighbours"
    )
    yield from group(heading, scattered, report)
    labels = {
        row: f": labelled {places([label])}, but lives on {places(faces.faces[row])}"
        for row, label in faces.mislabelled.items()
    }
    yield from group("with a wrong label", labels, report)


def findings(report: Report) -> Iterator[str]:
    yield from outside_findings(report)
    yield from rank_findings(report)
    if report.faces:
        yield from face_findings(report.faces, report)
    if report.complex:
        yield from complex_findings(report.complex, report.frame.cell)
    if report.duality:
        yield from duality_findings(report.duality, report)
