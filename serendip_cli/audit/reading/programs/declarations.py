"""What a routine declares, where that changes what an assignment stores.

A formula may be right as mathematics and wrong as code: its name holds only integers, its entry
lies outside the array, or it hides another variable or shares its storage.
"""

import re
from dataclasses import dataclass
from string import ascii_lowercase

from ....inputs.source import RefusalError, Source
from ..formulas.lexer import Token, closing, kinds_of, outside, split, texts_of
from ..formulas.values import Entry, Subscripts
from ..languages import Language
from .blocks import Scope
from .headers import Header
from .targets import Target, spelled
from .variables import RESULT

_INTEGER = re.compile(
    r"(?i)\b(?:integer|long|short|unsigned|u?int(?:\d+(?:_t)?)?|size_t|[iu](?:8|16|32|64|size))\b"
)
_REAL = re.compile(r"(?i)\b(?:double|float\d*|real|f32|f64)\b")
_INTEGERS = {"integer": "declared an integer", "letter": "an integer by its first letter"}
_FORTRAN_TYPES = ("integer", "real", "double", "doubleprecision", "complex", "logical", "type")
# Fortran that may give a name its type somewhere else than in a declaration of its routine.
_TYPED_ELSEWHERE = re.compile(
    r"(?im)^[^\w\n]*(?:use|include|module|contains)\b|\bfunction +\w+ *\("
)
_IMPLICIT_NONE = re.compile(r"(?i)\bimplicit +none\b")
_INTEGER_ARRAY = re.compile(
    r"\bdtype *= *[\w.\"']*\bu?int\d*\b|\barray\(\[[-\d,\[\] ]+\]\)$"  # NumPy
    r"|\b(?:zeros|empty|ones)\((?:U?Int\d*,|.*, *(?:np\.|[\"'])?u?int\d*[\"']?\))"
    r"|\{(?:\d+, *)?U?Int\d*[,}]"  # Julia
)
_COMMA_INDEX = re.compile(r"\w\[[\w +*-]+,")
_TWO_INDICES = re.compile(r"\[,\]|mdspan")
_REPEATED_ROW = re.compile(r"\[ *\[[^\[\]]*\](?: *\* *\w+)? *\] *\*|\w+ *\* *\[ *\[")

Bounds = list[range | None]  # of each index, if they are plain numbers


@dataclass
class _Declared:
    kind: str = ""  # "integer", "inferred" from the value, "other", or empty if it has no type
    bounds: Bounds | None = None
    scope: Scope | None = None
    hides: bool = False
    shares: str = ""  # why setting one of its entries sets another too


def _kind(type_text: str) -> str:
    if re.search(r"\bauto\b", type_text):
        return "inferred"
    type_text = re.sub(r"^\s*template *<.*?>", "", type_text)
    return "integer" if _INTEGER.search(type_text) and not _REAL.search(type_text) else "other"


def _fortran_bounds(tokens: list[Token]) -> Bounds | None:
    """Read the bounds of name(4, 0:2). Old code writes name(1) for any size."""
    if len(tokens) < 2 or tokens[1].kind != "(":
        return None
    bounds: Bounds = []
    for part in split(tokens[2 : closing(tokens, 1)], ","):
        ends = re.fullmatch(r"(?:(\d{1,9}):)?(\d{1,9})", "".join(token.text for token in part))
        bounds.append(
            range(int(ends[1] or 1), int(ends[2]) + 1) if ends and ends[0] != "1" else None
        )
    return bounds


def _fortran_parts(tokens: list[Token]) -> tuple[Bounds | None, list[Token]]:
    """Part a declaration into the bounds that all of its names share, and those names."""
    attributes, *names = split(tokens, "::")
    if names:
        sized = (part for part in split(attributes, ",")[1:] if texts_of(part[:1]) == ["dimension"])
        return _fortran_bounds(next(sized, [])), names[0]
    places = outside(split(tokens, "=")[0], "name")[1:]
    return None, tokens[
        next((at for at in places if tokens[at].text != "precision"), len(tokens)) :
    ]


def _c_bounds(tokens: list[Token]) -> Bounds:
    """Read the bounds of name[4][2]."""
    sizes = re.findall(r"\[([^\]]*)\]", "".join(token.text for token in tokens))
    return [range(int(size)) if re.fullmatch(r"[0-9]{1,9}", size) else None for size in sizes]


def _storage_fault(declared: _Declared, target: Target, index: Subscripts) -> str | None:
    name = target.spelled
    bounds = declared.bounds or []
    if declared.hides:
        return f"{name} is declared again in an inner block, and hides the first; rename one"
    if declared.shares and target.index:
        return f"this sets other entries too: {declared.shares}"
    if not target.index or outside(target.index, ":") or len(bounds) != len(index):
        return None
    faults = (
        f"the index {i} lies outside {name}, which is declared from {span.start} to {span.stop - 1}"
        for i, span in zip(index, bounds)
        if span is not None and i not in span
    )
    return next(faults, None)


class Declarations:
    def __init__(self, source: Source, language: Language, in_routine: bool = False) -> None:
        self._source = source
        self._language = language
        self._names: dict[str, _Declared] = {}
        self._whole = in_routine and not source.chosen_lines  # a fragment shows too little
        # The first letters that make an undeclared name an integer.
        self._letters = set("ijklmn" if self._whole and language.declares == "fortran" else "")
        self._says_implicit = False

    @property
    def integers(self) -> set[str]:
        return {name for name, declared in self._names.items() if declared.kind == "integer"}

    def note_header(self, header: Header) -> None:
        """Take note of the types in a routine's header. Python's have no effect."""
        if self._language.declares == "python" or not header.result:
            return
        for name, tokens in header.parameters.items():
            kind = _kind(re.sub(rf"\b{re.escape(name)}\b", "", spelled(self._source, tokens)))
            if kind == "integer":
                self._names[name] = _Declared(kind)
        *words, last = header.result  # Fortran assigns a function's result to its name
        if _kind(spelled(self._source, header.result)) == "integer" and words:
            self._names[RESULT] = self._names[last.text] = _Declared("integer")

    def _refuse_comma_index(self, tokens: list[Token]) -> None:
        """In C, a[3, 1] is a[1]. Some of its relatives do have two indices there."""
        language = self._language
        source = self._source
        if not language.c_rules or language.hinted or source.name.endswith(".cs"):
            return
        found = _COMMA_INDEX.search(source.text, tokens[0].start, tokens[-1].stop)
        if found and "=" in kinds_of(tokens) and not source.matches(_TWO_INDICES):
            raise RefusalError(found.end() - 1, "in C, a[i, j] is a[j]; write a[i][j]")

    def note(self, tokens: list[Token], scope: Scope) -> None:
        """Take note of what a logical line declares, before it is read."""
        if not self._language.code:
            self._in_notes(tokens)
        elif self._language.declares == "fortran":
            self._fortran(tokens)
        elif len(tokens) > 2 and tokens[0].text == "#":  # define
            self._names[tokens[2].text] = _Declared("inferred")
        elif self._language.blocks != "brace" and kinds_of(tokens[1:2]) == ["="]:
            self._allocation(tokens)
        else:
            self._refuse_comma_index(tokens)
            self._c(tokens, scope)

    def _in_notes(self, tokens: list[Token]) -> None:
        """Read notes as a scrap of code. But long and short are words of a sentence here."""
        left = split(tokens, "=")[0]
        names = [left[at].text for at in outside(left, "name")]
        if len(names) > 1:
            whole = "int" in names[:-1] or "integer" in names[:-1]
            self._names[names[-1]] = _Declared("integer" if whole else "other")

    def _allocation(self, tokens: list[Token]) -> None:
        *targets, value = split(tokens, "=")
        text = self._source.text[value[0].start : value[-1].stop] if value else ""
        names = [target[0].text for target in targets if len(target) == 1]
        shares = ""
        if len(names) > 1:
            shares = f"{' and '.join(names[:2])} are one array"
        elif _REPEATED_ROW.match(text):
            shares = f"the rows of {names[0]} are one list, repeated"
        kind = "integer" if _INTEGER_ARRAY.search(text) else "other"
        self._names.update({name: _Declared(kind, shares=shares) for name in names})

    def _c(self, tokens: list[Token], scope: Scope) -> None:
        first, *others = (split(part, "=", "(", "{", ":")[0] for part in split(tokens, ","))
        head = first[: max(outside(first, "name"), default=0)]
        is_type = re.fullmatch(r"name(?:name|[*&])*", "".join(kinds_of(head)))
        if not is_type or head[0].text == "return":
            return
        for part in [first[len(head) :], *others]:
            for name in texts_of(part, "name")[:1]:
                outer = self._names.get(name, _Declared()).scope
                hides = outer is not None and scope.lies_in(outer)
                bounds = _c_bounds(part) if self._language.c_rules else None
                self._names[name] = _Declared(
                    _kind(spelled(self._source, head)), bounds, scope, hides
                )

    def _fortran(self, tokens: list[Token]) -> None:
        word = tokens[0].text
        if word == "implicit":
            self._implicit(tokens)
        if word not in (*_FORTRAN_TYPES, "dimension"):
            return
        shared, names = _fortran_parts(tokens)
        for part in filter(None, split(names, ",")):
            declared = self._names.setdefault(part[0].text, _Declared())
            declared.bounds = _fortran_bounds(part) or shared or declared.bounds
            if word != "dimension":
                declared.kind = _kind(word)

    def _implicit(self, tokens: list[Token]) -> None:
        """Read implicit real*8 (a-h, o-z), which leaves I to N as they are."""
        self._says_implicit = True
        for part in split(tokens[1:], ","):
            opening = outside(part, "(")
            if not opening:  # none
                self._letters.clear()
                continue
            inside = "".join(token.text for token in part[opening[-1] :])
            for first, last in re.findall(r"([a-z])(?:-([a-z]))?", inside):
                letters = {c for c in ascii_lowercase if first <= c <= (last or first)}
                if part[0].text == "integer" and self._whole:
                    self._letters |= letters
                else:
                    self._letters -= letters

    def _is_integer_by_letter(self, target: Target, fraction: bool) -> bool:
        """Apply the rule only if the routine shows that it relies on it. Otherwise mention it."""
        if target.name[:1] not in self._letters or "." in target.name:
            return False
        if self._says_implicit and not self._source.matches(_TYPED_ELSEWHERE):
            return True
        if fraction and not self._source.matches(_IMPLICIT_NONE):
            self._source.assume(target.start, "implicit_reals")
        return False

    def stored(self, target: Target, index: Subscripts, entry: Entry) -> Entry | RefusalError:
        """Give what an entry of this variable holds after it is assigned."""
        declared = self._names.get(target.name, _Declared())
        if fault := _storage_fault(declared, target, index):
            return RefusalError(target.start, fault)
        constant = entry.polynomial.constant
        fraction = constant is None or constant.denominator != 1
        kind = declared.kind
        if not kind and self._is_integer_by_letter(target, fraction):
            kind = "letter"
        if kind in _INTEGERS and fraction:
            message = f"{target.spelled} is {_INTEGERS[kind]}, and would lose its fraction"
            return RefusalError(target.start, message)
        return entry._replace(integer=kind in _INTEGERS or (entry.integer and kind == "inferred"))
