"""The flywheel that an elastic driveline requires.

δ is not monotone in the flywheel's inertia J: each order resonates at one J. The answer is the
last crossing of the target, so trials are placed on every resonance that could matter as well as
on a scan, and the crossing above the heaviest failed trial is refined.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from solvers.numerics.arrays import Array, Value, find_root, per_point
from solvers.numerics.fourier import harmonics_peak_to_peak, mean_square
from solvers.torsional.forced_response import InertiaResponse

# Trial inertias, as shares of one that is sure to be enough.
_SCAN = np.append(0, np.geomspace(1e-3, 1, 11))
# A resonance draws a circle in the complex plane as J passes. These go round it in equal steps,
# in units of its half-width.
_ROUND_RESONANCE = np.tan(np.radians([-67.5, -45, -22.5, 0, 22.5, 45, 67.5]))
_NEGLIGIBLE_SHARE = 2e-3
"""A resonance that adds less than this share of the limit to δ gets no trials of its own."""
_NEAR_MISS = 0.9
"""A peak of δ above this share of the limit is searched for its true top."""
_FIRST_RUN = 15
_BLOCK_SIZE = 120_000
"""The number of harmonics evaluated at once, which bounds the memory."""


@dataclass(frozen=True)
class Sizing:
    """The required flywheel inertia in kg·m², and the resonance that sets it."""

    inertia: Array
    """NaN where no flywheel is enough."""
    resonant_index: Array
    """The place in the spectrum of the order whose resonance sets the answer, or −1."""


def required_flywheel(
    speed: InertiaResponse, fluctuation: Value, non_synchronous: tuple[int, ...] = ()
) -> Sizing:
    """The least flywheel inertia from which every heavier one also meets a limit on δ.

    δ(J) is the peak to peak of the harmonics fixed + strength/(J − pole). `speed` gives these for
    the relative speed, and `fluctuation` is the limit. The last `non_synchronous` orders share no
    period with the rest, so their amplitudes add in full.
    Valid for a linear driveline. The search is Crankwise's own, and has no published source.
    """
    measure = partial(harmonics_peak_to_peak, non_synchronous=non_synchronous)
    return _sized(speed, fluctuation, measure)


def flywheel_for_irregularity(
    speeds: Sequence[tuple[InertiaResponse, Value]], irregularity: Value
) -> Sizing:
    """The least flywheel inertia from which every heavier one also meets a limit on Δ or Δc.

    Δc(J) = Σ weight·½Σ|fixed + strength/(J − pole)|², where `speeds` holds the relative speed at
    each load with its weight. One load gives Δ. The loads are joined into one spectrum, whose
    √(8Δ) never exceeds twice the sum of its amplitudes. Nor does δ, so one search serves both.
    Valid for a linear driveline. Source: Rerikh §34 and §56 for Δc.
    """
    parts = np.broadcast_arrays(
        *(
            part
            for speed, weight in speeds
            for scale in [per_point(np.sqrt(weight))]
            for part in (scale * speed.fixed, scale * speed.strength, speed.pole)
        )
    )
    joined = InertiaResponse(*(np.concatenate(parts[kind::3], axis=-1) for kind in range(3)))
    found = _sized(joined, np.sqrt(irregularity * 8), lambda each: np.sqrt(8 * mean_square(each)))
    index = found.resonant_index
    return Sizing(found.inertia, np.where(index < 0, -1, index % parts[0].shape[-1]))


def _sized(speed: InertiaResponse, limit: Value, measure: Callable[[Array], Array]) -> Sizing:
    share = 1 / per_point(limit)
    parts = np.broadcast_arrays(speed.fixed * share, speed.strength * share, speed.pole)
    shape = parts[0].shape[:-1]
    excess = _Excess(*(part.reshape(-1, part.shape[-1]) for part in parts), measure=measure)
    inertia = _last_crossing(excess)
    return Sizing(inertia.reshape(shape), _resonant_index(excess, inertia).reshape(shape))


class _Excess:
    """δ over its limit as a function of the flywheel, with a row for each point of a sweep."""

    def __init__(
        self, fixed: Array, strength: Array, pole: Array, *, measure: Callable[[Array], Array]
    ) -> None:
        """`measure` gives δ, or what stands for it, of some harmonics."""
        self._measure, self._strength = measure, np.ascontiguousarray(strength)
        self._fixed = np.ascontiguousarray(fixed) if fixed.any() else None
        self.centre = pole.real.copy()
        # A trial right on an undamped pole would give NaN, which no comparison counts as a failure.
        self._offset = np.where(pole.imag == 0, 1e-12 * self.centre, pole.imag)
        self.width, self.reach = np.abs(self._offset), 2 * np.abs(strength)
        self.floor = self._most_fixed = np.zeros(len(pole))
        """What an endless flywheel leaves."""
        if self._fixed is not None:
            self.floor, self._most_fixed = measure(fixed), 2 * np.abs(fixed).sum(axis=1)

    def at(self, rows: Array, inertia: Array) -> Array:
        excess = np.empty(len(rows))
        for block in self._blocks(len(rows)):
            row = rows[block]
            apart = np.empty((len(row), self.centre.shape[-1]), complex)
            np.subtract(inertia[block, None], self.centre.take(row, 0), out=apart.real)
            np.negative(self._offset.take(row, 0), out=apart.imag)
            harmonics = np.divide(self._strength.take(row, 0), apart, out=apart)
            if self._fixed is not None:
                harmonics += self._fixed.take(row, 0)
            excess[block] = self._measure(harmonics)
        return excess

    def most_between(self, rows: Array, light: Array, heavy: Array) -> Array:
        """A cheap upper bound for all the flywheels between two: each order at its own greatest."""
        most = self._most_fixed[rows]
        for block in self._blocks(len(rows)):
            row = rows[block]
            centre = self.centre.take(row, 0)
            apart = np.minimum(np.maximum(centre, light[block, None]), heavy[block, None])
            apart -= centre
            apart *= apart
            apart += np.square(self.width.take(row, 0))
            heights = np.divide(self.reach.take(row, 0), np.sqrt(apart, out=apart), out=apart)
            most[block] += np.einsum("ro->r", heights)
        return most

    def _blocks(self, count: int) -> list[slice]:
        size = max(1, _BLOCK_SIZE // self.centre.shape[-1])
        return [slice(start, start + size) for start in range(0, count, size)]


def _last_crossing(excess: _Excess) -> Array:
    room = 1 - excess.floor
    inertia = np.where(room > 1e-9, 0.0, np.nan)
    rows = np.flatnonzero(room > 1e-9)
    ends = np.zeros(len(rows)), np.full(len(rows), np.inf)
    rows = rows[~(excess.most_between(rows, *ends) <= _NEAR_MISS)]
    if not len(rows):
        return inertia
    trials = _trial_inertias(excess, rows, room[rows])
    values = _descend(excess, rows, trials)
    _climb_near_misses(excess, rows, trials, values)
    first = (values > 1).argmax(axis=1)
    failing = np.flatnonzero(values[np.arange(len(rows)), first] > 1)
    rows, heaviest = rows[failing], np.maximum(first[failing], 1)
    low, high = trials[failing, heaviest], trials[failing, heaviest - 1]
    tried, found = low.copy(), values[failing, first[failing]]
    at_high = values[failing, heaviest - 1]

    def spare_at(trial: Array) -> Array:
        """1/δ is close to linear in J on the far side of a resonance."""
        known = (trial == high) & (at_high > 0)
        moved = (trial != tried) & ~known
        tried[moved], found[moved] = trial[moved], excess.at(rows[moved], trial[moved])
        return 1 / np.where(known, at_high, found) - 1

    inertia[rows] = find_root(spare_at, low, high, tolerance=2e-6)
    return inertia


def _trial_inertias(excess: _Excess, rows: Array, room: Array) -> Array:
    """Trial inertias for some rows, falling to zero from one that is sure to meet the limit."""
    centre, width, reach = (a.take(rows, 0) for a in (excess.centre, excess.width, excess.reach))
    matters = (reach > _NEGLIGIBLE_SHARE * width) & (centre + 3 * width > 0)
    # An order that cancels between the cylinders leaves only rounding error.
    matters &= reach > 1e-9 * reach.max(axis=1, keepdims=True)
    some = matters.any(axis=0)
    centre, width = (np.where(matters[:, some], a[:, some], 0) for a in (centre, width))
    enough = per_point(centre.max(axis=1, initial=0) + 1.1 * reach.sum(axis=1) / room)
    around = (centre + width * step for step in _ROUND_RESONANCE)
    trials = np.hstack([enough * _SCAN, *around]).clip(0, enough)
    trials.sort(axis=1)
    needed = (trials > 0).any(axis=0).sum() + 2
    return trials[:, ::-1][:, :needed]


def _descend(excess: _Excess, rows: Array, trials: Array) -> Array:
    """Try each row's inertias from the heaviest down, until one fails.

    Most are cleared by the upper bound, in runs that grow while it holds, and keep a value of zero.
    """
    values, last = np.zeros(trials.shape), trials.shape[1] - 1
    going = np.arange(len(rows))
    column, run = np.zeros(len(rows), int), np.full(len(rows), _FIRST_RUN)
    while len(going):
        end = np.minimum(column + run - 1, last)
        light, heavy = trials[going, end], trials[going, column]
        cleared = excess.most_between(rows[going], light, heavy) <= _NEAR_MISS
        solved = ~cleared & (run == 1)
        found = excess.at(rows[going[solved]], light[solved])
        values[going[solved], column[solved]] = found
        goes_on = cleared | solved
        ended = goes_on & (~(light > 0) | (end == last))
        ended[solved] |= ~(found <= 1)
        column = np.where(goes_on, end + 1, column)
        run = np.where(cleared, run + (run + 1) // 2, np.maximum(run // 3, 1))
        going, column, run = going[~ended], column[~ended], run[~ended]
    return values


def _climb_near_misses(excess: _Excess, rows: Array, trials: Array, values: Array) -> None:
    """Move each trial that is a peak just under the target to the true top of that peak."""
    own, columns = np.nonzero(values[:, 1:-1] > _NEAR_MISS)
    before, middle, after = (values[own, columns + step] for step in range(3))
    peaks = (middle <= 1) & (middle >= before) & (middle >= after)
    own, columns = own[peaks], columns[peaks]
    if not len(own):
        return
    nearby = np.linspace(trials[own, columns + 2], trials[own, columns], 17, axis=1)
    heights = excess.at(np.repeat(rows[own], 17), nearby.ravel()).reshape(nearby.shape)
    trials[own, columns + 1] = nearby[np.arange(len(own)), heights.argmax(axis=1)]
    values[own, columns + 1] = heights.max(axis=1)


def _resonant_index(excess: _Excess, inertia: Array) -> Array:
    """The order that moves δ fastest at the answer, if it resonates not far below; or else −1."""
    steepness = excess.reach / ((per_point(inertia) - excess.centre) ** 2 + excess.width**2)
    index = np.fmax(steepness, 0).argmax(axis=1)
    centre, width = (each[np.arange(len(index)), index] for each in (excess.centre, excess.width))
    return np.where((inertia > 0) & (centre > np.maximum(width, inertia / 10)), index, -1)
