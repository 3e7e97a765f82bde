"""How the benchmarks take their times."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median
from time import perf_counter


def median_seconds(function: Callable[[], object], repeats: int = 5) -> float:
    """The median wall time of a call, after one call that warms imports and caches."""
    function()
    times = []
    for _ in range(repeats):
        start = perf_counter()
        function()
        times.append(perf_counter() - start)
    return median(times)


def whole_process(*words: str | Path, repeats: int = 5) -> tuple[float, float]:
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
