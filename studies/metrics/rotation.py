"""The measures of uneven rotation, and the flywheel that they ask for."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from operator import attrgetter

from studies.analysis import Analysis
from studies.dimensions import INERTIA, MASS
from studies.metrics.metric import Metric
from studies.motion import Motion
from studies.outcome import Outcome
from studies.schema.study import Study

NO_EXCITATION = "Nothing drives the shaft unevenly, so only natural frequencies are computed."


def rotation_metrics(study: Study) -> Iterator[Metric]:
    watch = study.driveline.watch
    yield from _measures(("metrics",), "motion", watch)
    for metric in _measures(("rigid",), "rigid", watch):
        yield replace(metric, label=f"{metric.title}, shafts rigid", symbol="")
    yield Metric(("flywheel_inertia",), "Fitted flywheel inertia", _fitted_inertia, INERTIA)
    if study.machine.flywheel.radius is not None:
        yield Metric(("flywheel_mass",), "Fitted flywheel mass", _fitted_mass, MASS)
    for name in study.driveline.names:
        for metric in list(_measures(("masses", name), "motion", name))[:2]:
            yield replace(metric, label=f"{metric.title} of {name}", symbol="")


def when_excited(compute: Callable[[Analysis], Outcome]) -> Callable[[Analysis], Outcome]:
    def guarded(analysis: Analysis) -> Outcome:
        return compute(analysis) if analysis.excitation.sources else Outcome.lacking(NO_EXCITATION)

    return guarded


def _measures(key: tuple[str, ...], model: str, mass: str) -> Iterator[Metric]:
    def of(measure: Callable[[Motion], Outcome]) -> Callable[[Analysis], Outcome]:
        return when_excited(lambda analysis: measure(attrgetter(model)(analysis)))

    yield Metric(
        (*key, "speed_fluctuation"),
        "Speed fluctuation",
        of(lambda motion: motion.fluctuation(mass)),
        symbol="δ",
    )
    yield Metric(
        (*key, "irregularity"),
        "Irregularity",
        of(lambda motion: motion.irregularity(mass, motion.machine.load)),
        symbol="Δ",
    )
    yield Metric(
        (*key, "mean_irregularity"),
        "Mean irregularity",
        of(lambda motion: motion.mean_irregularity(mass)),
        symbol="Δc",
    )
    yield Metric(
        (*key, "required_inertia"),
        "Required flywheel inertia",
        of(lambda motion: motion.required_inertia),
        INERTIA,
    )
    yield Metric((*key, "required_mass"), "Required flywheel mass", of(Motion.required_mass), MASS)


def _fitted_inertia(analysis: Analysis) -> Outcome:
    return Outcome(analysis.study.machine.flywheel.inertia)


def _fitted_mass(analysis: Analysis) -> Outcome:
    flywheel = analysis.study.machine.flywheel
    assert flywheel.radius is not None
    return Outcome(flywheel.inertia / flywheel.radius**2)
