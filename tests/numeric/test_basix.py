import basix
import numpy as np
import pytest
from basix_helpers import built_in, rank
from helpers import FAMILIES

import serendip_cli as sd

BUILT_IN = {
    ("Q-", "h1"): "P",
    ("Q-", "curl"): "N1E",
    ("Q-", "div"): "RT",
    ("S", "h1"): "serendipity",
    ("S", "curl"): "N2E",
    ("S", "div"): "BDM",
    ("S", "l2"): "DPC",
}


@pytest.mark.slow
@pytest.mark.parametrize(("family", "kind"), BUILT_IN)
@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("r", [1, 2, 3, 4])
def test_against_the_built_in_elements(family, kind, n, r):
    ours, theirs = (
        sd.basix_element(family, r, kind, n).basix_element,
        built_in(BUILT_IN[family, kind], n, r, kind == "l2"),
    )
    points = np.random.default_rng(0).random((ours.dim + 40, n))
    tables = ours.tabulate(0, points), theirs.tabulate(0, points)
    assert ours.dim == theirs.dim == rank(tables[0])
    foreign = 0
    if (family, n) == ("S", 2) and kind in ("curl", "div"):
        # S_rΛ¹ holds d(x^{r+1} y). Basix 0.11 has two forms with a sign changed (docs/names.md).
        x, y = points.T
        a, b = (r + 1) * x**r * y, x ** (r + 1)
        gradient = np.stack((a, b) if kind == "curl" else (b, -a), axis=-1)[None, :, None]
        assert rank(tables[0], gradient) == ours.dim
        foreign = 2 * (rank(tables[1], gradient) - theirs.dim)
    assert rank(*tables) == ours.dim + foreign
    assert ours.map_type == theirs.map_type
    assert ours.num_entity_dofs == theirs.num_entity_dofs
    assert ours.embedded_superdegree == theirs.embedded_superdegree
    if kind != "l2":  # Basix's DPC counts its subdegree by P, and not by Q as its other elements do
        assert ours.embedded_subdegree == theirs.embedded_subdegree


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    ("n", "k", "map_type", "sobolev"),
    [(n, 0, "identity", "H1") for n in (1, 2, 3)]
    + [(n, n, "identity", "L2") for n in (1, 2, 3)]
    + [(n, k, "covariantPiola", "HCurl") for n in (2, 3) for k in (1, "curl")]
    + [(n, k, "contravariantPiola", "HDiv") for n, k in [(2, "div"), (3, "div"), (3, 2)]],
)
def test_the_element_is_our_dual_basis(family, n, k, map_type, sobolev):
    element = sd.basix_element(family, 3, k, n).basix_element
    assert (element.map_type.name, element.sobolev_space.name) == (map_type, sobolev)
    dual = sd.basis(family, 3, "div" if sobolev == "HDiv" else k, n, variant="dual", cell="unit")
    centres = [
        tuple(2 * basix.geometry(element.cell_type)[vertices].mean(axis=0) - 1)
        for level in basix.topology(element.cell_type)
        for vertices in level
    ]
    order = sorted(range(len(dual)), key=lambda i: centres.index(dual[i].face))
    points = np.random.default_rng(0).random((5, n))
    np.testing.assert_allclose(
        element.tabulate(2, points), dual.tabulate(points, 2)[:, :, order], atol=1e-8
    )


def test_basix_has_no_four_dimensional_cell():
    with pytest.raises(sd.InputError, match="up to n = 3"):
        sd.basix_element("S", 1, 1, 4)
