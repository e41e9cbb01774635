"""200 × 200 maps, against plainer ways of computing them."""

from collections.abc import Iterator

import numpy as np
import opentorsion

from benchmarks.timing import DELTA, Ratio, best_time, best_times, case, sqrt_pass, sweeping
from solvers.rotation import energy_method
from studies.document.paths import with_value
from studies.metrics import main_names
from studies.model.excitation.total import Excitation
from studies.model.rigid_shaft import RigidMotion
from studies.parse import parse_study

_SIDE, _MASSES, _ORDERS = 200, 10, 24


def rigid_map() -> Iterator[Ratio]:
    document = case("diesel_piston_speed_map")
    motion = RigidMotion(study := parse_study(document), Excitation(study))
    work, inertia = motion.work(1.0), motion.mechanism_inertia + 15834

    def one_row() -> None:
        # The solver alone on ready curves, which is the least that any loop would have to do.
        for speed in np.linspace(10, 30, _SIDE):
            np.ptp(energy_method.exact_speed(work, inertia, speed))

    delta, five, one_pass, row = best_times(
        sweeping(document, DELTA),
        sweeping(document, main_names(study)),
        sqrt_pass(),
        one_row,
    )
    yield Ratio("Rigid δ map, over one `np.sqrt` pass", delta / one_pass, at_most=10, seconds=delta)
    yield Ratio("Rigid map of five metrics, over δ alone", five / delta, at_most=6)
    yield Ratio("A loop over the points, over the rigid δ map", _SIDE * row / delta, at_least=15)


def elastic_map() -> Iterator[Ratio]:
    document = case("genset_resonance_map", {"driveline.max_order": 12})
    delta, five, modal, sized, row = best_times(
        sweeping(document, DELTA),
        sweeping(document, main_names(parse_study(document))),
        sweeping(with_value(document, "driveline.modal_damping", 0.02), DELTA),
        sweeping(document, [*DELTA, "required_inertia"]),
        _row_by_opentorsion,
    )
    yield Ratio(
        "openTorsion, over the resonance map of δ", _SIDE * row / delta, at_least=300, seconds=delta
    )
    yield Ratio(
        "Resonance map of five metrics, over δ alone", five / delta, at_most=6, seconds=five
    )
    what = "Resonance map of δ with modal damping, over that without"
    yield Ratio(what, modal / delta, at_most=4, seconds=modal)
    yield Ratio("Resonance map with the flywheel, over δ alone", sized / delta, at_most=20)
    matrices = np.random.default_rng(0).normal(size=(10 * _SIDE * _ORDERS, _MASSES, _MASSES)) + 1j
    ten_rows = best_time(lambda: np.linalg.solve(matrices, matrices[..., :1]), 2)
    yield Ratio(
        "Batched dense solves, over the resonance map", _SIDE / 10 * ten_rows / delta, at_least=5
    )


def _row_by_opentorsion() -> None:
    """One stiffness at every speed, with the model assembled only once."""
    shafts = [opentorsion.Shaft(i, i + 1, k=3e6, c=5.0, I=0) for i in range(_MASSES - 1)]
    assembly = opentorsion.Assembly(
        shafts, disk_elements=[opentorsion.Disk(i, I=0.1) for i in range(_MASSES)]
    )
    orders = np.arange(1, _ORDERS + 1) / 2
    for speed in np.linspace(60, 200, _SIDE):
        excitation = opentorsion.PeriodicExcitation(assembly.dofs, orders * speed)
        excitation.add_sines(1, orders * speed, 1e3 / orders, 0 * orders)
        assembly.vibratory_torque(excitation)
