"""The sentence for each kind of remark, and the words for how a file was read."""

from ...remarks import Remark, numbered
from ..checking.provenance import Provenance

_CHECK_NODAL = "check it with --variant nodal."
SENTENCES = {
    # What the reader assumed.
    "spaces_in_list": "spaces inside [ ] separate items, as in MATLAB",
    "wide_spaces": "spaces do not separate columns; commas or tabs would",
    "sign_goes_on": "a line that starts with a sign goes on from the last",
    "missing_times": "a * is missing, which {} needs",
    "fraction": "{} is a fraction, though it would be cut to an integer in {}",
    "unchecked": "nothing checks {}, which could hold functions or derivatives",
    "caret": "^ is a power, which it is not in {}",
    "past_column": "what stands past column {} counts, though compilers may cut it off",
    "implicit_reals": "names from I to N are real, though Fortran makes them integers "
    "unless declared",
    "other_names": "{} were taken to be {}",
    # Notes on a verdict.
    "nearly_nodal": "The set is nearly nodal, but for {}. "
    f"If it is meant to be nodal, {_CHECK_NODAL}",
    "multiples_of_nodal": "The set is not nodal: most rows are multiples of nodal functions. "
    f"Is a common factor wrong? If it is meant to be, {_CHECK_NODAL}",
    "not_nodal": f"The set is not nodal. If it is meant to be, {_CHECK_NODAL}",
    "does_not_join": "Neighbouring cells cannot be joined with {}. The paper's definition does "
    "not ask for that, so it counts only with --strict.",
    "absent_derivatives": "The tables of derivatives leave out {} of their entries.",
    "part": "The file says that this table is only a part of a basis.",
    "taken_as_l2": "These were taken as discontinuous functions (l2). "
    "No continuous element on a square or a cube has this span.",
    "l2_on_gauss_nodes": "These were taken as discontinuous functions (l2), since they are nodal "
    "at Gauss points.",
    # Advice on a failure.
    "passes_with": "These rows pass with {}.",
    "nearer_with": "These rows come nearer with {}.",
    "passes_as_l2": "As discontinuous functions they pass: name the space Q- {} l2 --n {}.",
    "on_gauss_nodes": "They are nodal at Gauss points, and pass as discontinuous functions: name "
    "the space Q- {} l2 --n {} --cell {}.",
    "other_cube": "They are {} on {}. To check them on [-1,1], put {} for each coordinate x.",
    "passes_if_named": "If they are not meant to be nodal, name the space: {} {} 0 --n {}.",
    "suspect_temporary": "Every wrong row, and no other, needs what is set in {}; look there too.",
    "layout": "They pass if the {} are taken in the order ({}), where ({}) is due.",
    "single_precision": "The errors are only about {:.0e}. Is a constant in single precision, as "
    "Fortran's 1./3. is, or were digits lost in solving for coefficients? If that will do, "
    "--tol {:.0e} accepts it.",
    "zero_rows": "If the zeros of {} are padding, leave them out.",
    "rounded": "Some decimals in this table are long, and were read exactly. If they are rounded "
    "fractions, try --rationalize 1e-12, or a tolerance that suits their digits.",
}


def _spelled(detail: object) -> object:
    """Spell a dictionary as options of the command."""
    if not isinstance(detail, dict):
        return detail
    return " ".join(f"K = {v}" if key == "k" else f"--{key} {v}" for key, v in detail.items())


def sentence(remark: Remark) -> str:
    return SENTENCES[remark.kind].format(*map(_spelled, remark.details))


def beside_functions(provenance: Provenance) -> list[str]:
    """Say where the derivatives, the nodes and the temporaries came from."""
    parts = [f"derivatives from {origin}" for origin in provenance.derivatives]
    if len(parts) > 3:
        parts = [f"derivatives from {len(parts)} tables or arrays"]
    if provenance.nodes:
        parts.append(f"nodes from {provenance.nodes}")
    if provenance.temporaries:
        parts.append(f"temporaries from {numbered('line', provenance.temporaries)}")
    return parts
