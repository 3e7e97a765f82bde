"""Mesh sets of joined parts, each distinct set once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from timberfem.geometry.solids import Part
from timberfem.geometry.space import Floats, point
from timberfem.mesh.cad.session import Gmsh, GmshError, gmsh_session, muted
from timberfem.mesh.parts import in_own_frame, turn_of
from timberfem.mesh.volume.knots import mesh_knots, plane_section
from timberfem.mesh.volume.layout import Layout, lay_out
from timberfem.mesh.volume.limits import require_room
from timberfem.mesh.volume.sweep import Section, swept
from timberfem.mesh.volume.tetrahedra import Tetrahedra, side_by_side


def mesh_parts(parts: Sequence[Part], size: float | None = None, order: int = 2) -> Tetrahedra:
    """One conforming mesh of some parts, with no inverted element."""
    parts = [in_own_frame(part) for part in parts]
    mesher = Mesher()
    layout = mesher.layout(parts)
    require_room([layout], size)
    with gmsh_session() as gmsh, muted():
        return mesher.mesh(gmsh, parts, size).of_order(order)


class Mesher:
    """Remembers the layout and mesh of each set of parts, to use again for its like."""

    def __init__(self) -> None:
        self._layouts: dict[tuple[Part, ...], Layout] = {}
        self._meshes: dict[tuple[tuple[Part, ...], float | None], Tetrahedra] = {}

    def layout(self, parts: Sequence[Part]) -> Layout:
        key = _relative(parts)
        if key not in self._layouts:
            self._layouts[key] = lay_out(key)
        return self._layouts[key]

    def mesh(self, gmsh: Gmsh, parts: Sequence[Part], size: float | None) -> Tetrahedra:
        """A second-order mesh of joined parts, each of which is in its own frame."""
        key = _relative(parts), size
        if key not in self._meshes:
            self._meshes[key] = _any_mesh(gmsh, self.layout(parts), size)
        mesh = self._meshes[key]
        return replace(mesh, points=mesh.points @ turn_of(parts[0]).T + parts[0].origin)


def _relative(parts: Sequence[Part]) -> tuple[Part, ...]:
    """Nameless parts as the first of them sees them, rounded so that like sets are equal."""
    turn = turn_of(parts[0])
    origins = (np.array([part.origin for part in parts]) - parts[0].origin) @ turn
    turns = Rotation.from_matrix(turn.T @ np.array([turn_of(part) for part in parts])).as_rotvec()
    return tuple(
        Part("", "", "steel", part.solids, part.cuts, point(origin), point(rotation))
        for part, origin, rotation in zip(parts, origins.round(9), turns.round(12), strict=True)
    )


def _any_mesh(gmsh: Gmsh, layout: Layout, size: float | None) -> Tetrahedra:
    return _mesh(gmsh, layout, size, 0.0)


def _mesh(gmsh: Gmsh, layout: Layout, size: float | None, tolerance: float) -> Tetrahedra:
    knots = mesh_knots(gmsh, layout, size, tolerance) if layout.knotted else None
    meshes = [knots.mesh] if knots else []
    outline = cache(partial(plane_section, gmsh))
    first = sum(len(mesh.points) for mesh in meshes)
    joined = list(range(0))
    seams = []
    for run in layout.runs:
        leg = run.legs[0]
        if knots and run.from_knot:
            section = knots.sections[run]
        else:
            plane = outline(leg.solid.profile, leg.sizes(size).across)
            section = Section(plane.points @ leg.solid.axes.T + leg.ends[0], plane.triangles)
        meshes.append(swept(section, run, size))
        near = first + np.arange(len(section.points))
        first += len(meshes[-1].points)
        far = near - near[-1] + first - 1
        if run.closed:
            seams.append((far, near))
        joined += [*near.tolist() * run.from_knot, *far.tolist() * run.to_knot]
    whole = side_by_side(meshes)
    same = np.arange(len(whole.points))
    for far, near in seams:
        same[far] = near
    if knots and joined:
        used = np.unique(knots.mesh.cells)
        gaps, nearest = KDTree(whole.points[used]).query(whole.points[joined])
        least = min(piece.sizes(size).across for piece in layout.knotted)
        if gaps.max() > 0.01 * least or len(set(nearest)) < len(joined):
            raise GmshError("gmsh meshed the two ends of a member differently")
        same[joined] = used[nearest]
    mesh = replace(whole, cells=same[whole.cells]).compact().straightened()
    if not mesh.is_valid:
        raise GmshError("gmsh left a flat element")
    return mesh
