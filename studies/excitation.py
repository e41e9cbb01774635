"""What a machine's cylinders put on its shaft: torque and inertia, as spectra over crank angle."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from solvers import crank
from solvers.arrays import Array, Value, per_point
from solvers.fourier import Grid, differentiate, lag, round_samples, to_spectrum
from studies.forcing import gas_torque, samples_needed
from studies.lazy import identity, lazy
from studies.schema.machine import Cylinder, Machine
from studies.schema.study import Study


@dataclass(eq=False)
class CylinderSet:
    """Cylinders that differ only in their phase and the mass they sit on, solved once for all."""

    cylinder: Cylinder
    grid: Grid
    machine: Machine
    places: list[tuple[str, Value]] = field(default_factory=list)

    @lazy
    def motion(self) -> crank.Kinematics | None:
        cylinder = self.cylinder
        if cylinder.stroke is None or cylinder.rod_length is None:
            return None
        return crank.kinematics(
            cylinder.radius, cylinder.rod_length, cylinder.offset, self.grid.angle
        )

    @lazy
    def parts(self) -> crank.MovingParts:
        c = self.cylinder
        piston = 0.0 if c.piston_mass is None else c.piston_mass
        return crank.MovingParts(piston, c.rod_mass, c.rod_centre, c.rod_gyration)

    @lazy
    def inertia(self) -> Array:
        if self.motion is None:
            return np.zeros(len(self.grid.orders), complex)
        return to_spectrum(crank.reduced_inertia(self.motion, self.parts))

    @lazy
    def weight_torque(self) -> Array:
        if self.motion is None or not self.machine.gravity:
            return np.zeros(len(self.grid.orders), complex)
        energy = crank.potential_energy(self.motion, self.parts, self.cylinder.tilt)
        return -differentiate(to_spectrum(energy), self.grid.orders)

    def gas_torque(self, load: Value) -> Array:
        return gas_torque(self.cylinder, self.motion, self.grid, load, self.machine.running_speed)


class Excitation:
    def __init__(self, study: Study) -> None:
        self.grid = grid_for(study)
        self.speed = study.machine.speed
        sets: dict[object, CylinderSet] = {}
        for cylinder in study.machine.each_cylinder:
            alike = tuple(identity(v) for k, v in cylinder if k not in ("phase", "on"))
            sets.setdefault(alike, CylinderSet(cylinder, self.grid, study.machine))
            sets[alike].places.append((cylinder.on, cylinder.phase))
        self.sets = list(sets.values())

    def total(self, spectrum_of: Callable[[CylinderSet], Array]) -> Array:
        """A spectrum of each cylinder, delayed by its phase, summed over the machine."""
        total = np.zeros(len(self.grid.orders), complex)
        for source, lags in zip(self.sets, self._summed_lags, strict=True):
            total = total + spectrum_of(source) * lags
        return total

    def shaking_torques(self, load: Value, count: int) -> dict[str, Array]:
        """On each mass, the first orders of the torque at constant speed, without its mean."""
        assert self.speed is not None
        first = slice(1, count + 1)
        orders, kinetic = self.grid.orders[first], 0.5 * per_point(self.speed) ** 2
        torques: dict[str, Array] = {}
        for source in self.sets:
            applied = source.gas_torque(load)[..., first] + source.weight_torque[..., first]
            torque = applied - kinetic * differentiate(source.inertia[..., first], orders)
            for mass, lags in _lags_by_mass(source, orders).items():
                torques[mass] = torques.get(mass, 0) + torque * lags
        return torques

    @lazy
    def mean_inertias(self) -> dict[str, Value]:
        """What the pistons and rods add to each mass."""
        inertias: dict[str, Value] = {}
        for source in self.sets:
            for mass, _ in source.places:
                inertias[mass] = inertias.get(mass, 0.0) + source.inertia[..., 0].real
        return inertias

    @lazy
    def _summed_lags(self) -> list[Array]:
        return [np.asarray(sum(_lags_by_mass(s, self.grid.orders).values())) for s in self.sets]


def _lags_by_mass(source: CylinderSet, orders: Array) -> dict[str, Array]:
    lags: dict[str, Array] = {}
    for mass, phase in source.places:
        lags[mass] = lags.get(mass, 0) + lag(phase, orders)
    # An order that cancels between the cylinders cancels exactly, and can excite nothing.
    return {mass: np.where(np.abs(factor) < 1e-9, 0, factor) for mass, factor in lags.items()}


def grid_for(study: Study) -> Grid:
    """Steps of crank angle fine enough for a study. They do not depend on any swept number."""
    forcings = study.machine.forcings
    revolutions = max((forcing.revolutions for forcing in forcings), default=1)
    needs = [samples_needed(forcing, revolutions) for forcing in forcings]
    needs.append(round_samples(24 * len(study.machine.cylinders)))
    if study.driveline.shafts:
        needs.append(round_samples(4 * study.driveline.max_order * revolutions))
    return Grid(revolutions, max(needs))
