"""The machine: its duty, its cylinders and its flywheel."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from solvers.arrays import Value
from studies import limits
from studies.dimensions import ANGLE, INERTIA, LENGTH, MASS, SPEED
from studies.inputs import Number, Pair, Reference, Switch
from studies.schema.gas import PressureTable, TorqueTable, WorkSeries
from studies.schema.tables import MOST_LOAD, Forcing
from studies.sections import Fault, Group, Kinds, Rows, Section

FLYWHEEL = "flywheel"
"""The name of the mass that every driveline has."""


class Cylinder(Section):
    bore: Annotated[
        Value | None, Number("Bore", "The piston's diameter.", LENGTH, positive=True)
    ] = None
    stroke: Annotated[
        Value | None, Number("Stroke", "Twice the crank radius.", LENGTH, positive=True)
    ] = None
    rod_length: Annotated[
        Value | None, Number("Rod length", "Between the pins' centres.", LENGTH, positive=True)
    ] = None
    piston_mass: Annotated[
        Value | None, Number("Piston mass", "All that only slides.", MASS, least=0)
    ] = None
    rod_mass: Annotated[Value, Number("Rod mass", "The whole rod.", MASS, least=0)] = 0.0
    rod_centre: Annotated[
        Value,
        Number(
            "Rod centre",
            "Its centre of mass from the crank pin, over its length.",
            least=0,
            most=1,
            advanced=True,
        ),
    ] = 0.35
    rod_gyration: Annotated[
        Value,
        Number(
            "Rod gyration",
            "Its radius of gyration about that centre, over its length.",
            least=0,
            most=1,
            advanced=True,
        ),
    ] = 0.4
    offset: Annotated[
        Value,
        Number(
            "Offset",
            "Of the axis, toward the crank pin's side after top dead centre.",
            LENGTH,
            advanced=True,
        ),
    ] = 0.0
    tilt: Annotated[
        Value,
        Number("Tilt", "Of the axis from upright, with the rotation.", ANGLE, advanced=True),
    ] = 0.0
    phase: Annotated[
        Value,
        Number("Phase", "How late it reaches firing top dead centre.", ANGLE, advanced=True),
    ] = 0.0
    on: Annotated[
        str, Reference("Sits on", "The driveline mass that carries it.", advanced=True)
    ] = FLYWHEEL
    gas: Annotated[
        Forcing | None,
        Kinds(
            "Gas input",
            "What drives or loads the piston.",
            kinds=(PressureTable, TorqueTable, WorkSeries),
        ),
    ] = None

    @property
    def radius(self) -> Value:
        assert self.stroke is not None
        return self.stroke / 2

    @property
    def area(self) -> Value:
        assert self.bore is not None
        return np.pi / 4 * self.bore**2

    @property
    def has_linkage(self) -> bool:
        """A plain turning-moment diagram has none."""
        return self.stroke is not None and self.rod_length is not None

    def missing(self) -> list[str]:
        needed = ["bore", "stroke", "rod_length", "piston_mass", "gas"]
        if isinstance(self.gas, TorqueTable):
            has_mass = self.piston_mass is not None or np.any(self.rod_mass)
            needed = ["stroke", "rod_length"] if has_mass else []
        return [key for key in needed if getattr(self, key) is None]


class Flywheel(Section):
    inertia: Annotated[
        Value,
        Number(
            "Flywheel inertia",
            "With all else that turns rigidly with the crank, but no pistons or rods.",
            INERTIA,
            least=0,
        ),
    ]
    radius: Annotated[
        Value | None,
        Number("Flywheel radius", "Of gyration: turns inertia into mass.", LENGTH, positive=True),
    ] = None


class Machine(Section):
    speed: Annotated[
        Value | None, Number("Mean speed", "What a tachometer reads.", SPEED, positive=True)
    ] = None
    load: Annotated[
        Value, Number("Load", "Where δ is reported; 1 is full load.", least=0, most=MOST_LOAD)
    ] = 1.0
    load_range: Annotated[
        tuple[Value | None, Value | None],
        Pair(
            "Load range",
            "The duty that Δc and the required flywheel cover. By default, the load alone.",
            parts=(
                Number("Lowest load", least=0, most=MOST_LOAD),
                Number("Highest load", least=0, most=MOST_LOAD),
            ),
        ),
    ] = (None, None)
    gravity: Annotated[
        bool, Switch("Gravity", "Count the weight of pistons and rods.", advanced=True)
    ] = False
    cylinder: Annotated[
        Cylinder, Group("Cylinder", "What the cylinders share.", section=Cylinder)
    ] = Field(default_factory=Cylinder)
    cylinders: Annotated[
        tuple[Cylinder, ...],
        Rows(
            "Cylinders",
            "Each may override any shared value.",
            section=Cylinder,
            noun="Cylinder",
            most=limits.CYLINDERS,
        ),
    ] = Field(default_factory=lambda: (Cylinder(),))
    flywheel: Annotated[Flywheel, Group("Flywheel", section=Flywheel)]

    @property
    def each_cylinder(self) -> tuple[Cylinder, ...]:
        """The cylinders, with what they share filled in."""
        return tuple(
            self.cylinder.model_copy(update={k: getattr(own, k) for k in own.model_fields_set})
            for own in self.cylinders
        )

    @property
    def duty(self) -> tuple[Value, Value]:
        low, high = (self.load if end is None else end for end in self.load_range)
        return low, high

    @property
    def forcings(self) -> list[Forcing]:
        """Each distinct source of torque, once."""
        used = [cylinder.gas for cylinder in self.each_cylinder]
        return list({id(forcing): forcing for forcing in used if forcing is not None}.values())

    @property
    def running_speed(self) -> Value:
        assert self.speed is not None
        return self.speed

    def effective(self, key: str) -> Any:
        if key == "load_range":
            return self.duty
        return self.each_cylinder if key == "cylinders" else super().effective(key)

    def cylinder_path(self, index: int, key: str) -> str:
        """Where the value that a cylinder uses is written."""
        own = key in self.cylinders[index].model_fields_set
        return f"cylinders.{index}.{key}" if own else f"cylinder.{key}"

    def faults(self) -> Iterator[Fault]:
        if self.speed is None and self.cylinders:
            yield Fault("speed", "Is missing.")
        low, high = self.duty
        yield Fault("load_range.0", "Is above the highest load.", np.greater(low, high))
        for index, cylinder in enumerate(self.each_cylinder):
            yield from self._cylinder_faults(index, cylinder)
        for forcing in self.forcings:
            for path, load in (("load", self.load), ("load_range.0", low), ("load_range.1", high)):
                yield from forcing.load_faults(path, load)
            if self.speed is not None:
                yield from forcing.speed_faults("speed", self.speed)

    def _cylinder_faults(self, index: int, cylinder: Cylinder) -> Iterator[Fault]:
        which = f" for cylinder {index + 1}" if self.cylinders[index].model_fields_set else ""
        for key in cylinder.missing():
            yield Fault(self.cylinder_path(index, key), f"Is missing{which}.")
        if cylinder.has_linkage:
            reach = cylinder.radius + np.abs(cylinder.offset)
            least = f" ({LENGTH.readable(float(reach))})" if np.ndim(reach) == 0 else ""
            yield Fault(
                self.cylinder_path(index, "rod_length"),
                "The rod is too short for its crank: it must be longer than half the stroke "
                f"plus the offset{least}.",
                np.less_equal(np.asarray(cylinder.rod_length), reach * (1 + 1e-9)),
            )
