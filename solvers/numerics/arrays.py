"""The array types, and the few operations that every solver shares."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Value: TypeAlias = float | Array
"""One number, or one for each point of a sweep."""
Mask: TypeAlias = bool | np.bool_ | Array

# Linux's allocator returns every large array to the system, and a sweep then spends a third of its
# time on getting fresh pages. Once it has freed one block of this size, it keeps smaller ones.
np.empty(31 * 2**20, np.uint8)


def per_point(value: Value | Mask | complex) -> Array:
    """Give a value a last axis, so that it broadcasts against a curve or a spectrum."""
    return np.asarray(value)[..., None]


def without_noise(values: Array, scale: Value) -> Array:
    """Zero where a value is only what rounding leaves of terms as large as `scale`."""
    return np.where(np.abs(values) < 1e-11 * scale, 0, values)


def without_repeats(values: Array) -> Array:
    """With a length of one on each axis along which nothing changes. It broadcasts as before."""
    for axis in range(values.ndim):
        first = values[(*[slice(None)] * axis, slice(1))]
        if values.shape[axis] > 1 and (values == first).all():
            values = first
    return values


def peak(curve: Array) -> Array:
    """The greatest value of a smooth periodic curve, found between its samples."""
    return _vertices(curve, curve.argmax(axis=-1))[0]


def minimum(curve: Array) -> Array:
    """The least value of a smooth periodic curve, found between its samples."""
    return _vertices(curve, curve.argmin(axis=-1))[0]


def peak_to_peak(curve: Array) -> Array:
    """Peak to peak of a smooth periodic curve."""
    highest, lowest = _vertices(curve, curve.argmax(axis=-1), curve.argmin(axis=-1))
    return highest - lowest


def _vertices(curve: Array, *indices: Array) -> Array:
    """For each index, the vertex of the parabola through that sample and its two neighbours."""
    samples, flat = curve.shape[-1], curve.reshape(-1)
    columns = np.array(indices).reshape(len(indices), -1)
    places = _around(samples).take(columns, axis=1) + np.arange(0, len(flat), samples)
    before, at, after = flat.take(places).astype(float, copy=False)
    bend = (before - at) + (after - at)
    vertices = at - (after - before) ** 2 / (8 * (bend + (bend == 0)))
    return vertices.reshape(len(indices), *curve.shape[:-1])


@lru_cache(maxsize=32)
def _around(samples: int) -> Array:
    """Three rows: the sample before each one, itself, and the one after it."""
    return (np.arange(samples) + np.arange(-1, 2)[:, None]) % samples


def prominent_peaks(curve: Array, least: float) -> list[int]:
    """The places of those that stand at least so high over the dips toward any higher ground.

    scipy.signal would do, but importing it takes longer than a report's other work.
    """

    def dip(side: Array) -> float:
        return side[: np.argmax(np.append(side > side[0], True))].min()

    tops = 1 + np.flatnonzero((curve[1:-1] > curve[:-2]) & (curve[1:-1] >= curve[2:]))
    heights = {int(at): curve[at] - max(dip(curve[at::-1]), dip(curve[at:])) for at in tops}
    return [at for at, height in heights.items() if height >= least]


def find_root(
    function: Callable[[Array], Array],
    low: Value,
    high: Value,
    tolerance: float = 1e-7,
    most_steps: int = 60,
) -> Array:
    """Where an increasing function crosses zero between two bounds, at every point at once.

    It uses the Illinois form of false position, and stops when |function| ≤ tolerance. Where the
    bounds hold no crossing, the nearer bound is returned. scipy.optimize would do, but importing
    it takes longer than a whole run.
    """
    below, above = function(np.asarray(low, float)), function(np.asarray(high, float))
    root = np.where(below >= 0, low, high)
    searching = (below < 0) & (above > 0)
    side = np.zeros(root.shape)
    for _ in range(most_steps):
        if not searching.any():
            break
        share = below / np.where(searching, below - above, 1)
        root = np.where(searching, low + share * (high - low), root)
        miss = function(root)
        short = miss < 0
        # Halving the end that stays put twice running keeps both ends moving.
        below = np.where(short, miss, np.where(side > 0, below / 2, below))
        above = np.where(short, np.where(side < 0, above / 2, above), miss)
        low, high = np.where(short, root, low), np.where(short, high, root)
        side = np.where(short, -1.0, 1.0)
        searching = searching & (np.abs(miss) > tolerance)
    return root
