from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.image import imread
from matplotlib.quiver import Quiver

import serendip_cli as sd
from serendip_cli.algebra.faces import faces
from serendip_cli.algebra.factors import ONE
from serendip_cli.algebra.products import Term
from serendip_cli.numeric.plots import panels
from serendip_cli.numeric.plots.diagram import diagram
from serendip_cli.numeric.plots.scene import HIGHLIGHT, camera
from serendip_cli.numeric.plots.sheet import sheet


@pytest.mark.parametrize(
    "request_",
    [
        "S 2 0 --n 1",
        "S 2 0 --n 2 --variant nodal --dim edge",
        "S- 2 div --n 2 --cell unit --index 0,9",
        "S- 1 2 --n 2",
        "S 6 0 --index 0,8,70,104",
        "S 4 1 --index 0,50,130,134",
        "S 2 2 --block Ftilde,I --face x=1 --face interior",
        "Q- 2 3 --index 7",
        "S- 2 1 --n 2 --variant hierarchical --kind koszul",
        "S 3 0 --n 1 --dofs",
        "S 3 1 --n 2 --dofs",
        "S- 4 1 --dofs",
        "hex20 --dofs --bare",
        "S 1 1 --index 0,1 --bare",
        "S- 1 curl --variant hierarchical --cell unit --index 0",
    ],
)
def test_every_kind_of_picture_has_colour_and_clear_margins(run, request_):
    assert run(f"plot {request_} --dpi 50 -o a.png") == (0, "", "")
    image = imread("a.png")[..., :3]
    assert (np.ptp(image, axis=2) > 0.2).sum() > 20
    assert (image[[0, -1]] == 1).all() and (image[:, [0, -1]] == 1).all()


@pytest.mark.parametrize(("ending", "mark"), [("png", b"PNG"), ("svg", b"<svg"), ("PDF", b"%PDF")])
def test_formats_are_reproducible(run, tmp_path, ending, mark):
    for name in "ab":
        run(f"plot S 1 1 --index 0 -o {name}.{ending}")
    first, second = ((tmp_path / f"{name}.{ending}").read_bytes() for name in "ab")
    assert first == second and mark in first[:300]


def test_arrows_show_the_field_and_green_marks_its_edge():
    axes = Figure().add_subplot()
    assert panels.draw(axes, sd.basis("Q-", 1, "div", 2)[0]).peak == 2  # the field (0, -y - 1)
    (arrows,) = (c for c in axes.collections if isinstance(c, Quiver))
    assert not arrows.U.any() and np.allclose(arrows.V / (arrows.Y + 1), arrows.V[-1] / 2)
    assert arrows.V[-1] < 0
    lines = (c for c in axes.collections if isinstance(c, LineCollection))
    (green,) = (c for c in lines if to_hex(c.get_color()[0]) == HIGHLIGHT)
    assert np.array_equal(green.get_segments(), [[[-1, 1], [1, 1]]])


def test_a_facet_shows_the_trace_and_not_the_whole_field():
    bubble = sd.basis("Q-", 2, 1)[24]
    assert bubble.face == (1, 0, 0)
    normal = Term((0,), 100, (ONE, ONE, ONE))  # 100 dx has no trace on x = 1
    spoiled = replace(bubble, terms=(*bubble.terms, normal))
    assert [panels.draw(Figure().add_subplot(), f).peak for f in (bubble, spoiled)] == [2, 2]


def test_no_view_of_the_cube_is_mirrored():
    for corner in faces(3, 0):
        assert np.array_equal(np.sign(np.cross(*camera(corner))), corner)


def test_the_diagram_has_a_count_on_each_face_that_carries_any():
    texts = [text.get_text() for text in diagram(sd.basis("S-", 4, 1).element).axes[0].texts]
    assert [text for text in texts if text.isdigit()] == ["4"] * 12 + ["10"] * 6 + ["3"]


@pytest.mark.parametrize(
    ("request_", "cause"),
    [
        ("S 2 1 --n 4 -o a.png", "serendip plot S 2 1 --n 3"),
        ("S 2 1 -o a.gif", ".png, .svg or .pdf"),
        ("S 2 1", "-o"),
        ("S 6 1 -o a.png", "limit of 150"),
        ("S 2 1 --dim vertex -o a.png", "no function"),
        ("S 2 1 --dofs --dim edge -o a.png", "no filters"),
        ("S 2 1 --dofs -o missing/a.png", "cannot write"),
    ],
)
def test_refusals(run, tmp_path, request_, cause):
    run(f"plot {request_}").refused(cause)
    assert not list(tmp_path.iterdir())


def test_the_diagram_of_a_nodal_basis_numbers_its_nodes():
    texts = diagram(sd.basis("quad8", node_order="vtk").element).axes[0].texts
    places = {text.get_text(): tuple(text.get_position()) for text in texts}
    assert [places[number] for number in "0145"] == [(-1, -1), (1, -1), (0, -1), (1, 0)]


@pytest.mark.parametrize(("k", "n", "field"), [(1, 2, "curl"), ("div", 2, "div"), (2, 3, "div")])
def test_the_title_names_the_field_and_bare_leaves_it_out(k, n, field):
    basis = sd.basis("S", 1, k, n)
    full, bare = (sheet(basis.element, {0: basis[0]}, bare) for bare in (False, True))
    assert any(rf"$ in H({field}) on" in text.get_text() for text in full.texts)
    assert len(bare.texts) == len(bare.axes) == 1  # the panel and its name
    assert not diagram(basis.element, bare=True).texts


def test_a_users_settings_change_nothing(run, tmp_path):
    run("plot quad4 --dpi 40 -o a.png")
    theirs = {"savefig.bbox": "tight", "figure.facecolor": "black", "lines.linewidth": 9}
    with matplotlib.rc_context(theirs):
        run("plot quad4 --dpi 40 -o b.png")
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()
