"""One cycle of a machine at its own values, as curves to be looked at."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array
from solvers.fourier import differentiate, to_curve, to_spectrum
from studies.analysis import Analysis
from studies.forcing import gas_pressure
from studies.schema.machine import FLYWHEEL


@dataclass(frozen=True)
class Cycle:
    angle: Array
    orders: Array
    """Of the spectra, which leave out the mean."""
    pressures: dict[str, Array]
    """Absolute, by cylinder, over the machine's angle. Empty where the input gives none."""
    torques: dict[str, Array]
    """By cause, at constant speed, ending with their total."""
    speeds: dict[str, Array]
    """In rad/s at the crank, by mass. Empty where the motion has no answer."""
    speed_spectra: dict[str, Array]
    """Amplitudes over the mean speed."""
    no_speed: str | None


def cycle_of(analysis: Analysis) -> Cycle:
    study, grid = analysis.study, analysis.excitation.grid
    masses = dict.fromkeys([study.driveline.watch, FLYWHEEL])
    with np.errstate(all="ignore"):
        curves = {mass: analysis.motion.speed_curve(mass) for mass in masses}
    no_speed = next((curve.reason for curve in curves.values() if curve.reason), None)
    ratios = {} if no_speed else {mass: np.asarray(curve.values) for mass, curve in curves.items()}
    count = min(int(study.driveline.max_order * grid.revolutions), len(grid.orders) - 1)
    return Cycle(
        angle=grid.angle,
        orders=grid.orders[1 : count + 1],
        pressures=_pressures(analysis),
        torques={name: to_curve(s, grid.samples) for name, s in torque_spectra(analysis).items()},
        speeds={mass: study.machine.running_speed * ratio for mass, ratio in ratios.items()},
        speed_spectra={m: np.abs(to_spectrum(ratio)[1 : count + 1]) for m, ratio in ratios.items()},
        no_speed=no_speed,
    )


def torque_spectra(analysis: Analysis) -> dict[str, Array]:
    machine, excitation = analysis.study.machine, analysis.excitation
    inertia = excitation.total(lambda source: source.inertia)
    spectra = {
        "Gas": excitation.total(lambda source: source.gas_torque(machine.load)),
        "Inertia": -0.5 * machine.running_speed**2 * differentiate(inertia, excitation.grid.orders),
        "Weight": excitation.total(lambda source: source.weight_torque),
    }
    spectra = {name: spectrum for name, spectrum in spectra.items() if spectrum.any()}
    return spectra | {"Total": sum(spectra.values(), np.zeros_like(inertia))}


def _pressures(analysis: Analysis) -> dict[str, Array]:
    machine, grid = analysis.study.machine, analysis.excitation.grid
    pressures = {}
    for number, cylinder in enumerate(machine.each_cylinder, 1):
        own = gas_pressure(cylinder, grid, machine.load, machine.running_speed)
        if own is not None:
            period = 2 * np.pi * grid.revolutions
            late = np.interp(grid.angle - cylinder.phase, grid.angle, own, period=period)
            pressures[f"Cylinder {number}"] = late
    return pressures
