"""A dredger on spuds in waves."""

from timberfem.cases.case import Case
from timberfem.cases.kinds.dredger.keys import DredgerKeys
from timberfem.post.outcome import Outcome


class DredgerCase(DredgerKeys, Case):
    def solve(self) -> Outcome:
        from timberfem.cases.kinds.dredger.solve import solve

        return solve(self)


CASE = DredgerCase
