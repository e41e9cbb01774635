"""The mass-elastic system: inertias joined by shafts in a tree, all referred to the crank's speed.

Inertia is in kg·m², stiffness in N·m/rad and damping in N·m·s/rad. A `frequency` Ω is in rad/s,
with orders on its last axis. Source: Rerikh §51–§60, with linear damping added.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array, Value, per_point

# A loss too small to show in any result. It keeps an exactly tuned branch from dividing by zero.
TRACE_OF_LOSS = 1e-10


@dataclass(frozen=True)
class Mass:
    inertia: Value
    damping: Value = 0.0
    stiffness: Value = 0.0
    """The damping and the stiffness both act between the mass and the ground."""
    damping_ratio: Value = 0.0
    """ζ, which adds the damping 2ζ·J·Ω at each frequency."""

    @property
    def lossy(self) -> Value:
        """The factor 1 − 2iζ, by which that damping makes the inertia complex."""
        return 1 - 2j * np.asarray(self.damping_ratio) if _is_there(self.damping_ratio) else 1.0

    def impedance(self, frequency: Array) -> Array:
        """The dynamic stiffness k − Ω²·J + i·Ω·c: the torque per unit of angle, in N·m/rad."""
        moving = frequency * per_point(-self.inertia * self.lossy) + per_point(1j * self.damping)
        found = moving * frequency
        return found + per_point(self.stiffness) if _is_there(self.stiffness) else found


@dataclass(frozen=True)
class Shaft:
    ends: tuple[int, int]
    stiffness: Value
    damping: Value = 0.0
    loss_factor: Value = 0.0
    rigid: bool = False
    """A rigid shaft does not twist, and its stiffness and damping are ignored."""

    def impedance(self, frequency: Array) -> Array:
        """The dynamic stiffness k·(1 + i·η) + i·Ω·c: the torque per unit of twist, in N·m/rad.

        The loss factor η is hysteretic damping, which holds for steady vibration at Ω > 0 only.
        """
        spring = per_point(self.stiffness * (1 + 1j * (self.loss_factor + TRACE_OF_LOSS)))
        if not _is_there(self.damping):
            return spring
        return spring + frequency * per_point(1j * self.damping)


@dataclass(frozen=True)
class Step:
    """A shaft, seen from the root of the tree."""

    shaft: int
    near: int
    far: int


@dataclass(frozen=True)
class Driveline:
    masses: tuple[Mass, ...]
    shafts: tuple[Shaft, ...]
    modal_damping: Array | None = None
    """A full damping matrix between the masses, if there is one."""

    def outward(self, root: int) -> list[Step]:
        """Every shaft, each after the one that leads to it from the root."""
        neighbours: list[list[tuple[int, int]]] = [[] for _ in self.masses]
        for index, shaft in enumerate(self.shafts):
            first, second = shaft.ends
            neighbours[first].append((index, second))
            neighbours[second].append((index, first))
        steps = [Step(shaft, root, far) for shaft, far in neighbours[root]]
        for step in steps:
            steps += [Step(s, step.far, far) for s, far in neighbours[step.far] if s != step.shaft]
        return steps

    @property
    def coordinates(self) -> Array:
        """The masses' angles for a turn of the whole, and for a twist of each shaft that can."""
        return self.beyond[:, [True, *(not shaft.rigid for shaft in self.shafts)]]

    @property
    def beyond(self) -> Array:
        """The matrix that turns the first mass's angle and the shafts' twists into all angles."""
        shapes = np.zeros((len(self.masses), len(self.masses)))
        shapes[0, 0] = 1
        for step in self.outward(0):
            shapes[step.far] = shapes[step.near]
            shapes[step.far, 1 + step.shaft] = 1
        return shapes


def stacked(values: Iterable[Value]) -> Array:
    """Values that may each be an array over points, along a new last axis."""
    each = list(values)
    if not any(isinstance(value, np.ndarray) for value in each):
        return np.array(each)
    return np.stack(np.broadcast_arrays(*each), axis=-1)


def _is_there(value: Value) -> bool:
    """As `np.any`, which takes longer over a plain number than a small solution's arithmetic."""
    return bool(value.any() if isinstance(value, np.ndarray) else value)
