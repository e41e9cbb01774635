"""The free vibration of a driveline with its damping, which is where its response really peaks."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from solvers.numerics.arrays import Array
from solvers.torsional.mass_elastic import Driveline
from solvers.torsional.matrices import Matrices

_INFINITE = 1e-6
"""A root of the inverted problem that is smaller than this belongs to a mass without inertia."""
_MOST_REMEMBERED_BYTES = 16_000_000


@dataclass(frozen=True)
class DampedModes:
    poles: Array
    shapes: Array
    """Complex, by pole and mass, to any scale."""


def damped_poles(line: Driveline, scale: float) -> Array:
    """The roots λ of det(K + λC + λ²M) = 0, one for each degree of freedom, rising in Im λ.

    A root with Im λ > 0 is a resonance at that frequency, in rad/s, with the half-width |Re λ|; the
    others do not oscillate. K is complex where a shaft has a loss factor, and M where a
    mass has a damping ratio. `scale` is any frequency of the order of those that matter.
    Valid for any linear line, with free rings, rigid links and masses without inertia too. It is
    the usual quadratic eigenproblem.
    """
    state = Matrices.of(line, scale).state
    if state.nbytes > _MOST_REMEMBERED_BYTES:
        poles = _as_poles(np.linalg.eigvals(state), scale)
    else:
        poles = _as_poles(_remembered_roots(state.tobytes(), state.dtype.str, state.shape), scale)
    return np.take_along_axis(poles, _upper_half(poles), -1)


def damped_modes(line: Driveline, scale: float) -> DampedModes:
    """`damped_poles` with the shape of each."""
    roots, vectors = np.linalg.eig(Matrices.of(line, scale).state)
    poles = _as_poles(roots, scale)
    chosen = _upper_half(poles)
    twists = np.take_along_axis(vectors[..., : chosen.shape[-1], :], chosen[..., None, :], -1)
    return DampedModes(np.take_along_axis(poles, chosen, -1), (line.coordinates @ twists).mT)


def peak_frequency(poles: Array, scale: float) -> Array:
    """Where one pole's amplitude is greatest: √(Im² − Re²), or infinity if it has no peak.

    That is Ω_n·√(1 − 2ζ²) with viscous damping, and Ω_n with a loss factor.
    """
    squared = poles.imag**2 - poles.real**2
    rigid_body = np.abs(poles) < 1e-4 * scale
    return np.where(
        (squared > 0) & (poles.imag > 0) & ~rigid_body, np.sqrt(np.abs(squared)), np.inf
    )


@lru_cache(maxsize=2)
def _remembered_roots(state: bytes, kind: str, shape: tuple[int, ...]) -> Array:
    """Each misfire of a duty asks for the poles of the same lines again."""
    return np.linalg.eigvals(np.frombuffer(state, kind).reshape(shape))


def _as_poles(roots: Array, scale: float) -> Array:
    finite = np.abs(roots) > _INFINITE
    return np.where(finite, scale * (1 + 1 / np.where(finite, roots, 1)), -1j * scale)


def _upper_half(poles: Array) -> Array:
    return np.argsort(poles.imag, axis=-1)[..., poles.shape[-1] // 2 :]
