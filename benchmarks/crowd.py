"""The server's peak memory while a crowd runs the largest jobs: `python -m benchmarks.crowd`."""

import base64
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import psutil

from benchmarks.growth import recording
from studies.document.presets import DEFAULT, preset
from tests import largest
from tests.helpers import changed
from tests.servers import Visitor, over_http, serving

_SLICES = 2


def _jobs() -> dict[str, Callable[[Visitor], object]]:
    upload = base64.b64encode(recording(63)).decode()
    modal = changed(largest.masses(order=24), {"driveline.modal_damping": 0.02})

    def page(visitor: Visitor, document: dict[str, object], name: str = "sweep") -> None:
        visitor.open(document, name)
        list(islice(visitor.slices(), _SLICES))

    def largest_import(visitor: Visitor) -> None:
        visitor.open(preset(DEFAULT))
        visitor.upload(upload)

    return {
        "import": largest_import,
        "map": lambda visitor: page(visitor, largest.square_map(largest.masses(40, 24))),
        "modal": lambda visitor: page(visitor, modal, "motion"),
        "masses": lambda visitor: page(visitor, largest.followers(largest.masses())),
    }


def peak_megabytes(visitors: int, names: list[str]) -> float:
    """Each visitor runs one of the named jobs, and all start at once."""
    jobs, peak = _jobs(), 0
    with serving() as url, ThreadPoolExecutor(visitors) as pool:
        (server,) = psutil.Process().children()
        visits = [
            pool.submit(jobs[name], Visitor(over_http(url)))
            for name in islice(cycle(names or jobs), visitors)
        ]
        while not all(visit.done() for visit in visits):
            peak = max(peak, server.memory_info().rss)
            time.sleep(0.01)
        for visit in visits:
            visit.result()
    return peak / 1e6


if __name__ == "__main__":
    count, *chosen = sys.argv[1:] or ["12"]
    print(f"{count} visitors: {peak_megabytes(int(count), chosen):.0f} MB")
