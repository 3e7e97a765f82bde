"""A sectional river raft under tow: the forces in its rigging, and the lightest that holds."""

from typing import TYPE_CHECKING

from timberfem.cases.case import Case
from timberfem.cases.input.keys import key, table
from timberfem.cases.kinds.raft.keys import RaftKeys, RiggingKeys, TowKeys, TurnKeys

if TYPE_CHECKING:
    from timberfem.post.outcome import Outcome


class RaftCase(Case):
    raft: RaftKeys = key("The raft")
    tow: TowKeys = key("The tug and its bridle")
    turn: TurnKeys | None = key("The bend; without it the raft lies straight", None)
    rigging: RiggingKeys = table("Sizes to check; what is left out is chosen", RiggingKeys)

    def solve(self) -> "Outcome":
        from timberfem.cases.kinds.raft.solve import solve

        return solve(self)


CASE = RaftCase
