"""With `strict`, a pass that leaves a doubt is a failure, and a mere note is not."""

import json

import pytest

import serendip_cli as sd

NODAL = "\n".join(f"N{i} = (1{a}x)*(1{b}y)/4" for i, (a, b) in enumerate(["--", "+-", "++", "-+"]))
UNEVEN = "[(1-y, 0), (2*(1+y), 0), (0, 1-x), (0, 1+x)]"
DOUBTFUL = {
    "common factor": ("", NODAL.replace("/4", "/2"), "multiples of nodal"),
    "joins": ("Q- 1 curl --n 2", UNEVEN, "cannot be joined"),
    "unchecked": ("", NODAL + "\nM = x*x*y", "nothing checks M"),
}


@pytest.mark.parametrize("doubt", DOUBTFUL)
def test_a_doubt_fails_only_if_strict(run, doubt):
    name, text, words = DOUBTFUL[doubt]
    assert run(f"verify {name} --file -", stdin=text).status == 0
    result = run(f"verify {name} --strict --file -", stdin=text)
    assert result.status == 1 and "leaves a doubt" in " ".join(result.out.split())
    record = json.loads(run(f"verify {name} --strict --json --file -", stdin=text).out)
    assert not record["ok"] and words in record["cases"][0]["doubts"][0]


def test_python_has_it_too():
    def doubled(x, y):
        return [(1 + a * x) * (1 + b * y) / 2 for a in (-1, 1) for b in (-1, 1)]

    assert sd.verify_function(doubled).ok
    report = sd.verify_function(doubled, strict=True)
    assert not report.ok and "multiples of nodal" in repr(report)
    assert not sd.verify_forms(["2 - 2*x", "2*x"], strict=True).ok


@pytest.mark.parametrize("n", [1, 2, 3])
@pytest.mark.parametrize("family", ["Q-", "S"])
@pytest.mark.parametrize("r", [2, 3])
def test_a_right_hierarchical_basis_leaves_no_doubt(family, r, n):
    basis = sd.basis(family, r, 0, n, variant="hierarchical")
    report = sd.verify_function(lambda x: basis.tabulate(x)[0], n=n, batched=True, strict=True)
    assert report.ok and "factor" not in " ".join(report.notes)


def test_our_own_bases_have_no_doubts_to_count(run):
    run("verify S 2 1 --strict").refused("--strict goes with --file")
