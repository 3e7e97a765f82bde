"""What the searches in docs/studies.md print."""

from timberfem.cases import find, load
from timberfem.cases.kinds import examples


def found_text():
    case = load(examples()["deck-stow"])
    answers = (
        find(case, "motion.transverse", "0.2 g", "0.8 g"),
        find(case, "uprights.per_side", 2, 12),
        find(case, "stow.mass", "100 t", "900 t", result="lashing_tension_N", limit="40 kN"),
    )
    return "```text\n" + "\n\n".join(map(str, answers)) + "\n```"
