"""Limits that vary with speed or that may be passed for a moment, and the speeds that they bar."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from solvers.numerics.arrays import Array, Value
from solvers.torsional.propulsion_rule import barred_width
from studies.common.caching import cache_per_object
from studies.common.errors import StudyError
from studies.document.parameters import measure
from studies.metrics import Metric, find_metrics, metrics_of
from studies.metrics.stress_rule import REGIMES, allowed_stress
from studies.model.analysis import Analysis
from studies.model.duty.any_own_speed import one_machine
from studies.model.duty.barred_ranges import Ranges, barred_ranges
from studies.model.outcome import InvalidPoints, Outcome
from studies.schema.design_goals import Limit
from studies.schema.field_types import Number
from studies.schema.study import Study

Level = Callable[[Study], Value]
"""A limit at a study's speed. It is NaN at a speed for which none is given."""

_REACH = 18 / 16
"""A peak this far beyond the running speeds can still bar some of them, under the rule."""
NO_LIMIT_THERE = "Its limit is not given at some of the speeds. Add a row for each end of them."


@dataclass(frozen=True, eq=False)
class SpeedLimit:
    metric: Metric
    """A result at one speed."""
    continuous: Level | None
    transient: Level | None
    rated_speed: Level | None = None
    """Under a rule, which widens barred ranges and keeps them below the service speeds."""

    @property
    def levels(self) -> dict[str, Level]:
        pairs = zip(REGIMES, (self.continuous, self.transient), strict=True)
        return {regime: level for regime, level in pairs if level}

    def over(self, level: Level, analysis: Analysis) -> Outcome:
        """The result as a multiple of a limit."""
        limit, outcome = level(analysis.study), self.metric.evaluate(analysis)
        unknown = InvalidPoints(NO_LIMIT_THERE, np.isnan(limit))
        return Outcome(outcome.values / limit, (*outcome.gaps, unknown))

    def barred_within(
        self, analysis: Analysis, span: tuple[Value, Value], misfire: bool = False
    ) -> Ranges:
        continuous, rated = self.continuous, self.rated_speed
        assert continuous is not None

        def solve(case: Analysis) -> list[Outcome]:
            excess = self.over(continuous, case)
            return [excess, self.metric.evaluate(case)] if rated else [excess]

        def width(peaks: Array) -> Value:
            return barred_width(peaks / rated(analysis.study)) if rated else 1.0

        return barred_ranges(analysis, solve, span, misfire, width if rated else None)


@cache_per_object
def barred_in_service(analysis: Analysis, limit: SpeedLimit, misfire: bool) -> Ranges:
    """Those that touch the study's speeds, each to its true ends where those are near."""
    machine = analysis.study.machine
    low = np.minimum(machine.speed_span[0], machine.running_speed)
    high = np.maximum(machine.speed_span[1], machine.running_speed)
    single = one_machine(analysis)
    if single is None:
        ranges = limit.barred_within(analysis, (low / _REACH, high * _REACH), misfire)
    else:
        span = float(np.min(low)) / _REACH, float(np.max(high)) * _REACH
        ranges = limit.barred_within(single, span, misfire).for_points(len(analysis.shape))
    return ranges.touching(low, high)


@cache_per_object
def speed_limits(study: Study) -> list[SpeedLimit]:
    found = [
        _of_rule(study, index)
        for index, shaft in enumerate(study.driveline.shafts)
        if shaft.stress_rule and study.is_excited
    ]
    rows: dict[str, dict[int, Limit]] = {}
    for index, row in enumerate(study.limits):
        if not is_plain(study, row):
            rows.setdefault(_at_one_speed(study, row), {})[index] = row
    return [*found, *(_of_rows(study, own) for own in rows.values())]


def levels_on(study: Study, metric: Metric) -> list[tuple[str, Level]]:
    """The limits by speed on one metric, each with its name on a plot."""
    return [
        (f"{regime.capitalize()} limit", level)
        for limit in speed_limits(study)
        if limit.metric.name == metric.name
        for regime, level in limit.levels.items()
    ]


def is_plain(study: Study, row: Limit) -> bool:
    """Whether it is one number that must hold all over the duty."""
    own = _at_one_speed(study, row)
    siblings = (each for each in study.limits if _at_one_speed(study, each) == own)
    passable = any(each.regime == "transient" for each in siblings)
    return row.at_most is None or not (passable or row.at_speed is not None)


def _at_one_speed(study: Study, row: Limit) -> str:
    """A limit on the greatest stress is one on the stress."""
    metric = metrics_of(study).get(row.metric)
    return (metric and metric.at_one_speed) or row.metric


def _of_rule(study: Study, index: int) -> SpeedLimit:
    def rated_speed(varied: Study) -> Value:
        rule = varied.driveline.shafts[index].stress_rule
        assert rule is not None
        return rule.rated_speed

    stress = metrics_of(study)[f"shafts.{study.driveline.shafts[index].name}.stress"]
    continuous, transient = (partial(allowed_stress, index, regime) for regime in REGIMES)
    return SpeedLimit(stress, continuous, transient, rated_speed)


def _of_rows(study: Study, rows: dict[int, Limit]) -> SpeedLimit:
    first, row = next(iter(rows.items()))
    (metric,) = find_metrics(study, [row.metric], f"limits.{first}.metric")
    metric = metrics_of(study)[metric.at_one_speed] if metric.at_one_speed else metric
    if metric.basis != "speed" or not study.is_excited:
        message = "Only a result at one speed can have a transient limit, or one by speed."
        raise StudyError(message, f"limits.{first}.metric")
    continuous, transient = (
        _level(metric, {index: row for index, row in rows.items() if row.regime == regime})
        for regime in REGIMES
    )
    return SpeedLimit(metric, continuous, transient)


def _level(metric: Metric, rows: dict[int, Limit]) -> Level | None:
    """Linear between the rows that have a speed, and nowhere above one that has none."""
    declared = Number("At most", dimension=metric.dimension)
    steady, curve = np.inf, dict[float, float]()
    for index, row in rows.items():
        value = measure(declared, row.at_most, f"limits.{index}.at_most")
        if value <= 0:
            raise StudyError("Must be above zero.", f"limits.{index}.at_most")
        if row.at_speed in curve:
            raise StudyError("An earlier row has this speed too.", f"limits.{index}.at_speed")
        if row.at_speed is None:
            steady = min(steady, value)
        else:
            curve[row.at_speed] = value
    speeds = np.array(sorted(curve))

    def level(study: Study) -> Value:
        speed = study.machine.running_speed
        if not curve:
            return steady
        is_given = (speed >= speeds[0] * (1 - 1e-9)) & (speed <= speeds[-1] * (1 + 1e-9))
        between = np.interp(speed, speeds, [curve[each] for each in speeds])
        return np.where(is_given, np.minimum(steady, between), np.nan)

    return level if rows else None
