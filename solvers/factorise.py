"""Factorise sparse matrices: by banded Cholesky where the band is tight, else by SuperLU."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from timberfem.geometry.space import Floats
from timberfem.solvers.assembly import Matrix, product

Solve = Callable[[Floats], Floats]

_LARGEST_BAND = 200_000_000  # entries
# A motion whose stiffness is below this share of its own diagonal terms is lost in round-off.
_NO_STIFFNESS = 1e-15


class _Band:
    """A renumbering that narrows a symmetric pattern, and each entry's place in band storage."""

    def __init__(self, matrix: Matrix) -> None:
        self.indices, self.indptr = matrix.indices, matrix.indptr
        count, per_row = matrix.shape[0], np.diff(matrix.indptr)
        rows = np.repeat(np.arange(count), per_row)
        self.order = reverse_cuthill_mckee(matrix, symmetric_mode=True).astype(np.intp)
        self.place = np.argsort(self.order)
        below = self.place[rows] - self.place[matrix.indices]
        if (rows - matrix.indices).max(initial=0) <= below.max(initial=0):
            self.order = self.place = np.arange(count)
            below = rows - matrix.indices
        self.height = int(below.max(initial=0)) + 1
        self.lower = np.flatnonzero(below >= 0)
        self.slots = self.place[matrix.indices[self.lower]] * self.height + below[self.lower]
        # Nodes inside divided members widen the band, yet cost a sparse ordering nothing.
        mostly_chains = np.median(per_row) <= 18 and count * self.height**2 > 3e9
        self.suits = count * self.height <= _LARGEST_BAND and not mostly_chains

    def fits(self, matrix: Matrix) -> bool:
        return np.array_equal(matrix.indptr, self.indptr) and np.array_equal(
            matrix.indices, self.indices
        )

    def cholesky(self, matrix: Matrix) -> Solve | None:
        band = np.zeros((matrix.shape[0], self.height))
        band.ravel()[self.slots] = matrix.data[self.lower]
        factor, failed = lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
        if failed:
            return None

        def solve(loads: Floats) -> Floats:
            solution: Floats = lapack.dpbtrs(factor, loads[self.order], lower=1)[0][self.place]
            return solution

        return solve


class Factoriser:
    """Factorises one model's matrices, keeping the renumbering from one to the next."""

    def __init__(self) -> None:
        self._band: _Band | None = None

    def definite(self, matrix: Matrix) -> Solve | None:
        """A solver for a symmetric matrix, or None unless it is positive definite."""
        if not matrix.shape[0]:
            return np.copy
        if not np.isfinite(matrix.data).all():
            return None
        if self._band is None or not self._band.fits(matrix):
            self._band = _Band(matrix)
        if self._band.suits:
            return self._band.cholesky(matrix)
        try:
            factors = splu(
                sparse.csc_array(matrix),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0.0,
                options={"SymmetricMode": True},
            )
        except RuntimeError:
            return None
        on_diagonal = np.array_equal(factors.perm_r, factors.perm_c)
        return factors.solve if on_diagonal and (factors.U.diagonal() > 0).all() else None


def general(matrix: Matrix) -> Solve | None:
    """A solver for any square matrix, or None if it is singular."""
    if not matrix.shape[0]:
        return np.copy
    if not np.isfinite(matrix.data).all():
        return None
    try:
        return splu(sparse.csc_array(matrix), diag_pivot_thresh=0.1).solve
    except RuntimeError:
        return None


def has_positive_determinant(matrix: Matrix) -> bool:
    try:
        factors = splu(sparse.csc_array(matrix))
    except RuntimeError:
        return False
    size, flips = matrix.shape[0], int((factors.U.diagonal() < 0).sum())
    for order in (factors.perm_r, factors.perm_c):  # a permutation swaps once less than each cycle
        cycles = sparse.csr_array((np.ones(size), (np.arange(size), order)))
        flips += size - connected_components(cycles)[0]
    return flips % 2 == 0


@dataclass(frozen=True)
class SoftestMotion:
    vector: Floats
    stiffness: float  # as a share of the diagonal

    @property
    def is_free(self) -> bool:
        return not self.stiffness > _NO_STIFFNESS


def softest_motion(
    matrix: Matrix, solve: Solve, diagonal: Floats, passes: int = 2
) -> SoftestMotion:
    """The motion that a matrix resists least, by inverse iteration.

    Round-off can leave a mechanism with positive pivots; it cannot give its motion any energy.
    """
    if not len(diagonal):
        return SoftestMotion(diagonal, 1.0)
    vector = np.random.default_rng(0).standard_normal(len(diagonal)) / np.sqrt(diagonal)
    for _ in range(passes):
        vector = solve(diagonal * vector)
        vector /= np.sqrt(vector @ (diagonal * vector))
    return SoftestMotion(vector, float(vector @ product(matrix, vector)))
