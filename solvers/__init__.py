"""Elements, analyses, load models and the published formulas. Model in, solution out."""

from timberfem.solvers.arc_length import Until, trace_path
from timberfem.solvers.eigen import buckling_modes, natural_modes
from timberfem.solvers.harmonic import Damping, harmonic_response
from timberfem.solvers.internal import along_beams
from timberfem.solvers.solution import Solution
from timberfem.solvers.static import solve_linear, solve_nonlinear

__all__ = [
    "Damping",
    "Solution",
    "Until",
    "along_beams",
    "buckling_modes",
    "harmonic_response",
    "natural_modes",
    "solve_linear",
    "solve_nonlinear",
    "trace_path",
]
