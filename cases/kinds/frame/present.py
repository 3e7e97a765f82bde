"""A frame's tables, charts and stated assumptions."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from timberfem.cases.kinds.frame.build import Frame, beam_divisions
from timberfem.cases.kinds.frame.keys import FrameKeys
from timberfem.cases.kinds.frame.results import Solved, envelope, member_columns
from timberfem.post.outcome import Field, Presentation, Table


def present_frame(
    case: FrameKeys, frame: Frame, states: Mapping[str, Solved], governing: str
) -> Presentation:
    shown = states[governing]
    caption = f"{case.analysis.type.capitalize()} analysis"
    return Presentation(
        caption=f"{caption}, under {governing}" if len(states) > 1 else caption,
        field=_field(frame, shown),
        safe_loads=frame.safe_loads,
        tables=shown.analysed.tables + _tables(frame, states),
        charts=shown.analysed.charts,
        assumptions=_assumptions(case),
        animations=shown.analysed.animations,
    )


def _field(frame: Frame, shown: Solved) -> Field:
    if shown.peaks is None:
        return "displacement"
    if not len(frame.model.beams):
        return "tension"
    return "moment" if np.isnan(shown.peaks.stress).any() else "stress"


def _tables(frame: Frame, states: Mapping[str, Solved]) -> tuple[Table, ...]:
    structure = frame.model.structure
    joints, members = list(structure.joints), [member.name for member in structure.members]
    supported = [frame.model.node_of[joint] for joint in structure.supports]
    moves, forces, reactions = [], [], []
    for name, state in states.items():
        if state.peaks is None:
            continue
        solution = state.analysed.solution
        motion = np.hstack([solution.displacement, np.degrees(solution.rotation)])[: len(joints)]
        moves.append(_block(name, "joint", joints, _six(motion, "{}_m", "r{}_deg")))
        forces.append(_block(name, "member", members, member_columns(state.peaks)))
        held = _six(solution.reactions[supported], "force_{}_N", "moment_{}_Nm")
        reactions.append(_block(name, "joint", list(structure.supports), held))
    if not moves:
        return ()
    several = len(states) > 1
    tables = [
        Table("reactions", "Reactions", _stacked(reactions, several)),
        Table(
            "displacements", "Displacements of the joints", _stacked(moves, several), not several
        ),
    ]
    if several:  # the members' forces in the state shown are written for every kind
        tables.append(Table("member-peaks", "Members in each case", _stacked(forces, True), False))
    rows = envelope(states)["members"] if several else {}
    if rows:
        columns = {key: [row[key] for row in rows.values()] for key in rows[members[0]]}
        tables.insert(0, Table("envelope", "Envelope", {"member": members} | columns))
    return tuple(tables)


def _six(values: Any, along: str, about: str) -> dict[str, Any]:
    keys = [pattern.format(axis) for pattern in (along, about) for axis in "xyz"]
    return dict(zip(keys, values.T, strict=True))


def _block(case: str, sort: str, names: list[str], columns: Mapping[str, Any]) -> dict[str, Any]:
    return {"case": np.array([case] * len(names), object), sort: np.array(names, object), **columns}


def _stacked(blocks: list[dict[str, Any]], several: bool) -> dict[str, Any]:
    keys = list(blocks[0])[0 if several else 1 :]
    return {key: np.concatenate([block[key] for block in blocks]) for key in keys}


def _assumptions(case: FrameKeys) -> tuple[str, ...]:
    analysis, count = case.analysis.type, beam_divisions(case)
    notes = [
        "Members are linear elastic. Sections twist without warping restraint and do not buckle"
        " locally. Stress is von Mises' in the outer fibre, from axial force, bending and twist.",
        "No safety factor is applied, and no design code is checked: put the factors into the"
        " combinations and the strengths.",
    ]
    if analysis != "linear" and any(member.divisions is None for member in case.members):
        notes.append(
            f"Where no divisions are given, a beam has {count} elements and a cable that"
            f" can sag has {3 * count}."
        )
    if analysis in ("linear", "buckling") and any(m.type == "cable" for m in case.members):
        notes.append("Cables stay straight, and their weight acts at their ends.")
    if analysis == "harmonic":
        notes.append("Forces are shown at the frequency and instant that strain the frame most.")
    return tuple(notes)
