"""What the report of a tow shows: its plan, its tensions, and the formulas with their numbers."""

from collections.abc import Iterator
from math import cos, degrees, sin, sqrt

import numpy as np

from timberfem.cases.kinds.towed_boom.afloat import Afloat
from timberfem.cases.kinds.towed_boom.keys import TowedBoomCase
from timberfem.geometry.space import Floats
from timberfem.geometry.towed_boom.plan import aft_of
from timberfem.geometry.towed_boom.sticks import Sticks
from timberfem.geometry.towed_boom.structure import Gear
from timberfem.post.outcome import Chart, Presentation, Series, Table, Working
from timberfem.post.quantities import digits, show
from timberfem.solvers.formulas.prasil.angles import FULL_LENGTH
from timberfem.solvers.formulas.prasil.elastica import whole_elastica
from timberfem.solvers.formulas.prasil.shape import TowShape

_ASSUMPTIONS = (
    "The tow is straight and steady, in calm water. Wind, waves, wave drag, turns and the jerk"
    " of taking up the tow are left out, and each can add to the loads.",
    "The logs are so many and so restless that they act as a fluid, which carries no shear. It"
    " lies aft of a straight front edge, and passes freely under a cinch.",
    "The skin friction is the same under every part of every raft. The water does not drag on"
    " the boom itself, and a trailing raft gains nothing from the lead one's wake.",
    "Boomsticks, chains, cinch and towline do not stretch. The chains are checked; the wood round"
    " the holes that they pass through is not.",
)
_CHORDS = "The formula's boom is a smooth curve and the FE model's is straight boomsticks"
_DIFFERENCES = {
    "skin_friction_Pa": "Both take the same input.",
    "tow": "Both must equal the skin friction on all the wood; the FE value is the towline's.",
    "tension": f"{_CHORDS}. The FE value is the largest in any stick of the run; the gap falls"
    " with the square of the stick length.",
    "tension_cinch_N": f"{_CHORDS}, which change the distance between the cinch's ends a little."
    " That tells most on a cinch that is barely taut.",
    "chain": "In the FE model a chain holds its stick's tension and a share of the wood's"
    " pressure across that stick; the formula's is the largest tension.",
    "": f"{_CHORDS}, which enclose a little less water for their length.",
}


def present(case: TowedBoomCase, gear: Gear, shape: TowShape, afloat: Afloat) -> Presentation:
    members = afloat.solution.model.structure.members
    safe_loads = {"cinch": gear.cinch.safe_load, "towline": gear.towline.safe_load}
    kind = "Tandem tow" if case.trailing else "Cinched boom" if case.cinch else "Single boom"
    return Presentation(
        caption=f"{kind} under a pull of {show(afloat.solution.tension('towline'), 'N')}",
        field="tension",
        safe_loads={m.name: safe_loads.get(m.name, gear.chain.safe_load) for m in members},
        tables=(_runs(case, shape, afloat), _joints(afloat), _elastica(shape)),
        charts=(_plan(case, shape, afloat), _tensions(case, shape, afloat)),
        workings=tuple(_workings(case, shape)),
        differences=_differences(shape),
        assumptions=_ASSUMPTIONS,
    )


def _differences(shape: TowShape) -> dict[str, str]:
    keys = ["skin_friction_Pa", "tow_force_N", "towing_power_W", "chain_load_N", "width_m"]
    keys += ["length_m", "front_edge_m", "front_edge_trailing_m", "raft_gap_m", "lead_width_m"]
    keys += ["trailing_width_m", *(f"tension_{name}_N" for name in shape.tensions)]
    keys += [f"angle_{run}_deg" for run in shape.angles]
    beginnings = sorted(_DIFFERENCES, key=len, reverse=True)
    return {key: _DIFFERENCES[next(filter(key.startswith, beginnings))] for key in keys}


def _runs(case: TowedBoomCase, shape: TowShape, afloat: Afloat) -> Table:
    sticks, friction = afloat.sticks, case.tow.friction
    rows = sticks.rows
    return Table(
        "runs",
        "Runs of boom between junctions",
        {
            "run": list(rows),
            "length_m": list(sticks.tow.runs.values()),
            "boomsticks": [part.stop - part.start for part in rows.values()],
            "stick_length_m": [sticks.length(run) for run in rows],
            "formula_tension_N": [friction * shape.tensions[run] for run in rows],
            "fem_tension_N": [friction * afloat.shape.tensions[run] for run in rows],
            "fem_chain_load_N": [float(afloat.chain_loads[part].max()) for part in rows.values()],
        },
    )


def _joints(afloat: Afloat) -> Table:
    sticks = afloat.sticks
    loads = np.zeros(len(sticks.joints))
    np.maximum.at(loads, afloat.solution.model.bars.nodes[: sticks.count], afloat.chain_loads)
    x, y = (afloat.plan - afloat.plan[0]).T
    columns = {"joint": sticks.joints, "x_m": x, "y_m": y, "chain_load_N": loads}
    return Table("chains", "The load in every chain", columns, in_report=False)


def _elastica(shape: TowShape) -> Table:
    names = zip(("lead", "trailing"), shape.outlines, strict=False)
    booms = [name for name, outline in names for _ in outline]
    x, y = np.vstack(shape.outlines).T
    columns = {"boom": booms, "x_m": x, "y_m": y}
    return Table("elastica", "The formula's shape", columns, in_report=False)


def _plan(case: TowedBoomCase, shape: TowShape, afloat: Afloat) -> Chart:
    def broken(lines: tuple[Floats, ...]) -> Floats:
        return np.vstack([np.vstack([line, (np.nan, np.nan)]) for line in lines]).T

    series = [
        Series("" if number else "Wood", *aft_of(outline, edge).T, style="area", colour=2)
        for number, (outline, edge) in enumerate(zip(shape.outlines, shape.edges, strict=True))
    ]
    series.append(Series("Formula: elastica", *broken(shape.outlines), style="line", colour=0))
    series.append(Series("FE: chains", *broken(afloat.shape.outlines), style="points", colour=1))
    if case.cinch:
        label, style = ("Cinch", "line") if shape.tensions["cinch"] else ("Cinch, slack", "dotted")
        series.append(Series(label, *shape.junctions.T, style=style, colour=3))
    if case.channel:
        points = np.vstack(shape.outlines)
        middle, aft = (points[:, 1].min() + points[:, 1].max()) / 2, points[:, 0].max()
        sides = (middle - case.channel.width / 2, middle + case.channel.width / 2)
        banks = tuple(np.array([(0.0, side), (aft, side)]) for side in sides)
        series.append(Series("Channel", *broken(banks), style="dashed", colour=4))
    axes = ("Aft of the tow point (m)", "To starboard (m)")
    return Chart("plan", "Plan of the tow", *axes, tuple(series), plan=True)


def _tensions(case: TowedBoomCase, shape: TowShape, afloat: Afloat) -> Chart:
    series, start = [], 0.0
    sticks: Sticks = afloat.sticks
    for colour, (run, rows) in enumerate(sticks.rows.items()):
        length, tension = sticks.tow.runs[run], case.tow.friction * shape.tensions[run] / 1e3
        in_sticks = afloat.solution.bar_tension[rows] / 1e3
        middles = start + (np.arange(len(in_sticks)) + 0.5) * sticks.length(run)
        ends = [start, start + length]
        series.append(Series(f"{run.capitalize()}: formula", ends, [tension] * 2, "line", colour))
        series.append(Series(f"{run.capitalize()}: FE", middles, in_sticks, "points", colour))
        start += length
    # A tension that hardly varies would otherwise fill the chart with its last digits.
    series.append(Series("", [0.0], [0.0]))
    along = "Along the boom, port side first" + (", then the trailing one" if case.trailing else "")
    return Chart("tensions", "Tension in the boom", f"{along} (m)", "Tension (kN)", tuple(series))


def _workings(case: TowedBoomCase, shape: TowShape) -> Iterator[Working]:
    tow, friction = case.tow, case.tow.friction
    if tow.friction_coefficient and tow.speed:
        numbers = f"½ × {tow.water_density:g} × {tow.friction_coefficient:g} × {digits(tow.speed)}²"
        yield Working(
            "Skin friction", "τ = ½ ρ C_f V²", numbers, friction, "Pa", "Definition of C_f"
        )
    for name, boom in case.booms.items():
        if boom.wood_volume and boom.pile_depth:
            numbers = f"{digits(boom.wood_volume)}/({boom.solid_fraction:g} × {boom.pile_depth:g})"
            symbols = "A = volume/(solid fraction × depth)"
            yield Working(f"Area of the wood ({name})", symbols, numbers, boom.area, "m2", "Input")
    areas = [boom.area for boom in case.booms.values()]
    pull, numbers = friction * sum(areas), f"{digits(friction)} × {digits(sum(areas))}"
    yield Working("Pull", "F = τ ΣA", numbers, pull, "N", "Prasil 1975, 2.4.3")
    if tow.speed:
        numbers = f"{digits(pull)} × {digits(tow.speed)}"
        yield Working("Towing power", "P = F V", numbers, pull * tow.speed, "W", "At the towline")
    yield from _tension_workings(case, shape, pull)
    if not (case.cinch or case.trailing):
        yield from _single_workings(case.boom.area, shape)


def _tension_workings(case: TowedBoomCase, shape: TowShape, pull: float) -> Iterator[Working]:
    friction, angles = case.tow.friction, shape.angles
    both = _degrees(angles["port"] + angles["starboard"])
    for side, other, symbols in (
        ("port", "starboard", "T₁ = F sin α₂/sin(α₁ + α₂)"),
        ("starboard", "port", "T₄ = F sin α₁/sin(α₁ + α₂)"),
    ):
        numbers = f"{digits(pull)} × sin {_degrees(angles[other])}/sin {both}"
        source = "Prasil 1975, 2.4.1 and 2.4.2, with the angles at which the boom closes"
        tension = friction * shape.tensions[side]
        yield Working(f"Tension, {side} run", symbols, numbers, tension, "N", source)
    if case.trailing:
        drag = f"{digits(friction)} × {digits(case.trailing.area)}"
        yield Working(
            "Tension, trailing boom",
            "T₂ = τ A₂/(2 cos θ₂)",
            f"{drag}/(2 cos {_degrees(angles['trailing'])})",
            friction * shape.tensions["trailing"],
            "N",
            "Prasil 1975, 2.4.42",
        )


def _single_workings(area: float, shape: TowShape) -> Iterator[Working]:
    alpha, k = shape.angles["port"], sqrt(shape.tensions["port"])
    curved, width = whole_elastica(alpha)
    edge, angle = shape.edges[0], _degrees(alpha)
    numbers = f"√({digits(area)}/(2 cos {angle}))"
    yield Working(
        "Scale of the elastica", "k = √(A/(2 cos α))", numbers, k, "m", "Prasil 1975, 2.4.43"
    )
    yield Working(
        "Length of boom, which fixes α",
        "P = 2k (K + (2E − K)/sin α), with m² = (1 + sin α)/2",
        f"2 × {digits(k)} × ({digits(curved / 2)} + {digits(width / 2)}/sin {angle})",
        k * curved + 2 * edge / cos(alpha),
        "m",
        "Prasil 1975, 2.4.15, 2.4.35 and 2.4.39",
    )
    m = sqrt((1 + sin(alpha)) / 2)
    numbers = f"{digits(edge)} + 2 × {digits(m)} × {digits(k)}"
    symbols = "L = front edge + 2 m k"
    yield Working(
        "Length of the tow", symbols, numbers, edge + 2 * m * k, "m", "Prasil 1975, 2.3.5"
    )
    yield Working(
        "Shortest boom for this wood",
        f"P = {FULL_LENGTH:.4f} √A",
        f"{FULL_LENGTH:.4f} × √{digits(area)}",
        FULL_LENGTH * sqrt(area),
        "m",
        "The length of boom at 2E = K, where the wood reaches the tow point",
    )


def _degrees(angle: float) -> str:
    return f"{digits(degrees(angle))}°"
