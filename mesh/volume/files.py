"""The volume mesh of a structure, from the choice of parts to the files and the report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from timberfem.geometry.solids import Part
from timberfem.geometry.space import Floats
from timberfem.mesh.bent import Deformation
from timberfem.mesh.cad.session import GmshError
from timberfem.mesh.handover import ExportOptions, Handover
from timberfem.mesh.selection import as_built, tally
from timberfem.mesh.volume.cover import Joined, default_cover, joined_sets
from timberfem.mesh.volume.faces import ROLES, face_groups
from timberfem.mesh.volume.limits import require_room
from timberfem.mesh.volume.mesher import Mesher
from timberfem.mesh.volume.tetrahedra import Tetrahedra, side_by_side
from timberfem.mesh.volume.writers import NamedMesh, write_msh, write_su2, write_vtu

_WRITERS = {".msh": write_msh, ".vtu": write_vtu, ".su2": write_su2}


def write(handover: Handover, paths: Sequence[Path], options: ExportOptions) -> list[str]:
    suffixes = {path.suffix for path in paths}
    order = 1 if suffixes == {".su2"} else options.order or 2
    named, notes = named_mesh(handover, options, order)
    for path in paths:
        _WRITERS[path.suffix](named, path)
    if ".su2" in suffixes and 2 in (order, options.order):
        notes.append("SU2 has no second-order elements: it holds the corners alone.")
    counts = Counter(group.role for group in named.marked)
    marked = ", ".join(f"{role}_* ({counts[role]:,})" for role in ROLES if counts[role])
    return [
        f"In metres: {tally(named.parts)}.",
        *named.mesh.report(),
        f"Named faces: {marked or 'none, as no support or load acts on these parts'}.",
        *notes,
    ]


def named_mesh(
    handover: Handover, options: ExportOptions, order: int
) -> tuple[NamedMesh, list[str]]:
    selection, model = as_built(handover, options.part), handover.state.model
    deformation = Deformation(handover) if options.deformed else None
    sets = joined_sets(selection.parts, model)
    with Mesher(options.size) as mesher:
        if options.part is None:
            sets = default_cover(sets, model, mesher.layout)
        require_room([mesher.layout(set_) for set_ in sets], options.size)
        changes: list[str] = []
        bodies = [
            body for set_ in sets for body in _bodies(mesher, set_, order, deformation, changes)
        ]
    parts = [part for set_ in sets for part in set_]
    firsts = np.cumsum([0, *(len(set_) for set_, _, _ in bodies)])
    mesh = side_by_side(
        [
            replace(m, owner=m.owner + first)
            for (_, m, _), first in zip(bodies, firsts, strict=False)
        ]
    )
    groups = face_groups(mesh, parts, handover.state)
    mesh = replace(mesh, points=np.vstack([points for _, _, points in bodies]))
    if not mesh.is_valid:
        raise GmshError("an element came out inverted; try another --size, or fewer parts")
    notes = [f"Note: {change}." for change in dict.fromkeys(changes)]
    names = {part.name for part in parts}
    if left := [part for part in selection.parts if part.name not in names]:
        notes.append(
            f"Left out to keep the mesh small: {tally(left)}. Ask for a group or part with --part,"
            " or for everything with --part all."
        )
    return NamedMesh(mesh, parts, groups), [*notes, *selection.notes]


def _bodies(
    mesher: Mesher, parts: Joined, order: int, deformation: Deformation | None, changes: list[str]
) -> Iterator[tuple[Joined, Tetrahedra, Floats]]:
    """A set's mesh as built, and where its points go. As a last resort, each part's own."""
    try:
        mesh, changed = mesher.mesh(parts)
        mesh = mesh.of_order(order)
        points = _moved(mesh, parts, deformation) if deformation else mesh.points
    except GmshError:
        if len(parts) == 1:
            raise
        changes.append(
            f"{parts[0].name} and the parts joined to it could not be given one valid mesh; they"
            " are meshed apart and share NO nodes, so tie them in the solver"
        )
        for part in parts:
            yield from _bodies(mesher, [part], order, deformation, changes)
    else:
        changes += changed
        yield parts, mesh, points


def _moved(mesh: Tetrahedra, parts: Sequence[Part], deformation: Deformation) -> Floats:
    """The points in the solved shape. One that parts share goes to the mean of their places."""
    moves, shares = np.zeros_like(mesh.points), np.zeros((len(mesh.points), 1))
    for index, part in enumerate(parts):
        nodes = np.unique(mesh.cells[mesh.owner == index])
        moves[nodes] += deformation.points(part, mesh.points[nodes]) - mesh.points[nodes]
        shares[nodes] += 1
    moved = replace(mesh, points=mesh.points + moves / shares)
    if not moved.is_valid and moved.order == 2:
        moved = moved.straightened()
    if not moved.is_valid:
        raise GmshError(
            f"{parts[0].name} bends too sharply for its elements; give a smaller --size, or leave"
            " out --deformed"
        )
    return moved.points
