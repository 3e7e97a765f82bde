"""Check a tow's shape by integrating the rope's equation, with no elliptic function in sight.

Points and forces are complex numbers, and forces are divided by the skin friction.
"""

from cmath import phase, rect
from math import cos, sin, sqrt

import numpy as np
from scipy.integrate import solve_ivp

from timberfem.geometry.space import Floats
from timberfem.geometry.towed_boom import Tow
from timberfem.solvers.formulas.prasil.shape import TowShape


def integrate(
    start: complex, pull: complex, length: float, edge: float
) -> tuple[complex, complex, float]:
    """The end of a rope, its pull there, and ∫ (x − edge) dy along it where the wood presses."""
    tension = abs(pull)

    def slopes(_: float, state: Floats) -> Floats:
        x, _, heading, _ = state
        depth = max(x - edge, 0.0)
        return np.array([cos(heading), sin(heading), depth / tension, depth * sin(heading)])

    first = np.array([start.real, start.imag, phase(pull), 0.0])
    path = solve_ivp(
        slopes, (0.0, length), first, "DOP853", rtol=1e-11, atol=1e-11, max_step=sqrt(tension)
    )
    x, y, heading, area = path.y[:, -1]
    return complex(x, y), rect(tension, heading), float(area)


def shooting_misfit(tow: Tow, shape: TowShape) -> float:
    """The largest relative misfit in place, force or area on going once round each boom."""
    tensions, angles, size = shape.tensions, shape.angles, sqrt(tow.area)
    port, starboard = (complex(*place) for place in shape.junctions)
    forces, misfits = [0j, 0j], []
    if tow.cinch:
        chord = starboard - port
        forces = [sense * tensions["cinch"] * chord / abs(chord) for sense in (1, -1)]
        excess = (abs(chord) - tow.cinch.length) / size
        misfits += [excess if tensions["cinch"] else max(excess, 0.0), min(tensions["cinch"], 0.0)]
    if tow.trailing:
        first = rect(tensions["trailing"], -angles["trailing"])
        end, last, area = integrate(port, first, tow.trailing.length, shape.edges[1])
        forces = [first, -last]
        misfits += [abs(end - starboard) / size, area / tow.trailing.area - 1]

    place, pull, held = 0j, rect(tensions["port"], -angles["port"]), 0.0
    at_tow_point = -rect(tensions["starboard"], angles["starboard"])
    for run, goal, force in zip(
        ("port", "stern", "starboard"), (port, starboard, 0j), (*forces, at_tow_point), strict=True
    ):
        if run in tow.runs:
            misfits.append(abs(pull) / tensions[run] - 1)
            place, pull, area = integrate(place, pull, tow.runs[run], shape.edges[0])
            held += area
        misfits.append(abs(place - goal) / size)
        pull -= force
    return float(np.abs([*misfits, abs(pull) / sum(tow.areas), held / tow.area - 1]).max())
