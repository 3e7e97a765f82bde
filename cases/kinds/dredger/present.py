"""What the files and the report show of a dredger."""

from collections.abc import Iterator
from math import pi
from typing import Any

import numpy as np

from timberfem.cases.kinds.dredger import charts, words
from timberfem.cases.kinds.dredger.held import held_results
from timberfem.cases.kinds.dredger.hull import mode_damping, mode_names
from timberfem.cases.kinds.dredger.results import (
    HULL_MODES,
    NOISE,
    fem_results,
    formula_results,
    limited_by,
)
from timberfem.cases.kinds.dredger.study import Study
from timberfem.cases.kinds.dredger.workability import Workability, shortest_trusted_period
from timberfem.cases.kinds.dredger.workings import workings
from timberfem.geometry.space import Bools, Floats
from timberfem.post.outcome import Animation, Chart, ContourChart, Presentation, Table
from timberfem.post.quantities import show, split_key

_LISTED_MODES = 8
_ANIMATED_MODES = 2  # each takes seconds to draw


def present(study: Study) -> Presentation:
    curves = charts.response_curves(study)
    chart = study.chart(study.allowed) if study.allowed else None
    tables = [_modes(study), _held(study), _along_spuds(study), curves]
    drawn: list[Chart | ContourChart] = [*charts.response_charts(study, curves)]
    drawn.append(charts.stress_chart(study))
    if chart:
        tables = [*_workability(study, chart), *_scatter(study), *tables]
        drawn = [*charts.workability_charts(study, chart), *drawn]
    return Presentation(
        caption=words.caption(study),
        stress_limit=study.allowed,
        tables=tuple(tables),
        charts=tuple(drawn),
        workings=tuple(workings(study)),
        differences=words.differences(study),
        assumptions=tuple(words.assumptions(study)),
        animations=tuple(_animations(study)),
    )


def _mode_count(study: Study) -> int:
    masses = study.model.modal.masses
    return int((masses[:_LISTED_MODES] > 1e-13 * masses[0]).sum())


def _modes(study: Study) -> Table:
    model, count = study.model, _mode_count(study)
    columns: dict[str, Any] = {
        "mode": list(range(1, count + 1)),
        "mostly": mode_names(study.dredger.hull, model.modal, count),
        "period_s": 2 * pi * np.sqrt(model.modal.masses[:count]),
        "damping_ratio": mode_damping(model.modal, model.damper, count),
    }
    return Table("modes", "Natural modes of the FE model", columns)


def _held(study: Study) -> Table:
    formula, held, free = formula_results(study), held_results(study), fem_results(study)
    keys = [key for key in held if key in formula and key in free]

    def column(results: dict[str, float]) -> list[str]:
        return [show(results[key], split_key(key)[1]) if results[key] else "0" for key in keys]

    columns = {
        "result": [split_key(key)[0] for key in keys],
        "formula": column(formula),
        "FE held to the one motion": column(held),
        "FE coupled": column(free),
    }
    return Table("held", "The FE model held to each motion, and left free", columns)


def _along_spuds(study: Study) -> Table:
    """A phase is the first harmonic's lead over the crest at the spuds."""
    stations, fibres = study.model.stations, study.model.fibres
    columns: dict[str, Any] = {
        "spud": [study.dredger.spuds.names[number] for number in stations.spud],
        "level_m": stations.level,
    }
    for part, name in enumerate(("fore_and_aft_moment", "side_moment", "torque")):
        columns[f"steady_{name}_Nm"] = fibres.steady[part] * stations.moduli[part]
        columns[f"wave_{name}_Nm"] = study.moments[part]
        if study.sea is None:
            phase = np.angle(study.exposure.response.stress[part, 0], deg=True)
            moving = study.moments[part] > NOISE * study.moments.max()
            columns[f"{name}_phase_deg"] = np.where(moving, phase, 0.0)
    columns["max_stress_Pa"] = study.stress
    return Table("spuds", "Along the spuds", columns, in_report=False)


def _answers(truths: Bools) -> list[str]:
    return ["yes" if truth else "no" for truth in truths]


def _workability(study: Study, chart: Workability) -> Iterator[Table]:
    shortest = shortest_trusted_period(study.dredger)
    shown = charts.shown_headings(chart, study.case.waves.heading)
    lowest = chart.heights.argmin(axis=0)
    wide: dict[str, Any] = {"period_s": chart.periods}
    wide |= {f"at_{chart.headings[j]:g}°_m": chart.heights[j] for j in shown}
    wide |= {"lowest_m": chart.heights.min(axis=0), "worst_heading_deg": chart.headings[lowest]}
    yield Table("limits", "Limiting wave height: lift the spuds above it", wide)
    periods, headings = np.meshgrid(chart.periods, chart.headings)
    long: dict[str, Any] = {
        "heading_deg": headings.ravel(),
        "period_s": periods.ravel(),
        "limiting_height_m": chart.heights.ravel(),
        "limited_by": [limited_by(bool(breaks)) for breaks in chart.breaking.flat],
        "shorter_than_hull": _answers(periods.ravel() < shortest),
    }
    yield Table("workability", "Limiting wave height at every heading", long, in_report=False)


def _scatter(study: Study) -> Iterator[Table]:
    rows = study.case.workability.scatter
    if not (rows and study.scatter):
        return
    shares = np.array([row.share for row in rows])
    columns: dict[str, Any] = {
        "height_m": [row.height for row in rows],
        "period_s": [row.period for row in rows],
        "heading": ["worst" if row.heading is None else f"{row.heading:g}°" for row in rows],
        "share_percent": 100 * shares / shares.sum(),
        "limiting_height_m": study.scatter[0],
        "workable": _answers(study.scatter[1]),
    }
    yield Table("scatter", "The site's sea states", columns, in_report=len(rows) <= 60)


def _animations(study: Study) -> Iterator[Animation]:
    model, waves = study.model, study.case.waves
    if waves.height:
        unit = model.respond(study.wave.frequency, waves.heading).vibration.amplitudes[0]
        cosine, sine = (model.modal.motion(waves.height / 2 * p) for p in (unit.real, unit.imag))
        title = f"One wave of {show(waves.height, 'm')} and {show(waves.period, 's')}"
        yield Animation("wave-cycle", title, cosine, sine, to_scale=True)
    names = mode_names(study.dredger.hull, model.modal, HULL_MODES)
    bending = [(index, name) for index, name in enumerate(names) if name != "heave"]
    for index, name in bending[:_ANIMATED_MODES]:
        period = show(2 * pi * np.sqrt(model.modal.masses[index]), "s")
        shape = _unit_shape(model.modal.shapes[index], study.dredger.hull.length)
        yield Animation(f"mode-{index + 1}", f"Mode {index + 1}, mostly {name}: {period}", shape)


def _unit_shape(shape: Floats, length: float) -> Floats:
    """Scaled so that the hull's ends, which have no nodes, count among the movements."""
    scaled: Floats = shape / np.abs(shape * np.repeat((1.0, length / 2), 3)).max()
    return scaled
