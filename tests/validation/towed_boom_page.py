"""The published figures for towed booms, and the tables of docs/validation/towed-boom.md."""

from math import degrees

import numpy as np

from benchmarks.towed_convergence import by_sticks, gaps
from tests.manual.blocks import markdown_table
from timberfem.geometry.towed_boom import Cinch, Tow, Trailing
from timberfem.solvers.formulas.prasil import single_from_angle, tandem_from_angles, towed_shape
from timberfem.solvers.formulas.prasil.angles import FULL_ANGLE

# Figure → α₁, α₂, α₃, θ₁, θ₃ of Prasil's table 3.1, the reference A₁/A₂, and that of his text.
TABLE_3_1 = {
    "3.1": ((0.4, 0.4, 0.5, 0.733, 1.025), 1.780, "about 2"),
    "3.6": ((0.4, 0.4, 0.5, 0.73, 1.1), 1.328, "1.5"),
    "3.7": ((0.4, 0.4, 0.5, 0.72, 1.2), 0.909, "about 1"),
}
UNSYMMETRIC_ANGLES = (0.41, 0.39, 0.5, 0.733, 1.025)
UNSYMMETRIC = {
    "port": 1.58847,
    "trailing": 5.88151,
    "stern": 0.51548,
    "starboard": 1.50566,
    "area_ratio": 1.8786,
}
# Every run is a whole number of 20 m sticks, so that halving them changes nothing else.
REFINED = {
    "Single": Tow(880, 40000),
    "Cinched, uneven": Tow(900, 38000, Cinch((260, 620), 140)),
    "Tandem, one point": Tow(880, 36000, trailing=Trailing((440, 440), 800, 20000)),
    "Tandem, uneven": Tow(900, 36000, trailing=Trailing((400, 520), 800, 20000)),
}
STICKS = (20.0, 10.0, 5.0, 2.5)


def refinement(tow):
    """The largest gap in tension for each stick length, and the order at which it falls."""
    shape = towed_shape(tow)
    worst = [max(gaps(tow, shape, by_sticks(tow, stick)).values()) for stick in STICKS]
    return worst, np.polyfit(np.log(STICKS), np.log(worst), 1)[0]


def published():
    rows = [
        ("Full single boom: α", f"{degrees(FULL_ANGLE):.2f}°", "40.71°", ""),
        ("Full single boom: P/√A", f"{single_from_angle(FULL_ANGLE):.4f}", "3.7702", ""),
    ]
    for figure, (angles, ratio, text) in TABLE_3_1.items():
        found = tandem_from_angles(*angles).area_ratio
        rows.append((f"Figure {figure}: A₁/A₂", f"{found:.3f}", f"{ratio:.3f}", text))
    lengths = tandem_from_angles(*UNSYMMETRIC_ANGLES)
    names = ("P₁/√A", "P₂/√A", "P₃/√A", "P₄/√A", "A₁/A₂")
    for name, (key, value) in zip(names, UNSYMMETRIC.items(), strict=True):
        found = f"{getattr(lengths, key):.{len(str(value)) - 2}f}"
        rows.append((f"Unsymmetric tandem: {name}", found, value, "not solved"))
    return markdown_table(["Quantity", "timberfem", "Reference", "Prasil's text"], rows)


def stick_length():
    rows = []
    for name, tow in REFINED.items():
        worst, order = refinement(tow)
        rows.append((name, *(f"{100 * gap:.3f} %" for gap in worst), f"{order:.1f}"))
    return markdown_table(["Tow", *(f"{stick:g} m" for stick in STICKS), "Order"], rows)
