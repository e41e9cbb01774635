"""The steady torsional vibration of an elastic driveline, order by order.

A driveline is a tree, so it is solved by condensing each branch into the mass that carries it. That
costs one step a mass, and a branch is computed only along the sweep's axes that it depends on.
Modal damping couples every mass to every other, and is solved in coupled_response.py.
`frequency` Ω is in rad/s, and `torques` maps a mass's index to complex amplitudes in N·m. Both
have orders on their last axis.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array, per_point
from solvers.torsional.coupled_response import coupled_angles
from solvers.torsional.mass_elastic import Driveline, Mass, Shaft, Step


@dataclass(frozen=True)
class Response:
    """Complex amplitudes by order: each mass's angle in rad, and each shaft's torque in N·m."""

    angles: list[Array]
    shaft_torques: list[Array]
    """Elastic and damping torque together, positive when the end far from the first mass leads."""


@dataclass(frozen=True)
class InertiaResponse:
    """One mass's angle as `fixed + strength/(J − pole)`, when another mass gains the inertia J."""

    fixed: Array
    strength: Array
    pole: Array


@dataclass(frozen=True)
class _Condensed:
    """For each mass, the dynamic stiffness and torque of it with all that lies beyond it."""

    steps: list[Step]
    stiffness: dict[int, Array]
    torque: dict[int, Array]
    compliance: dict[int, Array]
    """A mass's angle per unit of torque, while its near neighbour is held still."""
    transmissibility: dict[int, Array]
    """A mass's angle per unit angle of its near neighbour."""


@dataclass(frozen=True)
class _Driven:
    """The orders that have any torque. Evenly firing cylinders on one mass cancel most others."""

    chosen: Array
    frequency: Array
    torques: dict[int, Array]

    @classmethod
    def among(cls, frequency: Array, torques: Mapping[int, Array]) -> "_Driven | None":
        """None where leaving the others out would save little."""
        chosen = np.zeros(frequency.shape[-1], bool)
        for torque in torques.values():
            if torque.shape[-1] != len(chosen) or torque[..., 0].any():
                return None
            chosen |= torque.reshape(-1, len(chosen)).any(axis=0)
        if not 0 < 2 * chosen.sum() <= len(chosen):
            return None
        return cls(chosen, frequency[..., chosen], {m: t[..., chosen] for m, t in torques.items()})

    def spread(self, amplitudes: Array) -> Array:
        whole = np.zeros((*amplitudes.shape[:-1], len(self.chosen)), complex)
        whole[..., self.chosen] = amplitudes
        return whole


def forced_response(line: Driveline, frequency: Array, torques: Mapping[int, Array]) -> Response:
    """The vibratory angle of every mass, and the vibratory torque in every shaft.

    It solves (K + iΩC − Ω²M)·θ = T at each order. Valid for linear shafts and constant inertias,
    away from an undamped resonance. Source: Rerikh §51–§60, with damping added.
    """
    if part := _Driven.among(frequency, torques):
        found = forced_response(line, part.frequency, part.torques)
        return Response(*([part.spread(each) for each in own] for own in vars(found).values()))
    if line.modal_damping is not None:
        return _coupled_response(line, frequency, torques)
    condensed = _condense(line, frequency, torques, line.outward(0), range(len(line.masses)))
    angles, carried = {0: condensed.torque[0] / condensed.stiffness[0]}, {}
    for step in condensed.steps:
        near, torque = angles[step.near], condensed.torque[step.far]
        transmissibility = condensed.transmissibility[step.far]
        angles[step.far] = torque * condensed.compliance[step.far] + transmissibility * near
        # Not stiffness × twist, which cancels to noise in a very stiff shaft.
        carried[step.shaft] = transmissibility * (torque - condensed.stiffness[step.far] * near)
    return Response([angles[i] for i in sorted(angles)], [carried[i] for i in sorted(carried)])


def angle_at(line: Driveline, frequency: Array, torques: Mapping[int, Array], mass: int) -> Array:
    """The angle of one mass, at less cost than `forced_response`."""
    if part := _Driven.among(frequency, torques):
        return part.spread(angle_at(line, part.frequency, part.torques, mass))
    if line.modal_damping is not None:
        return coupled_angles(line, frequency, [torques], [mass])[0, 0]
    flexible = [step for step in line.outward(mass) if not line.shafts[step.shaft].rigid]
    if not flexible:
        condensed = _condense(line, frequency, torques, line.outward(mass), [mass])
        return condensed.torque[mass] / condensed.stiffness[mass]
    # A swept stiffness is of rank one, so its shaft is joined last: nothing else spans its axis.
    last = max(flexible, key=lambda step: np.size(line.shafts[step.shaft].stiffness))
    others = [step for step in line.outward(last.near) if step != last]
    condensed = _condense(line, frequency, torques, others, [mass, last.near, last.far])
    near, far = (condensed.stiffness[end] for end in (last.near, last.far))
    on_near, on_far = (condensed.torque[end] for end in (last.near, last.far))
    link = line.shafts[last.shaft].impedance(frequency)
    fixed, transmissibility = _relative_to_root(condensed, mass)
    pushed = transmissibility * on_near * far + link * (transmissibility * (on_near + on_far))
    return fixed + pushed / (near * far + link * (near + far))


def _relative_to_root(condensed: _Condensed, mass: int) -> tuple[Array, Array]:
    """A mass's angle is the first of these, plus the second times the root's angle."""
    fixed, transmissibility = np.zeros(1), np.ones(1)
    for step in reversed(condensed.steps):
        if step.far == mass:
            fixed = fixed + transmissibility * condensed.torque[mass] * condensed.compliance[mass]
            transmissibility, mass = transmissibility * condensed.transmissibility[mass], step.near
    return fixed, transmissibility


def response_to_inertia(
    line: Driveline, frequency: Array, torques: Mapping[int, Array], gaining: int, watched: int
) -> InertiaResponse:
    """The angle of the mass `watched`, as a function of an inertia J added to the mass `gaining`.

    J changes the system's matrix by rank one, so at each order θ = fixed + strength/(J − pole). The
    pole is the driveline's dynamic stiffness at `gaining` over Ω², in kg·m².
    It is exact for the model of `forced_response`, with any modal damping matrix held fixed. This
    is elementary linear algebra.
    """
    per_inertia = frequency**2 * per_point(line.masses[gaining].lossy)
    if line.modal_damping is not None:
        (loaded, at_wheel), (following, compliance) = coupled_angles(
            line, frequency, [torques, {gaining: np.ones(1)}], [watched, gaining]
        )
        held, pole = following * at_wheel / compliance, 1 / (compliance * per_inertia)
        return InertiaResponse(loaded - held, -held * pole, pole)
    condensed = _condense(line, frequency, torques, line.outward(gaining), [watched, gaining])
    fixed, transmissibility = _relative_to_root(condensed, watched)
    return InertiaResponse(
        fixed=fixed,
        strength=-transmissibility * condensed.torque[gaining] / per_inertia,
        pole=condensed.stiffness[gaining] / per_inertia,
    )


def critical_stiffness(line: Driveline, frequency: Array, shaft: int) -> Array:
    """The stiffness of one shaft, in N·m/rad, that makes each frequency a natural frequency.

    k = −Z₁·Z₂/(Z₁ + Z₂), where Z₁ and Z₂ are the dynamic stiffnesses of the two parts that the
    `shaft` joins. For two masses this is Ω²·J₁J₂/(J₁ + J₂).
    Damping is left out, and the result is negative where no stiffness resonates. Source: Rerikh §55
    for two masses, extended here to a tree.
    """
    cut = [
        Shaft(s.ends, 1e-30 if i == shaft else s.stiffness + 1e-30, rigid=s.rigid)
        for i, s in enumerate(line.shafts)
    ]
    undamped = Driveline(
        tuple(Mass(mass.inertia, 0.0, mass.stiffness) for mass in line.masses), tuple(cut)
    )
    first, second = (
        _condense(undamped, frequency, {}, line.outward(end), [end]).stiffness[end].real
        for end in line.shafts[shaft].ends
    )
    return -first * second / (first + second)


def power_loss(shaft: Shaft, frequency: Array, torque: Array) -> Array:
    """The mean power that a shaft's or coupling's damping turns into heat, in W.

    P = Σ ½·Ω·|T|²·Im(−1/Z) over the orders, for the vibratory `torque` T in N·m and the shaft's
    dynamic stiffness Z.
    Valid for steady vibration at distinct frequencies. This is elementary vibration theory.
    """
    return (0.5 * frequency * np.abs(torque) ** 2 * -(1 / shaft.impedance(frequency)).imag).sum(
        axis=-1
    )


def _condense(
    line: Driveline,
    frequency: Array,
    torques: Mapping[int, Array],
    steps: list[Step],
    kept: Iterable[int],
) -> _Condensed:
    """For the `kept` masses and those on their way to the root.

    Letting go of the others keeps a large sweep's arrays in the processor's cache.
    """
    needed = set(kept)
    for step in reversed(steps):
        if step.far in needed:
            needed.add(step.near)
    found = _Condensed(steps, {}, {}, {}, {})
    stiffness, torque = found.stiffness, found.torque

    def begin(mass: int) -> None:
        if mass not in stiffness:
            stiffness[mass] = line.masses[mass].impedance(frequency)
            torque[mass] = torques.get(mass, np.zeros(1))

    for step in reversed(steps):
        shaft, near, far = line.shafts[step.shaft], step.near, step.far
        begin(far)
        begin(near)
        if shaft.rigid:
            compliance, transmissibility = np.zeros(1), np.ones(1)
        else:
            link = shaft.impedance(frequency)
            compliance = 1 / (link + stiffness[far])
            transmissibility = link * compliance
        stiffness[near] = stiffness[near] + transmissibility * stiffness[far]
        if torque[far].size > 1 or torque[far].any():
            torque[near] = torque[near] + transmissibility * torque[far]
        if far in needed:
            found.compliance[far], found.transmissibility[far] = compliance, transmissibility
        else:
            del stiffness[far], torque[far]
    for mass in needed:
        begin(mass)
    return found


def _coupled_response(line: Driveline, frequency: Array, torques: Mapping[int, Array]) -> Response:
    assert line.modal_damping is not None
    (angles,) = coupled_angles(line, frequency, [torques], range(len(line.masses)))
    damped = 1j * frequency[..., None] * (np.moveaxis(angles, 0, -1) @ line.modal_damping)
    carried = [
        torques.get(index, 0) - mass.impedance(frequency) * angles[index] - damped[..., index]
        for index, mass in enumerate(line.masses)
    ]
    steps = line.outward(0)
    for step in reversed(steps):
        carried[step.near] = carried[step.near] + carried[step.far]
    return Response(list(angles), [carried[s.far] for s in sorted(steps, key=lambda s: s.shaft)])
