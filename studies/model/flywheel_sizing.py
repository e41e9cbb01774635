"""The required flywheel: the least from which every heavier one meets the targets over the duty.

At one operating point the solvers give that directly. Over a range of speeds or within tolerances
they give it at the bounds. A resonance that lies wholly inside may need more, so heavier flywheels
are then put to the same search as the checks, and the last one that fails is closed in on.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from solvers.numerics.arrays import Array, Value, find_root, per_point
from studies.common.caching import cache_per_object
from studies.document.parameters import with_values
from studies.model.analysis import Analysis, Model
from studies.model.duty.load_range import has_load_range, is_curved_in_load, sizing_loads
from studies.model.duty.operating_points import with_flywheel, with_misfire, within_range
from studies.model.duty.speed_and_load import Scope
from studies.model.duty.worst_case import Place, Worst, worst_over_duty
from studies.model.outcome import InvalidPoints, Outcome
from studies.model.torsional.forced_response import NO_FLYWHEEL
from studies.schema.targets import FluctuationTarget

_IMMENSE = 1e6
_HEAVIER = np.array([0, 0.2, 0.7, 2, 8, _IMMENSE])
"""Trial flywheels, by what they add as a share of all the inertia. The last one stands still."""
_CLOSE_ENOUGH = 2e-5
_HALVINGS, _MOST_PEAKS = 10, 12


@dataclass(frozen=True)
class Requirement:
    inertia: Outcome
    place: Place
    """Where in the duty it is needed."""
    complete: bool = True


def requirement(analysis: Analysis, model: Model) -> Requirement:
    """It belongs to the design, so every case of a duty has that of the nominal machine."""
    design = analysis.nominal or analysis
    return _requirement(design, model if design.study.driveline.is_elastic else "rigid")


def governing_case(analysis: Analysis) -> tuple[Analysis, FluctuationTarget, float] | None:
    """The case of the duty, the target and the load that set one design's flywheel, if any do."""
    needed = requirement(analysis, "motion")
    if not needed.inertia.value:
        return None
    place, load = needed.place, float(needed.place.load)
    there = with_misfire(with_values(analysis.study, place.tolerances), int(place.misfire))
    case = Analysis(within_range(there, float(place.speed)), nominal=analysis)
    targets = case.study.fluctuation_targets
    if len(targets) > 1:
        targets.sort(key=lambda target: -float(case.motion.flywheel_for(target, load).values))
    return case, targets[0], load


@cache_per_object
def _requirement(analysis: Analysis, model: Model) -> Requirement:
    study = analysis.study
    if not study.fluctuation_targets:
        lacking = Outcome.lacking(
            "Sizing the flywheel needs a Target δ (target.speed_fluctuation), or one for Δ or Δc."
        )
        return Requirement(lacking, Place(np.nan, np.nan))
    found = _at_the_bounds(analysis, model)
    if model == "motion" and np.any(study.driveline.modal_damping):
        found = _with_its_own_damping(analysis, found)
    resonates = analysis.model(model).resonates
    if (
        (resonates and study.machine.has_speed_range)
        or (model == "motion" and study.driveline.follows_duty and has_load_range(study.machine))
        or (study.duty.tolerances and study.tolerances)
    ):
        return _past_the_last_failure(analysis, model, found)
    return found


def _at_the_bounds(analysis: Analysis, model: Model) -> Requirement:
    study, machine = analysis.study, analysis.study.machine
    duty = study.duty.misfire or study.duty.tolerances or study.driveline.has_warm_case
    by_load = study.is_sized_by_load
    if machine.has_speed_range or duty or (by_load and is_curved_in_load(machine)):
        climbs = not analysis.model(model).resonates
        scope = Scope(load=by_load, own_point=False, model=model, resonant=False, climbs=climbs)
        (worst,) = worst_over_duty(
            analysis, lambda case: [_need(case, model, case.study.machine.load)], scope
        )
        return Requirement(worst.outcome, worst.place, worst.complete)
    # The usual study has loads alone, which can share one analysis.
    inertia, governing = Outcome(0.0), machine.load_span[1]
    for load in sizing_loads(machine) if by_load else [machine.load]:
        need = _need(analysis, model, load)
        governing = np.where(need.values > inertia.values, load, governing)
        inertia = Outcome.combine(np.maximum, inertia, need)
    return Requirement(inertia, Place(machine.running_speed, governing))


def _need(analysis: Analysis, model: Model, load: Value) -> Outcome:
    each = (target for target in analysis.study.fluctuation_targets if not target.spans_loads)
    needs = [analysis.model(model).flywheel_for(target, load) for target in each]
    return Outcome.combine(
        lambda *values: reduce(np.maximum, values, 0.0), *needs, *_over_loads(analysis, model)
    )


@cache_per_object
def _over_loads(analysis: Analysis, model: Model) -> list[Outcome]:
    """What a target Δc needs, which all the loads share."""
    study, motion = analysis.study, analysis.model(model)
    means = (target for target in study.fluctuation_targets if target.spans_loads)
    return [motion.flywheel_for(target, study.machine.load) for target in means]


def _with_its_own_damping(analysis: Analysis, found: Requirement) -> Requirement:
    """Modal damping follows the modes, so each answer is fitted and sized again."""
    fitted = analysis.study.machine.flywheel.inertia
    for _ in range(8):
        values = found.inertia.values
        fitted = np.where(np.isfinite(values), values, fitted)
        found = _with_damping_of(analysis, fitted)
        unsettled = np.abs(found.inertia.values - fitted) > _CLOSE_ENOUGH * fitted
        # Where no flywheel is enough, a search over the duty answers with infinity.
        unsettled &= np.isfinite(found.inertia.values)
        if not unsettled.any():
            return found
    pair = np.where(unsettled, found.inertia.values, fitted), fitted
    values, place = _between_two_answers(analysis, np.minimum(*pair), np.maximum(*pair))
    inertia = Outcome(np.where(unsettled, values, found.inertia.values), found.inertia.gaps)
    return Requirement(inertia, place.where(unsettled, found.place), found.complete)


def _with_damping_of(analysis: Analysis, flywheel: Array) -> Requirement:
    trial = Analysis(with_flywheel(analysis.study, flywheel), analysis.shape)
    return _at_the_bounds(trial, "motion")


def _between_two_answers(analysis: Analysis, light: Array, heavy: Array) -> tuple[Array, Place]:
    """Where the damping of each asks for the other, as a resonance passes with one of them alone.

    Halving finds the flywheel above which none asks for a heavier one. The answer is no heavier,
    and is the last crossing of the target by trials, on the resonances too, that each have their
    own damping.
    """
    whole = np.maximum(analysis.other_inertia, 1e-3 * heavy) + np.zeros(analysis.shape)
    whole = np.where(whole > 0, whole, 1.0)
    trials = _Trials(analysis, "motion", np.zeros(analysis.shape), whole)
    least, top = np.log1p(light / whole), np.log1p(heavy / whole)
    below = least
    for _ in range(_HALVINGS):
        middle = (below + top) / 2
        tried = trials.inertia(middle)
        too_light = _with_damping_of(analysis, tried).inertia.values > tried
        below, top = np.where(too_light, middle, below), np.where(too_light, top, middle)
    elastic = Analysis(with_flywheel(analysis.study, light), analysis.shape).elastic
    poles = np.log1p(np.maximum(elastic.resonant_flywheels, 0) / per_point(whole))
    peaks = np.sort(np.where(poles < per_point(below), poles, 0))[..., -_MOST_PEAKS:]
    scan = [0 * least, 0.99 * least, *np.linspace(least, below, 5)[1:]]
    steps = np.sort([*scan, *np.moveaxis(peaks, -1, 0), top], axis=0)
    # No more at once than the memory is reckoned for.
    batches = np.array_split(steps[:-1], -(-(len(steps) - 1) // len(_HEAVIER)))
    fails = np.concatenate([trials.solved(each).score for each in batches]) > 1 + _CLOSE_ENOUGH
    last = len(fails) - 1 - fails[::-1].argmax(axis=0)
    failing, passing = (np.choose(index, steps) * fails.any(axis=0) for index in (last, last + 1))
    step, place = trials.lightest_between(failing, passing)
    return trials.inertia(step), place


def _past_the_last_failure(analysis: Analysis, model: Model, bounds: Requirement) -> Requirement:
    least = np.broadcast_to(bounds.inertia.values, analysis.shape)
    least = np.where(np.isfinite(least), least, 0)
    whole = least + analysis.other_inertia
    trials = _Trials(analysis, model, least, np.where(whole > 0, whole, 1.0))
    steps = np.log1p(_HEAVIER if analysis.model(model).resonates else _HEAVIER[[0, 3, -1]])
    fails = (
        trials.solved(np.multiply.outer(steps, np.ones(analysis.shape))).score > 1 + _CLOSE_ENOUGH
    )
    last = len(steps) - 1 - fails[::-1].argmax(axis=0)
    hopeless, raised = fails[-1], fails.any(axis=0) & ~fails[-1]
    values, place = least, bounds.place
    if raised.any():
        step, there = trials.lightest_between(steps[last] * raised, steps[last + raised] * raised)
        values, place = np.where(raised, trials.inertia(step), least), there.where(raised, place)
    gaps = (*bounds.inertia.gaps, InvalidPoints(NO_FLYWHEEL, hopeless, fails=True))
    return Requirement(Outcome(values, gaps), place, bounds.complete and trials.complete)


class _Trials:
    """Flywheels above the least, each by a step: the logarithm of the growth of all the inertia."""

    def __init__(self, analysis: Analysis, model: Model, least: Array, whole: Array) -> None:
        self.study, self.model, self.least, self.whole = analysis.study, model, least, whole
        self.complete = True

    def inertia(self, step: Array) -> Array:
        return self.least + self.whole * np.expm1(step)

    def solved(self, step: Array) -> Worst:
        """The worst of any target over its limit."""
        design = Analysis(with_flywheel(self.study, self.inertia(step)), step.shape)
        scope = Scope(load=self.study.is_sized_by_load, own_point=False, model=self.model)
        (worst,) = worst_over_duty(design, self._excess, scope)
        self.complete &= worst.complete
        return worst

    def lightest_between(self, failing: Array, passing: Array) -> tuple[Array, Place]:
        """The lightest trial that passes, as the target's crossing is closed in on."""
        places: list[Place] = []

        def spare(step: Array) -> Array:
            nonlocal passing
            worst = self.solved(step)
            better = (worst.score <= 1 + _CLOSE_ENOUGH) & (step <= passing)
            passing = np.where(better, step, passing)
            places.append(worst.place.where(better, places[-1]) if places else worst.place)
            return 1 / worst.score - 1

        find_root(spare, failing, passing, _CLOSE_ENOUGH, most_steps=20)
        return passing, places[-1]

    def _excess(self, case: Analysis) -> list[Outcome]:
        motion, targets = case.model(self.model), case.study.fluctuation_targets

        def greatest(*values: Value) -> Value:
            # The root of a mean square falls with the flywheel as δ does.
            pairs = zip(values, targets, strict=True)
            shares = ((v / t.limit) ** (0.5 if t.is_mean_square else 1) for v, t in pairs)
            return reduce(np.maximum, shares)

        return [Outcome.combine(greatest, *map(motion.held_by, targets))]
