"""Foltyn and Tuthill (1996), as Castro (2021) quotes them: an ice boom on a parabola.

L is the width between the anchors square to the flow, x runs across it from the start, and
tan θ is how far downstream of the start the end lies, over L.
"""

from math import sqrt

import numpy as np

from timberfem.geometry.space import Floats


def sag_ratio(length: float, width: float, tan_theta: float) -> float | None:
    """s from S₀ = L (1 + 8/3 s² + ½ tan²θ) (Castro, eq. 2.3); None if that has no root.

    The equation is a series for shallow lines that lie nearly square to the flow.
    """
    square = 3 / 8 * (length / width - 1 - tan_theta**2 / 2)
    return sqrt(square) if square > 0 else None


def slope(x: float, width: float, s: float, tan_theta: float) -> float:
    """How steeply the line runs downstream: the bracket of eq. 2.2."""
    return tan_theta + 4 * s * (1 - 2 * x / width)


def tension(x: float, load: float, width: float, s: float, tan_theta: float) -> float:
    """T at x under `load` N per metre of width (Castro, eq. 2.2)."""
    return load * width / (8 * s) * sqrt(1 + slope(x, width, s, tan_theta) ** 2)


def sag(width: float, s: float, tan_theta: float) -> float:
    """The greatest distance from the chord; s L is that distance along the flow."""
    return s * width / sqrt(1 + tan_theta**2)


def shape(pieces: int, width: float, s: float, tan_theta: float) -> tuple[Floats, Floats]:
    """Distances across and downstream from the start."""
    x = np.linspace(0.0, width, pieces + 1)
    return x, x * (tan_theta + 4 * s * (1 - x / width))
