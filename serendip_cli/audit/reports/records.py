"""The report on a user's functions as JSON (docs/formats.md). Rows count from 1."""

from collections.abc import Iterator, Sequence

from ...algebra.faces import Point
from ...algebra.forms import Form
from ...algebra.rounding import number_text
from ...writing.notes import assumptions, passed_over
from ...writing.reports import records
from ...writing.reports.records import Record, place
from ..checking.derivatives import DerivativeReport
from ..checking.nodes import NodalReport
from ..checking.report import Audit
from ..checking.witnesses import SampledReport
from .findings import derivative_name, formula, value_text
from .remarks import beside_functions, sentence
from .samples import packed_names, witness_record


def _point(point: Point | None) -> list[str] | None:
    return None if point is None else list(map(number_text, point))


def _formula(form: Form | None, report: Audit) -> str | None:
    return None if form is None else formula(form, report)


def _samples(sampled: SampledReport) -> Record:
    witnesses = {
        "not_finite": sampled.not_finite.values(),
        "not_polynomial": sampled.not_polynomial.values(),
        "branches": sampled.branches.values(),
        "outside": sampled.outside.values(),
        "traces": sampled.traces.values(),
        "derivatives": sampled.derivatives,
    }
    record: Record = {"points": sampled.points, "noise": sampled.noise}
    return record | {kind: list(map(witness_record, found)) for kind, found in witnesses.items()}


def _nodal(nodal: NodalReport, report: Audit) -> Record:
    wrong = []
    for row, found in nodal.wrong.items():
        value = value_text(found.value, report) if report.tolerance else str(found.value)
        record = {
            "node": _point(found.node),
            "value": value if found.node else None,
            "should_be": _formula(found.right, report),
        }
        wrong.append(place(row, report) | record)
    missing = [
        {"node": _point(node), "should_be": _formula(form, report)}
        for node, form in nodal.missing.items()
    ]
    return {
        "ok": nodal.ok,
        "sums_to_one": nodal.sums_to_one,
        "orders": nodal.orders,
        "family": nodal.family,
        "permutation": nodal.permutation or None,
        "nodes": list(map(_point, nodal.nodes)),
        "wrong": wrong,
        "missing": missing,
    }


def _derivatives(derivatives: DerivativeReport, report: Audit) -> Record:
    wrong = [
        {
            "row": claim.row + 1,
            "line": claim.line or None,
            "derivative": derivative_name(claim, report).rstrip(","),
            "should_be": formula(right, report) if right or claim.line else None,
        }
        for claim, right in derivatives.wrong
    ]
    record: Record = {"ok": derivatives.ok, "count": derivatives.count, "wrong": wrong}
    if derivatives.packed:
        record["packed"] = packed_names(report)
    if derivatives.following:
        record["following"] = [row + 1 for row in derivatives.following]
    return record


def _case_record(report: Audit) -> Record:
    provenance = report.provenance
    record = records.case_record(report)
    if report.nodal:
        record["nodal"] = _nodal(report.nodal, report)
    if report.derivatives:
        record["derivatives"] = _derivatives(report.derivatives, report)
    if joins := report.joins:
        wrong = [row + 1 for row in joins.wrong]
        record["joins"] = {"ok": joins.ok, "wrong": wrong, "any_mesh": joins.any_mesh}
    record["tolerance"] = report.tolerance
    if report.sampled:
        record["samples"] = _samples(report.sampled)
    record["read"] = {
        "as": provenance.language,
        "coordinates": provenance.notation.names,
        "functions": str(provenance.functions),
        "also": beside_functions(provenance),
        "space_found": provenance.space_found,
        "cell_found": provenance.cell_found,
    }
    if report.remarks:
        record["notes"] = list(map(sentence, report.remarks))
    if report.doubts:
        record["doubts"] = list(map(sentence, report.doubts))
    if report.advice:
        record["hint"] = " ".join(map(sentence, report.advice))
    return record


def json_lines(reports: Sequence[Audit]) -> Iterator[str]:
    omissions = reports[0].omissions
    notes = [f"passed over {what}" for what in passed_over(omissions)]
    notes += assumptions(omissions, sentence)
    return records.json_lines(list(map(_case_record, reports)), notes)
