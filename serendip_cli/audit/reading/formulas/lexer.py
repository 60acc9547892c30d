"""The words of formulas and of code, as people type them and as programs print them.

Pygments is not used for comments and strings: most of what is pasted is a fragment, or a mixture
of notations that no one lexer has, and the few patterns in languages.py cover them all.
"""

import itertools
import re
from collections.abc import Container, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from ....inputs.characters import ACCENTS, FONTS, NUMBER, WORD_END, normalised, plain_name
from ..languages import TEXT, Language

# What markup.py puts in place of a document's markup: the end of a formula, and a wide space.
BREAK = "\x1e"
GAP = "\x1f"
CLOSERS = {"(": ")", "[": "]", "{": "}", "begin": "end"}
_DEPTHS = dict.fromkeys(CLOSERS, 1) | dict.fromkeys(CLOSERS.values(), -1)
# What stands before a token: nothing, a space, the end of a line, or the mark of a list's item.
TIGHT, SPACED, NEW_LINE, NEW_ITEM = range(4)
_SPACE_AFTER = dict.fromkeys(("comment", "gap", "joins_last", "joins_next"), SPACED)


class Token(NamedTuple):
    kind: str  # a sign such as * or (, or a word such as "name"
    text: str
    start: int
    stop: int
    space: int = TIGHT


_LETTER = r"[^\W\d⁰¹²³⁴-⁹¼-¾⅐-⅞]"
_WORD = rf"{_LETTER}(?:(?!_[{{\\])(?:{_LETTER}|[0-9\u0300-\u036f]))*"
_BRACED = r"\{(?:[^{}]|\{[^{}]*\}){0,200}\}"
_TEX_NAME = (
    rf"(?:(?:\\(?:mathrm|text|operatorname)\{{d\}}|\{{\\rm d\}}) ?|d(?=\\(?:xi|eta|zeta)))?"
    rf"(?:\\(?:{FONTS}|{ACCENTS}){WORD_END} *(?:{_BRACED}|\\?[A-Za-z]+)|\\[A-Za-z]+|{_WORD})"
    rf"(?:_(?:{_BRACED}|\\[A-Za-z]+|[A-Za-z0-9]))?"
)
_TEX_SPACE = (
    r"[~$`]|\\[ ,;:!()]|\\(?:left|right)\.|\{\}"
    r"|\\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle|allowbreak|nonumber|notag|hline"
    rf"|noindent|strut){WORD_END}|\\[hv]?phantom{_BRACED}|\\[hv]space\*?{_BRACED}"
)
_TEX = {
    "label": rf"\\(?:label|tag\*?){_BRACED}|\\eqno *\(?[\w.]*\)?",
    "gap": rf"\\q?quad{WORD_END}",
    "row": r"\\\\\*?(?:\[[-\d. ]+[a-z]{2}\])?|\\cr\b",
    "begin": (
        rf"\\begin *\{{(?:[pbBvV]|small)?matrix\*?\}}"
        rf"|\\begin *\{{array\}}(?:\[\w\])? *{_BRACED}"
    ),
    "end": r"\\end *\{(?:(?:[pbBvV]|small)?matrix\*?|array)\}",
    "break": rf"\\(?:begin|end) *{_BRACED}|\\item{WORD_END}|\\[\[\]]",
    "vulgar": r"\\[dtc]?frac *[0-9] *[0-9]",
    "frac": rf"\\(?:[dtcs]|nice)?frac{WORD_END}",
    "root": rf"\\sqrt{WORD_END}(?! *\[)",
    "over": rf"\\over{WORD_END}",
    "words": rf"\\(?:text(?:rm|it|bf)?|mbox|intertext)(?!\{{d\}}) *{_BRACED}",
    "sign": r"\\(?:cdot|times|wedge|ast|equiv|coloneqq|[lr]brack|[lr]brace|[lr]angle|pm|mp)"
    + WORD_END
    + r"|&|\\[{}]|/\\(?= ?d[xyzw])",
}
_SIGN = (
    r"\.(?i:eq|ne|lt|le|gt|ge|and|or|not)\.|\.?(?:\*\*|//|[*/^])(?!=)|\.?[-+*/]=|[:.=!<>~]="
    r"|<<|<-(?= )|->|=>"
    r"|&&|\|\||::|\.[-+']|[-+()\[\]{},;:=&'.@<>$±∓]"
)
# Other spellings of a sign.
_KINDS = {
    **dict.fromkeys((".*", r"\cdot", r"\times", r"\wedge", r"\ast", "/\\"), "*"),
    **dict.fromkeys((":=", ".=", "<-", r"\equiv", r"\coloneqq"), "="),
    **dict.fromkeys(("./", "//", ".//"), "/"),
    **dict.fromkeys(("**", ".^"), "^"),
    **dict.fromkeys((r"\pm", r"\mp", "∓"), "±"),
    **dict.fromkeys(("(/", r"\lbrack"), "["),
    **dict.fromkeys(("/)", r"\rbrack"), "]"),
    **dict.fromkeys((r"\{", r"\lbrace"), "{"),
    **dict.fromkeys((r"\}", r"\rbrace"), "}"),
    r"\langle": "(",
    r"\rangle": ")",
    ".+": "+",
    ".-": "-",
    ".'": "'",
    ".eq.": "==",
    ".and.": "&&",
}


_SCOPED = rf"{_WORD}(?:(?:::)?<[\w:, ]*(?:<[\w:, ]*>[\w:, ]*)*>)?"  # with a template's arguments
NAME_PATTERNS = {
    "dotted": rf"{_WORD}(?:\.{_WORD})*",
    "generic": rf"{_WORD}(?:\.{_WORD})*(?:!|\{{[\w, {{}}]*\}})?",
    "scoped": rf"{_SCOPED}(?:(?:\.|->|::){_SCOPED})*(?:!(?=[(\[]))?",
    "fortran": rf"{_WORD}(?:%{_WORD})*",
    "wolfram": r"(?:\\\[[A-Za-z]+\]|[^\W\d_])(?:\\\[[A-Za-z]+\]|[^\W_])*_?",
    "tex": rf"(?:{_WORD}\.(?={_LETTER}))*{_TEX_NAME}",
}
_FIXED_FORM_RULES = [
    ("comment", r"^[cC*].*|(?<=^.{72})[A-Z][A-Z\d ]{3}\d{4} *$"),
    ("joins_last", r"^(?: {5}[^\s0]|\t[1-9])"),
    ("label", r"^ *\d+ *$"),
    ("space", r"^ *\d+(?=\s)"),
]
_CODE_RULES = [
    ("comment", r'r?"""[\s\S]*?(?:"""|\Z)|' + r"r?'''[\s\S]*?(?:'''|\Z)"),
    ("string", r""""(?:[^"\\\n]|\\.)*"|(?<![\w)\]}.'])'[^'\n]*'"""),
    ("space", r"@\w[\w.]*|@\."),  # decorators and macros
    ("number", rf"{NUMBER}(?:_\w+|[fF](?:32|64|0)?\b|[lL]\b)?"),
]
_NOTES_RULES = [
    ("comment", r"^ *(?:[-=_*] *){3,}$"),
    ("space", _TEX_SPACE),
    *_TEX.items(),
    ("number", rf"{NUMBER}(?:(?<=[0-9.]{{2}})(?:_[a-z]+|f)\b)?"),
]
_COMMENT_LINE = r"^[ \t]*(?:\#(?!define\b|N/A|[A-Z/0]{3,}[!?])|%|//|!).*"
_PROMPT = r"^(?:>>>?|julia>|(?:In |Out)\[\d+\]:?=?|\(%[io]\d+\)|>)(?= )"


@cache
def _pattern(language: Language) -> re.Pattern[str]:
    """Join a language's rules into one pattern. The first rule that matches wins."""
    rules = [("comment", f"{language.comments}|{_COMMENT_LINE}")]
    if language.fixed_form:
        rules += _FIXED_FORM_RULES
    if language.names == "fortran":
        rules += [("sign", r"\(/(?![/=])|/\)")]
    rules += [("joins_next", language.continuation), ("newline", r"\n"), ("space", _PROMPT)]
    rules += [("break", BREAK), ("gap", GAP), ("space", rf"[^\S\n{BREAK}{GAP}]+")]
    rules += _CODE_RULES if language.code else _NOTES_RULES
    rules += [("vulgar", "[¼-¾⅐-⅞]"), ("superscript", "[⁰¹²³⁴-⁹⁻]+")]
    rules += [("name", f"[∂∇]|{NAME_PATTERNS[language.names]}"), ("sign", _SIGN), ("unknown", ".")]
    groups = (f"(?P<{kind}{i:02}>{rule})" for i, (kind, rule) in enumerate(rules))
    return re.compile("|".join(groups), re.MULTILINE)


def tokenize(
    text: str, language: Language = TEXT, offset: int = 0, known: Container[str] = ()
) -> Iterator[Token]:
    """Cut a text into tokens. Comments are tokens too, so that their places can be reported.

    A bracket whose text is `known` is one token, unless it might hold the arguments of a name.
    """
    space = TIGHT
    folds_case = language.names == "fortran"
    text = normalised(text)
    at = 0
    kind = ""
    next_match = _pattern(language).match
    while match := next_match(text, at):
        after_name = kind == "name"
        kind = (match.lastgroup or "")[:-2]
        word = match[0]
        start = at
        at = match.end()
        if kind == "space":
            space = SPACED
            continue
        if word == "(" and not after_name:
            bracket = text[start : text.find(")", at, at + 999) + 1]
            if bracket in known:
                kind = "known"
                word = bracket
                at = start + len(bracket)
        if kind == "sign":
            kind = _KINDS.get(word.lower(), word)
        elif kind == "name":
            word = plain_name(word.lower() if folds_case else word)
        yield Token(kind, word, offset + start, offset + at, space)
        space = _SPACE_AFTER.get(kind, TIGHT)


def closing(tokens: list[Token], place: int) -> int:
    """Find where the bracket that opens here is closed, or give the length if it never is."""
    depth = 0
    for at in range(place, len(tokens)):
        depth += _DEPTHS.get(tokens[at].kind, 0)
        if depth == 0:
            return at
    return len(tokens)


def outside(tokens: list[Token], *kinds: str) -> list[int]:
    """Find the places of the tokens of these kinds that stand in no bracket."""
    places = []
    depth = 0
    for at, token in enumerate(tokens):
        if token.kind in kinds and depth == 0:
            places.append(at)
        depth = max(depth + _DEPTHS.get(token.kind, 0), 0)
    return places


def kinds_of(tokens: Iterable[Token]) -> list[str]:
    return [token.kind for token in tokens]


def texts_of(tokens: Iterable[Token], *kinds: str) -> list[str]:
    """Give the texts of the tokens of these kinds, or of them all."""
    return [token.text for token in tokens if not kinds or token.kind in kinds]


def trim(tokens: list[Token], *kinds: str) -> list[Token]:
    """Drop the tokens of these kinds from both ends."""
    kept = [at for at, token in enumerate(tokens) if token.kind not in kinds]
    return tokens[kept[0] : kept[-1] + 1] if kept else []


def split(tokens: list[Token], *kinds: str) -> list[list[Token]]:
    cuts = [-1, *outside(tokens, *kinds), len(tokens)]
    return [tokens[a + 1 : b] for a, b in itertools.pairwise(cuts)]
