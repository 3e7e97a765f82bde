"""Creager and Justin (1950), as Castro (2021) quotes them: a boom on an arc of a circle."""

from math import pi, sin


def arc_radius(length: float, chord: float) -> float:
    """The radius of the arc of this length on this chord."""
    low, high = 0.0, pi  # half the angle of the arc
    for _ in range(60):
        half = (low + high) / 2
        low, high = (half, high) if sin(half) / half > chord / length else (low, half)
    return length / (2 * half)


def tension(density: float, radius: float, draft: float, speed: float, alpha: float) -> float:
    """T = w R d v² sin α / g, where w/g is the density (Castro, eq. 2.1).

    α is the angle between the chord and the flow, in radians.
    """
    return density * radius * draft * speed**2 * sin(alpha)
