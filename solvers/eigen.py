"""Natural modes and linear buckling."""

from dataclasses import replace

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from timberfem.geometry.errors import InputError, NoEquilibriumError
from timberfem.geometry.space import Floats
from timberfem.mesh.loads import Loads
from timberfem.mesh.model import GROUND, LineModel
from timberfem.solvers.assembly import Matrix, product
from timberfem.solvers.cholesky import Solve
from timberfem.solvers.factorise import softest_motion
from timberfem.solvers.failures import mechanism
from timberfem.solvers.idle import idle_rotations
from timberfem.solvers.linearised import linearised
from timberfem.solvers.solution import Modes, Solution
from timberfem.solvers.stability import own_tangent
from timberfem.solvers.static import linear_equilibrium
from timberfem.solvers.system import Shape, System

_DENSE = 300  # unknowns up to which all modes are found at once
_CLOSE, _MOST_TRIALS = 1e-5, 80


def natural_modes(model: LineModel, count: int, about: Solution | None = None) -> Modes:
    """The lowest natural frequencies, in Hz, as built or about a loaded state.

    Each rigid motion of a free body is a mode of frequency zero, but not the spin of a supported
    beam about its own axis. A model with fewer masses than `count` gives fewer modes.
    """
    small = linearised(model, about)
    system, stiffness, mass = small.system, small.stiffness, small.mass
    if not mass.diagonal().any():
        raise InputError("nothing that can move has mass; give a density, or a body with mass")
    shift, shifted = 0.0, stiffness
    solve = system.factoriser.definite(stiffness)
    if solve is None or softest_motion(stiffness, solve, stiffness.diagonal()).is_free:
        shift = 1e-9 * system.firmness[system.free].sum() / mass.diagonal().sum()
        shifted = sparse.csr_array(stiffness + shift * mass)
        solve = system.factoriser.definite(shifted)
        if solve is None or softest_motion(shifted, solve, shifted.diagonal()).is_free:
            raise mechanism(system, small.shape) or _unstable()
    spins = 0
    if shift and (model.structure.supports or (model.spring_nodes == GROUND).any()):
        spins = len(idle_rotations(model)[0]) - len(system.sets.holds.nodes)
    vectors = _largest(mass, shifted, solve, count + spins)[1]
    energy = np.einsum("ij,ij->j", vectors, product(stiffness, vectors))
    round_off = 1e-15 * (stiffness.diagonal() @ vectors**2)
    if (energy < -100 * round_off).any():
        raise _unstable()
    squares = np.where(energy > round_off, energy, 0) / np.einsum(
        "ij,ij->j", vectors, product(mass, vectors)
    )
    order = np.argsort(squares, kind="stable")[min(spins, int((squares == 0).sum())) :][:count]
    return _modes(system, small.shape, np.sqrt(squares[order]) / (2 * np.pi), vectors[:, order])


def buckling_modes(model: LineModel, loads: Loads, count: int) -> Modes:
    """The lowest positive factors on the loads at which the structure buckles.

    Pretension stays as it is while the loads grow, and cables and contacts are as they would be
    at the lowest factor. Loads that only pull give no modes.
    """
    modes = _buckling_as_loaded(model, loads, count)
    if len(modes.values) and _can_switch(model):
        return _buckling_after_switches(model, loads, count, modes)
    return modes


def _can_switch(model: LineModel) -> bool:
    """Whether what bears can depend on the size of the load, as with pretension or a gap."""
    springs = model.structure.springs
    if not (model.bars.sense.any() or any(spring.contact for spring in springs)):
        return False
    return bool(model.bars.misfit(model.points).any() or any(spring.gap for spring in springs))


def _buckling_after_switches(model: LineModel, loads: Loads, count: int, modes: Modes) -> Modes:
    """Seek the load whose own lowest factor is 1, or at which a switch leaves it below 1."""
    stands, falls, trial, lowest = 0.0, np.inf, 1.0, float(modes.values[0])
    modes_at = 1.0
    for attempt in range(_MOST_TRIALS):
        stands, falls = (trial, falls) if lowest > 1 else (stands, trial)
        if abs(lowest - 1) < _CLOSE or stands > falls * (1 - _CLOSE):
            factors = np.maximum(modes.values * modes_at, trial)
            return replace(modes, values=np.append(trial, factors[1:]))
        trial *= min(lowest, 10.0)
        if falls < np.inf and (attempt % 3 == 2 or not stands < trial < falls):
            trial = (stands + falls) / 2
        try:
            found = _buckling_as_loaded(model, loads * trial, count)
        except NoEquilibriumError:  # it has lifted off, or has nothing left to stay it
            lowest = 0.0
            continue
        lowest = float(found.values.min(initial=np.inf))
        if len(found.values) and (lowest < 1 + _CLOSE or falls == np.inf):
            modes, modes_at = found, trial
    if falls < np.inf:
        raise _unstable()
    return replace(modes, values=modes.values[:0], shapes=modes.shapes[:0])


def _buckling_as_loaded(model: LineModel, loads: Loads, count: int) -> Modes:
    """The factors if what is slack or open under these loads stayed so, and nothing else did."""
    system = System(model, loads, large=False)
    shape = linear_equilibrium(system).shape
    stiffness = system.matrix(shape, own_tangent(system, shape, 1.0))
    softening = -system.matrix(
        shape, system.stress_stiffness(shape, system.carried_forces(shape), 1)
    )
    if system.carried_forces(system.at_rest()).any():
        unloaded = System(model, model.no_loads(), large=False)
        rest = linear_equilibrium(unloaded).shape
        locked = unloaded.stress_stiffness(rest, unloaded.carried_forces(rest), 0.0)
        stiffness, softening = (m + unloaded.matrix(rest, locked) for m in (stiffness, softening))
    solve = system.factoriser.definite(stiffness)
    if solve is None:
        raise _unstable()
    inverses, vectors = _largest(softening, stiffness, solve, count)
    real = inverses > 1e-10 * np.abs(softening.data).max(initial=0.0) / stiffness.diagonal().max(
        initial=1.0
    )
    return _modes(system, shape, 1 / inverses[real], vectors[:, real])


def _largest(top: Matrix, bottom: Matrix, solve: Solve, count: int) -> tuple[Floats, Floats]:
    """The largest positive μ of top x = μ bottom x, in falling order, with their vectors."""
    size = top.shape[0]
    if not top.data.any():
        return np.zeros(0), np.zeros((size, 0))
    if size <= max(_DENSE, 3 * count):
        values, vectors = linalg.eigh(top.toarray(), bottom.toarray())
    else:
        values, vectors = _lanczos(top, bottom, solve, count)
    order = np.argsort(-values)[:count]
    order = order[values[order] > 1e-13 * np.abs(values).max(initial=0.0)]
    return values[order], vectors[:, order]


def _lanczos(top: Matrix, bottom: Matrix, solve: Solve, count: int) -> tuple[Floats, Floats]:
    """Lanczos can miss copies of a repeated root, so search again with the found ones removed."""
    size, random = top.shape[0], np.random.default_rng(0)
    inverse = LinearOperator(top.shape, solve, dtype=float)
    values, vectors = np.zeros(0), np.zeros((size, 0))

    def search(wanted: int, tolerance: float) -> tuple[Floats, Floats]:
        duals, known = bottom @ vectors, values
        rest = LinearOperator(
            top.shape, lambda v: top @ v - duals @ (known * (v @ duals)), dtype=float
        )
        start = random.standard_normal(size)
        try:
            return eigsh(
                rest, wanted, bottom, which="LA", v0=start, maxiter=100, tol=tolerance, Minv=inverse
            )
        except ArpackNoConvergence as partial:  # fewer positive roots than were asked for
            return partial.eigenvalues.real, partial.eigenvectors.real

    values, vectors = search(count, 1e-9)
    while len(values) >= count:
        least = max(np.sort(values)[-count] * (1 + 1e-6), 1e-13 * values.max())
        if not (search(1, 1e-3)[0] > least).any():
            break
        more, more_vectors = search(count, 1e-9)
        if not (more > least).any():
            break
        values, vectors = np.append(values, more), np.hstack([vectors, more_vectors])
    return values, vectors


def _modes(system: System, shape: Shape, values: Floats, vectors: Floats) -> Modes:
    shapes = np.zeros((len(values), len(system.model.points), 6))
    reach = np.repeat((1.0, system.model.beams.length.max(initial=system.model.size / 100) / 4), 3)
    for mode, vector in zip(shapes, vectors.T, strict=True):
        mode[:] = system.nodal(system.expanded(shape, vector))
        movements = (mode * reach).ravel()
        mode /= movements[np.argmax(np.abs(movements))]
    return Modes(system.model, values, shapes)


def _unstable() -> NoEquilibriumError:
    return NoEquilibriumError(
        "the structure buckles under the forces already in it; reduce the load or the pretension"
    )
