"""Which parts are joined, and how much of a structure a mesh covers unless told."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from timberfem.geometry.solids import Part
from timberfem.mesh.contact import linked_sets
from timberfem.mesh.model import LineModel
from timberfem.mesh.parts import member_of, placed
from timberfem.mesh.volume.chains import find_mitres
from timberfem.mesh.volume.layout import Layout

Joined = list[Part]

# What a default mesh may hold, so that it takes seconds to make and to open.
MOST_ELEMENTS = 600_000
_MOST_KNOTTED_ELEMENTS, _MOST_KNOTTED_PIECES = 150_000, 120  # not counting copies
_MOST_TRIED = 400  # parts of one joined set
_LOOSE = 2  # the rank of cargo, after members and built parts; it gets half the room
_BUILT = ("steel", "float", "hull")  # finishes of what is welded or bolted, unlike cargo and rope


def joined_sets(parts: Sequence[Part], model: LineModel) -> list[Joined]:
    """The parts, in sets that get one conforming mesh each.

    Beams and trusses are joined to those that share a joint with them, and a cable only to the
    one cable that continues it. Built parts that move with the same joints are joined, as is one
    that follows a single joint to the members there. Cargo and rigging lie loose.
    """
    sharing: defaultdict[object, list[int]] = defaultdict(list)
    cables: defaultdict[str, list[int]] = defaultdict(list)
    for index, part in enumerate(parts):
        if member := member_of(part, model):
            for joint in part.follows:
                (cables if member.type == "cable" else sharing)[joint].append(index)
        elif part.finish in _BUILT and part.follows:
            sharing[part.follows if len(part.follows) > 1 else part.follows[0]].append(index)
    pairs = [pair for indices in sharing.values() for pair in pairwise(indices)]
    pairs += [
        (first, others[0])
        for first, *others in cables.values()
        if len(others) == 1 and _in_line(parts[first], parts[others[0]])
    ]
    return [[parts[index] for index in set_] for set_ in linked_sets(len(parts), pairs)]


def default_cover(
    sets: Sequence[Joined], model: LineModel, layout: Callable[[Joined], Layout]
) -> list[Joined]:
    """As much as fits the default's limits: the structure first, then cargo, then rigging.

    Each group is taken whole or not at all, except the first, of which as much as fits is taken.
    """
    groups: defaultdict[tuple[int, str], list[Joined]] = defaultdict(list)
    for set_ in sets:
        groups[_rank(set_[0], model), set_[0].group].append(set_)
    budget, taken = _Budget(layout), list[Joined]()
    for key in sorted(groups, key=lambda key: key[0]):
        more = budget.after(groups[key])
        if more and (key[0] < _LOOSE or not taken or more.elements < MOST_ELEMENTS / 2):
            budget = more
            taken += groups[key]
        elif not taken:
            budget, taken = _first_part_of(groups[key], budget)
    return taken


@dataclass(frozen=True)
class _Budget:
    layout: Callable[[Joined], Layout]
    elements: float = 0.0
    distinct: tuple[Layout, ...] = ()

    def after(self, sets: Sequence[Joined]) -> "_Budget | None":
        """The budget with some more sets paid for, if it can pay for them."""
        elements, distinct = self.elements, {id(layout): layout for layout in self.distinct}
        for set_ in sets:
            if len(set_) > _MOST_TRIED:
                return None
            layout = self.layout(set_)
            elements += sum(layout.counts(None))
            if elements > MOST_ELEMENTS:
                return None
            if layout.knotted:
                distinct[id(layout)] = layout
        if sum(len(layout.knotted) for layout in distinct.values()) > _MOST_KNOTTED_PIECES:
            return None
        if sum(layout.counts(None)[1] for layout in distinct.values()) > _MOST_KNOTTED_ELEMENTS:
            return None
        return _Budget(self.layout, elements, tuple(distinct.values()))


def _rank(part: Part, model: LineModel) -> int:
    member = member_of(part, model)
    if part.finish == "rigging" or (member and member.type == "cable"):
        return _LOOSE + 1
    return 0 if member else 1 if part.finish in _BUILT else _LOOSE


def _first_part_of(sets: Sequence[Joined], budget: _Budget) -> tuple[_Budget, list[Joined]]:
    """The leading sets that fit; failing that, the leading parts of the first, one at least."""
    taken = []
    for set_ in sets:
        if not (more := budget.after([set_])):
            break
        budget = more
        taken.append(set_)
    if taken:
        return budget, taken
    parts = list(_outwards(sets[0]))[:_MOST_TRIED]
    while len(parts) > 1 and not budget.after([parts]):
        parts = parts[: len(parts) * 2 // 3]
    return budget.after([parts]) or _Budget(budget.layout, MOST_ELEMENTS), [parts]


def _outwards(parts: Joined) -> Iterator[Part]:
    """Joined parts in an order in which each is joined to an earlier one."""
    at: defaultdict[str, list[int]] = defaultdict(list)
    for index, part in enumerate(parts):
        for joint in part.follows:
            at[joint].append(index)
    order, seen = [0], {0}
    for index in order:
        yield parts[index]
        near = {other for joint in parts[index].follows for other in at[joint]} - seen
        order += sorted(near)
        seen |= near


def _in_line(first: Part, second: Part) -> bool:
    return bool(find_mitres([placed(part.solids[0], part) for part in (first, second)]))
