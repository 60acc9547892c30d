"""The tree of a formula. Each node knows where it starts in the file."""

from dataclasses import dataclass


@dataclass(slots=True)
class Node:
    start: int


@dataclass(slots=True)
class Number(Node):
    """A number, or a bracket whose value is known."""

    text: str


@dataclass(slots=True)
class Identifier(Node):
    text: str
    stop: int


@dataclass(slots=True)
class Addition(Node):
    terms: list[tuple[int, Node]]  # each with its sign


@dataclass(slots=True)
class Multiplication(Node):
    factors: list[tuple[str, int, Node]]  # each after its operator, which may be "", and its place


@dataclass(slots=True)
class Power(Node):
    base: Node
    exponent: Node
    place: int


@dataclass(slots=True)
class Bracket(Node):
    inside: Node
    stop: int


@dataclass(slots=True)
class Apply(Node):
    """name(a, b) or name[a][b]: an entry, a call or a product, depending on the name."""

    name: Identifier
    arguments: list[Node]
    stop: int
    square: bool


@dataclass(slots=True)
class Items(Node):
    """A list. Those of MATLAB and LaTeX are matrices, whose items are set side by side."""

    rows: list[list[Node]]
    matrix: bool = False


@dataclass(slots=True)
class Transposed(Node):
    inside: Node


@dataclass(slots=True)
class Range(Node):
    """first:last, where either may be left out."""

    first: Node | None
    last: Node | None


@dataclass(slots=True)
class Option(Node):
    """An argument that holds no value for us: a string, or dtype=float."""


def name_of(node: Node) -> str:
    """Give the text of a name or a number, and none for any other node."""
    return node.text if isinstance(node, Identifier | Number) else ""


def bounded_slices(arguments: list[Node]) -> list[Range]:
    return [node for node in arguments if isinstance(node, Range) and (node.first or node.last)]
