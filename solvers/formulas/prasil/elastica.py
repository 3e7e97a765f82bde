"""One run of boom: straight ahead of the wood, and an elastica beside it (Prasil 1975, 2.3).

Points and forces in plan are complex numbers, x + iy. Forces are divided by the skin friction,
which makes them areas: a run's tension is the source's k².
"""

from cmath import phase
from dataclasses import dataclass
from math import asin, atan2, cos, inf, pi, sin, sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ellipe, ellipeinc, ellipj, ellipk, ellipkinc


def whole_elastica(alpha: float) -> tuple[float, float]:
    """The length, and the width at the wood's edge, of an elastica with k = 1 (2.4.15, 2.4.35)."""
    parameter = (1 + sin(alpha)) / 2
    first_kind, second_kind = float(ellipk(parameter)), float(ellipe(parameter))
    return 2 * first_kind, 2 * (2 * second_kind - first_kind)


def scale_for(area: float, alpha: float) -> float:
    """k of a boom that meets the edge of its wood at α on both sides (2.4.43)."""
    return sqrt(area / (2 * cos(alpha)))


@dataclass(frozen=True, slots=True)
class Elastica:
    """The curve whose curvature is x/k², with its aftmost point on y = 0.

    Places on it are given by u, the distance from that point over k; they run anticlockwise.
    The source has m ≤ 1 only. A run between two junctions can have m > 1: it would then loop
    rather than reach the wood's edge, and the same functions serve with the modulus 1/m.
    """

    k: float
    m: float

    @property
    def edge(self) -> float:
        """The u at which it leaves the wood."""
        return float(ellipk(self.m**2)) if self.m < 1 else inf

    def place(self, x: float, heading: float) -> float:
        """The u of the point that lies x behind the wood's edge and has this heading."""
        half_turn = (heading - pi / 2) / 2
        if self.m > 1:
            return float(ellipkinc(half_turn, self.m**-2)) / self.m
        return float(ellipkinc(atan2(sin(half_turn), x / (2 * self.k)), self.m**2))

    def at(self, u: Any) -> tuple[Any, Any]:
        """The point and the heading at one u or many (2.3.4, 2.3.5), with φ the amplitude of u."""
        k, m = self.k, self.m
        if m > 1:
            _, _, dn, phi = ellipj(m * u, m**-2)
            y = k * (u - 2 * m * (m * u - ellipeinc(phi, m**-2)))
            return 2 * m * k * dn + 1j * y, pi / 2 + 2 * phi
        sn, cn, dn, phi = ellipj(u, m**2)
        y = k * (2 * ellipeinc(phi, m**2) - u)
        return 2 * m * k * cn + 1j * y, pi / 2 + 2 * np.arctan2(m * sn, dn)

    def extremes(self) -> list[float]:
        """The u of its aftmost point, and of its widest if it has one."""
        if 2 * self.m**2 <= 1:
            return [0.0]
        if self.m > 1:
            widest = self.place(0.0, pi)
        else:
            widest = float(ellipkinc(asin(sqrt(0.5) / self.m), self.m**2))
        return [-widest, 0.0, widest]


@dataclass(frozen=True, slots=True)
class Run:
    """A length of boom from one junction to the next, with the wood on its left.

    `pull` is its tension, as a vector along it, at the `start`; `end_pull` is the same at the
    `end`. It is straight as far as `entry`, follows `curve` over `span` (a range of u), turning
    by `turn`, and is straight again from there.
    """

    start: complex
    pull: complex
    entry: complex
    curve: Elastica | None
    span: tuple[float, float]
    turn: float
    end: complex
    end_pull: complex

    @property
    def tension(self) -> float:
        return abs(self.pull)

    def points(self, count: int) -> NDArray[np.complex128]:
        """Its ends, `count` points on its curve, and those farthest aft and to either side."""
        if self.curve is None:
            return np.array([self.start, self.end])
        first, last = self.span
        extremes = [u for u in self.curve.extremes() if first < u < last]
        curved = self.curve.at(np.sort(np.append(np.linspace(first, last, count), extremes)))[0]
        return np.concatenate([[self.start], self.entry + curved - curved[0], [self.end]])


def follow(start: complex, pull: complex, length: float, edge: float) -> Run:
    """The run that leaves `start` with this pull, when the wood lies aft of x = `edge`."""
    tension = abs(pull)
    direction, depth = pull / tension, start.real - edge
    dry = 0.0 if depth > 0 else -depth / direction.real if direction.real > 0 else inf
    if dry >= length:
        end = start + length * direction
        return Run(start, pull, end, None, (0.0, 0.0), 0.0, end, pull)
    k, depth, heading = sqrt(tension), max(depth, 0.0), pi / 2 + phase(-1j * pull)
    # 2.3.1 gives sin α from any one point, and m² = (1 + sin α)/2.
    curve = Elastica(k, sqrt((1 - direction.imag) / 2 + depth**2 / (4 * tension)))
    first = curve.place(depth, heading)
    last = min(first + (length - dry) / k, curve.edge)
    (entered, _), (left, end_heading) = curve.at(first), curve.at(last)
    entry, onward = start + dry * direction, complex(cos(end_heading), sin(end_heading))
    end = entry + complex(left - entered) + (length - dry - k * (last - first)) * onward
    turn = float(end_heading) - heading
    return Run(start, pull, entry, curve, (first, last), turn, end, tension * onward)
