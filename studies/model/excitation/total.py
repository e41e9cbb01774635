"""All that a machine puts on its shaft: torque and inertia, as spectra over crank angle."""

import math
from collections.abc import Callable
from functools import reduce

import numpy as np

from solvers.numerics.arrays import Array, Value, without_noise
from solvers.numerics.fourier import Grid, phase_shift, round_samples, to_curve
from studies.common.caching import identity, lazy
from studies.model.excitation.torque_sources import CylinderSet, DrivenSource, LinkageSource, Source
from studies.schema.cylinder import PLACING, Cylinder
from studies.schema.driveline_parts import is_geared
from studies.schema.study import Study

MOST_GEARED_ORDER = 120
"""Of a slow crank behind a gear, per turn of its own, unless the study asks for more."""


class Excitation:
    def __init__(self, study: Study) -> None:
        self.grid, self.machine = grid_for(study), study.machine
        machine, sets = study.machine, {}
        self.cylinders: list[tuple[Cylinder, CylinderSet]] = []
        for cylinder, ratio in zip(machine.each_cylinder, study.crank_ratios, strict=True):
            # Tilt changes nothing here unless gravity counts.
            placing = PLACING if machine.gravity else (*PLACING, "tilt")
            own = [value for key, value in vars(cylinder).items() if key not in placing]
            alike = tuple(map(identity, (ratio, *own)))
            if alike not in sets:
                sets[alike] = CylinderSet(machine, self.grid, cylinder, ratio)
            sets[alike].places.append((cylinder.on, cylinder.phase))
            self.cylinders.append((cylinder, sets[alike]))
        self.cylinder_sets: list[CylinderSet] = list(sets.values())
        self.geared = [each for each in self.cylinder_sets if is_geared(each.ratio)]
        self.sources: list[Source] = [
            each for each in self.cylinder_sets if each not in self.geared
        ]
        """Those that turn with the crank. Only these are summed over its angle."""
        if machine.driven is not None:
            self.sources.append(DrivenSource(machine, self.grid, machine.driven))
        if machine.linkage is not None:
            self.sources.append(LinkageSource(machine, self.grid, machine.linkage))

    def total(self, spectrum_of: Callable[[Source], Array]) -> Array:
        """A spectrum of each source, delayed by its phase, summed over the machine."""
        total = np.zeros(len(self.grid.orders), complex)
        for source, lags in zip(self.sources, self._summed_lags, strict=True):
            total = total + spectrum_of(source) * lags
        return total

    def total_curve(self, spectrum_of: Callable[[Source], Array]) -> Array:
        """The curve of `total`."""
        if not self._lags_by_axis:
            return to_curve(self.total(spectrum_of), self.grid.samples)
        spectra = {source: spectrum_of(source) for source in self.sources}
        parts = (sum(spectra[s] * lags for s, lags in own) for own in self._lags_by_axis)
        return reduce(np.add, (to_curve(np.asarray(part), self.grid.samples) for part in parts))

    @lazy
    def _lags_by_axis(self) -> list[list[tuple[Source, Array]]]:
        """On a map of two phases, each moves along one axis, and has few curves of its own."""
        places = [(source, phase) for source in self.sources for _, phase in source.places]
        shapes = sorted({np.shape(phase) for _, phase in places}, key=math.prod)
        if 4 * sum(map(math.prod, shapes)) > math.prod(np.broadcast_shapes(*shapes)):
            return []
        return [
            [(s, phase_shift(at, self.grid.orders)) for s, at in places if np.shape(at) == shape]
            for shape in shapes
        ]

    def mean_gas_torque(self, load: Value) -> Value:
        mean: Value = 0.0
        for each in self.cylinder_sets:
            torque = each.gas_torque(load)
            own = without_noise(torque[..., 0].real, np.abs(torque[..., 1:3]).sum(axis=-1))
            mean = mean + len(each.places) * each.ratio * own
        return mean

    def torques_by_cause(self, load: Value) -> dict[str, Array]:
        totals: dict[str, Array] = {}
        for source, lags in zip(self.sources, self._summed_lags, strict=True):
            for cause, torque in source.torques(load).items():
                totals[cause] = totals.get(cause, 0) + torque * lags
        return totals

    def vibratory_torques(self, load: Value, count: int) -> dict[str, Array]:
        """On each mass, the first orders of the torque at constant speed, without its mean."""
        first = slice(1, count + 1)
        torques: dict[str, Array] = {}
        for source in self.sources:
            torque = source.vibratory_torque(load, first)
            for mass, lags in lags_by_mass(source, self.grid.orders[first]).items():
                torques[mass] = torques.get(mass, 0) + torque * lags
        return torques

    @lazy
    def mean_inertias(self) -> dict[str, Value]:
        """What pistons, rods and linkages add to each mass."""
        inertias: dict[str, Value] = {}
        for source in (*self.sources, *self.geared):
            for mass, _ in source.places:
                own = source.inertia[..., 0].real * source.ratio**2
                inertias[mass] = inertias.get(mass, 0.0) + own
        return inertias

    @lazy
    def _summed_lags(self) -> list[Array]:
        return [np.asarray(sum(lags_by_mass(s, self.grid.orders).values())) for s in self.sources]


def lags_by_mass(source: Source, orders: Array) -> dict[str, Array]:
    lags: dict[str, Array] = {}
    for mass, phase in source.places:
        lags[mass] = lags.get(mass, 0) + phase_shift(phase, orders)
    # An order that cancels between the cylinders cancels exactly, and can excite nothing.
    return {mass: np.where(np.abs(factor) < 1e-9, 0, factor) for mass, factor in lags.items()}


def grid_for(study: Study) -> Grid:
    """Steps of crank angle fine enough for a study. They do not depend on any swept number."""
    forcings = study.machine.forcings
    linkage = study.machine.linkage
    revolutions = max([linkage.period if linkage else 1, *(each.revolutions for each in forcings)])
    needs = [forcing.samples_needed(revolutions) for forcing in forcings]
    needs.append(round_samples(max(24 * len(study.machine.cylinders), 720 if linkage else 0)))
    if study.driveline.is_elastic:
        needs.append(round_samples(4 * study.highest_order * revolutions))
    if study.has_geared_cranks:
        needs.append(round_samples(4 * MOST_GEARED_ORDER * revolutions))
    return Grid(revolutions, max(needs))
