"""How the time for one point grows with a driveline's masses."""

from collections.abc import Iterator
from itertools import pairwise

from benchmarks.maps import DELTA
from benchmarks.timing import Ratio, case, sweep_time
from studies import limits
from studies.documents import Document


def _chain(count: int) -> Document:
    names = ["flywheel", *(f"mass {index}" for index in range(1, count))]
    shafts = [
        {"name": far, "from": near, "to": far, "stiffness": "9 MN*m/rad", "damping": "50 N*m*s/rad"}
        for near, far in pairwise(names)
    ]
    masses = [{"name": name, "inertia": "0.1 kg*m^2"} for name in names[1:]]
    speeds = {"parameter": "machine.speed", "from": "400 rpm", "to": "900 rpm", "points": 5000}
    line = {"masses": masses, "shafts": shafts, "watch": names[-1]}
    return case("marine_geared_branch", {"driveline": line, "sweep": {"x": speeds}})


def many_masses() -> Iterator[Ratio]:
    ten = sweep_time(_chain(10), DELTA)
    for count in (100, limits.MASSES):
        seconds = sweep_time(_chain(count), DELTA, 2)
        yield Ratio(f"δ over speed: {count} masses over 10", seconds / ten, at_most=count / 10)
