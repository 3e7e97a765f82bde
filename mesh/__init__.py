"""From a structure to its line model, CAD solids, meshes and solver decks."""

from timberfem.mesh.divide import line_model
from timberfem.mesh.loads import Gravity, JointLoad, Loads, PointLoad, Settlement, SpanLoad
from timberfem.mesh.model import LineModel

__all__ = [
    "Gravity",
    "JointLoad",
    "LineModel",
    "Loads",
    "PointLoad",
    "Settlement",
    "SpanLoad",
    "line_model",
]
