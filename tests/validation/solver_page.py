"""Published finite-element benchmarks: each gives rows of (quantity, published, ours)."""

import numpy as np

from tests.frames import EIY, beam, nonlinear
from tests.manual.blocks import markdown_table
from timberfem.geometry import PINNED, Material, Member, Structure, general, rectangle
from timberfem.mesh import JointLoad, line_model
from timberfem.solvers import Until, natural_modes, trace_path

NAFEMS_STEEL = Material(200e9, 200e9 / 2.6, 8000.0)


def cantilever_with_a_tip_load():
    published = {
        1: (0.30172, 0.05643),
        2: (0.49346, 0.16064),
        5: (0.71379, 0.38763),
        10: (0.81061, 0.555),
    }
    for load, (down, back) in published.items():
        model = beam(
            [JointLoad("B", (0, 0, -load * EIY / 100))], held=("y", "rx", "rz"), divisions=10
        )
        tip = -nonlinear(model).displacement[1] / 10
        yield f"w/L at PL²/EI = {load}", down, tip[2]
        yield f"u/L at PL²/EI = {load}", back, tip[0]


def cantilever_rolled_into_a_circle():
    model = beam(
        [JointLoad("B", moment=(0, 2 * np.pi * EIY / 10, 0))], held=("y", "rx", "rz"), divisions=16
    )
    solution = nonlinear(model)
    yield "u/L of the tip", 1.0, -solution.displacement[1, 0] / 10
    yield "π × diameter/L", 1.0, np.pi * np.ptp(solution.positions[:, 2]) / 10


def dome_of_24_bars():
    joints, pairs = {"crown": (0, 0, 8.216)}, []
    for i in range(6):
        inner, outer = np.radians([60 * i, 60 * i + 30])
        joints[f"ring{i}"] = (25 * np.cos(inner), 25 * np.sin(inner), 6.216)
        joints[f"pin{i}"] = (50 * np.cos(outer), 50 * np.sin(outer), 0)
        here, onward = f"ring{i}", f"ring{(i + 1) % 6}"
        pairs += [("crown", here), (here, onward), (here, f"pin{i}"), (onward, f"pin{i}")]
    members = tuple(
        Member(a + b, a, b, general(1.0), Material(1.0, 1.0), "truss") for a, b in pairs
    )
    structure = Structure(joints, members, {f"pin{i}": PINNED for i in range(6)})
    model = line_model(structure, {"case": [JointLoad("crown", (0, 0, -1e-4))]})
    path = trace_path(model, model.loads["case"], until=Until(0, 2, -1.0))
    top = slice(path.factors.argmax() - 2, path.factors.argmax() + 3)
    cubic = np.polynomial.Polynomial.fit(-path.displacements[top, 0, 2], path.factors[top], 3)
    drop = max(cubic.deriv().roots(), key=cubic)
    yield "limit load, 10⁴ P/EA", 3.1566, path.limit_factors[0]
    yield "drop of the crown there", 0.768, drop


def lee_frame():
    joints = {"A": (0, 0, 0), "B": (0, 120, 0), "P": (24, 120, 0), "C": (120, 120, 0)}
    section, material = general(6, 2, 2, 2), Material(720, 277)
    members = tuple(
        Member(a + b, a, b, section, material, divisions=n)
        for a, b, n in (("A", "B", 10), ("B", "P", 3), ("P", "C", 9))
    )
    structure = Structure(joints, members, dict.fromkeys("AC", PINNED), held=("z", "rx", "ry"))
    model = line_model(structure, {"case": [JointLoad("P", (0, -1, 0))]})
    path = trace_path(model, model.loads["case"], until=Until(2, 1, -85.0))  # past the snap-back
    yield "peak load", 1.856, path.limit_factors[0]


def nafems_fv2_pinned_cross():
    angles = np.radians(np.arange(0, 360, 45))
    joints = {str(i): (5 * np.cos(a), 5 * np.sin(a), 0) for i, a in enumerate(angles)}
    inertia = 0.125**4 / 12  # the target is thin-beam theory
    section = general(0.125**2, inertia, inertia, inertia)
    members = tuple(Member(i, "hub", i, section, NAFEMS_STEEL, divisions=16) for i in joints)
    structure = Structure(
        joints | {"hub": (0, 0, 0)}, members, dict.fromkeys(joints, PINNED), held=("z", "rx", "ry")
    )
    found = natural_modes(line_model(structure), 9).values
    for mode, published in enumerate([11.336, *[17.709] * 7, 45.345]):
        yield f"mode {mode + 1}, Hz", published, found[mode]


def nafems_fv5_deep_beam():
    supports = {"A": (*PINNED, "rx"), "B": ("y", "z")}
    model = beam([], supports, section=rectangle(2, 2), material=NAFEMS_STEEL, divisions=40)
    found = natural_modes(model, 6).values
    yield "first bending, Hz", 42.65, found[0]
    yield "twist, Hz", 71.20, found[2]
    yield "axial, Hz", 125.0, found[3]
    yield "second bending, Hz", 148.15, found[4]


BENCHMARKS = {
    "Cantilever, tip load": cantilever_with_a_tip_load,
    "Cantilever, tip moment": cantilever_rolled_into_a_circle,
    "24-bar dome": dome_of_24_bars,
    "Lee frame": lee_frame,
    "NAFEMS FV2": nafems_fv2_pinned_cross,
    "NAFEMS FV5": nafems_fv5_deep_beam,
}


def benchmark_table():
    rows = [
        (
            name,
            quantity,
            f"{published:g}",
            f"{ours:#.4g}",
            f"{round(100 * (ours / published - 1), 2) + 0:+.2f} %",
        )
        for name, benchmark in BENCHMARKS.items()
        for quantity, published, ours in benchmark()
    ]
    return markdown_table(["Problem", "Quantity", "Reference", "timberfem", "Difference"], rows)
