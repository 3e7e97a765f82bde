"""Carry a mesh of a section along a run, three tetrahedra to each triangle and layer."""

from dataclasses import dataclass

import numpy as np

from timberfem.geometry.space import Floats, Ints
from timberfem.mesh.volume.layout import Run
from timberfem.mesh.volume.sizes import Sizing
from timberfem.mesh.volume.tetrahedra import EDGES, MIRRORED, Tetrahedra

# A prism's tetrahedra, as (corner of the triangle, 0 or 1 for the near or far face). With the
# corners in rising order, neighbouring prisms cut their common face along the same diagonal.
_PRISM = np.array(
    [
        [(0, 0), (1, 0), (2, 0), (2, 1)],
        [(1, 0), (0, 0), (1, 1), (2, 1)],
        [(0, 0), (0, 1), (1, 1), (2, 1)],
    ]
)
_BETWEEN = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])  # a triangle's node between two corners


@dataclass(frozen=True)
class Section:
    """Second-order triangles across the start of a run."""

    points: Floats  # (n, 3)
    triangles: Ints  # (t, 6)


def swept(section: Section, run: Run, sizing: Sizing) -> tuple[Tetrahedra, Ints]:
    """The run's mesh, and the nodes of its two ends."""
    count = len(section.points)
    ways = [leg.way for leg in run.legs]
    ring = section.points
    if run.closed:
        ring = _projected(ring, ways[0], run.legs[0].ends[0], ways[-1] + ways[0])
    levels, owners = [ring[None]], []
    for leg, onward in zip(run.legs, [*ways[1:], ways[0 if run.closed else -1]], strict=True):
        end = leg.ends[1]
        last = end + leg.solid.taper * (_projected(ring, leg.way, end, leg.way + onward) - end)
        layers = leg.sizes(sizing).layers(leg.solid.length)
        shares = np.arange(1, 2 * layers + 1)[:, None, None] / (2 * layers)
        levels.append(ring + shares * (last - ring))
        owners += [leg.owner] * layers
        ring = last
    layer = _one_layer(section, ways[0])
    cells = layer + 2 * count * np.arange(len(owners))[:, None, None]
    points = np.vstack(levels).reshape(-1, 3)
    ends = np.array([np.arange(count), np.arange(len(points) - count, len(points))])
    if run.closed:
        points = points[:-count]
        cells %= len(points)
    return Tetrahedra(points, cells.reshape(-1, 10), np.repeat(owners, len(layer))), ends


def _projected(points: Floats, way: Floats, centre: Floats, normal: Floats) -> Floats:
    """Points moved along a direction into a plane."""
    return points + np.outer((centre - points) @ normal / (way @ normal), way)


def _one_layer(section: Section, way: Floats) -> Ints:
    """The cells between the first three levels of nodes, each a copy of the section's."""
    triangles = section.triangles
    rising = np.argsort(triangles[:, :3], axis=1)
    pairs = _PRISM[:, np.vstack([np.repeat(np.arange(4), 2).reshape(4, 2), EDGES])]
    corners = rising[:, pairs[..., 0]]  # (t, 3, 10, 2): each node lies between two corners
    rows = np.arange(len(triangles))[:, None, None]
    cells = triangles[rows, _BETWEEN[corners[..., 0], corners[..., 1]]]
    cells += len(section.points) * pairs[..., 1].sum(axis=-1)
    a, b, c = section.points[np.sort(triangles[:, :3], axis=1).T]
    backwards = np.cross(b - a, c - a) @ way < 0
    cells[backwards] = cells[backwards][..., MIRRORED]
    return np.reshape(cells, (-1, 10))
