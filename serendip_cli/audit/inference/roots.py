"""Formulas with square roots. They are checked by their values, which needs NumPy."""

from dataclasses import replace
from functools import partial

from ...bases.as_forms import completions
from ...checks.proof import Checks
from ...spaces.names import SpaceName
from ..checking.candidate import Candidate
from ..checking.exact import StatedDerivatives
from ..checking.sampled.polynomials import LEAST_TOLERANCE
from ..reading.options import ReadOptions
from ..sampling.formulas import FormulaSampler
from .claims import with_claims
from .form_sets import FormSet
from .grids import in_family
from .rounded import tolerance_of
from .samples import SampledSubject


def sampled_candidate(
    bare: Candidate,
    read: FormSet,
    rounding: float,
    options: ReadOptions,
    checks: Checks,
    may_infer: bool,
) -> Candidate:
    """Put a fit in place of the formulas. Their derivatives are still compared as formulas.

    The rounded roots may have misled the inference of the space and the cell. If `may_infer`,
    those that were not named are found again from the samples.
    """
    space = bare.space
    frame = read.frame
    words: tuple[object, ...] = (space.family, space.r, space.k)
    cell: str | None = frame.cell
    if may_infer and bare.provenance.space_found:
        words = ()
    if may_infer and bare.provenance.cell_found:
        cell = None
    options = replace(
        options, name=SpaceName(words, space.n, bare.variant), cell=cell, proxy=frame.proxy
    )
    tolerance = tolerance_of(rounding, space)
    sampler = FormulaSampler(bare.provenance.file, read.forms, frame)
    subject = SampledSubject(
        sampler, options, tolerance if tolerance > LEAST_TOLERANCE else None, checks
    )
    space, frame = subject.space_and_frame()
    functions = subject.functions_for(space, frame)
    candidate = replace(
        bare, space=space, functions=functions, completions=partial(completions, space, frame.cell)
    )
    if read.derivatives:
        table = StatedDerivatives(read.derivatives, read.forms, frame, functions.tolerance)
        candidate = replace(candidate, derivatives=table)
    nodes = in_family(read.nodes, space, frame.cell, functions.tolerance)[1] if read.nodes else []
    return with_claims(candidate, options, checks, nodes)
