"""What solving some metrics at one point costs, and the limits on it."""

from collections.abc import Sequence

from studies.common import size_limits
from studies.common.errors import StudyError
from studies.metrics import Metric
from studies.model.duty.load_range import averaging_loads
from studies.model.memory_estimate import numbers_per_point
from studies.schema.gas_tables import WorkSeries
from studies.schema.study import Study

_SPEEDS_IN_RANGE = 40
"""About how many a metric over a range is solved at."""
_USUAL_LOADS = 4
_CASES_PER_TOLERANCE = 15


def effort(
    study: Study,
    metrics: Sequence[Metric],
    varied: Sequence[str] | None = None,
    many_on_a_line: bool = False,
) -> int:
    """In the numbers that the solvers handle, as some paths vary. By default, any may."""
    cost = max((metric.cost for metric in metrics), default=1)
    with_modes = any(metric.needs_modes for metric in metrics)
    needs_curves = any(metric.needs_curves for metric in metrics)
    numbers = numbers_per_point(study, with_modes, None if needs_curves else varied, many_on_a_line)
    ranged = any(metric.basis == "range" for metric in metrics)
    return numbers * _repeats(study, ranged) * cost * (_duty_cases(study) if ranged else 1)


def check_size(study: Study) -> None:
    """Refuse sizes that are each within their limit, and too much together."""
    gases = [cylinder.gas for cylinder in study.machine.each_cylinder]
    terms = sum(len(gas.terms) for gas in gases if isinstance(gas, WorkSeries))
    if terms > size_limits.SERIES_TERMS:
        message = (
            f"Cylinders × terms of their series is {terms}; "
            f"the limit is {size_limits.SERIES_TERMS}."
        )
        raise StudyError(message, "machine.cylinders")
    numbers = numbers_per_point(study)
    excess = max(
        numbers / size_limits.SOLUTION_NUMBERS,
        numbers * _repeats(study, True) / size_limits.SOLUTION_WORK,
    )
    if excess > 1:
        raise StudyError(
            f"One solution of this study is {excess:.1f} times too large. Its size is the product "
            "of masses and orders (masses twice with modal damping) or of unlike cylinders and "
            "samples, with the loads of its traces and any range of speeds. Cut one of them."
        )


def _duty_cases(study: Study) -> int:
    """About how many machines a duty's misfires and tolerances make of one."""
    firings = 1 + len(study.machine.cylinders) * study.duty.misfire
    return firings * (1 + _CASES_PER_TOLERANCE * len(study.tolerances) * study.duty.tolerances)


def _repeats(study: Study, ranged: bool) -> int:
    loads = max(1, len(averaging_loads(study.machine)) // _USUAL_LOADS)
    return loads * (_SPEEDS_IN_RANGE if ranged and study.machine.has_speed_range else 1)
