"""Each thing that shakes the shaft, with its torque and inertia as spectra over its own angle."""

from functools import lru_cache

import numpy as np

from solvers.mechanism import slider_crank
from solvers.numerics.arrays import Array, Value, per_point
from solvers.numerics.fourier import Grid, differentiate, to_spectrum
from studies.common.caching import lazy
from studies.common.time_limit import check_deadline
from studies.schema.angle_tables import curve_spectrum
from studies.schema.cylinder import Cylinder
from studies.schema.driveline_parts import is_geared
from studies.schema.driven_machine import Driven, Linkage
from studies.schema.forcing import GasPressure, Running
from studies.schema.machine import Machine

_Geometry = tuple[float, float, float, Grid]
"""A crank's radius, its rod's length and its offset, with the angles to solve at."""


class Source:
    ratio: Value = 1.0
    """The speed of its own angle, over the crank's."""

    def __init__(self, machine: Machine, grid: Grid, places: list[tuple[str, Value]]) -> None:
        self.machine, self.grid = machine, grid
        self.places = places
        """The mass and the phase of each copy of it."""
        self.nothing = np.zeros(len(grid.orders), complex)

    @lazy
    def inertia(self) -> Array:
        return self.nothing

    @property
    def friction_torque(self) -> Value:
        """The mean, at its own speed, as far as its input knows of any."""
        return 0.0

    def torques(self, load: Value) -> dict[str, Array]:
        """By cause, with the rotation."""
        return {}

    def torque(self, load: Value) -> Array:
        check_deadline()
        first, *more = self.torques(load).values() or [self.nothing]
        return sum(more, first)

    def vibratory_torque(self, load: Value, kept: slice) -> Array:
        """Some of its own orders at constant speed, with its inertia's, as the crank feels them."""
        kinetic = 0.5 * per_point(self.ratio * self.machine.running_speed) ** 2
        slope = differentiate(self.inertia[..., kept], self.grid.orders[kept])
        torque = self.torque(load)[..., kept] - kinetic * slope
        return per_point(self.ratio) * torque if is_geared(self.ratio) else torque

    def running(self, load: Value, misfire: bool = False) -> Running:
        machine = self.machine
        return Running(self.grid, machine.running_speed, machine.load_at_speed(load), misfire)


class CylinderSet(Source):
    """Cylinders that differ only in their phase and the mass they sit on, solved once for all."""

    def __init__(self, machine: Machine, grid: Grid, cylinder: Cylinder, ratio: Value) -> None:
        super().__init__(machine, grid, [])
        self.cylinder, self.ratio = cylinder, ratio

    @lazy
    def motion(self) -> slider_crank.Kinematics:
        if self._geometry is not None:
            return _remembered_kinematics(self._geometry)
        cylinder = self.cylinder
        assert cylinder.rod_length is not None
        return slider_crank.kinematics(
            cylinder.radius, cylinder.rod_length, cylinder.offset, self.grid.angle
        )

    @lazy
    def _geometry(self) -> _Geometry | None:
        """None where it differs between the points."""
        radius, rod, offset = self.cylinder.radius, self.cylinder.rod_length, self.cylinder.offset
        if isinstance(radius, float) and isinstance(rod, float) and isinstance(offset, float):
            return radius, rod, offset, self.grid
        return None

    @property
    def stroke(self) -> Value:
        return 2 * self.cylinder.radius

    @property
    def areas(self) -> tuple[Value, Value]:
        return self.cylinder.area, self.cylinder.crank_end_area

    @property
    def swept_by_engines(self) -> Value:
        return self.machine.swept_by_engines

    @lazy
    def parts(self) -> slider_crank.MovingParts:
        c = self.cylinder
        piston = 0.0 if c.piston_mass is None else c.piston_mass
        return slider_crank.MovingParts(piston, c.rod_mass, c.rod_centre, c.rod_gyration)

    @lazy
    def inertia(self) -> Array:
        if not self.cylinder.has_linkage:
            return self.nothing
        if self._geometry and all(isinstance(each, float) for each in vars(self.parts).values()):
            return _remembered_inertia(self._geometry, self.parts)
        return to_spectrum(slider_crank.reduced_inertia(self.motion, self.parts))

    def torques(self, load: Value) -> dict[str, Array]:
        weighs = self.machine.gravity and self.cylinder.has_linkage
        return {"Gas": self.gas_torque(load)} | ({"Weight": self._weight_torque} if weighs else {})

    def gas_torque(self, load: Value) -> Array:
        return self._usual_gas_torque if load is self.machine.load else self._gas_torque_at(load)

    @lazy
    def _usual_gas_torque(self) -> Array:
        """Many results ask for that at the study's load."""
        return self._gas_torque_at(self.machine.load)

    def _gas_torque_at(self, load: Value) -> Array:
        return self.cylinder.gas_input.torque(self, self.running(load, self.cylinder.misfire))

    @property
    def friction_torque(self) -> Value:
        pressure = self.cylinder.gas_input.friction_pressure(self.swept_by_engines)
        return pressure * self.cylinder.swept_per_radian if np.any(pressure) else 0.0

    def piston_force(self, load: Value) -> Array:
        """Of the gas, toward the crank."""
        gas = self.cylinder.gas
        assert isinstance(gas, GasPressure)
        return gas.piston_force(self, self.running(load, self.cylinder.misfire))

    def pressures(self, load: Value) -> list[Array]:
        """Absolute, at each working end. There are none where the input gives no pressure."""
        gas, running = self.cylinder.gas, self.running(load, self.cylinder.misfire)
        return gas.pressures(self, running) if isinstance(gas, GasPressure) else []

    @lazy
    def _weight_torque(self) -> Array:
        energy = slider_crank.potential_energy(self.motion, self.parts, self.cylinder.tilt)
        return -differentiate(to_spectrum(energy), self.grid.orders)


@lru_cache(maxsize=16)
def _remembered_kinematics(geometry: _Geometry) -> slider_crank.Kinematics:
    """The hundreds of cases in a duty or a search mostly leave the linkage as it was."""
    radius, rod_length, offset, grid = geometry
    return slider_crank.kinematics(radius, rod_length, offset, grid.angle)


@lru_cache(maxsize=16)
def _remembered_inertia(geometry: _Geometry, parts: slider_crank.MovingParts) -> Array:
    return to_spectrum(slider_crank.reduced_inertia(_remembered_kinematics(geometry), parts))


class DrivenSource(Source):
    def __init__(self, machine: Machine, grid: Grid, driven: Driven) -> None:
        super().__init__(machine, grid, [(driven.on, driven.phase)])
        self.driven = driven

    def torques(self, load: Value) -> dict[str, Array]:
        return {"Driven machine": -self.driven.resistance(self.running(load))}


class LinkageSource(Source):
    def __init__(self, machine: Machine, grid: Grid, linkage: Linkage) -> None:
        super().__init__(machine, grid, [(linkage.on, linkage.phase)])
        self.linkage = linkage

    @lazy
    def inertia(self) -> Array:
        # Without the phase, which may be an array and cannot key a cache.
        curve = self.linkage.model_copy(update={"phase": 0.0})
        return self.linkage.unit.size * curve_spectrum(curve, self.linkage.period, self.grid)
