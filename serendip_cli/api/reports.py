"""The report that `verify` returns, which can explain itself."""

from dataclasses import replace
from io import StringIO

from ..bases.as_forms import expanded, functionals
from ..bases.basis import ExactBasis
from ..checks import proof
from ..checks.proof import Checks, ExactForms, prove
from ..writing.reports import verdicts
from ..writing.terminal import Terminal


class Explained:
    """A report that prints what the `verify` command says."""

    def _print(self, terminal: Terminal) -> None:
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError

    def __str__(self) -> str:
        text = StringIO()
        self._print(Terminal(text, width=80))
        return text.getvalue().rstrip()

    def __repr__(self) -> str:
        return f"<Report, {self._summary()}>"

    def _repr_html_(self) -> str:
        return verdicts.as_html(str(self))


class Report(Explained, proof.Report):
    """The proof of one of our bases. To print it gives what the `verify` command says.

    `ok` is the verdict. `span`, `faces`, `duality` and `complex` hold the single checks, and are
    None where one was not made. In them, rows count from 0.
    """

    # Every report has these, which only a check of the user's functions fills.
    nodal = derivatives = joins = tolerance = sampled = hint = None
    notes = ()

    def _print(self, terminal: Terminal) -> None:
        verdicts.print_reports([self], terminal)

    def _summary(self) -> str:
        return verdicts.summary_line(self)


def prove_basis(basis: ExactBasis, checks: Checks) -> Report:
    element = basis.element
    element.variant_rules.admit_check(basis.space, element.cell)
    checks.limit(basis.space)
    report = prove(
        ExactForms(expanded(basis), basis.frame),
        basis.space,
        checks,
        labels=[function.face for function in basis],
        functionals=functionals(element) if element.variant_rules.dual and checks.faces else None,
    )
    return Report(**vars(replace(report, variant=element.variant)))
