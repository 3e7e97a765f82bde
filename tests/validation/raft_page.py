"""The tables of docs/validation/raft.md."""

from functools import cache
from typing import NamedTuple

from tests.manual.blocks import markdown_table
from timberfem.cases import load, run
from timberfem.cases.kinds import examples


class Row(NamedTuple):
    example: str
    length: float
    width: float
    draft: float
    radius: float
    angle: float


# Vladimirov's table of least radii. The 335 × 60 m raft stands in it twice, once for each river.
TABLE = (
    Row("raft", 415, 80, 1.5, 230, 20),
    Row("raft-335x65", 335, 65, 1.2, 200, 23),
    Row("raft-335x60", 335, 60, 1.2, 185, 25),
    Row("raft-225x50", 225, 50, 1.0, 150, 30),
    Row("raft-335x40", 335, 40, 1.2, 140, 33),
    Row("raft-225x30", 225, 30, 1.0, 120, 35),
)
OTHERS = ("brace", "inner_chain", "cross_chain", "outer_chain")
HEADING = ["Cable 1", "2", "3", "4", "5", "Brace", "Inner chain", "Cross chain", "Outer chain"]


@cache
def summary(example, *changes):
    return run(load(examples()[example], dict(changes))).summary


def ratios(found, part="fem"):
    values, pull = found[part], found["input"]["tow"]["pull"]
    cables = [f"{force / pull:.2f}" for force in values["side_cable_N"]]
    others = [f"{values[f'{name}_N'] / pull:.2f}" for name in OTHERS]
    return [*cables, *[""] * (5 - len(cables)), *others]


def measured():
    return ["**Measured peak**", *(f"**{ratio}**" for ratio in ratios(summary("raft"), "formula"))]


def size(row):
    return f"{row.length} × {row.width} m"


def states():
    angles = {
        "Straight tow": (0, 0),
        "Tug at 20°, raft straight": (20, 0),
        "Tug at 20°, sections at 20°": (20, 20),
        "Tug at 20°, sections at 30°": (20, 30),
        "Tug dead ahead, sections at 20°": (0, 20),
    }
    rows = [
        [name, *ratios(summary("raft", ("tow.tug_angle", tug), ("turn.section_angle", bend)))]
        for name, (tug, bend) in angles.items()
    ]
    return markdown_table(["", *HEADING], [measured(), *rows])


def rafts():
    rows = [[f"{size(row)}, {row.angle}°", *ratios(summary(row.example))] for row in TABLE]
    return markdown_table(["", *HEADING], [measured(), *rows])


def radii():
    rows = [
        [
            size(row),
            f"`{row.example}`",
            f"{row.angle}°",
            f"{row.radius} m",
            f"{summary(row.example)['formula']['turn_radius_m']:.0f} m",
            f"{summary(row.example)['fem']['rigging_mass_kg_per_m3']:.2f}",
        ]
        for row in TABLE
    ]
    return markdown_table(["Raft", "Example", "γ", "Published R", "ℓ/γ", "Rigging, kg/m³"], rows)
