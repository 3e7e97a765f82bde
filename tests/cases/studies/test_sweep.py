"""What a sweep solves, writes and refuses."""

import csv
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.stows import LOGS, main_moment
from timberfem.cases import InputError, load
from timberfem.cases.kinds import examples
from timberfem.cases.studies import rows as row_making
from timberfem.cases.studies import sweeping
from timberfem.cases.studies.plan import planned
from timberfem.cases.studies.plots import sweep_chart
from timberfem.cases.studies.sweeping import sweep
from timberfem.cases.studies.variables import variable
from timberfem.post.outcome import ContourChart

G = 9.80665


def read(folder):
    with (folder / "sweep.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def in_process(monkeypatch):
    """Solves the variants here, which saves starting workers, and lists their numbers."""
    numbers = []

    def solve(case, tasks, count):
        for number, changes in tasks:
            numbers.append(number)
            yield number, row_making.solved_row(case, changes)

    monkeypatch.setattr(sweeping, "solve_locally", solve)
    return numbers


def test_a_grid_on_two_workers(cli, case_file, tmp_path):
    ranges = "--vary", "Motion.Transverse=0.4 g:0.6 g:3", "--vary", "uprights.per_side=[4, 0, 8]"
    done = cli("sweep", case_file, *ranges, "--workers", 2, "-o", tmp_path)
    assert done.status == 0
    assert "9/9" in done.err
    assert "refused: 3, as variant 2: uprights.per_side" in done.out
    rows = read(tmp_path)
    assert [row["variant"] for row in rows] == list("123456789")
    grid = [(share * G, count) for share in (0.4, 0.5, 0.6) for count in (4, 0, 8)]
    for row, (across, count) in zip(rows, grid, strict=True):
        assert float(row["motion.transverse [m/s^2]"]) == approx(across)
        if count:
            assert float(row["fem.moment_low_Nm"]) == approx(main_moment(across, count))
            assert row["status"] == ("holds" if float(row["utilisation"]) <= 1 else "fails")
        else:
            assert (row["status"], row["utilisation"]) == ("refused", "")
            assert "must be at least 1" in row["reason"]
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")


def test_a_table_as_a_spreadsheet_saves_it(in_process, tmp_path):
    table = tmp_path / "rows.csv"
    text = (
        "Voyages\r\nTitle;Stow.Mass [t];uprights.section;motion.transverse;Notes\r\n"
        "=winter;550,5;HEB 450;0,5 g;1.2.3\r\n;;;\r\n20mm trial;;;4 kg\r\n12;1 200;;\r\n"
    )
    table.write_text(text, encoding="utf-16")
    rows = sweep(load(LOGS), {"uprights.per_side": "6:7"}, table=table, folder=tmp_path)
    assert [row["title"] for row in rows[::2]] == ["=winter", "20mm trial", "12"]
    assert [row["stow.mass"] for row in rows[::2]] == [550.5e3, 600e3, 1200e3]
    assert rows[1]["formula.moment_main_Nm"] == approx(main_moment(0.5 * G, 7, 550.5e3))
    assert "kg is a mass" in rows[2]["reason"]
    assert rows[4]["formula.moment_main_Nm"] == approx(main_moment(mass=1200e3))
    assert read(tmp_path)[0]["title"] == "'=winter"


def test_a_mechanism_is_a_row(in_process):
    rod = load(Path(__file__).parents[2] / "validation/acceptance/frame/mechanism.toml")
    pinned, fixed = sweep(rod, {"supports.A": ["pinned", "fixed"]})
    assert (pinned["status"], fixed["status"]) == ("no equilibrium", "not checked")
    assert "mechanism" in pinned["reason"]
    assert fixed["fem.max_displacement_m"] == approx(1000 * 10**3 / (3 * 200e9 * 8e-6))


def test_an_error_is_a_row_and_is_tried_again(in_process, monkeypatch, tmp_path):
    case, vary = load(LOGS), {"stow.seed": [1], "uprights.per_side": [6]}
    with monkeypatch.context() as patch:
        patch.setattr(row_making, "run", lambda case: np.empty(2**60, dtype="u1"))
        assert sweep(case, vary, folder=tmp_path)[0]["status"] == "error"
    assert sweep(case, vary, folder=tmp_path)[0]["status"] == "holds"


def test_nothing_solved_is_a_failure(in_process, cli, case_file, tmp_path):
    done = cli("sweep", case_file, "--vary", "stow.height=-2:-1:2", "-o", tmp_path)
    assert (done.status, len(read(tmp_path))) == (2, 2)
    assert "no variant could be solved" in done.err


def test_resuming_needs_the_same_case_and_variants(in_process, cli, case_file, tmp_path):
    words = "sweep", case_file, "-o", tmp_path, "--vary", "uprights.per_side=6:6"
    assert cli(*words).status == 0
    before = read(tmp_path)
    case_file.write_text("# a comment\n" + case_file.read_text().replace("600000.0", '"600 t"'))
    assert "1 of 1 variants are done" in cli(*words).err
    changed = cli(*words, "--set", "stow.mass=500 t")
    assert changed.status == 2
    assert "stow.mass was 600000.0 and is now 500000.0; add --fresh" in changed.err
    assert "of other variants" in cli(*words[:-1], "uprights.per_side=6:7").err
    assert (read(tmp_path), in_process) == (before, [1])
    assert cli(*words, "--set", "stow.mass=500 t", "--fresh").status == 0
    assert float(read(tmp_path)[0]["fem.moment_low_Nm"]) == approx(main_moment(mass=500e3))


def test_a_damaged_journal_or_a_bad_folder_is_told(in_process, tmp_path):
    case, vary = load(LOGS), {"uprights.per_side": [6]}
    (tmp_path / "sweep.sqlite").write_text("not a database" * 100)
    with pytest.raises(InputError, match="is damaged; add --fresh"):
        sweep(case, vary, folder=tmp_path)
    assert len(sweep(case, vary, folder=tmp_path, fresh=True)) == 1
    with pytest.raises(InputError, match="cannot write to"):
        sweep(case, vary, folder=tmp_path / "sweep.csv")


@pytest.mark.parametrize(
    ("vary", "says"),
    [
        ({}, "needs keys to vary"),
        ({"stow.hieght": "1:2:3"}, "did you mean height"),
        ({"stow.height": "1:2"}, "is not a range"),
        ({"stow.height": "1:2:0.5"}, "how many values"),
        ({"stow.height": "2:2:3"}, "two different ends"),
        ({"stow.height": "1 kg:2 kg:3"}, "kg is a mass"),
        ({"stow.mass": "100:500 t:3"}, "write t on both"),
        ({"stow.height": "[1, 2"}, "is not a list"),
        ({"stow.height": []}, "has no values"),
        ({"stow.cargo": "1:2:3"}, "takes no number"),
        ({"uprights.per_side": "2:8:5"}, "steps by 1.5"),
        ({"stow.height": [1], "Stow.Height": [2]}, "varied twice"),
        ({"kind": ["raft"]}, "cannot be varied"),
    ],
)
def test_refusals(vary, says):
    with pytest.raises(InputError, match=says):
        sweep(load(LOGS), vary)


@pytest.mark.parametrize(
    "vary",
    [
        {"stow.height": "1:2:1000000000000"},
        {"stow.seed": "0:1e15"},
        {"stow.height": "1:2:400", "stow.width": "5:9:400"},
    ],
)
def test_the_size_limit_comes_before_the_memory(vary, tmp_path):
    case = load(LOGS)
    tracemalloc.start()
    with pytest.raises(InputError, match="the limit is 100,000"):
        sweep(case, vary, folder=tmp_path / "sweep")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2e6
    assert not (tmp_path / "sweep").exists()


def test_keys_in_lists_and_named_tables_have_units():
    moored, frame = (load(examples()[name]) for name in ("moored-boom", "frame"))
    assert variable(moored, "line.anchors.1.0").unit == "m"
    assert variable(moored, "line.modules").whole
    assert variable(frame, "sections.Any.diameter").key == "sections.Any.diameter"
    assert variable(load(LOGS), "hog_lashing.height").unit == "m"


def chart(vary, table=None, result=None):
    """The chart of made-up results: the utilisation is a tenth of the variant's number."""
    case = load(LOGS)
    plan = planned(case, vary, table)
    made = [
        {"status": "holds", "utilisation": n / 10, "utilisation.stress": n / 10, "fem.a_N": n * 1e3}
        for n in range(1, len(plan) + 1)
    ]
    rows = sweeping._rows(case, plan, made)
    return sweep_chart(rows, plan.variables, list(made[0])[1:], result, "A title")


def test_one_key_is_plotted_in_its_typed_unit():
    line = chart({"stow.mass": "300 t:100 t:3"})
    assert (line.x_label, line.y_label) == ("stow.mass (t)", "Utilisation (%)")
    assert [series.label for series in line.series] == ["stress", "limit"]
    assert (line.series[0].x, line.series[0].y) == (approx([100, 200, 300]), approx([30, 20, 10]))
    assert chart({"stow.height": "1:2:2"}, result="a_N").series[0].y == approx([1, 2])
    with pytest.raises(InputError, match=r"did you mean fem\.a_N"):
        chart({"stow.height": "1:2:2"}, result="fem.b_N")


def test_two_keys_give_lines_or_contours_and_three_no_plot():
    lines = chart({"uprights.section": ["HEB 300", "HEB 400"], "stow.height": "1:3:3"})
    assert lines.series[1].label == "uprights.section = HEB 400"
    assert lines.series[1].y == approx([40, 50, 60])
    contours = chart({"stow.height": "1:7:7", "stow.width": "11:16:6"})
    assert isinstance(contours, ContourChart)
    assert contours.values == approx(10 * np.arange(1, 43).reshape(7, 6).T)
    scattered = chart({}, [{"stow.height": n, "stow.width": 20 - n} for n in range(1, 11)])
    assert [series.label for series in scattered.series] == ["holds"]
    assert chart({key: [1, 2] for key in ("stow.height", "stow.width", "stow.length")}) is None


def tube_modulus(diameter, wall):
    return np.pi * (diameter**4 - (diameter - 2 * wall) ** 4) / (32 * diameter)


def test_a_key_is_not_undone_by_the_table_that_holds_it(in_process):
    tube = {"shape": "tube", "diameter": 0.4, "wall": 0.03}
    rows = sweep(load(LOGS), {"uprights.section.wall": [0.01, 0.02], "uprights.section": [tube]})
    stresses = [main_moment() / tube_modulus(0.4, wall) for wall in (0.01, 0.02)]
    assert [row["fem.max_stress_Pa"] for row in rows] == approx(stresses)


def test_an_empty_cell_shows_the_value_that_was_solved(in_process):
    tube = {"shape": "tube", "diameter": 0.4, "wall": 0.03}
    table = [{"uprights.section.wall": 0.01}, {"uprights.section": tube | {"wall": 0.02}}, {}]
    rows = sweep(load(LOGS, {"uprights.section": tube}), table=table)
    assert [row["uprights.section.wall"] for row in rows] == [0.01, 0.02, 0.03]
