"""The speed of a rigid shaft over the cycle, and the flywheel that holds it.

`work` is the surplus work W(φ) and `inertia` the reduced inertia J(φ). `speed` is the true mean
speed ω_m = 1/⟨1/ω⟩. A `ratio` is the curve ω(φ)/ω_m.
Source: Rerikh, Theory of Machine Regulation, part I, §12–§14 (exact) and §26–§31 (harmonic).
"""

import numpy as np

from solvers.arrays import Array, Value, crest, per_point, swing, trough

STALL_RATIO = 0.05
"""A shaft that slows to this share of its mean speed has all but stopped."""

_TOLERANCE = 1e-6
_MOST_STEPS = 30


def exact_speed(work: Array, inertia: Array, speed: Value) -> Array:
    """Solve ½·J·ω² = E + W for the E that gives the mean speed. Valid for any fluctuation.

    The unknown is the logarithm of the least kinetic energy, so no step can leave the shaft
    without energy; the secant method finds it, usually in one step.
    """
    surplus = work - work.min(axis=-1, keepdims=True)
    mean_surplus = surplus.mean(axis=-1)
    mean_energy = 0.5 * (np.sqrt(inertia).mean(axis=-1) * speed) ** 2
    # Far enough below a stall to be recognised as one.
    floor = np.log(1e-3 * STALL_RATIO**2 * mean_energy)
    least = np.maximum(mean_energy - mean_surplus, 0.02 * mean_energy)
    level, slope = np.log(least), -0.5 * least / (least + mean_surplus)
    slowness = np.empty(np.broadcast_shapes(surplus.shape, inertia.shape, (*level.shape, 1)))

    def miss_at(level: Array) -> Array:
        np.add(surplus, per_point(np.exp(level)), out=slowness)
        np.sqrt(np.divide(inertia, slowness, out=slowness), out=slowness)
        return np.log(slowness.mean(axis=-1) * speed / np.sqrt(2))

    miss = miss_at(level)
    for _ in range(_MOST_STEPS):
        step = np.maximum(level - np.clip(miss / slope, -3, 3), floor) - level
        moving = (np.abs(miss) > _TOLERANCE) & (np.abs(step) > 1e-12)
        if not moving.any():
            break
        level = level + np.where(moving, step, 0)
        miss, previous = miss_at(level), miss
        slope = np.minimum((miss - previous) / np.where(moving, step, 1), -1e-9)
    return np.divide(per_point(np.exp(miss) * np.sqrt(2) / speed), slowness, out=slowness)


def harmonic_speed(work: Array, inertia: Array, speed: Value) -> Array:
    """First order in δ: ω/ω_m = 1 + (L − ⟨L⟩)/(J₀·ω²), with L = W − ½ω²·J.

    This is the sum over all orders of η_k = E_k/(J₀·ω²). It is good for δ below about 0.02.
    """
    mean_inertia = inertia.mean(axis=-1, keepdims=True)
    gas = (work - work.mean(axis=-1, keepdims=True)) / per_point(speed) ** 2
    return (gas - 0.5 * inertia) / mean_inertia + 1.5


def irregularity(ratio: Array) -> Array:
    """Heun's measure Δ = ⟨(ω/⟨ω⟩ − 1)²⟩."""
    mean = ratio.mean(axis=-1)
    deviation = ratio - per_point(mean)
    return np.vecdot(deviation, deviation) / (ratio.shape[-1] * mean**2)


def stalls(ratio: Array) -> Array:
    return ~(ratio.min(axis=-1) > STALL_RATIO)


def exact_flywheel(work: Array, inertia: Array, speed: Value, fluctuation: Value) -> Array:
    """The constant inertia to add for a given δ, by Wittenbauer's two tangents.

    J = [max(W − ½J·ω_max²) − min(W − ½J·ω_min²)] / (½ω_max² − ½ω_min²). The pair of extreme
    speeds is moved until the true mean speed is the given one. Negative where none is needed.
    """
    spread = fluctuation * speed
    middle, settled = np.asarray(speed), False
    for _ in range(_MOST_STEPS):
        fastest, slowest = 0.5 * (middle + spread / 2) ** 2, 0.5 * (middle - spread / 2) ** 2
        upper = crest(work - inertia * per_point(fastest))
        lower = trough(work - inertia * per_point(slowest))
        flywheel = (upper - lower) / (spread * middle)
        if settled:
            break
        energy = work + per_point(flywheel * fastest - upper)
        with np.errstate(invalid="ignore", divide="ignore"):  # 0/0 where nothing fluctuates
            slowness = np.sqrt((inertia + per_point(flywheel)) / energy).mean(axis=-1)
            shift = np.nan_to_num(speed - np.sqrt(2) / slowness).clip(-spread / 2, spread / 2)
        middle = middle + shift
        # What a shift leaves behind is smaller than it by a factor of about δ.
        settled = bool((np.abs(shift) * fluctuation < _TOLERANCE * speed).all())
    return flywheel


def harmonic_flywheel(work: Array, inertia: Array, speed: Value, fluctuation: Value) -> Array:
    """The constant inertia to add for a given δ, from J₀ = swing(W − ½ω²·J)/(δ·ω²)."""
    total = swing(work / per_point(speed) ** 2 - 0.5 * inertia) / fluctuation
    return total - inertia.mean(axis=-1)
