"""gmsh's share of the work: the knots, and the sections that are swept from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold, OpType

from timberfem.geometry.profiles import Profile, profile_area
from timberfem.geometry.solids import Part
from timberfem.geometry.space import Floats, Ints
from timberfem.mesh.cad.session import Gmsh, GmshError
from timberfem.mesh.cad.solids import add_outline, add_shape
from timberfem.mesh.parts import radius_of
from timberfem.mesh.surface import part_manifold
from timberfem.mesh.volume.chains import carrying
from timberfem.mesh.volume.layout import Layout, Piece, Run, box_corners
from timberfem.mesh.volume.sweep import Section
from timberfem.mesh.volume.tetrahedra import SWAP_WITH_GMSH, Tetrahedra

_TRIANGLE, _TETRAHEDRON = 9, 11  # gmsh's numbers for the second-order elements
_VOLUME_TOLERANCE = 0.03


@dataclass(frozen=True)
class Knots:
    mesh: Tetrahedra
    sections: dict[Run, Section]  # of the runs that start from them


def plane_section(gmsh: Gmsh, profile: Profile, size: float) -> Section:
    """The mesh of an outline in the plane x = 0."""
    _start(gmsh, size, size)
    face = gmsh.model.occ.addPlaneSurface(add_outline(gmsh, profile, np.zeros(3), np.eye(3)))
    gmsh.model.occ.synchronize()
    gmsh.model.mesh.setSize(gmsh.model.getEntities(0), size)
    gmsh.model.mesh.generate(2)
    return _section(gmsh, _nodes(gmsh), face)


def mesh_knots(gmsh: Gmsh, layout: Layout, size: float | None, tolerance: float) -> Knots:
    """Fill the knots. Faces nearer than `tolerance` times the least size are taken as one."""
    sizes = [piece.sizes(size).across for piece in layout.knotted]
    _start(gmsh, min(sizes), max(sizes))
    gmsh.option.setNumber("Geometry.ToleranceBoolean", tolerance * min(sizes))
    parts = _knotted_parts(layout)
    owner_of = _fragments(gmsh, parts)
    _set_sizes(gmsh, layout.knotted, sizes)
    runs = [run for run in layout.runs if run.from_knot]
    faces = _start_faces(gmsh, runs)
    gmsh.model.mesh.generate(3)
    points = _nodes(gmsh)
    cells = [_elements(gmsh, _TETRAHEDRON, tag, 10)[:, SWAP_WITH_GMSH] for tag in owner_of]
    if not all(map(len, cells)):
        raise GmshError("gmsh left a volume empty")
    owners = np.repeat(list(owner_of.values()), list(map(len, cells)))
    mesh = Tetrahedra(points, np.vstack(cells), owners)
    bodies = [part_manifold(part, 48) for part in parts.values()]
    expected = Manifold.batch_boolean(bodies, OpType.Add).volume()
    if abs(mesh.volumes.sum() - expected) > _VOLUME_TOLERANCE * expected:
        raise GmshError("OpenCASCADE lost a piece of a joint")
    sections = [_section(gmsh, points, face) for face in faces]
    return Knots(mesh, dict(zip(runs, sections, strict=True)))


def _start(gmsh: Gmsh, least: float, most: float) -> None:
    gmsh.clear()
    options = {
        "Mesh.ElementOrder": 2,
        "Mesh.MeshSizeMin": least / 3,
        "Mesh.MeshSizeMax": most,
        "Mesh.MeshSizeFromCurvature": 8,
    }
    for name, value in options.items():
        gmsh.option.setNumber(name, value)


def _knotted_parts(layout: Layout) -> dict[int, Part]:
    owners = sorted({piece.owner for piece in layout.knotted})
    solids = {o: tuple(p.solid for p in layout.knotted if p.owner == o) for o in owners}
    return {owner: Part("", "", "steel", solids[owner], layout.cuts[owner]) for owner in owners}


def _fragments(gmsh: Gmsh, parts: dict[int, Part]) -> dict[int, int]:
    """Cut the parts by one another. Returns each volume's owner: the first part that holds it."""
    shapes = [(owner, solid) for owner, part in parts.items() for solid in add_shape(gmsh, part)]
    pieces = [[solid] for _, solid in shapes]
    if len(parts) > 1:
        pieces = gmsh.model.occ.fragment([solid for _, solid in shapes], [])[1]
    gmsh.model.occ.synchronize()
    owner_of: dict[int, int] = {}
    for (owner, _), own in zip(shapes, pieces, strict=True):
        for _, tag in own:
            owner_of.setdefault(tag, owner)
    return owner_of


def _set_sizes(gmsh: Gmsh, pieces: Sequence[Piece], sizes: Sequence[float]) -> None:
    """Give each vertex the least size of the solids that it lies on."""
    vertices = gmsh.model.getEntities(0)
    places = np.array([gmsh.model.getValue(*vertex, []) for vertex in vertices])
    found = np.full(len(vertices), max(sizes))
    for piece, size in zip(pieces, sizes, strict=True):
        local = (places - piece.solid.start) @ piece.solid.axes
        box = box_corners(piece.solid, size / 100)
        inside = ((local >= box[0]) & (local <= box[-1])).all(axis=1)
        found[inside] = found[inside].clip(max=size)
    for vertex, size in zip(vertices, found.tolist(), strict=True):
        gmsh.model.mesh.setSize([vertex], size)


def _start_faces(gmsh: Gmsh, runs: Sequence[Run]) -> list[int]:
    """The face from which each run starts. One at which it stops is to be meshed alike."""
    flat = [face for face in gmsh.model.getEntities(2) if gmsh.model.getType(*face) == "Plane"]
    centres = np.array([gmsh.model.occ.getCenterOfMass(*face) for face in flat])

    def face_at(leg: Piece, side: int) -> int:
        profile, offsets = leg.solid.profile, centres - leg.ends[side]
        radius, distances = radius_of(profile), np.linalg.norm(offsets, axis=1)
        near = np.flatnonzero((np.abs(offsets @ leg.way) < 1e-4 * radius) & (distances < radius))
        for index in near[np.argsort(distances[near])]:
            if abs(gmsh.model.occ.getMass(*flat[index]) / profile_area(profile) - 1) < 1e-4:
                return int(flat[index][1])
        raise GmshError("OpenCASCADE lost the end of a member")

    faces = [face_at(run.legs[0], 0) for run in runs]
    for run, face in zip(runs, faces, strict=True):
        if run.to_knot:
            move = np.eye(4)
            move[:3, :3] = carrying([leg.way for leg in run.legs])
            move[:3, 3] = run.legs[-1].ends[1] - move[:3, :3] @ run.legs[0].ends[0]
            gmsh.model.mesh.setPeriodic(2, [face_at(run.legs[-1], 1)], [face], move.ravel())
    return faces


def _nodes(gmsh: Gmsh) -> Floats:
    """The coordinates of the nodes, each in the row of its tag."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max(initial=0)) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def _elements(gmsh: Gmsh, type_: int, entity: int, nodes: int) -> Ints:
    return np.array(gmsh.model.mesh.getElementsByType(type_, entity)[1], np.intp).reshape(-1, nodes)


def _section(gmsh: Gmsh, points: Floats, face: int) -> Section:
    used, triangles = np.unique(_elements(gmsh, _TRIANGLE, face, 6), return_inverse=True)
    if not len(used):
        raise GmshError("gmsh left a face empty")
    return Section(points[used], triangles.reshape(-1, 6))
