"""A recursive-descent parser from tokens to the tree of a formula. It knows no name's meaning.

items   = item {"," item}
item    = [parameters] sum [over sum]
sum     = product {sign product}
product = signed {[times | "/"] signed}
signed  = {sign} postfix [superscript | power signed]
postfix = atom {arguments | member | transpose}
atom    = number | name | frac atom atom | root atom | bracket rows bracket
"""

import re

from ....errors import quoted
from ....inputs.characters import SUPERSCRIPTS
from ....inputs.source import RUN_INSTEAD, RefusalError
from ..languages import Language
from .lexer import CLOSERS, NEW_LINE, SPACED, Token, closing, kinds_of, outside, split
from .trees import (
    Addition,
    Apply,
    Bracket,
    Identifier,
    Items,
    Multiplication,
    Node,
    Number,
    Option,
    Power,
    Range,
    Transposed,
)

MAX_NESTING = 100
_SIGNS = {"+": 1, "-": -1}
_UNEXPECTED = {
    "stop": "the formula ends too soon",
    "==": "a condition cannot stand in a formula or an index; write out each function. "
    + RUN_INSTEAD,
    "::": "a slice with a step is not read; leave this statement out with --lines",
    "±": "{} stands for several forms; write out each one",
    "number": "{} needs ^, * or a separator before it",
    "unknown": "{} is not part of a polynomial",
}
REAL_TYPES = {"double", "float", "real", "dble", "t", "f32", "f64", "float32", "float64", "scalar"}
STARTS_FACTOR = {"name", "frac", "root", "vulgar", "known", *CLOSERS}
_CLOSING = set(CLOSERS.values())
ENDS_FACTOR = {"name", "number", "known", "vulgar", "superscript", "'", *CLOSERS.values()}


class _Parser:
    def __init__(self, tokens: list[Token], language: Language) -> None:
        stop = Token("stop", "", tokens[-1].stop, tokens[-1].stop)
        self._tokens = [*tokens, stop, stop]
        self._language = language
        self._at = 0
        self._depth = 0
        self._spaces = False  # whether they separate items here
        self._lines = False  # likewise
        self.separated: list[int] = []  # the places at which a space did

    def _peek(self, ahead: int = 0) -> Token:
        return self._tokens[self._at + ahead]

    def _next(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _take(self, *kinds: str) -> bool:
        if self._tokens[self._at].kind not in kinds:
            return False
        self._at += 1
        return True

    def _unexpected(self) -> RefusalError:
        token = self._peek()
        message = _UNEXPECTED.get(token.kind, "{} is not expected here")
        return RefusalError(token.start, message.format(quoted(token.text)))

    def _deeper(self, step: int = 1) -> None:
        self._depth += step
        if self._depth > MAX_NESTING:
            message = f"the formula is nested past the limit of {MAX_NESTING}"
            raise RefusalError(self._peek(0 if self._peek(-1).kind == "^" else -1).start, message)

    def _ended(self, node: Node) -> Node:
        if self._peek().kind != "stop":
            raise self._unexpected()
        return node

    def whole(self) -> Node:
        items = [self._item()]
        while self._take(",") and self._peek().kind != "stop":
            items.append(self._item())
        return self._ended(items[0] if len(items) == 1 else Items(items[0].start, [items]))

    def whole_argument(self) -> Node:
        return self._ended(self._argument())

    def _skip_parameters(self) -> None:
        """Skip the parameters of a function with no name: @(x, y), lambda x, y: or (x, y) ->."""
        tokens = self._tokens
        at = self._at
        if tokens[at].kind == "@" and tokens[at + 1].kind == "(":
            self._at = min(closing(tokens, at + 1) + 1, len(tokens) - 2)
            return
        while tokens[at].kind in ("name", ",", "(", ")") and at < self._at + 20:
            at += 1
        if tokens[at].kind not in (":", "->"):
            return
        shape = " ".join(kinds_of(tokens[self._at : at + 1]))
        keyword = self._peek().text == "lambda" and self._language.code
        if re.fullmatch(r".* :" if keyword else r"(?:name|\([^(]*) ->", shape):
            self._at = at + 1

    def _item(self) -> Node:
        self._skip_parameters()
        node = self._sum()
        if self._peek().kind != "over":
            return node
        place = self._next().start
        return Multiplication(node.start, [("*", node.start, node), ("/", place, self._sum())])

    def _separates(self, token: Token) -> bool:
        return bool(token.space and (self._spaces or (self._lines and token.space == NEW_LINE)))

    def _sum(self) -> Node:
        start = self._peek().start
        terms = [self._product()]
        while (token := self._tokens[self._at]).kind in ("+", "-"):
            # In a row of MATLAB's, a -b is two items, and a - b is one.
            new_row = token.space == NEW_LINE and self._language.lists == "spaces"
            if self._separates(token) and (new_row or not self._peek(1).space):
                break
            terms.append(self._product())
        if len(terms) == 1 and terms[0][0] == 1:
            return terms[0][1]
        return Addition(start, terms)

    def _product(self) -> tuple[int, Node]:
        sign, node = self._signed()
        factors = [("*", node.start, node)]
        while (operator := self._operator(token := self._tokens[self._at])) is not None:
            other_sign, other = self._signed()
            if not operator and factors[-1][0] == "/" and self._language.tight_products:
                operator = "/"
            factors.append((operator, token.start, other))
            sign *= other_sign
        return sign, node if len(factors) == 1 else Multiplication(node.start, factors)

    def _operator(self, token: Token) -> str | None:
        """Take the sign before another factor. It is empty if they stand side by side."""
        language = self._language
        if token.kind in ("*", "/"):
            self._at += 1
            return token.text if token.text in (".*", "//") else token.kind
        if token.kind == "number" and language.spaces_multiply:
            return ""
        if token.kind not in STARTS_FACTOR or self._separates(token):
            return None
        if token.kind == "vulgar":
            self._refuse_mixed_number(token)
        if token.space == NEW_LINE and not (language.typeset or language.spaces_multiply):
            raise RefusalError(token.start, "a comma or an operator is missing before this line")
        return ""

    def _refuse_mixed_number(self, fraction: Token) -> None:
        if self._peek(-1).kind == "number" and not fraction.text.startswith("\\"):
            message = "this could be a mixed number or a product; write one fraction"
            raise RefusalError(fraction.start, message)

    def _signed(self) -> tuple[int, Node]:
        sign = 1
        while self._tokens[self._at].kind in _SIGNS:
            sign *= _SIGNS[self._next().kind]
        base = self._postfix()
        token = self._tokens[self._at]
        if token.kind == "superscript":
            digits = token.text.translate(SUPERSCRIPTS)
            if not re.fullmatch(r"-?[0-9]{1,9}", digits):
                raise self._unexpected()
            self._at += 1
            return sign, Power(base.start, base, Number(token.start, digits), token.start)
        if token.kind != "^":
            return sign, base
        self._at += 1
        self._deeper()
        exponent_sign, exponent = self._signed()
        self._deeper(-1)
        inner = exponent.inside if isinstance(exponent, Bracket) else exponent
        if isinstance(inner, Identifier) and inner.text in ("T", "top"):
            return sign, Transposed(base.start, base)
        if exponent_sign < 0:
            exponent = Addition(exponent.start, [(-1, exponent)])
        return sign, Power(base.start, base, exponent, token.start)

    def _postfix(self) -> Node:
        node = self._atom()
        if isinstance(node, Identifier):
            node = self._applied(node)
        while (token := self._tokens[self._at]).kind in ("'", "."):
            self._at += 1
            node = _transposed(node) if token.kind == "'" else self._member(node, token)
        return node

    def _member(self, owner: Node, dot: Token) -> Node:
        """Read what follows a dot: a.f(b) is f(a, b), and a[0].x is x(a[0])."""
        name = self._atom()
        if not isinstance(name, Identifier):
            raise RefusalError(dot.start, "'.' is not expected here")
        method = self._applied(name)
        if name.text in ("T", "transpose"):
            return _transposed(owner)
        arguments = method.arguments if isinstance(method, Apply) else []
        return Apply(owner.start, name, [owner, *arguments], self._peek(-1).stop, False)

    def _opens_arguments(self, token: Token) -> bool:
        language = self._language
        if token.space and (self._spaces or token.space == NEW_LINE or not language.code):
            return False
        if language.spaces_multiply:
            return token.kind == "["
        return token.kind in ("(", "[") or (token.kind == "{" and language.code)

    def _applied(self, name: Identifier) -> Node:
        first = self._tokens[self._at]
        if first.kind not in CLOSERS or not self._opens_arguments(first):
            return name
        arguments: list[Node] = []
        while True:
            inside = self._rows(self._next(), arguments=True)
            arguments += [inside] if inside.matrix else inside.rows[0]
            if first.kind != "[" or self._peek().kind != "[" or self._peek().space:
                return Apply(name.start, name, arguments, self._peek(-1).stop, first.kind != "(")

    def _argument(self) -> Node:
        token = self._peek()
        if self._skip_option():
            return Option(token.start)
        if token.kind == self._peek(1).kind == ".":  # NumPy's ...
            self._at += 2
            self._take(".")
            return Range(token.start, None, None)
        first = last = None
        if not self._take(":"):
            first = self._item()
            if not self._take(":"):
                return first
        if self._peek().kind not in (",", ")", "]", "stop"):
            last = self._item()
        if self._peek().kind == ":":
            raise RefusalError(self._peek().start, _UNEXPECTED["::"])
        return Range(token.start, first, last)

    def _skip_option(self) -> bool:
        if self._peek().kind == "name" and self._peek(1).kind == "=":
            self._at += 2
            self._argument()
            return True
        if not self._take("'"):
            return self._take("string")
        while self._peek().kind != "stop" and self._next().kind != "'":
            pass
        return True

    def _atom(self) -> Node:
        token = self._next()
        if token.kind == "name":
            return Identifier(token.start, token.text, token.stop)
        if token.kind in ("number", "vulgar", "known"):
            return Number(token.start, token.text)
        if token.kind in CLOSERS:
            return self._bracketed(token, self._rows(token))
        if token.kind == "root":
            self._deeper()
            name = Identifier(token.start, "sqrt", token.stop)
            inside = self._atom()
            self._deeper(-1)
            return Apply(token.start, name, [inside], self._peek(-1).stop, False)
        if token.kind != "frac":
            self._at -= 1
            raise self._unexpected()
        self._deeper()
        top = self._atom()
        bottom = self._atom()
        self._deeper(-1)
        quotient = Multiplication(token.start, [("*", top.start, top), ("/", token.start, bottom)])
        return Bracket(token.start, quotient, self._peek(-1).stop)

    def _bracketed(self, opener: Token, inside: Items) -> Node:
        """Tell a list from a cast, and from a bracket that only groups."""
        close = self._peek(-1)
        several = len(inside.rows) > 1 or len(inside.rows[0]) != 1 or self._peek(-2).kind == ","
        if several or (opener.kind == "[" and self._language.lists == "python"):
            return inside
        only = inside.rows[0][0]
        if not self._language.c_rules or not self._is_cast(only):
            return Bracket(opener.start, only, close.stop)
        self._deeper()
        operand = self._postfix()
        self._deeper(-1)
        double = Identifier(only.start, "double", close.start)
        return Apply(opener.start, double, [operand], close.stop, False)

    def _is_cast(self, name: Node) -> bool:
        if not isinstance(name, Identifier) or name.text == "t":
            return False
        return name.text.lower() in REAL_TYPES and self._peek().kind in ("number", "name", "(")

    def _spaces_separate(self) -> bool:
        """Whether spaces separate items here. Outside MATLAB, not with commas or in a factor."""
        if self._language.lists == "spaces":
            return True
        inside = self._tokens[self._at : closing(self._tokens, self._at - 1)]
        follows_factor = self._at > 1 and self._peek(-2).kind in ENDS_FACTOR
        return not outside(inside, ",") and (self._spaces or not follows_factor)

    def _rows(self, opener: Token, arguments: bool = False) -> Items:
        """Read a list up to its closing bracket."""
        self._deeper()
        outer = (self._spaces, self._lines)
        lists = self._language.lists
        self._lines = opener.kind == "[" and lists in ("spaces", "either")
        self._spaces = self._lines and not arguments and self._spaces_separate()
        items = Items(opener.start, [[]], opener.kind == "begin")
        items.matrix |= self._spaces and lists == "spaces"
        while not self._take(CLOSERS[opener.kind]):
            if not self._skip_separator(items):
                items.rows[-1].append(self._argument() if arguments else self._item())
        self._spaces, self._lines = outer
        self._deeper(-1)
        items.rows = list(filter(None, items.rows)) or [[]]
        return items

    def _skip_separator(self, items: Items) -> bool:
        """Skip a sign between items, if one is next. A space or a new line may stand for it."""
        if self._take(";", "row"):
            items.rows.append([])
            items.matrix = True
            return True
        if not items.rows[-1]:
            return False
        token = self._peek()
        if self._peek(-1).kind not in (",", "&"):
            if self._take(",", "&"):
                return True
            if not self._separates(token):
                raise self._unexpected()
            if token.space == SPACED:
                self.separated.append(token.start)
            items.matrix = True
        if token.space == NEW_LINE and self._lines and items.matrix:
            items.rows.append([])
        return False


def _transposed(node: Node) -> Node:
    return node.inside if isinstance(node, Transposed) else Transposed(node.start, node)


def _match_brackets(tokens: list[Token]) -> None:
    opened: list[Token] = []
    for token in tokens:
        if token.kind in CLOSERS:
            opened.append(token)
        elif token.kind in _CLOSING and (not opened or CLOSERS[opened.pop().kind] != token.kind):
            message = f"{quoted(token.text)} does not match an opening bracket"
            raise RefusalError(token.start, message)
    if opened:
        raise RefusalError(opened[-1].start, "this bracket is never closed")


def parse(tokens: list[Token], language: Language) -> tuple[Node, list[int]]:
    """Give the tree of some tokens, and the places at which a space was taken to separate items."""
    _match_brackets(tokens)
    parser = _Parser(tokens, language)
    return parser.whole(), parser.separated


def parse_arguments(tokens: list[Token], language: Language) -> list[Node]:
    """Parse the inside of a bracket on the left of an assignment."""
    _match_brackets(tokens)
    return [_Parser(part, language).whole_argument() for part in split(tokens, ",") if part]
