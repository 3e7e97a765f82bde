"""Whether a state of equilibrium would stay put."""

from typing import Literal

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigs

from timberfem.geometry.space import Floats
from timberfem.solvers.assembly import Block, Matrix
from timberfem.solvers.factorise import Solve, general, softest_motion
from timberfem.solvers.system import Shape, System

Stability = Literal["stable", "mechanism", "unstable"]

_NUDGE = 1e-13  # of the diagonal: enough to factorise a mechanism, too little to hide buckling


def loose_grounding(system: System, axial: Floats) -> Floats:
    """A faint hold, for the tangent alone, on nodes that hang between idle cables.

    Such a node may lie anywhere, and where it lies changes no force.
    """
    loose = np.zeros(len(system.model.points), dtype=bool)
    idle = (system.sense > 0) & (np.abs(axial) <= 1e-9 * np.abs(axial).max())
    if idle.any():
        loose[:] = ~system.model.turning
        for elements, rows in system.sets.present:
            loose[elements.dofs[~idle[rows]] // 6] = False
    return 1e-9 * system.firmness * system.vector(np.repeat(loose, 6))


def own_tangent(system: System, shape: Shape, factor: float) -> list[Block]:
    """The tangent under the true forces, without what a follower load adds."""
    axial = system.carried_forces(shape)
    stiffness = system.axial_stiffness * (system.sense * shape.elongation >= 0)
    grounding = loose_grounding(system, axial)
    grounding[system.nodal_size :] = 1.0
    return system.tangent(shape, stiffness, axial, factor, grounding)


def stability(
    system: System, shape: Shape, factor: float, solve: Solve | None = None
) -> tuple[Stability, Solve | None]:
    """The verdict, and a solver for the full tangent if one was made on the way."""
    blocks = own_tangent(system, shape, factor)
    matrix = system.matrix(shape, blocks)
    solve = solve or system.factoriser.definite(matrix)
    diagonal = matrix.diagonal()
    if solve is not None and (diagonal > 0).all():
        if softest_motion(matrix, solve, diagonal).is_free:
            return "mechanism", None
        return "stable", solve if system.symmetric else None
    if nudged_solver(system, matrix) is not None:
        return "mechanism", None
    if not system.symmetric and not _diverges(system, system.matrix(shape, blocks, False)):
        return "stable", None
    return "unstable", None


def nudged_solver(system: System, matrix: Matrix) -> Solve | None:
    """A solver for a symmetric matrix that may be singular; None if it is indefinite."""
    nudge = sparse.diags_array(_NUDGE * system.firmness[system.free])
    return system.factoriser.definite(sparse.csr_array(matrix + nudge))


def _diverges(system: System, matrix: Matrix) -> bool:
    """Whether an unsymmetric tangent has a real eigenvalue below zero, among its least."""
    solve, scale = general(matrix), system.firmness[system.free]
    if solve is None:
        return True
    if len(scale) < 200:
        values = np.linalg.eigvals(matrix.toarray() / scale[:, None])
    else:
        inverse = LinearOperator(matrix.shape, lambda v: solve(scale * v.ravel()), dtype=float)
        start = np.random.default_rng(0).standard_normal(len(scale))
        try:
            values = eigs(inverse, k=12, v0=start, tol=1e-4, return_eigenvectors=False)
        except ArpackNoConvergence as partial:
            values = partial.eigenvalues.astype(complex)
    return bool(((values.real < 0) & (np.abs(values.imag) < 1e-3 * np.abs(values))).any())
