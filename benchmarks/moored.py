"""How the time and memory of a moored line grow with its length."""

import tracemalloc
from functools import partial
from itertools import pairwise

from benchmarks.timing import median_seconds
from timberfem.cases import Case, load, run

COUNTS = (200, 2_000, 20_000)


def line(modules: int) -> Case:
    """Modules of 6 m, on a chord of 89 % of their length that lies 27° from square."""
    return load(
        {
            "kind": "moored-boom",
            "line": {"anchors": [[0, 0], [2.4 * modules, 4.8 * modules]], "modules": modules},
            "module": {"length": 6, "draft": 1.6},
            "water": {"speed": 1.5},
        }
    )


def peak_megabytes(case: Case) -> float:
    """Of Python's and numpy's allocations during one run."""
    tracemalloc.start()
    run(case)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    cases = [line(count) for count in COUNTS]
    seconds = [median_seconds(partial(run, case)) for case in cases]
    megabytes = [peak_megabytes(case) for case in cases]
    print(f"| Moored line of 200 modules, 1,200 m | {seconds[0]:.3f} s | under 0.2 s |")
    for what, unit, figures in (("time", "s", seconds), ("memory", "MB", megabytes)):
        listed = ", ".join(f"{figure:.3g}" for figure in figures)
        growth = max(after / before for before, after in pairwise(figures))
        print(
            f"| Moored line, {what} at 200, 2,000 and 20,000 modules | {listed} {unit}:"
            f" up to {growth:.1f}× | at most 12× per 10× |"
        )


if __name__ == "__main__":
    main()
