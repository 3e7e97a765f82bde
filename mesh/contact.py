"""Which parts lie near one another, and the sets that pairs of them make."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from timberfem.geometry.space import Floats


def meeting_boxes(boxes: Floats) -> Iterator[tuple[int, int]]:
    """The pairs of boxes that overlap or touch. Each is its lowest and highest corner."""
    if not len(boxes):
        return
    axis = int(np.ptp(boxes[:, 0], axis=0).argmax())
    order = np.argsort(boxes[:, 0, axis], kind="stable")
    low, high = boxes[order, 0], boxes[order, 1]
    stops = np.searchsorted(low[:, axis], high[:, axis], side="right")
    for first, stop in enumerate(stops.tolist()):
        later = slice(first + 1, stop)
        meets = ((low[later] <= high[first]) & (high[later] >= low[first])).all(axis=1)
        yield from ((int(order[first]), second) for second in order[later][meets].tolist())


def linked_sets(count: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The numbers below `count`, in the sets that the pairs link, each set and all in order."""
    rows, columns = np.array(list(pairs), dtype=np.intp).reshape(-1, 2).T
    links = coo_array((np.ones(len(rows)), (rows, columns)), shape=(count, count))
    sets: dict[int, list[int]] = {}
    for index, label in enumerate(connected_components(links, directed=False)[1].tolist()):
        sets.setdefault(label, []).append(index)
    return list(sets.values())
