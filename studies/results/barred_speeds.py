"""The barred ranges of a run, for normal firing and for a misfire."""

from collections.abc import Iterable
from typing import TypeAlias

from studies.common.caching import cache_per_object
from studies.model.analysis import Analysis
from studies.model.duty.barred_ranges import barred_ranges
from studies.model.duty.operating_points import firing_cylinders, with_warm_couplings
from studies.model.outcome import Outcome
from studies.results.bound import Bound
from studies.results.limit_checks import limit_bounds
from studies.results.speed_limits import SpeedLimit, barred_in_service, speed_limits
from studies.results.verdict import Verdict
from studies.units.dimensions import SPEED, System
from studies.units.numbers import listed

Spans: TypeAlias = list[tuple[float, float]]


def barred_speeds(analysis: Analysis, verdict: Verdict) -> dict[str, Spans]:
    """By their keys in the results. Empty for a study with no limit that could bar a speed."""
    study = analysis.study
    by_speed = [limit for limit in speed_limits(study) if limit.continuous]
    plain = _plain_bounds(analysis)
    if not by_speed and not plain:
        return {}
    # A limit that holds all over the duty bars nothing, which spares most runs the search.
    failed = {check.bound.metric.name for check in verdict.checks if check.state == "failed"}
    broken = [limit for name, limit in plain if name in failed]
    firings = {"barred_speeds": False}
    if study.duty.misfire and firing_cylinders(study):
        firings["misfire_barred_speeds"] = True
    low, high = map(float, study.machine.speed_span)

    def over_limits(case: Analysis) -> list[Outcome]:
        """One scan serves them all, since they share each solution."""
        return [limit.over(limit.levels["continuous"], case) for limit in broken]

    return {
        key: merged(
            span
            for case in cold_and_warm(analysis)
            for ranges in (
                *(barred_in_service(case, limit, misfire) for limit in by_speed),
                *([barred_ranges(case, over_limits, (low, high), misfire)] if broken else ()),
            )
            for span in ranges.spans
        )
        for key, misfire in firings.items()
    }


@cache_per_object
def cold_and_warm(analysis: Analysis) -> list[Analysis]:
    study = analysis.study
    warm = [Analysis(with_warm_couplings(study))] if study.driveline.has_warm_case else []
    return [analysis, *warm]


def _plain_bounds(analysis: Analysis) -> list[tuple[str, SpeedLimit]]:
    """The upper limits on results at one speed, by the names of their checks."""
    study, bounds = analysis.study, limit_bounds(analysis.study)
    if not (study.machine.has_speed_range and study.is_excited and study.driveline.is_elastic):
        return []

    def steady(bound: Bound) -> SpeedLimit:
        return SpeedLimit(bounds.at_one_point(bound), lambda study: bound.limit, None)

    return [
        (bound.metric.name, steady(bound))
        for bound in bounds.each
        if bound.sign > 0 < bound.limit
        and bounds.at_one_point(bound).basis == "speed"
        and not (bound.relative_to or bound.metric.at_own_load)
    ]


def merged(spans: Iterable[tuple[float, float]]) -> Spans:
    found: Spans = []
    for start, stop in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = (found[-1][0], max(found[-1][1], stop))
        else:
            found.append((start, stop))
    return found


def in_words(spans: Spans, system: System) -> str:
    ends = ([SPEED.readable(end, system) for end in span] for span in spans)
    return listed([" to ".join(dict.fromkeys(each)) for each in ends]) or "none"
