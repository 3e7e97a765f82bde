"""Run a case, and what can then be done with its result."""

from dataclasses import dataclass, field
from functools import cache
from importlib import metadata
from os import PathLike
from pathlib import Path
from typing import Any

from timberfem.cases.case import FORMAT, Case
from timberfem.cases.input.problems import located
from timberfem.geometry.errors import InputError
from timberfem.mesh.handover import Handover
from timberfem.post.console import console_text
from timberfem.post.outcome import Outcome
from timberfem.post.saving import save_results
from timberfem.post.summary import summarise


@dataclass(frozen=True, repr=False)
class Result:
    """A solved case. `summary` is what `summary.json` holds."""

    case: Case
    summary: dict[str, Any]
    _outcome: Outcome = field(compare=False)

    def __repr__(self) -> str:
        return console_text(self.summary)

    def write(self, folder: str | PathLike[str], *, report: bool = True) -> list[str]:
        """Save the results as `timberfem run` does. Returns notes on what could not be drawn."""
        return save_results(self.summary, self._outcome, Path(folder), report)

    @property
    def _handover(self) -> Handover:
        outcome = self._outcome
        title = self.case.title or self.case.kind
        return Handover(
            title, outcome.solution, outcome.solid_members, outcome.wetted, outcome.export_notes
        )


def run(case: Case) -> Result:
    """Solve a case. Raises `InputError` or `NoEquilibriumError` rather than return a doubt."""
    source = case._source
    try:
        outcome = case.solve()
    except InputError as error:
        raise located(error.problems, source) from None
    summary = {"format": FORMAT, "version": version(), "kind": case.kind, **summarise(outcome)}
    summary["warnings"] += source.warnings if source else ()
    summary |= {"input": case.resolved(), "defaults": case.defaults()}
    return Result(case, summary, outcome)


@cache
def version() -> str:
    return metadata.version("timberfem")
