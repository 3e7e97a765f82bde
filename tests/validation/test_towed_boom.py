"""Towed booms against the published figures, the rope's equation, and each other."""

from dataclasses import asdict
from itertools import islice
from math import degrees

import pytest
from pytest import approx

from benchmarks.towed_convergence import by_sticks, gaps, trials
from benchmarks.towed_shooting import shooting_misfit
from tests.validation import towed_boom_page as page
from timberfem.geometry.errors import InputError
from timberfem.solvers.formulas.prasil import single_from_angle, tandem_from_angles
from timberfem.solvers.formulas.prasil.angles import FULL_ANGLE
from timberfem.solvers.formulas.prasil.elastica import whole_elastica


def test_a_full_boom_closes_on_its_tow_point():
    assert whole_elastica(FULL_ANGLE)[1] == approx(0, abs=1e-14)
    assert degrees(FULL_ANGLE) == approx(40.71, abs=0.005)
    assert single_from_angle(FULL_ANGLE) == approx(3.7702, abs=1e-4)


@pytest.mark.parametrize("figure", page.TABLE_3_1)
def test_area_ratios_of_table_3_1(figure):
    angles, ratio, _ = page.TABLE_3_1[figure]
    assert tandem_from_angles(*angles).area_ratio == approx(ratio, abs=5e-4)


@pytest.mark.parametrize("alpha_3", [0.6, 1.05])
def test_figures_3_4_and_3_5_have_no_solution(alpha_3):
    with pytest.raises(InputError, match="no tow has these angles"):
        tandem_from_angles(0.4, 0.4, alpha_3, 0.733, 1.025)


def test_the_unsymmetric_input_of_the_appendix():
    found = asdict(tandem_from_angles(*page.UNSYMMETRIC_ANGLES))
    assert found == approx(page.UNSYMMETRIC, abs=6e-6)


@pytest.mark.parametrize("name", page.REFINED)
def test_the_gap_falls_with_the_square_of_the_stick_length(name):
    assert page.refinement(page.REFINED[name])[1] == approx(2, abs=0.15)


def test_random_tows_satisfy_the_rope_equation_and_match_their_boomsticks():
    for trial in islice(trials(), 21):
        assert shooting_misfit(trial.tow, trial.shape) < 1e-6, trial.tow
        found = gaps(trial.tow, trial.shape, by_sticks(trial.tow, stick=4.0))
        assert max(found.values()) < 0.01, trial.tow
