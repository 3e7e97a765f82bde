"""Add parts to the OpenCASCADE model of a gmsh session."""

from collections.abc import Iterable

import numpy as np

from timberfem.geometry.profiles import Circle
from timberfem.geometry.solids import Part, Solid
from timberfem.geometry.space import Floats
from timberfem.mesh.cad.session import Gmsh

Entities = list[tuple[int, int]]  # gmsh's pairs of dimension and tag


def add_parts(gmsh: Gmsh, parts: Iterable[Part]) -> list[Entities]:
    """The volumes of each part, in its place. Synchronising the model is left to the caller."""
    occ = gmsh.model.occ
    parts = tuple(parts)
    shapes: dict[tuple[tuple[Solid, ...], tuple[Solid, ...]], Entities] = {}
    volumes = []
    for part in parts:
        key = part.solids, part.cuts
        volumes.append(occ.copy(shapes[key]) if key in shapes else add_shape(gmsh, part))
        shapes.setdefault(key, volumes[-1])
    for part, own in zip(parts, volumes, strict=True):
        if angle := float(np.linalg.norm(part.rotation)):
            occ.rotate(own, 0, 0, 0, *np.divide(part.rotation, angle), angle)
        if any(part.origin):
            occ.translate(own, *part.origin)
    return volumes


def add_shape(gmsh: Gmsh, part: Part) -> Entities:
    """The volumes of a part in its own frame: one, unless its solids lie apart."""
    occ = gmsh.model.occ
    volumes = [_add_solid(gmsh, solid) for solid in part.solids]
    if len(volumes) > 1:
        volumes = occ.fuse(volumes[:1], volumes[1:])[0]
    if part.cuts:
        volumes = occ.cut(volumes, [_add_solid(gmsh, cut) for cut in part.cuts])[0]
    return volumes


def _add_solid(gmsh: Gmsh, solid: Solid) -> tuple[int, int]:
    occ, profile = gmsh.model.occ, solid.profile
    sweep = np.subtract(solid.end, solid.start)
    if isinstance(profile, Circle):
        sizes = [size / 2 for size in (profile.diameter, profile.bore) if size]
        if solid.taper == 1:
            tags = [occ.addCylinder(*solid.start, *sweep, radius) for radius in sizes]
        else:
            tags = [occ.addCone(*solid.start, *sweep, r, r * solid.taper) for r in sizes]
        return _hollowed(gmsh, tags)
    rings = [ring @ solid.axes[:, 1:].T for ring in profile.rings()]
    if solid.taper == 1:
        face = occ.addPlaneSurface([_add_ring(gmsh, ring + solid.start) for ring in rings])
        return next(entity for entity in occ.extrude([(2, face)], *sweep) if entity[0] == 3)
    ends = [(ring + solid.start, solid.taper * ring + solid.end) for ring in rings]
    wires = [[_add_ring(gmsh, ring) for ring in pair] for pair in ends]
    return _hollowed(gmsh, [occ.addThruSections(pair, makeRuled=True)[0][1] for pair in wires])


def _add_ring(gmsh: Gmsh, corners: Floats) -> int:
    occ = gmsh.model.occ
    points = [occ.addPoint(*corner) for corner in corners]
    lines = [occ.addLine(a, b) for a, b in zip(points, points[1:] + points[:1], strict=True)]
    return int(occ.addCurveLoop(lines))


def _hollowed(gmsh: Gmsh, tags: list[int]) -> tuple[int, int]:
    """The first volume, less the second if there is one."""
    outer, *holes = ((3, tag) for tag in tags)
    return gmsh.model.occ.cut([outer], holes)[0][0] if holes else outer
