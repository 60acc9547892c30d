import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from helpers import form, seeded
from hypothesis import given
from hypothesis import strategies as st

import serendip_cli as sd
from serendip_cli.algebra.forms import Form
from serendip_cli.algebra.indices import alternators, exponents
from serendip_cli.algebra.linear import Span, dependencies, rank
from serendip_cli.algebra.points import Points


@st.composite
def forms(draw, n=None, homogeneous=False):
    n = n or draw(st.integers(1, 4))
    k, r = draw(st.integers(0, n)), draw(st.integers(0, 4))
    alphas = [a for degree in range(r if homogeneous else 0, r + 1) for a in exponents(n, degree)]
    monomials = st.tuples(st.sampled_from(alternators(n, k)), st.sampled_from(alphas))
    numbers = st.fractions(-9, 9, max_denominator=6).filter(bool)
    return Form.from_monomials(n, k, draw(st.dictionaries(monomials, numbers, min_size=1)))


@seeded
@given(forms())
def test_d_and_kappa_square_to_zero(omega):
    assert not omega.d().d()
    assert not omega.koszul().koszul()


@seeded
@given(forms(homogeneous=True))
def test_homotopy_formula(omega):
    assert omega.koszul().d() + omega.d().koszul() == (omega.degree() + omega.k) * omega


@seeded
@given(
    forms(n=4), st.tuples(*[st.sampled_from([0, 1, -1])] * 4), st.sampled_from(["unit", "biunit"])
)
def test_trace_commutes_with_d(omega, face, cell):
    assert omega.d().trace(face, cell) == omega.trace(face, cell).d()


@seeded
@given(forms(n=3), forms(n=3))
def test_wedge_is_graded_commutative_and_obeys_leibniz(a, b):
    assert a.wedge(b) == (-1) ** (a.k * b.k) * b.wedge(a)
    assert a.wedge(b).d() == a.d().wedge(b) + (-1) ** a.k * a.wedge(b.d())


def test_each_operation_on_an_example():
    assert form("x^2 y dz").d() == form("2xy dx dz + x^2 dy dz")
    assert form("z dx dy").koszul() == form("xz dy - yz dx")
    assert form("xy dx + z dy + y^2 z dz").trace((0, -1, 0)) == form("-x dx + y dy", n=2)
    assert form("(y + 1) dx").trace((0, -1, 0), "unit") == form("dx", n=2)
    assert form("x dy").on_unit_cell() == form("2(2x - 1) dy")
    assert form("x y^2 z dx").degree() == 4
    assert [form(t).linear_degree() for t in ("xyz dx", "x y^2 z dx", "xyz + x^2")] == [2, 1, 0]


def test_forms_of_two_degrees_cannot_be_added():
    with pytest.raises(ValueError, match="one degree"):
        form("dx") + form("x")


def test_rank_dependencies_and_membership_are_exact():
    rows = [form(text) for text in ("x/3 + y", "y/7", "x", "x + y + z/10^40")]
    assert rank(rows) == 3
    assert dependencies(rows) == {2: {0: Fraction(3), 1: Fraction(-21)}}
    assert rows[2] in Span(rows[:2])
    assert rows[3] not in Span(rows[:3])


def test_a_trace_is_on_the_cell_of_the_basis():
    function = sd.basis("Q-", 1, 1, 2, cell="unit")[0]  # 4y dx, of the edge y = 1
    u = function.to_form()
    assert not u.trace((0, -1)) and u.trace((0, -1), "biunit") == form("-4 dx", 1)
    for made in (-u, u * 2, u + u, form("1", 2).wedge(u), u.koszul(), copy.copy(u)):
        assert made and not made.trace((0, -1))
    assert not sd.basis("Q-", 1, 0, 2, cell="unit")[0].to_form().d().trace((0, -1))


def test_multiples_on_either_side():
    u = form("x dy")
    assert -u == form("-x dy") and u * 2 == 2 * u == form("2x dy") == np.int64(2) * u
    assert u / 2 == u * Fraction(1, 2) == u * sympy.Rational(1, 2) == form("x/2 dy")
    with pytest.raises(TypeError):
        u * 0.5


def test_forms_and_failing_reports_can_be_pickled_and_copied():
    report = sd.verify_forms(["1", "x", "y", "x^2"], "S", 1, 0, n=2)
    for thing in (form("x/3 dy"), report):
        assert pickle.loads(pickle.dumps(thing)) == thing == copy.deepcopy(thing)


def test_partial_derivatives_and_values():
    assert form("x^3 y dz + x dx").partial((2, 1, 0)) == form("6x dz")
    points = Points([(Fraction(1, 2), 3, 1), (0, 5, 0), (Fraction(1, 2), 0, 2)])
    assert dict(points.values(form("x^2 y/3 - z"))) == {0: Fraction(-3, 4), 2: -2}


def test_forms_on_different_cells_do_not_combine():
    unit, biunit = (sd.basis("quad4", cell=cell)[0].to_form() for cell in ("unit", "biunit"))
    for combine in (Form.__add__, Form.__sub__, Form.wedge):
        with pytest.raises(sd.InputError, match="unit and on the biunit cell"):
            combine(unit, biunit)
        assert combine(unit, Form.monomial((1, 0))).cell == "unit"
