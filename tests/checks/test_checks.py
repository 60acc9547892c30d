"""Each check passes a right basis, and fails a spoiled one for the right reason."""

from functools import partial

import pytest
from helpers import FAMILIES, form, forms_of

import serendip_cli as sd
from serendip_cli.algebra.forms import Form
from serendip_cli.bases.as_forms import completions, functionals
from serendip_cli.checks.duality import check_duality
from serendip_cli.checks.proof import Checks, ExactForms, prove

BASIS = sd.basis("S", 2, 1)
FORMS = forms_of(BASIS)


def check(forms, labels=(), **checks):
    offers = partial(completions, BASIS.space, BASIS.frame.cell)
    functions = ExactForms(forms, BASIS.frame)
    return prove(functions, BASIS.space, Checks(**checks), labels, completions=offers)


def ranks(report):
    return report.span.count, report.span.rank, report.span.union_rank, report.span.space_rank


def changed(row, omega):
    return [*FORMS[:row], omega, *FORMS[row + 1 :]]


@pytest.mark.parametrize("row", [0, 30, 47])
def test_a_dropped_form(row):
    rest = FORMS[:row] + FORMS[row + 1 :]
    report = check(rest)
    assert not report.ok and ranks(report) == (47, 47, 48, 48)
    assert check(rest + report.span.completion).ok


def test_a_repeated_form():
    report = check([*FORMS, FORMS[3]])
    assert not report.ok and ranks(report) == (49, 48, 48, 48)
    assert report.span.dependent == {48: {3: 1}}


def test_a_zero_form():
    report = check(changed(5, Form(3, 1, {})))
    assert not report.ok and report.span.dependent == {5: {}}


def test_every_change_of_one_coefficient_of_a_top_degree_form():
    for (sigma, alpha), _ in FORMS[24].monomials():
        report = check(
            changed(24, FORMS[24] + Form.monomial(alpha, sigma)), [f.face for f in BASIS]
        )
        assert not report.ok, (sigma, alpha)


def test_a_form_outside_the_space_is_explained_by_its_terms():
    report = check(changed(0, FORMS[0] + form("5 x^3 dy")))
    assert not report.is_basis and ranks(report) == (48, 48, 49, 48)
    assert report.span.outside == {0: form("5 x^3 dy")}


def test_the_sum_of_forms_of_two_edges_is_a_basis_but_not_computational():
    spoiled = changed(0, FORMS[0] + FORMS[1])
    report = check(spoiled)
    assert report.is_basis and not report.is_computational and not report.ok
    assert report.faces.faces[0] == [BASIS[0].face, BASIS[1].face]
    assert check(spoiled, faces=False).ok


def test_an_edge_form_may_take_a_form_of_its_own_facet_but_of_no_other():
    own, far = (
        next(f for f in BASIS if f.face == face).to_form() for face in [(0, 0, 1), (0, 0, -1)]
    )
    assert check(changed(0, FORMS[0] + own)).ok
    report = check(changed(0, FORMS[0] + far))
    assert report.is_computational and not report.ok and report.faces.scattered == [0]


def test_the_face_comes_from_the_traces_and_not_from_the_label():
    report = check(FORMS, [(0, -1, -1)])
    assert not report.ok and report.faces.mislabelled == {0: (0, -1, -1)}
    assert report.faces.faces[0] == [(0, 1, 1)]


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_sequences_are_exact(family, n):
    for r in range(1, 7 - n):
        for k in range(n + 1):
            assert sd.verify(sd.basis(family, r, k, n), complex=True).complex.ok, (r, k)


def test_d_can_leave_the_next_space():
    report = check([*FORMS, form("x^3 (y^2 - 1)(z^2 - 1) dx")], complex=True).complex
    assert not report.maps_into_next and report.traces_span and not report.ok


def test_the_sequence_can_fail_to_be_exact():
    closed = form("(x^2 - 1)(y^2 - 1)(z^2 - 1)").d()  # but not d of anything in S_3Λ⁰
    report = check([*FORMS, closed], complex=True).complex
    assert report.maps_into_next and report.traces_span and not report.exact and not report.ok
    assert (report.links[1].kernel, report.links[1].image) == (32, 31)


def test_the_traces_can_fail_to_span():
    report = check(FORMS[:-1], complex=True).complex
    assert [facet for facet, spans in report.facets.items() if not spans] == [BASIS[-1].face]


def test_the_traces_can_leave_the_space_of_the_facet():
    report = check(changed(47, FORMS[47] + form("x^5 (z + 1)(y^2 - 1) dx")), complex=True).complex
    assert not report.facets[0, 0, 1] and report.facets[0, 0, -1]


def test_degrees_of_freedom_can_fail():
    dual = sd.basis("S", 2, 1, variant="dual")
    forms, moments = forms_of(dual), functionals(dual.element)
    assert check_duality(forms, moments, "biunit").ok
    repeated = check_duality(forms, [moments[1], *moments[1:]], "biunit")
    assert not repeated.unisolvent and repeated.rank == 47
    scaled = check_duality([2 * forms[0], *forms[1:]], moments, "biunit")
    assert scaled.unisolvent and scaled.not_dual == [0] and not scaled.ok
