"""The torque of each kind of gas input, over a cylinder's own angle."""

from functools import lru_cache

import numpy as np

from solvers import crank, tables
from solvers.arrays import Array, Value, per_point
from solvers.fourier import Grid, differentiate, round_samples, to_curve, to_spectrum
from studies.schema.gas import PressureTable, TorqueTable, WorkSeries
from studies.schema.machine import Cylinder
from studies.schema.tables import Curve, Forcing, Table


def samples_needed(forcing: Forcing, revolutions: int) -> int:
    """Samples over a machine's period that resolve this input."""
    if isinstance(forcing, WorkSeries):
        highest = max((term.order for term in forcing.terms), default=1)
        return round_samples(16 * highest * revolutions)
    if isinstance(forcing, TorqueTable):
        own = max(_samples_for_torque(trace, forcing.period) for trace in forcing.traces)
        return own * revolutions // forcing.period
    return 720


def gas_torque(
    cylinder: Cylinder, motion: crank.Kinematics | None, grid: Grid, load: Value, speed: Value
) -> Array:
    """The spectrum of the gas torque. A work series gives no mean, and has zero there."""
    gas = cylinder.gas
    if isinstance(gas, WorkSeries):
        swept_volume = per_point(2 * cylinder.radius * cylinder.area)
        return differentiate(swept_volume * _series_work(gas, grid, load), grid.orders)
    if isinstance(gas, TorqueTable):
        return table_spectrum(gas, grid, load, speed)
    assert isinstance(gas, PressureTable) and motion is not None
    pressure = to_curve(table_spectrum(gas, grid, load, speed), grid.samples)
    force = (pressure - per_point(gas.back_pressure)) * per_point(cylinder.area)
    return to_spectrum(crank.crank_torque(motion, force))


def gas_pressure(cylinder: Cylinder, grid: Grid, load: Value, speed: Value) -> Array | None:
    """The absolute pressure over the piston, where the input gives it."""
    gas = cylinder.gas
    if not isinstance(gas, PressureTable):
        return None
    degrees, pressure = np.degrees(grid.angle), np.zeros(1)
    for trace, share in gas.shares(load, speed):
        sampled = np.interp(degrees, trace.angle, trace.value, period=360 * gas.period)
        pressure = pressure + per_point(share) * sampled
    return pressure * gas.unit.size + gas.unit.zero


def table_spectrum(table: Table, grid: Grid, load: Value, speed: Value) -> Array:
    spectrum = np.zeros(1, complex)
    for trace, share in table.shares(load, speed):
        own = curve_spectrum(trace, table.period, grid)
        spectrum = spectrum + per_point(share * table.unit.size) * own
    spectrum[..., 0] += table.unit.zero
    return spectrum


@lru_cache(maxsize=128)
def curve_spectrum(curve: Curve, revolutions: int, grid: Grid) -> Array:
    return tables.table_spectrum(np.radians(curve.angle), np.array(curve.value), revolutions, grid)


@lru_cache(maxsize=128)
def _samples_for_torque(curve: Curve, revolutions: int) -> int:
    return tables.samples_for_torque(np.radians(curve.angle), np.array(curve.value), revolutions)


def _series_work(series: WorkSeries, grid: Grid, load: Value) -> Array:
    """The spectrum of the work per swept volume."""
    amplitudes = []
    for term in series.terms:
        (sin, sin_by_load), (cos, cos_by_load) = term.effective("sin"), term.effective("cos")
        amplitudes.append(cos + cos_by_load * load - 1j * (sin + sin_by_load * load))
    shape = np.broadcast_shapes(*map(np.shape, amplitudes))
    spectrum = np.zeros((*shape, grid.samples // 2), complex)
    for term, amplitude in zip(series.terms, amplitudes, strict=True):
        spectrum[..., round(term.order * grid.revolutions)] += amplitude * series.unit.size
    return spectrum
