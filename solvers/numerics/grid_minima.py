"""Minima between the points of a grid, found by solving again.

Positions are fractional grid indices. The minima of δ are often corners, so nothing is fitted:
the search only narrows. NaN marks a point without a value.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array

_RIVALS = 3
"""How many dips are refined, since the lowest grid point need not lie in the deepest one."""
_VALLEY_ROWS, _PLATEAU = 33, 9


@dataclass(frozen=True)
class Minima:
    x: Array
    y: Array
    value: Array

    def least(self) -> "Minima":
        best = _ranked(self.value).argmin(axis=0, keepdims=True)
        return Minima(self.x[best], self.y[best], self.value[best])


Solver = Callable[[Array, Array], Array]
"""The values at positions x and y, which broadcast against each other."""


def curve_minimum(solve: Solver, values: Array) -> Minima:
    """The minimum of a curve that has at least one value."""
    return curve_minima(solve, values[None])[0]


def curve_minima(solve: Solver, curves: Array) -> list[Minima]:
    """Of several such curves, in the same calls of the solver. Its y is a curve's index."""
    dips = [lowest_dips(values) for values in curves]
    x, y = np.concatenate(dips), np.repeat(np.arange(len(dips)), list(map(len, dips)))
    found = _narrow_x(solve, x.astype(float), y, 1.0, curves.shape[1] - 1, (10, 10, 10))
    owns = (y == index for index in range(len(dips)))
    return [Minima(found.x[own], y[own], found.value[own]).least() for own in owns]


def valley(solve: Solver, values: Array) -> Minima:
    """The minimum over x in evenly spaced rows of a map, and in the rows of its lowest dips."""
    row_least = _ranked(values).min(axis=1)
    spread = np.linspace(0, len(values) - 1, _VALLEY_ROWS).round().astype(int)
    rows = np.union1d(spread, lowest_dips(row_least))
    rows = rows[np.isfinite(row_least[rows])]
    x = _ranked(values[rows]).argmin(axis=1).astype(float)
    return _narrow_x(solve, x, rows.astype(float), 1.0, values.shape[1] - 1, (6, 6))


def map_minimum(solve: Solver, values: Array, floor: Minima) -> Minima:
    """The minimum of a map, by following the floor of its valley, which may run diagonally."""
    last_y, last_x = values.shape[0] - 1, values.shape[1] - 1
    best = floor.least()
    # A result that stops at zero, as the required flywheel does, has nothing lower beside it.
    if best.value[0] == 0 and (values == 0).sum() > _PLATEAU:
        return best
    for _ in range(3):
        # The floor's points either side of the best bound the next, closer look.
        at = int(np.searchsorted(floor.y, best.y[0]))
        sides = np.clip([at - 1, at + 1], 0, len(floor.y) - 1)
        y = np.union1d(np.linspace(floor.y[sides[0]], floor.y[sides[1]], 9), best.y)
        x = np.interp(y, floor.y, floor.x)
        reach = max(np.abs(floor.x[sides] - best.x).max(), 0.25)
        floor = _narrow_x(solve, x, y.clip(0, last_y), reach, last_x, (14, 14))
        best = floor.least()
    return best


def nearest_minima(solve: Solver, x: Array, y: Array, shape: tuple[int, int]) -> Minima:
    """The minimum beside each of some points of a grid, whose shape is its rows and columns."""
    if shape[0] == 1:
        return _narrow_x(solve, x, y, 1.0, shape[1] - 1, (10, 10, 10))
    dips, reach = np.arange(len(x)), 1.0
    across, down = (steps.ravel() for steps in np.meshgrid(*[np.array([0, -1, -0.5, 0.5, 1])] * 2))
    for _ in range(10):
        xs = (x[:, None] + reach * across).clip(0, shape[1] - 1)
        ys = (y[:, None] + reach * down).clip(0, shape[0] - 1)
        values = solve(xs, ys)
        best = _ranked(values).argmin(axis=1)
        x, y, value, reach = xs[dips, best], ys[dips, best], values[dips, best], reach / 2
    return Minima(x, y, value)


def _narrow_x(
    solve: Solver, x: Array, y: Array, reach: float, last: int, divisions: tuple[int, ...]
) -> Minima:
    rows = np.arange(len(x))
    for count in divisions:
        # The current best comes first, so that it stays where others only equal it.
        steps = np.append(np.arange(count + 1), -np.arange(1, count + 1)) / count
        trials = (x[:, None] + reach * steps).clip(0, last)
        values = solve(trials, y[:, None])
        best = _ranked(values).argmin(axis=1)
        x, value, reach = trials[rows, best], values[rows, best], reach / count
    return Minima(x, y, value)


def lowest_dips(values: Array) -> Array:
    ranked = _ranked(values)
    padded = np.pad(ranked, 1, constant_values=np.inf)
    dips = np.flatnonzero((ranked < padded[:-2]) & (ranked <= padded[2:]))
    return dips[np.argsort(ranked[dips], kind="stable")[:_RIVALS]]


def _ranked(values: Array) -> Array:
    return np.where(np.isnan(values), np.inf, values)
