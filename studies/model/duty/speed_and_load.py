"""The worst case over a machine's range of speeds and its range of loads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers.numerics.arrays import Array, Value, without_repeats
from solvers.numerics.peak_search import Heights, Peaks, search_line
from studies.common import size_limits
from studies.model.analysis import Analysis, Model
from studies.model.duty.cases import SCORE, SPEED, CaseSolver, worst_among, worst_of
from studies.model.duty.load_range import (
    corner_speeds,
    has_load_range,
    is_curved_in_load,
    sizing_loads,
)
from studies.model.duty.operating_points import at_load, within_range
from studies.model.duty.resonances import no_resonances, resonances_along, speed_nodes
from studies.schema.study import Study

_EVEN_SPEEDS = 7
"""For the broad humps that phases and loads make. Resonances are found from the poles."""
_FEWEST_RESONANCES = 24
_EVEN_LOADS, _LOAD_NODES = 5, 9


@dataclass(frozen=True)
class Scope:
    """The parts of a duty that a search covers, where the study has them."""

    speed: bool = True
    load: bool = True
    misfire: bool = True
    tolerances: bool = True
    """And the couplings' warm case."""
    own_point: bool = True
    """The study's own speed and load too, should they lie outside their ranges."""
    model: Model = "motion"
    resonant: bool = True
    """Whether the results peak at the model's resonances."""
    convex: bool = True
    """Whether the results are greatest at an end of any span over which the torque is linear."""
    climbs: bool = True
    """Without it, only the corners and a few points between are solved."""


class OperatingSearch:
    """Each method gives the table of a study's worst cases, for points of some shape."""

    def __init__(self, solver: CaseSolver, scope: Scope) -> None:
        self.solver, self.scope = solver, scope
        study = solver.design.study
        self.resonant = (
            scope.resonant and study.is_excited and solver.design.model(scope.model).resonates
        )

    def worst(self, study: Study, shape: tuple[int, ...]) -> Array:
        moves = study.driveline.follows_duty and self.scope.model == "motion"
        if moves and self.scope.load and has_load_range(study.machine):
            return self._load_by_load(study, shape)
        ranged = self.scope.speed and study.machine.has_speed_range
        found = self._over_speeds(study, shape) if ranged else self._over_loads(study, shape)
        low, high = study.machine.load_span
        humped = not self.scope.convex and np.any(high > low)
        if self.scope.load and (humped or is_curved_in_load(study.machine)):
            return worst_among([found, self._between_loads(study, shape, found[SPEED])])
        return found

    def search(self, heights: Heights, seeds: Array, peaks: Peaks) -> None:
        search_line(heights, seeds, peaks, rounds=12 if self.scope.climbs else 0)

    def resonances(
        self,
        analysis_at: Callable[[Array], Analysis],
        shape: tuple[int, ...],
        nodes: int,
        at_range_ends: bool,
    ) -> Peaks:
        if not self.resonant:
            return no_resonances(shape)
        solver, model = self.solver, self.scope.model
        most = max(_FEWEST_RESONANCES, size_limits.DUTY_WORK // (8 * solver.work_per_case))
        peaks, all_found = resonances_along(analysis_at, shape, nodes, most, model, at_range_ends)
        solver.complete &= all_found
        solver.spend((nodes + 2 * len(peaks.centres) * (nodes > 2), *shape), solver.work_per_case)
        return peaks

    def _load_by_load(self, study: Study, shape: tuple[int, ...]) -> Array:
        """Where the load moves the poles, each load has a search over the speeds to itself."""
        machine, found = study.machine, []
        low, high = machine.load_span
        at_one_load = OperatingSearch(self.solver, replace(self.scope, load=False))

        def at(position: Array) -> Study:
            return at_load(study, low + position * (high - low))

        def heights(positions: Array) -> Array:
            parts = [positions[block] for block in self.solver.blocks(len(positions), shape)]
            table = np.concatenate(
                [at_one_load.worst(at(p), (len(p), *shape)) for p in parts], axis=2
            )
            found.append(worst_of(table))
            return table[SCORE]

        width = np.where(high > low, high - low, np.inf)
        corners = [np.clip((load - low) / width, 0, 1) for load in sizing_loads(machine)]
        retunes = study.driveline.follows_torque
        peaks = self._entering_resonances(study, at, shape) if retunes else no_resonances(shape)
        even = np.linspace(0, 1, _EVEN_LOADS if retunes else 3)
        self.search(heights, _rows([*even, *corners[1:-1]], shape), peaks)
        if self.scope.own_point and np.any((machine.load < low) | (machine.load > high)):
            found.append(at_one_load.worst(study, shape))
        return worst_among(found)

    def _entering_resonances(
        self, study: Study, at: Callable[[Array], Study], shape: tuple[int, ...]
    ) -> Peaks:
        """Along the loads: where a resonance lies on the study's speed, or an end of its range."""

        def along(speed: Value) -> Peaks:
            def analysis_at(position: Array) -> Analysis:
                there = within_range(at(position), speed)
                return Analysis(there, (len(position), *shape), self.solver.design)

            return self.resonances(analysis_at, shape, _LOAD_NODES, at_range_ends=False)

        machine = study.machine
        speeds = machine.speed_span if machine.has_speed_range else (machine.running_speed,)
        found = [along(speed) for speed in speeds]
        return Peaks(
            np.concatenate([each.centres for each in found]),
            np.concatenate([each.widths for each in found]),
        )

    def _over_speeds(self, study: Study, shape: tuple[int, ...]) -> Array:
        machine, found = study.machine, []
        low, high = machine.speed_span

        def at(position: Array) -> Study:
            # Designs that are tried at the same speeds then share their cylinders' cycles.
            return within_range(study, low + without_repeats(position) * (high - low))

        def heights(positions: Array) -> Array:
            parts = [positions[block] for block in self.solver.blocks(len(positions), shape)]
            table = np.concatenate(
                [self._over_loads(at(p), (len(p), *shape)) for p in parts], axis=2
            )
            found.append(worst_of(table))
            return table[SCORE]

        width = np.where(high > low, high - low, np.inf)
        corners = [
            np.clip((speed - low) / width, 0, 1)
            for speed in (*corner_speeds(machine), *study.limit_speeds)
        ]
        seeds = _rows([*np.linspace(0, 1, _EVEN_SPEEDS), *corners], shape)
        peaks = self.resonances(
            lambda position: Analysis(at(position), (len(position), *shape), self.solver.design),
            shape,
            speed_nodes(study),
            at_range_ends=False,
        )
        self.search(heights, seeds, peaks)
        own = machine.running_speed
        if self.scope.own_point and np.any((own < low) | (own > high)):
            found.append(self._over_loads(study, shape))
        return worst_among(found)

    def _over_loads(self, study: Study, shape: tuple[int, ...]) -> Array:
        machine = study.machine
        loads = sizing_loads(machine) if self.scope.load else [machine.load]
        low, high = machine.load_span
        if (
            self.scope.load
            and self.scope.own_point
            and np.any((machine.load < low) | (machine.load > high))
        ):
            loads = [*loads, machine.load]
        if len(loads) == 1 and loads[0] is machine.load:
            return self.solver.solved(study, shape)
        # Each keeps its own shape, so that a cylinder's cycle is solved once for all speeds.
        own_shape = np.broadcast_shapes((1,) * len(shape), *map(np.shape, loads))
        return worst_of(self._at_loads(study, _rows(loads, own_shape), shape))

    def _between_loads(self, study: Study, shape: tuple[int, ...], speeds: Array) -> Array:
        """At each result's worst speed."""
        if self.scope.speed and study.machine.has_speed_range:
            study = within_range(study, speeds)
        else:
            speeds = speeds[:1]
        (low, high), found, shape = study.machine.load_span, [], speeds.shape

        def heights(positions: Array) -> Array:
            table = self._at_loads(study, low + positions * (high - low), shape)
            found.append(worst_of(worst_of(table)))
            return table[SCORE]

        width = np.where(high > low, high - low, np.inf)
        even = () if self.scope.convex else np.arange(1, 8) / 8
        corners = ((load - low) / width for load in sizing_loads(study.machine))
        seeds = _rows([*corners, *even], shape)
        search_line(heights, seeds, no_resonances(shape))
        return worst_among(found)

    def _at_loads(self, study: Study, loads: Array, shape: tuple[int, ...]) -> Array:
        parts = [loads[block] for block in self.solver.blocks(len(loads), shape)]
        tables = [self.solver.solved(at_load(study, part), (len(part), *shape)) for part in parts]
        return np.concatenate(tables, axis=2)


def _rows(values: Sequence[Value], shape: tuple[int, ...]) -> Array:
    return np.array([np.broadcast_to(value, shape) for value in values], float)
