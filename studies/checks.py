"""The targets and limits that a design must meet."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solvers.arrays import Value
from studies.analysis import Analysis
from studies.dimensions import System
from studies.inputs import Number
from studies.metrics import Metric, find_metrics, metrics_of
from studies.parameters import measure
from studies.schema.study import Study

# A design that was adopted from a result sits on its limit to within rounding.
_ROUNDING = 1e-4


@dataclass(frozen=True)
class Bound:
    metric: Metric
    side: str
    """at_most or at_least."""
    limit: float

    def margin(self, value: Value) -> Value:
        """The room that is left, as a share of the limit. Negative where it is broken."""
        room = self.limit - value if self.side == "at_most" else value - self.limit
        return room / (abs(self.limit) or 1.0)

    def holds(self, value: Value) -> Any:
        return np.asarray(self.margin(value)) >= -_ROUNDING

    def readable(self, system: System) -> str:
        return (
            f"{'≤' if self.side == 'at_most' else '≥'} {self.metric.readable(self.limit, system)}"
        )


@dataclass(frozen=True)
class Check:
    bound: Bound
    value: float | None

    @property
    def passed(self) -> bool:
        """What cannot be computed has not passed."""
        return self.value is not None and bool(self.bound.holds(self.value))

    @property
    def margin(self) -> float | None:
        return None if self.value is None else float(self.bound.margin(self.value))

    def as_json(self) -> dict[str, Any]:
        bound = self.bound
        return {
            "metric": bound.metric.name,
            bound.side: bound.limit,
            "value": self.value,
            "passed": self.passed,
            "margin": self.margin,
        }

    def cells(self, system: System) -> tuple[str, ...]:
        """In the order of CHECK_HEADINGS."""
        metric, margin = self.bound.metric, self.margin
        room = (
            "no value" if margin is None else f"{round(100 * margin, 1) + 0:+g} %".replace("-", "−")
        )
        verdict = "✓ passed" if self.passed else "✕ failed"
        return (
            metric.title,
            metric.readable(self.value, system),
            self.bound.readable(system),
            room,
            verdict,
        )


CHECK_HEADINGS = ("Check", "Value", "Limit", "Margin", "Verdict")


def limit_bounds(study: Study) -> list[Bound]:
    """The study's own, after each shaft's rating."""
    known = metrics_of(study)
    key = "greatest_torque" if study.machine.has_speed_range else "vibratory_torque"
    rated = [shaft for shaft in study.driveline.shafts if shaft.rated_torque]
    bounds = [
        Bound(known[f"shafts.{s.name}.{key}"], "at_most", float(s.rated_torque or 0)) for s in rated
    ]
    for index, limit in enumerate(study.limits):
        (metric,) = find_metrics(study, [limit.metric], f"limits.{index}.metric")
        for side in ("at_least", "at_most"):
            if (raw := getattr(limit, side)) is not None:
                declared = Number(side, dimension=metric.dimension)
                bounds.append(Bound(metric, side, measure(declared, raw, f"limits.{index}.{side}")))
    return bounds


def all_bounds(study: Study) -> list[Bound]:
    """Each key of the target is a limit on the metric of the same name."""
    targets = {name: value for name, value in study.target if value is not None}
    metrics = find_metrics(study, targets)
    return [*(Bound(m, "at_most", targets[m.name]) for m in metrics), *limit_bounds(study)]


def run_checks(analysis: Analysis) -> list[Check]:
    return [
        Check(bound, bound.metric.evaluate(analysis).value) for bound in all_bounds(analysis.study)
    ]
