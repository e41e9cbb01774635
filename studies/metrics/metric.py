"""One scalar result."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from studies.analysis import Analysis
from studies.dimensions import NUMBER, Dimension, System
from studies.numerals import one_in
from studies.outcome import Outcome


@dataclass(frozen=True)
class Metric:
    key: tuple[str | int, ...]
    """Where it stands in the results of a run."""
    label: str
    compute: Callable[[Analysis], Outcome]
    dimension: Dimension = NUMBER
    symbol: str = ""
    better: Literal["lower", "higher"] | None = "lower"
    at_one_speed: str = ""
    """For a metric over the range of speeds, the name of the one that it is the worst of."""

    @property
    def name(self) -> str:
        """Its dotted key, without the prefix of the main metrics."""
        return ".".join(map(str, self.key)).removeprefix("metrics.")

    @property
    def title(self) -> str:
        return f"{self.label} {self.symbol}".strip()

    @property
    def spans_speeds(self) -> bool:
        """Whether it is solved all over a machine's range of speeds, if there is one."""
        return (
            bool(self.at_one_speed)
            or self.key[0] == "wheel"
            or str(self.key[-1]).startswith(("required_", "governing_"))
        )

    @property
    def varies_with_speed(self) -> bool:
        fixed = (
            "natural_frequencies",
            "separation_margin",
            "flywheel_inertia",
            "flywheel_mass",
            "locomotive",
            "axles",
            "measurement",
        )
        return self.better is not None and not self.spans_speeds and self.key[0] not in fixed

    @property
    def needs_modes(self) -> bool:
        return self.spans_speeds or self.key[0] in ("natural_frequencies", "separation_margin")

    @property
    def sign(self) -> int:
        """The factor that makes its best value its least."""
        return -1 if self.better == "higher" else 1

    def readable(self, value: float | None, system: System = "si") -> str:
        if value is None or np.isnan(value):
            return "–"
        text = self.dimension.readable(value, system)
        return f"{text} ({one_in(value)})" if self.key[-1] == "speed_fluctuation" else text

    def evaluate(self, analysis: Analysis) -> Outcome:
        # A point that divides by zero or overflows becomes a gap, and the others stand.
        with np.errstate(all="ignore"):
            return self.compute(analysis)
