"""A search over some parameters, posed on the unit cube."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array
from studies.common.caching import lazy
from studies.common.errors import StudyError
from studies.document.followers import Varied, check_independent, followed, followers_of, leading
from studies.document.parameters import Range, measure_span, parameters, with_values
from studies.metrics import Metric, find_metrics
from studies.metrics.batch import solve_values
from studies.model.analysis import Analysis
from studies.model.excitation.total import grid_for
from studies.results.bound import Bound
from studies.results.limit_checks import Bounds, limit_bounds
from studies.results.verdict import Verdict
from studies.schema.study import Study
from studies.units.dimensions import STIFFNESS

INFEASIBLE = 1e9
"""Every design that breaks a limit scores above this."""
# Keeps a design inside its limits when its values are rounded for the file.
_SAFETY = 2e-5


@dataclass(frozen=True)
class Design:
    values: dict[str, float]
    """In SI, by parameter: those of the search, and then their followers."""
    score: float
    results: list[float]
    """Of the problem's metrics, with NaN at a gap."""

    @property
    def feasible(self) -> bool:
        return self.score < INFEASIBLE


class SearchProblem:
    def __init__(
        self, study: Study, ranges: Sequence[Range], metrics: Sequence[Metric], limited: bool = True
    ) -> None:
        """The first metric is made best. The limits' metrics follow the given ones."""
        limits = limit_bounds(study) if limited else Bounds(study, [])
        self.study, self.ranges, self.bounds = study, ranges, limits.each
        self.metrics = [*metrics, *limits.worst_metrics]
        self.paths = [each.parameter.path for each in ranges]
        self.varied = [each.parameter for each in ranges]
        self.moved = [*self.varied, *followers_of(self.varied)]
        self.low, self.high = np.sort([[each.start, each.stop] for each in ranges]).T
        self.period = 2 * np.pi * grid_for(study).revolutions
        self.is_phase = np.array(
            [path.endswith(".phase") and ".terms." not in path for path in self.paths]
        )
        alone = np.array([not each.followers for each in self.varied])
        self.circular = self.is_phase & alone & (self.high - self.low > self.period - 1e-9)
        self.high = np.where(self.circular, self.low + self.period, self.high)
        stiffness = np.array([each.parameter.dimension is STIFFNESS for each in ranges])
        self.log = (self.low > 0) & (stiffness | (self.high > 100 * self.low))

    @classmethod
    def of(cls, study: Study, *more_metrics: str) -> "SearchProblem":
        """The one that a study poses."""
        if not study.optimise.vary:
            raise StudyError(
                "The search has no parameter to vary. Add one with its range.", "optimise.vary"
            )
        known = leading(study)
        ranges = [
            measure_span(known, span, f"optimise.vary.{i}")
            for i, span in enumerate(study.optimise.vary)
        ]
        check_independent(
            {f"optimise.vary.{i}.parameter": each.parameter for i, each in enumerate(ranges)}
        )
        return cls(study, ranges, find_metrics(study, [study.optimise.metric, *more_metrics]))

    @classmethod
    def of_phases(cls, study: Study) -> "SearchProblem":
        """Every cylinder but the first may take any phase."""
        known, period = parameters(study), 2 * np.pi * grid_for(study).revolutions
        others = range(1, len(study.machine.cylinders))
        ranges = [Range(known[f"machine.cylinders.{i}.phase"], 0, period) for i in others]
        return cls(study, ranges, find_metrics(study, [study.optimise.examine]))

    @property
    def without_limits(self) -> "SearchProblem":
        return SearchProblem(self.study, self.ranges, self.metrics[:1], limited=False)

    @lazy
    def scale(self) -> float:
        """A typical size of the objective."""
        if current := self.metrics[0].evaluate(Analysis(self.study)).value:
            return abs(current)
        some = self._varied_at(np.random.default_rng(0).random((16, len(self.paths))))
        sample = solve_values(self.study, some, self.metrics[:1])
        return float(np.nan_to_num(np.abs(sample)).max()) or 1.0

    @property
    def current(self) -> Array:
        values = [
            np.nan if each.parameter.value is None else each.parameter.value for each in self.ranges
        ]
        return np.nan_to_num(self.to_unit(np.array(values)), nan=0.5)

    def to_values(self, unit: Array) -> Array:
        unit = np.where(self.circular, unit % 1, unit.clip(0, 1))
        ratio = np.where(self.log, self.high / np.where(self.log, self.low, 1), 1)
        return np.where(self.log, self.low * ratio**unit, self.low + unit * (self.high - self.low))

    def to_unit(self, values: Array) -> Array:
        with np.errstate(all="ignore"):
            by_log = np.log(values / self.low) / np.log(self.high / self.low)
        unit = np.where(self.log, by_log, (values - self.low) / (self.high - self.low))
        return np.where(self.circular, unit % 1, unit.clip(0, 1))

    def place_of(self, design: Design) -> Array:
        """On the unit cube."""
        return self.to_unit(np.array([design.values[path] for path in self.paths]))

    def _varied_at(self, unit: Array) -> Varied:
        return followed(list(zip(self.varied, self.to_values(unit).T, strict=True)))

    def results(self, unit: Array) -> Array:
        """A row for each metric and a column for each row of points."""
        return solve_values(self.study, self._varied_at(unit), self.metrics)

    def margins(self, results: Array) -> Array:
        rows = zip(self.bounds, results[len(results) - len(self.bounds) :], strict=True)
        margins = [bound.margin(values) - _SAFETY * bool(bound.limit) for bound, values in rows]
        return np.reshape(np.array(margins), (len(self.bounds), results.shape[1]))

    def scores(self, results: Array) -> Array:
        """Lower is better. A broken limit outweighs any objective, and a gap any broken limit."""
        objective = (self.metrics[0].sign * results[0] / self.scale).clip(max=INFEASIBLE / 2)
        broken = (-self.margins(results)).clip(0, 1e6).sum(axis=0)
        scores = np.where(broken > 0, INFEASIBLE * (1 + broken), objective)
        return np.where(np.isnan(results).any(axis=0), INFEASIBLE**2, scores)

    def designs(self, unit: Array) -> list[Design]:
        results, varied = self.results(unit), self._varied_at(unit)
        paths = [parameter.path for parameter, _ in varied]
        rows = zip(
            np.nan_to_num([values for _, values in varied]).T.tolist(),
            self.scores(results).tolist(),
            results.T.tolist(),
            strict=True,
        )
        return [
            Design(dict(zip(paths, values, strict=True)), score, own) for values, score, own in rows
        ]

    def verdict(self, design: Design) -> Verdict:
        """Of every check, the targets too, which the search itself does not keep to."""
        return Verdict.of(Analysis(with_values(self.study, design.values)))

    def binding(self, design: Design) -> list[Bound]:
        """The limits that a design sits on, or breaks."""
        margins = self.margins(np.array(design.results)[:, None])[:, 0]
        return [
            bound for bound, margin in zip(self.bounds, margins, strict=True) if not margin > 2e-3
        ]
