"""What the checks of samples found, each with a point at which one call of the code shows it."""

from math import ceil, isfinite, log10

from ...writing.words import counted, listed
from ..checking.report import Audit
from ..checking.witnesses import SampledReport, Witness


def _numbers(witness: Witness) -> tuple[str, str]:
    """Spell the value and the expected one, with enough digits to tell them apart."""
    value = witness.value
    expected = witness.expected
    error = abs(value - expected)
    if not 0 < error < 1e15:
        return f"{value:.6g}", f"{expected:.6g}"
    decimals = max(ceil(-log10(error)) + 2, 4)
    return f"{round(value, decimals) + 0:.16g}", f"{round(expected, decimals) + 0:.16g}"


def _observed(witness: Witness, report: Audit) -> str:
    point = ", ".join(f"{x + 0:.17g}" if x % 2**-10 == 0 else repr(x) for x in witness.point)
    named = len(report.frame.columns) > 1 and not witness.derivative  # a derivative's name has it
    component = f" in component {witness.column + 1}" if named else ""
    return f" is {_numbers(witness)[0]}{component} at ({point})"


def compared(witness: Witness, report: Audit, source: str) -> str:
    if not isfinite(witness.value) or not source:
        return _observed(witness, report)
    error = abs(witness.value - witness.expected)
    return f"{_observed(witness, report)}, but {source} {_numbers(witness)[1]}: off by {error:.2g}"


def stray_findings(sampled: SampledReport, report: Audit) -> dict[str, dict[int, str]]:
    """Describe the rows that are no polynomials everywhere, under a heading for each cause."""
    groups = {
        "not finite, or never set": (sampled.not_finite, ""),
        f"not a polynomial, of degree {sampled.reach} or less in each variable": (
            sampled.not_polynomial,
            "a polynomial near it is",
        ),
        "wrong at a single point, as in a branch that avoids 0/0": (
            sampled.branches,
            "its values elsewhere give",
        ),
    }
    return {
        heading: {row: compared(witness, report, source) for row, witness in found.items()}
        for heading, (found, source) in groups.items()
    }


def trace_evidence(row: int, report: Audit) -> str:
    if not report.sampled:
        return ""
    return f"; it{_observed(report.sampled.traces[row], report)}"


def how_sampled(report: Audit) -> str:
    assert report.sampled is not None
    what = counted(report.span.count, "function")
    if report.derivatives:
        names = {1: "gradients", 2: "Hessians", None: report.frame.operator}
        kinds = [name for order, name in names.items() if order in report.derivatives.orders]
        what += f" and their {listed(kinds)}"
    points = counted(report.sampled.points, "point")
    return f"Took {what} from {report.provenance.file}, at {points} for {report.frame.domain}."


def packed_names(report: Audit) -> list[str]:
    """Name the columns of packed Hessians, such as xy."""
    names = report.provenance.notation.names
    packed = report.derivatives.packed if report.derivatives else ()
    space = " " * any(len(name) > 1 for name in names)
    return [
        space.join(name for name, order in zip(names, orders) for _ in range(order))
        for orders in packed
    ]


def tolerance_sentence(report: Audit) -> str:
    if report.sampled:
        return (
            f"All this holds to within {report.tolerance:.1g} of each function's size. "
            f"The noise in the values is {report.sampled.noise:.1g}."
        )
    return f"Decimals are rounded: this holds to within {report.tolerance:.1g} in each coefficient."


def witness_record(witness: Witness) -> dict[str, object]:
    def number(x: float) -> float | str:
        return x if isfinite(x) else str(x)

    record: dict[str, object] = {"row": witness.row + 1, "component": witness.column + 1}
    record |= {"point": witness.point, "value": number(witness.value)}
    record["expected"] = number(witness.expected)
    if len(witness.axes) == 1:
        record["axis"] = witness.axes[0] + 1
    elif witness.axes:
        record["axes"] = [axis + 1 for axis in witness.axes]
    return record
