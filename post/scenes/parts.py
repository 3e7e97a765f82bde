"""The solids that are not members: cargo, floats, hulls, the deck, water and ground."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.transform import Rotation

from timberfem.geometry.profiles import Circle
from timberfem.geometry.solids import Finish, Part
from timberfem.geometry.space import ORIGIN, Floats, Ints, point
from timberfem.mesh.model import LineModel
from timberfem.mesh.parts import moved_part
from timberfem.mesh.surface import part_manifold
from timberfem.post.scenes.scene import Colour, Layer, Role, joined, plain_layer

# Quiet colours, so that the members' colour scale stands out.
_COLOURS: dict[Finish, Colour] = {
    "steel": (138, 147, 156),
    "rigging": (84, 88, 94),
    "wood": (176, 136, 96),
    "float": (226, 140, 84),
    "hull": (176, 184, 192),
    "deck": (204, 209, 213),
    "water": (112, 170, 212),
    "ground": (205, 194, 170),
}
_END_GRAIN = np.array((238, 212, 168))
_WATER_OPACITY = 0.36
_MOST_TRIANGLES = 400_000
_CREASE = 50.0  # degrees between faces, beyond which an edge is drawn sharp


@dataclass(frozen=True)
class Scenery:
    """The parts of a structure as built. Parts that follow the same joints move as one."""

    layers: tuple[Layer, ...]
    leaders: tuple[Ints, ...]  # for each layer's vertices, a place in `follows`
    follows: tuple[tuple[str, ...], ...]

    def moved(self, model: LineModel, motion: Floats, large: bool) -> tuple[Layer, ...]:
        """The layers under a motion of the nodes, (nodes, 6). A small one stays linear."""
        largest = max(np.abs(motion[:, :3]).max() / model.size, np.abs(motion[:, 3:]).max())
        if not largest or not self.layers:
            return self.layers
        share = 1.0 if large else 1e-4 / largest
        middle, (shift, turn) = model.points.mean(axis=0), np.hsplit(share * motion, 2)
        probe = Part("", "", "steel", (), origin=point(middle))
        probes = [moved_part(replace(probe, follows=f), model, shift, turn) for f in self.follows]
        turns = Rotation.from_rotvec([part.rotation for part in probes]).as_matrix() - np.eye(3)
        shifts = np.array([part.origin for part in probes]) - middle
        moved = []
        for layer, leader in zip(self.layers, self.leaders, strict=True):
            swing = np.einsum("vij,vj->vi", turns[leader], layer.points - middle)
            moved.append(replace(layer, motion=(shifts[leader] + swing) / share))
        return tuple(moved)


def scenery(parts: Sequence[Part]) -> Scenery:
    follows = {names: place for place, names in enumerate(dict.fromkeys(p.follows for p in parts))}
    shapes = _shapes(parts)
    turns = Rotation.from_rotvec(np.array([p.rotation for p in parts]).reshape(-1, 3)).as_matrix()
    tints = np.random.default_rng(1).uniform(0.86, 1.08, len(parts))
    groups: dict[tuple[Role, bool], list[tuple[Layer, int]]] = {}
    for part, shape, turn, tint in zip(parts, shapes, turns, tints, strict=True):
        colours = shape.colours
        if part.finish == "wood":
            colours = (colours * tint).clip(0, 255).astype(np.uint8)
        placed = replace(shape, points=shape.points @ turn.T + part.origin, colours=colours)
        if len(shape.triangles):
            group = groups.setdefault((shape.role, shape.opacity < 1), [])
            group.append((placed, follows[part.follows]))
    return Scenery(
        tuple(joined([layer for layer, _ in group])[0] for group in groups.values()),
        tuple(
            np.repeat([leader for _, leader in group], [len(layer.points) for layer, _ in group])
            for group in groups.values()
        ),
        tuple(follows),
    )


def _shapes(parts: Sequence[Part]) -> list[Layer]:
    """Each part in its own frame, as finely as the budget of triangles allows."""
    sample = parts[:: max(len(parts) // 25, 1)]
    sides, boxed = 4, True
    for choice in (24, 16, 10, 8):
        counts = [part_manifold(part, choice).num_tri() for part in sample]
        if sum(counts) * len(parts) <= _MOST_TRIANGLES * len(sample) * (0.2 if choice > 16 else 1):
            sides, boxed = choice, False
            break
    made: dict[tuple[int, int, str], Layer] = {}
    for part in parts:
        key = id(part.solids), id(part.cuts), part.finish
        if key not in made:
            made[key] = _shape(part, sides, boxed)
    return [made[id(part.solids), id(part.cuts), part.finish] for part in parts]


def _shape(part: Part, sides: int, boxed: bool) -> Layer:
    body = part_manifold(replace(part, origin=ORIGIN, rotation=ORIGIN), sides)
    if boxed and not part.is_scenery:
        body = body.hull()
    mesh = body.calculate_normals(_CREASE).to_mesh64()
    properties, triangles = np.array(mesh.vert_properties), np.array(mesh.tri_verts, dtype=np.intp)
    role: Role = "scenery" if part.is_scenery or part.finish == "deck" else "parts"
    layer = plain_layer(role, properties[:, :3], triangles, _COLOURS[part.finish])
    if part.finish == "water":
        return replace(layer, opacity=_WATER_OPACITY)
    if part.finish == "wood" and len(triangles):
        solid = part.solids[0]
        if isinstance(solid.profile, Circle) or len(part.solids) == 1:
            along = np.subtract(solid.end, solid.start) / solid.length
            sawn = (np.abs(properties[:, 3:6] @ along) > 0.9) & (abs(along[2]) < 0.9)
            layer.colours[sawn] = _END_GRAIN
    return layer
