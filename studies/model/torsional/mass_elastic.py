"""A study's driveline as masses and springs that the crank feels.

Every part counts times the square of its speed ratio. A shaft with inertia of its own is cut into
segments, and a damper's ring is one more mass.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from solvers.numerics.arrays import Value
from solvers.torsional.mass_elastic import Driveline, Mass, Shaft
from studies.common import size_limits
from studies.model.torsional.mean_torques import MeanTorques
from studies.schema import driveline_parts as schema
from studies.schema.study import Study

_WAVE_PER_SEGMENT = 0.1
"""Radians of a torsional wave, which keeps a natural frequency within 0.05 %."""
_MOST_SEGMENTS = 24
_GROUND = 1e7
"""The spring that holds the ground, over those of the shafts that lead to it."""


@dataclass
class Lumped:
    """The listed masses come first, in their order."""

    masses: list[Mass] = field(default_factory=list)
    ratios: list[Value] = field(default_factory=list)
    shafts: list[Shaft] = field(default_factory=list)
    shaft_ratios: list[Value] = field(default_factory=list)
    segments: dict[str, list[int]] = field(default_factory=dict)
    """The springs of each listed shaft."""
    dampers: dict[str, int] = field(default_factory=dict)

    @property
    def line(self) -> Driveline:
        return Driveline(tuple(self.masses), tuple(self.shafts))

    @property
    def rings(self) -> dict[int, str]:
        """Each damper's name, by its mass."""
        return {self.shafts[spring].ends[1]: name for name, spring in self.dampers.items()}

    def add_mass(
        self,
        ratio: Value,
        inertia: Value,
        damping: Value = 0.0,
        stiffness: Value = 0.0,
        damping_ratio: Value = 0.0,
    ) -> int:
        factor = ratio**2
        self.masses.append(
            Mass(inertia * factor, damping * factor, stiffness * factor, damping_ratio)
        )
        self.ratios.append(ratio)
        return len(self.masses) - 1

    def add_shaft(self, ratio: Value, shaft: Shaft) -> int:
        stiffness, damping = shaft.stiffness * ratio**2, shaft.damping * ratio**2
        self.shafts.append(Shaft(shaft.ends, stiffness, damping, shaft.loss_factor, shaft.rigid))
        self.shaft_ratios.append(ratio)
        return len(self.shafts) - 1

    def scale_shaft(self, name: str, stiffness: Value, damping: Value) -> None:
        for index in self.segments[name]:
            spring = self.shafts[index]
            self.shafts[index] = replace(
                spring,
                stiffness=spring.stiffness * stiffness,
                damping=spring.damping * damping,
                loss_factor=spring.loss_factor * damping,
            )

    def load_mass(self, index: int, inertia: Value) -> None:
        """Add what is already referred to the crank."""
        mass = self.masses[index]
        self.masses[index] = Mass(
            mass.inertia + inertia, mass.damping, mass.stiffness, mass.damping_ratio
        )


def lump(study: Study, mean: MeanTorques | None = None) -> Lumped:
    """Without pistons, rods and motor. Without mean torques, each part is as it is written."""
    given, flywheel, lumped = study.driveline, study.machine.flywheel, Lumped()
    index = {name: place for place, name in enumerate(given.names)}
    lumped.add_mass(1.0, flywheel.inertia, flywheel.damping, 0.0, flywheel.damping_ratio)
    for mass in given.masses:
        damping = (
            mass.damping + mean.water_damping(mass) if mean and mass.propeller else mass.damping
        )
        lumped.add_mass(mass.ratio, mass.whole_inertia, damping, mass.stiffness, mass.damping_ratio)
    listed = [mass.inertia for mass in lumped.masses]
    top = top_frequency(study)
    room = max(
        1,
        size_limits.MASSES
        // max(1, sum(len(shaft.pieces) for shaft in given.shafts if shaft.may_have_inertia)),
    )
    for shaft, ratio in zip(given.shafts, given.shaft_ratios, strict=True):
        ends = index[shaft.from_], index[shaft.to]
        counts = [1] * len(shaft.pieces)
        if shaft.may_have_inertia:
            lighter = min(np.min(listed[end]) for end in ends) / np.max(ratio) ** 2
            counts = [min(_segment_count(*piece, top, lighter), room) for piece in shaft.pieces]
        lumped.segments[shaft.name] = _add_segments(lumped, shaft, ratio, ends, counts)
        if mean and shaft.coupling:
            lumped.scale_shaft(shaft.name, *mean.factors(shaft))
    for ground in (index[name] for name in given.grounds):
        held = sum(spring.stiffness for spring in lumped.shafts if ground in spring.ends)
        lumped.masses[ground] = Mass(0.0, stiffness=_GROUND * held)
    for damper in given.dampers:
        ratio = lumped.ratios[index[damper.on]]
        ends = index[damper.on], lumped.add_mass(ratio, damper.inertia)
        lumped.dampers[damper.name] = lumped.add_shaft(
            ratio, Shaft(ends, damper.stiffness, damper.damping)
        )
    return lumped


def top_frequency(study: Study) -> float:
    """The highest order at the highest speed."""
    machine = study.machine
    return (
        0.0 if machine.speed is None else study.highest_order * float(np.max(machine.speed_span[1]))
    )


def _segment_count(
    stiffness: Value, inertia: Value, top_frequency: float, lighter_end: float
) -> int:
    own = float(np.max(inertia))
    if not own > 0:
        return 1
    wave = top_frequency * float(np.max(np.sqrt(inertia / stiffness)))
    # A shaft that is heavy beside its ends shapes the modes, however slowly the machine runs.
    shaping = _MOST_SEGMENTS * np.sqrt(own / max(own, lighter_end))
    return int(np.clip(np.ceil(max(wave / _WAVE_PER_SEGMENT, shaping)), 1, _MOST_SEGMENTS))


def _add_segments(
    lumped: Lumped, shaft: schema.Shaft, ratio: Value, ends: tuple[int, int], counts: list[int]
) -> list[int]:
    if not counts:
        return [lumped.add_shaft(ratio, Shaft(ends, 0.0, rigid=True))]
    pieces = [
        (k * n, j / n) for (k, j), n in zip(shaft.pieces, counts, strict=True) for _ in range(n)
    ]
    nodes = [ends[0], *(lumped.add_mass(ratio, 0.0) for _ in pieces[1:]), ends[1]]
    springs = []
    for near, far, (stiffness, inertia) in zip(nodes, nodes[1:], pieces, strict=False):
        # In proportion to stiffness, the segments' dampings add up in series to the whole shaft's.
        damping = (
            shaft.damping if len(pieces) == 1 else shaft.damping * stiffness / shaft.whole_stiffness
        )
        springs.append(lumped.add_shaft(ratio, Shaft((near, far), stiffness, damping, shaft.loss)))
        if shaft.may_have_inertia:
            for node in (near, far):
                lumped.load_mass(node, inertia * ratio**2 / 2)
    return springs
