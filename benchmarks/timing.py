"""How the benchmarks take their times."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter

REPEATS = 5


def seconds(function: Callable[[], object]) -> float:
    start = perf_counter()
    function()
    return perf_counter() - start


def median_seconds(function: Callable[[], object], repeats: int = REPEATS) -> float:
    """The median wall time of a call, after one call that warms imports and caches."""
    function()
    return median(seconds(function) for _ in range(repeats))


def whole_process(*words: str | Path, repeats: int = REPEATS) -> tuple[float, float]:
    """The median wall time of a `timberfem` command, and its peak resident memory in MB."""
    command = [Path(sys.executable).with_name("timberfem"), *words]
    times, peaks = [], []
    for _ in range(repeats):
        start = perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        times.append(perf_counter() - start)
        peaks.append(usage.ru_maxrss * 1024 / 1e6)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, command)
    return median(times), max(peaks)
