"""The report that the public functions return, which can explain itself."""

from dataclasses import fields
from io import StringIO

from ..audit.checking import report
from ..audit.reports.remarks import sentence


class Report(report.Report):
    """The outcome of a check. To print it gives what the `verify` command says.

    `ok` is the verdict. `span`, `faces`, `nodal`, `derivatives`, `duality` and `complex` hold the
    single checks, and are None where one was not made. In them, rows count from 0.
    """

    @property
    def notes(self) -> tuple[str, ...]:
        """What is worth knowing, but does not count toward the verdict."""
        return tuple(map(sentence, self.remarks))

    @property
    def hint(self) -> str | None:
        """The likely cause of a failure, if one was found."""
        return " ".join(map(sentence, self.advice)) or None

    def __str__(self) -> str:
        from ..audit.reports.verdicts import print_reports
        from ..writing.terminal import Terminal

        text = StringIO()
        print_reports([self], Terminal(text, width=80))
        return text.getvalue().rstrip()

    def __repr__(self) -> str:
        from ..audit.reports.verdicts import summary_line

        return f"<Report, {summary_line(self)}>"

    def _repr_html_(self) -> str:
        from ..audit.reports.verdicts import as_html

        return as_html(str(self))


def public(plain: report.Report) -> Report:
    return Report(**{field.name: getattr(plain, field.name) for field in fields(plain)})
