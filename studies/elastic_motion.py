"""The linear motion of an elastic driveline."""

from dataclasses import dataclass

import numpy as np

from solvers import driveline, modes
from solvers.arrays import Array, Mask, Value, per_point
from solvers.elastic_flywheel import Sizing, required_flywheel
from solvers.fourier import mean_square, waves_swing, waves_to_curve
from studies.lazy import identity, lazy
from studies.motion import Motion
from studies.outcome import Gap, Outcome

UNDAMPED_RESONANCE = "An order sits on an undamped resonance. Add damping, or move off it."
NO_FLYWHEEL = "No flywheel is heavy enough: the shafts' twist alone breaks the target."


@dataclass(frozen=True)
class Loading:
    """The torques at one load, by the index of the mass that they act on."""

    load: Value
    torques: dict[int, Array]
    gaps: tuple[Gap, ...]


class ElasticMotion(Motion):
    @lazy
    def index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.study.driveline.names)}

    @lazy
    def orders(self) -> Array:
        grid = self.excitation.grid
        return grid.orders[1 : int(self.study.driveline.max_order * grid.revolutions) + 1]

    @lazy
    def frequency(self) -> Array:
        return per_point(self.machine.running_speed) * self.orders

    @lazy
    def line(self) -> driveline.Driveline:
        return self._referred_line(self.machine.flywheel.inertia)

    @lazy
    def natural_frequencies(self) -> Array:
        """In rad/s."""
        return modes.natural_frequencies(self.line)

    def speed_waves(self, mass: str, load: Value) -> Outcome:
        """The relative speed of a mass by order, η = i·k·θ."""
        loading = self._loading(load)
        if load is not self.machine.load:
            angle = self._angle_at(mass, loading)
        elif mass == self.study.driveline.watch:
            angle = self._watched_angle
        else:
            angle = self._response.angles[self.index[mass]]
        return Outcome(1j * self.orders * angle, loading.gaps)

    def speed_curve(self, mass: str) -> Outcome:
        samples = self.excitation.grid.samples
        waves = self.speed_waves(mass, self.machine.load)
        return Outcome.combine(lambda values: 1 + waves_to_curve(values, samples), waves)

    def fluctuation(self, mass: str) -> Outcome:
        return Outcome.combine(waves_swing, self.speed_waves(mass, self.machine.load))

    def irregularity(self, mass: str, load: Value) -> Outcome:
        return Outcome.combine(mean_square, self.speed_waves(mass, load))

    def vibratory_torque(self, shaft: int) -> Outcome:
        referred = waves_swing(self._response.shaft_torques[shaft]) / 2
        ratio = self.study.driveline.shaft_ratios[shaft]
        return Outcome(referred / ratio, self._loading(self.machine.load).gaps)

    def flywheel_for(self, mass: str, load: Value, fluctuation: Value) -> Outcome:
        inertia = self.sizing(mass, load, fluctuation).inertia
        return Outcome(inertia, (Gap(NO_FLYWHEEL, np.isnan(inertia)),))

    def sizing(self, mass: str, load: Value, fluctuation: Value) -> Sizing:
        torques, to_speed = self._loading(load).torques, 1j * self.orders
        angle = driveline.response_to_inertia(
            self._referred_line(0.0), self.frequency, torques, 0, self.index[mass]
        )
        speed = driveline.InertiaResponse(
            to_speed * angle.fixed, to_speed * angle.strength, angle.pole
        )
        return required_flywheel(speed, fluctuation)

    @lazy
    def _response(self) -> driveline.Response:
        torques = self._loading(self.machine.load).torques
        return driveline.respond(self.line, self.frequency, torques)

    @lazy
    def _watched_angle(self) -> Array:
        return self._angle_at(self.study.driveline.watch, self._loading(self.machine.load))

    def _angle_at(self, mass: str, loading: Loading) -> Array:
        return driveline.angle_at(self.line, self.frequency, loading.torques, self.index[mass])

    @lazy
    def _loadings(self) -> dict[object, Loading]:
        return {}

    def _loading(self, load: Value) -> Loading:
        if identity(load) not in self._loadings:
            by_name = self.excitation.shaking_torques(load, len(self.orders))
            torques = {self.index[name]: torque for name, torque in by_name.items()}
            gap = Gap(UNDAMPED_RESONANCE, self._resonates(torques))
            self._loadings[identity(load)] = Loading(load, torques, (gap,))
        return self._loadings[identity(load)]

    def _resonates(self, torques: dict[int, Array]) -> Mask:
        if not self._critical_orders.any():
            return False
        strength = np.asarray(sum(np.abs(torque) for torque in torques.values()))
        excited = strength > 1e-9 * strength.max(axis=-1, keepdims=True)
        return (self._critical_orders & excited).any(axis=-1)

    @lazy
    def _critical_orders(self) -> Array:
        return modes.on_undamped_resonance(self.line, self.frequency)

    def _referred_line(self, flywheel: Value) -> driveline.Driveline:
        """The driveline as the crank feels it: every part times the square of its speed ratio."""
        given, added = self.study.driveline, self.excitation.mean_inertias
        slopes = {self.machine.motor.on: self.motor_slope} if self.machine.motor else {}
        own = [(flywheel, 0.0, 1.0), *((m.inertia, m.damping, m.ratio) for m in given.masses)]
        masses = [
            driveline.Mass(
                inertia * ratio**2 + added.get(name, 0.0),
                damping * ratio**2 + slopes.get(name, 0.0),
            )
            for name, (inertia, damping, ratio) in zip(given.names, own, strict=True)
        ]
        shafts = [
            driveline.Shaft(
                (self.index[shaft.from_], self.index[shaft.to]),
                shaft.stiffness * ratio**2,
                shaft.damping * ratio**2,
            )
            for shaft, ratio in zip(given.shafts, given.shaft_ratios, strict=True)
        ]
        return driveline.Driveline(tuple(masses), tuple(shafts))
