"""A ratio of two times that were taken in the same run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

from studies.documents import Document, read_document
from studies.edits import with_value
from studies.sweep import SweepPlan
from studies.sweep_result import run_sweep
from studies.validation import parse_study

CASES = Path(__file__).parent.parent / "tests" / "cases"


@dataclass(frozen=True)
class Ratio:
    what: str
    value: float
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or self.value)

    @property
    def target(self) -> str:
        return f"≥ {self.at_least:g}" if self.at_least else f"≤ {self.at_most:g}"


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    times = []
    for _ in range(repeats):
        started = perf_counter()
        work()
        times.append(perf_counter() - started)
    return min(times)


def case(name: str, changes: Mapping[str, object] | None = None) -> Document:
    document = read_document((CASES / f"{name}.json").read_bytes())
    for path, value in (changes or {}).items():
        document = with_value(document, path, value)
    return document


def sweep_time(document: Document, metrics: list[str], repeats: int = 5) -> float:
    """Of a whole sweep, with its optima refined."""
    study = parse_study(document)
    return best_time(lambda: run_sweep(SweepPlan(study, metrics)), repeats)
