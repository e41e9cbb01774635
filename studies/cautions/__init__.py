"""Where a result stands on weaker ground than its digits suggest."""

import numpy as np

from studies.analysis import Analysis
from studies.cautions import inputs, models, parts, record

_OF_SOLUTIONS = (
    models.method_cautions,
    models.mean_cautions,
    models.resonance_cautions,
    inputs.peak_cautions,
    inputs.power_cautions,
    parts.gear_cautions,
    parts.device_cautions,
    parts.wheel_cautions,
    record.record_cautions,
)


def cautions(analysis: Analysis) -> list[str]:
    """Those of one study at its own values."""
    found = list(inputs.input_cautions(analysis.study))
    if analysis.study.is_excited:
        with np.errstate(all="ignore"):
            found += [caution for topic in _OF_SOLUTIONS for caution in topic(analysis)]
    return list(dict.fromkeys(found))
