"""Closed triangle surfaces of parts, through the Manifold library."""

from functools import lru_cache

import numpy as np
from manifold3d import CrossSection, Manifold, OpType
from scipy.spatial.transform import Rotation

from timberfem.geometry.solids import Part, Solid
from timberfem.geometry.space import Floats, Ints


def part_surface(part: Part, segments: int = 24) -> tuple[Floats, Ints]:
    """The vertices and outward triangles of a part, with `segments` sides to a circle."""
    mesh = part_manifold(part, segments).to_mesh64()
    return np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, dtype=np.intp)


def part_manifold(part: Part, segments: int = 24) -> Manifold:
    placement = np.column_stack([Rotation.from_rotvec(part.rotation).as_matrix(), part.origin])
    return _body(part.solids, part.cuts, segments).transform(placement)


@lru_cache(maxsize=64)
def _body(solids: tuple[Solid, ...], cuts: tuple[Solid, ...], segments: int) -> Manifold:
    whole, holes = (
        Manifold.batch_boolean([_swept(solid, segments) for solid in group], OpType.Add)
        for group in (solids, cuts)
    )
    return whole - holes


def _swept(solid: Solid, segments: int) -> Manifold:
    # CrossSection may round to a grid, so it gets an outline of ordinary size; holes run clockwise.
    rings = solid.profile.rings(segments)
    size = float(np.abs(rings[0]).max()) / 100
    outline = CrossSection([ring[::way] / size for ring, way in zip(rings, (1, -1), strict=False)])
    along, across, up = solid.axes.T
    placement = np.column_stack([size * across, size * up, solid.length * along, solid.start])
    return outline.extrude(1.0, scale_top=(solid.taper, solid.taper)).transform(placement)
