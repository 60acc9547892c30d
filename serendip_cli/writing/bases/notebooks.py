"""What a basis shows of itself at a Python prompt and in Jupyter."""

from ...algebra.spelling import shortened
from ...bases.basis import ExactBasis
from ...spaces.dimension import dimension
from ..latex.bases import place_heading, place_label
from ..latex.pages import row_line
from ..words import counted
from .excerpts import layers_of
from .titles import latex_name, plain_title, qualifiers

_WHOLE = 20
_FIRST = 10  # of more functions than the one, only the other are shown
_QUICK = 1_000  # a larger basis that must be solved for is not built just to be shown


def basis_line(basis: ExactBasis) -> str:
    return f"<Basis of {plain_title(basis.element)}: {counted(dimension(basis.space), 'function')}>"


def basis_latex(basis: ExactBasis) -> str:
    element = basis.element
    size = dimension(basis.space)
    words = ", ".join(["", *qualifiers(element)]) + f": {counted(size, 'function')}"
    title = rf"{latex_name(element)}\text{{{words}}}"
    if element.variant_rules.dual and size > _QUICK:
        return f"${title}$"
    (values,) = layers_of(element.frame)
    header = [r"\text{no.}", place_heading(element), r"\text{function}"]
    rows = [row_line(header) + r" \hline"]
    for number, function in enumerate(basis[: size if size <= _WHOLE else _FIRST]):
        formula = shortened(values.formula(function, "latex"), "latex", 150)
        rows.append(row_line([str(number), place_label(function), formula]))
    if size > _WHOLE:
        rows.append(rf"\vdots & \text{{{size - _FIRST:,} more}}")
    table = rf"\begin{{array}}{{rll}} {' '.join(rows)} \end{{array}}"
    return rf"$\displaystyle \begin{{array}}{{l}} {title} \\ {table} \end{{array}}$"
