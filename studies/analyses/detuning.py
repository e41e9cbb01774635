"""Remedies for an elastic driveline (Rerikh §54–§60), aimed at the check that fails."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from solvers.numerics.arrays import Array
from studies.analyses.shaft_tuning import critical_stiffnesses
from studies.document.json_file import Document
from studies.document.parameters import parameters
from studies.metrics import Metric, metrics_of
from studies.metrics.batch import solve_values
from studies.model.analysis import Analysis
from studies.parametric.between_points import trace
from studies.parametric.sweep_plan import SweptAxis
from studies.results.limit_checks import Bounds
from studies.results.verdict import Check, Verdict
from studies.schema.driven_machine import FLYWHEEL
from studies.schema.study import Study
from studies.units.dimensions import INERTIA, STIFFNESS, System
from studies.units.parsing import parse_quantity

_RING_SHARE = 0.25


@dataclass(frozen=True)
class Aim:
    """What the remedies try to mend: the check that fails worst, or else δ."""

    metric: Metric
    failed: Check | None = None

    @classmethod
    def of(cls, analysis: Analysis) -> "Aim":
        study = analysis.study
        # No remedy here changes what is fixed, such as a wheel's stress.
        checks = [
            c
            for c in Verdict.of(analysis).worst_first
            if c.bound.metric.key[0] not in ("wheel", "locomotive")
        ]
        if not checks or checks[0].state != "failed":
            return cls(metrics_of(study)["speed_fluctuation"])
        (worst,) = Bounds(study, [checks[0].posed]).worst_metrics
        return cls(
            replace(worst, better="lower" if checks[0].bound.sign > 0 else "higher"), checks[0]
        )


@dataclass(frozen=True)
class StiffnessStudy:
    metric: Metric
    axis: SweptAxis
    stiffness: Array
    values: Array
    when_rigid: float
    """The metric with this one shaft rigid."""
    criticals: dict[float, float]
    """The stiffness at which each excited order resonates."""

    @property
    def helpful(self) -> list[tuple[float, float]]:
        """The spans in which the shaft's give lowers the metric by 1 % or more."""
        lower = self.values < 0.99 * self.when_rigid
        edges = np.flatnonzero(np.diff(lower, prepend=False, append=False)).reshape(
            -1, 2
        ) - np.arange(2)
        return [
            (start, stop) for start, stop in self.stiffness[edges].tolist() if stop > 1.02 * start
        ]


def around_criticals(study: Study, index: int, criticals: Iterable[float]) -> SweptAxis:
    """The stiffnesses worth trying for a shaft that is given by its stiffness."""
    parameter = parameters(study)[f"driveline.shafts.{index}.stiffness"]
    known = [parameter.value or 1.0, *criticals]
    return SweptAxis(parameter, min(known) / 10, max(known) * 10, 2, log=True)


def study_stiffness(analysis: Analysis, index: int, metric: Metric) -> StiffnessStudy:
    study, criticals = analysis.study, critical_stiffnesses(analysis, index)
    axis = around_criticals(study, index, criticals.values())
    curves = trace(study, axis, [metric], 40 if metric.basis == "range" else 500)
    rigid = solve_values(
        study, [(axis.parameter, np.array([min(1e5 * axis.stop, 1e15)]))], [metric]
    )
    return StiffnessStudy(
        metric, axis, axis.along(curves.positions), curves.values[0], float(rigid[0, 0]), criticals
    )


def flywheel_places(study: Study, metric: Metric) -> dict[str, float]:
    """A metric with the flywheel's referred inertia moved to each mass."""
    known, line, wheel = parameters(study), study.driveline, study.machine.flywheel.inertia
    here = np.eye(len(line.names))
    varied = [(known["machine.flywheel.inertia"], wheel * here[0])]
    for index, mass in enumerate(line.masses):
        inertia = (mass.inertia or 0.0) + here[index + 1] * wheel / mass.ratio**2
        varied.append((known[f"driveline.masses.{index}.inertia"], inertia))
    values = solve_values(study, varied, [metric])[0]
    return dict(zip(line.names, values.tolist(), strict=True))


def sprung_flywheel(analysis: Analysis, name: str, system: System) -> tuple[float, Document] | None:
    """The flywheel's strongest order, and a damper's row for a ring on a spring that cancels it.

    With k = Ω²·J the ring holds its carrier still at that order (§57).
    """
    elastic, machine = analysis.elastic, analysis.study.machine
    amplitudes = np.abs(elastic.speed_harmonics(FLYWHEEL, machine.load).values)
    if not (np.max(amplitudes) > 0 and machine.flywheel.inertia > 0):
        return None
    strongest = int(np.argmax(amplitudes))
    inertia = INERTIA.typed(float(_RING_SHARE * machine.flywheel.inertia), system, 2)
    stiffness = elastic.frequency[strongest] ** 2 * parse_quantity(inertia, INERTIA)
    row = {"name": name, "inertia": inertia, "stiffness": STIFFNESS.typed(stiffness, system, 5)}
    return float(elastic.orders[strongest]), row
