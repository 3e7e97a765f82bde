"""Our solver beside OpenSeesPy and PyNite. Each time covers building the model and solving it."""

import sys
from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np

from benchmarks import programs
from benchmarks.problems import STEPS, Problem, cable_net, frame
from benchmarks.timing import REPEATS, seconds
from timberfem.geometry.space import Floats

Program = Callable[[], Floats]

SYSTEMS = ("Mumps", "UmfPack", "SparseSYM", "BandSPD", "ProfileSPD")
# In an eigenproblem SparseSYM gives no answer, and UmfPack takes twenty times as long as these.
EIGEN_SYSTEMS = ("Mumps", "BandSPD", "ProfileSPD")
WIND = (1e3, 2e3, -2e4)


def opensees_options(problem: Problem) -> dict[str, Program]:
    steps = STEPS if problem.analysis == "corotational" else 1
    systems = EIGEN_SYSTEMS if problem.analysis == "modal" else SYSTEMS
    return {f"OpenSeesPy, {s}": partial(programs.opensees, problem, s, steps) for s in systems}


def compare(
    title: str, problem: Problem, rivals: dict[str, Program], tolerance: float, target: int
) -> None:
    """Check every rival's answer, then time the fastest, in turns with ours."""
    mine = partial(programs.timberfem, problem)
    ours, trials = mine(), {}
    for name, rival in rivals.items():
        start = perf_counter()
        gap = float(np.abs(rival() - ours).max() / np.abs(ours).max())
        took = perf_counter() - start
        print(f"{title}: {name} took {took:.2f} s and differs by {gap:.0e}", file=sys.stderr)
        if not gap <= tolerance:
            raise SystemExit(f"that is more than the {tolerance:g} allowed")
        trials[name] = took, gap
    fastest = min(trials, key=lambda name: trials[name])
    turns = [(seconds(mine), seconds(rivals[fastest])) for _ in range(REPEATS)]
    own, theirs = np.median(turns, axis=0)
    print(
        f"| {title} | {own:.2f} s against {theirs:.2f} s ({fastest}): {theirs / own:.1f}× faster;"
        f" answers within {trials[fastest][1]:.0e} | {target}× |",
        flush=True,
    )


def main() -> None:
    long = frame("corotational", (200, 4), 1, (1e4, 5e4, -2e5))
    tall, net = frame("linear", (15, 15), 10, WIND), cable_net(71)
    swaying = frame("modal", (15, 15), 10, WIND)
    for title, problem, tolerance, target in (
        (f"Corotational frame, {len(long.pairs):,} beams, ten steps", long, 5e-3, 5),
        (f"Linear frame, {len(tall.pairs):,} beams", tall, 1e-6, 2),
        (f"Pretensioned net, {len(net.pairs):,} cables", net, 1e-6, 2),
        ("Ten lowest modes of the linear frame", swaying, 1e-3, 2),
    ):
        compare(title, problem, opensees_options(problem), tolerance, target)
    compare("The linear frame", tall, {"PyNite": partial(programs.pynite, tall)}, 1e-6, 20)


if __name__ == "__main__":
    main()
