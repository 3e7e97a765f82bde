"""A mesh of tetrahedra, and how good it is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations_with_replacement, product

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from timberfem.geometry.space import Floats, Ints

# Nodes are in the order of VTK and Abaqus: the corners, then the middles of these edges.
EDGES = np.array([(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)])
SWAP_WITH_GMSH = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
MIRRORED = [1, 0, 2, 3, 4, 6, 5, 8, 7, 9]
# The outward sides, each by its corners and then the middles of its edges.
_SIDES = np.array([(0, 2, 1, 6, 5, 4), (0, 1, 3, 4, 8, 7), (1, 2, 3, 5, 9, 8), (0, 3, 2, 7, 9, 6)])
_LEAST_JACOBIAN = 0.1  # of a curved element, over that of the straight one
_BLOCK = 10_000  # elements at a time


@dataclass(frozen=True)
class Tetrahedra:
    points: Floats  # (n, 3)
    cells: Ints  # (m, 4) or (m, 10)
    owner: Ints  # (m,): the part that each belongs to

    @property
    def order(self) -> int:
        return 1 if self.cells.shape[1] == 4 else 2

    def of_order(self, order: int) -> "Tetrahedra":
        """The mesh itself, or its corners alone."""
        return self if order == self.order else replace(self, cells=self.cells[:, :4]).compact()

    def compact(self) -> "Tetrahedra":
        """The mesh without the points that no cell uses."""
        used = np.zeros(len(self.points), dtype=bool)
        used[self.cells] = True
        return Tetrahedra(self.points[used], (np.cumsum(used) - 1)[self.cells], self.owner)

    def boundary(self) -> tuple[Ints, Ints]:
        """The outward faces that only one cell has, each with that cell."""
        corners = np.sort(self.cells[:, _SIDES[:, :3]].reshape(-1, 3), axis=1)
        order = np.lexsort((corners[:, 2], corners[:, 0] * len(self.points) + corners[:, 1]))
        twin = np.pad((corners[order[1:]] == corners[order[:-1]]).all(axis=1), 1)
        cell, side = np.divmod(np.sort(order[~(twin[1:] | twin[:-1])]), 4)
        return self.cells[cell[:, None], _SIDES[side, : 3 * self.order]], cell

    @property
    def volumes(self) -> Floats:
        return np.asarray(self._measures[0])

    @property
    def is_valid(self) -> bool:
        """Whether every element's Jacobian is positive throughout it."""
        return bool((self._measures[1] > 0).all())

    def count_bodies(self) -> int:
        """How many pieces there are that share no node."""
        pairs = self.cells[:, 0].repeat(3), self.cells[:, 1:4].ravel()
        links = coo_array(
            (np.ones(len(pairs[0]), dtype=bool), pairs), shape=(len(self.points),) * 2
        )
        return len(np.unique(connected_components(links, directed=False)[1][self.cells[:, 0]]))

    def straightened(self) -> "Tetrahedra":
        """The mesh with the edges of badly curved elements drawn straight, as far as is needed."""
        points, suspects = self.points.copy(), self.cells
        for share in (0.5, 0.5, *[1.0] * 50):
            bad = suspects[_measures(points, suspects)[1] < _LEAST_JACOBIAN]
            middles = bad[:, 4:]
            slack = points[bad[:, EDGES]].mean(axis=2) - points[middles]
            if not slack.any():
                break
            points[middles] += share * slack
            suspects = self.cells[np.isin(self.cells[:, 4:], middles).any(axis=1)]
        return replace(self, points=points)

    def report(self) -> list[str]:
        """The mesh's size and quality, to print."""
        volumes, jacobians, shapes = self._measures
        least, low, median = np.quantile(shapes, (0, 0.01, 0.5))
        edges = np.linalg.norm(np.subtract(*self.points[self.cells[:, :2].T]), axis=1)
        curved = f"; least scaled Jacobian {jacobians.min():.2f}" * (self.order == 2)
        return [
            f"{len(self.cells):,} {('first', 'second')[self.order - 1]}-order tetrahedra on"
            f" {len(self.points):,} nodes fill {volumes.sum():.4g} m³; the median edge is"
            f" {np.median(edges):.2g} m.",
            f"Quality (mean ratio, 1 is regular): median {median:.2g}, 99 % above {low:.2g}, least"
            f" {least:.2g}{curved}; {np.count_nonzero(jacobians <= 0)} inverted.",
        ]

    @cached_property
    def _measures(self) -> Floats:
        return _measures(self.points, self.cells)


def side_by_side(meshes: Sequence[Tetrahedra]) -> Tetrahedra:
    """Several meshes as one, with no node shared between them."""
    firsts = np.cumsum([0, *(len(mesh.points) for mesh in meshes)])
    return Tetrahedra(
        np.vstack([mesh.points for mesh in meshes]),
        np.vstack([mesh.cells + first for mesh, first in zip(meshes, firsts, strict=False)]),
        np.concatenate([mesh.owner for mesh in meshes]),
    )


def _measures(points: Floats, cells: Ints) -> Floats:
    """Each element's volume, a lower bound on its scaled Jacobian, and its mean ratio."""
    found = np.empty((3, len(cells)))
    for first in range(0, len(cells), _BLOCK):
        nodes = points[cells[first : first + _BLOCK].T].transpose(0, 2, 1)
        nodes = np.ascontiguousarray(nodes - nodes[0])  # (node, axis, element)
        straight = (nodes[1] * np.cross(nodes[2], nodes[3], axis=0)).sum(axis=0)
        bounds = _jacobian_bounds(nodes) if len(nodes) == 10 else straight[None]
        squares = ((nodes[EDGES[:, 0]] - nodes[EDGES[:, 1]]) ** 2).sum(axis=(0, 1))
        shape = 12 * np.cbrt(straight / 2) ** 2 / squares
        # An element as flat as round-off counts as inverted: another program may find it so.
        upright = straight > 1e-12 * squares**1.5
        scaled = np.where(upright, bounds.min(axis=0) / straight.clip(1e-300), -1.0)
        found[:, first : first + _BLOCK] = bounds.mean(axis=0) / 6, scaled, shape
    return found


def _jacobian_bounds(nodes: Floats) -> Floats:
    """The 20 Bézier coefficients of the Jacobian's determinant, between which it lies."""
    control = np.empty((4, 4, *nodes.shape[1:]))
    control[range(4), range(4)] = nodes[:4]
    first, second = EDGES.T
    control[first, second] = 2 * nodes[4:] - (nodes[first] + nodes[second]) / 2
    control[second, first] = control[first, second]
    u, v, w = 2 * (control[1:] - control[0])  # each is linear, given here at the four corners
    terms = np.einsum("ixe,jkxe->ijke", u, np.cross(v[:, None], w[None], axis=2))
    cubics = list(combinations_with_replacement(range(4), 3))
    belongs = np.array(
        [[tuple(sorted(term)) == cubic for term in product(range(4), repeat=3)] for cubic in cubics]
    )
    bounds: Floats = belongs / belongs.sum(axis=1, keepdims=True) @ terms.reshape(64, -1)
    return bounds
