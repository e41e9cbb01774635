"""Puts labels where they cover neither a plot's curves nor each other."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from components.figures.style import Axes
from solvers.numerics.arrays import Array

_PLOT = np.array([205, 135])
"""In pixels, about the smallest that a curve is drawn at."""
_LETTER, _HALF_HEIGHT, _GAP = 7.8, 9, 10
_SIDES = (
    (1, 1),
    (-1, 1),
    (1, -1),
    (-1, -1),
    (1.3, 0.6),
    (-1.3, 0.6),
    (0, 2),
    (0, -2),
    (1, 0),
    (-1, 0),
    (0, 3.6),
    (1, 3.6),
)


class Labeller:
    def __init__(self, axes: Axes, x: Array, y: Array, levels: Sequence[float]) -> None:
        """For a curve, and for level lines across it."""
        self.axes, known = axes, np.isfinite(y)
        self.labels: list[dict[str, Any]] = []
        corners = self._placed(x[[0, -1]], np.array([np.nanmin(y), np.nanmax(y)]))
        heights = [*corners[:, 1], *map(axes.y.place, levels), *[0] * (not axes.y.log)]
        self._low = np.array([corners[:, 0].min(), min(heights)])
        self._span = np.array([np.ptp(corners[:, 0]), np.ptp(heights) or 1])
        drawn = [self._pixels(x[known], y[known])]
        drawn += [self._pixels(x[[0, -1]], np.full(2, level)) for level in levels]
        self._taken = np.vstack([_closely(line) for line in drawn])

    def add(self, text: str, places: Sequence[tuple[float, float]], colour: str, uid: str) -> None:
        """Beside the first of some places that has room, or else wherever it covers least.

        The label takes the `uid` of its trace as its name, so that a slider moves both.
        """
        half = np.array([_LETTER * len(text) / 2, _HALF_HEIGHT])
        spots = self._pixels(*np.transpose(places))
        shifts = np.array(_SIDES) * [half[0] + _GAP, _GAP + 1]
        centres = (spots[:, None] + shifts).reshape(-1, 2)
        covered = (np.abs(self._taken - centres[:, None]) < half + 2).all(axis=-1).sum(axis=-1)
        outside = ((centres < half) | (centres + half > _PLOT + np.array([8, 14]))).any(axis=-1)
        best = int((covered + 1000 * outside).argmin())
        box = centres[best] + half * np.array([[-1, 1], [1, 1], [1, -1], [-1, -1]])
        # A later label may cross a curve sooner than this one, and may not hide the marker.
        marker = spots[best // len(_SIDES)].reshape(1, 2).repeat(50, axis=0)
        self._taken = np.vstack([self._taken, _closely(box).repeat(5, axis=0), marker])
        place, side = divmod(best, len(_SIDES))
        style = {
            "name": uid,
            "xshift": shifts[side, 0],
            "yshift": shifts[side, 1],
            "font": {"color": colour},
        }
        self.labels.append(self.axes.label(text, *places[place], **style))

    def _placed(self, x: Array, y: Array) -> Array:
        scales = ((self.axes.x, x), (self.axes.y, y))
        return np.column_stack([np.log10(s.of(v)) if s.log else s.of(v) for s, v in scales])

    def _pixels(self, x: Array, y: Array) -> Array:
        return (self._placed(x, y) - self._low) / self._span * _PLOT


def _closely(line: Array) -> Array:
    """Points all along a line."""
    reached = np.append(0, np.cumsum(np.hypot(*np.diff(line, axis=0).T)))
    along = np.linspace(0, reached[-1], min(int(reached[-1] / 3) + 2, 2000))
    return np.column_stack([np.interp(along, reached, column) for column in line.T])
