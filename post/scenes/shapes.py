"""Rods, arrows and other round shapes whose size is set in pixels."""

from dataclasses import replace

import numpy as np

from timberfem.geometry.space import Floats, local_axes
from timberfem.post.scenes.scene import Layer, plain_layer

_ROD_SIDES = 6
ROD_VERTICES = 2 * (_ROD_SIDES + 1)


def revolved(
    places: Floats,
    motion: Floats,
    directions: Floats,
    outlines: Floats,
    sides: int,
    curl: float = 0.0,
) -> Layer:
    """Black solids of revolution that point along `directions`.

    An outline's corners, (solids, corners, 2), are a distance back from the point and a radius.
    With a `curl`, a solid is bent to that radius, and turns right-handed about its direction.
    """
    corners = outlines.shape[1]
    bands = outlines[:, np.repeat(np.arange(corners), 2)[1:-1], :, None]  # each with its own rims
    angles = np.linspace(0, 2 * np.pi, sides + 1) + np.pi / 4
    x, y, z = -bands[:, :, 0], bands[:, :, 1] * np.cos(angles), bands[:, :, 1] * np.sin(angles)
    if curl:
        x, y, z = z, (curl - y) * np.cos(x / curl), (curl - y) * np.sin(x / curl)
    count = 2 * (corners - 1) * (sides + 1)
    local = np.stack(np.broadcast_arrays(x, y, z), axis=-1).reshape(-1, count, 3)
    swell = local @ local_axes(directions).swapaxes(1, 2)
    rims = 2 * (sides + 1) * np.arange(len(places) * (corners - 1))
    firsts = (rims[:, None] + np.arange(sides)).reshape(-1, 1, 1)
    triangles = firsts + np.array(((0, sides + 1, 1), (1, sides + 1, sides + 2)))
    points, moves = (np.repeat(values, count, axis=0) for values in (places, motion))
    layer = plain_layer("marks", points, triangles.reshape(-1, 3), (0, 0, 0))
    return replace(layer, motion=moves, swell=swell.reshape(-1, 3))


def rods(ends: Floats, motion: Floats, pixels: float) -> Layer:
    """Lines 2 × `pixels` wide, from their ends' places and motions, of shape (lines, 2, 3)."""
    outlines = np.tile(((0.0, pixels), (0.0, pixels)), (len(ends), 1, 1))
    layer = revolved(ends[:, 0], motion[:, 0], ends[:, 0] - ends[:, 1], outlines, _ROD_SIDES)
    points, moves = (np.repeat(x.reshape(-1, 3), _ROD_SIDES + 1, axis=0) for x in (ends, motion))
    return replace(layer, points=points, motion=moves)


def at_least(shapes: Layer, girths: Floats) -> Layer:
    """Shapes that stop shrinking in a close-up, once a pixel covers less than their girth."""
    girth = np.repeat(girths, len(shapes.points) // max(len(girths), 1))
    return replace(shapes, points=shapes.points + girth[:, None] * shapes.swell, girth=girth)
