"""The report of `verify` as JSON (docs/formats.md)."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from ...algebra.spelling import monomial_list, spell_form
from ...checks.faces import FaceReport
from ...checks.proof import Report
from ...checks.sequence import ComplexReport
from ..bases.json import record_lines

Record = dict[str, Any]


def place(row: int, report: Report) -> Record:
    if report.lines:
        return {"row": row + 1, "line": report.lines[row]}
    return {"row": row + 1}


def _span(report: Report) -> Record:
    span = report.span
    outside = [
        place(row, report) | {"terms": monomial_list(terms, report.frame)}
        for row, terms in span.outside.items()
    ]
    dependent = []
    for row, weights in span.dependent.items():
        combination = [{"row": i + 1, "weight": str(weight)} for i, weight in weights.items()]
        dependent.append(place(row, report) | {"combination": combination})
    return {
        "count": span.count,
        "rank": span.rank,
        "union_rank": span.union_rank,
        "space_rank": span.space_rank,
        "outside": outside,
        "dependent": dependent,
        "completion": [spell_form(form, report.frame, "python") for form in span.completion],
    }


def _faces(faces: FaceReport, report: Report) -> Record:
    several = [place(row, report) | {"faces": faces.faces[row]} for row in faces.scattered]
    mislabelled = [
        place(row, report) | {"label": label, "face": faces.faces[row][0]}
        for row, label in faces.mislabelled.items()
    ]
    return {"several_faces": several, "mislabelled": mislabelled}


def _complex(chain: ComplexReport) -> Record:
    sequence = [
        {
            "r": link.space.r,
            "k": link.space.k,
            "dimension": link.dimension,
            "kernel": link.kernel,
            "image": link.image,
            "maps_into_next": link.maps_into_next,
            "exact": link.exact,
        }
        for link in chain.links
    ]
    return {
        "ok": chain.ok,
        "maps_into_next": chain.maps_into_next,
        "exact": chain.exact,
        "traces_span": chain.traces_span,
        "sequence": sequence,
        "failed_facets": [facet for facet, spans in chain.facets.items() if not spans],
    }


def case_record(report: Report) -> Record:
    record = asdict(report.space) | {
        "variant": report.variant,
        "cell": report.frame.cell,
        "proxy": report.frame.proxy,
        "ok": report.ok,
        "basis": report.is_basis,
        "computational": report.is_computational,
    }
    record |= _span(report)
    if report.faces:
        record |= _faces(report.faces, report)
    if report.complex:
        record["complex"] = _complex(report.complex)
    if duality := report.duality:
        record["dofs"] = {
            "count": duality.count,
            "rank": duality.rank,
            "unisolvent": duality.unisolvent,
            "not_dual": [row + 1 for row in duality.not_dual],
        }
    # Every case has these fields, which only a check of the user's functions fills.
    return record | dict.fromkeys(("nodal", "derivatives", "joins", "tolerance"))


def json_lines(cases: Sequence[Record], notes: Sequence[str] = ()) -> Iterator[str]:
    ok = all(case["ok"] for case in cases)
    return record_lines("cases", cases, format="serendip-report", version=1, ok=ok, notes=notes)
