"""Our bases with a slip in them, as formulas and as running code."""

import json
from dataclasses import dataclass, replace
from random import Random

import numpy as np

import serendip_cli as sd
from serendip_cli.algebra.forms import Form
from serendip_cli.algebra.indices import exponents, replaced
from serendip_cli.algebra.spelling import spell_form
from serendip_cli.audit.checking.derivatives import columns_of
from serendip_cli.bases.variants import VARIANTS
from serendip_cli.writing.bases.excerpts import derivative_label

SLIPS = ["none", "sign", "factor", "exponent", "swap", "twin", "cell", "gradient", "gradients"]


def random_basis(random):
    n = random.randint(1, 3)
    variant = random.choice(list(VARIANTS))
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


@dataclass
class Case:
    basis: sd.Basis
    slip: str
    forms: list
    derivatives: dict  # orders → for each function, its components as polynomials
    name: tuple
    options: dict

    def exact(self, folder):
        """Check it as a file of formulas."""
        frame = self.basis.frame
        scalar = replace(frame, k=0, proxy="form")
        functions = [{"coefficients": spell_form(form, frame, "python")} for form in self.forms]
        for orders, rows in self.derivatives.items():
            for function, row in zip(functions, rows):
                texts = [spell_form(polynomial, scalar, "python")[0] for polynomial in row]
                function.setdefault("derivatives", {})[derivative_label(orders)] = texts
        document = {"format": "serendip-basis", "version": 1, "bases": [{"functions": functions}]}
        (folder / "case.json").write_text(json.dumps(document))
        (report,) = sd.verify_file(folder / "case.json", *self.name, **self.options)
        return report

    def sampled(self):
        """Check it as running code."""
        frame = self.basis.frame
        shape = len(self.forms), len(frame.columns)
        values = [part for form in self.forms for part in columns_of(form, frame)]
        gradients = [
            self.derivatives[orders][row][column]
            for row, column in np.ndindex(shape)
            for orders in exponents(frame.n, 1)
        ]
        return sd.verify_function(
            evaluator(values, shape),
            *self.name,
            gradients=evaluator(gradients, (*shape, frame.n)),
            batched=True,
            **self.options,
        )


def planted(seed):
    random = Random(seed)
    basis = random_basis(random)
    slip = random.choice(SLIPS)
    space = basis.space
    frame = basis.frame
    right = [function.to_form() for function in basis]
    forms = list(right)
    i = random.randrange(len(forms))
    j = random.randrange(len(forms))
    forms[i] = with_slip(forms[i], slip, random)
    if slip == "swap":
        forms[i], forms[j] = forms[j], forms[i]
    elif slip == "twin":
        forms[i] = forms[j]

    # The derivatives are those of the functions as they are, or as they should be.
    differentiated = random.choice([forms, right])
    derivatives = {
        orders: [columns_of(form.partial(orders), frame) for form in differentiated]
        for orders in exponents(space.n, 1)
    }
    if slip == "gradient":
        row = random.choice(list(derivatives.values()))[i]
        row[random.randrange(len(row))] += Form.monomial((1,) * space.n)
    elif slip == "gradients":
        for orders in random.sample(list(derivatives), random.randint(1, space.n)):
            derivatives[orders] = [[2 * part for part in row] for row in derivatives[orders]]

    options = {"n": space.n, "cell": frame.cell, "proxy": frame.proxy}
    if slip == "cell":
        options["cell"] = "unit" if frame.cell == "biunit" else "biunit"
    if basis.element.variant_rules.nodal:
        options["variant"] = "nodal"
    if basis.element.variant == "nodal" and slip != "cell":
        options["node_order"] = [function.node for function in basis]
    elif basis.element.variant == "dual":
        options["variant"] = "dual"
    return Case(basis, slip, forms, derivatives, (space.family, space.r, space.k), options)
