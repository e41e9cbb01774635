"""200 × 200 maps, against plainer ways of computing them."""

import subprocess
import sys
from collections.abc import Iterator

import numpy as np

from benchmarks.timing import CASES, Ratio, best_time, case, sweep_time
from solvers import rigid
from solvers.arrays import Array
from studies.excitation import Excitation
from studies.rigid_motion import RigidMotion
from studies.validation import parse_study

DELTA = ["speed_fluctuation"]
POINTS = 200 * 200


def rigid_map() -> Iterator[Ratio]:
    document = case("diesel_piston_speed_map")
    motion = RigidMotion(study := parse_study(document), Excitation(study))
    work, inertia = motion.work(1.0), motion.mechanism_inertia + 15834

    def one_row() -> None:
        # The solver alone on ready curves, which is the least that any loop would have to do.
        for speed in np.linspace(10, 30, 200):
            np.ptp(rigid.exact_speed(work, inertia, speed))

    delta = sweep_time(document, DELTA)
    yield Ratio(
        "Rigid δ map: a point-by-point loop over it", 200 * best_time(one_row) / delta, at_least=15
    )


def elastic_map() -> Iterator[Ratio]:
    document = case("genset_resonance_map", {"driveline.max_order": 12})
    dense = 20 * best_time(_dense_rows, 2)
    yield Ratio(
        "Elastic δ map: batched dense solves over it",
        dense / sweep_time(document, DELTA),
        at_least=5,
    )


def _dense_rows() -> Array:
    """A twentieth of the map: ten masses and 24 orders, without even assembling the matrices."""
    return np.linalg.solve(_MATRICES, np.ones((len(_MATRICES), 10, 1), complex))


_MATRICES = np.random.default_rng(0).normal(size=(POINTS // 20 * 24, 10, 10)) + 1j


def peak_megabytes(*arguments: str) -> float:
    """Of a command, in a process of its own."""
    probe = (
        "import atexit, resource, sys; from crankwise.cli import main\n"
        "atexit.register(lambda: print(resource.getrusage(0).ru_maxrss, file=sys.stderr)); main()"
    )
    finished = subprocess.run(
        [sys.executable, "-c", probe, *arguments], capture_output=True, check=True
    )
    return float(finished.stderr) / (1e6 if sys.platform == "darwin" else 1e3)


def memory() -> Iterator[Ratio]:
    if sys.platform != "win32":
        for name in ("diesel_piston_speed_map", "genset_resonance_map"):
            peak = peak_megabytes("sweep", str(CASES / f"{name}.json"), "--json")
            yield Ratio(f"Peak memory of {name} (MB)", peak, at_most=500)
