"""The report that the checks of a user's functions return."""

from dataclasses import replace

from ..audit.checking.report import Audit
from ..audit.reports import verdicts
from ..audit.reports.remarks import sentence
from ..writing.terminal import Terminal
from .reports import Explained


class Report(Explained, Audit):
    """The outcome of a check. To print it gives what the `verify` command says.

    `ok` is the verdict. `span`, `faces`, `nodal`, `joins`, `derivatives`, `duality` and `complex`
    hold the single checks, and are None where one was not made. In them, rows count from 0.
    """

    @property
    def notes(self) -> tuple[str, ...]:
        """What is worth knowing, but counts toward the verdict only with `strict`."""
        return tuple(map(sentence, self.remarks))

    @property
    def hint(self) -> str | None:
        """The likely cause of a failure, if one was found."""
        return " ".join(map(sentence, self.advice)) or None

    def _print(self, terminal: Terminal) -> None:
        verdicts.print_audits([self], terminal)

    def _summary(self) -> str:
        return verdicts.summary_line(self)


def public(audit: Audit, strict: bool) -> Report:
    return Report(**vars(replace(audit, strict=strict)))
