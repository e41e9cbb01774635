"""The resonances along any line of speeds or designs, from the damped poles."""

from collections.abc import Callable

import numpy as np

from solvers.numerics.arrays import Array, per_point
from solvers.numerics.peak_search import Peaks
from solvers.torsional.resonance_search import Tuning, find_resonances
from studies.common.time_limit import check_deadline
from studies.model.analysis import Analysis, Model
from studies.model.duty.load_range import has_load_range
from studies.model.duty.operating_points import at_load, with_warm_couplings, within_range
from studies.schema.study import Study


def no_resonances(shape: tuple[int, ...]) -> Peaks:
    return Peaks(np.empty((0, *shape)), np.empty((0, *shape)))


def resonances_along(
    analysis_at: Callable[[Array], Analysis],
    shape: tuple[int, ...],
    nodes: int,
    most: int,
    model: Model = "motion",
    at_range_ends: bool = False,
) -> tuple[Peaks, bool]:
    """As `find_resonances` gives them: at the running speed, or at both ends of a speed range."""
    with np.errstate(all="ignore"):
        return find_resonances(
            lambda at: tuning(analysis_at(at), model, at_range_ends), shape, nodes, most
        )


def speed_nodes(study: Study) -> int:
    """Two say that no pole moves with the speed. A coupling's may keep pace with an order."""
    machine, line = study.machine, study.driveline
    if line.follows_torque:
        return 17
    return 9 if machine.motor or machine.device or line.follows_duty else 2


def tuning(analysis: Analysis, model: Model, at_range_ends: bool) -> Tuning:
    check_deadline()
    motion, machine = analysis.model(model), analysis.study.machine
    loads = {id(load): load for load in (machine.load, *machine.load_span)}.values()
    line = analysis.study.driveline

    def torques() -> Array:
        return np.asarray(sum(motion.driving_torques(load) for load in loads))

    if at_range_ends and model == "motion" and (line.follows_torque or line.has_warm_case):
        frequencies = per_point(machine.running_speed) * motion.orders
        return Tuning(_poles_at_corners(analysis.study), frequencies, torques)
    ranged = at_range_ends and machine.has_speed_range
    speeds = machine.speed_span if ranged else (machine.running_speed,)
    at_ends = np.broadcast_arrays(*(per_point(speed) * motion.orders for speed in speeds))
    frequencies = np.concatenate(at_ends, axis=-1)
    return Tuning(motion.poles, frequencies, lambda: np.tile(torques(), len(speeds)))


def _poles_at_corners(study: Study) -> Array:
    """Of the duty, where a coupling's stiffness differs between them.

    Each is scaled from its corner's speed to the study's, so that it meets the same orders there.
    """
    machine, line, corners = study.machine, study.driveline, [study]
    if machine.has_speed_range:
        corners = [within_range(study, speed) for speed in machine.speed_span]
    if line.follows_torque and has_load_range(machine):
        corners = [at_load(each, load) for each in corners for load in machine.load_span]
    if line.has_warm_case:
        corners += [with_warm_couplings(each) for each in corners]
    poles = (
        Analysis(each).motion.poles * per_point(machine.running_speed / each.machine.running_speed)
        for each in corners
    )
    return np.concatenate(np.broadcast_arrays(*poles), axis=-1)
