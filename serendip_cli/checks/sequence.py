"""What a solver relies on beyond one space: the exact sequence, and the traces on facets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..algebra.faces import Face, faces
from ..algebra.forms import Form
from ..algebra.linear import Span, rank
from ..spaces.space import Space
from ..spaces.spanning import spanning_set


@dataclass(frozen=True)
class Link:
    """One space of a sequence."""

    space: Space
    dimension: int
    maps_into_next: bool
    kernel: int  # the dimension of the kernel of d on this space
    image: int  # that of what arrives: d of the space before, or the constants
    holds_image: bool

    @property
    def exact(self) -> bool:
        return self.holds_image and self.kernel == self.image


@dataclass(frozen=True)
class ComplexReport:
    links: list[Link]
    facets: dict[Face, bool]  # whether the traces there span the space of the dimension below

    @property
    def maps_into_next(self) -> bool:
        return all(link.maps_into_next for link in self.links)

    @property
    def exact(self) -> bool:
        return all(link.exact for link in self.links)

    @property
    def traces_span(self) -> bool:
        return all(self.facets.values())

    @property
    def ok(self) -> bool:
        return self.maps_into_next and self.exact and self.traces_span


def sequence_through(space: Space) -> list[Space]:
    """S loses one order a step, and may reach r ≤ 0, where its definition still applies."""
    step = 1 if space.family == "S" else 0
    return [replace(space, r=space.r + step * (space.k - k), k=k) for k in range(space.n + 1)]


def _check_links(sets: Iterable[tuple[Space, Sequence[Form]]], n: int) -> list[Link]:
    links: list[Link] = []
    arriving = [Form.monomial((0,) * n)]
    image = 1
    for space, forms in sets:
        span = Span(forms)
        holds_image = all(form in span for form in arriving)
        size = span.rank
        del span, arriving  # for n = 8, each can take a gigabyte
        if links:
            links[-1] = replace(links[-1], maps_into_next=holds_image)
        arriving = [form.d() for form in forms]
        leaving = rank(arriving)
        links.append(Link(space, size, True, size - leaving, image, holds_image))
        image = leaving
    return links


def _check_facets(forms: Sequence[Form], space: Space, cell: str) -> dict[Face, bool]:
    if space.k == space.n:
        return {}
    below = Span(spanning_set(replace(space, n=space.n - 1)))
    facets = {}
    for facet in faces(space.n, space.n - 1):
        traces = [form.trace(facet, cell) for form in forms]
        facets[facet] = all(trace in below for trace in traces) and rank(traces) == below.rank
    return facets


def check_complex(forms: Sequence[Form], space: Space, cell: str) -> ComplexReport:
    """Put the forms in their place in the sequence; its other spaces are taken as defined."""
    forms = Span(forms).basis()  # d and the traces are linear, so only the span matters
    sets = ((s, forms if s == space else spanning_set(s)) for s in sequence_through(space))
    return ComplexReport(_check_links(sets, space.n), _check_facets(forms, space, cell))
