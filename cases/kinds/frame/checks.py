"""The checks and warnings that any state of a frame gets."""

from collections.abc import Mapping
from math import ceil
from typing import Any

import numpy as np

from timberfem.geometry.space import Floats
from timberfem.post.members import MemberPeaks
from timberfem.post.outcome import Check
from timberfem.post.quantities import show
from timberfem.solvers.elements.bending import Bending
from timberfem.solvers.solution import Solution

_SMALL_ROTATION = 0.1  # radians
_WIDEST_PHASE = 1.6  # radians of a buckle or a bending wave in one element
_SMALL_THRUST = 0.1  # of a beam's pin-ended Euler load


def member_checks(
    solution: Solution, peaks: MemberPeaks, safe_loads: Mapping[str, float]
) -> tuple[tuple[Check, ...], tuple[str, ...]]:
    """The most used member for each way of failing, and warnings on what was not checked."""
    members = solution.model.structure.members
    safe_load = np.array([safe_loads.get(member.name, np.nan) for member in members])
    strength = np.array([member.material.strength for member in members], dtype=float)
    strength[~np.isnan(safe_load)] = np.nan
    is_beam = np.array([member.type == "beam" for member in members], dtype=bool)
    euler = _euler_loads(solution)

    def worst(name: str, demand: Floats, capacity: Floats, unit: str, basis: str) -> list[Check]:
        used = demand / capacity
        if np.isnan(used).all():
            return []
        index = int(np.nanargmax(used))
        basis = f"Member {members[index].name}: {basis}"
        return [Check(name, float(demand[index]), float(capacity[index]), unit, basis)]

    thrust = np.where(peaks.compression > 0, peaks.compression, np.nan)
    checks = (
        *worst(
            "member stress",
            peaks.stress,
            strength,
            "Pa",
            "its material's strength, with no safety factor",
        ),
        *worst("member load", np.abs(peaks.axial), safe_load, "N", "the safe load given"),
        *worst(
            "bar buckling",
            np.where(is_beam, np.nan, thrust),
            euler,
            "N",
            "Euler's load between its pins",
        ),
    )
    warnings = []
    unchecked = np.isnan(peaks.stress / strength) & np.isnan(safe_load)
    if checks and unchecked.any():
        warnings.append(
            f"{unchecked.sum()} of the members, such as {members[int(unchecked.argmax())].name},"
            " had no check of stress: give the material a strength, and a general section its"
            " depth, width and torsion_modulus."
        )
    if solution.evidence.analysis == "linear":
        pressed = np.nan_to_num(thrust / euler) * is_beam
        warnings += _linear_warnings(solution, pressed)
    return checks, tuple(warnings)


def _euler_loads(solution: Solution) -> Floats:
    """Each member's buckling load between pins; NaN if its section has no second moments."""
    model = solution.model
    rigidity, length = np.zeros((2, len(model.structure.members)))
    for elements in (model.beams, model.bars):
        inertia = np.minimum(elements.of_section("iy"), elements.of_section("iz"))
        rigidity[elements.member] = inertia * elements.of_material("elastic_modulus")
        np.add.at(length, elements.member, elements.length)
    return np.where(rigidity > 0, np.pi**2 * rigidity / length**2, np.nan)


def _linear_warnings(solution: Solution, pressed: Floats) -> list[str]:
    model, warnings = solution.model, []
    if pressed.max(initial=0.0) > _SMALL_THRUST:
        warnings.append(
            f"Beam {model.structure.members[int(pressed.argmax())].name} carries"
            f" {100 * pressed.max():.0f} % of its pin-ended Euler load. Above"
            f" {100 * _SMALL_THRUST:.0f} % a linear analysis understates bending, and it never"
            " sees buckling: run a nonlinear or buckling analysis."
        )
    turn = np.abs(solution.rotation).max()
    for elements in (model.beams, model.bars):
        shift = np.diff(solution.displacement[elements.nodes], axis=1)[:, 0]
        turn = max(turn, (np.linalg.norm(shift, axis=1) / elements.length).max(initial=0.0))
    if turn > _SMALL_ROTATION:
        warnings.append(
            f"A member turns by {show(np.degrees(turn), 'deg')}, and a linear analysis holds only"
            f" to about {np.degrees(_SMALL_ROTATION):.0f}°: run a nonlinear one."
        )
    return warnings


def mesh_warnings(solution: Solution, figures: Mapping[str, Any]) -> tuple[str, ...]:
    """Warn of a beam element too long for the waves that thrust or vibration puts in it."""
    model, analysis = solution.model, solution.evidence.analysis
    beams = model.beams
    if analysis == "linear" or not len(beams):
        return ()
    rigidity = Bending(beams).rigidity[:, 1:].min(axis=1)
    factor = max(figures.get("buckling_factors", ()), default=1.0)
    thrust = factor * np.maximum(solution.beam_ends[:, 0, 0], 0.0)
    hertz = max([*figures.get("frequencies_Hz", ()), *figures.get("load_frequencies_Hz", ()), 0.0])
    swing = (2 * np.pi * hertz) ** 2 * beams.mass_per_metre
    angle = beams.length * np.maximum(np.sqrt(thrust / rigidity), (swing / rigidity) ** 0.25)
    worst = int(angle.argmax())
    if angle[worst] <= _WIDEST_PHASE:
        return ()
    member = model.structure.members[beams.member[worst]]
    needed = ceil(member.divisions * angle[worst] / _WIDEST_PHASE)
    return (
        f"Beam {member.name} has too few elements for its thrust or its highest mode or frequency,"
        f" so results may be too stiff by over 1 %: give it at least {needed} divisions.",
    )
