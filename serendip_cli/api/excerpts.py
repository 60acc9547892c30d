"""From filters and options to what the tables of some bases are to show."""

from collections.abc import Sequence

from ..bases.basis import Element
from ..bases.selection import Filter
from ..errors import InputError
from ..spaces.dimension import dimension
from ..spaces.limits import MAX_FORMS
from ..writing.bases.excerpts import Excerpt, layers_of


def _chosen(elements: Sequence[Element], wanted: Filter) -> list[Sequence[int]]:
    """Among several bases, a block or a number need not be in all of them."""
    if not wanted:
        return [range(dimension(element.space)) for element in elements]
    places = [element.slots() for element in elements]
    return [wanted.apply(slots, elements[0].frame, among=places) for slots in places]


def excerpts_of(
    elements: Sequence[Element], wanted: Filter, order: int, exterior: bool, labels: bool = False
) -> list[Excerpt]:
    excerpts = [
        Excerpt(element, chosen, layers_of(element.frame, order, exterior), labels)
        for element, chosen in zip(elements, _chosen(elements, wanted))
    ]
    rows = sum(len(excerpt.chosen) * len(excerpt.layers) for excerpt in excerpts)
    if rows > MAX_FORMS:
        raise InputError(
            f"with their derivatives these are {rows:,} forms, past the limit of {MAX_FORMS:,}"
        )
    return excerpts
