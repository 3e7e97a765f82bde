"""Towed booms against the published figures, the rope's equation, and each other."""

from dataclasses import asdict
from itertools import islice
from math import degrees

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from benchmarks.towed_convergence import by_sticks, gaps, trials
from benchmarks.towed_shooting import shooting_misfit
from tests.validation import towed_boom_page as page
from timberfem.geometry.errors import InputError
from timberfem.geometry.plan import aft_of
from timberfem.geometry.towed_boom import Cinch, Tow
from timberfem.solvers.formulas.prasil import single_from_angle, tandem_from_angles, towed_shape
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


def farthest_aft(cinch):
    """The wood's largest first moment in 12 sticks of 75 m, cinched from joint 4 to joint 8."""

    def joints(unknowns):
        return np.append(0, np.cumsum(75 * np.exp(1j * unknowns[:-1])))

    def wood(unknowns):
        points = joints(unknowns)
        wet = aft_of(np.column_stack([points.real, points.imag]), 100 * unknowns[-1])
        x, y = np.vstack([wet, wet[:1]]).T
        triangles = (x[:-1] * y[1:] - x[1:] * y[:-1]) / 2
        return triangles.sum(), triangles @ (x[:-1] + x[1:]) / 3

    def misfits(unknowns):
        points = joints(unknowns)
        gaps = points[-1].real, points[-1].imag, abs(points[8] - points[4]) - cinch
        return np.append(np.divide(gaps, 100), wood(unknowns)[0] / 38000 - 1)

    found = minimize(
        lambda unknowns: -wood(unknowns)[1] / 1e7,
        [-0.4, -0.4, -0.3, 0, 0.2, 1, 2.1, 2.9, 3.1, 3.4, 3.5, 3.5, 1],
        method="SLSQP",
        jac="3-point",
        constraints={"type": "eq", "fun": misfits},
        tol=1e-14,
    )
    return wood(found.x)[1]


def test_the_gap_is_that_of_a_real_chain_of_sticks():
    """By virtual work, the cinch's tension is what the wood gains as the cinch is let out."""
    tow = Tow(900, 38000, Cinch((300, 600), 150))
    tension = (farthest_aft(150.1) - farthest_aft(149.9)) / 0.2
    assert by_sticks(tow, 75).tensions["cinch"] == approx(tension, rel=1e-4)
    assert towed_shape(tow).tensions["cinch"] != approx(tension, rel=0.01)
