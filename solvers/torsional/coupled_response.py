"""The steady vibration of a driveline whose modal damping couples every mass to every other.

A line that is asked for few frequencies has a dense solve at each. One that is asked for many, as
in a row of a resonance map, is decomposed once, and its response is a sum over its poles.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Array
from solvers.torsional.mass_elastic import TRACE_OF_LOSS, Driveline, stacked
from solvers.torsional.matrices import Matrices

_MANY_FREQUENCIES = 100
"""From here on, a decomposition costs less than the dense solves that it saves."""
_MOST_RESIDUES = 100_000
_NUMBERS_IN_CACHE = 60_000
_LONE_PRODUCT = 260_000
"""In a product of no more multiplications, BLAS starts no threads to compete with a sweep's."""
_TRUSTED = 1e-7
"""A sum over the poles must agree this closely with a dense solve at three frequencies."""


def coupled_angles(
    line: Driveline,
    frequency: Array,
    loadings: Sequence[Mapping[int, Array]],
    masses: Sequence[int],
) -> Array:
    """The angles of some masses under each of some sets of torques, on two new first axes.

    It solves (K + iΩC − Ω²M)·θ = T. Valid for any linear line. The sum over poles is the usual
    partial fraction form, θ = Σ R·T/(iΩ − λ).
    """
    scale = float(np.nan_to_num(frequency).mean()) or 1.0
    matrices, loaded = Matrices.of(line, scale), sorted({m for each in loadings for m in each})
    parts = np.broadcast_arrays(matrices.stiffness, matrices.damping, matrices.inertia)
    torques = stacked(each.get(m, np.zeros(1)) for each in loadings for m in loaded or [0])
    torques = torques.reshape(*torques.shape[:-1], len(loadings), -1)
    own = (*parts[0].shape[:-2], 1)
    rows = _Rows(own, np.broadcast_shapes(own, frequency.shape, torques.shape[:-2]))
    # A NaN from one invalid point of a sweep would stop the solve for all of them.
    lines = Matrices(*(np.nan_to_num(part).reshape(-1, *part.shape[-2:]) for part in parts))
    coordinates = line.coordinates
    problem = _Problem(
        lines,
        coordinates[list(masses)],
        coordinates[loaded or [0]].T,
        rows.grouped(frequency / scale, 0),
        rows.grouped(torques, 2),
    )
    angles = np.empty((len(lines.inertia), rows.frequencies, len(loadings), len(masses)), complex)
    summed = np.zeros(len(angles), bool)
    # The stiff spring that holds a ground would magnify the sum's rounding into a shaft's torque.
    held = len(masses) == len(line.masses) and any(np.any(m.stiffness) for m in line.masses)
    residues = 2 * parts[0].shape[-1] * len(masses) * len(loaded)
    if rows.frequencies >= _MANY_FREQUENCIES and residues <= _MOST_RESIDUES and not held:
        summed = problem.sum_over_poles(angles)
    problem.solve_densely(np.flatnonzero(~summed), angles)
    return rows.restored(angles)


class _Rows:
    """Regroups the points and orders of a sweep into a row of frequencies for each line."""

    def __init__(self, lines: tuple[int, ...], shape: tuple[int, ...]) -> None:
        own = (1,) * (len(shape) - len(lines)) + lines
        self._axes = sorted(range(len(shape)), key=lambda axis: own[axis] == 1)
        self._shape = [shape[axis] for axis in self._axes]
        self._varying = sum(length != 1 for length in own)
        self.frequencies = math.prod(self._shape[self._varying :])

    def grouped(self, values: Array, trailing: int) -> Array:
        """By line and frequency. What all the lines share is not copied for each."""
        count = len(self._axes)
        values = values.reshape((1,) * (count + trailing - values.ndim) + values.shape)
        values = values.transpose(*self._axes, *range(count, values.ndim))
        lines, rest = self._shape[: self._varying], values.shape[count:]
        shared = math.prod(values.shape[: self._varying]) == 1
        shape = (*([1] * len(lines) if shared else lines), *self._shape[self._varying :], *rest)
        rows = np.broadcast_to(values, shape).reshape(-1, self.frequencies, *rest)
        return np.broadcast_to(rows, (math.prod(lines), *rows.shape[1:]))

    def restored(self, angles: Array) -> Array:
        count = len(self._axes)
        whole = angles.reshape(*self._shape, *angles.shape[2:])
        return whole.transpose(count, count + 1, *np.argsort(self._axes))


@dataclass(frozen=True)
class _Problem:
    lines: Matrices
    watched: Array
    """From the unknowns to the angles that are asked for."""
    driven: Array
    """From the torques on the loaded masses to those on the unknowns."""
    frequency: Array
    """By line, over the matrices' scale."""
    torques: Array
    """By line, frequency, set of torques and loaded mass."""

    def solve_densely(self, chosen: Array, angles: Array) -> None:
        size = max(1, _NUMBERS_IN_CACHE // len(self.driven) ** 2)
        count = self.frequency.shape[1]
        for lines in np.split(chosen, range(0, len(chosen), max(1, size // count)))[1:]:
            for start in range(0, count, size):
                some = slice(start, start + size)
                loads = self.driven @ self.torques[lines, some].mT
                solved = self._solved(lines, self.frequency[lines, some], loads)
                angles[lines, some] = solved.mT @ self.watched.T

    def sum_over_poles(self, angles: Array) -> Array:
        """Fill in the angles of the lines for which that is accurate, and say which those are."""
        summed = np.zeros(len(angles), bool)
        size = max(1, 4 * _MOST_RESIDUES // (len(self.driven) * self.watched.size))
        for lines in np.split(np.arange(len(angles)), range(size, len(angles), size)):
            try:
                with np.errstate(all="ignore"):
                    poles, residues = self._decomposed(lines)
                    summed[lines] = self._agree(lines, poles, residues)
            except np.linalg.LinAlgError:
                continue
            for line, own_poles, own_residues in zip(lines, poles, residues, strict=True):
                if summed[line]:
                    self._sum(line, own_poles, own_residues, angles[line])
        return summed

    def _solved(self, lines: Array, frequency: Array, loads: Array) -> Array:
        own, at = self.lines, np.nan_to_num(frequency, nan=1.0)[..., None, None]
        stiffness = own.stiffness[lines] * (1 + 1j * TRACE_OF_LOSS) + 1e-300 * np.eye(
            len(self.driven)
        )
        system = 1j * own.damping[lines, None] - own.inertia[lines, None] * at
        system *= at
        system += stiffness[:, None]
        return np.linalg.solve(system, loads)

    def _decomposed(self, lines: Array) -> tuple[Array, Array]:
        """The poles of each line, and the residues by pole, watched mass and loaded mass."""
        whole, count = self.lines, len(self.driven)
        own = Matrices(whole.stiffness[lines], whole.damping[lines], whole.inertia[lines])
        roots, vectors = np.linalg.eig(own.state)
        pushed = np.linalg.solve(own.shifted, self.driven[None])
        inputs = np.linalg.solve(vectors, np.concatenate([0 * pushed, pushed], axis=-2))
        outputs = (self.watched @ vectors[:, count:]).mT / -roots[..., None]
        return (1 + 1 / roots).astype(complex), outputs[..., None] * inputs[..., None, :] + 0j

    def _agree(self, lines: Array, poles: Array, residues: Array) -> Array:
        """Poles that coincide, as a free line's two at zero do, may spoil the sum."""
        asked = self.frequency[lines]
        probes = np.geomspace(np.fmin.reduce(asked, 1), np.fmax.reduce(asked, 1), 3, axis=1)
        exact = self.watched @ self._solved(lines, probes, self.driven[None, None])
        terms = 1 / (1j * probes[..., None] - poles[:, None])
        error = np.abs(np.einsum("lfp,lpwm->lfwm", terms, residues) - exact).max(axis=-1)
        # A mass that hardly moves is held to a share of its greatest motion.
        sizes = np.abs(exact).max(axis=-1)
        return (error <= _TRUSTED * (sizes + 1e-4 * sizes.max(axis=1)[:, None])).all(axis=(1, 2))

    def _sum(self, line: int, poles: Array, residues: Array, angles: Array) -> None:
        """In real arithmetic, 1/(iΩ − λ) = −(σ + i·d)/(σ² + d²), with σ = Re λ and d = Ω − Im λ."""
        flat, count = np.ascontiguousarray(residues).reshape(len(poles), -1), len(poles)
        weights = np.concatenate([-poles.real[:, None] * flat, -1j * flat]).view(float)
        size = max(64, _LONE_PRODUCT // weights.size)
        for start in range(0, len(angles), size):
            some = slice(start, start + size)
            frequency = self.frequency[line, some]
            terms = np.empty((2 * count, len(frequency)))
            inverse, detuning = terms[:count], terms[count:]
            np.subtract(frequency, poles.imag[:, None], out=detuning)
            np.square(detuning, out=inverse)
            inverse += poles.real[:, None] ** 2
            np.divide(1.0, inverse, out=inverse)
            detuning *= inverse
            receptance = (terms.T @ weights).view(complex).reshape(-1, *residues.shape[1:])
            np.einsum("fwm,fsm->fsw", receptance, self.torques[line, some], out=angles[some])
