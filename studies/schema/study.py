"""A whole study."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from solvers.arrays import Value
from studies import limits
from studies.inputs import Choice, Count, Number, Text
from studies.schema.driveline import Driveline
from studies.schema.machine import Machine
from studies.schema.sweep import Optimise, Sweep
from studies.sections import Fault, Group, Section

FORMAT = 1


class Target(Section):
    speed_fluctuation: Annotated[
        Value | None,
        Number(
            "Target δ",
            "The speed fluctuation that the flywheel must hold: 0.01, 1/100 or 1 %.",
            positive=True,
            most=1,
        ),
    ] = None


class Study(Section):
    format: Annotated[int, Count("Format", "The version of this format.", FORMAT, FORMAT)]
    title: Annotated[str, Text("Title", "Plain text.")] = ""
    notes: Annotated[str, Text("Notes", "Plain text.", limits.NOTES_LENGTH)] = ""
    method: Annotated[
        str,
        Choice(
            "Method",
            "For rigid shafts. The harmonic method holds for δ below about 0.02.",
            options={"exact": "Exact (energy)", "harmonic": "Harmonic (first order)"},
            advanced=True,
        ),
    ] = "exact"
    machine: Annotated[Machine, Group("Machine", section=Machine)]
    driveline: Annotated[Driveline, Group("Driveline", section=Driveline)] = Field(
        default_factory=Driveline
    )
    target: Annotated[Target, Group("Target", section=Target)] = Field(default_factory=Target)
    sweep: Annotated[Sweep | None, Group("Sweep", section=Sweep)] = None
    optimise: Annotated[Optimise | None, Group("Optimise", section=Optimise)] = None

    def faults(self) -> Iterator[Fault]:
        for index, cylinder in enumerate(self.machine.each_cylinder):
            path = "machine." + self.machine.cylinder_path(index, "on")
            yield from self.driveline.naming_faults(path, cylinder.on)
