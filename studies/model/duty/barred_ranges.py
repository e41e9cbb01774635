"""The speeds at which a result passes its continuous limit, for all the points of a design."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array, Value, without_repeats
from solvers.numerics.peak_search import search_line
from studies.model.analysis import Analysis
from studies.model.duty.cases import CaseSolver, Solve
from studies.model.duty.load_range import corner_speeds
from studies.model.duty.operating_points import within_range
from studies.model.duty.resonances import speed_nodes
from studies.model.duty.speed_and_load import OperatingSearch, Scope
from studies.model.duty.worst_case import worst_over_duty
from studies.model.outcome import in_any
from studies.model.unbuildable import unbuildable

_EVEN_SPEEDS, _HALVINGS = 25, 7
_INSIDE = 1e-3
_WORTH_CLIMBING = 0.5
"""A peak whose centre is under this share of the limit cannot reach it."""


@dataclass(frozen=True)
class Ranges:
    """Spans of speed on a first axis, which may overlap. A row that a point lacks is NaN."""

    starts: Array
    stops: Array
    unknown: Array
    """Speeds that were tried and could not be computed, in rows likewise."""
    complete: bool

    def for_points(self, axes: int) -> "Ranges":
        """Those of a single design, for points along so many axes."""
        rows = (each.reshape(-1, *[1] * axes) for each in (self.starts, self.stops, self.unknown))
        starts, stops, unknown = rows
        return Ranges(starts, stops, unknown, self.complete)

    def touching(self, low: Value, high: Value) -> "Ranges":
        meets = (self.stops >= low) & (self.starts <= high)
        starts, stops = (np.where(meets, ends, np.nan) for ends in (self.starts, self.stops))
        inside = (self.unknown > low * (1 + 1e-9)) & (self.unknown < high * (1 - 1e-9))
        return Ranges(starts, stops, np.where(inside, self.unknown, np.nan), self.complete)

    @property
    def top(self) -> Array:
        """Zero where nothing is barred."""
        return np.asarray(np.nan_to_num(self.stops).max(axis=0, initial=0))

    def clearance(self, speed: Value) -> Array:
        """From a speed to the nearest range, as a share of it, up to 1. Negative inside one."""
        apart = np.maximum(self.starts - speed, speed - self.stops) / speed
        # A range may end where the known speeds do, with this one on its very edge and barred.
        apart = np.where(apart <= 0, np.minimum(apart, -_INSIDE), apart)
        return np.asarray(np.nan_to_num(apart, nan=1).min(axis=0, initial=1))

    @property
    def spans(self) -> list[tuple[float, float]]:
        """Of a single design."""
        pairs = zip(self.starts.tolist(), self.stops.tolist(), strict=True)
        return sorted((start, stop) for start, stop in pairs if start <= stop)


def barred_ranges(
    design: Analysis,
    solve: Solve,
    span: tuple[Value, Value],
    misfire: bool = False,
    width: Callable[[Array], Value] | None = None,
) -> Ranges:
    """Within a span of speeds, at any load. A speed that cannot be computed is not barred.

    `solve` gives some results over their limits, and any of them bars a speed. `width` gives the
    factor on each side of a peak's speed that its range must reach at least. With it there is one
    such result, and `solve` gives that result itself after it.
    """
    scope = Scope(speed=False, misfire=misfire, tolerances=False)
    scan = _Scan(design, solve, span, scope, slice(1 if width else None))
    with np.errstate(all="ignore"):
        positions, values = scan.over_every_peak()
        excess = values[scan.limited].max(axis=0)
        barred = excess > 1
        starts, stops = (scan.edges(positions, excess, way) for way in (-1, 1))
        if width is not None:
            heights = np.where(barred, values[1], -np.inf)
            # A range that runs off the known speeds has no known peak there.
            is_top = barred & _beside(excess > -np.inf, -1) & _beside(excess > -np.inf, 1)
            is_top &= (heights >= _beside(heights, -1)) & (heights >= _beside(heights, 1))
            is_top &= (positions > 0) & (positions < 1)
            peaks = scan.speed(_gathered(np.where(is_top, positions, np.nan), is_top))
            starts = np.concatenate([starts, peaks / width(peaks)])
            stops = np.concatenate([stops, peaks * width(peaks)])
    unknown = np.where(excess == -np.inf, scan.speed(positions), np.nan)
    return Ranges(starts, stops, unknown, scan.complete)


class _Scan:
    """Positions run from 0 to 1 over the span, on a first axis before those of the design."""

    def __init__(
        self,
        design: Analysis,
        solve: Solve,
        span: tuple[Value, Value],
        scope: Scope,
        limited: slice,
    ) -> None:
        self.limited = limited
        """Which of the results are over their limits."""
        self.design, self.solve, (self.low, self.high), self.scope = design, solve, span, scope
        self.solver = CaseSolver(design, solve)
        self._all_solved = True

    @property
    def complete(self) -> bool:
        return self._all_solved and self.solver.complete

    def speed(self, positions: Array) -> Array:
        return self.low + positions * (self.high - self.low)

    def over_every_peak(self) -> tuple[Array, Array]:
        """Rising positions, and the results there."""
        study, shape, met = self.design.study, self.design.shape, []

        def heights(positions: Array) -> Array:
            met.append((np.broadcast_to(positions, (len(positions), *shape)), self._at(positions)))
            values = met[-1][1]
            return np.where(values[self.limited] > _WORTH_CLIMBING, values, 0)

        width = np.where(self.high > self.low, self.high - self.low, np.inf)
        machine = study.machine
        speeds = (
            *corner_speeds(machine),
            *study.limit_speeds,
            *machine.speed_span,
            machine.running_speed,
        )
        corners = [np.clip((speed - self.low) / width, 0, 1) for speed in speeds]
        seeds = [np.broadcast_to(x, shape) for x in (*np.linspace(0, 1, _EVEN_SPEEDS), *corners)]
        peaks = OperatingSearch(self.solver, Scope()).resonances(
            self._analysis, shape, speed_nodes(study), at_range_ends=False
        )
        search_line(heights, np.array(seeds, float), peaks, every_peak=True, rounds=8)
        positions = np.concatenate([positions for positions, _ in met])
        order = np.argsort(positions, axis=0)
        values = np.concatenate([values for _, values in met], axis=1)
        return np.take_along_axis(positions, order, 0), np.take_along_axis(values, order[None], 1)

    def edges(self, positions: Array, excess: Array, way: int) -> Array:
        """The speeds at which each range ends, going one way. Each is just outside its range."""
        is_last = (excess > 1) & ~_beside(excess > 1, way)
        is_last[-1 if way > 0 else 0] = excess[-1 if way > 0 else 0] > 1
        inside = _gathered(np.where(is_last, positions, np.nan), is_last)
        outside = _gathered(np.where(is_last, _beside(positions, way), np.nan), is_last)
        for _ in range(_HALVINGS if len(inside) else 0):
            middle = (inside + outside) / 2
            is_barred = self._at(np.nan_to_num(middle))[self.limited].max(axis=0) > 1
            inside = np.where(is_barred, middle, inside)
            outside = np.where(is_barred, outside, middle)
        return self.speed(outside)

    def _analysis(self, positions: Array) -> Analysis:
        study, shape = self.design.study, (len(positions), *self.design.shape)
        return Analysis(
            within_range(study, self.speed(without_repeats(positions))), shape, self.design
        )

    def _at(self, positions: Array) -> Array:
        blocks = []
        for block in self.solver.blocks(len(positions), self.design.shape):
            case = self._analysis(positions[block])
            found = worst_over_duty(case, self.solve, self.scope)
            self._all_solved &= found[0].complete
            # The span may reach past the speeds that a table covers.
            uncovered = in_any(unbuildable(case.study, self.design.study, []), case.shape)
            blocks.append([np.where(uncovered, -np.inf, worst.score) for worst in found])
        return np.concatenate(blocks, axis=1)


def _beside(values: Array, step: int) -> Array:
    """Each one's neighbour along the first axis. An end is its own."""
    return values[(np.arange(len(values)) + step).clip(0, len(values) - 1)]


def _gathered(values: Array, chosen: Array) -> Array:
    """The chosen ones first and in their order, in as many rows as any point needs."""
    order = np.argsort(~chosen, axis=0, kind="stable")[: int(chosen.sum(axis=0).max(initial=0))]
    return np.take_along_axis(values, order, 0)
