"""Charts, and the diagrams of beams."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from tests.frames import ROD, SIMPLE, STEEL, beam, linear
from timberfem.geometry import PINNED, Member, Structure
from timberfem.mesh import JointLoad, SpanLoad, line_model
from timberfem.post.charts import save_chart
from timberfem.post.diagrams import save_diagrams, straight_run
from timberfem.post.outcome import Chart, ContourChart, Series

X = np.linspace(0.0, 5.0, 6)
LONG = "a $long$ label, " * 12


@pytest.fixture
def figures(monkeypatch):
    """The figures that would have been saved."""
    kept = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: kept.append(figure))
    return kept


def texts(axes):
    return [text.get_text() for text in axes.texts]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "chart",
    [
        Chart("", LONG, LONG, LONG, tuple(Series(f"{n}{LONG}", X, n * X) for n in range(9))),
        Chart("", "", "", "", (Series("a", X, 0 * X), Series("b", [], [])), log_y=True),
        Chart("", "", "", "", (Series("", X + 7e6, X * np.nan, "area"),), plan=True),
        ContourChart("", "", "", "", LONG, X, X, np.outer(X, X), limit=4.0),
        ContourChart("", "", "", "", "", X, X[:1], np.full((1, 6), np.nan)),
    ],
)
def test_an_awkward_chart_is_drawn_within_its_edges(chart, tmp_path):
    save_chart(chart, tmp_path / "chart.png")
    with Image.open(tmp_path / "chart.png") as picture:
        shade = np.array(picture.convert("L"))
    assert shade.min() < 128
    assert shade[[0, -1]].min() == shade[:, [0, -1]].min() == 255


def test_a_simple_beams_diagrams_show_the_textbook_peaks(figures, tmp_path):
    solution = linear(beam([SpanLoad("m", (0, 0, -768.0))], SIMPLE, divisions=3))
    assert list(save_diagrams(solution, tmp_path)) == ["beam-diagrams"]
    moment, shear, deflection, axial = map(texts, figures[0].axes)
    assert (moment, deflection, axial) == (["−9.6"], ["−62.5"], ["none"])
    assert shear[0].lstrip("−") == "3.84"


def test_a_portals_moment_is_drawn_on_its_tension_side(figures, tmp_path):
    joints = {"A": (0, 0, 0), "B": (0, 0, 4), "C": (6, 0, 4), "D": (6, 0, 0)}
    members = tuple(Member(a + b, a, b, ROD, STEEL, divisions=2) for a, b in ("AB", "BC", "DC"))
    structure = Structure(joints, members, {"A": PINNED, "D": ("z",)}, held=("y", "rx", "rz"))
    model = line_model(structure, {"case": [SpanLoad("BC", (0, 0, -2e3))]})
    assert straight_run(model, 3).tolist() == straight_run(model, 2).tolist() == [2, 3]
    assert "frame-diagrams" in save_diagrams(linear(model), tmp_path)
    (label,) = figures[1].axes[0].texts
    assert label.get_text() == "9 kN·m"
    assert label.xy[0] == pytest.approx(3)
    assert label.xy[1] < 4


def test_a_model_without_loaded_beams_gets_no_diagrams(tmp_path):
    truss = beam([JointLoad("B", (1.0, 0, 0))], {"A": PINNED, "B": ("y", "z")}, type="truss")
    assert save_diagrams(linear(truss), tmp_path) == save_diagrams(linear(beam()), tmp_path) == {}


def test_steps_over_counted_things_get_whole_ticks(figures, tmp_path):
    steps = Series("", [0.5, 1.5, 1.5, 2.5], [2.0, 2.0, 1.0, 1.0])
    save_chart(Chart("", "", "Section", "", (steps,)), tmp_path / "chart.png")
    assert not (figures[0].axes[0].get_xticks() % 1).any()
