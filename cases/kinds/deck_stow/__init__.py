"""Uprights and hog lashings that hold logs or packages on a ship's deck."""

from timberfem.cases.kinds.deck_stow.keys import DeckStowKeys
from timberfem.cases.kinds.deck_stow.solve import solve_stow
from timberfem.post.outcome import Outcome


class DeckStowCase(DeckStowKeys):
    def solve(self) -> Outcome:
        return solve_stow(self)


CASE = DeckStowCase
