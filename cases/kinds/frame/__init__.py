"""Any frame of beams, trusses, cables, springs and rigid bodies."""

from timberfem.cases.kinds.frame.keys import FrameKeys
from timberfem.cases.kinds.frame.solve import solve_frame
from timberfem.post.outcome import Outcome


class FrameCase(FrameKeys):
    def solve(self) -> Outcome:
        return solve_frame(self)


CASE = FrameCase
