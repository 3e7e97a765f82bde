"""A moored line found link by link, with none of the program's own mechanics.

It works in the flow's frame: x downstream and y to its left, from the first anchor.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import atan2, cos, degrees, hypot, pi, radians, sin, tanh
from typing import Any

import numpy as np
from scipy.optimize import brentq, root

Pair = tuple[float, float]
# A module's direction, and the y of its centre → its drag, side force and anticlockwise moment.
Load = Callable[[float, float], tuple[float, float, float]]

# C_D = a cos^p(b β) + c; C_L and C_M = a sin(b β + phase) + c.
_FITS = {
    "one-module": (
        (1.038, 0.5702, 3, 0),
        (-0.1708, 3.304, -12.88, -0.01628),
        (0.09245, 1.825, 0, -0.03143),
    ),
    "three-module": (
        (1.21, 0.6081, 4.241, 0),
        (-0.1087, 3.954, -44.97, -0.07433),
        (0.06906, 1.813, 0, -0.03045),
    ),
    "channel": (
        (0.8438, 2.109, 1, 1.286),
        (-0.2628, 3.443, -23.33, -0.07352),
        (0.1283, 1.782, 0, -0.04513),
    ),
}


@dataclass(frozen=True)
class Walk:
    """The hinges, and the force of the line on its first and last anchors."""

    hinges: list[Pair]
    start: Pair
    end: Pair


def in_flow_frame(case: Mapping[str, Any], x: float, y: float) -> Pair:
    heading = radians(case["water"]["heading"])
    return x * cos(heading) + y * sin(heading), y * cos(heading) - x * sin(heading)


def from_first_anchor(case: Mapping[str, Any], x: float, y: float) -> Pair:
    first = case["line"]["anchors"][0]
    return in_flow_frame(case, x - first[0], y - first[1])


def _coefficients(keys: Mapping[str, Any], beta: float) -> tuple[float, float, float]:
    if keys["model"] == "uniform-drag":
        return keys["drag_coefficient"], 0.0, 0.0
    (a, b, power, c), *odd = _FITS[keys["model"]]
    fade = tanh(beta / 2) * tanh((90 - beta) / 2)
    lift, moment = (fade * (p * sin(radians(q * beta + r)) + s) for p, q, r, s in odd)
    return a * cos(radians(b * beta)) ** power + c, lift, moment * keys["yaw_moment"]


def module_load(case: Mapping[str, Any]) -> Load:
    """The load of a resolved case with a given draft."""
    water, keys, length = case["water"], case["load"], case["module"]["length"]
    stations = [(from_first_anchor(case, s["x"], s["y"])[1], s["speed"]) for s in water["profile"]]
    places, speeds = np.array(sorted(stations) or [(0.0, water.get("speed", 0.0))]).T

    def load(direction: float, y: float) -> tuple[float, float, float]:
        normal = (sin(direction), -cos(direction))
        downstream, leaning = normal if normal[0] > 0 else (-normal[0], -normal[1])
        if keys["model"] == "ice":
            return keys["debris_factor"] * keys["ice_load"] * length * downstream, 0.0, 0.0
        drag, lift, moment = _coefficients(keys, degrees(atan2(abs(leaning), downstream)))
        speed = float(np.interp(y, places, speeds)) if stations else speeds[0]
        size = water["density"] * speed**2 / 2 * length * case["module"]["draft"]
        size, side = size * keys["debris_factor"], 1 if leaning > 0 else -1
        return size * drag, -side * size * lift, -side * size * length * moment

    return load


def walk(load: Load, length: float, pull: Pair, near: list[float]) -> Walk:
    """From the pull on the first anchor, turn each module until its moments balance.

    A module in little tension can balance in several directions: the one nearest `near` is taken.
    """
    hinges, (px, py) = [(0.0, 0.0)], pull
    for guess in near:
        x, y = hinges[-1]

        def unbalanced(angle: float, px: float = px, py: float = py, y: float = y) -> float:
            fx, fy, moment = load(angle, y + length / 2 * sin(angle))
            return cos(angle) * (py - fy / 2) - sin(angle) * (px - fx / 2) + moment / length

        reach = 1e-4
        while unbalanced(guess - reach) * unbalanced(guess + reach) > 0 and reach < pi:
            reach *= 2
        angle = brentq(unbalanced, guess - reach, guess + reach, xtol=1e-14) if reach < pi else 0
        fx, fy, _ = load(angle, y + length / 2 * sin(angle))
        hinges.append((x + length * cos(angle), y + length * sin(angle)))
        px, py = px - fx, py - fy
    return Walk(hinges, pull, (-px, -py))


def shoot(case: Mapping[str, Any], pull: Pair, near: list[float]) -> Walk | None:
    """The walk that ends on the second anchor, from a first guess at the pull; None if lost."""
    load, length, size = module_load(case), case["module"]["length"], hypot(*pull)
    target = np.array(from_first_anchor(case, *case["line"]["anchors"][1]))

    def walked(scaled: Any) -> Walk:
        return walk(load, length, (size * float(scaled[0]), size * float(scaled[1])), near)

    def miss(scaled: Any) -> Any:
        return (walked(scaled).hinges[-1] - target) / (length * len(near))

    found = root(miss, np.array(pull) / size, tol=1e-12, options={"factor": 0.1})
    return walked(found.x) if np.abs(miss(found.x)).max() < 1e-9 else None
