"""Plane outlines, which sections and solids share.

An outline lies in a member's local y-z plane: `width` along y and `depth` along z.
"""

from dataclasses import dataclass

import numpy as np

from timberfem.geometry.space import Floats

Ring = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Circle:
    """A disc, or a ring if it has a bore."""

    diameter: float
    bore: float = 0.0

    def rings(self, segments: int = 24) -> tuple[Floats, ...]:
        """The outer boundary and then the hole, if any, each anticlockwise: shape (k, 2)."""
        angles = np.linspace(0.0, 2 * np.pi, segments, endpoint=False)
        ring = np.column_stack([np.cos(angles), np.sin(angles)]) / 2
        return tuple(ring * size for size in (self.diameter, self.bore) if size > 0)


@dataclass(frozen=True)
class Polygon:
    """A simple polygon with at most one hole, both anticlockwise."""

    outer: Ring
    hole: Ring = ()

    def rings(self, segments: int = 24) -> tuple[Floats, ...]:
        """The outer boundary and then the hole, if any, each anticlockwise: shape (k, 2)."""
        return tuple(np.array(ring) for ring in (self.outer, self.hole) if ring)


Profile = Circle | Polygon


def rectangle_ring(width: float, depth: float) -> Ring:
    """The corners of a rectangle about the origin."""
    y, z = width / 2, depth / 2
    return ((-y, -z), (y, -z), (y, z), (-y, z))


def signed_area(ring: Floats) -> float:
    """The area inside a ring of shape (k, 2), positive if it runs anticlockwise."""
    y, z = (ring - ring[0]).T
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def profile_area(profile: Profile) -> float:
    """The exact area of an outline, less its hole."""
    if isinstance(profile, Circle):
        return np.pi / 4 * (profile.diameter**2 - profile.bore**2)
    outer, *holes = (signed_area(ring) for ring in profile.rings())
    return outer - sum(holes)
