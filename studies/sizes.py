"""How much work one point of a study is, and so how many points to solve at once."""

from studies.balance.wheels import SAMPLES
from studies.excitation import Excitation
from studies.lumping import lump
from studies.schema.study import Study

# Numbers in the solvers' largest array. Fewer, and Python's overhead shows; more gains little.
NUMBERS_AT_ONCE = 2_400_000


def numbers_per_point(study: Study, with_modes: bool = True) -> int:
    """A measure of the memory and time that one point takes."""
    excitation, line = Excitation(study), study.driveline
    grid = excitation.grid
    curves = grid.samples * (1 + len(excitation.sources) // 4)
    curves = max(curves, SAMPLES * (study.locomotive is not None))
    if not line.is_elastic:
        return curves
    masses = len(lump(study).masses)
    waves = masses * (line.max_order * grid.revolutions + len(line.excitations))
    dense = "modal_damping" in line.model_fields_set
    return int(max(curves, waves * (2 * masses if dense else 1), 2 * masses**2 * with_modes))


def points_at_once(study: Study, with_modes: bool = True) -> int:
    return max(1, NUMBERS_AT_ONCE // numbers_per_point(study, with_modes))
