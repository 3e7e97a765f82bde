"""Carry the root of a few equations along as their problem changes by degrees."""

from collections.abc import Callable, Iterator

import numpy as np

from timberfem.geometry.space import Floats

# (unknowns, progress from 0 to 1) → the residuals, and angles that tell one root from another
Equations = Callable[[Floats, float], tuple[Floats, Floats]]

_TOLERANCE = 1e-10
_NUDGE = 1e-8
_LARGEST_SWING = 0.6  # radians in one step; more may be a leap to a boom that loops
_LEAST_STEP = 1e-5
_MOST_STEPS = 300


def track_root(equations: Equations, root: Floats) -> Iterator[tuple[Floats, float]]:
    """The root and the progress after each step. Progress stops short of 1 if the root is lost."""
    progress, step, trend = 0.0, 0.5, np.zeros_like(root)
    angles = equations(root, progress)[1]
    for _ in range(_MOST_STEPS):
        if progress == 1 or step < _LEAST_STEP:
            return
        target = min(progress + step, 1.0)
        step = target - progress
        found = _newton(equations, root + step * trend, target)
        if found is None or np.abs(found[1] - angles).max() > _LARGEST_SWING:
            step /= 3
            continue
        trend = (found[0] - root) / step
        (root, angles), progress, step = found, target, 2 * step
        yield root, progress


def _newton(equations: Equations, root: Floats, progress: float) -> tuple[Floats, Floats] | None:
    """The root near a guess; None as soon as the corrections stop shrinking."""
    last = np.inf
    try:
        for _ in range(10):
            residuals, angles = equations(root, progress)
            if np.abs(residuals).max() < _TOLERANCE:
                return root, angles
            nudged = [equations(near, progress)[0] for near in root + _NUDGE * np.eye(len(root))]
            correction = np.linalg.solve((np.array(nudged) - residuals).T / _NUDGE, residuals)
            size = float(np.abs(correction).max())
            if not size < last:
                break
            root, last = root - correction, size
    except (ValueError, ArithmeticError):  # a guess so far off that no boom has it
        pass
    return None
