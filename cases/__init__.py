"""Case files, and the way in from Python: `run(load("boom.toml")).summary`."""

from timberfem.cases.case import Case
from timberfem.cases.loading import load
from timberfem.cases.result import Result, run
from timberfem.geometry.errors import (
    InputError,
    NoEquilibriumError,
    NotInstalledError,
    TimberfemError,
)

__all__ = [
    "Case",
    "InputError",
    "NoEquilibriumError",
    "NotInstalledError",
    "Result",
    "TimberfemError",
    "load",
    "run",
]
