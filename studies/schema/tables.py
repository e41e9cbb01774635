"""Inputs that are given as tables against crank angle."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from solvers.arrays import Value
from solvers.tables import blend_weights
from studies import limits
from studies.inputs import Number, Period, Samples
from studies.sections import Fault, Kind, Rows, Section
from studies.units import Unit

MOST_LOAD = 5.0

CyclePeriod = Annotated[int, Period("Cycle", "The crank angle after which the cycle repeats.")]


class Curve(Section):
    angle: Annotated[
        tuple[float, ...],
        Samples("Angle (deg)", "Rising degrees from top dead centre. A repeated one is a jump."),
    ]
    value: Annotated[tuple[float, ...], Samples("Value", "One for each angle, in the table's unit.")]

    def faults(self) -> Iterator[Fault]:
        if len(self.angle) != len(self.value):
            yield Fault("value", f"Has {len(self.value)} samples for {len(self.angle)} angles.")
        for index in np.flatnonzero(np.diff(self.angle) < 0)[:1]:
            earlier, later = self.angle[index : index + 2]
            yield Fault("angle", f"Must rise, but sample {index + 2} is {later:g} after {earlier:g}.")

    def span_faults(self, path: str, revolutions: int) -> Iterator[Fault]:
        span = self.angle[-1] - self.angle[0]
        if span > 360 * revolutions + 1e-6:
            yield Fault(path, f"Spans {span:g}°, more than the period of {360 * revolutions}°.")


class Trace(Curve):
    load: Annotated[
        float,
        Number("Load", "The load at which it was taken.", least=0, most=MOST_LOAD, fixed=True),
    ] = 1.0


class Forcing(Kind):
    """Anything that puts a periodic torque on the crank."""

    @property
    def revolutions(self) -> int:
        return 1

    @property
    def follows_load(self) -> bool:
        return True

    @property
    def load_corners(self) -> tuple[float, ...]:
        """Loads at which the work changes its slope or jumps."""
        return ()

    def operating_faults(self, path: str, load: Value) -> Iterator[Fault]:
        """Rules for the load named by a path of the machine."""
        yield from ()


class Table(Forcing):
    period: CyclePeriod
    unit: Unit
    traces: Annotated[
        tuple[Trace, ...],
        Rows(
            "Traces",
            "One for each load; the study interpolates between them.",
            section=Trace,
            noun="Trace",
            least=1,
            most=limits.TRACES,
        ),
    ]

    @property
    def revolutions(self) -> int:
        return self.period

    @property
    def follows_load(self) -> bool:
        return len(self.traces) > 1

    @property
    def load_corners(self) -> tuple[float, ...]:
        return tuple(sorted(trace.load for trace in self.traces))[1:-1]

    def shares(self, load: Value) -> list[tuple[Trace, Value]]:
        """The traces that count at a load, each with its weight."""
        traces = sorted(self.traces, key=lambda trace: trace.load)
        weights = blend_weights([trace.load for trace in traces], load)
        return [(trace, w) for trace, w in zip(traces, weights, strict=True) if np.any(w)]

    def faults(self) -> Iterator[Fault]:
        seen = set()
        for index, trace in enumerate(self.traces):
            yield from trace.span_faults(f"traces.{index}.angle", self.period)
            if trace.load in seen:
                yield Fault(f"traces.{index}.load", f"Another trace is for load {trace.load:g}.")
            seen.add(trace.load)

    def operating_faults(self, path: str, load: Value) -> Iterator[Fault]:
        loads = [trace.load for trace in self.traces]
        if self.follows_load:
            outside = np.less(load, min(loads) - 1e-12) | np.greater(load, max(loads) + 1e-12)
            span = f"{min(loads):g} to {max(loads):g}"
            yield Fault(path, f"The load is outside the table's traces, {span}.", outside)
