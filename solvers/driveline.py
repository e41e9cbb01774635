"""The steady response of an elastic driveline: (K + iΩC − Ω²M)·θ = T, order by order.

Everything is referred to the crank's speed. A driveline is a tree, so it is solved by folding
each branch into the mass that carries it. That costs one step a mass, and a branch is computed
only along the sweep's axes that it depends on.
Source: Rerikh, Theory of Machine Regulation, part I, §51–§60, with damping added.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from solvers.arrays import Array, Value, per_point

# A loss too small to show in any result. It keeps an exactly tuned branch from dividing by zero.
_TRACE_OF_LOSS = 1e-10j


@dataclass(frozen=True)
class Mass:
    inertia: Value
    damping: Value = 0.0
    """To ground."""


@dataclass(frozen=True)
class Shaft:
    ends: tuple[int, int]
    stiffness: Value
    damping: Value = 0.0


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


@dataclass(frozen=True)
class Response:
    """Complex amplitudes by order."""

    angles: list[Array]
    shaft_torques: list[Array]
    """Of stiffness and damping together."""


@dataclass(frozen=True)
class InertiaResponse:
    """One mass's angle as `fixed + strength/(J − pole)`, when another mass gains the inertia J."""

    fixed: Array
    strength: Array
    pole: Array


@dataclass(frozen=True)
class _Folded:
    """For each mass, the dynamic stiffness and torque of it with all that lies beyond it."""

    steps: list[Step]
    stiffness: list[Array]
    torque: list[Array]
    compliance: dict[int, Array]
    """Of a mass while its near neighbour is held still."""
    following: dict[int, Array]
    """A mass's angle per unit angle of its near neighbour."""


def respond(line: Driveline, frequency: Array, torques: Mapping[int, Array]) -> Response:
    """The angle of every mass and the torque in every shaft."""
    folded = _fold(line, frequency, torques, 0)
    angles, carried = {0: folded.torque[0] / folded.stiffness[0]}, {}
    for step in folded.steps:
        near, torque = angles[step.near], folded.torque[step.far]
        following = folded.following[step.far]
        angles[step.far] = torque * folded.compliance[step.far] + following * near
        # Not stiffness × twist, which cancels to noise in a very stiff shaft.
        carried[step.shaft] = following * (torque - folded.stiffness[step.far] * near)
    return Response([angles[i] for i in sorted(angles)], [carried[i] for i in sorted(carried)])


def angle_at(line: Driveline, frequency: Array, torques: Mapping[int, Array], mass: int) -> Array:
    """The angle of one mass, at less cost than `respond`."""
    folded = _fold(line, frequency, torques, mass)
    return folded.torque[mass] / folded.stiffness[mass]


def response_to_inertia(
    line: Driveline, frequency: Array, torques: Mapping[int, Array], gaining: int, watched: int
) -> InertiaResponse:
    """A change of one inertia is of rank one, so each order's answer has a single pole in it."""
    folded = _fold(line, frequency, torques, gaining)
    fixed, following, mass = np.zeros(1), np.ones(1), watched
    for step in reversed(folded.steps):
        if step.far == mass:
            fixed = fixed + following * folded.torque[mass] * folded.compliance[mass]
            following, mass = following * folded.following[mass], step.near
    return InertiaResponse(
        fixed=fixed,
        strength=-following * folded.torque[gaining] / frequency**2,
        pole=folded.stiffness[gaining] / frequency**2,
    )


def _fold(line: Driveline, frequency: Array, torques: Mapping[int, Array], root: int) -> _Folded:
    velocity, acceleration = 1j * frequency, -(frequency**2)
    stiffness = [
        acceleration * per_point(mass.inertia) + velocity * per_point(mass.damping)
        for mass in line.masses
    ]
    torque = [torques.get(index, np.zeros(1)) for index in range(len(line.masses))]
    steps, compliance, following = line.outward(root), {}, {}
    for step in reversed(steps):
        shaft, far = line.shafts[step.shaft], step.far
        spring = per_point(shaft.stiffness) * (1 + _TRACE_OF_LOSS)
        link = spring + velocity * per_point(shaft.damping)
        compliance[far] = 1 / (link + stiffness[far])
        following[far] = link * compliance[far]
        stiffness[step.near] = stiffness[step.near] + following[far] * stiffness[far]
        torque[step.near] = torque[step.near] + following[far] * torque[far]
    return _Folded(steps, stiffness, torque, compliance, following)
