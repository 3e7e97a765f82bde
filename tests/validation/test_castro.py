"""Castro's figures, and the hand methods against closed forms."""

from math import cosh, hypot, pi, sinh

import numpy as np
import pytest
from pytest import approx

from tests.validation.moored_boom_page import DEBRIS, DIAMETERS, LENGTHS, line
from timberfem.solvers.formulas import castro, creager_justin, foltyn_tuthill


@pytest.mark.parametrize(
    ("name", "square", "lift_peak"),
    [("one-module", 1.038, 30), ("three-module", 1.21, 40), ("channel", 2.1298, 30)],
)
def test_fits_behave_as_the_text_describes(name, square, lift_peak):
    yaws = np.arange(91.0)
    drag, lift, moment = castro.FITS[name](yaws)
    assert drag[0] == drag.max() == approx(square)
    assert (drag > 1.5 * np.abs(lift)).all()
    assert yaws[lift.argmin()] == approx(lift_peak, abs=7)
    assert yaws[moment.argmax()] == approx(45, abs=7)


def test_neighbours_raise_the_drag_only_below_about_40_degrees():
    yaws = np.array([0.0, 35, 45, 90])
    higher = castro.three_module(yaws)[0] > castro.one_module(yaws)[0]
    assert higher.tolist() == [True, True, False, False]


@pytest.mark.parametrize("level", DEBRIS)
def test_table_1(level):
    thin, thick, count, volume = DEBRIS[level]
    assert 2 * sum(thin) + sum(thick) == count
    found = castro.debris_volume(DIAMETERS, LENGTHS, (thin, thin, thick))
    assert found == approx(volume, abs=1e-3)


def test_blockage_keeps_the_discharge():
    assert castro.blocked_speed(0.6, 0.1, 0.5) * (0.5 - 0.1) == approx(0.6 * 0.5)


@pytest.mark.parametrize(("first", "last"), [(-1, 1), (-3, -1), (0.5, 9), (-0.01, 0.02), (-8, 8)])
def test_catenary_recovers_its_parameter(first, last):
    a = 7.0
    length, drop = a * (sinh(last) - sinh(first)), a * (cosh(first) - cosh(last))
    curve = castro.catenary(length, a * (last - first), drop)
    assert curve.a == approx(a, rel=1e-8)
    assert curve.tensions(2.0, 2) == approx([2 * a * cosh(first), 2 * a * cosh(last)], rel=1e-8)
    assert [values[-1] for values in curve.shape(3)] == approx([a * (last - first), drop], abs=1e-8)
    u = np.linspace(first, last, 100_001)
    chord = complex(last - first, cosh(last) - cosh(first))
    points = u - first + 1j * (np.cosh(u) - cosh(first))
    assert curve.sag == approx(a * abs(chord) * np.abs((points / chord).imag).max(), rel=1e-6)


def test_creager_justin_is_the_hoop_tension():
    radius = creager_justin.arc_radius(pi * 50 / 3, 50)
    assert radius == approx(50)
    assert creager_justin.tension(1000, radius, 2, 3, pi / 6) == approx(1000 * 3**2 * 2 * 50 / 2)


def test_foltyn_tuthill():
    assert foltyn_tuthill.sag_ratio(100 * (1 + 0.06 + 0.02), 100, 0.2) == approx(0.15)
    assert foltyn_tuthill.sag_ratio(1.01 * hypot(100, 100), 100, 1.0) is None
    # With the apex at the end, the start carries the whole load, and the end pL/8s across.
    ends = [foltyn_tuthill.tension(x, 2, 100, 0.1, 0.4) for x in (0, 100)]
    assert ends == approx([hypot(250, 200), 250])
    assert foltyn_tuthill.sag(100, 0.1, 0.75) == approx(10 * 4 / 5)


@pytest.mark.parametrize(
    ("model", "method"), [("ice", "foltyn_tuthill"), ("three-module", "castro")]
)
def test_hand_methods_meet_the_model_on_a_shallow_line(model, method):
    found = line(model, 0, ratio=1.001, modules=200).summary
    assert found["formula"]["method"] == method
    for key in ("tension_start_N", "tension_end_N", "sag_m"):
        assert found["formula"][key] == approx(found["fem"][key], rel=0.01)
