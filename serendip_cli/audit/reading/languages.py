"""What differs between the languages that people paste, and how to tell which one a file is in."""

import os
import re
from dataclasses import dataclass, replace

from ...errors import unknown
from ...inputs.source import Source


@dataclass(frozen=True)
class Language:
    """The rules of a notation. Nothing else in the package asks which language it is reading."""

    name: str
    comments: str = "(?!)"  # a pattern
    code: bool = True  # xy is one name, and not a product
    typeset: bool = False  # a document, whose formulas stand among its text
    # Words and lines.
    names: str = "dotted"  # the kind of name, a key of lexer.NAME_PATTERNS
    continuation: str = r"\\(?<!\\\\)[ \t]*$|\.\.\.[ \t]*$"  # a pattern: the next line goes on
    terminator: str = ";"
    wraps: bool = False  # a line that starts with an operator goes on from the one before
    fixed_form: bool = False
    # Statements.
    assigns: str = "="
    declares: str = "c"  # in the manner of "c", "fortran" or "python"
    blocks: str = "end"  # what closes a block: "brace", "dedent" or "end"
    block_words: tuple[str, ...] = ()  # that open a block with no condition
    unnamed_routine: str = ""  # a word that starts a routine even before a bracket
    bracketed_conditions: bool = False  # if (a) b
    returns_last: bool = False  # a routine's last formula is its result
    c_rules: bool = False  # casts, octal numbers, sizes in [ ], and cases that run on
    # Arithmetic.
    power: str = "^"  # empty if there is no operator
    truncates: bool = False  # 1/4 is 0
    floors: bool = False  # 1//4 is 0
    point: str = ""  # what a whole number needs after it to be real
    spaces_multiply: bool = False  # even across lines, and f(x) is a product
    tight_products: bool = False  # 2x is a product, and 1/2x is 1/(2x)
    # Arrays.
    first_index: int = 1
    lists: str = "commas"  # or "spaces" or "either", as spaces separate items; or "python"
    entrywise: bool = False  # * multiplies arrays entry by entry
    linear_indices: bool = False  # one index counts through all the entries of a matrix
    fills_lists: bool = False  # [0.0; 8] has eight zeros
    # How it was found.
    guessed: bool = False  # from the text alone
    hinted: bool = False  # and only from the look of its lines, with no keyword or declaration
    label: str = ""  # the kind of table whose cells are in it

    @property
    def informal(self) -> bool:
        """Whether this is plain text, which may be a scrap of any language."""
        return not self.code and not self.typeset

    def __str__(self) -> str:
        return self.label or (f"fixed-form {self.name}" if self.fixed_form else self.name)


_BLOCK = r"/\*[\s\S]*?(?:\*/|\Z)"
_IF_0 = r"^[ \t]*\# *if +0\b.*(?:\n(?![ \t]*\# *(?:if|el|endif)).*)*(?=\n[ \t]*\# *(?:el|endif))"
_C_COMMENTS = rf"//(?:.*\\\n)*.*|{_BLOCK}|{_IF_0}"
_BRACES = Language(
    "C", names="scoped", wraps=True, blocks="brace", power="", truncates=True, first_index=0
)
# In notes any sign may start a comment, but not that of a spreadsheet's #N/A or of Julia's 1//4.
_HASH = r"\#(?!N/A|[A-Z/0]{3,}[!?]|\#{3,}[,;\t]).*"
_HTML = r"<!--[\s\S]*?(?:-->|\Z)"
_ANY = rf"{_HASH}|(?<![\w\\])[%!].*|(?<=[\d)])%.*|//(?! ?[\d(]).*|{_BLOCK}|{_HTML}"

_MATLAB_COMMENTS = r"^[ \t]*%\{[ \t]*\n[\s\S]*?(?:^[ \t]*%\}|\Z)|[%\#].*"
_STARRED = r"\(\*[\s\S]*?(?:\*\)|\Z)"
_BLOCK_WORDS = ("begin", "let", "try", "with", "class", "module")

LANGUAGES = {
    "c": replace(_BRACES, comments=_C_COMMENTS, bracketed_conditions=True, c_rules=True),
    "rust": replace(
        _BRACES,
        name="Rust",
        comments=rf"//.*|{_BLOCK}",
        returns_last=True,
        point=".0",
        fills_lists=True,
    ),
    "fortran": Language(
        "Fortran",
        r"!.*",
        names="fortran",
        continuation="&",
        declares="fortran",
        bracketed_conditions=True,
        power="**",
        truncates=True,
        entrywise=True,
    ),
    "matlab": Language(
        "MATLAB",
        _MATLAB_COMMENTS,
        continuation=r"\\(?<!\\\\)[ \t]*$|\.\.\..*",
        unnamed_routine="function",
        lists="spaces",
        linear_indices=True,
    ),
    "python": Language(
        "Python",
        r"\#.*",
        declares="python",
        blocks="dedent",
        block_words=_BLOCK_WORDS,
        power="**",
        floors=True,
        first_index=0,
        lists="python",
        entrywise=True,
    ),
    "julia": Language(
        "Julia",
        r"\#=[\s\S]*?(?:=\#|\Z)|\#.*",
        names="generic",
        block_words=_BLOCK_WORDS,
        unnamed_routine="function",
        returns_last=True,
        tight_products=True,
        lists="either",
        linear_indices=True,
    ),
    "maple": Language(
        "Maple",
        rf"\#.*|{_STARRED}",
        terminator=":",
        wraps=True,
        unnamed_routine="proc",
        returns_last=True,
    ),
    "maxima": Language("Maxima", _BLOCK, wraps=True, assigns=":"),
    "mathematica": Language("Mathematica", _STARRED, names="wolfram", spaces_multiply=True),
    "latex": Language(
        "LaTeX", rf"(?<!\\)%.*|{_HTML}", code=False, typeset=True, names="tex", wraps=True
    ),
    "text": Language("text", _ANY, code=False, names="tex", wraps=True, lists="either"),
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
    ("matlab", r"^[ \t]*function\b.*=|=.*(?:\.\.\.|[\w)] ?\.[*^] ?[A-Za-z(].*;|@\()"),
    ("julia", r"^[ \t]*function \w+!?\("),
]
# What only suggests a language, since notes may look the same.
_HINTS = [
    ("matlab", r"=.*(?<=[ =*])\[.*\]'?;"),
    ("c", rf"{_INDEXED}(?:\[[\d\]\[ ]+\]|\((?:0|\d+, *0)[,)][\d, )]*) *=.*;"),
    ("c", r"=.*;[ \t]*/[/*]|=.*\d\.\d*f\b"),
    ("matlab", rf"{_INDEXED}\([\w,: ]+\) *=.*\*.*;"),
    ("fortran", rf"{_INDEXED}\([\d, ]+\) *=.*\*"),
    ("python", rf"{_INDEXED}\[0[,\]].*=.*\*|^[ \t]*(?:if .*:$|return .*\*)"),
]
_OUR_TABLES = re.compile(r"\s*(?:## [SQ]\S*_\d|% Needs |\\documentclass|family,r,k)")
_FIXED_LINE = re.compile(r"[cC*#].*|\s*(?:!.*)?|[ \d]{5}.*|[ \d]*\t.*")


def _by_content(text: str) -> Language:
    lines = [line[:300] for line in text[:200_000].split("\n")]
    sample = "\n".join(line for line in lines if not re.match(r"\s*(?:[%!]|//|#(?!include))", line))
    for name, sign in [*_SIGNS, *_HINTS]:
        if re.search(sign, sample, re.MULTILINE):
            return replace(LANGUAGES[name], guessed=True, hinted=(name, sign) in _HINTS)
    return replace(TEXT, guessed=True, hinted=True)


def _by_label(source: Source, text: str) -> str | None:
    """Find the language that the file's ending, its title or one of its fences names."""
    ending = os.path.splitext(source.name)[1][1:].lower()
    if ending == "tex" or _OUR_TABLES.match(source.whole):
        return "latex" if "\\" in source.whole else "text"
    if ending == "m" and _by_content(text).spaces_multiply:
        return "mathematica"
    labels = [ending, *(fence.language for fence in source.code_fences)]
    found = (
        name for label in labels for name, endings in _ENDINGS.items() if label in endings.split()
    )
    return next(found, None)


def _is_fixed_form(text: str) -> bool:
    """Whether statements start in column 7, and the first one is no continuation."""
    lines = text.split("\n")
    first = next((line for line in lines if re.match(r"[ \d\t]+[^\s!]", line)), "")
    indented = re.match(r"[ \d]{5}[ 0]|[ \d]*\t", first)
    return bool(indented) and all(map(_FIXED_LINE.fullmatch, lines))


def language_of(source: Source, stated: str | None = None) -> Language:
    """Find the language: as stated, or by the file's ending or fences, or by what it holds."""
    if stated is not None and str(stated).lower() not in LANGUAGES:
        raise unknown("language", stated, LANGUAGES)
    text = "\n".join(source.whole[f.start : f.stop] for f in source.code_fences) or source.whole
    name = (stated or _by_label(source, text) or "").lower()
    language = LANGUAGES.get(name) or _by_content(text)
    if language.declares == "fortran" and _is_fixed_form(text):
        return replace(language, fixed_form=True, hinted=False)
    return language
