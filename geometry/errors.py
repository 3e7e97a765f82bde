"""The three ways in which a run can fail; each has its exit status."""

from dataclasses import dataclass
from typing import ClassVar


class TimberfemError(Exception):
    """A failure that the user can act on. The message is complete without a traceback."""

    exit_status: ClassVar[int] = 2


@dataclass(frozen=True)
class Problem:
    """One fault in the input: the dotted case key, if there is one, and what is wrong."""

    key: str
    message: str
    line: int | None = None


class InputError(TimberfemError, ValueError):
    """Bad input. The message gives the value, the limit and the remedy."""

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message, key)
        self.problems: tuple[Problem, ...] = (Problem(key, message),)
        self.source = ""

    @classmethod
    def of(cls, problems: "list[Problem]", source: str = "") -> "InputError":
        """All the faults of one file, to be reported together."""
        error = cls(problems[0].message, problems[0].key)
        error.problems, error.source = tuple(problems), source
        return error

    def __str__(self) -> str:
        return "\n".join(self._describe(problem) for problem in self.problems)

    def _describe(self, problem: Problem) -> str:
        place = f"{self.source}, line {problem.line}" if problem.line else self.source
        return ": ".join(part for part in (place, problem.key, problem.message) if part)


class NoEquilibriumError(TimberfemError):
    """The structure is a mechanism, is unstable, or the solver did not converge."""

    exit_status = 3


class NotInstalledError(TimberfemError):
    """A library or program is missing. The message says how to get it."""

    exit_status = 4
