"""One verdict over the whole duty: each check with its worst case, and what was covered."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from solvers.numerics.arrays import Value
from studies.common.caching import lazy
from studies.document.parameters import in_sentence, parameters, with_values
from studies.model.analysis import Analysis
from studies.model.duty.operating_points import firing_cylinders, within_range
from studies.model.duty.worst_case import Place, Worst
from studies.model.outcome import at_point
from studies.results.bound import ROUNDING, Bound
from studies.results.gas_coverage import load_follows_speed, reservations
from studies.results.limit_checks import Bounds, all_bounds
from studies.schema.machine import Machine
from studies.schema.study import Study
from studies.units.dimensions import SPEED, System
from studies.units.numbers import listed, percent, typed

State: TypeAlias = Literal["failed", "incomplete", "passed"]
_WORST_FIRST: tuple[State, ...] = ("failed", "incomplete", "passed")

_ALL = {1: "its one check", 2: "both checks"}
OVER_BUDGET = (
    "The duty is too large to search whole. "
    "Use fewer tolerances, masses or orders, or check misfires and tolerances apart."
)


@dataclass(frozen=True)
class Check:
    bound: Bound
    state: State
    value: float | None
    """The worst that was found. None where it has no bound, or no case could be computed."""
    place: Place
    reason: str | None
    """Why it has no value, or is incomplete."""
    posed: Bound
    """As it is searched. For a limit by speed, `bound` is that limit at the worst case's speed."""

    @classmethod
    def of(
        cls, bound: Bound, worst: Worst, margin: float, study: Study, governing: Place | None
    ) -> "Check":
        """A result that is itself a worst case has its own `governing` place."""
        state: State = (
            "incomplete" if math.isnan(margin) else "failed" if margin < -ROUNDING else "passed"
        )
        value = bound.sign * float(worst.score)
        reason = next((gap.reason for gap in worst.gaps), None if worst.complete else OVER_BUDGET)
        place = worst.place
        if governing and math.isfinite(value):
            # A tolerance may also act on the result directly, as that of a radius does on a mass.
            known = parameters(study) if place.tolerances else {}
            direct = {k: v for k, v in place.tolerances.items() if v != known[k].value}
            place = replace(governing, tolerances=governing.tolerances | direct)
        shown = bound
        if bound.relative_to:
            metric, level = bound.relative_to
            there = with_values(study, place.tolerances)
            scale = float(level(within_range(there, float(place.speed))))
            if math.isfinite(scale):
                shown, value = Bound(metric, bound.side, bound.limit * scale), value * scale
        return cls(shown, state, value if math.isfinite(value) else None, place, reason, bound)

    @property
    def passed(self) -> bool:
        return self.state == "passed"

    @lazy
    def margin(self) -> float | None:
        return None if self.value is None else float(self.bound.margin(self.value))

    def as_json(self) -> dict[str, Any]:
        bound, place = self.bound, self.place
        where: dict[str, Any] = {
            "speed": float(place.speed) if np.isfinite(place.speed) else None,
            "load": float(place.load),
        }
        if place.misfire:
            where["misfiring_cylinder"] = int(place.misfire)
        if place.warm:
            where["couplings"] = "warm"
        if place.tolerances:
            where["tolerances"] = {path: float(value) for path, value in place.tolerances.items()}
        return {
            "metric": bound.metric.name,
            bound.side: bound.limit,
            "value": self.value,
            "passed": self.passed,
            "margin": self.margin,
            "verdict": self.state,
            "where": where,
        }

    def place_in_words(self, study: Study, system: System) -> str:
        """Empty for a result that is the same all over the duty."""
        place, metric, parts = self.place, self.bound.metric, []
        runs = metric.basis == "speed" or metric.governed_at is not None
        runs |= metric.basis == "modes" and study.driveline.follows_torque
        if runs and study.is_excited and (self.value is not None or self.state == "failed"):
            speed = SPEED.readable(float(place.speed), system)
            load = f" and load {typed(float(place.load), 3)}"
            if metric.spans_loads or (metric.governed_at and not study.is_sized_by_load):
                load = f" and {loads_in_words(study.machine)}"
            parts.append(f"at {speed}{'' if load_follows_speed(study.machine) else load}")
        nominal = parameters(study) if place.tolerances else {}
        changes = [f"cylinder {int(place.misfire)} misfiring"] * bool(place.misfire) + [
            f"{in_sentence(nominal[path].label)} "
            f"{nominal[path].dimension.readable(float(value), system)}"
            for path, value in place.tolerances.items()
            if value != nominal[path].value
        ]
        if len(changes) > 4:
            changes[3:] = [f"{len(changes) - 3} more tolerances"]
        if study.driveline.has_warm_case and (parts or place.warm):
            changes.append(f"the coupling {'warm' if place.warm else 'cold'}")
        return " ".join([*parts, *[f"with {listed(changes)}"] * bool(changes)])

    def sentence(self, study: Study, system: System) -> str:
        metric, place = self.bound.metric, self.place_in_words(study, system)
        if self.state == "incomplete":
            return f"{metric.title} is not computed over the whole duty. {self.reason}"
        if self.state == "failed" and self.bound.broken:
            return ", ".join(filter(None, (self.bound.broken, place))) + "."
        if self.value is None or self.margin is None:
            return f"{metric.title} has no bound {place}".strip() + f". {self.reason}"
        limit = metric.readable(self.bound.limit, system)
        if not self.bound.limit:
            against = f"against a limit of {limit}"
        elif self.passed and self.margin < 5e-4:
            against = "right on its limit"
        else:
            side = "inside" if self.passed else "over" if self.bound.sign > 0 else "under"
            against = f"{percent(abs(self.margin))} {side} its limit of {limit}"
        parts = (f"{metric.title} is {metric.readable(self.value, system)}", against, place)
        return ", ".join(filter(None, parts)) + "."


@dataclass(frozen=True)
class Verdict:
    study: Study
    checks: list[Check]
    """In the order of the study's targets and limits."""

    @classmethod
    def of(cls, analysis: Analysis, bounds: Bounds | None = None) -> "Verdict":
        """By default, of all the study's targets and limits."""
        return cls.along(analysis, bounds or all_bounds(analysis.study), [analysis.study])[0]

    @classmethod
    def along(cls, analysis: Analysis, bounds: Bounds, points: Sequence[Study]) -> list["Verdict"]:
        """For each point of an analysis along one axis, given as a study of its own."""
        verdicts = [cls(study, []) for study in points]
        rows = zip(bounds.each, bounds.worst(analysis), bounds.margins(analysis), strict=True)
        for bound, worst, margins in rows:
            governed_at = bound.metric.governed_at if analysis.study.is_excited else None
            governing = governed_at(analysis) if governed_at else None
            for index, study in enumerate(points):
                own = (
                    replace(bound, limit=float(bound.limit_in(study))) if bound.limit_in else bound
                )
                margin, place = float(at_point(margins, index)), governing and governing.at(index)
                verdicts[index].checks.append(Check.of(own, worst.at(index), margin, study, place))
        return verdicts

    @property
    def worst_first(self) -> list[Check]:
        def rank(check: Check) -> tuple[int, float]:
            return _WORST_FIRST.index(
                check.state
            ), -math.inf if check.margin is None else check.margin

        return sorted(self.checks, key=rank)

    @property
    def state(self) -> State | None:
        """None where there is nothing to check."""
        return self.worst_first[0].state if self.checks else None

    @property
    def warnings(self) -> list[str]:
        return [f"{c.bound.metric.title}: {c.reason}" for c in self.checks if c.reason]

    @property
    def headline(self) -> str:
        count, alike = len(self.checks), sum(check.state == self.state for check in self.checks)
        if self.state is None:
            return "Nothing is checked"
        if self.state == "passed":
            return f"Passes {_ALL.get(count, f'all {count} checks')}"
        checks = _ALL[count] if alike == count <= 2 else f"{alike} of {count} checks"
        return f"Fails {checks}" if self.state == "failed" else f"Incomplete in {checks}"

    def worst_in_words(self, system: System) -> str:
        if not self.checks:
            return "Set a target δ, a shaft's rated torque or a limit."
        return self.worst_first[0].sentence(self.study, system)

    def coverage(self, system: System) -> str:
        """What the checks did and did not cover."""
        study, machine, parts = self.study, self.study.machine, []
        if not self.checks:
            return ""
        if study.is_excited:
            speeds = _span(
                machine.speed_span, machine.running_speed, lambda v: SPEED.readable(v, system)
            )
            loads = _span(machine.load_span, machine.load, lambda v: typed(v, 3))
            loads = "as the gas input gives it" if load_follows_speed(machine) else loads
            parts += [speeds, f"load {loads}", *reservations(study, system)]
        if firing_cylinders(study):
            stated = any(cylinder.misfire for cylinder in machine.each_cylinder)
            usual = "the study's own misfire only" if stated else "normal firing only"
            parts.append("each single misfire" if study.duty.misfire else usual)
        if study.driveline.has_warm_case:
            parts.append("couplings cold and warm")
        toleranced = study.duty.tolerances and study.tolerances
        parts.append("anywhere within the tolerances" if toleranced else "no tolerances")
        aim = "Covers" if all(c.reason != OVER_BUDGET for c in self.checks) else "Covers part of"
        return f"{aim} {'; '.join(parts)}."

    def as_json(self) -> dict[str, Any]:
        return {"verdict": self.state, "checks": [check.as_json() for check in self.checks]}


def loads_in_words(machine: Machine) -> str:
    """Those that Δc is the mean over."""
    low, high = machine.load_span
    return f"load {low:g}" if low == high else f"loads {low:g} to {high:g}"


def _span(ends: tuple[Value, Value], own: Value, text: Callable[[float], str]) -> str:
    low, high = map(float, ends)
    span = f"{text(low)} to {text(high)}" if low < high else text(low)
    if not low <= own <= high:
        return f"{span} and {text(float(own))}"
    return span if low < high else f"{span} only"
