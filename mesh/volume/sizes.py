"""How large the elements of a solid are, and how many that makes."""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil, inf, pi, sqrt

import numpy as np

from timberfem.geometry.profiles import Circle, Profile, profile_area
from timberfem.geometry.solids import Solid

_WALLS = 3.0  # the default edge, in thicknesses of the wall
_MOST_WALLS = 8.0  # beyond which the two faces of a wall are hard to mesh between
_ACROSS = 3  # elements across a stout section
_ROUND, _LEAST_ROUND = 16, 8  # edges to a circle
_STRETCH = 2.5  # of swept elements along their solid
_MOST_LAYERS = 150  # along a solid by default: a rope's elements are longer still
_TRIANGLE = sqrt(3) / 4


@dataclass(frozen=True)
class Sizes:
    across: float  # within the section, and every way in a knot
    along: float  # where the solid is swept

    def layers(self, length: float) -> int:
        return max(1, ceil(length / self.along - 1e-6))


def sizes_of(solid: Solid, size: float | None, wall: float = inf) -> Sizes:
    """The default sizes, or the one asked for as far as the solid's curves and walls allow.

    `wall` is the thickness that cuts leave, if they make it thinner.
    """
    profile = solid.profile
    wall = min(wall, wall_of(profile), solid.length)
    default, largest = _WALLS * wall, _MOST_WALLS * wall
    if isinstance(profile, Circle):
        # A chord on the outer circle must stay well clear of the bore.
        clear = 0.75 * sqrt(profile.diameter * (profile.diameter - profile.bore))
        largest = min(largest, clear, pi * profile.diameter / _LEAST_ROUND)
        default = min(default, largest, pi * profile.diameter / _ROUND * (1 + 1e-6))
    else:
        default = min(default, float(np.ptp(profile.rings()[0], axis=0).min()) / _ACROSS * 1.0001)
    if size is not None:
        return Sizes(min(size, largest), size)
    return Sizes(default, max(_STRETCH * default, solid.length / _MOST_LAYERS))


def wall_of(profile: Profile) -> float:
    """The mean thickness of an outline's walls; of a disc, its radius."""
    return 2 * profile_area(profile) / sum(_sides(profile))


def swept_count(solid: Solid, length: float, sizes: Sizes) -> float:
    """About how many elements a swept length of a solid has."""
    return 3 * _triangles(solid.profile, sizes.across) * sizes.layers(length)


def filled_count(solid: Solid, sizes: Sizes) -> float:
    """About how many elements gmsh fills a solid with."""
    size = sizes.across
    sides = _edges(solid.profile, size) * solid.length / size * 2.3
    return solid.volume / (0.24 * size**3) + 1.2 * sides + 2 * _triangles(solid.profile, size)


def _triangles(profile: Profile, size: float) -> float:
    edges = _edges(profile, size)
    return max(profile_area(profile) / (_TRIANGLE * size**2) + 0.7 * edges, edges)


def _edges(profile: Profile, size: float) -> float:
    return float(np.ceil(np.array(_sides(profile)) / size).sum())


@lru_cache(maxsize=256)
def _sides(profile: Profile) -> tuple[float, ...]:
    if isinstance(profile, Circle):
        return pi * profile.diameter, pi * profile.bore
    sides = np.vstack([ring - np.roll(ring, 1, axis=0) for ring in profile.rings()])
    return tuple(np.linalg.norm(sides, axis=1).tolist())
