"""Random moored lines, each checked against a walk from link to link."""

from collections.abc import Iterator
from math import atan2, cos, hypot, radians, sin
from typing import Any

import numpy as np

from benchmarks.moored_walk import in_flow_frame, shoot
from timberfem.cases import load, run
from timberfem.cases.result import Result
from timberfem.geometry.errors import NoEquilibriumError

MODELS = ("three-module", "one-module", "channel", "uniform-drag", "ice")
TOLERANCE = 1e-3


def random_cases(count: int, seed: int = 2021) -> Iterator[dict[str, Any]]:
    """From 0.1 % longer than the chord to three times as long, and up to 70° inclined."""
    random = np.random.default_rng(seed)

    def spread(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    for index in range(count):
        modules, length, model = round(spread(5, 250)), spread(0.3, 12), MODELS[index % len(MODELS)]
        chord = modules * length / (1 + spread(1e-3, 2))
        heading, speed = random.uniform(-180, 180), random.uniform(0.1, 0.9) * length**0.5
        bearing = radians(heading + random.choice((-90, 90)) + random.uniform(-70, 70))
        start = random.uniform(-5e6, 5e6, 2) * (index % 2)
        step = chord * np.array([cos(bearing), sin(bearing)])
        places = (start + np.outer(np.linspace(-0.2, 1.2, 5), step)).tolist()
        profile = [{"x": x, "y": y, "speed": speed * random.uniform(0.5, 1)} for x, y in places]
        yield {
            "kind": "moored-boom",
            "line": {"anchors": [start.tolist(), (start + step).tolist()], "modules": modules},
            "module": {"length": length, "draft": length * random.uniform(0.15, 0.4)},
            "water": {"heading": heading}
            | ({"speed": speed} if index % 3 else {"profile": profile}),
            "load": {
                "model": model,
                "yaw_moment": bool(random.integers(2)),
                "debris_factor": random.uniform(1, 2),
            }
            | ({"ice_load": spread(100, 1e4)} if model == "ice" else {}),
        }


def error_against_walk(result: Result) -> float:
    """The largest relative error in the two anchor forces and the sag; infinite if no walk fits.

    The walk starts 2 % off the FE force and closes on the far anchor by itself. A walk along a
    few sharply kinked modules is easily lost, and then starts again from nearer.
    """
    case, fem = result.summary["input"], result.summary["fem"]
    direction, force = radians(fem["anchor_directions_deg"][0]), fem["tension_start_N"]
    x, y = in_flow_frame(case, force * cos(direction), force * sin(direction))
    chords = np.diff(result._outcome.solution.positions[:, :2], axis=0).tolist()
    near = [atan2(*in_flow_frame(case, *chord)[::-1]) for chord in chords]
    walks = (shoot(case, (off * x, off * y), near) for off in (1.02, 1.001, 1.00001))
    walked = next(filter(None, walks), None)
    if walked is None:
        return float("inf")
    far_x, far_y = walked.hinges[-1]
    sag = max(abs(x * far_y - y * far_x) for x, y in walked.hinges) / hypot(far_x, far_y)
    found = {"tension_start_N": hypot(*walked.start), "tension_end_N": hypot(*walked.end)}
    return max(abs(float(fem[key]) / value - 1) for key, value in (found | {"sag_m": sag}).items())


def main(count: int = 300) -> None:
    errors = []
    for case in random_cases(count):
        try:
            errors.append(error_against_walk(run(load(case))))
        except NoEquilibriumError:
            continue
    wrong = sum(error > TOLERANCE for error in errors)
    print(f"| Random moored lines that converge | {len(errors)} of {count} | at least 99 % |")
    print(
        f"| Of those, over {100 * TOLERANCE:g} % from a link-by-link walk |"
        f" {wrong} (largest error {100 * max(errors):.2g} %) | none |"
    )


if __name__ == "__main__":
    main()
