"""A moored line's checks, and warnings where it leaves the range of its methods."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from timberfem.cases.kinds.moored_boom.equilibrium import Moored
from timberfem.cases.kinds.moored_boom.keys import MooredKeys
from timberfem.geometry.moored import left_of
from timberfem.geometry.space import Floats
from timberfem.post.outcome import Check
from timberfem.post.quantities import show
from timberfem.solvers.formulas.castro import DIVING_FROUDE, FITS, MEASURED_FROUDE
from timberfem.solvers.loads.moored import LineLoad

TESTED_INCLINATION = 70.0  # degrees from square to the flow
_DENSITIES = (900.0, 1300.0)
_MOST_STRAIN = 0.05
_FORMULA_GAP = 0.25
_KINK = 60.0  # degrees at one hinge


def line_checks(case: MooredKeys, moored: Moored, fem: Mapping[str, Any]) -> Iterator[Check]:
    if case.line.link_safe_load:
        module = int(moored.link_forces.max(axis=1).argmax()) + 1
        basis = f"FE force on a link of module {module}, against the safe load given"
        yield Check("link load", fem["max_link_force_N"], case.line.link_safe_load, "N", basis)
    if case.line.anchor_safe_load:
        forces = fem["anchor_forces_N"]
        safe = np.broadcast_to(case.line.anchor_safe_load, forces.shape)
        worst = int(np.argmax(forces / safe))
        basis = f"FE force on anchor {worst + 1}, against the safe load given"
        yield Check("anchor load", forces[worst], safe[worst], "N", basis)
    limit = case.module.hinge_limit
    source = "the limit of Castro's module" if limit == 10 else "the limit given"
    basis = f"FE angle between neighbouring modules, against {source}"
    yield Check("hinge angle", fem["max_hinge_angle_deg"], limit, "deg", basis)
    if fem["froude_number"]:
        measured = case.load.model in FITS
        limit = MEASURED_FROUDE if measured else DIVING_FROUDE
        source = "the end of Castro's fits" if measured else "where Castro's modules dived"
        basis = f"at the fastest module, on its length, against {source}"
        yield Check("Froude number", fem["froude_number"], limit, "", basis)


def input_warnings(case: MooredKeys) -> Iterator[str]:
    safe_loads = {"link": case.line.link_safe_load, "anchor": case.line.anchor_safe_load}
    if unchecked := [name for name, load in safe_loads.items() if load is None]:
        yield (
            f"the {' and '.join(f'{name}s' for name in unchecked)} are not checked; give"
            f" {' and '.join(f'line.{name}_safe_load' for name in unchecked)}"
        )
    for name, model in case.load.unused.items():
        yield f'load.{name} is not used: it belongs to the model "{model}"'
    low, high = _DENSITIES
    if not low <= case.water.density <= high:
        yield (
            f"water.density is {case.water.density:g} kg/m³, and water has {low:g} to {high:g};"
            " check its unit"
        )
    if case.module.draft and case.module.draft > 2 * case.module.length:
        yield (
            f"module.draft is {show(case.module.draft, 'm')}, over twice the module's length of"
            f" {show(case.module.length, 'm')}; check its unit"
        )
    if case.load.debris_factor < 1:
        yield (
            f"load.debris_factor is {case.load.debris_factor:g}, which lowers the load; a clean"
            " boom has 1, and debris raises it"
        )


def range_warnings(
    case: MooredKeys, load: LineLoad, moored: Moored, fem: Mapping[str, Any]
) -> Iterator[str]:
    froude = fem["froude_number"]
    if froude > DIVING_FROUDE:
        yield (
            f"the Froude number is {froude:.3g}; above {DIVING_FROUDE} Castro's modules dived and"
            " tilted, so the true loads may be much higher and debris may pass over"
        )
    elif froude > MEASURED_FROUDE and case.load.model in FITS:
        yield f"the Froude number is {froude:.3g}, and Castro's fits end at {MEASURED_FROUDE}"
    if fem["max_hinge_angle_deg"] > case.module.hinge_limit:
        yield (
            f"a hinge turns {show(fem['max_hinge_angle_deg'], 'deg')} and its limit is"
            f" {case.module.hinge_limit:g}°: it would bind and bend the modules, which the model"
            " leaves out; use fewer modules for a flatter line, or shorter ones"
        )
    if fem["max_hinge_angle_deg"] > _KINK:
        yield f"a line that is kinked by over {_KINK:g}° may also rest in another shape"
    yield from _table_warnings(case, load, moored)
    yield from _shape_warnings(case, moored)


def formula_warnings(formula: Mapping[str, Any], fem: Mapping[str, Any]) -> Iterator[str]:
    gap = formula["max_anchor_force_N"] / fem["max_anchor_force_N"] - 1
    if abs(gap) > _FORMULA_GAP:
        yield (
            f"the hand method's anchor force is {100 * gap:+,.0f} % from the FE model's, and beyond"
            f" {100 * _FORMULA_GAP:g} % its assumed shape does not suit the line; use the FE result"
        )


def _table_warnings(case: MooredKeys, load: LineLoad, moored: Moored) -> Iterator[str]:
    if case.load.model == "table":
        yaws, listed = np.abs(moored.loads.yaw), [row.yaw for row in case.load.coefficients]
        if yaws.min() < min(listed) - 0.05 or yaws.max() > max(listed) + 0.05:
            yield (
                f"the modules' yaws run from {yaws.min():.1f}° to {yaws.max():.1f}° and"
                f" load.coefficients from {min(listed):g}° to {max(listed):g}°; beyond the table"
                " its nearest row is used"
            )
    if case.water.profile:
        across = (moored.hinges[:-1] + moored.hinges[1:]) @ left_of(load.flow) / 2
        beyond = max(load.current.places[0] - across.min(), across.max() - load.current.places[-1])
        if beyond > 0:
            yield (
                f"the line reaches {show(beyond, 'm')} beyond water.profile, where the nearest"
                " speed is used; add a row on each bank"
            )


def _shape_warnings(case: MooredKeys, moored: Moored) -> Iterator[str]:
    line, tension = moored.line, moored.solution.bar_tension
    steepest = np.degrees(max(span.inclination for span in line.spans))
    if steepest > TESTED_INCLINATION + 0.05:
        yield (
            f"a span lies {steepest:.1f}° from square to the flow, and the model is tested to"
            f" {TESTED_INCLINATION:g}°; so steep a line may have more than one shape"
        )
    if tension.min() < 0:
        yield (
            f"module {tension.argmin() + 1} is pushed, with {show(-tension.min(), 'N')}: the line"
            " is so slack that it may wander; use fewer modules"
        )
    stiffness = case.module.axial_stiffness
    if stiffness and tension.max() > _MOST_STRAIN * stiffness:
        yield (
            f"a module stretches by {100 * tension.max() / stiffness:,.0f} %, and the load holds"
            f" for up to {100 * _MOST_STRAIN:g} %; check module.axial_stiffness, which is EA"
        )
    if crossing := crossing_modules(moored.hinges, line.flow):
        yield (
            f"modules {crossing[0]} and {crossing[1]} cross: the line would foul itself, and"
            " contact is not modelled; use fewer modules, or move the anchors"
        )


def crossing_modules(hinges: Floats, flow: Floats) -> tuple[int, int] | None:
    """The numbers of the first two modules that cross each other, if any do."""
    chords = np.diff(hinges, axis=0)
    progress = chords @ left_of(flow)
    if (progress > 0).all() or (progress < 0).all():
        return None
    from scipy.spatial import KDTree

    reach = float(np.linalg.norm(chords, axis=1).max())
    pairs = KDTree(hinges[:-1] + chords / 2).query_pairs(reach, output_type="ndarray")
    pairs = pairs[pairs[:, 1] - pairs[:, 0] > 1]

    def straddles(one: Any, other: Any) -> Any:
        sides = [
            (left_of(chords[one]) * (hinges[other + end] - hinges[one])).sum(axis=1)
            for end in (0, 1)
        ]
        return sides[0] * sides[1] < 0

    crossing = pairs[straddles(*pairs.T) & straddles(*pairs.T[::-1])]
    return min(((a + 1, b + 1) for a, b in crossing.tolist()), default=None)
