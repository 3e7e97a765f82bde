"""Where to look from: a long, flat boom needs another view than a tall frame."""

from dataclasses import replace

import numpy as np

from timberfem.geometry.space import Floats, point
from timberfem.post.scenes.scene import View

_FLAT = 0.06  # a spread this small, against the largest, counts as none


def best_direction(cloud: Floats, spot: Floats) -> Floats:
    """Toward a camera that sees the points broadside on, from the side that has the `spot`."""
    middle = (cloud.min(axis=0) + cloud.max(axis=0)) / 2
    plan = cloud[:, :2] - middle[:2]
    headings = np.radians(np.arange(0.0, 90.0, 2.5))
    frames = np.array([[np.cos(headings), np.sin(headings)], [-np.sin(headings), np.cos(headings)]])
    spreads = np.ptp(np.einsum("pj,ijh->phi", plan[:: len(plan) // 4000 + 1], frames), axis=0)
    # The smallest box round the plan, with a bias toward the model's own axes.
    best = int(
        np.argmin((spreads + 0.05 * spreads.max()).prod(axis=1) * (1 + 0.25 * (headings > 0)))
    )
    width, length = np.sort(spreads[best])
    along = frames[int(spreads[best, 1] > 1.02 * spreads[best, 0]), :, best]
    along = along * (np.sign(along @ (1.0, 0.1)) or 1.0)
    across, height = np.array([along[1], -along[0]]), np.ptp(cloud[:, 2])
    if height < _FLAT * length and width > 1.5 * height:
        swing, rise = 0.0, 62.0
    elif width < _FLAT * max(length, height):
        swing, rise = 18.0, 12.0
    else:
        swing, rise = 34.0, 22.0 if height > 0.22 * length else 30.0
        offset = spot[:2] - middle[:2]
        across *= -1 if offset @ across < -0.05 * width else 1
        along *= -1 if offset @ along < -0.05 * length else 1
    swing, rise = np.radians((swing, rise))
    level = across * np.cos(swing) + along * np.sin(swing)
    return np.append(level * np.cos(rise), np.sin(rise))


def is_plan(toward: Floats) -> bool:
    return bool(toward[2] > np.hypot(toward[0], toward[1]))


def framed(cloud: Floats, toward: Floats) -> View:
    """The view that just takes in the points."""
    view = View((0.0, 0.0, 0.0), point(toward), 0.0, 0.0)
    seen = cloud @ view.axes.T
    low, high = seen.min(axis=0), seen.max(axis=0)
    width, height = np.maximum(high - low, 1e-3 * (np.ptp(seen, axis=0).max() or 1e3))[:2].tolist()
    return replace(view, centre=point((low + high) / 2 @ view.axes), width=width, height=height)


def close_up(whole: View, centre: Floats, size: float) -> View:
    """A view of what lies within `size` of a point, from no higher than shows its sides."""
    x, y, _ = whole.toward
    toward = whole.toward
    if is_plan(np.array(toward)):  # come down and round, to see the depth of things
        toward = point((0.85 * x - 0.5 * y, 0.5 * x + 0.85 * y, 0.6 * np.hypot(x, y)))
    return View(point(centre), toward, size, size / 2.2)
