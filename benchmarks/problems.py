"""The models that every solver is given, as plain lists."""

from dataclasses import dataclass
from itertools import product
from typing import Literal

from timberfem.geometry.space import Point

MODULUS, SHEAR_MODULUS, DENSITY = 210e9, 81e9, 7850.0
AREA, INERTIA, TORSION = 6e-3, 5e-5, 8e-5
CABLE_AREA, PRETENSION = 2e-4, 2e4
STEPS, MODES = 10, 10


@dataclass(frozen=True)
class Problem:
    """Beams fixed at the `held` nodes, or for a "net" pretensioned bars pinned there."""

    analysis: Literal["linear", "corotational", "net", "modal"]
    points: list[Point]
    pairs: list[tuple[int, int]]
    held: list[int]
    loads: dict[int, Point]


def frame(
    analysis: Literal["linear", "corotational", "modal"],
    bays: tuple[int, int],
    storeys: int,
    load: Point,
) -> Problem:
    """A grid of 5 m by 4 m bays and 3.5 m storeys. The load on its joints grows along x."""
    grid = list(product(range(bays[0] + 1), range(bays[1] + 1), range(storeys + 1)))
    number = {place: node for node, place in enumerate(grid)}
    pairs = [
        (node, number[other])
        for node, (i, j, k) in enumerate(grid)
        for other in ((i, j, k + 1), (i + 1, j, k), (i, j + 1, k))
        if other in number and other[2] > 0
    ]
    loads = {
        node: (load[0], load[1] * (1 + i / bays[0]), load[2])
        for node, (i, _, k) in enumerate(grid)
        if k
    }
    points = [(5.0 * i, 4.0 * j, 3.5 * k) for i, j, k in grid]
    return Problem(analysis, points, pairs, [n for n in range(len(grid)) if n not in loads], loads)


def cable_net(lines: int) -> Problem:
    """A flat square net of 1 m mesh, with `lines` cables each way, loaded at every crossing."""
    edges = (0, lines + 1)
    grid = [p for p in product(range(lines + 2), repeat=2) if not set(p) <= set(edges)]
    number = {place: node for node, place in enumerate(grid)}
    inner = {node for node, (i, j) in enumerate(grid) if i not in edges and j not in edges}
    pairs = [
        (node, number[other])
        for node, (i, j) in enumerate(grid)
        for other in ((i + 1, j), (i, j + 1))
        if other in number and {node, number[other]} & inner
    ]
    points = [(float(i), float(j), 0.0) for i, j in grid]
    held = [node for node in range(len(grid)) if node not in inner]
    return Problem("net", points, pairs, held, dict.fromkeys(sorted(inner), (0.0, 0.0, -100.0)))
