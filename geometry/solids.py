"""Solid parts. Every solid is an outline swept along a straight line."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from timberfem.geometry.profiles import (
    Circle,
    Polygon,
    Profile,
    profile_area,
    rectangle_ring,
    signed_area,
)
from timberfem.geometry.space import ORIGIN, Floats, Point, local_axes

Finish = Literal["steel", "rigging", "wood", "float", "hull", "deck", "water", "ground"]


@dataclass(frozen=True)
class Solid:
    """A profile swept from `start` to `end`, where it is `taper` times its first size."""

    profile: Profile
    start: Point
    end: Point
    up: Point = ORIGIN
    taper: float = 1.0

    @property
    def axes(self) -> Floats:
        """Local x (the sweep), y and z (the profile's plane), as columns."""
        return local_axes(np.subtract(self.end, self.start), np.array(self.up))

    @property
    def length(self) -> float:
        return float(np.linalg.norm(np.subtract(self.end, self.start)))

    @property
    def volume(self) -> float:
        return profile_area(self.profile) * self.length * (1 + self.taper + self.taper**2) / 3


@dataclass(frozen=True)
class Part:
    """A named body: the union of `solids`, less `cuts`.

    The solids are given in the part's own frame, so that many parts can share them; `rotation`
    (a rotation vector, in radians) and then `origin` place it. `group` names a set of parts that
    a user may ask for together. The part moves rigidly with the joints in `follows`.
    Parts finished as water or ground are scenery: drawn, but exported only when asked for.
    """

    name: str
    group: str
    finish: Finish
    solids: tuple[Solid, ...]
    cuts: tuple[Solid, ...] = ()
    origin: Point = ORIGIN
    rotation: Point = ORIGIN
    follows: tuple[str, ...] = ()

    @property
    def is_scenery(self) -> bool:
        return self.finish in ("water", "ground")


def block(low: Point, high: Point) -> Solid:
    """A box with its edges along the axes, between two opposite corners."""
    y, z = (low[1] + high[1]) / 2, (low[2] + high[2]) / 2
    outline = Polygon(rectangle_ring(abs(high[1] - low[1]), abs(high[2] - low[2])))
    return Solid(outline, (low[0], y, z), (high[0], y, z))


def cylinder(start: Point, end: Point, diameter: float, taper: float = 1.0) -> Solid:
    """A round bar, or a cone's frustum if it tapers."""
    return Solid(Circle(diameter), start, end, taper=taper)


def slab(plan: Floats, bottom: float, top: float) -> Solid:
    """A polygon in plan, of shape (k, 2), raised from one level to another."""
    centre = plan.mean(axis=0)
    ring = (plan if signed_area(plan) > 0 else plan[::-1]) - centre
    x, y = centre.tolist()
    outline = Polygon(tuple((across, along) for across, along in ring.tolist()))
    return Solid(outline, (x, y, bottom), (x, y, top), up=(0.0, 1.0, 0.0))
