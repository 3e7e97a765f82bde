"""Chanfreau's formulas as the report shows them: in symbols, and with the numbers filled in."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from timberfem.post.outcome import Working
from timberfem.post.quantities import digits


class Step(NamedTuple):
    result: str  # the symbol whose value it gives
    title: str
    formula: str  # with its symbols in braces
    place: str
    unit: str = "Nm"


LOG_STEPS = (
    Step(
        "base",
        "Base formula: the logs that would roll off",
        "1.35 · 0.12 · {H}² · {m} · {g}/({B} · {N})",
        "section 2.4.3, formula 1",
    ),
    Step(
        "main",
        "Main formula: the stow slides on the deck",
        "1.35 · 0.45 · {H}/({k} · {N}) · max({m} · ({a_t} − {μ} · {a_v}) + {PW + PS}, 0)",
        "section 2.4.3, formula 2",
    ),
    Step("design", "Design moment of one upright", "max({base}, {main})", "section 2.4.3"),
)

_LEVER = "{H} · ({q} − 1)/(2 · {q})"
PACKAGE_STEPS = (
    Step("F", "F, the friction between stacks", "min(2 · {μ_i} · {b}/{H}, 1)", "eq. 3.2.1", ""),
    Step("S", "S, the stacks that count (n if F = 0)", "(1 − (1 − {F})^{n})/{F}", "eq. 3.2.1", ""),
    Step(
        "tipping",
        "Tipping, for one side",
        "{m}/{n} · max({a_t} · {H}/2 − {a_v} · {r} · {b}/2, 0) · {S} · {C}",
        "eq. 3.2.2",
    ),
    Step(
        "sliding",
        "Sliding, for one side",
        "{m} · max({a_t} − {μ_2} · {a_v}, 0) · " + _LEVER + " · {C}",
        "eq. 3.3.3",
    ),
    Step(
        "racking",
        "Racking, for one side",
        "max({m} · {a_t} − {f} · {q} · {n} · {rows} · {RS}, 0) · " + _LEVER,
        "eq. 3.4.2",
    ),
    Step(
        "design",
        "Design moment of one upright",
        "1.35/({N} · {k}) · (max({tipping}, {sliding}, {racking}) + {H}/2 · ({PW + PS}))",
        "eq. 3.5.1",
    ),
    Step(
        "solid box",
        "For comparison, the best case for one side: a solid box",
        "{m} · max({a_t} − {μ} · {a_v}, 0) · {H}/10",
        "chapter 3, model A",
    ),
    Step(
        "frictionless",
        "For comparison, the worst case for one side: no friction",
        "{m} · {a_t} · {H}/2",
        "chapter 3, model B",
    ),
    Step(
        "RS_q",
        "For comparison, the racking strength of a bottom package under load",
        "{RS} + {μ_p} · ({q} − 1) · {m_p} · {g}",
        "eq. 3.4.1",
        "N",
    ),
)


def filled(steps: Sequence[Step], values: Mapping[str, float]) -> Iterator[Working]:
    """The steps with their numbers, which are in SI."""
    symbols = {symbol: symbol for symbol in values}
    numbers = {symbol: figure(value) for symbol, value in values.items()}
    for step in steps:
        texts = step.formula.format_map(symbols), step.formula.format_map(numbers)
        source = f"Chanfreau 2009, {step.place}"
        yield Working(step.title, *texts, values[step.result], step.unit, source)


def figure(value: float) -> str:
    """A number within a formula, where a comma parts the arguments and cannot mark thousands."""
    return digits(value).replace(",", "\u202f")
