"""The names that a listing sets, entry by entry, with the branch in which each is set."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import zip_longest

from ....errors import quoted
from ....inputs.source import RUN_INSTEAD, RefusalError
from ..formulas.evaluator import FormulaEvaluator
from ..formulas.polynomials import ZERO
from ..formulas.trees import Identifier
from ..formulas.values import ArrayValue, Entry, Subscripts, Value, is_zero
from .blocks import Branch
from .targets import Target

_MAX_USES = 200
OWN_ROUTINE = "a routine of the file"  # among the names that a failed formula depends on
RESULT = "the result"  # the name of what a routine returns


@dataclass(eq=False)
class Binding:
    value: Entry | RefusalError  # the error is raised only if the value is needed
    branch: Branch
    start: int
    read: bool = False
    mentions: frozenset[str] = frozenset()  # of a failed statement: the open names that it has
    depends: frozenset[str] = frozenset()  # those, and the names in failed ones that it needs


@dataclass
class Variable:
    name: str
    spelled: str
    routine: int
    bindings: dict[Subscripts, list[Binding]] = field(default_factory=dict)  # one for each branch
    parameters: list[str] = field(default_factory=list)
    zeroed: int | None = None  # where all of it is set to zero
    conflict: RefusalError | None = None
    plain: bool = False
    feeds_failure: bool = False
    branched: bool = False  # some entry has a value in several branches

    def rival_branches(self) -> Iterator[Branch]:
        """Give the branches of the entries that have a value in several."""
        if self.branched:
            for bindings in self.bindings.values():
                if len(bindings) > 1:
                    yield from (binding.branch for binding in bindings)

    def all_bindings(self) -> list[tuple[Subscripts, Binding]]:
        return [
            (index, binding) for index, bindings in self.bindings.items() for binding in bindings
        ]


def _exclusive(first: Branch, second: Branch) -> bool:
    return any(a.selector == b.selector and a.value != b.value for a, b in zip(first, second))


def _copied(entry: Entry, name: Identifier, whole: bool) -> Entry:
    """N1 in a list of results stands for its formula, but a short factor stands for itself."""
    is_function = entry.polynomial.support.bit_count() > 1 or name.text[-1].isdigit()
    if whole and is_function and entry.polynomial.varies:
        return entry
    return entry._replace(start=name.start, scale=1)


class Variables:
    def __init__(self, evaluator: FormulaEvaluator) -> None:
        self._source = evaluator.source
        self._evaluator = evaluator

        self.all: dict[tuple[int, str], Variable] = {}
        self.routine = 0
        self.hidden: set[str] = set()  # the routine's parameters, which hide outer names
        self.branch: Branch = ()
        self.marking = True  # whether a reading counts as a use
        self.of_case: Entry | None = None  # the last that was read of those set in this branch

    def find(self, name: str) -> Variable | None:
        local = self.all.get((self.routine, name))
        return local if local or name in self.hidden else self.all.get((0, name))

    def __contains__(self, name: object) -> bool:
        return self.find(str(name)) is not None

    def is_array(self, name: str) -> bool:
        variable = self.find(name)
        return variable is not None and any(variable.bindings)

    def parameters(self, name: str) -> list[str]:
        variable = self.find(name)
        return variable.parameters if variable else []

    def cases(self, names: Iterable[str]) -> list[Branch]:
        """Find the numbered cases, just inside the present branch, in which these names are set."""
        depth = len(self.branch)
        branches: dict[Branch, None] = {}
        for variable in filter(None, map(self.find, dict.fromkeys(names))):
            branches |= dict.fromkeys(variable.rival_branches())
        inner = [branch for branch in branches if branch[:depth] == self.branch != branch]
        numbers = [branch for branch in inner if isinstance(branch[depth].value, int)]
        if len(numbers) < 2 or len({(branch[depth].selector, len(branch)) for branch in inner}) > 1:
            return []
        return inner if len(inner[0]) == depth + 1 else []

    def forget(self, name: str) -> None:
        self.all.pop((self.routine, name), None)
        self.hidden.add(name)

    def local(self, target: Target) -> Variable:
        """Give the variable of the present routine, which is made if it is new."""
        key = self.routine, target.name
        return self.all.setdefault(key, Variable(target.name, target.spelled, self.routine))

    def _visible(self, bindings: list[Binding], name: Identifier) -> Entry | None:
        bindings = [binding for binding in bindings if not _exclusive(binding.branch, self.branch)]
        if not bindings:
            return None
        last = bindings[-1]
        if len(bindings) > 1 and last.branch != self.branch[: len(last.branch)]:
            raise RefusalError(
                name.start,
                f"the value of {quoted(name.text)} depends on a condition (line "
                f"{self._source.line(last.start)}); choose one case with --lines. {RUN_INSTEAD}",
            )
        if isinstance(last.value, RefusalError):
            last.read |= self.marking
            raise last.value
        entry = last.value
        if last.branch and last.branch == self.branch:
            self.of_case = entry
        uses = self._evaluator.uses
        uses.add(entry.start)
        if len(entry.uses) < _MAX_USES:
            uses.update(entry.uses)
        last.read |= self.marking
        return entry

    def read(self, name: Identifier, index: list[int | None]) -> Value:
        """Give some entries of a variable. None in the index takes every value."""
        variable = self.find(name.text)
        assert variable is not None
        exact = tuple(i for i in index if i is not None)
        if () in variable.bindings and not exact:
            index = []
        if None not in index and (entry := self._visible(variable.bindings.get(exact, []), name)):
            return _copied(entry, name, whole=not exact)
        found = self._matching(variable, name, index)
        linear = len(index) == 1 and self._evaluator.language.linear_indices
        if found and not linear:
            return ArrayValue(found, variable.plain)
        return self._unset(variable, name, index, linear)

    def _matching(
        self, variable: Variable, name: Identifier, index: list[int | None]
    ) -> dict[Subscripts, Entry]:
        found = {}
        for subscripts, bindings in variable.bindings.items():
            matches = len(subscripts) >= len(index) and all(
                i in (None, j) for i, j in zip(index, subscripts)
            )
            if matches and (entry := self._visible(bindings, name)):
                found[tuple(j for i, j in zip_longest(index, subscripts) if i is None)] = entry
        return found

    def _unset(
        self, variable: Variable, name: Identifier, index: list[int | None], linear: bool
    ) -> Value:
        """Read where no entry has this index: a zero, or an entry counted down the columns."""
        whole = self._visible(variable.bindings.get((), []), name)
        if whole and is_zero(whole):
            return whole._replace(start=name.start)
        if linear and (value := self._counted(variable, name, index[0])):
            return value
        if variable.zeroed is not None:
            return Entry(ZERO, name.start)
        raise RefusalError(name.start, f"this entry of {quoted(name.text)} has no value here")

    def _counted(self, variable: Variable, name: Identifier, number: int | None) -> Value | None:
        order = sorted(variable.bindings, key=lambda subscripts: subscripts[::-1])
        if len(order) < 2:
            return None
        if number is None:
            entries = [self._visible(variable.bindings[subscripts], name) for subscripts in order]
            return ArrayValue({(i, 1): entry for i, entry in enumerate(entries, 1) if entry})
        if len(order[0]) > 1 and 0 < number <= len(order):
            return self.read(name, list(order[number - 1]))
        return None

    def write(self, target: Target, index: Subscripts, binding: Binding) -> None:
        variable = self.local(target)
        room = variable.bindings.pop((), []) if index else []  # it only made room for entries
        if room and is_zero(room[-1].value):
            variable.zeroed = room[-1].start
        bindings = variable.bindings.setdefault(index, [])
        self._overwrite(variable, bindings, binding.start)
        bindings.append(binding)
        variable.branched |= len(bindings) > 1

    def clear(self, target: Target) -> None:
        """Drop a variable's entries in this branch, before all of it is set."""
        variable = self.local(target)
        for bindings in variable.bindings.values():
            self._overwrite(variable, bindings, target.start)
        variable.bindings = {
            index: history for index, history in variable.bindings.items() if history
        }

    def _overwrite(self, variable: Variable, bindings: list[Binding], start: int) -> None:
        """Drop this branch's value. If nothing used it, that is a slip such as a wrong index."""
        for old in [old for old in bindings if old.branch == self.branch]:
            bindings.remove(old)
            harmless = isinstance(old.value, RefusalError) and not old.mentions
            if not (old.read or is_zero(old.value) or harmless or variable.conflict):
                variable.conflict = self._conflict(variable, old.start, start)

    def _conflict(self, variable: Variable, old: int, new: int) -> RefusalError:
        first = self._source.line(old)
        second = self._source.line(new)
        advice = "If these are two elements, choose one with --lines"
        if variable.name == RESULT:
            message = f"this gives the result, and so does line {second}"
            return RefusalError(old, f"{message}. Does it belong to the line before? {advice}")
        message = f"this is assigned twice, in lines {first} and {second}"
        return RefusalError(
            new, f"{message}, and the first value is lost. Is an index wrong? {advice}"
        )
