"""Case files, and the way in from Python: `run(load("boom.toml")).summary`."""

from timberfem.cases.case import Case
from timberfem.cases.loading import load
from timberfem.cases.result import Result, run
from timberfem.cases.studies.finding import Found, NoAnswerError, find
from timberfem.cases.studies.sweeping import sweep
from timberfem.geometry.errors import (
    InputError,
    NoEquilibriumError,
    NotInstalledError,
    TimberfemError,
)

__all__ = [
    "Case",
    "Found",
    "InputError",
    "NoAnswerError",
    "NoEquilibriumError",
    "NotInstalledError",
    "Result",
    "TimberfemError",
    "find",
    "load",
    "run",
    "sweep",
]
