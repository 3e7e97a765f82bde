"""The solved line model as files: `results.vtu`, and the table of member forces."""

from pathlib import Path
from typing import Any

import numpy as np

from timberfem.post.fields import Peaks
from timberfem.post.outcome import Table
from timberfem.solvers.solution import Solution


def write_vtu(path: Path, solution: Solution, peaks: Peaks) -> None:
    """The nodes as built and one line a beam or bar element, in SI."""
    import meshio

    model = solution.model
    cells = [("line", np.vstack([model.beams.nodes, model.bars.nodes]))]
    cell_data = peaks.columns() | {
        "member": np.concatenate([model.beams.member, model.bars.member]).astype(np.int32),
        "slack": peaks.slack.astype(np.uint8),
    }
    if not len(peaks.slack):  # bodies on springs: readers need some cell to hang the nodes on
        cells, cell_data = [("vertex", np.arange(len(model.points))[:, None])], {}
    point_data = {
        "displacement_m": solution.displacement,
        "rotation_rad": solution.rotation,
        "load_N": solution.loads.nodal[:, :3],
        "reaction_N": solution.reactions[:, :3],
        "reaction_moment_Nm": solution.reactions[:, 3:],
    }
    blocks = {name: [values] for name, values in cell_data.items()}
    meshio.vtu.write(path, meshio.Mesh(model.points, cells, point_data, blocks), compression=None)


def member_forces(solution: Solution, peaks: Peaks) -> Table:
    """One row a member, with the value of largest size that each quantity takes along it."""
    model = solution.model
    members = model.structure.members
    owner = np.concatenate([model.beams.member, model.bars.member])
    order = np.argsort(owner, kind="stable")
    starts = np.searchsorted(owner[order], np.arange(len(members)))
    columns: dict[str, Any] = {
        "member": [member.name for member in members],
        "type": [member.type for member in members],
    }
    for name, values in peaks.columns().items():
        high, low = (pick.reduceat(values[order], starts) for pick in (np.maximum, np.minimum))
        columns[name] = np.where(high >= -low, high, low)
    return Table("member-forces", "Largest forces in each member", columns)
