"""The linear motion of an elastic driveline."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from solvers.numerics.arrays import Array, Mask, Value, per_point
from solvers.numerics.fourier import harmonics_peak_to_peak, harmonics_to_curve, mean_square
from solvers.torsional.damped_poles import damped_poles
from solvers.torsional.flywheel_sizing import Sizing, flywheel_for_irregularity, required_flywheel
from solvers.torsional.forced_response import (
    InertiaResponse,
    Response,
    angle_at,
    forced_response,
    power_loss,
    response_to_inertia,
)
from solvers.torsional.mass_elastic import Driveline, Mass
from solvers.torsional.natural_modes import (
    Modes,
    modal_damping,
    natural_modes,
    on_undamped_resonance,
)
from studies.common.caching import cache_per_object, lazy
from studies.common.time_limit import check_deadline
from studies.model.duty.operating_points import at_load
from studies.model.outcome import InvalidPoints, Outcome
from studies.model.shaft_model import Loads, Motion
from studies.model.torsional.excitation_orders import Orders
from studies.model.torsional.mass_elastic import Lumped, lump
from studies.model.torsional.mean_torques import MeanTorques
from studies.schema.targets import FluctuationTarget

UNDAMPED_RESONANCE = "An order sits on an undamped resonance. Add damping, or change the speed."
NO_FLYWHEEL = "No flywheel is heavy enough: the motion of the other parts alone breaks the target."


@dataclass(frozen=True)
class Loading:
    """The torques at one load, by the index of the mass that they act on."""

    torques: dict[int, Array]
    gaps: tuple[InvalidPoints, ...]


def _required(sizing: Sizing) -> Outcome:
    hopeless = InvalidPoints(NO_FLYWHEEL, np.isnan(sizing.inertia), fails=True)
    return Outcome(sizing.inertia, (hopeless,))


class ElasticMotion(Motion):
    @lazy
    def index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.study.driveline.names)}

    @lazy
    def spectrum(self) -> Orders:
        return Orders(self.study, self.excitation)

    @property
    def orders(self) -> Array:
        return self.spectrum.orders

    @lazy
    def frequency(self) -> Array:
        return per_point(self.machine.running_speed) * self.orders

    @lazy
    def mean(self) -> MeanTorques:
        return MeanTorques(self.study, self.excitation)

    @cache_per_object
    def _line_at(self, load: Value) -> Driveline:
        if load is self.machine.load or not self.study.driveline.follows_duty:
            return self.line
        return type(self)(at_load(self.study, load), self.excitation).line

    @lazy
    def lumped(self) -> Lumped:
        lumped, names = lump(self.study, self.mean), self.study.driveline.names
        for name, inertia in self.excitation.mean_inertias.items():
            lumped.load_mass(names.index(name), inertia)
        if (motor := self.machine.motor) is not None and motor.synchronous is not None:
            # Unlike an induction motor's, its spring holds at any frequency, and so has a mode.
            lumped.masses[:] = self.with_any_motor(lumped.line, names.index(motor.on)).masses
        return lumped

    @lazy
    def modes(self) -> Modes:
        return natural_modes(self.lumped.line)

    @lazy
    def line(self) -> Driveline:
        ratio = self.study.driveline.modal_damping
        damping = modal_damping(self.modes, ratio) if np.any(ratio) else None
        line, motor = replace(self.lumped.line, modal_damping=damping), self.machine.motor
        if motor is None or motor.synchronous is not None:
            return line
        return self.with_any_motor(line, self.index[motor.on])

    @property
    def resonates(self) -> bool:
        return True

    @lazy
    def poles(self) -> Array:
        return damped_poles(self.line, self.frequency_scale)

    def driving_torques(self, load: Value) -> Array:
        return np.asarray(sum(np.abs(torque) for torque in self.loading(load).torques.values()))

    @lazy
    def response(self) -> Response:
        """At the study's load."""
        return forced_response(self.line, self.frequency, self.loading(self.machine.load).torques)

    def outcome(self, values: Value) -> Outcome:
        """A result of the response, with its gaps."""
        return Outcome(values, self.loading(self.machine.load).gaps)

    def peak_to_peak(self, harmonics: Array) -> Array:
        return harmonics_peak_to_peak(harmonics, self.spectrum.non_synchronous)

    def speed_harmonics(self, mass: str, load: Value) -> Outcome:
        """The relative speed of a mass by order, η = i·k·θ."""
        loading = self.loading(load)
        if load is not self.machine.load:
            angle = angle_at(self._line_at(load), self.frequency, loading.torques, self.index[mass])
        elif mass == self.study.driveline.watch:
            angle = self._watched_angle
        else:
            angle = self.response.angles[self.index[mass]]
        return Outcome(1j * self.orders * angle, loading.gaps)

    def speed_curve(self, mass: str) -> Outcome:
        return Outcome.combine(
            lambda harmonics: 1 + self.curve(harmonics),
            self.speed_harmonics(mass, self.machine.load),
        )

    def crank_curve(self, mass: str) -> Outcome:
        """Over the mass's own angle, with the orders that repeat within the period."""
        ratio = self.study.driveline.ratios[mass]
        if not self.study.has_geared_cranks:
            return self.speed_curve(mass)
        own = self.orders / per_point(ratio)
        cycles = own * self.excitation.grid.revolutions
        repeats = np.abs(cycles - np.round(cycles)) < 1e-9
        harmonics = self.speed_harmonics(mass, self.machine.load)
        return Outcome.combine(lambda each: 1 + self._summed(each * repeats, own), harmonics)

    def curve(self, harmonics: Array) -> Array:
        """Over the machine's first period."""
        grid, spectrum = self.excitation.grid, self.spectrum
        on_grid = spectrum.revolutions == grid.revolutions and spectrum.synchronous < len(
            grid.orders
        )
        count = spectrum.synchronous if on_grid else 0
        curve = harmonics_to_curve(harmonics[..., :count], grid.samples)
        return curve + self._summed(harmonics[..., count:], self.orders[..., count:])

    def _summed(self, harmonics: Array, orders: Array) -> Value:
        angle = self.excitation.grid.angle
        return sum(
            (per_point(harmonics[..., k]) * np.exp(1j * per_point(orders[..., k]) * angle)).real
            for k in range(harmonics.shape[-1])
            if harmonics[..., k].any()
        )

    def torque_pulsation(self) -> Outcome:
        weights = self.pulsation_weights(self.orders)
        harmonics = self.speed_harmonics(self.motor.on, self.machine.load)
        return Outcome.combine(lambda each: self.peak_to_peak(each * weights), harmonics)

    def fluctuation(self, mass: str) -> Outcome:
        return Outcome.combine(self.peak_to_peak, self.speed_harmonics(mass, self.machine.load))

    def irregularity(self, mass: str, load: Value) -> Outcome:
        return Outcome.combine(mean_square, self.speed_harmonics(mass, load))

    def angular_deviation(self, mass: str) -> Outcome:
        return self.outcome(self.peak_to_peak(self.response.angles[self.index[mass]]) / 2)

    def angle_amplitudes(self, mass: str) -> Outcome:
        """By order, referred to the crank."""
        return self.outcome(np.abs(self.response.angles[self.index[mass]]))

    def segment_torques(self, shaft: str) -> list[Array]:
        """By order, at the shaft's own speed."""
        springs, ratios = self.lumped.segments[shaft], self.lumped.shaft_ratios
        torques = self.response.shaft_torques
        return [torques[each] * per_point(1 / ratios[each]) for each in springs]

    def torque_amplitudes(self, shaft: str) -> Outcome:
        """By order, in the segment that carries most."""
        return self.outcome(reduce(np.maximum, map(np.abs, self.segment_torques(shaft))))

    @cache_per_object
    def vibratory_torque(self, shaft: str) -> Outcome:
        return self.outcome(self._greatest_amplitude(self.segment_torques(shaft)))

    def weighted_torque(self, shaft: str, weights: Array) -> Outcome:
        """The vibratory torque, after each of its orders is multiplied by a weight."""
        weighted = [each * weights for each in self.segment_torques(shaft)]
        return self.outcome(self._greatest_amplitude(weighted))

    def _greatest_amplitude(self, torques: list[Array]) -> Array:
        together = np.array(np.broadcast_arrays(*torques)) if torques[1:] else torques[0][None]
        return self.peak_to_peak(together).max(axis=0) / 2

    def power_loss(self, springs: list[int]) -> Outcome:
        torques = self.response.shaft_torques
        return self.outcome(
            sum(power_loss(self.line.shafts[s], self.frequency, torques[s]) for s in springs)
        )

    def flywheel_for_fluctuation(self, target: FluctuationTarget, load: Value) -> Outcome:
        return _required(self.sizing(target, [(load, 1.0)]))

    def flywheel_for_irregularity(self, target: FluctuationTarget, loads: Loads) -> Outcome:
        return _required(self.sizing(target, loads))

    def sizing(self, target: FluctuationTarget, loads: Loads) -> Sizing:
        """Modal damping stays as it is with the fitted flywheel. Only Δc has several loads."""
        speeds = [(self._by_flywheel(target, load), weight) for load, weight in loads]
        if target.is_mean_square:
            return flywheel_for_irregularity(speeds, target.limit)
        return required_flywheel(speeds[0][0], target.limit, self.spectrum.non_synchronous)

    @property
    def resonant_flywheels(self) -> Array:
        """For each order, the flywheel that puts it in resonance. Negative where none does."""
        target = self.study.fluctuation_targets[0]
        return np.nan_to_num(self._by_flywheel(target, self.machine.load).pole.real)

    def _by_flywheel(self, target: FluctuationTarget, load: Value) -> InertiaResponse:
        torques, to_speed = self.loading(load).torques, 1j * self.orders
        if target.of_motor:
            to_speed = to_speed * self.pulsation_weights(self.orders)
        angle = response_to_inertia(
            self._line_at(load), self.frequency, torques, 0, self.index[target.mass]
        )
        pole = angle.pole + per_point(self.machine.flywheel.inertia)
        return InertiaResponse(to_speed * angle.fixed, to_speed * angle.strength, pole)

    @cache_per_object
    def loading(self, load: Value) -> Loading:
        check_deadline()
        torques: dict[int, Array] = {}
        for name, torque in self.spectrum.torques(load).items():
            torques[self.index[name]] = torques.get(self.index[name], 0) + torque
        return Loading(
            torques,
            (InvalidPoints(UNDAMPED_RESONANCE, self._on_resonance(torques, load), fails=True),),
        )

    @lazy
    def _watched_angle(self) -> Array:
        watched = self.index[self.study.driveline.watch]
        return angle_at(self.line, self.frequency, self.loading(self.machine.load).torques, watched)

    def _on_resonance(self, torques: dict[int, Array], load: Value) -> Mask:
        critical = self._critical_orders(self._line_at(load))
        if not critical.any():
            return False
        strength = np.asarray(sum(np.abs(torque) for torque in torques.values()))
        excited = strength > 1e-9 * strength.max(axis=-1, keepdims=True)
        return (critical & excited).any(axis=-1)

    @cache_per_object
    def _critical_orders(self, line: Driveline) -> Array:
        return on_undamped_resonance(line, self.frequency)


class LockedMotion(ElasticMotion):
    """The same with every shaft rigid, for orders that the energy method's period cannot hold."""

    @lazy
    def index(self) -> dict[str, int]:
        return dict.fromkeys(self.study.driveline.names, 0)

    @lazy
    def line(self) -> Driveline:
        return self.with_any_motor(
            Driveline((Mass(sum(m.inertia for m in self.lumped.masses)),), ()), 0
        )

    @property
    def resonates(self) -> bool:
        return self.machine.motor is not None
