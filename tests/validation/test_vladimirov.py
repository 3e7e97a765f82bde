"""Vladimirov's method against its published figures, and against other ways to the answer."""

from math import cos, degrees, radians, sin

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from tests.validation.raft_page import TABLE
from timberfem.cases import load
from timberfem.cases.kinds import examples
from timberfem.solvers.formulas import vladimirov
from timberfem.solvers.formulas.vladimirov import Manoeuvre

TURN = Manoeuvre(pull=49e3, mass=19.2e6, inertia=2.9e11, length=415, speed=0.5, sheer=radians(2))


@pytest.mark.parametrize(("bridle", "tug"), [(40, 0), (40, 15), (90, -30), (150, 70)])
def test_the_legs_add_up_to_the_pull(bridle, tug):
    alpha, beta = radians(bridle), radians(tug)
    port, starboard = (vladimirov.leg_force(1.0, alpha, angle) for angle in (beta, -beta))
    assert (port + starboard) * cos(alpha / 2) == pytest.approx(cos(beta))
    assert (port - starboard) * sin(alpha / 2) == pytest.approx(sin(beta))


@pytest.mark.parametrize("bridle", [30, 90, 140])
def test_the_peak_in_a_leg_is_the_largest_at_any_tug_angle(bridle):
    alpha = radians(bridle)
    forces = [vladimirov.leg_force(1.0, alpha, radians(tug)) for tug in range(-90, 91)]
    assert vladimirov.peak_leg_force(1.0, alpha) == pytest.approx(max(forces))


@pytest.mark.parametrize("bridle", [25, 60])
def test_the_chain_of_forces_gives_the_measured_ratios_at_their_angles(bridle):
    coefficients = vladimirov.transfer_coefficients(7, radians(bridle))
    forces = vladimirov.section_forces(1.0, radians(bridle), radians(30), coefficients)
    assert forces == pytest.approx([0.75, 0.65, 0.50, 0.38, 0.35, 0.35, 0.35])


def test_the_angle_and_the_track_solve_the_turning_equation():
    def slopes(_, state):
        angle, rate, _ = state
        swing = TURN.pull * TURN.length / (2 * TURN.inertia) * angle
        return rate, swing - TURN.pull / (TURN.mass * TURN.speed) * rate, TURN.speed * angle

    times = np.linspace(0, 800, 9)
    start = (TURN.sheer, TURN.sheer * TURN.growth_rate, TURN.track(np.zeros(1))[0])
    angle, _, offset = solve_ivp(slopes, (0, 800), start, t_eval=times, rtol=1e-10, atol=1e-14).y
    assert TURN.angle(times) == pytest.approx(angle)
    assert TURN.track(TURN.speed * times) == pytest.approx(offset)


def test_the_least_radius_is_that_of_the_track_seven_tenths_from_the_tail():
    before, here, after = TURN.track(0.7 * 415 + np.array([-0.1, 0.0, 0.1]))
    assert 1 / TURN.least_radius == pytest.approx((before - 2 * here + after) / 0.01, rel=1e-5)


@pytest.mark.parametrize("row", TABLE, ids=lambda row: row.example)
def test_each_raft_of_the_table_is_an_example(row):
    case = load(examples()[row.example])
    raft = case.raft
    sizes = (raft.sections * raft.section_length, raft.width, raft.draft, case.turn.section_angle)
    assert sizes == (row.length, row.width, row.draft, row.angle)
    # The table's own R γ is 73 to 81 m, for sections of 75 to 84 m.
    assert degrees(raft.section_length / row.radius) == pytest.approx(row.angle, rel=0.05)
