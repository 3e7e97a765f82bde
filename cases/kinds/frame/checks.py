"""The checks and warnings that any state of a frame gets."""

from collections.abc import Iterator, Mapping
from math import ceil
from typing import Any

import numpy as np

from timberfem.geometry.space import Floats
from timberfem.mesh.model import Elements
from timberfem.post.members import MemberPeaks
from timberfem.post.outcome import Check
from timberfem.post.quantities import show
from timberfem.solvers.elements.bending import Bending
from timberfem.solvers.solution import Solution

_SMALL_ROTATION = 0.1  # radians
# The radians of a wave that one element can span and stay within about 1 %.
_BENDING_PHASE, _AXIAL_PHASE = 1.6, 0.5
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


def _slownesses(solution: Solution) -> Iterator[tuple[Elements, Floats]]:
    """Seconds per metre of the waves that elements take as straight: stretch, twist, string."""
    beams, bars = solution.model.beams, solution.model.bars
    for elements in (beams, bars):
        yield elements, np.sqrt(elements.mass_per_metre / elements.axial_stiffness)
    if not solution.model.structure.held:
        inertia = beams.of_material("density") * (beams.of_section("iy") + beams.of_section("iz"))
        yield beams, np.sqrt(inertia / Bending(beams).rigidity[:, 0])
    taut = (bars.sense > 0) & (solution.bar_tension > 0)
    yield bars, np.sqrt(bars.mass_per_metre / np.where(taut, solution.bar_tension, np.inf))


def mesh_warnings(solution: Solution, figures: Mapping[str, Any]) -> tuple[str, ...]:
    """Warn of an element too long for the waves that thrust or vibration puts in it."""
    model, beams = solution.model, solution.model.beams
    if solution.evidence.analysis == "linear":
        return ()
    hertz = max([*figures.get("frequencies_Hz", ()), *figures.get("load_frequencies_Hz", ()), 0.0])
    omega, factor = 2 * np.pi * hertz, max(figures.get("buckling_factors", ()), default=1.0)
    rigidity = Bending(beams).rigidity[:, 1:].min(axis=1)
    buckle = np.sqrt(factor * np.maximum(solution.beam_ends[:, 0, 0], 0.0) / rigidity)
    bend = (omega**2 * beams.mass_per_metre / rigidity) ** 0.25
    coarseness = np.zeros(len(model.structure.members))
    np.maximum.at(
        coarseness, beams.member, beams.length * np.maximum(buckle, bend) / _BENDING_PHASE
    )
    for elements, slowness in _slownesses(solution):
        phase = elements.length * omega * slowness
        np.maximum.at(coarseness, elements.member, phase / _AXIAL_PHASE)
    if coarseness.max(initial=0.0) <= 1:
        return ()
    member = model.structure.members[int(coarseness.argmax())]
    needed = ceil(member.divisions * coarseness.max())
    remedy = "give it" if member.type in ("beam", "cable") else "make it a beam of"
    return (
        f"Member {member.name} has too few elements for its thrust or the highest mode or"
        f" frequency, so results may be over 1 % too stiff: {remedy} {needed} divisions or more.",
    )
