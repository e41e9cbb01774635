"""A finished sweep: its values, its optima, and what went wrong where."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from time import perf_counter
from typing import TYPE_CHECKING, Any

import numpy as np

from solvers.numerics import grid_minima
from solvers.numerics.arrays import Array
from studies.document.followers import followed, lone_followers, pairs_of
from studies.document.parameters import with_values
from studies.metrics import Metric
from studies.metrics.batch import Batch, solve_values
from studies.parametric.between_points import resonates
from studies.parametric.sweep_peaks import stepped_over
from studies.parametric.sweep_plan import SweepPlan, SweptAxis
from studies.parametric.sweep_warnings import range_warnings
from studies.results.warnings.engine import sweep_warnings
from studies.results.warnings.inputs import input_warnings
from studies.results.warnings.model_range import model_range
from studies.units.dimensions import System

if TYPE_CHECKING:
    from pandas import DataFrame

_LIGHT_SIZE = 2200
"""In the numbers that the solvers handle for one point beside each dip."""
_TELLING_POINTS = 400


@dataclass(frozen=True)
class Optimum:
    x: float
    y: float | None
    value: float
    at_edge: bool
    valley: tuple[Array, Array] | None = None
    """On a map: the best x at each of some y."""


@dataclass(frozen=True)
class SweptMetric:
    metric: Metric
    values: Array
    """Rows over y, columns over x; NaN at a gap."""
    gap_codes: Array
    reasons: tuple[str, ...]
    optimum: Optimum | None
    """None where every point is a gap."""

    @property
    def gaps(self) -> dict[str, Array]:
        """Where each reason holds."""
        codes = np.flatnonzero(np.bincount(self.gap_codes.ravel()))
        return {self.reasons[code]: self.gap_codes == code for code in codes if code}


@dataclass(frozen=True)
class SweepResult:
    plan: SweepPlan
    metrics: list[SweptMetric]
    seconds: float = 0.0

    @property
    def warnings(self) -> list[str]:
        lone = lone_followers(self.plan.study, self.plan.swept)
        return [*lone, *self.warnings_about(self.metrics)]

    def warnings_about(self, metrics: Sequence[SweptMetric]) -> list[str]:
        """The sweep's warnings, with the gaps of only these metrics."""
        missed = stepped_over(self.plan, self.values)
        return list(dict.fromkeys([*self._gap_warnings(metrics), *missed, *self.model_warnings]))

    @property
    def values(self) -> dict[str, Array]:
        return {swept.metric.name: swept.values for swept in self.metrics}

    @property
    def model_warnings(self) -> list[str]:
        study = self.plan.study
        found = [*input_warnings(study), *self._engine_warnings()]
        model, limit = model_range(study) or ("", np.inf)
        for swept in self.metrics:
            if swept.metric.name == "speed_fluctuation" and (swept.values > limit).any():
                found.append(f"Where δ passes {limit}, {model} is only a rough guide.")
        with np.errstate(all="ignore"):
            return [*found, *range_warnings(self.plan, [swept.values for swept in self.metrics])]

    def _engine_warnings(self) -> list[str]:
        """Judged at the four corners of the points that have a value."""
        plan = self.plan
        rows, columns = np.nonzero(~np.isnan([swept.values for swept in self.metrics]).all(axis=0))
        if not len(rows):
            return []
        sums, differences = rows + columns, rows - columns
        some = [sums.argmin(), sums.argmax(), differences.argmin(), differences.argmax()]
        varied = {p.path: values for p, values in plan.varied(columns[some], rows[some])}
        return list(dict.fromkeys(sweep_warnings(plan.study, with_values(plan.study, varied))))

    def _gap_warnings(self, metrics: Sequence[SweptMetric]) -> Iterator[str]:
        for swept in metrics:
            for reason, where in swept.gaps.items():
                count = f"{where.sum()} of {where.size} points"
                yield f"{swept.metric.name} has no value at {count}. {reason}"

    def as_json(self) -> dict[str, Any]:
        axes: dict[str, Any] = {"x": None, "y": None}
        for name, axis in zip(axes, self.plan.axes, strict=False):
            axes[name] = {"parameter": axis.parameter.path, "values": axis.values.tolist()}
            if axis.parameter.followers:
                axes[name]["followers"] = _followers_json(axis)
        values = {}
        for swept in self.metrics:
            rows = np.where(np.isnan(swept.values), None, swept.values).tolist()  # type: ignore[call-overload]
            values[swept.metric.name] = rows if self.plan.y else rows[0]
        return axes | {
            "metrics": values,
            "optima": self.optima_json(),
            "seconds": self.seconds,
            "warnings": self.warnings,
        }

    def optima_json(self) -> dict[str, Any]:
        return {s.metric.name: s.optimum and self._optimum_json(s.optimum) for s in self.metrics}

    def _optimum_json(self, optimum: Optimum) -> dict[str, Any]:
        found = {key: getattr(optimum, key) for key in ("x", "y", "value", "at_edge")}
        place = list(zip(self.plan.swept, map(np.asarray, (optimum.x, optimum.y)), strict=False))
        moved = {each.path: float(value) for each, value in followed(place)[len(place) :]}
        return found | {"followers": moved} if moved else found

    def as_table(self, system: System | None = None) -> "DataFrame":
        """A row for each point: in SI under plain names, or in a system's units under titles."""
        from pandas import DataFrame

        grids = np.meshgrid(*(axis.values for axis in self.plan.axes))
        varied = followed(list(zip(self.plan.swept, grids, strict=True)))
        columns = [(each.path, each.label, each.dimension, grid) for each, grid in varied]
        columns += [
            (s.metric.name, s.metric.title, s.metric.dimension, s.values) for s in self.metrics
        ]
        table = {}
        for name, label, dimension, values in columns:
            heading = name if system is None else dimension.title(label, system)
            # A swept input and a result may be called the same, as a peak pressure is.
            heading += " result" * (heading in table)
            table[heading] = values.ravel() / (1 if system is None else dimension.size(system))
        return DataFrame(table)


def _followers_json(axis: SweptAxis) -> list[dict[str, Any]]:
    moved = {p.path: values.tolist() for p, values in followed([(axis.parameter, axis.values)])}
    return [
        rule.model_dump() | {"values": [None if np.isnan(x) else x for x in moved[follower.path]]}
        for _, rule, follower in pairs_of([axis.parameter])
    ]


def run_sweep(plan: SweepPlan, on_tile: Callable[[], object] = lambda: None) -> SweepResult:
    def tiles() -> Iterator[Batch]:
        # numpy releases the GIL, so tiles share the processor's cores.
        pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
        try:
            for tile in pool.map(plan.solve_tile, range(len(plan.tiles))):
                yield tile
                on_tile()
        finally:
            pool.shutdown(cancel_futures=True)

    started = perf_counter()
    metrics = finish_sweep(plan, plan.assemble(tiles())).metrics
    return SweepResult(plan, metrics, perf_counter() - started)


def finish_sweep(plan: SweepPlan, batch: Batch) -> SweepResult:
    """Refine each metric's optimum between the points of a solved grid."""
    solved = [row for row, values in enumerate(batch.values) if not np.isnan(values).all()]
    if plan.y:
        optima = _map_optima(plan, batch.values, solved)
    else:
        # A light study's time goes into starting each solution, so its metrics share them.
        curves = (plan.metrics[row].sign * batch.values[row, 0] for row in solved)
        dips = sum(len(grid_minima.lowest_dips(curve)) for curve in curves)
        is_light = dips * plan.size <= _LIGHT_SIZE * plan.x.points and not resonates(plan.study)
        optima = {}
        for rows in filter(None, [solved] if is_light else [[row] for row in solved]):
            metrics = [plan.metrics[row] for row in rows]
            optima |= zip(rows, _curve_optima(plan, metrics, batch.values[rows, 0]), strict=True)
    parts = enumerate(zip(plan.metrics, batch.values, batch.gap_codes, strict=True))
    return SweepResult(
        plan, [SweptMetric(*own, batch.reasons, optima.get(row)) for row, own in parts]
    )


def _curve_optima(plan: SweepPlan, metrics: list[Metric], curves: Array) -> list[Optimum]:
    signs = np.array([metric.sign for metric in metrics])

    def solve(x: Array, curve: Array) -> Array:
        values = solve_values(plan.study, plan.varied(x, curve), metrics)
        return signs[curve] * np.take_along_axis(values, curve[None], axis=0)[0]

    minima = grid_minima.curve_minima(solve, signs[:, None] * curves)
    return [_optimum(plan, *pair) for pair in zip(metrics, minima, strict=True)]


def _map_optima(plan: SweepPlan, maps: Array, rows: list[int]) -> dict[int, Optimum]:
    """A map that is a multiple of an earlier one, as a flywheel's mass is, shares its search."""
    optima: dict[int, Optimum] = {}
    for row in rows:
        alike = (each for each in optima if plan.metrics[each].sign == plan.metrics[row].sign)
        for earlier in alike:
            if factor := _factor_between(maps[earlier], maps[row]):
                optima[row] = replace(optima[earlier], value=factor * optima[earlier].value)
                break
        else:
            optima[row] = _map_optimum(plan, plan.metrics[row], maps[row])
    return optima


def _factor_between(first: Array, second: Array) -> float | None:
    """None unless it is positive and the same all over maps that are large enough to tell."""
    top = np.nanargmax(np.abs(first))
    if first.size < _TELLING_POINTS or not np.nanmin(first) < np.nanmax(first) * (1 - 1e-6):
        return None
    factor = float(second.flat[top] / first.flat[top]) if first.flat[top] else 0.0
    same = factor > 0 and np.allclose(factor * first, second, 1e-12, 0, equal_nan=True)
    return factor if same else None


def _map_optimum(plan: SweepPlan, metric: Metric, values: Array) -> Optimum:
    def solve(x: Array, y: Array) -> Array:
        return metric.sign * plan.solve_at(metric, x, y)

    assert plan.y is not None
    floor = grid_minima.valley(solve, metric.sign * values)
    best = grid_minima.map_minimum(solve, metric.sign * values, floor)
    return replace(_optimum(plan, metric, best), valley=(plan.x.at(floor.x), plan.y.at(floor.y)))


def _optimum(plan: SweepPlan, metric: Metric, best: grid_minima.Minima) -> Optimum:
    positions = list(zip(plan.axes, (best.x[0], best.y[0]), strict=False))
    at_edge = any(min(at, axis.points - 1 - at) < 0.01 for axis, at in positions)
    x, *y = (float(axis.at(at)) for axis, at in positions)
    return Optimum(x, y[0] if y else None, metric.sign * float(best.value[0]), at_edge)
