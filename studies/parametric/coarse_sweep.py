"""A sweep on fewer points, to look at while the whole one is solved."""

import math
from dataclasses import replace

from studies.model.memory_estimate import NUMBERS_AT_ONCE
from studies.parametric.sweep_plan import SweepPlan

_TILES = (0.15, 1, 4, 12)
"""The work of each picture in turn. The last stays well within the time limit of one request."""
_FEWEST_ON_A_CURVE, _FEWEST_ON_A_MAP, _MOST_POINTS = 5, 9, 40_000


def coarse_plan(plan: SweepPlan, sharpness: int) -> SweepPlan | None:
    """Over the same ranges. None where it would add too little, or cost too much of the whole."""
    if not 0 <= sharpness < len(_TILES):
        return None
    counts = _counts(plan, sharpness)
    share = math.prod(counts) / math.prod(plan.shape)
    if sharpness == 0:
        is_worthwhile = share <= 1 / 2 or share * plan.size <= _TILES[0] * NUMBERS_AT_ONCE
    else:
        before = math.prod(_counts(plan, sharpness - 1))
        is_worthwhile = share <= 1 / 8 and math.prod(counts) >= 2 * before
    if not is_worthwhile:
        return None
    axes = [replace(axis, points=count) for axis, count in zip(plan.axes, counts, strict=True)]
    return SweepPlan(plan.study, [metric.name for metric in plan.metrics], axes)


def _counts(plan: SweepPlan, sharpness: int) -> list[int]:
    affordable = _TILES[sharpness] * NUMBERS_AT_ONCE / plan.size * math.prod(plan.shape)
    fewest = _FEWEST_ON_A_MAP if plan.y else _FEWEST_ON_A_CURVE
    points = int(min(max(affordable, fewest), _MOST_POINTS))
    if plan.y is None:
        return [min(points, plan.x.points)]
    rows = min(max(math.isqrt(points), points // plan.x.points), plan.y.points)
    return [min(points // rows, plan.x.points), rows]
