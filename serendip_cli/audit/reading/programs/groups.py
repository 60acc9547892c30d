"""Gather what a listing sets into groups: arrays, cases, and names that differ in a number."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from ....inputs.source import RUN_INSTEAD, RefusalError, Source
from ..formulas.values import OTHERWISE_INDEX, ArrayValue, Entry, Subscripts, is_zero
from ..listing import Group
from .blocks import OTHERWISE, Branch, is_fallback
from .targets import stem
from .variables import Binding, Variable

VECTOR = 3  # entries: an array of no more may be one function

_Bindings = list[tuple[Subscripts, Binding]]


def _numbers(branch: Branch) -> Subscripts:
    """Give the cases that a branch is in. `otherwise` comes after the numbered ones."""
    values = ({OTHERWISE: OTHERWISE_INDEX}.get(str(label.value), label.value) for label in branch)
    return tuple(value for value in values if isinstance(value, int))


def _conditions(branch: Branch) -> Branch:
    return tuple(label for label in branch if not _numbers((label,)))


def _group(variable: Variable, bindings: _Bindings) -> Group:
    assigned = [binding for _, binding in bindings]
    failures = (binding.value for binding in assigned if isinstance(binding.value, RefusalError))
    entries = {index: b.value for index, b in bindings if isinstance(b.value, Entry)}
    return Group(
        variable.name,
        variable.spelled,
        entries,
        min(binding.start for binding in assigned),
        failure=next(failures, variable.conflict),
        mentions=frozenset().union(*(binding.mentions for binding in assigned)),
        depends=frozenset().union(*(binding.depends for binding in assigned)),
        used=all(binding.read for binding in assigned),
        feeds_failure=variable.feeds_failure,
        loose=len(bindings) <= VECTOR,
        zeroed=variable.zeroed,
    )


def _cases(source: Source, variable: Variable) -> dict[Branch, _Bindings]:
    """Sort a variable's entries by branch. Zeros before or after the cases are left out."""
    cases: dict[Branch, _Bindings] = {}
    for index, binding in variable.all_bindings():
        cases.setdefault(binding.branch, []).append((index, binding))
    for outer in list(cases):
        if inner := [branch for branch in cases if branch[: len(outer)] == outer != branch]:
            _refuse_two_values(source, variable, cases.pop(outer), cases[inner[0]])
    for branch, in_branch in list(cases.items()):
        if is_fallback(branch) and len(cases) > 2 and all(is_zero(b.value) for _, b in in_branch):
            source.pass_over("other statements", in_branch[0][1].start)  # for a number out of range
            del cases[branch]
    return cases


def _refuse_two_values(
    source: Source, variable: Variable, outer: _Bindings, inner: _Bindings
) -> None:
    if any(isinstance(b.value, Entry) and not is_zero(b.value) for _, b in outer):
        raise RefusalError(
            inner[0][1].start,
            f"{variable.spelled} is set in line {source.line(outer[0][1].start)}, and again here "
            f"under a condition; choose one case with --lines. {RUN_INSTEAD}",
        )


def _of_variable(source: Source, variable: Variable) -> list[Group]:
    """Make one group of a variable, unless each of its cases is a whole set of functions."""
    bindings = variable.all_bindings()
    if len(bindings) == len(variable.bindings):
        return [_group(variable, bindings)]
    try:
        cases = _cases(source, variable)
    except RefusalError as refusal:
        return [replace(_group(variable, bindings), failure=refusal)]
    return [replace(_group(variable, element), loose=False) for element in _by_element(cases)]


def _by_element(cases: dict[Branch, _Bindings]) -> Iterable[_Bindings]:
    shapes = {frozenset(dict(in_branch)) for in_branch in cases.values()}
    function_each = max(map(len, shapes)) <= VECTOR or (len(shapes) == 1 and len(cases) > 3)
    if not function_each:
        return cases.values()
    elements: dict[Branch, _Bindings] = {}
    for branch, in_branch in cases.items():
        numbered = [((*_numbers(branch), *index), binding) for index, binding in in_branch]
        elements.setdefault(_conditions(branch), []).extend(numbered)
    return elements.values()


def gathered(name: str, shown: str, parts: Mapping[Subscripts, Group]) -> Group:
    """Make one group of several, each under an index of its own."""
    groups = parts.values()
    entries = {}
    for lead, group in parts.items():
        part = ArrayValue(group.entries).squeezed().entries
        entries.update({(*lead, *index): entry for index, entry in part.items()})
    return Group(
        name,
        shown,
        entries,
        min(group.start for group in groups),
        failure=next(filter(None, (group.failure for group in groups)), None),
        mentions=frozenset().union(*(group.mentions for group in groups)),
        depends=frozenset().union(*(group.depends for group in groups)),
        used=all(group.used for group in groups),
        feeds_failure=any(group.feeds_failure for group in groups),
        loose=True,
    )


def _as_series(name: str, members: list[Group]) -> list[Group]:
    """Join N1, N2, N3, unless two of them have the same number."""
    parts = {tuple(int(digits[:9]) for digits in re.findall(r"\d+", g.name)): g for g in members}
    if len(members) == 1 or len(parts) < len(members):
        return members
    return [gathered(name, f"{parts[min(parts)].shown} to {parts[max(parts)].shown}", parts)]


def groups_of(source: Source, variables: Iterable[Variable]) -> list[Group]:
    groups: list[Group] = []
    series: dict[tuple[int, str], list[Group]] = {}
    for variable in variables:
        found = _of_variable(source, variable)
        if len(found) == 1 and found[0].loose and stem(variable.name) != variable.name:
            series.setdefault((variable.routine, stem(variable.name)), []).extend(found)
        else:
            groups += found
    for (_, name), members in series.items():
        groups += _as_series(name, members)
    return sorted(groups, key=lambda group: group.start)
