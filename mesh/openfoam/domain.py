"""The tank's water as a mesh of tetrahedra with named boundaries, for other flow solvers."""

from collections import defaultdict
from math import radians
from pathlib import Path

import numpy as np

from timberfem.geometry.space import Floats
from timberfem.mesh.cad.session import Gmsh, GmshError, gmsh_session, write_whole
from timberfem.mesh.cad.solids import add_parts
from timberfem.mesh.openfoam.tank import Tank

# A tetrahedron fills about an eighth of the cube on its edge.
_EDGE_OVER_CELL = 2.0
# The tank's walls by their axis, at its low end and at its high end.
_WALLS = (("inlet", "outlet"), ("sides", "sides"), ("bottom", "surface"))


def write_domain(tank: Tank, path: Path) -> str:
    """Write the mesh in gmsh's format 2.2, which most converters read. Returns its description."""
    with gmsh_session() as gmsh:
        _add_water(gmsh, tank)
        _set_sizes(gmsh, tank, _name_boundaries(gmsh, tank))
        gmsh.model.mesh.generate(3)
        tetrahedra = gmsh.model.mesh.getElementsByType(4)[0]
        quality = gmsh.model.mesh.getElementQualities(tetrahedra, "minSICN")
        if not len(quality) or quality.min() <= 0:
            raise GmshError(f"gmsh could not fill the water round the {tank.body.name}", "--size")
        gmsh.option.setNumber("Mesh.MshFileVersion", 2.2)
        write_whole(gmsh, path, "$EndElements")
    return (
        f"{path.name} is the same water for other solvers: {len(quality):,} tetrahedra, of quality"
        f" {quality.min():.2f} at worst and {quality.mean():.2f} on average (1 is ideal)."
    )


def _add_water(gmsh: Gmsh, tank: Tank) -> None:
    occ = gmsh.model.occ
    body = [volume for part in add_parts(gmsh, tank.body.build_parts()) for volume in part]
    occ.rotate(body, 0, 0, 0, 0, 0, 1, radians(tank.yaw))
    water = occ.cut([(3, occ.addBox(*tank.box[0], *np.ptp(tank.box, axis=0)))], body)[0]
    water.sort(key=lambda volume: occ.getMass(*volume))
    occ.remove(water[:-1], recursive=True)  # pools that the body shuts off from the flow
    occ.synchronize()
    gmsh.model.addPhysicalGroup(3, [water[-1][1]], name="water")


def _name_boundaries(gmsh: Gmsh, tank: Tank) -> list[int]:
    """Put every face in a named group. Returns the body's."""
    groups, box = defaultdict[str, list[int]](list), tank.box
    for _, face in gmsh.model.getEntities(2):
        bounds = np.reshape(gmsh.model.getBoundingBox(2, face), (2, 3))
        groups[_boundary(bounds, box, 1e-6 + 1e-3 * tank.size)].append(face)
    for name, faces in groups.items():
        gmsh.model.addPhysicalGroup(2, faces, name=name)
    return groups["body"]


def _boundary(bounds: Floats, box: Floats, tolerance: float) -> str:
    for axis, names in enumerate(_WALLS):
        for level, name in zip(box[:, axis], names, strict=True):
            if np.abs(bounds[:, axis] - level).max() < tolerance:
                return name
    return "body"


def _set_sizes(gmsh: Gmsh, tank: Tank, body: list[int]) -> None:
    """Small on the body, and growing evenly from its box to the tank's walls."""
    near, field = _EDGE_OVER_CELL * tank.size, gmsh.model.mesh.field
    corners = gmsh.model.getBoundary([(2, face) for face in body], combined=False, recursive=True)
    gmsh.model.mesh.setSize(corners, near)
    far = max(tank.reach, near)
    sizes = {"VIn": min(4 * near, far), "VOut": far, "Thickness": 3 * far}
    for axis, low, high in zip("XYZ", *tank.bounds.tolist(), strict=True):
        sizes |= {f"{axis}Min": low, f"{axis}Max": high}
    around = field.add("Box")
    for name, value in sizes.items():
        field.setNumber(around, name, value)
    field.setAsBackgroundMesh(around)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 16)
