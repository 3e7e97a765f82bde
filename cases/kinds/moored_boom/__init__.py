"""A debris or ice boom: a line of floating modules between anchors in a current."""

from timberfem.cases.kinds.moored_boom.keys import MooredKeys
from timberfem.cases.kinds.moored_boom.solve import solve_moored
from timberfem.post.outcome import Outcome


class MooredCase(MooredKeys):
    def solve(self) -> Outcome:
        return solve_moored(self)


CASE = MooredCase
