"""The FE model of a moored line: one bar a module, under a load that follows it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from timberfem.cases.kinds.moored_boom.hand import Hand
from timberfem.geometry.errors import NoEquilibriumError
from timberfem.geometry.moored import Line, build_line
from timberfem.geometry.space import Floats, unit
from timberfem.mesh.divide import line_model
from timberfem.solvers.loads.moored import LineFollower, LineLoad, ModuleLoads
from timberfem.solvers.solution import Solution
from timberfem.solvers.static import solve_nonlinear

_STRETCH = 1e-4  # that a rigid line may keep, as a share of its slack
_LEAST_STRAIN = 1e-13  # times the square of the number of modules: a stiffer line is unresolvable
_MAX_CORRECTIONS = 60


@dataclass(frozen=True)
class Moored:
    """A line at rest. `hinges` are measured from the line's origin, and `solution` is not."""

    line: Line
    hinges: Floats
    loads: ModuleLoads
    solution: Solution

    @cached_property
    def end_forces(self) -> Floats:
        """The force of each module on its two hinges: shape (modules, 2, 2)."""
        pull = self.solution.bar_tension[:, None] * unit(np.diff(self.hinges, axis=0))
        return self.loads.on_hinges + np.stack([pull, -pull], axis=1)

    @cached_property
    def link_forces(self) -> Floats:
        """The size of the force at each end of each module."""
        sizes: Floats = np.linalg.norm(self.end_forces, axis=2)
        return sizes

    def pulls(self, modules: slice) -> Floats:
        """The pull of a span on its two anchors."""
        return self.end_forces[[modules.start, modules.stop - 1], [0, 1]]


def find_equilibrium(line: Line, load: LineLoad, hand: Hand, stiffness: float | None) -> Moored:
    """Solve from a plain arc, and build the structure again in the shape that it floats in."""
    lengths = np.full(sum(line.counts), line.module.length)
    rigid, iterations = stiffness is None, 0
    if stiffness is None:
        stiffness, lengths = _rigid_bars(line, hand)
    hinges = line.joined([span.arc() for span in line.spans])
    for _ in range(_MAX_CORRECTIONS):
        model = line_model(build_line(line, hinges, lengths, stiffness))
        solution = solve_nonlinear(model, model.no_loads(), LineFollower(load, hinges))
        hinges, strain = solution.positions[:, :2], solution.bar_tension / stiffness
        iterations += solution.evidence.iterations
        if not rigid or _is_true_to_length(line, lengths * (1 + strain)):
            built = line_model(build_line(line, line.origin + hinges, lengths, stiffness))
            solution = replace(solution, evidence=replace(solution.evidence, iterations=iterations))
            return Moored(line, hinges, load.on(hinges), solution.built_as(built))
        lengths = line.module.length / (1 + strain)
    raise NoEquilibriumError(
        "the line is too nearly straight to be solved as rigid; add a module, or give"
        " module.axial_stiffness"
    )


def _rigid_bars(line: Line, hand: Hand) -> tuple[float, Floats]:
    """An EA whose stretch is lost in the slack, and the bars' unstretched lengths.

    Where double precision cannot resolve so stiff a line, the bars are cut short by the stretch
    that the catenary's tension would give them.
    """
    tension = np.concatenate(
        [own.catenary.tensions(own.drag / own.span.length, own.span.count) for own in hand.spans]
    )
    allowed = _STRETCH / 4 * min(span.slack for span in line.spans)
    strain = max(min(1e-6, allowed), _LEAST_STRAIN * max(line.counts) ** 2)
    stiffness = float(tension.max()) / strain
    return stiffness, line.module.length / (1 + tension / stiffness * (strain > allowed))


def _is_true_to_length(line: Line, stretched: Floats) -> bool:
    error = np.abs(stretched / line.module.length - 1)
    return all(error[span.modules].max() <= _STRETCH * span.slack for span in line.spans)
