"""The motion with every shaft rigid, by the study's method."""

from collections.abc import Callable
from functools import partial

import numpy as np

from solvers.numerics.arrays import Array, Value, peak_to_peak, per_point
from solvers.numerics.fourier import integrate
from solvers.rotation import energy_method
from solvers.rotation.induction_motor import (
    flywheel_with_motor,
    flywheel_with_motor_for_irregularity,
    speed_with_motor,
    weighted_fluctuation,
)
from solvers.rotation.irregularity_sizing import harmonic_inertia, refined_flywheel
from solvers.torsional.damped_poles import damped_poles
from solvers.torsional.mass_elastic import Driveline, Mass
from studies.common.caching import lazy
from studies.model.outcome import InvalidPoints, Outcome
from studies.model.shaft_model import Loads, Motion
from studies.schema.targets import FluctuationTarget

STALL = "The machine nearly stalls within its cycle: the flywheel is too light for this speed."
UNSETTLED = "The motion with the motor does not settle: the flywheel is too light for this model."


def stall(ratio: Array) -> InvalidPoints:
    return InvalidPoints(STALL, energy_method.stalls(ratio), fails=True)


class RigidMotion(Motion):
    @lazy
    def mechanism_inertia(self) -> Array:
        """J(φ) of the pistons and rods."""
        # Rounding can leave it a hair below zero at the dead centres.
        return np.maximum(self.excitation.total_curve(lambda source: source.inertia), 0)

    @lazy
    def varying_inertia(self) -> Array:
        """J(φ) of all but the flywheel and the driveline."""
        return self.mechanism_inertia

    def with_device(self, work: Array) -> Outcome:
        """The surplus work that a device leaves."""
        return Outcome(work)

    @lazy
    def driveline_inertia(self) -> Value:
        return self.study.driveline.referred_inertia

    @property
    def resonates(self) -> bool:
        return self.machine.motor is not None

    @lazy
    def poles(self) -> Array:
        line = self.with_any_motor(Driveline((Mass(self._inertia.mean(axis=-1)),), ()), 0)
        return damped_poles(line, self.frequency_scale)

    @lazy
    def orders(self) -> Array:
        grid = self.excitation.grid
        return grid.orders[1 : int(self.study.highest_order * grid.revolutions) + 1]

    def driving_torques(self, load: Value) -> Array:
        torques = self.excitation.vibratory_torques(load, len(self.orders))
        return np.abs(np.asarray(sum(torques.values())))

    def torque_pulsation(self) -> Outcome:
        weights = self.pulsation_weights(self._all_orders)
        return Outcome.combine(partial(weighted_fluctuation, weights=weights), self._at_study_load)

    @property
    def _all_orders(self) -> Array:
        return self.excitation.grid.orders

    @lazy
    def _motor_impedance(self) -> Array:
        return self.motor_impedance(self._all_orders)

    def work(self, load: Value) -> Array:
        """The surplus work W(φ)."""
        orders = self.excitation.grid.orders
        return self.excitation.total_curve(lambda source: integrate(source.torque(load), orders))

    def speed_curve(self, mass: str) -> Outcome:
        return self._at_study_load

    def fluctuation(self, mass: str) -> Outcome:
        return self._fluctuation

    def irregularity(self, mass: str, load: Value) -> Outcome:
        if not self._is_plain:
            ratio = (
                self._at_study_load if load is self.machine.load else self.solve(self.work(load))
            )
            return Outcome.combine(energy_method.irregularity, ratio)
        coarse = energy_method.exact_speed(*self._plain_inputs(load), coarse=True)
        return Outcome(
            energy_method.irregularity(coarse),
            (stall(coarse),),
        )

    @property
    def _is_plain(self) -> bool:
        """If so, δ and Δ have shorter ways than through the whole curve of the speed."""
        machine = self.machine
        return self.study.method == "exact" and machine.motor is None and machine.device is None

    def _plain_inputs(self, load: Value) -> tuple[Array, Array, Value, str]:
        return self.work(load), self._inertia, self.machine.running_speed, self.machine.speed_is

    @lazy
    def _fluctuation(self) -> Outcome:
        if not self._is_plain:
            return Outcome.combine(peak_to_peak, self._at_study_load)
        slowest, fastest = energy_method.exact_extremes(*self._plain_inputs(self.machine.load))
        return Outcome(fastest - slowest, (stall(per_point(slowest)),))

    @lazy
    def _inertia(self) -> Array:
        """J(φ) of all that turns."""
        turning = self.machine.flywheel.inertia + self.driveline_inertia
        return self.varying_inertia + per_point(turning)

    def flywheel_for_fluctuation(self, target: FluctuationTarget, load: Value) -> Outcome:
        solve, size = self._method
        work = self.with_device(self.work(load))
        given = (np.asarray(work.values), self.varying_inertia, self.machine.running_speed)
        if self.machine.motor is None:
            total = size(*given, target.limit)
        else:
            weights = np.ones(1)
            if target.of_motor:
                weights = self.pulsation_weights(self._all_orders)
            total = flywheel_with_motor(
                solve, self.excitation.grid, *given, self._motor_impedance, weights, target.limit
            )
        return Outcome(total - self.driveline_inertia, work.gaps)

    def flywheel_for_irregularity(self, target: FluctuationTarget, loads: Loads) -> Outcome:
        """The harmonic method's closed form, refined by the study's own method."""
        left = [(self.with_device(self.work(load)), weight) for load, weight in loads]
        works = [(np.asarray(work.values), weight) for work, weight in left]
        gaps = left[0][0].gaps
        given = (works, self.varying_inertia, self.machine.running_speed)
        if self.machine.motor is not None:
            total = flywheel_with_motor_for_irregularity(
                self._method[0], self.excitation.grid, *given, self._motor_impedance, target.limit
            )
            return Outcome(total - self.driveline_inertia, gaps)
        whole = harmonic_inertia(*given, target.limit)
        others = self.varying_inertia.mean(axis=-1) + self.driveline_inertia
        if self._is_first_order:
            return Outcome(whole - others, gaps)

        def excess(flywheel: Array) -> Value:
            each = (weight * self._irregularity_with(work, flywheel) for work, weight in works)
            return sum(each) / target.limit

        return Outcome(refined_flywheel(excess, whole, others), gaps)

    @property
    def _is_first_order(self) -> bool:
        return self.study.method == "harmonic"

    def _irregularity_with(self, work: Array, flywheel: Array) -> Array:
        """Δ with another flywheel, for the work that any device leaves. NaN at a stall."""
        inertia = self.varying_inertia + per_point(flywheel + self.driveline_inertia)
        ratio = energy_method.exact_speed(
            work, inertia, self.machine.running_speed, self.machine.speed_is, self._is_plain
        )
        return np.where(energy_method.stalls(ratio), np.nan, energy_method.irregularity(ratio))

    @lazy
    def _method(self) -> tuple[Callable[..., Array], Callable[..., Array]]:
        """Its solvers of the speed and of the flywheel. To first order, all mean speeds are one."""
        if self.study.method == "harmonic":
            return energy_method.harmonic_speed, energy_method.harmonic_flywheel
        mean = self.machine.speed_is
        return partial(energy_method.exact_speed, mean=mean), partial(
            energy_method.exact_flywheel, mean=mean
        )

    @lazy
    def _at_study_load(self) -> Outcome:
        return self.solve(self.work(self.machine.load))

    def solve(self, work: Array) -> Outcome:
        """ω/ω_m for a surplus work."""
        solve = self._method[0]
        left = self.with_device(work)
        given = (np.asarray(left.values), self._inertia, self.machine.running_speed)
        if self.machine.motor is None:
            ratio = solve(*given)
            return Outcome(ratio, (*left.gaps, stall(ratio)))
        ratio = speed_with_motor(solve, self.excitation.grid, *given, self._motor_impedance)
        return Outcome(
            ratio,
            (
                InvalidPoints(UNSETTLED, np.isnan(ratio[..., 0])),
                stall(np.nan_to_num(ratio, nan=1.0)),
            ),
        )
