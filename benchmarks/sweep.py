"""A sweep of 1,000 moored booms as a user runs it, on one core and on two."""

import csv
import tempfile
from pathlib import Path

from benchmarks.timing import whole_process
from timberfem.cases.kinds import examples
from timberfem.cases.studies.rows import SOLVED

RANGES = ("water.speed=0.5:2.3:10", "water.heading=-20:25:10", "line.modules=29:38")


def sweep_seconds(workers: int) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        options = [f"--workers={workers}", "--fresh", *(f"--vary={text}" for text in RANGES)]
        seconds, _ = whole_process("sweep", examples()["moored-boom"], "-o", scratch, *options)
        with Path(scratch, "sweep.csv").open(encoding="utf-8") as file:
            solved = sum(row["status"] in SOLVED.values() for row in csv.DictReader(file))
    if solved != 1000:
        raise SystemExit(f"only {solved} of the 1,000 booms were solved")
    return seconds


def main() -> None:
    one, two = sweep_seconds(1), sweep_seconds(2)
    print(f"| Sweep of 1,000 moored booms, whole process, two cores | {two:.1f} s | under 60 s |")
    print(f"| The same, two cores against one ({one:.1f} s) | {one / two:.2f}× | at least 1.7× |")


if __name__ == "__main__":
    main()
