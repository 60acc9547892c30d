"""Whether a set that failed would do better if it were read in another way."""

from dataclasses import replace

from ..algebra.frame import Frame, proxy_fits
from ..reading.form_sets import form_set
from ..reading.listing import Listing, Reading
from ..reading.source import RefusalError
from .listings import Case, check_case
from .settling import work_out
from .verification import Checks


def cure_of(listing: Listing, reading: Reading, case: Case, checks: Checks) -> str | None:
    """Other options under which a set passes that failed for the named space."""
    title = listing.title
    try:
        space, coordinates, frame, forms = work_out(listing, reading, like=case.space)
        other = replace(case, space=space, read=form_set(listing, coordinates, frame, forms))
    except RefusalError:
        return None
    if reading.node_order is not None:
        return None
    before, options = case.read.frame, []
    if frame.n != before.n and not title.n:
        options.append(f"--n {frame.n}")
    if frame.cell != before.cell:
        options.append(f"--cell {frame.cell}")
    if frame.n == before.n and frame.k != before.k:
        options.append(f"K = {frame.k if frame.proxy == 'form' else frame.proxy}")
    elif list(frame.columns.items()) != list(
        Frame(
            frame.n,
            frame.k,
            proxy=before.proxy if proxy_fits(before.proxy, frame.n, frame.k) else "form",
        ).columns.items()
    ):
        options.append(f"--proxy {frame.proxy}")
    if not options:
        return None
    if check_case(other, checks).ok:
        return f"These rows pass with {' '.join(options)}."
    if frame.k == before.k or frame.proxy != "form":
        return f"These rows come nearer with {' '.join(options)}."
    return None
