"""What the tests on the built machine give."""

from collections.abc import Iterator

from studies.analysis import Analysis
from studies.dimensions import INERTIA, TORQUE
from studies.measured.mean_cycle import MeanCycle
from studies.measured.prediction import misfit
from studies.metrics.metric import Metric
from studies.metrics.rotation import when_excited
from studies.outcome import Outcome
from studies.schema.study import Study


def measurement_metrics(study: Study) -> Iterator[Metric]:
    if study.measurement is not None:
        cycle = MeanCycle.of(study.measurement)
        yield Metric(
            ("measurement", "speed_fluctuation"),
            "Measured speed fluctuation",
            lambda _: Outcome(cycle.fluctuation),
            better=None,
            basis="fixed",
        )
        yield Metric(
            ("measurement", "irregularity"),
            "Measured irregularity",
            lambda _: Outcome(cycle.irregularity),
            better=None,
            basis="fixed",
        )
        yield Metric(
            ("measurement", "misfit"),
            "Misfit to the record",
            when_excited(misfit),
            basis="fixed",
            cost=2,
        )
    if study.falling_weights is not None:
        yield Metric(
            ("falling_weights", "inertia"),
            "Tested rotor's inertia",
            lambda analysis: _tested(analysis, 0),
            INERTIA,
            better=None,
            basis="fixed",
        )
        yield Metric(
            ("falling_weights", "friction_torque"),
            "Tested rotor's friction torque",
            lambda analysis: _tested(analysis, 1),
            TORQUE,
            better=None,
            basis="fixed",
        )


def _tested(analysis: Analysis, index: int) -> Outcome:
    assert analysis.study.falling_weights is not None
    return Outcome(analysis.study.falling_weights.solved[index])
