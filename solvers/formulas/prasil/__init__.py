"""The shape of a towed boom of logs (Prasil 1975, after Newman). Angles are in radians."""

from timberfem.solvers.formulas.prasil.angles import single_from_angle, tandem_from_angles
from timberfem.solvers.formulas.prasil.shape import towed_shape

__all__ = ["single_from_angle", "tandem_from_angles", "towed_shape"]
