"""Refuse a mesh that would not fit in memory, before any is taken."""

import os
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from math import ceil, floor, log10
from pathlib import Path

from timberfem.geometry.errors import InputError
from timberfem.mesh.volume.layout import Layout

MOST_TETRAHEDRA = 10_000_000
BYTES_EACH = 1200
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def estimate(layouts: Sequence[Layout], size: float | None) -> float:
    """About how many tetrahedra some sets of parts will have."""
    distinct = {id(layout): layout for layout in layouts}
    copies = Counter(map(id, layouts))
    return sum(sum(layout.counts(size)) * copies[key] for key, layout in distinct.items())


def require_room(layouts: Sequence[Layout], size: float | None) -> None:
    count, limit = estimate(layouts, size), min(MOST_TETRAHEDRA, _memory() / 2 / BYTES_EACH)
    if count <= limit:
        return
    remedy = "no size would do, so name fewer parts with --part"
    if estimate(layouts, 1e6) < limit:
        low, high = size or 1e-6, 1e6
        while high > 1.05 * low:
            middle = (low * high) ** 0.5
            low, high = (low, middle) if estimate(layouts, middle) < 0.5 * limit else (middle, high)
        if high < 1e6:
            remedy = f"--size {_rounded_up(high):g}m would do, or name fewer parts with --part"
    at = "at the default size" if size is None else f"at {size:g} m"
    raise InputError(
        f"{at} the mesh would have about {_rounded_up(count):,.0f} elements and need"
        f" {_rounded_up(count * BYTES_EACH / 1e9):,.0f} GB of memory; the limit is"
        f" {limit:,.0f} elements; {remedy}",
        "--size",
    )


def _rounded_up(value: float) -> float:
    """To two significant figures."""
    step = 10.0 ** (floor(log10(value)) - 1)
    return ceil(value / step) * step


def _memory() -> float:
    """The bytes that this machine, or the container that we run in, has."""
    known = []
    with suppress(AttributeError, ValueError):  # Windows has no sysconf
        known.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            known.append(int(Path(path).read_text(encoding="ascii")))
    return min(known, default=8e9)
