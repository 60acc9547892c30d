"""The report of `verify` as JSON (docs/formats.md). Rows count from 1."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from fractions import Fraction
from typing import Any

from ...algebra.faces import Point
from ...algebra.forms import Form
from ...algebra.rounding import number_text
from ...algebra.spelling import monomial_list, spell_form
from ...checks.duality import DualityReport
from ...checks.faces import FaceReport
from ...checks.sequence import ComplexReport
from ...writing.bases.json import record_lines
from ..checking.candidate import Provenance
from ..checking.derivatives import DerivativeReport
from ..checking.matching import NodalReport
from ..checking.report import Report
from ..checking.witnesses import SampledReport
from .findings import derivative_name, formula, value_text
from .remarks import assumptions, beside_functions, passed_over, sentence
from .samples import witness_record


def _point(point: Point | None) -> list[str] | None:
    return None if point is None else list(map(number_text, point))


def _formula(form: Form | None, report: Report) -> str | None:
    return None if form is None else formula(form, report)


def _place(row: int, report: Report) -> dict[str, int]:
    return {"row": row + 1, "line": report.lines[row]} if report.lines else {"row": row + 1}


def _value(value: Fraction | None, report: Report) -> str:
    return value_text(value, report) if report.tolerance else str(value)


def _samples(sampled: SampledReport, report: Report) -> dict[str, Any]:
    record: dict[str, Any] = {"points": sampled.points, "noise": sampled.noise}
    for kind in ("not_finite", "not_polynomial", "branches", "outside", "traces"):
        record[kind] = list(map(witness_record, getattr(sampled, kind).values()))
    return record | {"derivatives": list(map(witness_record, sampled.derivatives))}


def _nodal(nodal: NodalReport, report: Report) -> dict[str, Any]:
    wrong = [
        _place(row, report)
        | {"node": _point(own.node), "value": own.node and _value(own.value, report)}
        | {"should_be": _formula(own.right, report)}
        for row, own in nodal.wrong.items()
    ]
    missing = [
        {"node": _point(p), "should_be": _formula(f, report)} for p, f in nodal.missing.items()
    ]
    record = {"ok": nodal.ok, "sums_to_one": nodal.sums_to_one, "orders": nodal.orders}
    record |= {"family": nodal.family, "permutation": nodal.permutation or None}
    return record | {"nodes": list(map(_point, nodal.nodes)), "wrong": wrong, "missing": missing}


def _span(report: Report) -> dict[str, Any]:
    span, frame = report.span, report.frame
    outside = [
        _place(r, report) | {"terms": monomial_list(t, frame)} for r, t in span.outside.items()
    ]
    dependent = [
        _place(row, report)
        | {"combination": [{"row": i + 1, "weight": str(w)} for i, w in own.items()]}
        for row, own in span.dependent.items()
    ]
    return {
        **{"count": span.count, "rank": span.rank, "union_rank": span.union_rank},
        **{"space_rank": span.space_rank, "outside": outside, "dependent": dependent},
        "completion": [spell_form(form, frame, "python") for form in span.completion],
    }


def _faces(faces: FaceReport, report: Report) -> dict[str, Any]:
    several = [_place(row, report) | {"faces": faces.faces[row]} for row in faces.scattered]
    mislabelled = [
        _place(row, report) | {"label": label, "face": faces.faces[row][0]}
        for row, label in faces.mislabelled.items()
    ]
    return {"several_faces": several, "mislabelled": mislabelled}


def _complex(chain: ComplexReport) -> dict[str, Any]:
    sequence = [
        {"r": link.space.r, "k": link.space.k, "dimension": link.dimension, "kernel": link.kernel}
        | {"image": link.image, "maps_into_next": link.maps_into_next, "exact": link.exact}
        for link in chain.links
    ]
    return {
        **{"ok": chain.ok, "maps_into_next": chain.maps_into_next, "exact": chain.exact},
        **{"traces_span": chain.traces_span, "sequence": sequence},
        "failed_facets": [facet for facet, spans in chain.facets.items() if not spans],
    }


def _duality(duality: DualityReport) -> dict[str, Any]:
    record = {"count": duality.count, "rank": duality.rank, "unisolvent": duality.unisolvent}
    return record | {"not_dual": [row + 1 for row in duality.not_dual]}


def _read(provenance: Provenance) -> dict[str, Any]:
    return {
        **{"as": provenance.language, "coordinates": provenance.notation.names},
        **{"functions": str(provenance.functions), "also": beside_functions(provenance)},
        **{"space_found": provenance.space_found, "cell_found": provenance.cell_found},
    }


def _record(report: Report) -> dict[str, Any]:
    record = asdict(report.space) | {"variant": report.variant, "cell": report.frame.cell}
    record |= {"proxy": report.frame.proxy, "ok": report.ok, "basis": report.is_basis}
    record |= {"computational": report.is_computational, **_span(report)}
    if report.faces:
        record |= _faces(report.faces, report)
    if report.complex:
        record["complex"] = _complex(report.complex)
    if report.duality:
        record["dofs"] = _duality(report.duality)
    record["nodal"] = report.nodal and _nodal(report.nodal, report)
    record["derivatives"] = report.derivatives and _derivatives(report.derivatives, report)
    record["tolerance"] = report.tolerance
    if report.sampled:
        record["samples"] = _samples(report.sampled, report)
    if report.provenance:
        record["read"] = _read(report.provenance)
    if report.remarks:
        record["notes"] = list(map(sentence, report.remarks))
    if report.advice:
        record["hint"] = " ".join(map(sentence, report.advice))
    return record


def json_lines(reports: Sequence[Report]) -> Iterator[str]:
    ok, notes = all(report.ok for report in reports), []
    if provenance := reports[0].provenance:
        notes = [f"passed over {what}" for what in passed_over(provenance.omissions)]
        notes += assumptions(provenance.omissions)
    records = map(_record, reports)
    return record_lines("cases", records, format="serendip-report", version=1, ok=ok, notes=notes)


def _derivatives(derivatives: DerivativeReport, report: Report) -> dict[str, Any]:
    wrong = [
        {
            "row": claim.row + 1,
            "line": claim.line or None,
            "derivative": derivative_name(claim, report).rstrip(","),
        }
        | {"should_be": formula(right, report) if right or claim.line else None}
        for claim, right in derivatives.wrong
    ]
    return {"ok": derivatives.ok, "count": derivatives.count, "wrong": wrong}
