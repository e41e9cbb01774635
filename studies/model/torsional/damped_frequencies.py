"""What damping makes of each natural mode."""

import numpy as np

from solvers.numerics.arrays import Array
from solvers.torsional.damped_poles import damped_modes
from studies.common.caching import cache_per_object
from studies.model.analysis import Analysis
from studies.model.torsional.critical_speeds import MOST_MODES

_LEAST_LIKENESS = 0.2
_MOST_MASSES = 120


@cache_per_object
def modal_poles(analysis: Analysis) -> Array:
    """The damped pole λ of each of the lowest natural modes, or NaN where it does not oscillate.

    The damped frequency is Im λ and the damping ratio −Re λ/|λ|. Damping can change the modes'
    sequence, and a motor adds a pole, so they are paired by shape, the most alike first.
    """
    elastic = analysis.elastic
    natural = elastic.modes
    # A driveline alone has no speed to take a scale from.
    lowest = np.extract(np.isfinite(natural.frequencies[..., :1]), natural.frequencies[..., :1])
    # np.median would add numpy.ma to every start.
    scale = float(np.sort(lowest)[lowest.size // 2]) if lowest.size else 1.0
    damped = damped_modes(elastic.line, scale)
    inertias = natural.inertias
    momenta = damped.shapes[..., : inertias.shape[-1]] * inertias[..., None, :]
    energies = np.nan_to_num(np.abs(momenta @ natural.shapes.mT) ** 2)
    as_a_whole = np.abs(momenta.sum(axis=-1)) ** 2 / inertias.sum(axis=-1, keepdims=True)
    is_free = not any(np.any(mass.stiffness) for mass in elastic.lumped.masses)
    total = energies.sum(axis=-1) + as_a_whole * is_free + 1e-300
    size = np.abs(damped.poles)
    oscillates = (damped.poles.imag > 1e-6 * size) & (size > 1e-4 * scale)
    likeness = (energies * (oscillates / total)[..., None])[..., : 2 * MOST_MODES]
    count, modes = likeness.shape[-2:]
    poles = np.broadcast_to(damped.poles, likeness.shape[:-1])
    found = np.full((*likeness.shape[:-2], modes), complex(np.nan, np.nan))
    for _ in range(modes):
        flat = likeness.reshape(*likeness.shape[:-2], -1)
        pole, mode = np.divmod(flat.argmax(axis=-1, keepdims=True), modes)
        taken = np.arange(modes) == mode
        is_alike = flat.max(axis=-1, keepdims=True) > _LEAST_LIKENESS
        found = np.where(taken & is_alike, np.take_along_axis(poles, pole, -1), found)
        likeness = likeness * (np.arange(count) != pole)[..., None] * ~taken[..., None, :]
    return found[..., :MOST_MODES]


def damping_ratio(poles: Array) -> Array:
    """As a share of critical, without the rounding error of an undamped mode."""
    ratio = -poles.real / np.abs(poles)
    return np.where(np.abs(ratio) < 1e-8, 0.0, ratio)


def shows_damping(analysis: Analysis) -> bool:
    """Whether damped modes are given unasked. A long line's take seconds to solve."""
    line = analysis.elastic.line
    if len(line.masses) > _MOST_MASSES:
        return False
    parts = (*line.masses, *line.shafts)
    keys = ("damping", "damping_ratio", "loss_factor")
    return line.modal_damping is not None or any(
        np.any(getattr(part, key, 0)) for part in parts for key in keys
    )
