"""An induction motor as the vibrating shaft feels it, and a rigid shaft that it drives."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from solvers.numerics.arrays import Array, Value, find_root, peak_to_peak, per_point
from solvers.numerics.fourier import Grid, harmonics_to_curve, integrate, to_curve, to_spectrum
from solvers.rotation.energy_method import irregularity
from solvers.torsional.flywheel_sizing import flywheel_for_irregularity, required_flywheel
from solvers.torsional.forced_response import InertiaResponse
from solvers.torsional.mass_elastic import Driveline, Mass, Shaft

SpeedSolver = Callable[[Array, Array, Value], Array]

DOUBTFUL_BAND = (0.65, 1.15)
"""In line frequencies: where `motor_impedance` fails against a full two-axis model."""

_CLOSE_PEAK = 0.75
"""A linear resonance that reaches this share of the target is tried in the full model."""
_SIZED_HARMONICS = 64
"""Those that the linear model is sized for. The full model's answer makes up for the rest."""


def torque_slope(rated_power: Value, slip: Value, speed: Value) -> Value:
    """How fast the motor's steady torque falls as the speed rises, at the crank, in N·m·s/rad.

    c₀ = P·(1 − s)/(s·ω²), the straight line from rated torque to zero at synchronous speed.
    `rated_power` is in W, `slip` the rated one, and `speed` the crank's in rad/s.
    Valid well below the breakdown torque. It is elementary.
    """
    return rated_power * (1 - slip) / (slip * speed**2)


def rotor_lag(slip: Value, line_frequency: Value, breakdown_torque: Value) -> Value:
    """The time by which the rotor's currents lag a change of slip, in s.

    T_L = 1/(2π·f·s_b), with the breakdown slip s_b = s·(b + √(b² − 1)).
    `line_frequency` f is in Hz, and `breakdown_torque` b is over the rated torque.
    Valid for a single-cage rotor. Source: Hauptmann, Eckert and Howes (2013).
    """
    breakdown_slip = slip * (breakdown_torque + np.sqrt(breakdown_torque**2 - 1))
    return 1 / (2 * np.pi * line_frequency * breakdown_slip)


def motor_impedance(frequency: Array, slope: Value, lag: Value) -> Array:
    """The torque with which the motor opposes a unit of speed fluctuation, by order.

    Z = c₀/(1 + iΩ·T_L), so it damps slow vibration and is a spring to fast vibration.
    `frequency` Ω is in rad/s with the orders last; `slope` is c₀ and `lag` is T_L.
    Not valid within DOUBTFUL_BAND. Source: Hauptmann, Eckert and Howes (2013).
    """
    return per_point(slope) / (1 + 1j * frequency * per_point(lag))


def with_motor(line: Driveline, mass: int, slope: Value, lag: Value) -> Driveline:
    """The line with `motor_impedance` on one mass, as a spring c₀/T_L in series with a dashpot c₀.

    The spring is one more shaft, and the dashpot one more mass, which has no inertia.
    """
    spring, modal = Shaft((mass, len(line.masses)), slope / lag), line.modal_damping
    if modal is not None:
        modal = np.pad(modal, [(0, 0)] * (modal.ndim - 2) + [(0, 1), (0, 1)])
    masses = (*line.masses, Mass(0.0, damping=slope))
    return replace(line, masses=masses, shafts=(*line.shafts, spring), modal_damping=modal)


def speed_with_motor(
    solve: SpeedSolver, grid: Grid, work: Array, inertia: Array, speed: Value, impedance: Array
) -> Array:
    """ω/ω_m of a rigid shaft whose surplus work also loses ∫Z·(ω − ⟨ω⟩)dφ to the motor.

    `solve` gives the curve for a work, an inertia and a mean speed, and `impedance` is Z at the
    grid's orders. Each pass corrects the loss by the linear answer, so the passes converge about as
    fast as δ is small; the curve is NaN where they do not. Z is taken at the mean speed.
    """
    drag, mean_inertia = per_point(speed) * impedance, inertia.mean(axis=-1)
    yielding = integrate(drag / per_point(mean_inertia * speed**2), grid.orders)
    loss = to_spectrum(work - 0.5 * per_point(speed) ** 2 * inertia) * yielding / (1 + yielding)
    for _ in range(60):
        ratio = solve(work - to_curve(loss, grid.samples), inertia, speed)
        miss = integrate(drag * to_spectrum(ratio), grid.orders) - loss
        floor = 1e-12 * np.abs(drag[..., 0])
        unsettled = np.abs(miss).sum(axis=-1) > 1e-5 * np.abs(loss + miss).sum(axis=-1) + floor
        if not unsettled.any():
            break
        loss = loss + miss / (1 + yielding)
    return np.where(per_point(unsettled), np.nan, ratio)


def weighted_fluctuation(ratio: Array, weights: Array) -> Array:
    """Peak to peak of a curve of ω/ω_m, after each of its orders is multiplied by a weight."""
    return peak_to_peak(
        harmonics_to_curve((to_spectrum(ratio) * weights)[..., 1:], ratio.shape[-1])
    )


def flywheel_with_motor(
    solve: SpeedSolver,
    grid: Grid,
    work: Array,
    inertia: Array,
    speed: Value,
    impedance: Array,
    weights: Array,
    limit: Value,
) -> Array:
    """The least constant inertia from which every greater one holds `weighted_fluctuation`.

    To first order η_k = E_k/(ω²·J + ω·Z_k/(i·k)), so each order resonates on the motor's spring at
    one inertia. That model is sized for an aim, which the answer of `speed_with_motor` corrects.
    The inertia is zero where the linear model needs none.
    """
    linear = _linear_speed(grid, work, inertia, speed, impedance, weights)

    def excess(flywheel: Array) -> Array:
        ratio = speed_with_motor(solve, grid, work, inertia + per_point(flywheel), speed, impedance)
        return weighted_fluctuation(ratio, weights) / limit

    return _corrected(lambda aim: required_flywheel(linear, aim).inertia, excess, limit, linear)


def flywheel_with_motor_for_irregularity(
    solve: SpeedSolver,
    grid: Grid,
    works: Sequence[tuple[Array, Value]],
    inertia: Array,
    speed: Value,
    impedance: Array,
    limit: Value,
) -> Array:
    """As `flywheel_with_motor`, for Δ averaged over some works, each given with its weight."""
    linear = [(_linear_speed(grid, w, inertia, speed, impedance, 1.0), share) for w, share in works]

    def excess(flywheel: Array) -> Array:
        given = (inertia + per_point(flywheel), speed, impedance)
        each = (
            share * irregularity(speed_with_motor(solve, grid, w, *given)) for w, share in works
        )
        return np.asarray(sum(each) / limit)

    return _corrected(
        lambda aim: flywheel_for_irregularity(linear, aim).inertia, excess, limit, linear[0][0]
    )


def _linear_speed(
    grid: Grid, work: Array, inertia: Array, speed: Value, impedance: Array, weights: Value
) -> InertiaResponse:
    kept = slice(1, _SIZED_HARMONICS + 1)
    energy = (to_spectrum(work / per_point(speed) ** 2 - 0.5 * inertia) * weights)[..., kept]
    as_inertia = impedance[..., kept] / (1j * per_point(speed) * grid.orders[kept])
    return InertiaResponse(np.zeros(1), energy, -per_point(inertia.mean(axis=-1)) - as_inertia)


def _corrected(
    size: Callable[[Array], Array],
    excess: Callable[[Array], Array],
    limit: Value,
    linear: InertiaResponse,
) -> Array:
    """`size` gives the linear model's flywheel for an aim, and `excess` what it truly leaves."""
    aim = np.asarray(limit)
    # Where none is needed, a heavy one stands in, so that the full model settles at once.
    heavy = 100 * np.abs(linear.pole).max(axis=-1)
    for _ in range(12):
        flywheel = size(aim)
        found = np.nan_to_num(excess(np.where(flywheel > 0, flywheel, heavy)), nan=1.0)
        miss = np.where(flywheel > 0, found, 1.0)
        if np.abs(miss - 1).max() < 5e-5:
            break
        aim = aim / miss
    if not (linear.pole.real > per_point(flywheel)).any():
        return flywheel
    return _past_a_close_peak(
        flywheel, size(_CLOSE_PEAK * np.minimum(aim, limit)), excess, linear, heavy
    )


def _past_a_close_peak(
    flywheel: Array,
    stricter: Array,
    excess: Callable[[Array], Array],
    linear: InertiaResponse,
    heavy: Array,
) -> Array:
    """A resonance that just passes in the linear model may just fail in the full one.

    Such a one lies between the flywheel and that for a `stricter` aim, and is tried there.
    """
    poles, widths = np.broadcast_arrays(linear.pole.real, np.abs(linear.pole.imag))
    between = (poles > per_point(flywheel)) & (poles < per_point(stricter))
    heights = np.where(between, np.abs(linear.strength) / np.maximum(widths, 1e-300), 0)
    if not (is_close := heights.any(axis=-1)).any():
        return flywheel
    chosen = np.arange(heights.shape[-1]) == per_point(heights.argmax(axis=-1))
    peak = np.where(is_close, (poles * chosen).sum(axis=-1), heavy)
    beyond = np.where(is_close, stricter, heavy)
    failing = np.zeros(peak.shape)
    for share in np.linspace(-0.5, 0.5, 11):
        trial = np.maximum(peak + share * (beyond - peak), peak / 2)
        failing = np.where(is_close & (trial > flywheel) & (excess(trial) > 1), trial, failing)
    low = np.where(failing > 0, failing, beyond)
    crossing = find_root(lambda trial: 1 - excess(trial), low, beyond, 2e-5)
    return np.where(failing > 0, crossing, flywheel)
