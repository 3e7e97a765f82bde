"""Points, arrays and member axes. z is up, and all lengths are in metres."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Point = tuple[float, float, float]
Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

GRAVITY = 9.80665
ORIGIN: Point = (0.0, 0.0, 0.0)
MOTIONS = ("x", "y", "z", "rx", "ry", "rz")

# A member within this sine of the vertical counts as vertical, so that rounded coordinates
# cannot turn a column's section.
VERTICAL = 1e-3


def point(coordinates: ArrayLike) -> Point:
    """Three numbers, or two in the plane z = 0, as a point."""
    x, y, *z = np.asarray(coordinates, dtype=float).tolist()
    return (x, y, z[0] if z else 0.0)


def unit(vectors: Floats) -> Floats:
    """The vectors along the last axis, scaled to length one."""
    scaled: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return scaled


def local_axes(chords: Floats, up: Floats | None = None) -> Floats:
    """Local x, y and z of each chord, as the columns of a matrix: shape (..., 3, 3).

    x runs along the chord and `up` lies in the x-z plane. Where `up` is absent or zero it is
    +z, or +x for a vertical chord.
    """
    x = unit(chords)
    vertical = np.hypot(x[..., :1], x[..., 1:2]) < VERTICAL
    reference = np.where(vertical, (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    if up is not None:
        reference = np.where(up.any(axis=-1, keepdims=True), up, reference)
    y = unit(np.cross(reference, x))
    return np.stack([x, y, np.cross(x, y)], axis=-1)
