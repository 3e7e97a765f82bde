"""All the solids of a structure, as built or where a solution has moved them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial.transform import Rotation

from timberfem.geometry.solids import Part, Solid
from timberfem.geometry.space import Floats, point
from timberfem.mesh.model import LineModel


def member_parts(model: LineModel) -> Iterator[Part]:
    """One straight part for each member that has a solid of its own."""
    joints = model.structure.joints
    for member in model.structure.members:
        if member.finish:
            solid = Solid(
                member.section.profile, joints[member.start], joints[member.end], member.up
            )
            ends = (member.start, member.end)
            yield Part(member.name, member.group, member.finish, (solid,), follows=ends)


def moved_part(part: Part, model: LineModel, displacement: Floats, rotation: Floats) -> Part:
    """A part after the rigid motion that best fits the joints it follows.

    One joint gives its own rotation; two give the least rotation that turns the line between them.
    """
    nodes = [model.node_of[joint] for joint in part.follows]
    if not nodes:
        return part
    before = model.points[nodes]
    after = before + displacement[nodes]
    if len(nodes) == 1:
        turn = Rotation.from_rotvec(rotation[nodes[0]])
    else:
        arms = [
            (points - points.mean(axis=0))[: 1 if len(nodes) == 2 else None]
            for points in (after, before)
        ]
        turn = Rotation.align_vectors(arms[0], arms[1])[0]
    origin = after.mean(axis=0) + turn.apply(np.array(part.origin) - before.mean(axis=0))
    turned = turn * Rotation.from_rotvec(part.rotation)
    return replace(part, origin=point(origin), rotation=point(turned.as_rotvec()))
