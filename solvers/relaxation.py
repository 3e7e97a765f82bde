"""Find equilibrium from a slack, singular or buckled state.

Two aids, both faded out as the steps shrink. The tangent is stiffened as if every member were
in tension, which changes the steps but not the equations. Cables and contacts keep a small
force however slack they are (a primal-dual interior-point method), so that none must be guessed
taut. Plain Newton iterations on the true equations always come last: no aid is in the answer.
"""

from dataclasses import dataclass, replace

import numpy as np

from timberfem.geometry.space import Floats
from timberfem.solvers.factorise import general
from timberfem.solvers.measures import as_forces, largest_turn
from timberfem.solvers.newton import Attempt, correction, newton, settling
from timberfem.solvers.system import Shape, System

_MAX_ITERATIONS = 400
_MAX_TURN = 0.5
_LEAST_AID = 1e-9


@dataclass(frozen=True)
class _OneWay:
    """The force in each one-way element and its slack, both kept above zero."""

    force: Floats
    slack: Floats
    stiffness: Floats

    @property
    def tangent(self) -> Floats:
        return 1 / (1 / self.stiffness + self.slack / self.force)

    def force_at(self, stretch: Floats, product: Floats) -> Floats:
        """The force, to first order, at which force × slack equals `product`."""
        excess = product / self.force - self.force / self.stiffness + stretch
        return self.force + self.tangent * excess

    def moved(self, stretch: Floats, product: Floats, share: float) -> "_OneWay":
        force = self.force_at(stretch, product)
        slack = force / self.stiffness - stretch
        return _OneWay(
            np.maximum(self.force + share * (force - self.force), self.force / 10),
            np.maximum(self.slack + share * (slack - self.slack), self.slack / 10),
            self.stiffness,
        )


def relax(system: System, shape: Shape, factor: float) -> Attempt:
    """Equilibrium under `factor` times the load, from any shape."""
    model, stiffness = system.model, system.axial_stiffness
    load = _typical_force(system, shape, factor)
    one_way = np.flatnonzero(system.sense)
    sense = system.sense[one_way]
    lengths = np.zeros_like(stiffness)
    lengths[: len(model.beams) + len(model.bars)] = np.append(model.beams.length, model.bars.length)
    play = (load / stiffness + np.abs(shape.elongation) + 0.01 * lengths * system.large)[one_way]
    taut = _OneWay(np.full(len(one_way), load), play, stiffness[one_way])
    grounding = np.repeat((load / model.size, load * model.size), 3) / len(model.points)
    grounding = system.vector(np.tile(grounding, len(model.points)))
    limit = 20 * (model.size + lengths.sum())

    predicted, aid, spent, next_try = np.zeros_like(stiffness), 1.0, 0, 0
    attempt = Attempt(shape, factor, "diverged", 0)
    for iteration in range(_MAX_ITERATIONS):
        product = aid**2 * load * play
        forces, tangent = stiffness * shape.elongation, stiffness.copy()
        forces[one_way] = sense * taut.force_at(sense * shape.elongation[one_way], product)
        tangent[one_way], predicted[one_way] = taut.tangent, sense * taut.force
        pulled = (np.abs(predicted) + aid * load * (system.sense == 0)) * (lengths > 0)
        blocks = system.tangent(shape, tangent, pulled, factor, aid * grounding)
        blocks += system.load_stiffness(shape, factor)
        solve = system.solver(shape, blocks) or general(system.matrix(shape, blocks, False))
        if solve is None:
            break
        unbalanced = system.unbalanced(shape, forces, factor)
        step = correction(system, shape, solve, blocks, unbalanced, settling(system, shape, factor))
        turn = largest_turn(system, step)
        if not np.isfinite(turn):
            break
        share = _MAX_TURN / turn if turn > _MAX_TURN else 1.0
        elongation = shape.elongation + system.lengthening(shape, step)
        predicted += share * (stiffness * elongation - predicted)
        taut = taut.moved(sense * elongation[one_way], product, share)
        shape, spent = system.advanced(shape, share * step), spent + 1
        if np.abs(shape.state.motion[:, :3]).max() > limit:
            break
        if share == 1:
            aid = max(aid * (0.2 if turn < 0.1 else 0.5), _LEAST_AID)
        elif share < 0.2:
            aid = min(2 * aid, 1.0)
        if aid < 2e-3 and turn < 0.05 and iteration >= next_try:
            bears = taut.force / load > taut.slack / play
            predicted[one_way] = sense * np.where(bears, taut.force, -load)
            attempt = newton(system, shape, factor, predicted=predicted)
            spent, next_try = spent + attempt.iterations, iteration + 3 + iteration // 10
            if attempt.ending == "stable" or (aid == _LEAST_AID and turn < 1e-9):
                break
    if attempt.ending == "diverged":
        attempt = replace(attempt, shape=shape)
    return replace(attempt, iterations=spent)


def _typical_force(system: System, shape: Shape, factor: float) -> float:
    """The order of the forces to come: the whole load, or else what is locked in or forced."""
    loads = factor * as_forces(system, system.external(shape))
    total = float((loads * ~system.model.fixed).sum())
    locked = float(np.abs(system.carried_forces(shape)).max())
    forced = float(np.abs(system.lengthening(shape, settling(system, shape, factor))).max())
    softest = float(system.axial_stiffness.min())
    return total or locked or softest * (forced or 1e-9 * system.model.size)
