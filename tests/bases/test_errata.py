"""docs/errata.md: our basis, with one block as the preprint prints it, fails as stated there."""

from functools import partial
from itertools import product

import pytest
from helpers import form, forms_of

import serendip_cli as sd
from serendip_cli.bases.as_forms import completions
from serendip_cli.checks.proof import Checks, ExactForms, prove

X, Y, Z = "(x^2 - 1)", "(y^2 - 1)", "(z^2 - 1)"


def rows(templates, condition=lambda j, k, m: True, n=3, bound=6):
    """Every form of the templates, over both signs and the exponents that meet the condition."""
    texts = (
        template.replace("±", sign).format(j=j, k=k, m=m)
        for template in templates
        for j, k, m in product(range(bound), repeat=3)
        if condition(j, k, m)
        for sign in "+-"
    )
    return [form(text, n) for text in dict.fromkeys(texts)]


def with_block(space, blocks, printed):
    basis = sd.basis(*space)
    kept = [function.to_form() for function in basis if function.block not in blocks.split()]
    offers = partial(completions, basis.space, "biunit")
    return prove(ExactForms(kept + printed, basis.frame), basis.space, Checks(), completions=offers)


def symptom(report):
    """Forms, their rank, the dimension, and how many are outside the space."""
    assert not report.ok
    return report.span.count, report.span.rank, report.span.space_rank, len(report.span.outside)


def test_1_the_tensor_condition_in_the_square():
    dx, dy = "x^{j} y^{k}" + Y + "dx", "x^{j} y^{k}" + X + "dy"
    printed = rows([dx, dy], lambda j, k, m: max(j, k - 1) == 0, n=2)
    assert symptom(with_block(("Q-", 2, 1, 2), "Ftensor_1", printed)) == (12, 12, 12, 1)
    right = rows([dx], lambda j, k, m: max(j - 1, k) == 0, n=2) + printed[2:]
    assert with_block(("Q-", 2, 1, 2), "Ftensor_1", right).ok


def test_2_the_last_two_rows_of_f():
    first = [f"x^{{j}} y^{{k}} (z ± 1){Y} dx", f"x^{{j}} z^{{k}} (y ± 1){Z} dx"]
    first += [f"y^{{j}} x^{{k}} (z ± 1){X} dy", f"y^{{j}} z^{{k}} (x ± 1){Z} dy"]

    def report(a, b):
        last = [f"z^{{j}} {a}^{{k}} (y ± 1){X} dz", f"z^{{j}} {b}^{{k}} (x ± 1){Y} dz"]
        return with_block(("S", 4, 1), "F_2 F_3", rows(first + last, lambda j, k, m: j + k <= 1))

    assert symptom(report("y", "x"))[:3] == (135, 131, 135)
    assert report("x", "y").ok


def test_3_the_last_row_of_f_hat():
    right = rows([f"{Y}{Z} dx + 4z (x ± 1){Y} dz"])
    printed = rows([f"z{Y}{Z} dx + 4z (x ± 1){Y} dz"])
    basis = sd.basis("S", 3, 1)
    forms = [printed[right.index(f)] if f in right else f for f in forms_of(basis)]
    report = prove(ExactForms(forms, basis.frame), basis.space, Checks())
    assert symptom(report) == (84, 84, 84, 2)


def test_4_the_interior_tensor_block_grows_without_end():
    dx = f"x^{{j}} y^{{k}} z^{{m}} {Y}{Z} dx"
    sizes = [len(rows([dx], lambda j, k, m: max(k, j - 1) == 0, bound=b)) for b in (4, 8, 16)]
    assert sizes == [8, 16, 32]
    dy, dz = f"y^{{j}} x^{{k}} z^{{m}} {X}{Z} dy", f"z^{{j}} x^{{k}} y^{{m}} {X}{Y} dz"
    right = rows([dx, dy, dz], lambda j, k, m: max(j - 1, k, m) == 0)
    assert with_block(("Q-", 2, 1), "Itensor_1", right).ok


def i_tilde(i):
    e = i - 4
    texts = [f"{v}^{e}{Y}{Z} dx" for v in "yz"] + [f"{v}^{e}{X}{Z} dy" for v in "xz"]
    texts += [f"{v}^{e}{X}{Y} dz" for v in "xy"]
    for j in range(1, e + 1):
        texts.append(f"x^{j} y^{e - j}{Y}{Z} dx - x^{j - 1} y^{e - j + 1}{X}{Z} dy")
        texts.append(f"x^{j} z^{e - j}{Y}{Z} dx - x^{j - 1} z^{e - j + 1}{X}{Y} dz")
        texts += [f"y^{j} z^{e - j}{X}{Z} dy - y^{j - 1} z^{e - j + 1}{X}{Y} dz"] * (i != 5)
    return with_block(("S-", i, 1), f"Itilde_{i}", list(map(form, texts)))


def test_5_i_tilde_4_has_each_form_twice():
    report = i_tilde(4)
    assert symptom(report) == (114, 111, 111, 0)
    assert report.span.union_rank == 111  # the three ranks agree; only the count shows it
    assert i_tilde(5).ok


@pytest.mark.parametrize(("r", "count", "dimension"), [(6, 252, 255), (7, 351, 360)])
def test_6_i_tilde_is_incomplete(r, count, dimension):
    report = i_tilde(r)
    assert symptom(report) == (count, count, dimension, 0)
    assert r > 6 or form(f"yz{Y}{Z} dx") in report.span.completion


def test_7_the_facet_tensor_block_is_empty():
    templates = ["x^{j} y^{k} z^{m} (x ± 1) dy dz", "x^{k} y^{j} z^{m} (y ± 1) dx dz"]
    templates += ["x^{k} y^{m} z^{j} (z ± 1) dx dy"]
    printed = rows(templates, lambda j, k, m: max(j + 1, k, m) == 0)
    assert symptom(with_block(("Q-", 1, 2), "Ftensor_1", printed)) == (0, 0, 6, 0)
    right = rows(templates, lambda j, k, m: j == 0 and max(k, m) <= 1)
    assert with_block(("Q-", 2, 2), "Ftensor_1 Ftensor_2", right).ok


def test_8_the_tensor_condition_inside_the_cube():
    def report(*orders):
        ends = (f"{X} dy dz", f"{Y} dx dz", f"{Z} dx dy")
        templates = [f"{a}^{{j}} {b}^{{k}} {c}^{{m}}" + end for (a, b, c), end in zip(orders, ends)]
        block = rows(templates, lambda j, k, m: max(j, k - 1, m - 1) == 0)
        return with_block(("Q-", 2, 2), "Itensor_1", block)

    assert symptom(report("xyz", "xyz", "xyz")) == (36, 36, 36, 4)
    assert report("xyz", "yxz", "zxy").ok


def test_9_the_tensor_sum_stops_too_soon():
    assert symptom(with_block(("Q-", 2, 3), "Itensor_2", [])) == (1, 1, 8, 0)


def test_10_the_serendipity_sums_start_too_late():
    assert symptom(with_block(("S", 2, 3), "I_0 I_1", [])) == (6, 6, 10, 0)
    assert symptom(with_block(("S-", 3, 3), "I_0 I_1", [])) == (6, 6, 10, 0)
