"""A ratio of two times that were taken in the same run."""

import gc
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from timeit import repeat

import numpy as np

from studies.document.json_file import Document, read_document
from studies.document.paths import with_value
from studies.parametric.sweep_plan import SweepPlan
from studies.parametric.sweep_result import run_sweep
from studies.parse import parse_study

CASES = Path(__file__).parent.parent / "tests" / "cases"
DELTA = ["speed_fluctuation"]


@dataclass(frozen=True)
class Ratio:
    what: str
    value: float
    at_most: float | None = None
    at_least: float | None = None
    seconds: float | None = None
    """What the work itself took, where a user waits for it."""

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or self.value)

    @property
    def target(self) -> str:
        return f"≥ {self.at_least:g}" if self.at_least else f"≤ {self.at_most:g}"


def all_times(work: Callable[[], object], repeats: int) -> list[float]:
    return repeat(work, repeat=repeats, number=1, setup=gc.enable)


def best_time(work: Callable[[], object], repeats: int) -> float:
    return min(all_times(work, repeats))


def best_times(*works: Callable[[], object], repeats: int = 7) -> list[float]:
    """In turns, so that a slow spell of the machine meets them all alike."""
    rounds = [[best_time(work, 1) for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def sqrt_pass() -> Callable[[], object]:
    """The unit for comparing machines: one `np.sqrt` over 200 × 200 × 360 doubles."""
    source, ready = np.full((2, 200, 200, 360), 2.0)
    return lambda: np.sqrt(source, out=ready)


def case(name: str, changes: Mapping[str, object] | None = None) -> Document:
    document = read_document((CASES / f"{name}.json").read_bytes())
    for path, value in (changes or {}).items():
        document = with_value(document, path, value)
    return document


def sweeping(document: Document, metrics: list[str]) -> Callable[[], object]:
    """A whole sweep, with its optima refined."""
    study = parse_study(document)
    return lambda: run_sweep(SweepPlan(study, metrics))
