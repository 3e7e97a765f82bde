"""Our solver beside OpenSeesPy and PyNite. Each time covers building the model and solving it."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np

from benchmarks import programs
from benchmarks.problems import STEPS, Problem, cable_net, frame
from benchmarks.timing import median_seconds
from timberfem.geometry.space import Floats

Program = Callable[[], Floats]

SYSTEMS = ("Mumps", "UmfPack", "SparseSYM", "BandSPD", "ProfileSPD")
WIND = (1e3, 2e3, -2e4)


def opensees_options(problem: Problem) -> dict[str, Program]:
    steps = STEPS if problem.analysis == "corotational" else 1
    return {f"OpenSeesPy, {s}": partial(programs.opensees, problem, s, steps) for s in SYSTEMS}


def compare(
    title: str, problem: Problem, rivals: dict[str, Program], tolerance: float, target: int
) -> None:
    """Check every rival's answer, then time the one that was fastest."""
    ours, trials = programs.timberfem(problem), {}
    for name, rival in rivals.items():
        start = perf_counter()
        gap = float(np.abs(rival() - ours).max() / np.abs(ours).max())
        trials[name] = perf_counter() - start, gap
        if not gap <= tolerance:
            raise SystemExit(f"{title}: {name} differs from timberfem by {gap:.1e}")
    fastest = min(trials, key=lambda name: trials[name])
    mine, theirs = (
        median_seconds(f) for f in (partial(programs.timberfem, problem), rivals[fastest])
    )
    print(
        f"| {title} | {mine:.2f} s against {theirs:.2f} s ({fastest}): {theirs / mine:.1f}× faster;"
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
