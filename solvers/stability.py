"""Whether a state of equilibrium would stay put."""

from dataclasses import replace
from typing import Literal

import numpy as np
from scipy import sparse

from timberfem.geometry.space import Floats
from timberfem.solvers.assembly import Block, Matrix
from timberfem.solvers.cholesky import Solve
from timberfem.solvers.elements.beam import CorotatedStrain
from timberfem.solvers.factorise import has_positive_determinant, softest_motion
from timberfem.solvers.system import Shape, System

Stability = Literal["stable", "unproven", "mechanism", "unstable"]
STANDING = ("stable", "unproven")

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
    """The verdict, and a solver for the full tangent if one was made on the way.

    A moment about a fixed axis is not conservative, so under one a tangent that is not positive
    definite proves nothing. The state is then refused only if the axial forces alone would
    buckle it, or the determinant has changed sign; otherwise its stability is "unproven".
    """
    blocks = own_tangent(system, shape, factor)
    verdict, solve = _judged(system, system.matrix(shape, blocks), solve)
    if verdict == "stable" or system.symmetric:
        return verdict, solve if system.symmetric else None
    verdict, _ = _judged(system, system.matrix(shape, own_tangent(system, _unbent(shape), 0.0)))
    if verdict != "stable":
        return verdict, None
    nudged = system.matrix(shape, blocks, symmetric=False) + _nudge(system)
    return "unproven" if has_positive_determinant(sparse.csr_array(nudged)) else "unstable", None


def _judged(
    system: System, matrix: Matrix, solve: Solve | None = None
) -> tuple[Stability, Solve | None]:
    solve, diagonal = solve or system.factoriser.definite(matrix), matrix.diagonal()
    if solve is None or not (diagonal > 0).all():
        return "mechanism" if nudged_solver(system, matrix) else "unstable", None
    return (
        ("mechanism", None)
        if softest_motion(matrix, solve, diagonal).is_free
        else ("stable", solve)
    )


def _unbent(shape: Shape) -> Shape:
    """The shape, with the beams' moments left out of its tangent."""
    strains = (
        replace(strain, expected=0 * strain.rotations)
        if isinstance(strain, CorotatedStrain)
        else strain
        for strain in shape.strains
    )
    return replace(shape, strains=tuple(strains))


def nudged_solver(system: System, matrix: Matrix) -> Solve | None:
    """A solver for a symmetric matrix that may be singular; None if it is indefinite."""
    return system.factoriser.definite(sparse.csr_array(matrix + _nudge(system)))


def _nudge(system: System) -> Matrix:
    return sparse.csr_array(sparse.diags_array(_NUDGE * system.firmness[system.free]))
