"""The results of an elastic driveline."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from studies.analysis import Analysis
from studies.dimensions import FREQUENCY, TORQUE
from studies.metrics.metric import Metric
from studies.metrics.rotation import when_excited
from studies.outcome import Gap, Outcome
from studies.schema.study import Study


def driveline_metrics(study: Study) -> Iterator[Metric]:
    for index, shaft in enumerate(study.driveline.shafts):
        yield Metric(
            ("shafts", shaft.name, "vibratory_torque"),
            f"Vibratory torque in {shaft.name}",
            when_excited(partial(_vibratory_torque, index)),
            TORQUE,
        )
    for mode in range(_mode_count(study)):
        yield Metric(
            ("natural_frequencies", mode),
            f"Natural frequency {mode + 1}",
            partial(_natural_frequency, mode),
            FREQUENCY,
            better=None,
        )


def _mode_count(study: Study) -> int:
    """One fewer than the masses that have any inertia."""
    machine, masses = study.machine, study.driveline.masses
    heavy = {mass.name for mass in masses if np.any(mass.inertia)}
    heavy |= {study.driveline.names[0]} if np.any(machine.flywheel.inertia) else set()
    for cylinder in machine.each_cylinder:
        if cylinder.has_linkage and (cylinder.piston_mass or cylinder.rod_mass):
            heavy.add(cylinder.on)
    if machine.linkage is not None and any(machine.linkage.value):
        heavy.add(machine.linkage.on)
    return max(len(heavy) - 1, 0)


def _vibratory_torque(shaft: int, analysis: Analysis) -> Outcome:
    return analysis.elastic.vibratory_torque(shaft)


def _natural_frequency(mode: int, analysis: Analysis) -> Outcome:
    hertz = analysis.elastic.natural_frequencies[..., mode] / (2 * np.pi)
    return Outcome(hertz, (Gap("A mass without inertia has no mode.", np.isinf(hertz)),))
