"""The search for a limit, against Chanfreau's main formula turned round."""

import json
import re
from math import ceil

import pytest
from pytest import approx

from tests.stows import LOGS, main_moment, solved
from timberfem.cases import InputError, load
from timberfem.cases.studies.finding import NoAnswerError, find
from timberfem.geometry import named_section

ALLOWED = 235e6 * named_section("HEB 400").modulus_y


def acceleration(moment):
    return 4.6 + (moment - main_moment()) / (main_moment(5.6) - main_moment())


@pytest.mark.parametrize("ends", [(0, 9), ("0.9 g", "0.1 g"), (1e-3, 1e3)])
def test_the_governing_check_reaches_one(ends):
    found = find(load(LOGS), "motion.transverse", *ends)
    assert found.value == approx(acceleration(ALLOWED), rel=2e-6)
    assert found.result.summary["verdict"]["holds"]


def test_the_printed_answer_can_be_typed_in(cli, case_file, tmp_path):
    done = cli("find", case_file, "--vary", "stow.mass=100 t:2000 t", "-o", tmp_path)
    answer = re.search(r"stow.mass = ([\d.]+ t) is the most", done.out)[1]
    assert 0.9999 < solved(LOGS, stow__mass=answer).summary["verdict"]["utilisation"] <= 1
    assert json.loads((tmp_path / "summary.json").read_text())["verdict"]["holds"]


def test_how_many_uprights():
    """Past 60 they no longer fit, which must not hide the answer."""
    found = find(load(LOGS, {"motion.transverse": 7}), "uprights.per_side", 1, 400)
    assert found.value == ceil(main_moment(7, per_side=1) / ALLOWED) == 11
    assert "per_side = 11 is the least" in str(found)
    assert "at 10 it is 10" in str(found)


@pytest.mark.parametrize(
    ("result", "limit", "moment"),
    [
        ("moment_low_Nm", "400 kN·m", 400e3),
        ("formula.max_stress_Pa", "117.5 MPa", ALLOWED / 2),
        ("upright stress", "80 %", 0.8 * ALLOWED),
    ],
)
def test_a_named_result(result, limit, moment):
    found = find(load(LOGS), "motion.transverse", 3, 9, result=result, limit=limit)
    assert found.value == approx(acceleration(moment), rel=2e-6)


def test_an_answer_beside_a_region_with_no_result():
    """Every scanned value is within the limit or, above 50 m/s², refused."""
    limit = main_moment(49)
    found = find(load(LOGS), "motion.transverse", 0, 160, result="moment_low_Nm", limit=limit)
    assert found.value == approx(49, rel=2e-6)


def test_a_second_crossing_is_told():
    """Uprights that are too short fail, and so do ones whose heads swing too far."""
    case = load(LOGS, {"uprights.deflection_limit": 0.04})
    found = find(case, "uprights.height", 2, 18)
    assert found.value == approx(4, rel=2e-6)
    assert "is the least" in str(found)
    assert "There it jumps" in str(found)
    assert "crosses the limit again" in str(found)


def test_a_range_with_no_answer(cli, case_file):
    done = cli("find", case_file, "--vary", "motion.transverse=0.1 g:0.3 g")
    assert (done.status, done.out) == (1, "")
    assert "no answer for motion.transverse from 0.1 g to 0.3 g" in done.err
    assert "stays within 100 %" in done.err
    with pytest.raises(NoAnswerError, match="stays beyond 100 %"):
        find(load(LOGS), "uprights.per_side", 1, 3)


@pytest.mark.parametrize(
    ("arguments", "options", "says"),
    [
        (("stow.height", 2, 2), {}, "is empty"),
        (("stow.height", -2, -1), {}, "must be at least"),
        (("uprights.per_side", 1.5, 9), {}, "not a whole number"),
        (("stow.cargo", 1, 2), {}, "takes no number"),
        (("uprights.per_side", 6, 7), {"result": "fem.moment_low"}, "did you mean"),
        (("uprights.per_side", 6, 7), {"result": "moment_low_Nm"}, "needs a limit"),
        (("uprights.per_side", 6, 7), {"result": "moment_low_Nm", "limit": "3 m"}, "a moment"),
    ],
)
def test_refusals(arguments, options, says):
    with pytest.raises(InputError, match=says):
        find(load(LOGS), *arguments, **options)


def test_a_key_that_changes_nothing_is_told():
    with pytest.raises(NoAnswerError, match="may not depend on this key"):
        find(load(LOGS), "stow.seed", 0, 8)
