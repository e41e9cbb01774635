"""How much work one point of a study is, and so how many points to solve at once."""

import math
from collections.abc import Iterable

from solvers.numerics.fourier import Grid
from studies.common.caching import cache_per_object
from studies.model.balance.locomotive import SAMPLES
from studies.model.excitation.total import Excitation
from studies.model.torsional.mass_elastic import lump
from studies.schema.angle_tables import Table
from studies.schema.study import Study

# Numbers in the solvers' largest array. Fewer, and Python's overhead shows; more gains little.
NUMBERS_AT_ONCE = 2_400_000


def numbers_per_point(
    study: Study,
    with_modes: bool = True,
    varied: Iterable[str] | None = None,
    many_on_a_line: bool = False,
) -> int:
    """A measure of the memory and time that one point takes, as some paths vary.

    Without them, any input may vary, so that no cylinder's curves are shared between points.
    `many_on_a_line` says that dozens of points have each driveline, and so share its poles.
    """
    (grid, sources), line = _grid_and_sources(study), study.driveline
    shared = varied is not None and all(_leaves_sources_alone(study, path) for path in varied)
    curves = grid.samples * (1 + (0 if shared else sources // 4))
    curves = max(curves, SAMPLES * (study.locomotive is not None))
    if not line.is_elastic:
        return curves
    # Such a line's motion is summed from its orders, with no curve over the grid at each point.
    curves = curves // 2 if shared else curves
    masses = len(lump(study).masses)
    harmonics = (masses + sources // 4) * (
        line.max_order * grid.revolutions + len(line.excitations)
    )
    if "modal_damping" in line.model_fields_set:
        summed = many_on_a_line and not with_modes
        harmonics *= 1 + masses // 16 if summed else 2 * masses
    return int(max(curves, harmonics, 2 * masses**2 * with_modes))


@cache_per_object
def _grid_and_sources(study: Study) -> tuple[Grid, int]:
    excitation = Excitation(study)
    return excitation.grid, len(excitation.sources)


def _leaves_sources_alone(study: Study, path: str) -> bool:
    """Whether each cylinder is solved once for all of a parameter's values."""
    machine = study.machine
    if path != "machine.speed":
        return path.startswith(("machine.flywheel.", "driveline.", "target.", "prices."))
    tables = (forcing for forcing in machine.forcings if isinstance(forcing, Table))
    return machine.propeller_speed is None and all(len(table.speeds) == 1 for table in tables)


@cache_per_object
def points_at_once(study: Study, with_modes: bool = True) -> int:
    return max(1, NUMBERS_AT_ONCE // (numbers_per_point(study, with_modes) * extra_orders(study)))


def extra_orders(study: Study) -> int:
    """How many times more orders are solved than `max_order` says. It never refuses a study."""
    if not study.driveline.is_elastic:
        return 1
    if study.has_geared_cranks:
        return 5
    return math.ceil(study.highest_order / study.driveline.max_order)
