"""A sweep over one or two parameters, solved tile by tile."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array, Value
from studies.common import size_limits
from studies.common.caching import lazy
from studies.common.errors import StudyError
from studies.document.followers import Varied, check_independent, followed, followers_of, leading
from studies.document.parameters import Parameter, measure_span
from studies.metrics import Metric, find_metrics, main_names, swept_names
from studies.metrics.batch import Batch, solve_batch, solve_values
from studies.model.memory_estimate import NUMBERS_AT_ONCE, extra_orders
from studies.parametric.cost_estimate import effort
from studies.parametric.operating_inputs import SPEED_PATH
from studies.schema.study import Study

_MANY_SPEEDS = 24


@dataclass(frozen=True, eq=False)
class SweptAxis:
    parameter: Parameter
    start: float
    stop: float
    points: int
    log: bool

    @property
    def values(self) -> Array:
        return self.at(np.arange(self.points))

    @property
    def thinned(self) -> Array:
        """As many values as an overlaid curve needs."""
        return self.at(np.linspace(0, self.points - 1, min(self.points, 300)))

    def at(self, position: Value) -> Array:
        """The value at a fractional index. The ends are exact."""
        return self.along(np.asarray(position) / (self.points - 1))

    def along(self, share: Array) -> Array:
        """The value at a position from 0 to 1."""
        if self.log:
            inside = self.start * (self.stop / self.start) ** share
        else:
            inside = self.start + (self.stop - self.start) * share
        return np.where(share == 1, self.stop, inside)

    def position(self, value: float) -> float:
        """The inverse of `along`. It is minus infinity for a value that a log scale lacks."""
        if not self.log:
            return (value - self.start) / (self.stop - self.start)
        return math.log(value / self.start, self.stop / self.start) if value > 0 else -math.inf

    @property
    def current_position(self) -> float | None:
        """None where the study's own value is not in the range."""
        value = self.parameter.value
        return self.position(value) if value is not None and self.holds(value) else None

    def holds(self, value: float | None) -> bool:
        low, high = sorted((self.start, self.stop))
        return value is not None and low <= value <= high


def sweep_axes(study: Study) -> list[SweptAxis]:
    """x, and y if there is one."""
    if study.sweep is None:
        raise StudyError("The study has none. Give sweep.x a parameter, from and to.", "sweep")
    known, axes = leading(study), []
    for name, axis in (("x", study.sweep.x), ("y", study.sweep.y)):
        if axis is None:
            continue
        span, log = measure_span(known, axis, f"sweep.{name}"), axis.scale == "log"
        if log and min(span.start, span.stop) < 1 / size_limits.MAGNITUDE:
            end = "from" if span.start < span.stop else "to"
            raise StudyError("Must be above zero on a log scale.", f"sweep.{name}.{end}")
        axes.append(SweptAxis(span.parameter, span.start, span.stop, axis.points, log))
    check_independent(
        {f"sweep.{name}.parameter": axis.parameter for name, axis in zip("xy", axes, strict=False)}
    )
    return axes


def default_metric_names(study: Study) -> list[str]:
    return [*main_names(study), *swept_names(study)]


class SweepPlan:
    """Results have the shape (metrics, y, x), with one row where there is no y."""

    def __init__(
        self, study: Study, metric_names: Sequence[str], axes: list[SweptAxis] | None = None
    ) -> None:
        """By default, over the axes of the study's own sweep."""
        self.study = study
        self.metrics = find_metrics(study, list(dict.fromkeys(metric_names)))
        self.axes = axes or sweep_axes(study)
        self.x, self.y = self.axes[0], self.axes[1] if len(self.axes) > 1 else None
        self.shape = (self.y.points if self.y else 1, self.x.points)
        self.swept = [axis.parameter for axis in self.axes]
        self.moved_paths = [each.path for each in (*self.swept, *followers_of(self.swept))]
        each = effort(study, self.metrics, self.moved_paths, self._along_one_line is not None)
        self._tile_points = max(1, NUMBERS_AT_ONCE // (each * extra_orders(study)))
        self.size = each * math.prod(self.shape)
        most = min(size_limits.SWEEP_WORK / each, size_limits.SWEEP_VALUES / len(self.metrics))
        if math.prod(self.shape) > most:
            message = f"The sweep has {math.prod(self.shape)} points"
            raise StudyError(f"{message}; the limit for this study is {most:.0f}.", "sweep")

    @lazy
    def _along_one_line(self) -> SweptAxis | None:
        """With modal damping, an axis of many speeds that leave the driveline as it is."""
        line = self.study.driveline
        if not np.any(line.modal_damping) or line.follows_duty or self.study.machine.motor:
            return None
        speeds = (axis for axis in self.axes if axis.parameter.path == SPEED_PATH)
        return next(
            (a for a in speeds if a.points >= _MANY_SPEEDS and not a.parameter.followers), None
        )

    @lazy
    def tiles(self) -> list[tuple[slice, slice]]:
        """Near-square, because most of a solution depends on only one of the two axes."""
        (rows, columns), size = self.shape, self._tile_points
        height = min(rows, max(math.isqrt(size), size // columns))
        if speeds := self._along_one_line:
            # Each line is decomposed once in a tile, so a tile takes in all the speeds that it can.
            height = max(1, size // columns) if speeds is self.x else min(rows, size)
        width = max(1, size // height)
        return [(down, along) for down in _split(rows, height) for along in _split(columns, width)]

    def solve_tile(self, index: int) -> Batch:
        down, along = self.tiles[index]
        x, y = np.arange(along.start, along.stop), np.arange(down.start, down.stop)
        return solve_batch(self.study, self.varied(x[None, :], y[:, None]), self.metrics)

    def assemble(self, tiles: Iterable[Batch]) -> Batch:
        values = np.empty((len(self.metrics), *self.shape))
        codes, reasons = np.zeros(values.shape, np.uint8), {"": 0}
        for (down, along), tile in zip(self.tiles, tiles, strict=True):
            recoded = np.array([reasons.setdefault(r, len(reasons)) for r in tile.reasons])
            values[:, down, along], codes[:, down, along] = tile.values, recoded[tile.gap_codes]
        return Batch(values, codes, tuple(reasons))

    def solve_at(self, metric: Metric, x: Array, y: Array) -> Array:
        """One metric at fractional indices of the grid."""
        return solve_values(self.study, self.varied(x, y), [metric])[0]

    def varied(self, x: Array, y: Array) -> Varied:
        """The parameters' values, then their followers', at fractional indices of the grid."""
        places = zip(self.axes, (x, y), strict=False)
        return followed([(axis.parameter, axis.at(at)) for axis, at in places])


def _split(count: int, most: int) -> list[slice]:
    parts = math.ceil(count / most)
    return [slice(count * part // parts, count * (part + 1) // parts) for part in range(parts)]
