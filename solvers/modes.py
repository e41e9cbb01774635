"""The free, undamped vibration of a driveline."""

import numpy as np

from solvers.arrays import Array, Mask, per_point
from solvers.driveline import Driveline

RESONANCE_WIDTH = 1e-4
"""Within this share of a natural frequency, an undamped response is not a meaningful number."""


def natural_frequencies(line: Driveline) -> Array:
    """One frequency a shaft, in rad/s, ascending. A mass without inertia gives an infinite one.

    With the shafts' twists as coordinates there is no rigid-body mode to discard, and the
    eigenvalues 1/Ω² stay finite whatever the inertias.
    """
    count = len(line.masses)
    beyond = np.zeros((count, count - 1))
    for step in line.outward(0):
        beyond[step.far] = beyond[step.near]
        beyond[step.far, step.shaft] = 1
    inertia = np.stack(np.broadcast_arrays(*(mass.inertia for mass in line.masses)), axis=-1)
    stiffness = np.stack(np.broadcast_arrays(*(shaft.stiffness for shaft in line.shafts)), axis=-1)
    # Each twist turns the whole line back just enough to leave its angular momentum at zero.
    recoil = (inertia @ beyond) / inertia.sum(axis=-1, keepdims=True)
    shapes = (beyond - recoil[..., None, :]) / np.sqrt(stiffness)[..., None, :]
    weighted = shapes * np.sqrt(inertia)[..., None]
    periods = np.linalg.svd(weighted, compute_uv=False)
    with np.errstate(divide="ignore"):
        return 1 / np.where(periods > 1e-12 * periods[..., :1], periods, 0)


def on_undamped_resonance(line: Driveline, frequency: Array) -> Array:
    """Which frequencies sit on a natural frequency of a driveline that has no damping at all."""
    undamped: Mask = True
    for damping in [mass.damping for mass in line.masses] + [s.damping for s in line.shafts]:
        undamped = undamped & (np.asarray(damping) == 0)
    if not np.any(undamped):
        return np.zeros(frequency.shape[-1], bool)
    below, above = (_modes_below(line, frequency * (1 + s * RESONANCE_WIDTH)) for s in (-1, 1))
    return per_point(undamped) & (below != above)


def _modes_below(line: Driveline, frequency: Array) -> Array:
    """Count the negative pivots of K − Ω²M (Sylvester's law of inertia)."""
    stiffness = [-(frequency**2) * per_point(mass.inertia) for mass in line.masses]
    count = np.zeros(1, int)
    for step in reversed(line.outward(0)):
        spring = per_point(line.shafts[step.shaft].stiffness)
        pivot = spring + stiffness[step.far]
        count = count + (pivot < 0)
        stiffness[step.near] = stiffness[step.near] + spring * stiffness[step.far] / pivot
    return count + (stiffness[0] < 0)
