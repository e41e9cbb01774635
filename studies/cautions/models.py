"""Results beyond the range of their model, or set by a resonance."""

from collections.abc import Iterator

import numpy as np

from studies.analysis import Analysis
from studies.duty import sizing_loads
from studies.elastic_motion import ElasticMotion
from studies.errors import quoted
from studies.flywheels.free_weights import FreeWeights
from studies.numerals import readable
from studies.speed_range import at_speed, requirement

HARMONIC_RANGE = 0.02
LINEAR_RANGE = 0.05


def method_cautions(analysis: Analysis) -> Iterator[str]:
    study = analysis.study
    if study.driveline.is_elastic:
        cranks = {mass for source in analysis.excitation.sources for mass, _ in source.places}
        worst, mass = max(
            [(0.0, ""), *((analysis.elastic.fluctuation(m).value or 0, m) for m in cranks)]
        )
        if worst > LINEAR_RANGE:
            yield (
                f"δ at the crank ({quoted(mass)}) is {readable(worst, 3)}. Above {LINEAR_RANGE} "
                "the linear elastic model is only a rough guide."
            )
        elif (study.target.speed_fluctuation or 0) > LINEAR_RANGE:
            yield (
                f"The target δ is above {LINEAR_RANGE}, where the linear elastic model's required "
                "flywheel is only a rough guide."
            )
    elif isinstance(analysis.rigid, FreeWeights):
        if (analysis.rigid.fluctuation(study.driveline.watch).value or 0) > LINEAR_RANGE:
            yield (
                f"δ is above {LINEAR_RANGE}, where the device's linear model is only a rough guide."
            )
    elif study.method == "exact":
        if (analysis.rigid.fluctuation(study.driveline.watch).value or 0) > 1:
            yield (
                "δ is above 1: the machine lurches rather than turns. "
                "Check the masses and the flywheel."
            )
    else:
        yield from _harmonic_cautions(analysis)


def _harmonic_cautions(analysis: Analysis) -> Iterator[str]:
    study, watch = analysis.study, analysis.study.driveline.watch
    own = analysis.rigid.fluctuation(watch).value
    if own and own > HARMONIC_RANGE:
        exact = (
            Analysis(study.model_copy(update={"method": "exact"})).rigid.fluctuation(watch).value
        )
        yield (
            f"δ is above {HARMONIC_RANGE}, where the harmonic method errs. Use the exact one: "
            + (f"it gives {readable(exact, 3)}." if exact else "by it the machine all but stops.")
        )
    elif (study.target.speed_fluctuation or 0) > HARMONIC_RANGE:
        yield (
            f"The target δ is above {HARMONIC_RANGE}, where the harmonic method errs in the "
            "required flywheel. Use the exact one."
        )


def mean_cautions(analysis: Analysis) -> Iterator[str]:
    study = analysis.study
    exact = study.method == "exact" and not isinstance(analysis.motion, ElasticMotion | FreeWeights)
    if study.machine.speed_is != "true" and not exact:
        yield "This study's model is of first order, so the choice of mean speed changes nothing."


def resonance_cautions(analysis: Analysis) -> Iterator[str]:
    study = analysis.study
    if not study.driveline.is_elastic or not study.demands:
        return
    needed = requirement(analysis, "motion")
    if not needed.inertia.value:
        return
    elastic = Analysis(at_speed(study, float(needed.speed))).elastic
    sizings = [
        elastic.sizing(mass, load, target)
        for mass, target in study.demands
        for load in sizing_loads(study.machine)
    ]
    governing = sizings[int(np.argmax([sizing.inertia for sizing in sizings]))]
    if governing.resonant_index >= 0:
        yield (
            f"A resonance of order {elastic.orders[governing.resonant_index]:g} sets the required "
            "flywheel. A lighter one that keeps clear of it may also meet the target."
        )
