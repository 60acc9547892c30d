"""The sampled checks give the verdict that the exact ones do, on our bases with a slip in them.

For more cases: python tests/sampling/test_agreement.py 5000
"""

import sys
from random import Random

import numpy as np
import pytest

import serendip_cli as sd
from serendip_cli.algebra.forms import Form
from serendip_cli.algebra.indices import exponents, replaced
from serendip_cli.audit.checking.derivatives import Claim, check_derivatives, columns_of
from serendip_cli.bases.variants import VARIANTS

SLIPS = ["none", "sign", "factor", "exponent", "swap", "gradient"]


def random_basis(random):
    n, variant = random.randint(1, 3), random.choice(list(VARIANTS))
    kinds = [0, "l2", *["curl", "div"] * (n > 1)]
    k = 0 if VARIANTS[variant].nodal else random.choice(kinds)
    family = "Q-" if variant == "gll" else random.choice(["Q-", "S", "S-"])
    r = random.randint(1, (6, 4, 3 if k in (0, "l2") else 2)[n - 1])
    return sd.basis(family, r, k, n, variant=variant, cell=random.choice(["unit", "biunit"]))


def with_slip(form, slip, random):
    terms = dict(form.monomials())
    sigma, alpha = key = random.choice(sorted(terms))
    if slip == "sign":
        terms[key] *= -1
    elif slip == "factor":
        return form * random.choice([2, 3, -1]) / random.choice([1, 4])
    elif slip == "exponent":
        axis = random.randrange(form.n)
        higher = sigma, replaced(alpha, axis, alpha[axis] + 1)
        terms[higher] = terms.pop(key) + terms.get(higher, 0)
    return Form.from_monomials(form.n, form.k, terms, form.cell)


def evaluator(polynomials, shape):
    """The coefficients are rounded to doubles. The sums are made in extended precision."""

    def evaluate(points):
        points = points.astype(np.longdouble)
        values = np.zeros((len(points), len(polynomials)), np.longdouble)
        for column, polynomial in zip(values.T, polynomials):
            for (_, alpha), c in polynomial.monomials():
                column += np.longdouble(float(c)) * (points**alpha).prod(axis=1)
        return values.astype(float).reshape(len(points), *shape)

    return evaluate


def verdicts(seed):
    random = Random(seed)
    basis, slip = random_basis(random), random.choice(SLIPS)
    space, frame, forms = basis.space, basis.frame, [f.to_form() for f in basis]
    i, j = random.randrange(len(forms)), random.randrange(len(forms))
    forms[i] = with_slip(forms[i], slip, random)
    if slip == "swap":
        forms[i], forms[j] = forms[j], forms[i]
    claims = [
        Claim(row, column, orders, part.partial(orders), 0)
        for row, form in enumerate(forms)
        for column, part in enumerate(columns_of(form, frame))
        for orders in exponents(space.n, 1)
    ]
    if slip == "gradient":
        at = random.randrange(len(claims))
        claims[at] = claims[at]._replace(stated=claims[at].stated + Form.monomial((1,) * space.n))
    options = {"n": space.n, "cell": frame.cell, "proxy": frame.proxy}
    if basis.element.rules.nodal:
        options["variant"] = "nodal"
    if basis.element.variant == "nodal":
        options["node_order"] = [function.node for function in basis]
    elif basis.element.variant == "dual":
        options["variant"] = "dual"
    name, shape = (space.family, space.r, space.k), (len(forms), len(frame.columns))
    exact = sd.verify_forms(forms, *name, **options)
    sampled = sd.verify_function(
        evaluator([part for form in forms for part in columns_of(form, frame)], shape),
        *name,
        gradients=evaluator([claim.stated for claim in claims], (*shape, space.n)),
        batched=True,
        **options,
    )
    exact_ok = exact.ok and check_derivatives(forms, frame, claims).ok
    return [
        (ok, r.is_basis, r.is_computational) for ok, r in [(exact_ok, exact), (sampled.ok, sampled)]
    ]


@pytest.mark.parametrize("first", range(0, 60, 15))
def test_the_verdicts_agree(first):
    pairs = [verdicts(seed) for seed in range(first, first + 15)]
    assert [exact for exact, _ in pairs] == [sampled for _, sampled in pairs]
    assert {exact[0] for exact, _ in pairs} == {True, False}


def test_the_rounding_of_expanded_coefficients_is_no_fault():
    assert verdicts(551) == [(True, True, True)] * 2  # Gauss-Lobatto Q⁻_3 on [0,1]^3


if __name__ == "__main__":
    results = {seed: verdicts(seed) for seed in range(int(sys.argv[1]))}
    differing = [seed for seed, (exact, sampled) in results.items() if exact != sampled]
    failing = sum(not exact[0] for exact, _ in results.values())
    print(f"{len(results)} cases, {failing} faulty, {len(differing)} disagreements: {differing}")
