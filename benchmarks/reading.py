"""Reading a large recording."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.timing import Ratio, best_time
from studies.recordings.corrections import Corrections
from studies.recordings.reader import read_recording


def _recording(megabytes: int) -> bytes:
    angle = np.arange(-3600, 3600) / 10
    cycle = "".join(f"{a:.1f},{1 + 60 * np.exp(-(((a - 10) / 30) ** 2)):.5f}\n" for a in angle)
    return b"Angle [deg],Pressure [bar]\n" + cycle.encode() * (megabytes * 10**6 // len(cycle))


def large_file() -> Iterator[Ratio]:
    small, large = (
        best_time(partial(read_recording, _recording(size), Corrections()), 2) for size in (5, 50)
    )
    yield Ratio("Reading 50 MB over reading 5 MB", large / small, at_most=12)
