"""The order of the checks, and how they inform one another. Every road to a verdict takes it."""

from dataclasses import replace

from ... import progress
from ...checks.proof import Checks, prove
from .candidate import Candidate
from .derivatives import check_derivatives
from .joins import check_joins
from .nodes import check_nodes
from .report import Audit


def check(candidate: Candidate, checks: Checks) -> Audit:
    functions = candidate.functions
    space = candidate.space
    proof = prove(
        functions, space, checks, candidate.labels, candidate.functionals, candidate.completions
    )

    joins = None
    if proof.faces and not proof.faces.scattered and proof.is_basis and space.k < space.n:
        progress.stage("joins")
        joins = check_joins(functions, proof.faces.faces, space.n)

    # Of two rows with one formula, the wrong one is that which its derivatives do not match.
    progress.stage("nodes and derivatives")
    table = candidate.derivatives if checks.faces else None
    matches = table.hold(table.claims) if table else []
    suspects = {claim.row for claim, ok in zip(table.claims, matches) if not ok} if table else ()

    nodal = None
    near_nodal = None
    if claim := candidate.nodes:
        found = check_nodes(functions, space, claim, suspects, proof.span.outside)
        if claim.counts_for(found):
            nodal = found
        else:
            near_nodal = found

    # A derivative of the right function is no fault, even if the function itself is wrong.
    derivatives = None
    if table:
        rights = nodal.rights if nodal else {}
        derivatives = check_derivatives(table, matches, rights, len(functions))

    evidence = functions.evidence(
        proof, nodal.wrong if nodal else (), derivatives.witnesses if derivatives else ()
    )
    if evidence and nodal:
        evidence = replace(evidence, largest_error=max(evidence.largest_error, nodal.largest_error))
    return Audit(
        **vars(replace(proof, lines=candidate.provenance.lines)),
        provenance=candidate.provenance,
        nodal=nodal,
        near_nodal=near_nodal,
        derivatives=derivatives,
        joins=joins,
        must_join=candidate.must_join,
        sampled=evidence,
        tolerance=functions.tolerance or candidate.rounding or None,
    )
