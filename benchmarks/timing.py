"""How the benchmarks take their times."""

from collections.abc import Callable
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
