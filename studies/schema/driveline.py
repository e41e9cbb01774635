"""The driveline: masses joined by elastic shafts, each given at its own speed."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from solvers.arrays import Value
from studies import limits
from studies.dimensions import DAMPING, INERTIA, STIFFNESS
from studies.errors import quoted, suggestion
from studies.inputs import Name, Number, Reference, SpeedRatio
from studies.schema.attachments import FLYWHEEL
from studies.sections import Fault, Rows, Section


class Mass(Section):
    name: Annotated[str, Name("Name")]
    inertia: Annotated[Value, Number("Inertia", "Without pistons or rods.", INERTIA, least=0)]
    ratio: Annotated[Value, SpeedRatio("Ratio", "Its speed over the crank's.", positive=True)] = 1.0
    damping: Annotated[Value, Number("Damping", "To ground.", DAMPING, least=0)] = 0.0


class Shaft(Section):
    name: Annotated[str, Name("Name")]
    from_: Annotated[str, Reference("From", "A mass's name."), Field(alias="from")]
    to: Annotated[str, Reference("To", "A mass's name.")]
    stiffness: Annotated[Value, Number("Stiffness", "Torsional.", STIFFNESS, positive=True)]
    damping: Annotated[Value, Number("Damping", "Across the shaft.", DAMPING, least=0)] = 0.0
    ratio: Annotated[
        Value | None,
        SpeedRatio(
            "Ratio", "Its speed over the crank's; needed where its ends differ.", positive=True
        ),
    ] = None


class Driveline(Section):
    masses: Annotated[
        tuple[Mass, ...],
        Rows(
            "Masses",
            "The flywheel is always there, and is not listed.",
            section=Mass,
            noun="Mass",
            most=limits.MASSES,
        ),
    ] = ()
    shafts: Annotated[
        tuple[Shaft, ...],
        Rows(
            "Shafts",
            "They join the masses in chains and branches, without loops.",
            section=Shaft,
            noun="Shaft",
            most=limits.MASSES,
        ),
    ] = ()
    watch: Annotated[str, Reference("Watched mass", "Where δ and Δc are reported.")] = FLYWHEEL
    max_order: Annotated[
        float,
        Number(
            "Highest order",
            "In the elastic response, per crank revolution.",
            least=1,
            most=limits.ORDER,
            fixed=True,
            advanced=True,
        ),
    ] = 24.0

    @property
    def names(self) -> list[str]:
        return [FLYWHEEL, *(mass.name for mass in self.masses)]

    @property
    def ratios(self) -> dict[str, Value]:
        return {FLYWHEEL: 1.0} | {mass.name: mass.ratio for mass in self.masses}

    @property
    def shaft_ratios(self) -> list[Value]:
        ratios = self.ratios
        return [ratios[s.from_] if s.ratio is None else s.ratio for s in self.shafts]

    def naming_faults(self, path: str, name: str) -> Iterator[Fault]:
        """The rule for a field that names a mass."""
        if name != FLYWHEEL and all(mass.name != name for mass in self.masses):
            yield Fault(path, f"No mass is named {quoted(name)}. {suggestion(name, self.names)}")

    def faults(self) -> Iterator[Fault]:
        faults = list(self._name_faults())
        yield from faults or self._layout_faults()

    def _name_faults(self) -> Iterator[Fault]:
        names = self.names
        for index, mass in enumerate(self.masses):
            if mass.name == FLYWHEEL:
                yield Fault(f"masses.{index}.name", "The flywheel always exists and is not listed.")
            elif mass.name in names[: index + 1]:
                yield Fault(f"masses.{index}.name", f"Two masses are named {quoted(mass.name)}.")
        for index, shaft in enumerate(self.shafts):
            if any(shaft.name == other.name for other in self.shafts[:index]):
                yield Fault(f"shafts.{index}.name", f"Two shafts are named {quoted(shaft.name)}.")
            yield from self.naming_faults(f"shafts.{index}.from", shaft.from_)
            yield from self.naming_faults(f"shafts.{index}.to", shaft.to)
        yield from self.naming_faults("watch", self.watch)

    def _layout_faults(self) -> Iterator[Fault]:
        joined, ratios = {name: {name} for name in self.names}, self.ratios
        for index, shaft in enumerate(self.shafts):
            if shaft.to in joined[shaft.from_]:
                how = "joins a mass to itself" if shaft.to == shaft.from_ else "closes a loop"
                message = f"{quoted(shaft.name)} {how}. A driveline has chains and branches only."
                yield Fault(f"shafts.{index}.to", message)
            together = joined[shaft.from_] | joined[shaft.to]
            joined |= dict.fromkeys(together, together)
            if shaft.ratio is None:
                yield Fault(
                    f"shafts.{index}.ratio",
                    f"The ends of {quoted(shaft.name)} turn at different speeds: give its ratio.",
                    np.abs(ratios[shaft.from_] / ratios[shaft.to] - 1) > 1e-9,
                )
        for index, mass in enumerate(self.masses):
            if mass.name not in joined[FLYWHEEL]:
                message = f"{quoted(mass.name)} is not joined to the flywheel by any shaft."
                yield Fault(f"masses.{index}.name", message)
