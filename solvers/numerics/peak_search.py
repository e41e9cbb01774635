"""The greatest values of some functions along a line, for many points at once.

Positions run from 0 to 1 and stand on a first axis, before those of the points. The caller names
every narrow peak in advance, so the search only has to climb.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array

Heights = Callable[[Array], Array]
"""From positions to the functions' values there, with the functions on a new first axis."""

_TOLERANCE = 2e-3
"""Of the gain that a climb may leave to its last step, which takes nearly all of it."""
_END_PROBE = 1e-3
_RIVAL_SHARE = 0.5
"""A resonance whose centre is lower than this share of the greatest value cannot win."""
_SAME_PLACE = 1e-9
_FEW_POSITIONS = 100
"""A call for so few costs mostly Python's own time, so it takes two rounds' steps at once."""


@dataclass(frozen=True)
class Peaks:
    """Known narrow peaks, each by its centre and half-width. A row that a point lacks is NaN."""

    centres: Array
    widths: Array


def search_line(
    heights: Heights, seeds: Array, peaks: Peaks, every_peak: bool = False, rounds: int = 12
) -> None:
    """Call `heights` until it has met the top of each function, or of its `every_peak`.

    The caller keeps what it needs of those calls. Each round looks on both sides of every local
    maximum that could still hide a greater value, going by the slopes beside it. NaN counts as
    lowest, and infinity ends the search for that function.
    """
    line = _Line(heights, every_peak)
    line.add(np.concatenate([seeds, _filled(peaks.centres)]))
    if len(peaks.centres):
        rivals = line.standing()[len(seeds) :] * np.isfinite(peaks.centres)
        chosen, wanted = _best(rivals - (0 if every_peak else _RIVAL_SHARE))
        centre, width = (np.take_along_axis(a, chosen, 0) for a in (peaks.centres, peaks.widths))
        flanks = np.concatenate([centre - width, centre + width]).clip(0, 1)
        line.add(_filled(np.where(np.concatenate([wanted, wanted]), flanks, np.nan), 0.3))
    for _ in range(rounds):
        if not len(positions := line.beside_open_peaks()):
            break
        line.add(positions)
    if rounds:
        line.add(line.vertices())


class _Line:
    def __init__(self, heights: Heights, every_peak: bool) -> None:
        self._heights, self._every_peak = heights, every_peak
        self._positions: list[Array] = []
        self._values: list[Array] = []

    def add(self, positions: Array) -> None:
        if len(positions):
            values = self._heights(positions)
            self._positions.append(np.broadcast_to(positions, values.shape[1:]))
            self._values.append(np.where(np.isnan(values), -np.inf, values))

    def standing(self) -> Array:
        """How near each position so far comes to the top of any function, from 0 to 1."""
        values = np.concatenate(self._values, axis=1)
        best = values.max(axis=1, keepdims=True)
        with np.errstate(all="ignore"):
            return np.nan_to_num(1 - (best - values) / _size(values)).max(axis=0).clip(1e-9)

    def beside_open_peaks(self) -> Array:
        x, values, left, right, rise, fall = self._sorted()
        at_end = np.isinf(left) | np.isinf(right)
        with np.errstate(all="ignore"):
            gain = np.maximum(rise / left * right, fall / right * left)
            unprobed = np.minimum(left, right) > 2 * _END_PROBE
            gain = np.where(at_end, unprobed * 0.2 * np.abs(values), gain)
            if self._every_peak:
                promise = gain / np.abs(values)
            else:
                promise = (values + gain - values.max(axis=1, keepdims=True)) / _size(values)
            is_peak = (rise >= 0) & (fall >= 0) & np.isfinite(values) & ((rise > 0) | (fall > 0))
        promise = np.where(is_peak, np.nan_to_num(promise), 0).max(axis=0)
        chosen, wanted = _best(promise - _TOLERANCE)
        x, left, right = (np.take_along_axis(a, chosen, 0) for a in (x, left, right))
        # A side that is much the wider is approached from the peak, in doubling steps.
        before = np.where(np.isinf(left), _END_PROBE, -np.minimum(left / 2, 2 * right))
        after = np.where(np.isinf(right), -_END_PROBE, np.minimum(right / 2, 2 * left))
        steps = [before, after]
        if x.size <= _FEW_POSITIONS:
            steps += [before / 2, after / 2]
        positions = np.where(wanted, (x + np.array(steps)).clip(0, 1), np.nan)
        return _filled(positions.reshape(-1, *x.shape[1:]), 0.7)

    def vertices(self) -> Array:
        """The top of the parabola through each best position and its neighbours."""
        x, values, left, right, rise, fall = self._sorted()
        with np.errstate(all="ignore"):
            step = (rise * right**2 - fall * left**2) / (2 * (rise * right + fall * left))
            tops = (rise >= 0) & (fall >= 0) & np.isfinite(step)
            if not self._every_peak:
                tops &= values >= values.max(axis=1, keepdims=True) - _TOLERANCE * _size(values)
        vertices = np.where(tops, x + step, np.nan).reshape(-1, *x.shape[1:])
        return _filled(np.take_along_axis(vertices, _best(np.isfinite(vertices) - 0.5)[0], 0), 0.9)

    def _sorted(self) -> tuple[Array, ...]:
        """Positions and values, and each one's distances to and heights over its two neighbours.

        An end's missing neighbour is infinitely far off, and as high as the end itself.
        """
        x, values = np.concatenate(self._positions), np.concatenate(self._values, axis=1)
        # A position that repeats another says nothing of the slope, so it goes to the far end.
        order = np.argsort(x, axis=0)
        x = np.take_along_axis(x, order, 0)
        x = np.where(np.diff(x, axis=0, prepend=-1.0) < _SAME_PLACE, np.inf, x)
        again = np.argsort(x, axis=0)
        x, order = np.take_along_axis(x, again, 0), np.take_along_axis(order, again, 0)
        values = np.where(np.isinf(x), -np.inf, np.take_along_axis(values, order[None], 1))
        with np.errstate(invalid="ignore"):
            gaps = np.nan_to_num(
                np.diff(x, axis=0, prepend=-np.inf, append=np.inf), nan=np.inf, posinf=np.inf
            )
            steps = np.diff(values, axis=1, prepend=values[:, :1], append=values[:, -1:])
        steps = np.where(np.isinf(gaps), 0, steps)
        return x, values, gaps[:-1], gaps[1:], steps[:, :-1], -steps[:, 1:]


def _size(values: Array) -> Array:
    """What each function's differences are measured against: its greatest value, or its spread."""
    finite = np.isfinite(values)
    high = np.where(finite, values, -np.inf).max(axis=1, keepdims=True)
    low = np.where(finite, values, np.inf).min(axis=1, keepdims=True)
    return np.maximum(np.where(high > 0, high, np.maximum(-high, high - low)), 1e-300)


def _best(merit: Array) -> tuple[Array, Array]:
    """As many rows as any point has with a positive merit, and where each has one."""
    count = int((merit > 0).sum(axis=0).max(initial=0))
    chosen = np.argsort(-merit, axis=0)[:count]
    return chosen, np.take_along_axis(merit, chosen, 0) > 0


def _filled(positions: Array, start: float = 0.0) -> Array:
    """Where a point needs fewer positions than another, it gets some spread over the line."""
    rows = np.arange(1, len(positions) + 1).reshape(-1, *[1] * (positions.ndim - 1))
    return np.where(np.isfinite(positions), positions, (start + rows * 0.6180339887) % 1)
