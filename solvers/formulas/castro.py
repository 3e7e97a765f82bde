"""Castro (2021), Experimental study of the dynamic behavior of a log boom.

β is the angle between a module's normal and the flow, in degrees from 0 to 90.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import asinh, cosh, hypot, pi, sinh, sqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from timberfem.geometry.space import GRAVITY, Floats

MEASURED_FROUDE = 0.3  # the fits hold up to here
DIVING_FROUDE = 0.5  # above it modules dive and tilt

Values = NDArray[Any]  # real, or complex to carry a slope
Fit = Callable[[Values], tuple[Values, Values, Values]]  # β → C_D, C_L, C_M


def _sin(degrees: Values) -> Values:
    sine: Values = np.sin(degrees * pi / 180)
    return sine


def _cos(degrees: Values) -> Values:
    return _sin(degrees + 90)


def one_module(beta: Values) -> tuple[Values, Values, Values]:
    """C_D, C_L and C_M of a module alone in the towing tank (table 2)."""
    return (
        1.038 * _cos(0.5702 * beta) ** 3,
        -0.1708 * _sin(3.304 * beta - 12.88) - 0.01628,
        0.09245 * _sin(1.825 * beta) - 0.03143,
    )


def three_module(beta: Values) -> tuple[Values, Values, Values]:
    """C_D, C_L and C_M of a module between two others (table 3).

    The table prints C_M with a cosine; the text describes a sine that peaks near 45°.
    """
    return (
        1.21 * _cos(0.6081 * beta) ** 4.241,
        -0.1087 * _sin(3.954 * beta - 44.97) - 0.07433,
        0.06906 * _sin(1.813 * beta) - 0.03045,
    )


def channel(beta: Values) -> tuple[Values, Values, Values]:
    """C_D, C_L and C_M of a module that blocks much of a flume (table 4)."""
    return (
        0.8438 * _cos(2.109 * beta) + 1.286,
        -0.2628 * _sin(3.443 * beta - 23.33) - 0.07352,
        0.1283 * _sin(1.782 * beta) - 0.04513,
    )


FITS: dict[str, Fit] = {"one-module": one_module, "three-module": three_module, "channel": channel}


def froude_number(speed: float, module_length: float) -> float:
    return speed / sqrt(GRAVITY * module_length)


def scaled_speed(speed: float, scale: float) -> float:
    """The speed at which a boom `scale` times as large has the same Froude number (eq. 4.1)."""
    return speed * sqrt(scale)


def scaled_force(force: float, scale: float) -> float:
    """The force on that boom in the same water: u² and the area give the cube (eq. 3.16)."""
    return force * scale**3


def resistance_coefficient(
    force: float, density: float, speed: float, line_length: float, draft: float
) -> float:
    """C_T of the force on one end of a line (eq. 4.2)."""
    return force / (density * speed**2 * line_length * draft / 2)


def blocked_speed(speed: float, projected_area: float, channel_area: float) -> float:
    """The speed past a body that blocks part of a channel (eqs. 5.4 and 5.5)."""
    blockage = projected_area / channel_area
    return speed + speed * blockage / (1 - blockage)


def debris_volume(diameters: ArrayLike, lengths: ArrayLike, counts: ArrayLike) -> float:
    """The volume of logs counted by diameter (rows) and length (columns), as in table 1."""
    return float(pi / 4 * np.square(diameters) @ np.asarray(counts) @ np.asarray(lengths))


@dataclass(frozen=True)
class Catenary:
    """A line under a uniform load along the flow, with the parameter `a` of eq. 3.21.

    `start` is the arc length from the point furthest downstream to the line's start, negative
    if that point lies ahead.
    """

    a: float
    start: float
    length: float

    def shape(self, pieces: int) -> tuple[Floats, Floats]:
        """Distances across and downstream from the start, at equal steps (eqs. 3.26, 3.27)."""
        s = self.start + np.linspace(0.0, self.length, pieces + 1)
        x, y = self.a * np.arcsinh(s / self.a), np.hypot(self.a, s)
        return x - x[0], y[0] - y

    @property
    def sag(self) -> float:
        """The greatest distance from the chord: where the line runs parallel to it."""
        (_, width), (_, drop) = self.shape(1)
        slope = drop / width
        across = self.a * (asinh(-slope) - asinh(self.start / self.a))
        downstream = hypot(self.a, self.start) - self.a * hypot(1, slope)
        return float((downstream - slope * across) / hypot(1, slope))

    def end_forces(self, load: float) -> Floats:
        """The pull on each anchor, across and downstream, at `load` N/m (eqs. 3.18, 3.19)."""
        return np.multiply(load, [(self.a, -self.start), (-self.a, self.start + self.length)])

    def tensions(self, load: float, places: int) -> Floats:
        """The tension at equal steps from the start to the end."""
        return load * np.hypot(self.a, self.start + np.linspace(0.0, self.length, places))


def catenary(length: float, width: float, drop: float) -> Catenary:
    """The catenary whose end lies `width` across and `drop` downstream of its start.

    Solves √(s² − v²) = 2a sinh(h/2a) (eq. 3.30) for z = h/2a.
    """
    ratio = sqrt((length - drop) * (length + drop)) / width
    # z = asinh(ratio z) is concave, so Newton's method closes in on its root from above.
    z = min(sqrt(6 * (ratio - 1)), 2 * asinh(ratio) + 2)
    for _ in range(50):
        step = (z - asinh(ratio * z)) / (1 - ratio / hypot(1, ratio * z))
        z -= step
        if step < 1e-13 * z:
            break
    return Catenary(width / (2 * z), -(length + drop * cosh(z) / sinh(z)) / 2, length)


def end_forces(total_load: Floats, first_module: Floats, last_module: Floats) -> Floats:
    """The two end tensions that balance a line's load along its end modules (section 5.1.6).

    The modules' directions are unit vectors that point away from their anchors.
    """
    tensions = np.linalg.solve(np.column_stack([first_module, last_module]), total_load)
    return np.asarray(tensions, dtype=float)
