"""The verdict on a user's functions."""

from dataclasses import dataclass, field

from ...checks.proof import Report
from ...remarks import Omissions, Remark
from .derivatives import DerivativeReport
from .joins import JoinReport
from .nodes import NodalReport
from .provenance import Provenance
from .witnesses import SampledReport

# The kinds of remark that leave a pass in doubt. All others only inform.
DOUBTS = frozenset(
    {
        "does_not_join",
        "multiples_of_nodal",
        "nearly_nodal",
        "absent_derivatives",
        "unchecked",
        "missing_times",
        "fraction",
        "caret",
        "past_column",
        "implicit_reals",
    }
)


@dataclass(frozen=True, kw_only=True)
class Audit(Report):
    """The checks of a basis, and those of what else was claimed. One not made is None."""

    provenance: Provenance
    nodal: NodalReport | None = None
    derivatives: DerivativeReport | None = None
    joins: JoinReport | None = None
    must_join: bool = True  # whether the joins count toward the verdict
    sampled: SampledReport | None = None
    tolerance: float | None = None  # None if all was checked exactly
    # What does not count toward the verdict, unless that is strict.
    near_nodal: NodalReport | None = None  # a check of nodes that failed, but was not asked for
    omissions: Omissions = field(default_factory=Omissions)  # in the whole file
    remarks: tuple[Remark, ...] = ()
    advice: tuple[Remark, ...] = ()  # on a failure
    strict: bool = False  # whether a doubt is a failure

    @property
    def ok(self) -> bool:
        return self.checks_pass and not (self.strict and self.doubts)

    @property
    def checks_pass(self) -> bool:
        return self.values_pass and (self.derivatives is None or self.derivatives.ok)

    @property
    def doubts(self) -> list[Remark]:
        remarks = (*self.omissions.assumed, *self.remarks)
        return [remark for remark in remarks if remark.kind in DOUBTS]

    @property
    def values_pass(self) -> bool:
        """Whether the functions themselves pass, whatever is said of their derivatives."""
        checks = (self.nodal, self.sampled, self.joins if self.must_join else None)
        return super().ok and all(check.ok for check in checks if check is not None)

    @property
    def is_mostly_nodal(self) -> bool:
        """Whether the nodes were checked, and more than half of the rows are right at them."""
        return self.nodal is not None and 2 * self.nodal.nodal_rows > self.span.count

    @property
    def blamed_rows(self) -> set[int]:
        """The functions that some check finds at fault."""
        rows = {*self.span.outside, *self.span.dependent}
        if self.faces:
            rows.update(self.faces.scattered, self.faces.mislabelled)
        if self.duality:
            rows.update(self.duality.not_dual)
        if self.nodal:
            rows.update(self.nodal.wrong)
        if self.joins and self.must_join and not rows:  # else it only repeats their faults
            rows.update(self.joins.wrong)
        return rows
