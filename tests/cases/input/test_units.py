import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from timberfem.cases.input.units import quantity
from timberfem.geometry.errors import InputError


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("30 ft", "m", 9.144),
        ("900m", "m", 900),
        (" 900 M ", "m", 900),
        ("900", "m", 900),
        ("1,5 m", "m", 1.5),
        ("0,900 km", "m", 900),
        ("1 200,5 m", "m", 1200.5),
        ("1\u00a0200 m", "m", 1200),
        ("1'200 m", "m", 1200),
        ("1,200.5 m", "m", 1200.5),
        ("1.200,5 m", "m", 1200.5),
        ("1,200,000 mm", "m", 1200),
        ("−2.5e3 mm", "m", -2.5),
        ("40 000 m2", "m^2", 4e4),
        ("4 ha", "m^2", 4e4),
        ("2 N/m²", "Pa", 2),
        ("355 N/mm^2", "Pa", 355e6),
        ("355 mpa", "Pa", 355e6),
        ("600 t", "kg", 6e5),
        ("5000 kgf", "N", 49033.25),
        ("1.5 tf", "N", 14709.975),
        ("0.5 g", "m/s^2", 4.903325),
        ("2 kn", "m/s", 2 * 1852 / 3600),
        ("2 kn", "N", 2e3),
        ("2 KN/m", "N/m", 2e3),
        ("5 kN·m", "N*m", 5e3),
        ("5 kN m/deg", "N*m/rad", 286478.9),
        ("15°", "deg", 15),
        ("1 rad", "deg", 57.29578),
        ("5 %", "", 0.05),
    ],
)
def test_reads(text, unit, value):
    assert quantity(text, unit) == pytest.approx(value)


@pytest.mark.parametrize(
    ("value", "unit", "cause"),
    [
        ("1,200 m", "m", "ambiguous"),
        ("600 ton", "kg", "ambiguous"),
        ("600 mt", "kg", "ambiguous"),
        ("5 t", "N", "tf"),
        ("500 g", "kg", "gram"),
        ("1 rad/s", "Hz", "frequency"),
        ("3 mN", "N", "not a known unit"),
        ("3 Mm", "m", "not a known unit"),
        ("2*3 m", "m", "arithmetic"),
        ("3 m + 2 m", "m", "arithmetic"),
        ("3 m/2", "m", "arithmetic"),
        ("1/2", "m", "arithmetic"),
        ("9**9**9", "m", "arithmetic"),
        ("3 4 m", "m", "arithmetic"),
        ("5 ft 6 in", "m", "arithmetic"),
        ("1.2.3 m", "m", "not a number"),
        ("nan", "m", "number"),
        ("", "m", "number"),
        ("1e999", "m", "usable"),
        (float("nan"), "m", "usable"),
        (float("inf"), "m", "usable"),
        pytest.param(10**400, "m", "usable", id="huge"),
        (True, "m", "needs a number"),
        ([1], "m", "needs a number"),
    ],
)
def test_refuses(value, unit, cause):
    with pytest.raises(InputError, match=cause):
        quantity(value, unit)


@settings(max_examples=500)
@given(st.text("0123456789 .,-+eE*/^()mMkNgts²°%", max_size=12))
def test_any_text_is_a_number_or_refused(text):
    try:
        assert abs(quantity(text, "m")) <= 1e20
    except InputError as error:
        assert text.strip()[:3] in str(error) or "usable" in str(error)
