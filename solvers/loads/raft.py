"""The loads on a towed raft. They balance by themselves, as the raft floats free.

The water's resistance takes the pull along the raft. Across it, each section drifts and swings
as far as its joints let it, and the water resists in proportion. Of all the sideways forces that
would balance, those are the ones with the least sum of squares (Gauss's principle).
"""

from dataclasses import dataclass
from math import cos, inf, sin

import numpy as np

from timberfem.geometry.raft.plan import SIDES, Raft
from timberfem.geometry.raft.rig import HOOK, Rig, name_in, section_name
from timberfem.geometry.space import Floats, Point, point
from timberfem.mesh.loads import JointLoad

_FRICTION_GROWTH = 0.8  # a turbulent boundary layer's drag grows as this power of its length


@dataclass(frozen=True)
class WaterForces:
    """What the water puts on each section, at its centre and in its own axes."""

    resistance: Floats  # astern
    sideways: Floats  # to port
    moment: Floats  # anticlockwise from above


def resistance_shares(sections: int) -> Floats:
    """Each section's share of the resistance: less than the last, in whose wake it moves."""
    return np.diff(np.linspace(0.0, 1.0, sections + 1) ** _FRICTION_GROWTH)


def raft_loads(rig: Rig, pull: float, centrifugal: float) -> tuple[list[JointLoad], WaterForces]:
    """The pull, the centrifugal force of the whole raft, and the water's answer to both."""
    raft = rig.raft
    tug = (pull * cos(raft.tug_angle), -pull * sin(raft.tug_angle), 0.0)
    driving = [(1, JointLoad(HOOK, tug)), *_leaning(raft, centrifugal)]
    water = _water_forces(rig, driving, tug[0] * resistance_shares(raft.sections))
    loads = [load for _, load in driving]
    for section, astern, sideways, moment in zip(
        raft.numbers, water.resistance, water.sideways, water.moment.tolist(), strict=True
    ):
        force = sideways * np.array(raft.to_port(section)) - astern * np.array(raft.ahead(section))
        loads.append(JointLoad(section_name(section), point(force), (0.0, 0.0, moment)))
    return loads, water


def _leaning(raft: Raft, centrifugal: float) -> list[tuple[int, JointLoad]]:
    """The bundles lean on the outer boom, so the ties carry it all, as Vladimirov assumes."""
    side = raft.outer_side
    if side is None:
        return []
    each = SIDES[side] * centrifugal / (raft.sections * raft.cross_ties)
    loads = []
    for section in raft.numbers:
        force = point(each * np.array(raft.to_port(section)))
        for tie in range(1, raft.cross_ties + 1):
            loads.append((section, JointLoad(name_in(section, side, "tie", tie), force)))
    return loads


def _water_forces(
    rig: Rig, driving: list[tuple[int, JointLoad]], resistance: Floats
) -> WaterForces:
    """Each joint passes on the resistance astern of it, along two parallel lines.

    The first line takes it all, and `shift` more, which the second gives back. The shifts are
    the only freedom, and they change only the moments.
    """
    raft = rig.raft
    given = sum((_action(rig, s, load.joint, load.force) for s, load in driving), np.zeros(1))
    astern = np.cumsum(resistance[::-1])[::-1][1:] / cos(raft.section_angle / 2)
    per_shift = np.zeros((raft.sections, len(astern)))
    for index, joint in enumerate(raft.numbers[:-1]):
        first, second = (_tension(rig, joint, name) for name in _lines_across(raft, joint))
        given = given + astern[index] * first
        per_shift[:, index] = (first - second)[1]
    sideways, moment = given
    shifts = _least_shifts(per_shift, moment, *_shift_limits(raft, astern))
    return WaterForces(resistance, -sideways, -(moment + per_shift @ shifts))


def _lines_across(raft: Raft, joint: int) -> tuple[str, str]:
    """A point on each line: the two cables, or in a bend the outer cable and the inner corner."""
    if raft.outer_side is None:
        return name_in(joint, "port", "stern"), name_in(joint, "starboard", "stern")
    (inner,) = set(SIDES) - {raft.outer_side}
    return name_in(joint, raft.outer_side, "stern"), name_in(joint, inner, "stern-corner")


def _shift_limits(raft: Raft, astern: Floats) -> tuple[Floats, Floats]:
    """A cable cannot push, and a corner pushes only if it touches."""
    none = np.zeros_like(astern)
    if raft.outer_side is None:
        return -astern, none
    return none, none + (inf if min(map(raft.opening, SIDES)) == 0 else 0.0)


def _least_shifts(per_shift: Floats, moment: Floats, low: Floats, high: Floats) -> Floats:
    """The shifts within their limits that leave the least moments to the water."""
    if not (low < high).any():
        return low
    free = np.asarray(np.linalg.lstsq(per_shift, -moment)[0], dtype=float)
    if ((low <= free) & (free <= high)).all():
        return free
    from scipy.optimize import lsq_linear

    lever, size = np.abs(per_shift).max(), np.abs(moment).max()
    force = size / lever
    found = lsq_linear(per_shift / lever, -moment / size, (low / force, high / force), "bvls")
    shifts: Floats = np.clip(force * found.x, low, high)
    return shifts


def _tension(rig: Rig, joint: int, through: str) -> Floats:
    """The action of a unit tension across a joint on the sections ahead and astern of it."""
    ahead = rig.raft.ahead(joint + 0.5)
    return _action(rig, joint + 1, through, ahead) - _action(rig, joint, through, ahead)


def _action(rig: Rig, section: int, through: str, force: Point) -> Floats:
    """A force on one section, as a row of sideways forces and a row of moments for all."""
    (x, y, _), (centre_x, centre_y, _) = rig.joints[through], rig.joints[section_name(section)]
    action = np.zeros((2, rig.raft.sections))
    action[0, section - 1] = np.dot(force, rig.raft.to_port(section))
    action[1, section - 1] = (x - centre_x) * force[1] - (y - centre_y) * force[0]
    return action
