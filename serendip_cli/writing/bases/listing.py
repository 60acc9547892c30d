"""What `list` shows: a basis, its blocks, its degrees of freedom or a spanning set."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import groupby

from ...algebra.faces import Face, Point, face_count, face_name, kind_name, point_name
from ...algebra.frame import Frame
from ...algebra.rounding import is_long
from ...algebra.spelling import spell, spell_form, summands
from ...bases.basis import BasisFunction, Element
from ...bases.blocks import Slot, printed
from ...bases.dofs import Dof
from ...spaces.space import Space, form_degree
from ..terminal import Column, Section, Terminal, width_of
from ..words import counted
from .excerpts import Excerpt, Layer
from .titles import plain_title, remarks

# Given `alone`, the coefficients of one row: see spelling.spell.
Speller = Callable[[bool], list[str]]
LabelledRow = tuple[tuple[str, ...], Speller]

_PLACE = [
    Column("#", right=True, style="dim", gap=1),
    Column("block", style="cyan"),
    Column("face", style="green"),
]


def _stacked(speller: Speller, frame: Frame, headers: Sequence[str]) -> str:
    if frame.proxy != "form" or len(headers) > len(frame.names):
        pairs = zip(headers, speller(True))
        return "\n".join(f"{name} = {text}" for name, text in pairs if text != "0") or "0"
    first, *rest = summands(speller(False), frame.names) or ["0"]
    return "\n".join([first, *(f"  - {s[1:]}" if s[0] == "-" else f"  + {s}" for s in rest)])


def _side_by_side(
    terminal: Terminal,
    lead: list[Column],
    groups: dict[str, list[LabelledRow]],
    headers: Sequence[str],
) -> list[Section] | None:
    """A column for each component, or None as soon as a row shows that they do not fit."""
    widths = [len(header) for header in (*(column.header for column in lead), *headers)]
    gaps = sum(column.gap for column in lead) + 2 * (len(headers) - 1)
    sections = []
    for heading, entries in groups.items():
        rows = []
        for labels, speller in entries:
            rows.append((*labels, *speller(True)))
            if len(headers) > 1:
                widths = list(map(max, widths, map(width_of, rows[-1])))
                if sum(widths) + gaps > terminal.width:
                    return None
        sections.append(Section(heading, rows))
    return sections


def _print_forms(
    terminal: Terminal,
    lead: list[Column],
    groups: dict[str, list[LabelledRow]],
    frame: Frame,
    noun: str,
    headers: Sequence[str] = (),
) -> None:
    """The spellers give a text for each of the headers, which are by default the frame's."""
    headers = headers or ((noun,) if frame.names == ("1",) and noun != "form" else frame.headers)
    sections = _side_by_side(terminal, lead, groups, headers)
    if sections is None:
        sections = [
            Section(
                heading,
                [(*labels, _stacked(speller, frame, headers)) for labels, speller in entries],
            )
            for heading, entries in groups.items()
        ]
        headers = (noun if frame.proxy == "form" else "non-zero components",)
    terminal.table([*lead, *map(Column, headers)], sections)


@cache
def _face_cell(face: Face, cell: str) -> str:
    """Three conditions a line, to leave room for the formulas when n is large."""
    parts = face_name(face, cell).split(", ")
    return ",\n".join(", ".join(parts[i : i + 3]) for i in range(0, len(parts), 3))


def _node_cell(node: Point) -> str:
    """Cut decimals short, since the formula beside them has all their digits."""
    return f"({', '.join(f'{float(x):.3f}' if is_long(x) else str(x) for x in node)})"


def _group_name(n: int, m: int) -> str:
    name = kind_name(n, m)
    return name.capitalize() if m == n else counted(2, name)[2:].capitalize()


def _grouped(
    terminal: Terminal, items: Sequence[BasisFunction | Dof], chosen: Sequence[int], frame: Frame
) -> dict[str, list[tuple[int, tuple[str, ...]]]]:
    """The chosen numbers with their labels, under a heading for each dimension of face."""
    totals = Counter(item.face.count(0) for item in items)
    block_name = cache(lambda block: terminal.encodable(printed(block)))

    def labels(i: int) -> tuple[str, ...]:
        return str(i), block_name(items[i].block), _face_cell(items[i].face, frame.cell)

    groups: dict[str, list[tuple[int, tuple[str, ...]]]] = {}
    dimensions = [items[i].face.count(0) for i in chosen]
    if dimensions != sorted(dimensions):  # an order of nodes that mixes them
        return {"": [(i, labels(i)) for i in chosen]}
    for m, numbers in groupby(chosen, key=lambda i: items[i].face.count(0)):
        rows = [(i, labels(i)) for i in numbers]
        many = face_count(frame.n, m)
        count = f"{totals[m] // many:,} on each of {many:,}" if many > 1 else f"{totals[m]:,}"
        shown = f" ({len(rows):,} shown)" if len(rows) < totals[m] else ""
        groups[f"{_group_name(frame.n, m)}: {count}{shown}"] = rows
    return groups


def _print_title(terminal: Terminal, element: Element, chosen: int, total: int, noun: str) -> None:
    share = f"{chosen:,} of " if chosen < total else ""
    terminal.line(f"{plain_title(element)}: {share}{noun}", "bold")


def _spell_layers(function: BasisFunction, layers: Sequence[Layer], alone: bool) -> list[str]:
    return [text for layer in layers for text in layer.spell(function, "plain", alone)]


def print_basis(excerpt: Excerpt) -> None:
    """A scalar has its derivatives beside it. Those of a field have a table each."""
    terminal = Terminal()
    element = excerpt.element
    functions = excerpt.basis
    frame = element.frame
    nodal = element.variant_rules.nodal
    _print_title(
        terminal, element, len(excerpt.chosen), len(functions), counted(len(functions), "form")
    )
    grouped = _grouped(terminal, functions, excerpt.chosen, frame)

    def table(layers: Sequence[Layer], noun: str, headers: Sequence[str] = ()) -> None:
        groups: dict[str, list[LabelledRow]] = {heading: [] for heading in grouped}
        for heading, rows in grouped.items():
            for i, labels in rows:
                node = [_node_cell(functions[i].node or ())] if nodal else []
                speller = partial(_spell_layers, functions[i], layers)
                groups[heading].append(((*labels, *node), speller))
        lead = [*_PLACE, Column("node")] if nodal else _PLACE
        _print_forms(terminal, lead, groups, layers[0].frame, noun, headers)

    values, *others = excerpt.layers
    beside = [layer for layer in others if frame.names == ("1",) and layer.orders]
    if beside:
        table([values, *beside], "formulas", ["value", *(layer.label for layer in beside)])
    else:
        table([values], "form")
    for layer in others[len(beside) :]:
        terminal.line()
        terminal.line(remarks(excerpt, layer)[0].capitalize(), "bold")
        single = layer.orders is None and len(layer.frame.names) == 1 and frame.operator != "d"
        table([layer], "form", [frame.operator] if single else [])


def print_dofs(element: Element, dofs: Sequence[Dof], chosen: list[int]) -> None:
    terminal = Terminal()
    frame = element.frame
    noun = counted(len(dofs), "degree") + " of freedom"
    _print_title(terminal, element, len(chosen), len(dofs), noun)
    groups = _grouped(terminal, dofs, chosen, frame)
    if element.variant_rules.nodal:
        terminal.line("Each is the value at a node.")
        sections = [
            Section(heading, [(*labels, point_name(dofs[i].node or ())) for i, labels in rows])
            for heading, rows in groups.items()
        ]
        terminal.table([*_PLACE, Column("node")], sections)
        return
    at_vertex = "; at a vertex, the value of u" if frame.k == 0 else ""
    terminal.line(f"Each is ∫ u·w over its face, for the weight w below{at_vertex}.")
    entries: dict[str, list[LabelledRow]] = {
        heading: [(labels, partial(spell, dofs[i].weight, frame, "plain")) for i, labels in rows]
        for heading, rows in groups.items()
    }
    _print_forms(terminal, _PLACE, entries, frame, "weight")


def print_blocks(element: Element, places: Sequence[Slot], chosen: list[int]) -> None:
    """The direct sum, a row of the paper's Table 1 or 2 for each dimension of face."""
    terminal = Terminal()
    space = element.space
    _print_title(terminal, element, len(chosen), len(places), counted(len(places), "form"))
    counts = Counter((places[i].face.count(0), places[i].block) for i in chosen)
    rows = []
    for m, blocks in groupby(sorted(counts, key=lambda key: key[0]), key=lambda key: key[0]):
        sizes = {block: counts[m, block] for _, block in blocks}
        parts = [f"{printed(b)}{form_degree(space.k)} ({size:,})" for b, size in sizes.items()]
        total = f"{sum(sizes.values()):,}"
        rows.append((str(m), _group_name(space.n, m).lower(), total, _direct_sum(terminal, parts)))
    columns = [Column("m"), Column("on"), Column("forms", right=True), Column("blocks (forms)")]
    terminal.table(columns, [Section("", rows)])


def _direct_sum(terminal: Terminal, parts: list[str]) -> str:
    lines = [terminal.encodable(parts[0])]
    for part in parts[1:]:
        summand = terminal.encodable(f"⊕ {part}")
        if len(lines[-1]) + len(summand) < terminal.width - 24:
            lines[-1] += " " + summand
        else:
            lines.append(summand)
    return "\n".join(lines)


def print_spanning(space: Space, frame: Frame) -> None:
    from ...algebra.linear import rank
    from ...spaces.spanning import summands as spanning_summands

    terminal = Terminal()
    parts = spanning_summands(space)
    everything = [form for forms in parts.values() for form in forms]
    ranks = {name: rank(forms) for name, forms in parts.items()}
    joint = rank(everything) if len(parts) > 1 else sum(ranks.values())
    total = f"{counted(len(everything), 'form')} of rank {joint:,}"
    terminal.line(f"{space} in {counted(space.n, 'variable')}: {total}", "bold")
    if len(parts) > 1:
        terminal.line(f"{space} = {' ⊕ '.join(parts)}")
    groups: dict[str, list[LabelledRow]] = {
        f"{name}: {counted(len(forms), 'form')} of rank {ranks[name]:,}": [
            ((str(i),), partial(spell_form, form, frame, "plain")) for i, form in enumerate(forms)
        ]
        for name, forms in parts.items()
    }
    _print_forms(terminal, [_PLACE[0]._replace(gap=2)], groups, frame, "form")
