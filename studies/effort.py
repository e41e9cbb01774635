"""What solving some metrics at one point costs."""

from collections.abc import Sequence

from studies.metrics import Metric
from studies.schema.study import Study
from studies.sizes import numbers_per_point

_SPEEDS_IN_RANGE = 40
"""About how many a metric over a range is solved at."""
_CURVES_OF_FORCES = 4


def effort(study: Study, metrics: Sequence[Metric]) -> int:
    """In the numbers that the solvers handle."""
    numbers = numbers_per_point(study, any(metric.needs_modes for metric in metrics))
    if study.machine.has_speed_range and any(metric.spans_speeds for metric in metrics):
        numbers *= _SPEEDS_IN_RANGE
    return numbers * (_CURVES_OF_FORCES if any(m.key[0] == "balance" for m in metrics) else 1)
