"""Set the formulas of a document apart from its text. Offsets stay as they are."""

import re
from collections.abc import Callable
from functools import partial
from itertools import cycle, pairwise

from ....inputs.source import Cell, RefusalError, Source, blank, blanked
from ..formulas.lexer import BREAK, GAP, kinds_of, tokenize
from ..languages import Language
from ..names import is_formula, is_prose
from ..titles import Title, checked, parse_title

_DISPLAYS = r"(?:equation|align|aligned|alignat|flalign|eqnarray|gather|multline|displaymath|split)"
_DELIMITER = re.compile(
    rf"\\\\|\\\$|(?P<both>\$\$?)|(?P<opens>\\[\[(]|\\begin\{{{_DISPLAYS}\*?\}}(?:\{{\d\}})?)"
    rf"|(?P<closes>\\[\])]|\\end\{{{_DISPLAYS}\*?\}})"
)
_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"
# An array or a brace that only lays equations out.
_SYSTEM = re.compile(
    rf"((?:\\left\\\{{\s*)?\\begin\{{(array|tabular|matrix|cases)\}}(?:\[\w\])?(?:(?<=array\}}){_GROUP}|(?<=tabular\}}){_GROUP})?)"
    r"((?:(?!\\begin\{(?:array|tabular|matrix|cases)\})[\s\S])*?)(\\end\{\2\}(?:\s*\\right\\\})?)"
)
_CASE_NUMBER = re.compile(
    r"(?:[,;]\s*)?&\s*(?:\\(?:text|mbox)\{[a-z ]*\}[\s~]*)?"
    r"\(?[a-z]\s*=\s*(\d{1,4})\)?[,.;]?\s*(?:\\\\|\Z)"
)
_BRACE_BEFORE = re.compile(r"\\left\\\{(?=\s*\\begin\{align)")
_COMMAND = re.compile(
    r"\\(?:documentclass|usepackage|(?:sub)*section\*?|chapter|paragraph|caption|title|author|date"
    rf"|(?:re)?newcommand|(?:top|mid|bottom)rule|centering|maketitle)\b(?:\[[^\]]*\]|{_GROUP})*"
)
_BOLD = re.compile(r"(?<![\w)])(\*\*)([A-Za-z][^*\n]*)\*\*(?![\w(])")
_DRAWN = re.compile(r"[⎛-⎭─]")


def _refuse_drawings(text: str) -> None:
    """Algebra systems draw fractions and powers on several lines, which would pass for rows."""
    advice = "is printed in two dimensions, on several lines; print the formulas on one line each"
    if found := re.search(r"^[^\n]*?(-{2,}|─+)[^\n]*\n[ \d]*\d *$", text, re.MULTILINE):
        raise RefusalError(found.start(1), f"this fraction {advice}")
    if found := _DRAWN.search(text):
        raise RefusalError(found.start(), f"this {advice}")
    for found in re.finditer(r"^( +\d[ \d]*)\n(?=(.+))", text, re.MULTILINE):
        below = found[2].ljust(len(found[1]))
        columns = [digits.start() for digits in re.finditer(r"\d+", found[1])]
        if all(
            below[c] == " " and (below[c - 1].isalnum() or below[c - 1] == ")") for c in columns
        ):
            raise RefusalError(found.start() + columns[0], f"this exponent {advice}")


def _only_code(source: Source) -> str:
    """Keep what the fences of a Markdown file hold."""
    if not source.code_fences:
        return source.text
    pieces = []
    at = 0
    for start, stop, _ in source.code_fences:
        source.pass_over_text(at, start)
        pieces += [blank(source.text[at:start]), source.text[start:stop]]
        at = stop
    source.pass_over_text(at, len(source.text))
    return "".join(pieces)


def _delimiters(source: Source, text: str) -> list[tuple[int, int, str]]:
    marks = [(m.start(), m.end(), m.lastgroup) for m in _DELIMITER.finditer(text) if m.lastgroup]
    for start, stop, language in source.fences:
        if language == "math":
            marks += [(start, start + 1, "opens"), (stop - 1, stop, "closes")]
    return sorted(marks)


def _is_text(piece: str, language: Language) -> bool:
    """Decide for a piece of a line that stands outside a document's mathematics."""
    tokens = list(tokenize(piece, language))
    if {"=", "begin", "end"} & set(kinds_of(tokens)):
        return False
    wordy = "name" in kinds_of(tokens) and not is_formula(tokens)
    return is_prose(tokens) or wordy or piece.lstrip().startswith("#")


def _without_text(source: Source, piece: Cell, language: Language) -> str:
    def kept(line: re.Match[str]) -> str:
        if not _is_text(line[0], language):
            return line[0]
        source.pass_over_prose(piece.offset + line.start())
        return BREAK.ljust(len(line[0]))

    return re.sub(r"\S.*", kept, piece.text)


def _mathematics(source: Source, text: str, language: Language) -> str:
    """Make delimiters into breaks and gaps. A line of mathematics ends only where TeX ends it."""
    marks = _delimiters(source, text)
    if not marks:
        return text
    pieces = []
    at = 0
    depth = 0
    dollars = cycle(("opens", "closes"))
    for start, stop, kind in [*marks, (len(text), len(text), "closes")]:
        if start < at:
            continue
        before = text[at:start]
        mark = text[start:stop]
        if depth:
            pieces.append(before.replace("\n", " "))
        else:
            pieces.append(_without_text(source, Cell(before, at), language))
        inline = re.fullmatch(r"\$|\\[()]|.*(?:aligned|split).*", mark)
        pieces.append((GAP if inline else BREAK).ljust(len(mark))[: len(mark)])
        opens = (next(dollars) if kind == "both" else kind) == "opens"
        at = stop
        depth = max(depth + (1 if opens else -1), 0)
    return "".join(pieces)


def _without(pattern: re.Pattern[str], pass_over: Callable[[int, int], None], text: str) -> str:
    def remove(match: re.Match[str]) -> str:
        pass_over(*match.span())
        return blank(match[0])

    return pattern.sub(remove, text)


def _unwrapped(system: re.Match[str]) -> str:
    """Equations lose the array around them. Cases i = 1, 2, … in this order become a list."""
    numbers = [int(number) for number in _CASE_NUMBER.findall(system[3])]
    if len(numbers) == system[3].count("=") > 1 and all(b == a + 1 for a, b in pairwise(numbers)):
        items = _CASE_NUMBER.sub(lambda match: "," + blank(match[0])[1:], system[3])
        return "[" + blank(system[1])[1:] + items + blank(system[4])[:-1] + "]"
    if "=" not in system[3]:
        return system[0]
    return blank(system[1]) + system[3] + blank(system[4])


def formulas_of(source: Source, language: Language) -> tuple[str, dict[int, Title]]:
    """Give the text with its markup taken out, and the titles in it by their offsets."""
    if language.code:
        return _only_code(source), {}
    text = source.text
    titles = {}
    if language.typeset:
        text = _without(re.compile(language.comments), partial(source.pass_over, "comments"), text)
    _refuse_drawings(text)
    for line in re.finditer(r"^(?!\s*(?:#(?!#)|%|//|!)).*[LΛ].*", text, re.MULTILINE):
        if title := parse_title(line[0]):
            titles[line.start()] = checked(title, line.start())
            if "\\begin" not in line[0] and "=" not in re.sub(r"\bn ?= ?\d", "", line[0]):
                text = text[: line.start()] + blank(line[0]) + text[line.end() :]
    text = _BOLD.sub(lambda match: f"  {match[2]}  ", text)
    if language.typeset or any(fence.language == "math" for fence in source.fences):
        text = _without(_COMMAND, source.pass_over_prose, text)
        text = _SYSTEM.sub(_unwrapped, blanked(_BRACE_BEFORE, text))
        text = _mathematics(source, text, language)
    return text, titles
