"""What differs between the languages that people paste, and how to tell which one a file is in."""

import os
import re
from dataclasses import dataclass, replace

from ..errors import unknown
from .source import Source


@dataclass(frozen=True)
class Language:
    name: str
    comments: str = "(?!)"  # a pattern
    code: bool = True  # xy is one name, and not a product
    blocks: str = "end"  # what closes a block: "brace", "dedent" or "end"
    truncates: bool = False  # 1/4 is 0
    power: str = "^"  # empty if there is no operator
    first_index: int = 1
    wraps: bool = False  # a line that starts with an operator goes on from the one before
    fixed_form: bool = False
    guessed: bool = False  # from the text alone
    label: str = ""  # the kind of table whose cells are in it

    def __str__(self) -> str:
        return self.label or "fixed-form " * self.fixed_form + self.name


_BLOCK = r"/\*[\s\S]*?(?:\*/|\Z)"
_IF_0 = r"^[ \t]*\# *if +0\b.*(?:\n(?![ \t]*\# *(?:if|el|endif)).*)*(?=\n[ \t]*\# *(?:el|endif))"
_C_COMMENTS = rf"//(?:.*\\\n)*.*|{_BLOCK}|{_IF_0}"
_C = Language("C", _C_COMMENTS, blocks="brace", truncates=True, power="", first_index=0, wraps=True)
# In notes any sign may start a comment, but not that of a spreadsheet's #N/A or of Julia's 1//4.
_HASH = r"\#(?!N/A|[A-Z/0]{3,}[!?]|\#{3,}[,;\t]).*"
_HTML = r"<!--[\s\S]*?(?:-->|\Z)"
_ANY = rf"{_HASH}|(?<![\w\\])[%!].*|(?<=[\d)])%.*|//(?! ?[\d(]).*|{_BLOCK}|{_HTML}"

LANGUAGES = {
    "c": _C,
    "rust": replace(_C, name="Rust", comments=rf"//.*|{_BLOCK}"),
    "fortran": Language("Fortran", r"!.*", truncates=True, power="**"),
    "matlab": Language("MATLAB", r"^[ \t]*%\{[ \t]*\n[\s\S]*?(?:^[ \t]*%\}|\Z)|[%\#].*"),
    "python": Language("Python", r"\#.*", blocks="dedent", power="**", first_index=0),
    "julia": Language("Julia", r"\#=[\s\S]*?(?:=\#|\Z)|\#.*"),
    "maple": Language("Maple", r"\#.*|\(\*[\s\S]*?(?:\*\)|\Z)", wraps=True),
    "maxima": Language("Maxima", _BLOCK, wraps=True),
    "mathematica": Language("Mathematica", r"\(\*[\s\S]*?(?:\*\)|\Z)"),
    "latex": Language("LaTeX", rf"(?<!\\)%.*|{_HTML}", code=False, wraps=True),
    "text": Language("text", _ANY, code=False, wraps=True),
}
TEXT = LANGUAGES["text"]

# A file's ending, or the word after a Markdown fence.
_ENDINGS = {
    "c": "c h cc cpp cxx c++ hh hpp hxx h++ cu cuh cl java cs go",
    "rust": "rs rust",
    "fortran": "f for ftn f77 f90 f95 f03 f08 fortran",
    "matlab": "m matlab octave",
    "python": "py pyx pxi python",
    "julia": "jl julia",
    "maple": "mpl maple",
    "maxima": "mac wxm maxima",
    "mathematica": "wl wls mathematica wolfram",
}
_INDEXED = r"^[ \t]*[\w.]+"
# What only one language has, in the order in which it is looked for.
_SIGNS = [
    ("python", r"^[ \t]*(?:def \w+\(|import \w+[\w. ]*$|from [\w.]+ import|elif )"),
    ("python", r"\b(?:np|numpy|sp)\.\w|(?<!\\)\blambda [\w, ]+:|\.append\("),
    ("rust", r"^[ \t]*(?:let (?:mut )?[\w(\[].*=.*;|(?:pub )?fn \w)|^[ \t]*\d+ =>"),
    ("c", r"^[ \t]*(?:#include|switch *\(.*\{|case \d+ *:)|\b(?:std|Eigen)::|\w <<.*,"),
    ("c", r"\b(?:double|float|void|auto)\b[ *&]+\w.*[;{]|\)\s*\{[ \t]*\n[\s\S]{0,400};"),
    ("fortran", r"(?i:^[ \t]*(?:subroutine \w+ ?\(|implicit (?:none|real|double)|select case))"),
    ("fortran", r"(?i:^[ \t]*(?:real ?[*(].*\w|double precision))"),
    ("julia", r"&& *return|\w::[A-Z]|@(?:inbounds|SVector|SMatrix)"),
    ("c", r"\breturn\b.*[^\s;].*;[ \t]*(?://.*)?$"),
    ("mathematica", r"\\\[[A-Z][a-z]+\]|\w_ *[,\]].*=|^[ \t]*\(\*"),
    ("latex", r"\\(?:[A-Za-z]{2}|\\|\[)|\$\$|\$[^$\n]*[\w)}]\$"),
    ("maple", r":=.*[;:][ \t]*(?:#.*)?$|:= *proc"),
    ("maxima", r"^[ \t]*[\w\[\](), ]+:.*\$[ \t]*$"),
    ("fortran", r"=.*(?:[\d.][dD][-+]?\d|\d\.\d*_\w|\(/|&[ \t]*$)|=.*\n {5}[&$1-9] *[-+*/(]"),
    (
        "matlab",
        r"^[ \t]*function\b.*=|=.*(?:\.\.\.|[\w)] ?\.[*^] ?[A-Za-z(].*;|@\(|(?<=[ =*])\[.*\]'?;)",
    ),
    ("julia", r"^[ \t]*function \w+!?\("),
    ("c", rf"{_INDEXED}(?:\[[\d\]\[ ]+\]|\((?:0|\d+, *0)[,)][\d, )]*) *=.*;"),
    ("c", r"=.*;[ \t]*/[/*]|=.*\d\.\d*f\b"),
    ("matlab", rf"{_INDEXED}\([\w,: ]+\) *=.*\*.*;"),
    ("fortran", rf"{_INDEXED}\([\d, ]+\) *=.*\*"),
    ("python", rf"{_INDEXED}\[0[,\]].*=.*\*|^[ \t]*(?:if .*:$|return .*\*)"),
]
_OUR_TABLES = re.compile(r"\s*(?:## [SQ]\S*_\d|% Needs |\\documentclass|family,r,k)")
_FIXED_LINE = re.compile(r"[cC*#].*|\s*(?:!.*)?|[ \d]{5}.*|[ \d]*\t.*")


def _by_ending(word: str) -> str | None:
    return next((name for name, endings in _ENDINGS.items() if word in endings.split()), None)


def _by_signs(text: str) -> str:
    lines = [line[:300] for line in text[:200_000].split("\n")]
    sample = "\n".join(line for line in lines if not re.match(r"\s*(?:[%!]|//|#(?!include))", line))
    return next((name for name, sign in _SIGNS if re.search(sign, sample, re.MULTILINE)), "text")


def _is_fixed_form(text: str) -> bool:
    """Statements start in column 7, and the first one is no continuation."""
    lines = text.split("\n")
    first = next((line for line in lines if re.match(r"[ \d\t]+[^\s!]", line)), "")
    return bool(re.match(r"[ \d]{5}[ 0]|[ \d]*\t", first)) and all(
        map(_FIXED_LINE.fullmatch, lines)
    )


def language_of(source: Source, stated: str | None = None) -> Language:
    """As stated, or by the file's ending, or by its fences, or by what it holds."""
    if stated is not None and str(stated).lower() not in LANGUAGES:
        raise unknown("language", stated, LANGUAGES)
    fenced = [fence for fence in source.fences if fence.language not in ("math", "latex", "tex")]
    text = "\n".join(source.whole[f.start : f.stop] for f in fenced) if fenced else source.whole
    ending = os.path.splitext(source.name)[1][1:].lower()
    labels = [ending, *(fence.language for fence in fenced)]
    name = stated.lower() if stated else next(filter(None, map(_by_ending, labels)), None)
    if not stated and ending == "m" and _by_signs(text) == "mathematica":
        name = "mathematica"
    if not stated and (ending == "tex" or _OUR_TABLES.match(source.whole)):
        name = "latex" if "\\" in source.whole else "text"
    language = LANGUAGES[name] if name else replace(LANGUAGES[_by_signs(text)], guessed=True)
    if language.name == "Fortran" and _is_fixed_form(text):
        return replace(language, fixed_form=True)
    return language
