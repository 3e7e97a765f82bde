"""Solve a tow twice, by the elastica and by its boomsticks, and check it."""

from collections.abc import Iterator
from functools import partial
from math import degrees, sqrt
from typing import Any

import numpy as np

from timberfem.cases.input.parts import RopeKeys
from timberfem.cases.kinds.towed_boom.afloat import Afloat, float_sticks
from timberfem.cases.kinds.towed_boom.keys import TowedBoomCase
from timberfem.cases.kinds.towed_boom.present import present
from timberfem.cases.kinds.towed_boom.refusals import refusal
from timberfem.geometry.rigging import Rigging
from timberfem.geometry.space import GRAVITY
from timberfem.geometry.towed_boom.parts import towed_parts
from timberfem.geometry.towed_boom.sticks import cut_into_sticks
from timberfem.geometry.towed_boom.structure import Gear, towed_structure
from timberfem.mesh import line_model
from timberfem.post.outcome import Check, Outcome
from timberfem.post.quantities import show, split_key
from timberfem.solvers.formulas.prasil.shape import (
    DEEPEST_GRAZE,
    NoShapeError,
    TowShape,
    towed_shape,
)
from timberfem.solvers.solution import Solution

_HIGHEST_FROUDE = 0.05
_HIGHEST_FRICTION = 100.0  # Pa
_SLACKEST_TESTED = 20.0  # a boom's length over the root of its wood's area
_LARGEST_GAP = 0.01
_BARELY_TAUT = 0.05  # a cinch's tension over the pull

_Results = dict[str, Any]


def solve(case: TowedBoomCase) -> Outcome:
    tow, friction = case.build(), case.tow.friction
    try:
        shape = towed_shape(tow)
    except NoShapeError as error:
        raise refusal(case, error.fault) from None
    pull = friction * sum(tow.areas)
    sticks = cut_into_sticks(tow, case.boomsticks.length)
    afloat = float_sticks(sticks, _gear(case, 0.0, 0.0, 0.0), friction)

    in_boom = friction * max(shape.tensions[run] for run in tow.runs)
    formula = _results(case, shape, pull, in_boom)
    fem = _results(
        case, afloat.shape, afloat.solution.tension("towline"), float(afloat.chain_loads.max())
    )
    design = {key: max(value, fem[key]) for key, value in formula.items()}
    in_cinch = design.get("tension_cinch_N", 0.0)
    gear = _gear(case, design["chain_load_N"], in_cinch, design["tow_force_N"])
    return Outcome(
        solution=_as_it_floats(case, afloat, gear),
        formula=formula,
        fem=fem,
        headline=tuple(
            key for key in formula if key.startswith(("tow", "tension", "width", "len"))
        ),
        checks=tuple(_checks(case, gear, design)),
        warnings=(
            *_range_warnings(case, shape),
            *_shape_warnings(case, formula, fem),
            *_chain_warnings(case, gear, design["chain_load_N"]),
        ),
        present=partial(present, case, gear, shape, afloat, tuple(formula)),
        export_notes=(
            "The wood's pressure is frozen into forces on the joints, in the shape at rest.",
            "Boomsticks, cinch and towline are rigid: their moduli are not those of real ones.",
        ),
    )


def _gear(case: TowedBoomCase, in_chain: float, in_cinch: float, in_towline: float) -> Gear:
    """The sizes given, or else the lightest that hold these loads."""
    return Gear(
        stick_diameter=case.boomsticks.diameter,
        chain=case.chain.build(in_chain),
        cinch=(case.cinch or case.towline).build(in_cinch),
        towline=case.towline.build(in_towline),
        towline_length=case.towline.length or case.boom.length / 10,
    )


def _as_it_floats(case: TowedBoomCase, afloat: Afloat, gear: Gear) -> Solution:
    sticks, plan = afloat.sticks, afloat.plan
    parts = partial(
        towed_parts,
        *(sticks, plan, gear, afloat.shape.edges),
        pile_depths=[boom.pile_depth for boom in case.booms.values()],
        channel_width=case.channel.width if case.channel else None,
    )
    structure = towed_structure(sticks, plan, gear, case.tow.friction, parts)
    return afloat.solution.built_as(line_model(structure))


def _results(case: TowedBoomCase, shape: TowShape, pull: float, chain_load: float) -> _Results:
    friction, points = case.tow.friction, np.vstack(shape.outlines)
    results = {"skin_friction_Pa": friction, "tow_force_N": pull}
    if case.tow.speed:
        results["towing_power_W"] = pull * case.tow.speed
    results |= {f"tension_{name}_N": friction * size for name, size in shape.tensions.items()}
    results |= {
        "chain_load_N": chain_load,
        "width_m": float(np.ptp(points[:, 1])),
        "length_m": float(points[:, 0].max()),
        "front_edge_m": shape.edges[0],
    }
    if case.trailing:
        lead, trailing = shape.outlines
        results |= {
            "front_edge_trailing_m": shape.edges[1],
            "raft_gap_m": shape.edges[1] - float(lead[:, 0].max()),
            "lead_width_m": float(np.ptp(lead[:, 1])),
            "trailing_width_m": float(np.ptp(trailing[:, 1])),
        }
    return results | {f"angle_{run}_deg": degrees(angle) for run, angle in shape.angles.items()}


def _checks(case: TowedBoomCase, gear: Gear, design: _Results) -> Iterator[Check]:
    yield _rigging_check("chain", case.chain, gear.chain, design["chain_load_N"])
    if case.cinch and case.cinch.diameter:
        yield _rigging_check("cinch", case.cinch, gear.cinch, design["tension_cinch_N"])
    if case.towline.diameter:
        yield _rigging_check("towline", case.towline, gear.towline, design["tow_force_N"])
    if channel := case.channel:
        needed = design["width_m"] + case.boomsticks.diameter + 2 * channel.clearance
        basis = (
            "the channel's width, against the tow's over the outside of its boomsticks (the larger"
            f" of formula and FE) with {channel.clearance:g} m clear on each side"
        )
        yield Check("channel width", needed, channel.width, "m", basis)


def _rigging_check(name: str, keys: RopeKeys, size: Rigging, load: float) -> Check:
    basis = f"{'the given' if keys.safe_load else 'the catalogue'} safe load of {size.name}"
    if not keys.diameter:
        basis += f", {_choice(size, load)}, as no {name}.diameter is given"
    basis += "; the load is the larger of formula and FE"
    return Check(f"{name} load", load, size.safe_load, "N", basis)


def _choice(size: Rigging, load: float) -> str:
    return (
        f"the {'lightest stock size that holds' if size.safe_load >= load else 'largest in stock'}"
    )


def _chain_warnings(case: TowedBoomCase, gear: Gear, load: float) -> Iterator[str]:
    """The terminal, a sweep and a search show a check's capacity, but not its basis."""
    if not case.chain.diameter:
        yield (
            f"the chains are checked as {gear.chain.name}, {_choice(gear.chain, load)}; give"
            " chain.diameter to check your own"
        )


def _range_warnings(case: TowedBoomCase, shape: TowShape) -> Iterator[str]:
    if case.tow.friction > _HIGHEST_FRICTION:
        yield (
            f"a skin friction of {show(case.tow.friction, 'Pa')} is above {_HIGHEST_FRICTION:g} Pa,"
            " far more than the water puts on towed wood; check its unit"
        )
    wood_length = float(shape.outlines[0][:, 0].max()) - shape.edges[0]
    froude = (case.tow.speed or 0.0) / sqrt(GRAVITY * wood_length)
    if froude > _HIGHEST_FROUDE:
        yield (
            f"the raft's Froude number is {froude:.2g}, above {_HIGHEST_FROUDE:g}; the method"
            " was made for about 0.01 and leaves out wave drag. Expect a larger pull, or tow slower"
        )
    if shape.overlap:
        yield (
            "the trailing boom would rub against the lead one. They are solved as if they could"
            f" overlap, which they do by {show(shape.overlap, 'm')}; past"
            f" {show(DEEPEST_GRAZE * sqrt(case.boom.area), 'm')} the tow is refused. Move"
            " trailing.attach nearer the stern"
        )
    for name, boom in case.booms.items():
        if boom.length > _SLACKEST_TESTED * sqrt(boom.area):
            yield (
                f"{name}.length is {boom.length / sqrt(boom.area):.3g} times the root of its wood's"
                f" area, beyond the {_SLACKEST_TESTED:g} that was tested; check the units"
            )
    if case.boomsticks.diameter > case.boomsticks.length / 2:
        yield (
            f"boomsticks {case.boomsticks.diameter:g} m thick are more than half as thick as they"
            " are long; check the units"
        )


def _shape_warnings(case: TowedBoomCase, formula: _Results, fem: _Results) -> Iterator[str]:
    if case.cinch and not formula["tension_cinch_N"]:
        yield (
            f"the cinch hangs slack: its {case.cinch.length:g} m is more than the distance between"
            " its ends, and the boom floats as a single one"
        )
    if fem["front_edge_m"] < 0 or fem.get("raft_gap_m", 0.0) < 0 <= formula["raft_gap_m"]:
        yield (
            "a smooth boom just holds this wood, but straight boomsticks enclose a little less and"
            " leave it no room; lengthen the boom"
        )
    gaps = {
        key: abs(fem[key] / value - 1)
        for key, value in formula.items()
        if key.startswith("tension") and value
    }
    worst = max(gaps, key=gaps.__getitem__)
    if gaps[worst] > _LARGEST_GAP:
        why = f"boomsticks of {case.boomsticks.length:.4g} m follow this tow's curves only roughly"
        if worst == "tension_cinch_N" and formula[worst] < _BARELY_TAUT * formula["tow_force_N"]:
            why = "the cinch is barely taut, so the least change of shape tells on it"
        yield (
            f"formula and FE differ by {100 * gaps[worst]:.1f} % in {split_key(worst)[0]}, more"
            f" than {100 * _LARGEST_GAP:g} %: {why}. The checks take the larger value"
        )
